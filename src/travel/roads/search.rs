//! Dijkstra's search from one stop to many, forward or backward, on a queue of one-second buckets.

use super::RoadNetwork;
use super::conditions::Conditions;
use super::graph::{Along, Links, Millis, NEVER, ends};
use super::snapping::Anchor;

const BUCKET_BITS: u32 = 10;
/// The buckets form a ring. What lies more than a lap ahead waits for its lap.
const BUCKETS: usize = 1 << 10;

/// A state that passes a stop.
#[derive(Clone, Copy, Debug)]
pub struct Port {
    pub state: u32,
    along: Along,
    /// From the lane's beginning to the stop, and from the stop to its end.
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
pub struct Piece {
    pub lane: u32,
    pub marks: [Along; 2],
    /// Spent on turning into it.
    pub turn: Millis,
}

/// The roads as one scenario finds them.
#[derive(Clone, Copy)]
pub struct Terrain<'a> {
    pub network: &'a RoadNetwork,
    pub conditions: &'a Conditions,
    pub state_millis: &'a [Millis],
}

impl Terrain<'_> {
    fn millis(self, lane: u32, marks: [Along; 2]) -> Millis {
        self.conditions.millis(&self.network.graph, lane, marks)
    }

    pub fn ports(self, anchors: &[Anchor]) -> Vec<Port> {
        let mut ports = Vec::new();
        for &Anchor { edge, along } in anchors {
            for lane in [2 * edge, 2 * edge + 1] {
                let millis = ends(lane).map(|end| self.millis(lane, [end, along]));
                let states = self.network.states_of(lane).filter(|_| millis != [NEVER; 2]);
                ports.extend(states.map(|state| Port { state, along, millis }));
            }
        }
        ports
    }

    /// The fastest way that passes no junction. Stops at one point are no time apart.
    pub fn on_one_edge(self, from: &[Anchor], to: &[Anchor]) -> Option<(Millis, Piece)> {
        let pairs = from.iter().flat_map(|a| to.iter().map(move |b| (a, b)));
        let ways = pairs.filter(|(a, b)| a.edge == b.edge).map(|(a, b)| {
            let (lane, marks) = (2 * a.edge + u32::from(a.along > b.along), [a.along, b.along]);
            // Cuts and their neighbours are set a hair apart, which no one-way sign forbids.
            let is_hair = a.along.abs_diff(b.along) <= 1;
            (if is_hair { 0 } else { self.millis(lane, marks) }, Piece { lane, marks, turn: 0 })
        });
        ways.filter(|(millis, _)| *millis != NEVER).min_by_key(|(millis, _)| *millis)
    }
}

/// Keeps its buffers from search to search.
pub struct Search<'a> {
    terrain: Terrain<'a>,
    /// When each state is entered; backward, how long it takes from leaving it.
    times: Vec<Millis>,
    buckets: Box<[Vec<(Millis, u32)>; BUCKETS]>,
    queued: usize,
}

impl<'a> Search<'a> {
    pub fn new(terrain: Terrain<'a>) -> Self {
        let buckets = Box::new([const { Vec::new() }; BUCKETS]);
        Self { terrain, times: Vec::new(), buckets, queued: 0 }
    }

    /// The time to each target, or backward from it, by ways that pass at least one junction.
    pub fn run(
        &mut self,
        direction: Direction,
        source: &[Port],
        targets: &[&[Port]],
    ) -> Vec<Millis> {
        let Terrain { network, state_millis, .. } = self.terrain;
        let turns = match direction {
            Direction::Forward => &network.graph.turns,
            Direction::Backward => &network.turns_backward,
        };
        self.run_on((turns, state_millis), direction, source, targets)
    }

    /// Like `run`, on a graph that already points in `direction` and that the ports are numbered for.
    pub fn run_on(
        &mut self,
        (turns, state_millis): (&impl Turns, &[Millis]),
        direction: Direction,
        source: &[Port],
        targets: &[&[Port]],
    ) -> Vec<Millis> {
        let (near, far) = if direction == Direction::Forward { (0, 1) } else { (1, 0) };
        self.times.clear();
        self.times.resize(state_millis.len(), NEVER);
        self.buckets.iter_mut().for_each(Vec::clear);
        self.queued = 0;
        source.iter().for_each(|port| self.leave(turns, port.state, port.millis[far]));
        let mut unsettled = targets.iter().filter(|ports| !ports.is_empty()).peekable();
        let mut second = 0;
        while self.queued > 0 && unsettled.peek().is_some() {
            self.empty_bucket(turns, state_millis, second);
            let is_settled = |ports: &&&[Port]| self.arrival(ports, near) >> BUCKET_BITS <= second;
            while unsettled.next_if(is_settled).is_some() {}
            second += 1;
        }
        targets.iter().map(|ports| self.arrival(ports, near)).collect()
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

    fn arrival_by(&self, port: &Port, side: usize) -> Millis {
        self.times[port.state as usize].saturating_add(port.millis[side])
    }

    fn arrival(&self, ports: &[Port], side: usize) -> Millis {
        ports.iter().map(|port| self.arrival_by(port, side)).min().unwrap_or(NEVER)
    }

    /// The fastest way between two stops.
    pub fn way(&mut self, from: &[Anchor], to: &[Anchor]) -> Option<Vec<Piece>> {
        let (source, target) = (self.terrain.ports(from), self.terrain.ports(to));
        let around = self.run(Direction::Forward, &source, &[&target])[0];
        match self.terrain.on_one_edge(from, to) {
            Some((millis, piece)) if millis <= around => Some(vec![piece]),
            _ if around == NEVER => None,
            _ => self.trace(&source, target.iter().min_by_key(|port| self.arrival_by(port, 0))?),
        }
    }

    /// Walks back along the turns that account for each time exactly.
    fn trace(&self, source: &[Port], last: &Port) -> Option<Vec<Piece>> {
        let Terrain { network, state_millis, .. } = self.terrain;
        let (mut state, mut until, mut pieces) = (last.state, last.along, Vec::new());
        loop {
            let fits = |exit: Millis, turn| exit.saturating_add(turn) == self.times[state as usize];
            let entries = || network.turns_backward.after(state);
            let first = entries().find_map(|(before, turn)| {
                let is_it = |port: &&Port| port.state == before && fits(port.millis[1], turn);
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
            pieces.push(Piece { lane, marks: [ends(lane)[0], until], turn });
            (state, until) = (before, ends(earlier)[1]);
            if let Some(start) = start {
                pieces.push(Piece { lane: earlier, marks: [start, until], turn: 0 });
                pieces.reverse();
                return Some(pieces);
            }
        }
    }
}
