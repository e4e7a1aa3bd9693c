//! Dijkstra's search from one place to many, forward or backward, on a queue of one-second buckets.

use super::RoadNetwork;
use super::conditions::Conditions;
use super::graph::{Links, Millis, NEVER, Offset, ends};
use super::snapping::Anchor;

const BUCKET_BITS: u32 = 10;
/// The buckets form a ring. An entry more than one lap ahead stays in its bucket until then.
const BUCKETS: usize = 1 << 10;

/// A state that passes a place, where a search can begin or end.
#[derive(Clone, Copy, Debug)]
pub struct Endpoint {
    pub state: u32,
    along: Offset,
    /// From the lane's beginning to the place, and from the place to its end.
    millis: [Millis; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// The states that may follow a state, each with the time from leaving the one to entering the other.
pub trait Turns {
    fn after(&self, state: u32) -> impl ExactSizeIterator<Item = (u32, Millis)>;
}

impl Turns for Links {
    #[inline]
    fn after(&self, state: u32) -> impl ExactSizeIterator<Item = (u32, Millis)> {
        self.of(state).iter().map(|link| (link.to(), link.millis()))
    }
}

/// A lane, as far as it is driven.
#[derive(Clone, Copy, Debug)]
pub struct LaneSegment {
    pub lane: u32,
    pub marks: [Offset; 2],
    /// The time spent on turning into it.
    pub turn: Millis,
}

/// The graph with the driving times that one scenario's closures and cuts give it.
#[derive(Clone, Copy)]
pub struct WeightedGraph<'a> {
    pub network: &'a RoadNetwork,
    pub conditions: &'a Conditions,
    pub state_millis: &'a [Millis],
}

impl WeightedGraph<'_> {
    fn millis(self, lane: u32, marks: [Offset; 2]) -> Millis {
        self.conditions.millis(&self.network.graph, lane, marks)
    }

    pub fn endpoints(self, anchors: &[Anchor]) -> Vec<Endpoint> {
        let mut endpoints = Vec::new();
        for &Anchor { edge, along } in anchors {
            for lane in [2 * edge, 2 * edge + 1] {
                let millis = ends(lane).map(|end| self.millis(lane, [end, along]));
                let states = self.network.states_of(lane).filter(|_| millis != [NEVER; 2]);
                endpoints.extend(states.map(|state| Endpoint { state, along, millis }));
            }
        }
        endpoints
    }

    /// The fastest way that passes no junction. Places at one point are no time apart.
    pub fn on_one_edge(self, from: &[Anchor], to: &[Anchor]) -> Option<(Millis, LaneSegment)> {
        let pairs = from.iter().flat_map(|a| to.iter().map(move |b| (a, b)));
        let ways = pairs.filter(|(a, b)| a.edge == b.edge).map(|(a, b)| {
            let (lane, marks) = (2 * a.edge + u32::from(a.along > b.along), [a.along, b.along]);
            // A cut lies one offset from a place at the same point. One-way rules do not apply to that.
            let is_same_point = a.along.abs_diff(b.along) <= 1;
            (
                if is_same_point { 0 } else { self.millis(lane, marks) },
                LaneSegment { lane, marks, turn: 0 },
            )
        });
        ways.filter(|(millis, _)| *millis != NEVER).min_by_key(|(millis, _)| *millis)
    }
}

/// A search that keeps its buffers from run to run.
pub struct Dijkstra<'a> {
    weighted: WeightedGraph<'a>,
    /// When each state is entered; backward, how long it takes from leaving it.
    times: Vec<Millis>,
    buckets: Box<[Vec<(Millis, u32)>; BUCKETS]>,
    queued: usize,
}

impl<'a> Dijkstra<'a> {
    pub fn new(weighted: WeightedGraph<'a>) -> Self {
        let buckets = Box::new([const { Vec::new() }; BUCKETS]);
        Self { weighted, times: Vec::new(), buckets, queued: 0 }
    }

    /// The time to each target, or backward from it, by ways that pass at least one junction.
    pub fn run(
        &mut self,
        direction: Direction,
        source: &[Endpoint],
        targets: &[&[Endpoint]],
    ) -> Vec<Millis> {
        let WeightedGraph { network, state_millis, .. } = self.weighted;
        let turns = match direction {
            Direction::Forward => &network.graph.turns,
            Direction::Backward => &network.turns_backward,
        };
        self.run_on((turns, state_millis), direction, source, targets)
    }

