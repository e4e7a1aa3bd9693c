//! The ways to search.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Method {
    /// Relight's own search
    #[default]
    Auto,
    /// Kira et al.: priority lists and a decoder
    Indirect,
    /// Chen et al.: cheapest insertion and an ant colony system
    AntColony,
    /// Pancholi: clusters and tabu search
    Tabu,
    /// Pancholi: balanced clusters, optimal single routes and tabu search
    Hybrid,
    /// González and Rivera: multi-start iterated local search
    MultiStart,
    /// Proves the optimum of a small scenario
    Exact,
}

/// Its name on the command line.
impl std::fmt::Display for Method {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        clap::ValueEnum::to_possible_value(self).map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}
