//! A plan played out up to the moment at which a team must choose where to go next.
//!
//! It keeps to the evaluator's order of events, so every valid plan is one sequence of choices.
//! Times are in working minutes.

use super::facts::Facts;
use super::{MOST_SPOTS, NEVER, Set, holds, members, set_of};
use crate::model::Minutes;
use crate::problem::Route;
use crate::travel::WayFinder;

/// Rule 5 forgives more rounding here than in the evaluator, which has the last word.
const HELP_TOLERANCE: f64 = 2e-5;

#[derive(Clone, Default)]
pub struct Partial {
    pub now: Minutes,
    pub teams: Vec<Team>,
    pub sites: Vec<Site>,
    pub unfinished: Set,
    /// The spots that no team has set off for.
    pub unclaimed: Set,
    /// On the way to the visits that have started.
    pub driven: Minutes,
    /// What the choices so far add to the objective by changing an earlier plan.
    pub upheaval: f64,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Doing {
    #[default]
    Choosing,
    /// Driving to a spot, or waiting there.
    Coming,
    Working,
    GoingHome,
    Nothing,
}

#[derive(Clone, Copy, Default)]
pub struct Team {
    pub doing: Doing,
    pub depot: usize,
    pub from: usize,
    /// Where it is or is bound for. Like `depot`, it means nothing before the first choice.
    pub place: usize,
    pub depart: Minutes,
    /// By the ways that are open so far.
    pub arrive: Minutes,
    pub start: Minutes,
    route: [u8; MOST_SPOTS],
    stops: u8,
}

#[derive(Clone, Copy)]
pub struct Site {
    /// How many teams have set off for it.
    pub claims: usize,
    /// Of the teams that have started.
    rate: f64,
    /// When those teams will be through.
    finish: Minutes,
    /// No plan that goes on from here finishes it sooner.
    pub soonest: Minutes,
    /// Whether rule 5 applies: not all of those teams had set off before a re-plan.
    is_judged: bool,
}

/// Ending the route comes last in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    Visit { spot: usize, depot: usize },
    End,
}

impl Team {
    pub fn is_new(&self) -> bool {
        self.stops == 0 && self.doing == Doing::Choosing
    }

    /// Whether it has a spot to finish, or may yet choose one.
    pub fn is_active(&self) -> bool {
        matches!(self.doing, Doing::Choosing | Doing::Coming | Doing::Working)
    }

    fn route(&self) -> &[u8] {
        &self.route[..self.stops.into()]
    }
}

impl Partial {
    pub fn beginning(facts: &Facts) -> Self {
        let (problem, all) = (facts.problem, set_of(facts.problem.spots()));
        let teams = problem.teams.iter().map(|crew| Team {
            depot: crew.depots.first().copied().unwrap_or_default(),
            depart: crew.available_from,
            ..Team::default()
        });
        let site = Site { claims: 0, rate: 0.0, finish: NEVER, soonest: 0.0, is_judged: false };
        let sites = vec![site; problem.spots.len()];
        Self { teams: teams.collect(), sites, unfinished: all, unclaimed: all, ..Self::default() }
    }

    /// Unlike `clone`, it does not allocate.
    pub fn copy_from(&mut self, other: &Self) {
        self.teams.clone_from(&other.teams);
        self.sites.clone_from(&other.sites);
        (self.now, self.driven, self.upheaval) = (other.now, other.driven, other.upheaval);
        (self.unfinished, self.unclaimed) = (other.unfinished, other.unclaimed);
    }

    /// `None` once the plan is whole.
    pub fn chooser(&self) -> Option<usize> {
        self.teams.iter().position(|team| team.doing == Doing::Choosing)
    }

    pub fn routes(&self) -> Vec<Route> {
        let spots = |team: &Team| team.route().iter().map(|&spot| spot.into()).collect();
        self.teams.iter().map(|team| Route { depot: team.depot, spots: spots(team) }).collect()
    }

