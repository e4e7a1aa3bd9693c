//! §3.2: from lists to a plan. Whenever a team is free, it goes to the next spot on its list that
//! it may visit. Times are in working minutes.

use std::iter::successors;

use super::lists::Lists;
use crate::model::{Minutes, Score};
use crate::schedule::{Problem, Route};
use crate::solver::published::NEVER;
use crate::solver::published::depots::Depots;

/// Less work than this is rounding.
const NOISE: Minutes = 1e-6;

#[derive(Clone, Copy, Default)]
struct Worker {
    /// The spot that it is at or bound for, or was at last.
    spot: Option<usize>,
    is_busy: bool,
    depot: usize,
    /// Where it goes on reading its list.
    next: usize,
    left_at: Minutes,
    /// The soonest that it can start at `spot`.
    arrives: Minutes,
    /// The team that left for the same spot before it.
    mate: Option<usize>,
}

#[derive(Clone, Copy, Default)]
struct Site {
    /// From when work is allowed; never, while an arrow holds it.
    ready: Minutes,
    last_team: Option<usize>,
    /// For more teams.
    room: usize,
    is_finished: bool,
}

/// Keeps its buffers, so that decoding does not allocate.
pub struct Decoder<'a> {
    problem: &'a Problem,
    depots: Depots<'a>,
    untouched: Vec<Site>,
    sites: Vec<Site>,
    /// For each spot, from when it is too late to arrive. Most questions end here.
    closes: Vec<Minutes>,
    workers: Vec<Worker>,
    /// When each team next reads its list.
    turns: Vec<Minutes>,
    left_in_gate: Vec<usize>,
    /// Teams that wait for others to finish their area.
    held: Vec<usize>,
    visits: Vec<(usize, usize)>,
    /// One over the highest rate.
    best_pace: f64,
    ninety_percent: f64,
    restored: f64,
    unfinished: usize,
    score: Score,
}

