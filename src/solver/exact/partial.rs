//! A plan played out up to the moment at which a team must choose where to go next.
//!
//! The simulator plays it, so every valid plan is one sequence of choices.

use super::precomputed::Precomputed;
use super::{MOST_SPOTS, Set, holds, members, set_of};
use crate::evaluate::simulator::{Activity, Context, Event, Simulator, TeamState};
use crate::model::Minutes;
use crate::problem::Route;
use crate::rules;

#[derive(Clone, Default)]
pub struct Partial {
    pub simulator: Simulator,
    routes: Vec<Stops>,
    /// For each spot, a working minute before which no plan from here finishes it.
    pub soonest: [Minutes; MOST_SPOTS],
    /// For each spot, how many teams have set off for it.
    claims: [u8; MOST_SPOTS],
    pub unfinished: Set,
    /// The spots that no team has set off for.
    pub unclaimed: Set,
    /// On the way to the visits that have started.
    pub driven: Minutes,
    /// What the choices so far add to the objective by changing an earlier plan.
    pub stability_cost: f64,
}

#[derive(Clone, Copy, Default)]
struct Stops {
    spots: [u8; MOST_SPOTS],
    count: u8,
}

/// Ending the route comes last in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    Visit { spot: usize, depot: usize },
    End,
}

impl TeamState {
    pub fn is_new(&self) -> bool {
        self.visits == 0 && self.activity == Activity::Free
    }

    /// Whether it has a spot to finish, or may yet choose one.
    pub fn is_active(&self) -> bool {
        matches!(self.activity, Activity::Free | Activity::Coming | Activity::Working)
    }
}

impl Partial {
    pub fn beginning(known: &Precomputed) -> Self {
        let (problem, all) = (known.problem, set_of(known.problem.spots()));
        let (simulator, routes) =
            (Simulator::new(problem), vec![Stops::default(); problem.teams.len()]);
        Self { simulator, routes, unfinished: all, unclaimed: all, ..Self::default() }
    }

    /// Unlike `clone`, it does not allocate.
    pub fn copy_from(&mut self, other: &Self) {
        self.simulator.copy_from(&other.simulator);
        self.routes.clone_from(&other.routes);
        (self.soonest, self.claims) = (other.soonest, other.claims);
        (self.driven, self.stability_cost) = (other.driven, other.stability_cost);
        (self.unfinished, self.unclaimed) = (other.unfinished, other.unclaimed);
    }

    #[inline]
    pub fn teams(&self) -> &[TeamState] {
        &self.simulator.teams
    }

    /// `None` once the plan is whole.
    pub fn chooser(&self) -> Option<usize> {
        self.teams().iter().position(|team| team.activity == Activity::Free)
    }

    fn route(&self, team: usize) -> &[u8] {
        &self.routes[team].spots[..self.routes[team].count.into()]
    }

    pub fn routes(&self) -> Vec<Route> {
        let route = |(team, state): (usize, &TeamState)| Route {
            depot: state.depot,
            spots: self.route(team).iter().map(|&spot| spot.into()).collect(),
        };
        self.teams().iter().enumerate().map(route).collect()
    }

    pub fn list_choices(&self, known: &Precomputed, team: usize, choices: &mut Vec<Choice>) {
        let (state, crew) = (&self.teams()[team], &known.problem.teams[team]);
        let spots = match crew.fixed.get(self.route(team).len()) {
            Some(&spot) => 1 << spot,
            None if crew.is_closed => 0,
            None => known.teams[team].may_visit,
        };
        choices.clear();
        for spot in members(spots & self.unfinished).filter(|&spot| self.has_room(known, spot)) {
            let depots = match &known.teams[team].best_depots {
                _ if !state.is_new() => std::slice::from_ref(&state.depot),
                Some(best) => &best[spot..=spot],
                None => &crew.depots,
            };
            choices.extend(depots.iter().map(|&depot| Choice::Visit { spot, depot }));
        }
        if known.teams[team].must_visit & self.unfinished == 0 {
            choices.push(Choice::End);
        }
        if let Some(first) = self.choice_of_twin(known, team) {
            choices.retain(|&choice| choice >= first);
        }
    }