    pub fn list_choices(&self, facts: &Facts, team: usize, choices: &mut Vec<Choice>) {
        let (state, crew) = (&self.teams[team], &facts.problem.teams[team]);
        let spots = match crew.fixed.get(state.route().len()) {
            Some(&spot) => 1 << spot,
            None if crew.is_closed => 0,
            None => facts.teams[team].may_visit,
        };
        choices.clear();
        for spot in members(spots & self.unfinished).filter(|&spot| self.has_room(facts, spot)) {
            let depots = match &facts.teams[team].best_depots {
                _ if !state.is_new() => std::slice::from_ref(&state.depot),
                Some(best) => &best[spot..=spot],
                None => &crew.depots,
            };
            choices.extend(depots.iter().map(|&depot| Choice::Visit { spot, depot }));
        }
        if facts.teams[team].must_visit & self.unfinished == 0 {
            choices.push(Choice::End);
        }
        if let Some(first) = self.choice_of_twin(facts, team) {
            choices.retain(|&choice| choice >= first);
        }
    }

    /// Of the plans that differ only in which twin has which route, the sorted one is enough.
    fn choice_of_twin(&self, facts: &Facts, team: usize) -> Option<Choice> {
        let (state, twin) = (&self.teams[team], &self.teams[facts.teams[team].twin?]);
        let onward = twin.route().strip_prefix(state.route())?;
        let visit = |&spot: &u8| Choice::Visit { spot: spot.into(), depot: twin.depot };
        (state.is_new() || state.depot == twin.depot)
            .then(|| onward.first().map_or(Choice::End, visit))
    }

    pub fn has_room(&self, facts: &Facts, spot: usize) -> bool {
        self.sites[spot].claims < facts.spots[spot].most_teams
    }

    /// False if rule 5 is sure to forbid the team to start there at that time or later.
    pub fn is_in_time(&self, facts: &Facts, team: usize, spot: usize, start: Minutes) -> bool {
        let (site, rate) = (&self.sites[spot], facts.problem.teams[team].rate);
        let its_time = (site.finish - start) * site.rate / (site.rate + rate);
        site.rate == 0.0
            || helps_enough(facts, rate * its_time, site.rate)
            || self.is_excused(facts, team, spot)
    }

    /// Such a team may even come after the finish, and then drives on.
    pub fn is_excused(&self, facts: &Facts, team: usize, spot: usize) -> bool {
        facts.problem.has_begun(team, spot) && !self.sites[spot].is_judged
    }

    /// Makes the choice, and plays on to the next. Returns false if that breaks a rule.
    pub fn choose(
        &mut self,
        facts: &Facts,
        finder: &mut WayFinder,
        team: usize,
        choice: Choice,
    ) -> bool {
        let (problem, state) = (facts.problem, &mut self.teams[team]);
        if let Choice::Visit { depot, .. } = choice {
            state.depot = depot;
        }
        state.from =
            if state.is_new() { problem.start_place(team, state.depot) } else { state.place };
        state.arrive = NEVER;
        match choice {
            Choice::Visit { spot, .. } => {
                if let Some(stability) = &problem.stability {
                    let previous = state.route().last().map(|&spot| spot.into());
                    self.upheaval += stability.price * stability.change(team, previous, spot);
                }
                (state.doing, state.place) = (Doing::Coming, spot);
                state.route[usize::from(state.stops)] = spot as u8;
                state.stops += 1;
                self.sites[spot].claims += 1;
                self.unclaimed &= !(1 << spot);
            }
            Choice::End if self.must_drive_home(facts, team) => {
                let state = &mut self.teams[team];
                (state.doing, state.place) = (Doing::GoingHome, problem.depot_place(state.depot));
            }
            Choice::End => self.teams[team].doing = Doing::Nothing,
        }
        self.find_way(facts, finder, team);
        self.play_on(facts, finder)
    }

    pub fn must_drive_home(&self, facts: &Facts, team: usize) -> bool {
        let is_out = self.teams[team].stops > 0 || facts.problem.teams[team].origin.is_some();
        facts.problem.returns() && is_out
    }

