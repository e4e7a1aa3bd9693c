//! The variables of the model, and the rows that time its drives. Times are in working minutes.

use std::collections::BTreeMap;

use super::network::{Fleet, Hop};
use super::place_name;
use super::program::{Linear, Program, Variable, sum};
use super::windows::Windows;
use crate::model::Minutes;
use crate::problem::Problem;

/// A solver's tolerance may swallow a time that is less than this share of the horizon.
const NEGLIGIBLE: f64 = 1e-4;

pub struct Formulation<'a> {
    pub problem: &'a Problem,
    pub fleets: &'a [Fleet],
    pub windows: Windows,
    pub program: Program,
    pub most_teams: Vec<usize>,
    /// When the plan is over.
    pub over: Variable,
    /// When each spot is finished.
    pub done: Vec<Variable>,
    /// Each spot's place in the order of finishes.
    turns: Vec<Variable>,
    /// The least time that any team spends at each spot.
    shortest_stays: Vec<Minutes>,
    pub travel: Linear,
    objective: Linear,
}

/// Hops to one place, of which a plan takes one at most.
pub struct Leg {
    pub name: String,
    pub to: usize,
    pub hops: Vec<Hop>,
}

/// The work of one team at a spot that can be shared, or of whichever team comes to any other.
pub struct Visit {
    pub leg: Leg,
    /// Equal to the spot's finish if the team does not come.
    pub start: Variable,
}

impl Leg {
    pub fn is_taken(&self) -> Linear {
        sum(self.hops.iter().map(|hop| hop.taken))
    }

    pub fn is_taken_by(&self, team: usize) -> Linear {
        sum(self.hops.iter().filter(|hop| hop.team == team).map(|hop| hop.taken))
    }

    pub fn by_origin(&self) -> BTreeMap<usize, Vec<Hop>> {
        grouped(self.hops.iter().copied(), |hop| hop.from)
    }
}

fn grouped<K: Ord>(
    hops: impl IntoIterator<Item = Hop>,
    key: impl Fn(&Hop) -> K,
) -> BTreeMap<K, Vec<Hop>> {
    let mut groups: BTreeMap<K, Vec<Hop>> = BTreeMap::new();
    hops.into_iter().for_each(|hop| groups.entry(key(&hop)).or_default().push(hop));
    groups
}

impl<'a> Formulation<'a> {
    pub fn of(problem: &'a Problem, fleets: &'a [Fleet], windows: Windows) -> Self {
        let mut model = Self::without_rows(problem, fleets, windows);
        let hops: Vec<Hop> =
            fleets.iter().flat_map(|fleet| fleet.add_routes(problem, &mut model.program)).collect();
        let (mut hops_to, mut visits) = (grouped(hops.iter().copied(), |hop| hop.to), Vec::new());
        for spot in problem.spots() {
            let here = model.add_visits(spot, hops_to.remove(&spot).unwrap_or_default());
            model.add_repair(spot, &here);
            visits.extend(here);
        }
        for (_, hops) in grouped(hops_to.into_values().flatten(), |it| (it.team, it.from, it.to)) {
            model.add_way_home(hops);
        }
        model.objective = model.add_scores(&hops, &visits);
        model
    }

    fn without_rows(problem: &'a Problem, fleets: &'a [Fleet], windows: Windows) -> Self {
        let (mut program, most_teams) = (Program::default(), problem.most_teams());
        let over = program.real("over".into(), 0.0, windows.horizon);
        let name = |kind: &str, spot: usize| format!("{kind}_{}", place_name(problem, spot));
        let done =
            |it: usize| program.real(name("done", it), windows.finish[it], windows.latest[it]);
        let done = problem.spots().map(done).collect();
        let turn = |spot: usize| program.real(name("turn", spot), 1.0, problem.spots.len() as f64);
        let turns = problem.spots().map(turn).collect();
        let rates = problem.teams.iter().map(|crew| crew.rate);
        let (slowest, fastest) =
            (rates.clone().fold(f64::MAX, f64::min), rates.fold(0.0, f64::max));
        let stay = |spot: usize| match problem.spots[spot].work {
            work if most_teams[spot] > 1 => work.min(problem.scenario.rules.min_help * slowest),
            work => work,
        };
        let shortest_stays = problem.spots().map(|spot| stay(spot) / fastest).collect();
        let (travel, objective) = Default::default();
        Self {
            problem,
            fleets,
            windows,
            program,
            most_teams,
            over,
            done,
            turns,
            shortest_stays,
            travel,
            objective,
        }
    }

    pub fn into_text(self, comments: &str) -> String {
        self.program.into_text(comments, self.objective)
    }

