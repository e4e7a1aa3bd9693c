//! §3.2: from lists to a plan. Whenever a team is free, it goes to the next spot on its list that
//! it may visit. Times are in working minutes.

use std::iter::successors;

use super::decoding::{Decoding, Site, Worker};
use super::lists::{Lists, Swap};
use crate::model::{Minutes, Score};
use crate::problem::{Problem, Route};
use crate::rules::{self, Crew, RESTORED_SHARE, TOLERANCE, later};
use crate::solver::published::NEVER;
use crate::solver::published::depots::Depots;

/// A team, and a place in its list.
type Place = (usize, usize);
const NO_PLACE: Place = (usize::MAX, 0);

/// Keeps its buffers, so that decoding does not allocate.
pub struct Decoder<'a> {
    problem: &'a Problem,
    depots: Depots<'a>,
    untouched: Decoding,
    /// The last decoding up to where a team was about to read `marked`.
    bookmark: Decoding,
    marked: Place,
    decoding: Decoding,
    best_rate: f64,
    ninety_percent: f64,
}

impl<'a> Decoder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let untouched = Decoding::new(problem);
        Self {
            problem,
            depots: Depots::new(problem),
            bookmark: untouched.clone(),
            marked: NO_PLACE,
            decoding: untouched.clone(),
            untouched,
            best_rate: problem.teams.iter().map(|crew| crew.rate).fold(0.0, f64::max),
            ninety_percent: rules::customers_for(
                RESTORED_SHARE,
                problem.spots.iter().map(|job| job.customers).sum(),
            ),
        }
    }

    /// `None` if teams end up waiting for each other, which the paper's assumptions rule out.
    pub fn decode(&mut self, lists: &Lists) -> Option<Score> {
        self.marked = NO_PLACE;
        self.decoding.copy_from(&self.untouched);
        self.decode_rest(lists)
    }

    /// The same for lists that differ from the last ones by this swap, and perhaps by taking the
    /// last swap back. Nothing changes before the team reads that far, so it goes on from there.
    pub fn decode_after(&mut self, Swap { team, early, .. }: Swap, lists: &Lists) -> Option<Score> {
        let goes_on = self.marked.0 == team && self.marked.1 <= early;
        self.decoding.copy_from(if goes_on { &self.bookmark } else { &self.untouched });
        if self.marked != (team, early) {
            self.marked = (team, early);
            self.decode_until(self.marked, lists);
            self.bookmark.copy_from(&self.decoding);
        }
        self.decode_rest(lists)
    }

    /// Of the last decoding.
    pub fn routes(&self) -> Vec<Route> {
        let mut routes = self.problem.idle_routes();
        for &(team, spot) in &self.decoding.visits {
            routes[team as usize].depot = self.decoding.workers[team as usize].depot;
            routes[team as usize].spots.push(spot as usize);
        }
        routes
    }

    fn decode_rest(&mut self, lists: &Lists) -> Option<Score> {
        self.decode_until(NO_PLACE, lists);
        let (problem, Decoding { score, unfinished, .. }) = (self.problem, &mut self.decoding);
        score.finish = problem.calendar.end(score.finish).0;
        (*unfinished == 0).then(|| score.weighted(&problem.scenario.objective))
    }

    /// Algorithm 1, until the team is about to read this place.
    fn decode_until(&mut self, (marked_team, place): Place, lists: &Lists) {
        let mut turn = self.decoding.paused.take().or_else(|| self.decoding.next_turn());
        while let Some((team, now)) = turn {
            let worker = &mut self.decoding.workers[team];
            if let Some(spot) = worker.spot.filter(|_| worker.is_busy) {
                (worker.is_busy, worker.left_at) = (false, now);
                self.finish(spot as usize, now);
            }
            let barrier = self.problem.barriers.of_team[team];
            let is_held = barrier.is_some_and(|barrier| self.decoding.left_in_barrier[barrier] > 0);
            let list = &lists.of_team[team];
            let open = if is_held { lists.own[team] } else { list.len() };
            let end = if team == marked_team { open.min(place) } else { open };
            self.decoding.set_turn(team, NEVER);
            if !self.send_on(team, &list[..end], now) {
                if end < open {
                    self.decoding.paused = turn;
                    return;
                }
                self.stand_down(team, is_held);
            }
            turn = self.decoding.next_turn();
        }
    }

    /// False if there is no spot for it in the rest of the list.
    fn send_on(&mut self, team: usize, list: &[u32], now: Minutes) -> bool {
        let mut rest = list[self.decoding.workers[team].next..].iter();
        let mut has_left = false;
        while !has_left {
            let closes = &self.decoding.closes[..];
            let Some(&spot) = rest.find(|&&spot| now < closes[spot as usize]) else { break };
            has_left = self.try_to_visit(team, spot as usize, now);
        }
        self.decoding.workers[team].next = list.len() - rest.len();
        has_left
    }

    fn stand_down(&mut self, team: usize, is_held: bool) {
        let (problem, Decoding { workers, held, score, .. }) = (self.problem, &mut self.decoding);
        let worker = &workers[team];
        if is_held {
            held.push(team);
        } else if let Some(spot) = worker.spot.filter(|_| problem.returns()) {
            let drive = problem.travel.direct(spot as usize, problem.depot_place(worker.depot));
            score.travel += drive;
            score.finish = score.finish.max(worker.left_at + drive);
        }
    }

    fn try_to_visit(&mut self, team: usize, spot: usize, now: Minutes) -> bool {
        let (problem, worker) = (self.problem, &mut self.decoding.workers[team]);
        let from = worker.spot.map_or_else(
            || {
                worker.depot = self.depots.of(team, spot);
                problem.depot_place(worker.depot)
            },
            |last| last as usize,
        );
        let drive = problem.travel.direct(from, spot);
        let (arrives, mate) =
            (later(now, worker.left_at + drive), self.decoding.sites[spot].last_team);
        if arrives >= self.decoding.closes[spot]
            || mate.is_some() && !self.may_join(team, spot, arrives, now)
        {
            return false;
        }
        let (worker, site) = (&mut self.decoding.workers[team], &mut self.decoding.sites[spot]);
        *worker = Worker { spot: Some(spot as u32), is_busy: true, arrives, mate, ..*worker };
        (site.last_team, site.room) = (Some(team as u32), site.room - 1);
        self.decoding.score.travel += drive;
        self.decoding.visits.push((team as u32, spot as u32));
        self.time(spot);
        true
    }

    /// The rate and the arrival of each team that has left for the spot.
    fn staff(&self, spot: usize) -> impl Iterator<Item = (f64, Minutes)> + Clone {
        let worker = |team: Option<u32>| Some(&self.decoding.workers[team? as usize]);
        successors(worker(self.decoding.sites[spot].last_team), move |last| worker(last.mate))
            .map(|worker| (worker.rate, worker.arrives))
    }

    /// Visitable: rule 5, supposing that the arrows cause no further wait.
    fn may_join(&self, team: usize, spot: usize, arrives: Minutes, now: Minutes) -> bool {
        let (problem, ready) = (self.problem, self.decoding.sites[spot].ready);
        let (job, min_help) = (&problem.spots[spot], problem.scenario.rules.min_help);
        let staff = self.staff(spot).chain([(problem.teams[team].rate, arrives)]);
        let all_help_from = |ready: Minutes| {
            let crew = crew_of(staff.clone(), ready);
            let finish = crew.finish(job.work);
            staff.clone().all(|(rate, arrives)| {
                let stay = finish - later(arrives, ready);
                stay > TOLERANCE && rules::helps_enough(min_help, stay, rate, crew.rate - rate)
            })
        };
        if ready < NEVER {
            return all_help_from(ready);
        }
        // A wait robs a slow team of its head start, so the longest wait must do as well.
        let last_arrival = staff.clone().fold(now, |last, (_, arrives)| later(last, arrives));
        all_help_from(later(now, job.not_before_worked)) && all_help_from(last_arrival)
    }

    /// Algorithm 2, for the one spot whose teams or arrows have changed.
    #[inline(always)]
    fn time(&mut self, spot: usize) {
        let Site { ready, mut last_team, room, .. } = self.decoding.sites[spot];
        let mut too_late = NEVER;
        if ready < NEVER && last_team.is_some() {
            let (problem, staff) = (self.problem, self.staff(spot));
            let crew = crew_of(staff, ready);
            let finish = crew.finish(problem.spots[spot].work);
            while let Some(team) = last_team {
                self.decoding.set_turn(team as usize, finish);
                last_team = self.decoding.workers[team as usize].mate;
            }
            // The fastest team has to stay least, and by coming it brings the finish forward.
            let min_help = problem.scenario.rules.min_help;
            too_late = finish - (min_help + rules::least_stay(min_help, self.best_rate, crew.rate));
        }
        self.decoding.closes[spot] = if room == 0 { -NEVER } else { too_late + TOLERANCE };
    }

    fn finish(&mut self, spot: usize, now: Minutes) {
        if std::mem::replace(&mut self.decoding.sites[spot].is_finished, true) {
            return;
        }
        let problem = self.problem;
        self.decoding.closes[spot] = -NEVER;
        self.add_to_score(spot, now);
        for next in problem.arrows[spot].followers() {
            let is_finished = |earlier: usize| self.decoding.sites[earlier].is_finished;
            if self.decoding.sites[next].ready == NEVER && problem.arrows[next].allow(is_finished) {
                self.decoding.sites[next].ready = later(now, problem.spots[next].not_before_worked);
                self.time(next);
            }
        }
        for &barrier in &problem.barriers.held_by[spot] {
            self.decoding.left_in_barrier[barrier] -= 1;
            if self.decoding.left_in_barrier[barrier] == 0 {
                self.decoding.release(|team| problem.barriers.of_team[team] == Some(barrier), now);
            }
        }
    }

    /// Spots come in the order in which they are finished.
    fn add_to_score(&mut self, spot: usize, now: Minutes) {
        let (job, clock) = (&self.problem.spots[spot], self.problem.calendar.end(now));
        let Decoding { score, restored, unfinished, .. } = &mut self.decoding;
        score.finish = later(score.finish, now);
        score.customer_wait += job.wait(clock);
        score.lateness += job.deadline.lateness(clock);
        if *restored < self.ninety_percent {
            score.restored_90 = clock.0;
        }
        *restored += job.customers;
        *unfinished -= 1;
    }
}

/// The teams with these rates and arrivals, at a spot that is ready then.
#[inline(always)]
fn crew_of(staff: impl Iterator<Item = (f64, Minutes)>, ready: Minutes) -> Crew {
    staff.fold(Crew::default(), |crew, (rate, arrives)| crew.with(later(arrives, ready), rate))
}
