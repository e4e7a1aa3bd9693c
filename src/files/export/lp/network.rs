//! Who drives where: the binary variables, and the rows that make routes of them.

use super::place_name;
use super::program::{Program, Variable, sum};
use crate::model::Minutes;
use crate::problem::Problem;

/// Teams that share their variables: equal ones, provided that no spot can be shared.
pub struct Fleet {
    pub teams: Vec<usize>,
}

/// A drive that may be chosen.
#[derive(Clone, Copy)]
pub struct Hop {
    /// The first of its fleet.
    pub team: usize,
    pub from: usize,
    pub to: usize,
    pub minutes: Minutes,
    pub taken: Variable,
}

impl Fleet {
    pub fn all(problem: &Problem) -> Vec<Self> {
        let may_pool = problem.most_teams().iter().all(|&teams| teams <= 1);
        let traits = |team: usize| (&problem.teams[team], problem.barriers.of_team[team]);
        let is_free = |team: usize| problem.spots.iter().all(|job| job.pinned != Some(team));
        let mut fleets: Vec<Self> = Vec::new();
        for team in problem.teams() {
            let fits = |fleet: &&mut Self| {
                traits(team) == traits(fleet.first()) && is_free(team) && is_free(fleet.first())
            };
            let has_own_route = !may_pool || !problem.teams[team].fixed.is_empty();
            match fleets.iter_mut().filter(|_| !has_own_route).find(fits) {
                Some(fleet) => fleet.teams.push(team),
                None => fleets.push(Self { teams: vec![team] }),
            }
        }
        fleets
    }

    pub fn first(&self) -> usize {
        self.teams[0]
    }

    /// The sets of depots that need hops of their own: a team must return to the one it left.
    pub fn bases<'a>(&self, problem: &'a Problem) -> std::slice::Chunks<'a, usize> {
        let depots = &problem.teams[self.first()].depots;
        depots.chunks(if problem.returns() { 1 } else { depots.len().max(1) })
    }

    pub fn add_routes(&self, problem: &Problem, program: &mut Program) -> Vec<Hop> {
        let mut hops = Vec::new();
        for base in self.bases(problem) {
            let from_base = self.add_hops(problem, base, program);
            let mut flows = vec![(Vec::new(), Vec::new()); problem.travel.places()];
            for hop in &from_base {
                flows[hop.to].0.push(hop.taken);
                flows[hop.from].1.push(hop.taken);
            }
            flows.truncate(problem.spots.len());
            for (coming, going) in flows.into_iter().filter(|it| it.0.len() + it.1.len() > 0) {
                match problem.returns() {
                    true => program.equal("flow", sum(going), sum(coming)),
                    false => program.at_most("flow", sum(going), sum(coming)),
                }
            }
            hops.extend(from_base);
        }
        let first_hops = hops.iter().filter(|hop| hop.from >= problem.spots.len());
        program.at_most("teams", sum(first_hops.map(|hop| hop.taken)), self.teams.len() as f64);
        hops
    }

    fn add_hops(&self, problem: &Problem, base: &[usize], program: &mut Program) -> Vec<Hop> {
        let (team, crew) = (self.first(), &problem.teams[self.first()]);
        let depots = base.iter().map(|&depot| problem.depot_place(depot));
        let may_visit = |spot: &usize| {
            crew.fixed.contains(spot) || problem.has_skill(team, *spot) && !crew.is_closed
        };
        let spots = problem.spots().filter(may_visit);
        let mut prefix = format!("go_t{}", team + 1);
        if base.len() < crew.depots.len() {
            prefix += &format!("d{}", base[0] + 1);
        }
        let mut hops = Vec::new();
        for from in depots.clone().chain(spots.clone()) {
            let homes = depots.clone().filter(|_| problem.returns() && from < problem.spots.len());
            for to in spots.clone().chain(homes).filter(|&to| may_follow(problem, team, from, to)) {
                let [from_name, to_name] = [from, to].map(|place| place_name(problem, place));
                let taken = program.binary(format!("{prefix}_{from_name}_{to_name}"));
                hops.push(Hop { team, from, to, minutes: problem.least_travel(from, to), taken });
            }
        }
        hops
    }
}

fn may_follow(problem: &Problem, team: usize, from: usize, to: usize) -> bool {
    let fixed = &problem.teams[team].fixed;
    let fixed_next = match problem.arrows.get(from) {
        Some(arrows) if arrows.after.contains(&to) => return false,
        Some(_) => fixed.iter().skip_while(|&&spot| spot != from).nth(1),
        None => fixed.first(),
    };
    from != to
        && problem.least_travel(from, to).is_finite()
        && fixed_next.map_or(!fixed.contains(&to), |&next| next == to)
}

/// About how many hops there are.
pub fn size(problem: &Problem, fleets: &[Fleet]) -> usize {
    let spots = problem.spots.len();
    let bases = fleets.iter().flat_map(|fleet| fleet.bases(problem));
    bases.map(|base| spots * (spots + base.len())).sum()
}
