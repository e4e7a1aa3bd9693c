//! The quick bounds on a partial plan: how soon each spot could be finished if all were there for it.

use super::facts::Facts;
use super::partial::{Doing, Partial, Team};
use super::{NEVER, holds, least, members};
use crate::model::{Minutes, Score};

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
    pairs: Vec<(Minutes, f64)>,
}

impl Partial {
    /// The soonest that an active team can set off for a spot that it has not yet chosen.
    #[inline]
    pub fn leaves(&self, team: &Team) -> Minutes {
        if team.doing == Doing::Choosing { team.depart } else { self.sites[team.place].soonest }
    }
}

impl NodeBound {
    /// Scores that no plan from here goes below; `None` if there is no such plan.
    pub fn floor(
        &mut self,
        facts: &Facts,
        finder: &mut WayFinder,
        partial: &mut Partial,
    ) -> Option<Score> {
        self.time_the_teams(facts, finder, partial)?;
        for spots in [partial.unfinished & !partial.unclaimed, partial.unclaimed] {
            for &spot in facts.by_arrows.iter().filter(|&&spot| holds(spots, spot)) {
                let soonest =
                    Some(self.soonest_finish(facts, partial, spot)).filter(|&it| it < NEVER)?;
                partial.sites[spot].soonest = partial.sites[spot].soonest.max(soonest);
            }
        }
        Some(self.scores(facts, partial))
    }

    fn time_the_teams(
        &mut self,
        facts: &Facts,
        finder: &mut WayFinder,
        partial: &Partial,
    ) -> Option<()> {
        let soonest = |spot: usize| match partial.sites[spot].soonest {
            time if holds(partial.unfinished, spot) => time.max(partial.now),
            time => time,
        };
        self.arrivals.clear();
        self.begins.clear();
        for (team, state) in partial.teams.iter().enumerate() {
            let Team { doing, from, place, depart, mut arrive, start, .. } = *state;
            if matches!(doing, Doing::Coming | Doing::GoingHome) {
                arrive = arrive.min(finder.arrival(
                    facts.problem.ways(),
                    (from, place),
                    depart,
                    soonest,
                ));
            }
            let begins = match doing {
                Doing::Choosing | Doing::Nothing => depart,
                Doing::Working => start,
                Doing::GoingHome => arrive,
                Doing::Coming => arrive
                    .max(facts.ready(place, soonest))
                    .max(facts.released(team, place, soonest)),
            };
            if begins == NEVER
                || doing == Doing::Coming && !partial.is_in_time(facts, team, place, begins)
            {
                return None;
            }
            self.arrivals.push(arrive);
            self.begins.push(begins);
        }
        Some(())
    }

    fn soonest_finish(&mut self, facts: &Facts, partial: &Partial, spot: usize) -> Minutes {
        let soonest = |other: usize| partial.sites[other].soonest;
        let (ready, has_room) = (facts.ready(spot, soonest), partial.has_room(facts, spot));
        let mut last_to_come = partial.now;
        self.pairs.clear();
        for (team, state) in partial.teams.iter().enumerate().filter(|(_, it)| it.is_active()) {
            let rate = facts.problem.teams[team].rate;
            if state.doing != Doing::Choosing && state.place == spot {
                if !partial.is_excused(facts, team, spot) {
                    last_to_come = last_to_come.max(self.begins[team]);
                }
                self.pairs.push((self.begins[team], rate));
            } else if has_room && holds(facts.teams[team].may_visit, spot) {
                let drive = match state.is_new() {
                    true => facts.teams[team].first_drives[spot],
                    false => facts.reach.between(state.place, spot),
                };
                let arrive = partial.leaves(state).max(self.begins[team]) + drive;
                let start = arrive.max(ready).max(facts.released(team, spot, soonest));
                if partial.is_in_time(facts, team, spot, start) {
                    self.pairs.push((start, rate));
                }
            }
        }
        let work = facts.problem.spots[spot].work;
        if !holds(facts.shareable, spot) {
            return least(self.pairs.iter().map(|&(start, rate)| start + work / rate));
        }
        self.pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let first = self.pairs.first().map_or(NEVER, |first| first.0);
        pooled_finish(&self.pairs, work)
            .max(first + facts.spots[spot].shortest_repair)
            .max(last_to_come)
    }

    fn scores(&mut self, facts: &Facts, partial: &Partial) -> Score {
        let (problem, mut floor) = (facts.problem, Score::default());
        (self.unclaimed, self.finish) = (Score::default(), 0.0);
        self.pairs.clear();
        for (spot, (job, site)) in problem.spots.iter().zip(&partial.sites).enumerate() {
            let finish = problem.calendar.end(site.soonest);
            let part =
                if holds(partial.unclaimed, spot) { &mut self.unclaimed } else { &mut floor };
            part.customer_wait += job.customers * finish;
            part.lateness += job.late_penalty * (finish - job.due).max(0.0);
            self.finish = self.finish.max(site.soonest + facts.spots[spot].tail);
            self.pairs.push((finish, job.customers));
        }
        if facts.weights().restored_90 > 0.0 {
            floor.restored_90 = problem.restored_90(&mut self.pairs);
        }
        floor.travel = partial.driven;
        for (state, &arrive) in partial.teams.iter().zip(&self.arrivals) {
            if matches!(state.doing, Doing::Coming | Doing::GoingHome) {
                floor.travel += arrive - state.depart;
            }
            if state.doing == Doing::GoingHome {
                self.finish = self.finish.max(arrive);
            }
        }
        self.unclaimed.travel =
            members(partial.unclaimed).map(|spot| facts.spots[spot].shortest_drive).sum();
        if partial.unclaimed & facts.shareable != 0 && facts.weights().customer_wait > 0.0 {
            let pooled = self.pooled_wait(facts, partial);
            self.unclaimed.customer_wait = self.unclaimed.customer_wait.max(pooled);
        }
        floor.finish = problem.calendar.end(self.finish);
        floor.customer_wait += self.unclaimed.customer_wait;
        floor.lateness += self.unclaimed.lateness;
        floor.travel += self.unclaimed.travel;
        let total = problem.total(floor);
        Score { objective: total.objective + partial.upheaval, ..total }
    }

    /// The teams as one, which serves the unclaimed spots in Smith's order.
    fn pooled_wait(&mut self, facts: &Facts, partial: &Partial) -> f64 {
        let teams = partial.teams.iter().zip(&facts.problem.teams).filter(|(it, _)| it.is_active());
        self.pairs.clear();
        self.pairs.extend(teams.map(|(state, crew)| (partial.leaves(state), crew.rate)));
        self.pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut begins = pooled_finish(&self.pairs, 0.0);
        let breaks_so_far = facts.problem.calendar.end(begins) - begins;
        let (mut spent, mut wait) = (0.0, 0.0);
        for &spot in facts.by_yield.iter().filter(|&&spot| holds(partial.unclaimed, spot)) {
            spent += facts.spots[spot].effort;
            let ends = pooled_finish(&self.pairs, spent);
            let finish = (begins + ends) / 2.0 + facts.spots[spot].second_half;
            wait += facts.problem.spots[spot].customers * (finish + breaks_so_far);
            begins = ends;
        }
        wait
    }
}

/// When teams are through with some work, from their starts and rates, sorted by start.
fn pooled_finish(teams: &[(Minutes, f64)], work: f64) -> Minutes {
    let (mut weighted_starts, mut rates) = (0.0, 0.0);
    least(teams.iter().map(|&(start, rate)| {
        (weighted_starts, rates) = (weighted_starts + rate * start, rates + rate);
        (work + weighted_starts) / rates
    }))
}
