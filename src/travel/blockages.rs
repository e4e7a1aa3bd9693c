//! Rule 3: the way that arrives first, through blocking spots that open as they are repaired.

use super::TravelTimes;
use crate::model::Minutes;

/// Gains below this are rounding, and no reason to leave the direct way.
const NOISE: Minutes = 1e-9;

/// The ways through the blocking spots, worked out once.
#[derive(Clone, Debug)]
pub struct Blockages {
    places: usize,
    /// Minutes with every blockage open, column to row: searches ask for many ways to one target.
    all_open: Vec<Minutes>,
    /// For each place, the blocking spots that it has a direct way to.
    exits: Vec<Vec<(usize, Minutes)>>,
    /// For each place, when it was repaired, if that is in the past. Only re-plans fill it.
    opened: Vec<Option<Minutes>>,
}

/// Driving through a blocking spot. The team waits there from `reached` to `passed`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Passage {
    pub spot: usize,
    pub reached: Minutes,
    pub passed: Minutes,
}

impl Blockages {
    /// `None` if no way through a blocking spot ever beats a direct one.
    pub fn new(travel: &TravelTimes, blocking: &[usize]) -> Option<Self> {
        if blocking.is_empty() || travel.is_metric() {
            return None;
        }
        let places = travel.places();
        let mut all_open = TravelTimes::from_fn(places, |to, from| travel.direct(from, to)).table;
        for &via in blocking {
            let to_via = all_open[via * places..][..places].to_vec();
            for to_target in all_open.chunks_exact_mut(places) {
                let onward = to_target[via];
                if onward.is_finite() {
                    for (minutes, first) in to_target.iter_mut().zip(&to_via) {
                        let through = first + onward;
                        *minutes = if through < *minutes { through } else { *minutes };
                    }
                }
            }
        }
        let exits_of = |from| {
            let ways = blocking.iter().map(|&to| (to, travel.direct(from, to)));
            ways.filter(|&(to, minutes)| to != from && minutes.is_finite()).collect()
        };
        let blockages = Self {
            places,
            all_open,
            exits: (0..places).map(exits_of).collect(),
            opened: Vec::new(),
        };
        let matters = |from| (0..places).any(|to| blockages.matter(travel, from, to));
        (0..places).any(matters).then_some(blockages)
    }

    /// With blocking places that are no spots any more, because they were repaired at these times.
    pub fn with_opened(self, opened: Vec<Option<Minutes>>) -> Self {
        Self { opened, ..self }
    }

    /// How many places were opened in the past.
    pub fn opened(&self) -> usize {
        self.opened.iter().flatten().count()
    }

    /// The least that the drive can take.
    #[inline]
    pub fn all_open(&self, from: usize, to: usize) -> Minutes {
        self.all_open[to * self.places + from]
    }

    /// Whether this drive's time depends on when the blockages open.
    #[inline]
    pub fn matter(&self, travel: &TravelTimes, from: usize, to: usize) -> bool {
        self.all_open(from, to) < travel.direct(from, to) - NOISE
    }
}

/// An A* search through the blockages. It keeps its buffers, so searching does not allocate.
#[derive(Clone, Debug)]
pub struct WayFinder {
    labels: Vec<Label>,
    frontier: Vec<(Minutes, usize)>,
    search: u64,
    /// The last blocking spot on the way that was found.
    last: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Label {
    search: u64,
    reached: Minutes,
    passed: Minutes,
    previous: Option<usize>,
}

impl WayFinder {
    pub fn new(places: usize) -> Self {
        Self { labels: vec![Label::default(); places], frontier: Vec::new(), search: 0, last: None }
    }

    /// The earliest arrival, or infinity. `opens` gives the finish of a blocking spot.
    #[inline]
    pub fn arrival(
        &mut self,
        ways: (&TravelTimes, Option<&Blockages>),
        ends: (usize, usize),
        depart: Minutes,
        opens: impl Fn(usize) -> Minutes,
    ) -> Minutes {
        self.arrival_in(ways, ends, depart, (opens, |opened| opened))
    }