impl<'a> Decoder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let site = |(spot, room): (usize, usize)| {
            let is_free = problem.arrows[spot].allow(|_| false);
            let ready = if is_free { problem.jobs[spot].not_before } else { NEVER };
            Site { ready, room, ..Site::default() }
        };
        let untouched: Vec<Site> = problem.most_teams().into_iter().enumerate().map(site).collect();
        Self {
            problem,
            depots: Depots::new(problem),
            sites: untouched.clone(),
            untouched,
            closes: vec![NEVER; problem.jobs.len()],
            workers: vec![Worker::default(); problem.crews.len()],
            turns: vec![NEVER; problem.crews.len()],
            left_in_gate: Vec::new(),
            held: Vec::new(),
            visits: Vec::new(),
            best_pace: problem.crews.iter().map(|crew| 1.0 / crew.rate).fold(NEVER, f64::min),
            ninety_percent: 0.9 * problem.jobs.iter().map(|job| job.customers).sum::<f64>() - 1e-9,
            restored: 0.0,
            unfinished: 0,
            score: Score::default(),
        }
    }

    /// `None` if teams end up waiting for each other, which the paper's assumptions rule out.
    pub fn decode(&mut self, lists: &Lists) -> Option<Score> {
        self.reset();
        while let Some((team, now)) = self.next_turn() {
            let worker = &mut self.workers[team];
            if let Some(spot) = worker.spot.filter(|_| worker.is_busy) {
                (worker.is_busy, worker.left_at) = (false, now);
                self.finish(spot, now);
            }
            self.send_on(team, lists, now);
        }
        self.score.finish = self.problem.calendar.end(self.score.finish);
        (self.unfinished == 0).then(|| self.score.weighted(&self.problem.scenario.objective))
    }

    /// Of the last decoding.
    pub fn routes(&self) -> Vec<Route> {
        let mut routes = self.problem.idle_routes();
        for &(team, spot) in &self.visits {
            routes[team].depot = self.workers[team].depot;
            routes[team].spots.push(spot);
        }
        routes
    }

    fn reset(&mut self) {
        let problem = self.problem;
        self.sites.copy_from_slice(&self.untouched);
        self.closes.fill(NEVER);
        for (team, crew) in problem.crews.iter().enumerate() {
            self.workers[team] = Worker { left_at: crew.available_from, ..Worker::default() };
            self.turns[team] = crew.available_from;
        }
        self.left_in_gate.clear();
        self.left_in_gate.extend(problem.gates.spots.iter().map(Vec::len));
        self.held.clear();
        self.visits.clear();
        (self.restored, self.unfinished, self.score) = (0.0, problem.jobs.len(), Score::default());
    }

    fn next_turn(&self) -> Option<(usize, Minutes)> {
        // Times are never negative, so their bits sort as they do, and without branches.
        let bits = self.turns.iter().map(|turn| turn.abs().to_bits());
        let (team, bits) = bits.enumerate().min_by_key(|&(_, bits)| bits)?;
        Some((team, f64::from_bits(bits))).filter(|&(_, now)| now < NEVER)
    }

    /// Algorithm 1.
    fn send_on(&mut self, team: usize, lists: &Lists, now: Minutes) {
        let problem = self.problem;
        let is_held = problem.gates.of_team[team].is_some_and(|gate| self.left_in_gate[gate] > 0);
        let list = &lists.of_team[team][..];
        let list = if is_held { &list[..lists.own[team]] } else { list };
        self.turns[team] = NEVER;
        let first = self.workers[team].next;
        for (index, &spot) in list.iter().enumerate().skip(first) {
            if now < self.closes[spot as usize] && self.try_to_visit(team, spot as usize, now) {
                self.workers[team].next = index + 1;
                return;
            }
        }
        let worker = &mut self.workers[team];
        worker.next = list.len();
        if is_held {
            self.held.push(team);
        } else if let Some(spot) = worker.spot.filter(|_| problem.returns()) {
            let drive = problem.travel.direct(spot, problem.depot_place(worker.depot));
            self.score.travel += drive;
            self.score.finish = self.score.finish.max(worker.left_at + drive);
        }
    }

    fn try_to_visit(&mut self, team: usize, spot: usize, now: Minutes) -> bool {
        let (problem, worker) = (self.problem, self.workers[team]);
        let depot = if worker.spot.is_some() { worker.depot } else { self.depots.of(team, spot) };
        let drive = problem.travel.direct(worker.spot.unwrap_or(problem.depot_place(depot)), spot);
        let (arrives, mate) = (now.max(worker.left_at + drive), self.sites[spot].last_team);
        if arrives >= self.closes[spot]
            || mate.is_some() && !self.may_join(team, spot, arrives, now)
        {
            return false;
        }
        self.workers[team] =
            Worker { spot: Some(spot), is_busy: true, depot, arrives, mate, ..worker };
        self.sites[spot].last_team = Some(team);
        self.sites[spot].room -= 1;
        self.score.travel += drive;
        self.visits.push((team, spot));
        self.time(spot);
        true
    }

    /// The rate and the arrival of each team that has left for the spot.
    fn staff(&self, spot: usize) -> impl Iterator<Item = (f64, Minutes)> + Clone {
        successors(self.sites[spot].last_team, |&team| self.workers[team].mate)
            .map(|team| (self.problem.crews[team].rate, self.workers[team].arrives))
    }

    /// Visitable: rule 5, supposing that the arrows cause no further wait.
    fn may_join(&self, team: usize, spot: usize, arrives: Minutes, now: Minutes) -> bool {
        let (problem, ready) = (self.problem, self.sites[spot].ready);
        let (job, min_help) = (&problem.jobs[spot], problem.scenario.rules.min_help);
        let staff = self.staff(spot).chain([(problem.crews[team].rate, arrives)]);
        let all_help_from = |ready: Minutes| {
            let (finish, together) = shared_finish(job.work, staff.clone(), ready);
            staff.clone().all(|(rate, arrives)| {
                let done = rate * (finish - arrives.max(ready));
                done > NOISE && done >= min_help * (together - rate) - NOISE
            })
        };
        if ready < NEVER {
            return all_help_from(ready);
        }
        // A wait robs a slow team of its head start, so the longest wait must do as well.
        let last_arrival = staff.clone().fold(now, |last, (_, arrives)| last.max(arrives));
        all_help_from(now.max(job.not_before)) && all_help_from(last_arrival)
    }

    /// Algorithm 2, for the one spot whose teams or arrows have changed.
    #[inline(always)]
    fn time(&mut self, spot: usize) {
        let Site { ready, last_team, room, .. } = self.sites[spot];
        let mut too_late = NEVER;
        if ready < NEVER && last_team.is_some() {
            let (problem, staff) = (self.problem, self.staff(spot));
            let (finish, together) = shared_finish(problem.jobs[spot].work, staff, ready);
            for team in successors(last_team, |&team| self.workers[team].mate) {
                self.turns[team] = finish;
            }
            // Rule 5, solved for the arrival of the fastest team.
            too_late = finish - problem.scenario.rules.min_help * (1.0 + together * self.best_pace);
        }
        self.closes[spot] = if room == 0 { -NEVER } else { too_late + NOISE };
    }

    fn finish(&mut self, spot: usize, now: Minutes) {
        if std::mem::replace(&mut self.sites[spot].is_finished, true) {
            return;
        }
        let problem = self.problem;
        self.closes[spot] = -NEVER;
        self.add_to_score(spot, now);
        for next in problem.arrows[spot].followers() {
            let is_finished = |earlier: usize| self.sites[earlier].is_finished;
            if self.sites[next].ready == NEVER && problem.arrows[next].allow(is_finished) {
                self.sites[next].ready = now.max(problem.jobs[next].not_before);
                self.time(next);
            }
        }
        for &gate in &problem.gates.held_by[spot] {
            self.left_in_gate[gate] -= 1;
            let opens = |team: &mut usize| problem.gates.of_team[*team] == Some(gate);
            if self.left_in_gate[gate] == 0 {
                self.held.extract_if(.., opens).for_each(|team| self.turns[team] = now);
            }
        }
    }

    /// Spots come in the order in which they are finished.
    fn add_to_score(&mut self, spot: usize, now: Minutes) {
        let (job, clock) = (&self.problem.jobs[spot], self.problem.calendar.end(now));
        self.score.finish = self.score.finish.max(now);
        self.score.customer_wait += job.customers * clock;
        self.score.lateness += job.late_penalty * (clock - job.due).max(0.0);
        if self.restored < self.ninety_percent {
            self.score.restored_90 = clock;
        }
        self.restored += job.customers;
        self.unfinished -= 1;
    }
}

/// When the work is done if every team takes part, and the sum of their rates.
#[inline(always)]
fn shared_finish(
    work: Minutes,
    staff: impl Iterator<Item = (f64, Minutes)>,
    ready: Minutes,
) -> (Minutes, f64) {
    let (mut weighted, mut together) = (work, 0.0);
    for (rate, arrives) in staff {
        weighted += rate * arrives.max(ready);
        together += rate;
    }
    (weighted / together, together)
}
