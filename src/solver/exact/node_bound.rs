//! The quick bounds on a partial plan: how soon each spot could be finished if all were there for it.

use super::partial::Partial;
use super::precomputed::Precomputed;
use super::{NEVER, holds, least, members};
use crate::evaluate::simulator::{Activity, TeamState};
use crate::model::{Minutes, Score};
use crate::rules::{Restoration, pooled_finish, solo_finish, start_time};
use crate::travel::WayFinder;

#[derive(Default)]
pub struct NodeBound {
    /// For each team on the road or at a spot, the soonest that it arrives.
    arrivals: Vec<Minutes>,
    /// For each active team, the soonest that it is at work or leaves its place.
    pub begins: Vec<Minutes>,
    /// The part of the floor's wait, lateness and travel that falls to the unclaimed spots.
    pub unclaimed: Score,
    /// In working minutes.
    pub finish: Minutes,
    /// Starts and rates.
    pairs: Vec<(Minutes, f64)>,
    restorations: Vec<Restoration>,
}

impl Partial {
    /// The soonest that an active team can set off for a spot that it has not yet chosen.
    #[inline]
    pub fn leaves(&self, known: &Precomputed, team: &TeamState) -> Minutes {
        if team.activity == Activity::Free {
            known.worked(team.free)
        } else {
            self.soonest[team.place]
        }
    }
}

impl NodeBound {
    /// Scores that no plan from here goes below; `None` if there is no such plan.
    pub fn floor(
        &mut self,
        known: &Precomputed,
        finder: &mut WayFinder,
        partial: &mut Partial,
    ) -> Option<Score> {
        self.time_the_teams(known, finder, partial)?;
        for spots in [partial.unfinished & !partial.unclaimed, partial.unclaimed] {
            for &spot in known.by_arrows.iter().filter(|&&spot| holds(spots, spot)) {
                let soonest =
                    Some(self.soonest_finish(known, partial, spot)).filter(|&it| it < NEVER)?;
                partial.soonest[spot] = partial.soonest[spot].max(soonest);
            }
        }
        Some(self.scores(known, partial))
    }

    fn time_the_teams(
        &mut self,
        known: &Precomputed,
        finder: &mut WayFinder,
        partial: &Partial,
    ) -> Option<()> {
        let soonest = |spot: usize| match partial.soonest[spot] {
            time if holds(partial.unfinished, spot) => {
                time.max(known.worked(partial.simulator.now))
            }
            time => time,
        };
        self.arrivals.clear();
        self.begins.clear();
        for (team, state) in partial.teams().iter().enumerate() {
            let TeamState { activity, from, place, .. } = *state;
            let mut arrive = known.worked(state.arrive);
            if matches!(activity, Activity::Coming | Activity::GoingHome) {
                let (ways, depart) = (known.problem.ways(), known.worked(state.depart));
                arrive = arrive.min(finder.arrival(ways, (from, place), depart, soonest));
            }
            let begins = match activity {
                Activity::Free | Activity::Done => known.worked(state.free),
                Activity::Working => known.worked(state.start),
                Activity::GoingHome => arrive,
                Activity::Coming => start_time(
                    arrive,
                    known.ready(place, soonest),
                    known.released(team, place, soonest),
                ),
            };
            if begins == NEVER
                || activity == Activity::Coming && !partial.is_in_time(known, team, place, begins)
            {
                return None;
            }
            self.arrivals.push(arrive);
            self.begins.push(begins);
        }
        Some(())
    }

    fn soonest_finish(&mut self, known: &Precomputed, partial: &Partial, spot: usize) -> Minutes {
        let soonest = |other: usize| partial.soonest[other];
        let (ready, has_room) = (known.ready(spot, soonest), partial.has_room(known, spot));
        let mut last_to_come = known.worked(partial.simulator.now);
        self.pairs.clear();
        for (team, state) in partial.teams().iter().enumerate().filter(|(_, it)| it.is_active()) {
            let rate = known.problem.teams[team].rate;
            if state.activity != Activity::Free && state.place == spot {
                if !partial.simulator.is_excused(known.problem, team, spot) {
                    last_to_come = last_to_come.max(self.begins[team]);
                }
                self.pairs.push((self.begins[team], rate));
            } else if has_room && holds(known.teams[team].may_visit, spot) {
                let drive = match state.is_new() {
                    true => known.teams[team].first_drives[spot],
                    false => known.reach.between(state.place, spot),
                };
                let arrive = partial.leaves(known, state).max(self.begins[team]) + drive;
                let start = start_time(arrive, ready, known.released(team, spot, soonest));
                if partial.is_in_time(known, team, spot, start) {
                    self.pairs.push((start, rate));
                }
            }
        }
        let work = known.problem.spots[spot].work;
        if !holds(known.shareable, spot) {
            return least(self.pairs.iter().map(|&(start, rate)| solo_finish(start, work, rate)));
        }
        self.pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let first = self.pairs.first().map_or(NEVER, |first| first.0);
        pooled_finish(&self.pairs, work)
            .max(first + known.spots[spot].shortest_repair)
            .max(last_to_come)
    }