    /// Like `run`, on a graph that already points in `direction` and whose states the endpoints name.
    pub fn run_on(
        &mut self,
        (turns, state_millis): (&impl Turns, &[Millis]),
        direction: Direction,
        source: &[Endpoint],
        targets: &[&[Endpoint]],
    ) -> Vec<Millis> {
        let (near, far) = if direction == Direction::Forward { (0, 1) } else { (1, 0) };
        self.times.clear();
        self.times.resize(state_millis.len(), NEVER);
        self.buckets.iter_mut().for_each(Vec::clear);
        self.queued = 0;
        source.iter().for_each(|endpoint| self.leave(turns, endpoint.state, endpoint.millis[far]));
        let mut unsettled = targets.iter().filter(|endpoints| !endpoints.is_empty()).peekable();
        let mut second = 0;
        while self.queued > 0 && unsettled.peek().is_some() {
            self.empty_bucket(turns, state_millis, second);
            let is_settled =
                |endpoints: &&&[Endpoint]| self.arrival(endpoints, near) >> BUCKET_BITS <= second;
            while unsettled.next_if(is_settled).is_some() {}
            second += 1;
        }
        targets.iter().map(|endpoints| self.arrival(endpoints, near)).collect()
    }

    /// Within a bucket the order is loose, so a state may be improved and leave it twice.
    fn empty_bucket(&mut self, turns: &impl Turns, state_millis: &[Millis], second: u32) {
        let slot = second as usize % BUCKETS;
        let (mut index, mut kept) = (0, 0);
        while let Some(&(time, state)) = self.buckets[slot].get(index) {
            index += 1;
            if time >> BUCKET_BITS != second {
                self.buckets[slot][kept] = (time, state);
                kept += 1;
            } else if time == self.times[state as usize] {
                let exit = time.saturating_add(state_millis[state as usize]);
                self.leave(turns, state, exit);
            }
        }
        self.buckets[slot].truncate(kept);
        self.queued -= index - kept;
    }

    #[inline(always)]
    fn leave(&mut self, turns: &impl Turns, state: u32, exit: Millis) {
        for (next, turn) in turns.after(state) {
            let (time, known) = (exit.saturating_add(turn), &mut self.times[next as usize]);
            if time < *known {
                *known = time;
                self.buckets[(time >> BUCKET_BITS) as usize % BUCKETS].push((time, next));
                self.queued += 1;
            }
        }
    }

    fn arrival_by(&self, endpoint: &Endpoint, side: usize) -> Millis {
        self.times[endpoint.state as usize].saturating_add(endpoint.millis[side])
    }

    fn arrival(&self, endpoints: &[Endpoint], side: usize) -> Millis {
        endpoints.iter().map(|endpoint| self.arrival_by(endpoint, side)).min().unwrap_or(NEVER)
    }

    /// The fastest way between two places.
    pub fn way(&mut self, from: &[Anchor], to: &[Anchor]) -> Option<Vec<LaneSegment>> {
        let (source, target) = (self.weighted.endpoints(from), self.weighted.endpoints(to));
        let around = self.run(Direction::Forward, &source, &[&target])[0];
        match self.weighted.on_one_edge(from, to) {
            Some((millis, piece)) if millis <= around => Some(vec![piece]),
            _ if around == NEVER => None,
            _ => self
                .trace(&source, target.iter().min_by_key(|endpoint| self.arrival_by(endpoint, 0))?),
        }
    }

    /// Walks back along the turns that account for each time exactly.
    fn trace(&self, source: &[Endpoint], last: &Endpoint) -> Option<Vec<LaneSegment>> {
        let WeightedGraph { network, state_millis, .. } = self.weighted;
        let (mut state, mut until, mut pieces) = (last.state, last.along, Vec::new());
        loop {
            let fits = |exit: Millis, turn| exit.saturating_add(turn) == self.times[state as usize];
            let entries = || network.turns_backward.after(state);
            let first = entries().find_map(|(before, turn)| {
                let is_it = |endpoint: &&Endpoint| {
                    endpoint.state == before && fits(endpoint.millis[1], turn)
                };
                Some((before, turn, Some(source.iter().find(is_it)?.along)))
            });
            let exit = |state: u32| {
                self.times[state as usize].saturating_add(state_millis[state as usize])
            };
            let (before, turn, start) = first.or_else(|| {
                entries()
                    .find(|&(before, turn)| fits(exit(before), turn))
                    .map(|(b, turn)| (b, turn, None))
            })?;
            let [lane, earlier] = [state, before].map(|state| network.graph.lane_of(state));
            pieces.push(LaneSegment { lane, marks: [ends(lane)[0], until], turn });
            (state, until) = (before, ends(earlier)[1]);
            if let Some(start) = start {
                pieces.push(LaneSegment { lane: earlier, marks: [start, until], turn: 0 });
                pieces.reverse();
                return Some(pieces);
            }
        }
    }
}
