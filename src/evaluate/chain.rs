//! The unbroken chain of repairs and drives that sets the finish. A delay to any of it delays the end.

use super::Schedule;
use crate::model::Minutes;
use crate::problem::{Destination, Problem, Stage, Wait};
use crate::rules::TOLERANCE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub team: usize,
    /// Its number in the team's journey.
    pub stage: usize,
    /// The spot that is repaired; `None` for the drive.
    pub repair: Option<usize>,
    pub from: Minutes,
    pub to: Minutes,
}

impl Schedule {
    /// In order of time. It begins where a team first sets off, where work may first start, or now.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn chain(&self, problem: &Problem) -> Vec<Link> {
        let mut tracer = Tracer {
            problem,
            schedule: self,
            links: Vec::new(),
            is_seen: vec![false; problem.spots.len()],
        };
        let ends_the_plan = |time: Minutes| time >= self.score.finish - TOLERANCE;
        let is_last_home = |&team: &usize| {
            self.routes[team].home.as_ref().is_some_and(|leg| ends_the_plan(leg.arrive))
        };
        let is_last = |&spot: &usize| {
            self.repairs[spot].as_ref().is_some_and(|repair| ends_the_plan(repair.finish))
        };
        let mut cause = match problem.teams().find(is_last_home) {
            Some(team) => tracer.drive(team, self.routes[team].journey(problem).count() - 1),
            None => problem.spots().find(is_last),
        };
        while let Some(spot) = cause {
            cause = tracer.repair(spot);
        }
        let now = problem.now().unwrap_or(f64::NEG_INFINITY);
        tracer.links.into_iter().rev().filter(|link| link.to > now).collect()
    }
}

/// Follows causes backwards. Each step returns the repair whose finish let it happen.
struct Tracer<'a> {
    problem: &'a Problem,
    schedule: &'a Schedule,
    links: Vec<Link>,
    /// Repairs that take no time can each seem to wait for the other.
    is_seen: Vec<bool>,
}

impl Tracer<'_> {
    /// A shared repair is followed through the team that starts it.
    fn repair(&mut self, spot: usize) -> Option<usize> {
        if std::mem::replace(&mut self.is_seen[spot], true) {
            return None;
        }
        let &team = self.schedule.repairs[spot].as_ref()?.teams.first()?;
        let mut stages = self.schedule.routes[team].journey(self.problem).enumerate();
        let (stage, visit) = stages.find_map(|(number, stage)| match stage.stop {
            Destination::Visit(visit) if visit.spot == spot => Some((number, visit)),
            _ => None,
        })?;
        self.links.push(Link {
            team,
            stage,
            repair: Some(spot),
            from: visit.start,
            to: visit.finish,
        });
        match visit.wait {
            Some(Wait::Arrow(other) | Wait::OwnArea(other)) => Some(other),
            Some(Wait::NotBefore | Wait::AsItWent) => None,
            None => self.drive(team, stage),
        }
    }

    fn drive(&mut self, team: usize, stage: usize) -> Option<usize> {
        let stages: Vec<Stage> =
            self.schedule.routes[team].journey(self.problem).take(stage + 1).collect();
        let leg = stages[stage].leg;
        let held_up = leg.via.iter().rfind(|passage| passage.passed > passage.reached + TOLERANCE);
        let from = held_up.map_or(leg.depart, |passage| passage.passed);
        self.links.push(Link { team, stage, repair: None, from, to: leg.arrive });
        if let Some(passage) = held_up {
            return Some(passage.spot);
        }
        match stages[stage.checked_sub(1)?].stop {
            Destination::Visit(visit) if visit.finish >= leg.depart - TOLERANCE => Some(visit.spot),
            Destination::Resume(visit) => Some(visit.spot),
            Destination::Rest => self.drive(team, stage - 1),
            Destination::Trip(trip) if trip.leg.arrive >= leg.depart - TOLERANCE => {
                self.drive(team, stage - 1)
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::evaluate::generators::Generator;

    #[test]
    fn the_chain_has_no_gap_and_more_work_in_it_delays_the_finish() {
        let mut lengthened = 0;
        for seed in 0..1500 {
            let mut generator = Generator::new(seed);
            let problem = generator.problem(6, 3);
            let routes = generator.routes(&problem);
            let schedule = Schedule::of(&problem, &routes);
            if !schedule.is_valid() || problem.calendar.has_breaks() {
                continue;
            }
            let chain = schedule.chain(&problem);
            assert!(
                chain.windows(2).all(|pair| (pair[0].to - pair[1].from).abs() < 1e-6),
                "seed {seed}"
            );
            assert!((chain.last().unwrap().to - schedule.score.finish).abs() < 1e-6, "seed {seed}");
            let is_one_of_many = |spot: usize| {
                !problem.arrows[spot].before_any.is_empty() || problem.spots[spot].blocks_road
            };
            let spots = || chain.iter().filter_map(|link| link.repair);
            if let Some(spot) = spots().next().filter(|_| !spots().any(is_one_of_many)) {
                let mut longer = crate::model::Scenario::clone(&problem.scenario);
                longer.spots[spot].work += 1.0;
                let later = Schedule::of(&Problem::new(Arc::new(longer)).unwrap(), &routes);
                assert!(later.score.finish > schedule.score.finish + 1e-4, "seed {seed}");
                lengthened += 1;
            }
        }
        assert!(lengthened > 100, "{lengthened}");
    }
}
