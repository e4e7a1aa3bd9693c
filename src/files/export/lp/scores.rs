//! The scores as rows, with rule 6's step from working minutes to the clock.

use super::formulation::{Formulation, Visit};
use super::network::Hop;
use super::program::{Linear, Variable, sum};
use super::{item_name, place_name};
use crate::rules::{RESTORED_SHARE, Time};

/// Adds a score's rows, and returns its value.
type AddScore<'f, 'a> = &'f dyn Fn(&mut Formulation<'a>) -> Linear;

impl Formulation<'_> {
    /// Returns the objective. Only the scores that it weights get a variable.
    pub fn add_scores(&mut self, hops: &[Hop], visits: &[Visit]) -> Linear {
        let (problem, weights) = (self.problem, &self.problem.scenario.objective);
        let (mut finishes, mut backs) = (Vec::new(), Vec::new());
        if weights.customer_wait + weights.restored_90 + weights.lateness > 0.0 {
            let on_the_clock =
                |spot| self.on_the_clock(self.done[spot], &place_name(problem, spot));
            finishes = problem.spots().map(on_the_clock).collect();
            let all = self.add_supply(&finishes).into_iter().enumerate();
            backs = all.filter_map(|(item, back)| Some((item, back?))).collect();
        }
        let scores: [(&str, f64, AddScore); 5] = [
            ("finish", weights.finish, &|model| model.finish(hops, visits)),
            ("customer_wait", weights.customer_wait, &|_| {
                sum(backs.iter().map(|&(item, back)| back * problem.supply.items[item].customers))
            }),
            ("restored_90", weights.restored_90, &|model| model.restored_90(&backs)),
            ("travel", weights.travel, &|model| std::mem::take(&mut model.travel)),
            ("lateness", weights.lateness, &|model| model.lateness(&finishes, &backs)),
        ];
        // Even a scenario without spots or weights needs a row.
        self.program.at_least("over", self.over, 0.0);
        let weighted =
            scores.into_iter().filter(|score| score.1 > 0.0).map(|(name, weight, add)| {
                let (value, score) =
                    (add(self), self.program.real(name.into(), 0.0, f64::INFINITY));
                self.program.equal("score", score, value);
                score * weight
            });
        sum(weighted)
    }

    /// Adds each break that begins before the working minute.
    fn on_the_clock(&mut self, worked: Variable, name: &str) -> Variable {
        let (calendar, (soonest, latest)) = (&self.problem.calendar, self.program.range(worked));
        if !calendar.has_breaks() {
            return worked;
        }
        let (mut time, mut last) = (Linear::from(worked), latest);
        for (number, (begins, ends)) in calendar.breaks(0.0, calendar.end(latest).0).enumerate() {
            let is_later = self.program.binary(format!("rested_{name}_{}", number + 1));
            self.program.at_least_if(
                "rest",
                Linear::from(1.0) - is_later,
                calendar.worked(Time(begins)),
                worked,
            );
            (time, last) = (time + is_later * (ends - begins), last + ends - begins);
        }
        let clock = self.program.real(format!("clock_{name}"), soonest, last);
        self.program.equal("clock", clock, time);
        clock
    }

    fn finish(&mut self, hops: &[Hop], visits: &[Visit]) -> Linear {
        let problem = self.problem;
        self.done.iter().for_each(|&done| self.program.at_least("over", self.over, done));
        // The big Ms hide from a solver that the teams need time for all they do.
        let mut loads = vec![Vec::new(); problem.teams.len()];
        for hop in hops {
            let crew = &problem.teams[hop.team];
            let late_start =
                if hop.from < problem.spots.len() { 0.0 } else { crew.available_from_worked };
            let is_alone = self.most_teams.get(hop.to) == Some(&1);
            let stay = if is_alone { problem.spots[hop.to].work / crew.rate } else { 0.0 };
            loads[hop.team].push(hop.taken * (late_start + hop.minutes + stay));
        }
        for Visit { leg, start } in visits.iter().filter(|it| self.most_teams[it.leg.to] > 1) {
            loads[leg.hops[0].team].push(self.done[leg.to] - *start);
        }
        for fleet in self.fleets {
            let load = sum(std::mem::take(&mut loads[fleet.first()]));
            self.program.at_least("load", self.over * fleet.teams.len() as f64, load);
        }
        self.on_the_clock(self.over, "over").into()
    }

    fn restored_90(&mut self, backs: &[(usize, Variable)]) -> Linear {
        let (problem, mut restored) = (self.problem, Linear::default());
        let moment = self.program.real("moment_90".into(), 0.0, f64::INFINITY);
        let customers = |item: usize| problem.supply.items[item].customers;
        for &(item, back) in backs.iter().filter(|&&(item, _)| customers(item) > 0.0) {
            let counts = self.program.binary(format!("counts_{}", item_name(problem, item)));
            self.program.at_least_if("restored", counts, moment, back);
            restored = restored + counts * customers(item);
        }
        self.program.at_least("ninety", restored, RESTORED_SHARE * problem.supply.customers());
        moment.into()
    }

    /// A spot's deadline is for its finish, and a section's for being back.
    fn lateness(&mut self, finishes: &[Variable], backs: &[(usize, Variable)]) -> Linear {
        let problem = self.problem;
        let spots =
            problem.spots().map(|spot| (spot, finishes[spot], problem.spots[spot].deadline));
        let sections =
            backs.iter().map(|&(item, back)| (item, back, problem.supply.items[item].deadline));
        let with_deadline = spots.chain(sections).filter(|(.., deadline)| deadline.due.is_finite());
        sum(with_deadline.map(|(item, time, deadline)| {
            let name = format!("late_{}", item_name(problem, item));
            let late = self.program.real(name, 0.0, f64::INFINITY);
            self.program.at_least("due", late, time - deadline.due.0);
            late * deadline.late_penalty
        }))
    }
}
