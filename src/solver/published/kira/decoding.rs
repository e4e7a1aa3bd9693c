//! How far a decoding has come. It is copied for each one, so its numbers are narrow.

use crate::model::{Minutes, Score};
use crate::problem::{Problem, TeamData};
use crate::solver::published::NEVER;

#[derive(Clone, Copy, Default)]
pub struct Worker {
    /// The spot that it is at or bound for, or was at last.
    pub spot: Option<u32>,
    pub is_busy: bool,
    pub rate: f64,
    pub depot: usize,
    /// Where it goes on reading its list.
    pub next: usize,
    pub left_at: Minutes,
    /// The soonest that it can start at `spot`.
    pub arrives: Minutes,
    /// The team that left for the same spot before it.
    pub mate: Option<u32>,
}

#[derive(Clone, Copy, Default)]
pub struct Site {
    /// From when work is allowed; never, while an arrow holds it.
    pub ready: Minutes,
    pub last_team: Option<u32>,
    /// For more teams.
    pub room: u32,
    pub is_finished: bool,
}

#[derive(Clone, Default)]
pub struct Decoding {
    pub sites: Vec<Site>,
    /// For each spot, from when it is too late to arrive. Most questions end here.
    pub closes: Vec<Minutes>,
    pub workers: Vec<Worker>,
    /// When each team next reads its list. Times are never negative, so their bits sort as they do.
    turns: Vec<u64>,
    /// The team that is in the middle of its turn, and when.
    pub paused: Option<(usize, Minutes)>,
    pub left_in_barrier: Vec<usize>,
    /// Teams that wait for others to finish their area.
    pub held: Vec<usize>,
    /// Each with its team first.
    pub visits: Vec<(u32, u32)>,
    pub restored: f64,
    pub unfinished: usize,
    pub score: Score,
}

impl Decoding {
    pub fn new(problem: &Problem) -> Self {
        let site = |(spot, room): (usize, usize)| {
            let is_free = problem.arrows[spot].allow(|_| false);
            let ready = if is_free { problem.spots[spot].not_before_worked } else { NEVER };
            Site { ready, room: room.try_into().unwrap_or(u32::MAX), ..Site::default() }
        };
        let worker = |crew: &TeamData| Worker {
            rate: crew.rate,
            left_at: crew.available_from_worked,
            ..Worker::default()
        };
        Self {
            sites: problem.most_teams().into_iter().enumerate().map(site).collect(),
            closes: vec![NEVER; problem.spots.len()],
            workers: problem.teams.iter().map(worker).collect(),
            turns: problem
                .teams
                .iter()
                .map(|crew| crew.available_from_worked.abs().to_bits())
                .collect(),
            left_in_barrier: problem.barriers.spots.iter().map(Vec::len).collect(),
            unfinished: problem.spots.len(),
            ..Self::default()
        }
    }

    /// The derived `clone_from` would allocate.
    pub fn copy_from(&mut self, other: &Self) {
        self.sites.clone_from(&other.sites);
        self.closes.clone_from(&other.closes);
        self.workers.clone_from(&other.workers);
        self.turns.clone_from(&other.turns);
        self.left_in_barrier.clone_from(&other.left_in_barrier);
        self.held.clone_from(&other.held);
        self.visits.clone_from(&other.visits);
        (self.paused, self.restored, self.unfinished, self.score) =
            (other.paused, other.restored, other.unfinished, other.score);
    }

    #[inline(always)]
    pub fn set_turn(&mut self, team: usize, time: Minutes) {
        self.turns[team] = time.abs().to_bits();
    }

    #[inline(always)]
    pub fn next_turn(&self) -> Option<(usize, Minutes)> {
        let mut first = (0, NEVER.to_bits());
        for turn in self.turns.iter().copied().enumerate() {
            first = std::hint::select_unpredictable(turn.1 < first.1, turn, first);
        }
        Some((first.0, f64::from_bits(first.1))).filter(|&(_, now)| now < NEVER)
    }

    /// Gives the held teams that `may_go` their turn.
    pub fn release(&mut self, may_go: impl Fn(usize) -> bool, now: Minutes) {
        let released = self.held.extract_if(.., |team| may_go(*team));
        released.for_each(|team| self.turns[team] = now.abs().to_bits());
    }
}