    /// Of the plans that differ only in which twin has which route, the sorted one is enough.
    fn choice_of_twin(&self, known: &Precomputed, team: usize) -> Option<Choice> {
        let twin = known.teams[team].twin?;
        let (state, depot) = (&self.teams()[team], self.teams()[twin].depot);
        let onward = self.route(twin).strip_prefix(self.route(team))?;
        let visit = |&spot: &u8| Choice::Visit { spot: spot.into(), depot };
        (state.is_new() || state.depot == depot).then(|| onward.first().map_or(Choice::End, visit))
    }

    pub fn has_room(&self, known: &Precomputed, spot: usize) -> bool {
        usize::from(self.claims[spot]) < known.spots[spot].most_teams
    }

    /// False if rule 5 is sure to forbid the team to start there at that working minute or later.
    pub fn is_in_time(
        &self,
        known: &Precomputed,
        team: usize,
        spot: usize,
        start: Minutes,
    ) -> bool {
        let (problem, site) = (known.problem, &self.simulator.spots[spot]);
        if site.rate == 0.0 {
            return true;
        }
        let rate = problem.teams[team].rate;
        let stay = (known.worked(site.finish) - start) * site.rate / (site.rate + rate);
        rules::helps_enough(problem.scenario.rules.min_help, stay, rate, site.rate)
            || self.simulator.is_excused(problem, team, spot)
    }

    /// Makes the choice, and plays on to the next. Returns false if that breaks a rule.
    pub fn choose(
        &mut self,
        known: &Precomputed,
        context: &mut Context,
        team: usize,
        choice: Choice,
    ) -> bool {
        match choice {
            Choice::Visit { spot, depot } => {
                if let Some(stability) = &known.problem.stability {
                    let previous = self.route(team).last().map(|&spot| spot.into());
                    self.stability_cost += stability.price * stability.change(team, previous, spot);
                }
                let route = &mut self.routes[team];
                route.spots[usize::from(route.count)] = spot as u8;
                route.count += 1;
                self.claims[spot] += 1;
                self.unclaimed &= !(1 << spot);
                self.simulator.send(context, team, depot, spot);
            }
            Choice::End => self.simulator.dismiss(context, team, self.teams()[team].depot),
        }
        while self.chooser().is_none() {
            let Some(event) = self.simulator.step(context) else { return self.unfinished == 0 };
            if !self.follow(known, event) {
                return false;
            }
        }
        true
    }

    pub fn must_drive_home(&self, known: &Precomputed, team: usize) -> bool {
        known.problem.drives_home(team, self.routes[team].count > 0)
    }

    /// Returns false if the event breaks a rule, or makes it sure that one will be broken.
    fn follow(&mut self, known: &Precomputed, event: Event) -> bool {
        let (problem, simulator) = (known.problem, &self.simulator);
        let is_at = |team: usize, activity: Activity, spot: usize| {
            (simulator.teams[team].activity, simulator.teams[team].place) == (activity, spot)
        };
        match event {
            Event::Started { team } | Event::CameLate { team } => {
                let TeamState { place: spot, depart, arrive, .. } = simulator.teams[team];
                self.driven += known.worked(arrive) - known.worked(depart);
                let mut crew = problem.teams().filter(|&it| is_at(it, Activity::Working, spot));
                self.claims[spot] == 1
                    || crew.all(|member| simulator.helps_too_little(problem, member).is_none())
            }
            Event::Finished { spot } => {
                self.unfinished &= !(1 << spot);
                self.soonest[spot] = known.worked(simulator.now);
                let is_missed = |team: usize| {
                    let has_worked =
                        simulator.teams[team].visits > 0 && is_at(team, Activity::Free, spot);
                    let is_expected = is_at(team, Activity::Coming, spot)
                        || holds(known.teams[team].must_visit, spot) && !has_worked;
                    is_expected && !simulator.is_excused(problem, team, spot)
                };
                !problem.teams().any(is_missed)
            }
        }
    }
}