    /// The same in other minutes than those of [`Blockages::with_opened`], which the second
    /// function converts.
    #[inline]
    pub fn arrival_in(
        &mut self,
        (travel, blockages): (&TravelTimes, Option<&Blockages>),
        (from, to): (usize, usize),
        depart: Minutes,
        opens: (impl Fn(usize) -> Minutes, impl Fn(Minutes) -> Minutes),
    ) -> Minutes {
        self.last = None;
        match blockages.filter(|blockages| blockages.matter(travel, from, to)) {
            Some(blockages) => self.search(travel, blockages, (from, to), depart, opens),
            None => depart + travel.direct(from, to),
        }
    }

    fn search(
        &mut self,
        travel: &TravelTimes,
        blockages: &Blockages,
        (from, to): (usize, usize),
        depart: Minutes,
        (opens, convert): (impl Fn(usize) -> Minutes, impl Fn(Minutes) -> Minutes),
    ) -> Minutes {
        self.search += 1;
        self.frontier.clear();
        let mut best = depart + travel.direct(from, to);
        let (mut here, mut now) = (from, depart);
        loop {
            let previous = (here != from).then_some(here);
            for &(next, minutes) in &blockages.exits[here] {
                let reached = now + minutes;
                let opened = blockages.opened.get(next).copied().flatten();
                let passed = reached.max(opened.map_or_else(|| opens(next), &convert));
                let at_best = passed + blockages.all_open(next, to);
                let label = &mut self.labels[next];
                let is_sooner = label.search != self.search || passed < label.passed;
                if at_best < best - NOISE && is_sooner && next != to && next != from {
                    *label = Label { search: self.search, reached, passed, previous };
                    self.frontier.push((at_best, next));
                }
            }
            let Some(next) = self.pop_below(best - NOISE) else {
                return best;
            };
            (here, now) = (next, self.labels[next].passed);
            if now + travel.direct(here, to) < best - NOISE {
                (best, self.last) = (now + travel.direct(here, to), Some(here));
            }
        }
    }

    /// The frontier stays so short that a scan beats a heap.
    fn pop_below(&mut self, limit: Minutes) -> Option<usize> {
        let (mut least, mut index) = (limit, None);
        for (at, &(at_best, _)) in self.frontier.iter().enumerate() {
            if at_best < least {
                (least, index) = (at_best, Some(at));
            }
        }
        Some(self.frontier.swap_remove(index?).1)
    }

    /// The blocking spots on the way that was last found, from its end to its start.
    pub fn passages_backwards(&self) -> impl Iterator<Item = Passage> {
        let spots = std::iter::successors(self.last, |&spot| self.labels[spot].previous);
        spots.map(|spot| {
            let Label { reached, passed, .. } = self.labels[spot];
            Passage { spot, reached, passed }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Places 0 to 3 lie in a row, 10 minutes apart; the long way from 0 to 3 takes 100.
    fn drive(opens: [Minutes; 2]) -> (Minutes, Vec<Passage>) {
        let travel = TravelTimes::from_fn(4, |from, to| match from.abs_diff(to) {
            1 => 10.0,
            3 => 100.0,
            _ => f64::INFINITY,
        });
        let blockages = Blockages::new(&travel, &[1, 2]);
        let mut finder = WayFinder::new(4);
        let arrival =
            finder.arrival((&travel, blockages.as_ref()), (0, 3), 0.0, |spot| opens[spot - 1]);
        (arrival, finder.passages_backwards().collect())
    }

    #[test]
    fn a_team_waits_at_a_blockage_if_that_is_faster() {
        let second = Passage { spot: 2, reached: 20.0, passed: 50.0 };
        let first = Passage { spot: 1, reached: 10.0, passed: 10.0 };
        assert_eq!(drive([0.0, 50.0]), (60.0, vec![second, first]));
    }

    #[test]
    fn a_team_goes_the_long_way_if_that_is_faster() {
        assert_eq!(drive([85.0, 0.0]), (100.0, vec![]));
    }
}
