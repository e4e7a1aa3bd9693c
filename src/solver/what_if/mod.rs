//! Comparisons that take many solves: team counts, variants and the trade-off between goals.