    fn scores(&mut self, known: &Precomputed, partial: &Partial) -> Score {
        let (problem, mut floor) = (known.problem, Score::default());
        (self.unclaimed, self.finish) = (Score::default(), 0.0);
        let finish_of = |spot: usize| problem.calendar.end(partial.soonest[spot]);
        for (spot, data) in problem.spots.iter().enumerate() {
            let finish = finish_of(spot);
            let part =
                if holds(partial.unclaimed, spot) { &mut self.unclaimed } else { &mut floor };
            part.lateness += data.deadline.lateness(finish);
            if problem.supply.is_plain() {
                part.customer_wait += data.wait(finish);
            }
            self.finish = self.finish.max(partial.soonest[spot] + known.spots[spot].tail);
        }
        if !problem.supply.is_plain() {
            self.count_fed_customers(known, partial, &mut floor);
        }
        if known.weights().restored_90 > 0.0 {
            problem.supply.restorations(finish_of, &mut self.restorations);
            floor.restored_90 = problem.restored_90(&mut self.restorations).0;
        }
        floor.travel = partial.driven;
        for (state, &arrive) in partial.teams().iter().zip(&self.arrivals) {
            if matches!(state.activity, Activity::Coming | Activity::GoingHome) {
                floor.travel += arrive - known.worked(state.depart);
            }
            if state.activity == Activity::GoingHome {
                self.finish = self.finish.max(arrive);
            }
        }
        self.unclaimed.travel =
            members(partial.unclaimed).map(|spot| known.spots[spot].shortest_drive).sum();
        if partial.unclaimed & known.shareable != 0 && known.weights().customer_wait > 0.0 {
            let pooled = self.pooled_wait(known, partial);
            self.unclaimed.customer_wait = self.unclaimed.customer_wait.max(pooled);
        }
        floor.finish = problem.calendar.end(self.finish).0;
        floor.customer_wait += self.unclaimed.customer_wait;
        floor.lateness += self.unclaimed.lateness;
        floor.travel += self.unclaimed.travel;
        let total = problem.total(floor);
        Score { objective: total.objective + partial.stability_cost, ..total }
    }

    fn count_fed_customers(&mut self, known: &Precomputed, partial: &Partial, floor: &mut Score) {
        let problem = known.problem;
        let finish_of = |spot: usize| problem.calendar.end(partial.soonest[spot]);
        problem.supply.restorations(finish_of, &mut self.restorations);
        for &item in &problem.supply.order {
            let restoration = self.restorations[item];
            floor.lateness += problem.supply.items[item].deadline.lateness(restoration.back);
            // The other bounds count an item's customers at the finish of its required spot.
            let is_unclaimed =
                known.required_spots[item].is_some_and(|it| holds(partial.unclaimed, it));
            let part = if is_unclaimed { &mut self.unclaimed } else { &mut *floor };
            part.customer_wait += restoration.wait();
        }
    }

    /// The teams as one, which serves the unclaimed spots in Smith's order.
    fn pooled_wait(&mut self, known: &Precomputed, partial: &Partial) -> f64 {
        let teams =
            partial.teams().iter().zip(&known.problem.teams).filter(|(it, _)| it.is_active());
        self.pairs.clear();
        self.pairs.extend(teams.map(|(state, crew)| (partial.leaves(known, state), crew.rate)));
        self.pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut begins = pooled_finish(&self.pairs, 0.0);
        let breaks_so_far = known.problem.calendar.end(begins).0 - begins;
        let (mut spent, mut wait) = (0.0, 0.0);
        for &spot in known.by_yield.iter().filter(|&&spot| holds(partial.unclaimed, spot)) {
            spent += known.spots[spot].effort;
            let ends = pooled_finish(&self.pairs, spent);
            let finish = (begins + ends) / 2.0 + known.spots[spot].second_half;
            wait += known.problem.spots[spot].customers * (finish + breaks_so_far);
            begins = ends;
        }
        wait
    }
}
