//! The ways to search.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Auto,
    Indirect,
    AntColony,
    Tabu,
    Hybrid,
    MultiStart,
    Exact,
    LargestFirst,
}

impl Method {
    pub const ALL: [Self; 8] = [
        Self::Auto,
        Self::Indirect,
        Self::AntColony,
        Self::Tabu,
        Self::Hybrid,
        Self::MultiStart,
        Self::Exact,
        Self::LargestFirst,
    ];

    /// Its name on the command line, and what it is.
    pub fn name_and_summary(self) -> (&'static str, &'static str) {
        match self {
            Self::Auto => ("auto", "Relight's own search"),
            Self::Indirect => ("indirect", "Kira et al.: priority lists and a decoder"),
            Self::AntColony => {
                ("ant-colony", "Chen et al.: cheapest insertion and an ant colony system")
            }
            Self::Tabu => ("tabu", "Pancholi: clusters and tabu search"),
            Self::Hybrid => {
                ("hybrid", "Pancholi: balanced clusters, optimal single routes and tabu search")
            }
            Self::MultiStart => {
                ("multi-start", "González and Rivera: multi-start iterated local search")
            }
            Self::Exact => ("exact", "Proves the optimum of a small scenario"),
            Self::LargestFirst => {
                ("largest-first", "Today's practice: the largest outage first, to the nearest team")
            }
        }
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name_and_summary().0)
    }
}
