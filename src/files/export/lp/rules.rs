//! Rules 1, 4 and 5 as rows: who repairs a spot, from when, and for how long.

use super::formulation::{Formulation, Visit};
use super::place_name;
use super::program::{Variable, sum};

impl Formulation<'_> {
    pub fn add_repair(&mut self, spot: usize, visits: &[Visit]) {
        if self.most_teams[spot] > 1 {
            self.add_shared_work(spot, visits);
        } else {
            self.add_sole_work(spot, visits);
        }
        self.add_arrows(spot, visits);
        for team in self.fleets.iter().map(|fleet| fleet.first()) {
            self.add_own_area_first(team, visits);
            if self.problem.spots[spot].pinned == Some(team)
                || self.problem.teams[team].fixed.contains(&spot)
            {
                let comes = sum(visits.iter().map(|visit| visit.leg.is_taken_by(team)));
                self.program.equal("pinned", comes, 1.0);
            }
        }
    }

    fn add_sole_work(&mut self, spot: usize, visits: &[Visit]) {
        let (work, crews) = (self.problem.spots[spot].work, &self.problem.teams);
        self.program.equal("repaired", sum(visits.iter().map(|visit| visit.leg.is_taken())), 1.0);
        for Visit { leg, start } in visits {
            let takes = sum(leg.hops.iter().map(|hop| hop.taken * (work / crews[hop.team].rate)));
            self.program.equal("work", self.done[spot] - *start, takes);
        }
    }

    fn add_shared_work(&mut self, spot: usize, visits: &[Visit]) {
        let (problem, done) = (self.problem, self.done[spot]);
        let mut comes = |visit: &Visit| {
            let comes = self.program.binary(format!("works_{}", visit.leg.name));
            self.program.equal("works", comes, visit.leg.is_taken());
            (comes, visit.start, problem.teams[visit.leg.hops[0].team].rate)
        };
        let teams: Vec<(Variable, Variable, f64)> = visits.iter().map(&mut comes).collect();
        let count = sum(teams.iter().map(|team| team.0));
        self.program.at_least("repaired", count.clone(), 1.0);
        self.program.at_most("room", count, self.most_teams[spot] as f64);
        let work = problem.spots[spot].work;
        let work_done = sum(teams.iter().map(|&(_, start, rate)| (done - start) * rate));
        self.program.equal("work", work_done, work);
        for &(comes, start, rate) in &teams {
            self.program.at_least("stay", done, start);
            self.program.at_most("stay", done - start, comes * (work / rate));
            let others = teams.iter().filter(|other| other.0 != comes);
            let all_others: f64 = others.clone().map(|other| other.2).sum();
            let others_here = sum(others.map(|other| other.0 * other.2));
            let asked =
                (others_here + (comes - 1.0) * all_others) * problem.scenario.rules.min_help;
            self.program.at_least("help", (done - start) * rate, asked);
        }
    }

    fn add_arrows(&mut self, spot: usize, visits: &[Visit]) {
        let (problem, arrows) = (self.problem, &self.problem.arrows[spot]);
        for &earlier in &arrows.after {
            for visit in visits {
                self.program.at_least("arrow", visit.start, self.done[earlier]);
            }
            self.keep_order(1.0, (earlier, spot), 0.0);
        }
        let mut feeds = Vec::new();
        for &earlier in &arrows.after_any {
            let [name, from] = [spot, earlier].map(|place| place_name(problem, place));
            let feeds_it = self.program.binary(format!("fed_{name}_{from}"));
            for visit in visits {
                self.program.at_least_if("feed", feeds_it, visit.start, self.done[earlier]);
            }
            self.keep_order(feeds_it, (earlier, spot), 0.0);
            feeds.push(feeds_it);
        }
        if !feeds.is_empty() {
            self.program.equal("fed", sum(feeds), 1.0);
        }
    }

    fn add_own_area_first(&mut self, team: usize, visits: &[Visit]) {
        let barriers = &self.problem.barriers;
        for Visit { leg, start } in visits {
            let may_come = |_: &usize| leg.hops.iter().any(|hop| hop.team == team);
            let Some(barrier) = barriers.before(team, leg.to).filter(may_come) else { continue };
            let comes = self.program.binary(format!("away_{}_t{}", leg.name, team + 1));
            self.program.equal("away", comes, leg.is_taken_by(team));
            for &own in &barriers.spots[barrier] {
                self.program.at_least_if("area", comes, *start, self.done[own]);
                self.keep_order(comes, (own, leg.to), 0.0);
            }
        }
    }
}