    /// Why the model's optimum may lie below that of the rules, in full sentences.
    pub fn relaxations(&self) -> Vec<String> {
        let problem = self.problem;
        let reasons = [
            (
                self.most_teams.iter().any(|&teams| teams > 1),
                "a team may idle so that a helper meets min_help. With max_teams 1 it cannot",
            ),
            (
                self.counts_waits_as_travel() && problem.spots().any(|spot| self.may_wait(spot)),
                "a team may idle at a spot so as to wait less at a blockage, which counts as travel",
            ),
            (
                problem.calendar.has_breaks() && problem.spots.iter().any(|job| job.work == 0.0),
                "a spot without work inside a break counts as finished when the break begins",
            ),
        ];
        let sentence =
            |why| format!("The model's optimum may be lower than the best plan's: {why}.");
        reasons.into_iter().filter(|reason| reason.0).map(|reason| sentence(reason.1)).collect()
    }

    fn counts_waits_as_travel(&self) -> bool {
        self.problem.blockages.is_some() && self.problem.scenario.objective.travel > 0.0
    }

    /// Whether rule 4 can keep a team that has arrived from starting.
    fn may_wait(&self, spot: usize) -> bool {
        let problem = self.problem;
        problem.spots[spot].not_before_worked > 0.0
            || !problem.arrows[spot].allow(|_| false)
            || problem.teams().any(|team| problem.barriers.before(team, spot).is_some())
    }

    fn add_visits(&mut self, spot: usize, hops: Vec<Hop>) -> Vec<Visit> {
        let (place, is_shareable) = (place_name(self.problem, spot), self.most_teams[spot] > 1);
        let visit = |(team, hops): (Option<usize>, Vec<Hop>)| {
            let name = team.map_or(place.clone(), |team| format!("{place}_t{}", team + 1));
            let (soonest, latest) = (self.windows.start[spot], self.windows.latest[spot]);
            let start = self.program.real(format!("start_{name}"), soonest, latest);
            let mut arrive = start;
            if self.counts_waits_as_travel() && self.may_wait(spot) {
                arrive = self.program.real(format!("arrive_{name}"), 0.0, latest);
                self.program.at_least("arrival", start, arrive);
            }
            let leg = Leg { name, to: spot, hops };
            self.add_drive(&leg, arrive);
            Visit { leg, start }
        };
        grouped(hops, |hop| is_shareable.then_some(hop.team)).into_iter().map(visit).collect()
    }

    fn add_way_home(&mut self, hops: Vec<Hop>) {
        let Hop { team, from, to, .. } = hops[0];
        let [from_name, to_name] = [from, to].map(|place| place_name(self.problem, place));
        let leg = Leg { name: format!("{to_name}_t{}_{from_name}", team + 1), to, hops };
        let mut arrive = self.over;
        if self.counts_waits_as_travel() {
            arrive = self.program.real(format!("arrive_{}", leg.name), 0.0, self.windows.horizon);
            self.program.at_least("arrival", self.over, arrive);
        }
        self.add_drive(&leg, arrive);
    }

    /// When the team sets off, if it takes one of these hops from one place.
    pub fn departure(&self, hops: &[Hop]) -> Linear {
        let from_depot = |hop: &Hop| hop.taken * self.problem.teams[hop.team].available_from_worked;
        self.done
            .get(hops[0].from)
            .map_or_else(|| sum(hops.iter().map(from_depot)), |&it| it.into())
    }

    fn add_drive(&mut self, leg: &Leg, arrive: Variable) {
        let soonest = |hop: &Hop| {
            let available = self.problem.teams[hop.team].available_from_worked;
            let leaves =
                self.windows.finish.get(hop.from).map_or(available, |it| it.max(available));
            hop.taken * (leaves + hop.minutes)
        };
        self.program.at_least("soonest", arrive, sum(leg.hops.iter().map(soonest)));
        for (&from, hops) in leg.by_origin().range(..self.done.len()) {
            let (taken, minutes) = (sum(hops.iter().map(|hop| hop.taken)), hops[0].minutes);
            self.program.at_least_if("drive", taken.clone(), arrive, self.done[from] + minutes);
            self.keep_order(taken, (from, leg.to), minutes);
        }
        let driving = self.add_passages(leg, arrive);
        let travel = if self.counts_waits_as_travel() {
            self.add_time_out(leg, arrive, driving)
        } else {
            driving
        };
        self.travel = std::mem::take(&mut self.travel) + travel;
    }

    /// The time from setting off to arriving.
    fn add_time_out(&mut self, leg: &Leg, arrive: Variable, driving: Linear) -> Linear {
        let out = self.program.real(format!("out_{}", leg.name), 0.0, self.windows.horizon);
        self.program.at_least("out", out, driving);
        for hops in leg.by_origin().into_values() {
            let (taken, departure) = (sum(hops.iter().map(|it| it.taken)), self.departure(&hops));
            self.program.at_least_if("out", taken, out, arrive - departure);
        }
        out.into()
    }

    /// Times alone would let spots wait for each other in a ring, if it takes no time.
    pub fn keep_order(
        &mut self,
        condition: impl Into<Linear>,
        (first, then): (usize, usize),
        gap: Minutes,
    ) {
        let negligible = NEGLIGIBLE * self.windows.horizon;
        if self.shortest_stays.get(then).is_some_and(|stay| gap + stay <= negligible) {
            self.program.at_least_if("order", condition, self.turns[then], self.turns[first] + 1.0);
        }
    }
}