    fn finished_at(&self, spot: usize) -> Minutes {
        if holds(self.unfinished, spot) { NEVER } else { self.sites[spot].finish }
    }

    fn find_way(&mut self, facts: &Facts, finder: &mut WayFinder, team: usize) {
        let Team { doing, from, place, depart, arrive, .. } = self.teams[team];
        if matches!(doing, Doing::Coming | Doing::GoingHome) {
            let opens = |spot| self.finished_at(spot);
            let found = finder.arrival(facts.problem.ways(), (from, place), depart, opens);
            self.teams[team].arrive = arrive.min(found);
        }
    }

    fn play_on(&mut self, facts: &Facts, finder: &mut WayFinder) -> bool {
        while self.chooser().is_none() {
            let (mut start, mut finish) = ((NEVER, 0), (NEVER, 0));
            for (team, state) in self.teams.iter().enumerate() {
                let spot = state.place;
                if state.doing == Doing::Coming {
                    let finished_at = |other| self.finished_at(other);
                    let allowed =
                        facts.ready(spot, finished_at).max(facts.released(team, spot, finished_at));
                    if state.arrive.max(allowed) < start.0 {
                        start = (state.arrive.max(allowed), team);
                    }
                } else if state.doing == Doing::Working && (self.sites[spot].finish, spot) < finish
                {
                    finish = (self.sites[spot].finish, spot);
                }
            }
            self.now = match start.0.min(finish.0) {
                NEVER => return self.unfinished == 0,
                next => next,
            };
            let keeps_the_rules = if start.0 <= finish.0 {
                self.start(facts, start.1)
            } else {
                self.finish(facts, finder, finish.1)
            };
            if !keeps_the_rules {
                return false;
            }
        }
        true
    }

    fn start(&mut self, facts: &Facts, team: usize) -> bool {
        let (problem, state) = (facts.problem, &mut self.teams[team]);
        (state.doing, state.start) = (Doing::Working, self.now);
        self.driven += state.arrive - state.depart;
        let (spot, site) = (state.place, &mut self.sites[state.place]);
        if !holds(self.unfinished, spot) {
            (state.doing, state.depart) = (Doing::Choosing, self.now);
            return true;
        }
        site.is_judged |= !problem.has_begun(team, spot);
        let is_first = site.rate == 0.0;
        let work_left =
            if is_first { problem.spots[spot].work } else { (site.finish - self.now) * site.rate };
        site.rate += problem.teams[team].rate;
        site.finish = self.now + work_left / site.rate;
        // Each further team only lowers what these do, and raises what is asked of them.
        let mut teams = self.teams.iter().zip(&problem.teams);
        is_first
            || !site.is_judged
            || teams.all(|(other, crew)| {
                let work = crew.rate * (site.finish - other.start);
                (other.doing, other.place) != (Doing::Working, spot)
                    || helps_enough(facts, work, site.rate - crew.rate)
            })
    }

    fn finish(&mut self, facts: &Facts, finder: &mut WayFinder, spot: usize) -> bool {
        self.unfinished &= !(1 << spot);
        self.sites[spot].soonest = self.now;
        let opens_a_road = facts.problem.spots[spot].blocks_road;
        for team in 0..self.teams.len() {
            let is_excused = self.is_excused(facts, team, spot);
            let state = &mut self.teams[team];
            let is_expected = state.doing == Doing::Coming && state.place == spot
                || holds(facts.teams[team].must_visit, spot);
            match state.doing {
                Doing::Working if state.place == spot => {
                    (state.doing, state.depart) = (Doing::Choosing, self.now);
                }
                _ if is_expected && !is_excused => return false,
                _ if opens_a_road && state.arrive > self.now => self.find_way(facts, finder, team),
                _ => {}
            }
        }
        true
    }
}

fn helps_enough(facts: &Facts, work: f64, rate_of_others: f64) -> bool {
    work >= facts.problem.scenario.rules.min_help * rate_of_others - HELP_TOLERANCE
}
