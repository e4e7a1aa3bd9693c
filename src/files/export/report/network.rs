//! The lines of the supply network, for maps.

use super::{Outage, Report};
use crate::model::Position;
use crate::network::LineState;

pub struct NetworkLine<'a> {
    pub path: &'a [Position],
    /// It is live again when this is back. `None` if the damage did not touch it.
    pub outage: Option<&'a Outage<'a>>,
}

impl Report<'_> {
    /// Those that have a position and are not open. None, if the network lies on another map.
    pub fn network_lines(&self) -> impl Iterator<Item = NetworkLine<'_>> {
        let at = self.scenario.places().next().map(|(_, at)| at);
        let network = self.problem.outages.as_deref();
        let network = network.filter(|it| at.is_some_and(|at| it.graph.is_on_map_of(at)));
        network.into_iter().flat_map(move |network| {
            let lines = network.graph.lines.iter().zip(&network.lines);
            lines.filter(|(line, _)| line.path.len() >= 2).filter_map(move |(line, state)| {
                let outage = match *state {
                    LineState::Open => return None,
                    LineState::Live | LineState::Dead => None,
                    LineState::Out(item) => self.outages.with_id(&network.items[item]),
                };
                Some(NetworkLine { path: &line.path, outage })
            })
        })
    }

    /// The name of the line or pipe that a spot breaks.
    pub fn line_of(&self, spot: usize) -> Option<&str> {
        let network = self.problem.outages.as_ref()?;
        let line = network.spot_lines.get(&self.scenario.spots[spot].id)?;
        Some(&network.graph.lines[*line].name)
    }

    pub fn shows_network(&self) -> bool {
        self.network_lines().next().is_some()
    }
}
