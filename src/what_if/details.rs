//! What a variant leaves open and the comparison decided, in sentences.

use std::collections::{HashMap, HashSet};

use super::changeover::CHANGEOVER_REST;
use super::groups::Groups;
use super::roster::count_text;
use super::shifts::{has_hours, keeps};
use super::staging::{bases_of, is_reached_from_a_depot, movable_teams};
use crate::model::what_if::{Change, Row};
use crate::model::{Plan, PlannedRoute, Scenario, Team, TeamId, duration_text, list_text};
use crate::travel::TravelTimes;

/// More teams than this are counted and not named.
const MOST_NAMED: usize = 6;

/// `changed` and `travel` are the row's.
pub fn of(scenario: &Scenario, (changed, travel): (&Scenario, &TravelTimes), row: &Row) -> String {
    let before = scenario.teams.iter().map(|team| (&team.id, team)).collect();
    let variant = Variant { scenario, before, changed, plan: row.plan.as_deref() };
    let has = |kind: fn(&Change) -> bool| row.changes.iter().any(kind);
    let mut sentences = Vec::new();
    if has(|change| matches!(change, Change::AddTeams { .. })) {
        sentences.extend(variant.added_teams());
    }
    if has(|change| matches!(change, Change::OnShift { .. })) {
        sentences.extend(variant.changed_shifts());
    }
    if has(|change| matches!(change, Change::RestAtDepot(_))) && !has_hours(changed) {
        sentences.push("No team has working hours, so none rests.".into());
    }
    if changed.operation.is_some() && changed.rules.rest_at_depot != scenario.rules.rest_at_depot {
        let caveat = "Past nights are counted by the new rule too, so the driving and the work \
                      left at open repairs are estimates.";
        sentences.push(caveat.into());
    }
    let bases = bases_of(changed, &row.changes);
    if !bases.is_empty() {
        sentences.extend(variant.who_can_move());
    }
    for &(depot, base) in &bases {
        sentences.extend(variant.teams_at(depot, bases.len() == 1));
        let place = |depot: usize| changed.spots.len() + depot;
        let old = (0..scenario.depots.len()).filter(|&old| changed.depots[old].open).map(place);
        if variant.plan.is_some() && !is_reached_from_a_depot(travel, old, place(depot)) {
            sentences.push("No open road leads there from a depot.".into());
        }
        sentences
            .extend(base.suggested.then(|| "The place is an estimate: check the site.".into()));
    }
    sentences.join(" ")
}

struct Variant<'a> {
    scenario: &'a Scenario,
    before: HashMap<&'a TeamId, &'a Team>,
    changed: &'a Scenario,
    plan: Option<&'a Plan>,
}

impl Variant<'_> {
    fn added_teams(&self) -> Vec<String> {
        let is_added = |team: &&Team| !self.before.contains_key(&team.id);
        let added: Vec<&Team> = self.changed.teams.iter().filter(is_added).collect();
        let shifts = Groups::by_hours(self.changed, added.iter().copied());
        let shift =
            |(&first, size): (&usize, &usize)| format!("{size} {}", self.hours(added[first]));
        let mut sentences = Vec::new();
        if shifts.sizes.len() > 1 {
            let mix = list_text(shifts.first.iter().zip(&shifts.sizes).map(shift));
            sentences.push(format!("Added: {mix}."));
        }
        let idle = self.teams_whose_route(|route| route.visits.is_empty());
        match idle.into_iter().filter(is_added).count() {
            0 => {}
            1 => sentences.push("1 added team gets no work.".into()),
            idle => sentences.push(format!("{idle} added teams get no work.")),
        }
        sentences
    }

    fn changed_shifts(&self) -> Vec<String> {
        let old = |team: &Team| self.before.get(&team.id).copied();
        let has_changed = |team: &&Team| {
            team.working_hours != old(team).and_then(|old| old.working_hours.clone())
                && old(team)
                    .is_some_and(|old| !keeps(self.changed, team, self.scenario.hours_of(old)))
        };
        let teams: Vec<&Team> = self.changed.teams.iter().filter(has_changed).collect();
        if teams.is_empty() {
            return vec!["None of the present teams needs to change its shift.".into()];
        }
        let shifts = Groups::by_hours(self.changed, teams.iter().copied());
        let sentence = |group: usize| {
            let members = teams.iter().zip(&shifts.of_team).filter(|(_, own)| **own == group);
            let members: Vec<&Team> = members.map(|(team, _)| *team).collect();
            format!("Newly {}: {}.", self.hours(members[0]), names(&members))
        };
        let mut sentences: Vec<String> = (0..shifts.sizes.len()).map(sentence).collect();
        if self.changed.operation.is_some() {
            sentences.push(format!(
                "The old hours end now, and a team that has been out rests {} before its new shift.",
                duration_text(CHANGEOVER_REST)
            ));
        }
        sentences
    }

    fn hours(&self, team: &Team) -> String {
        let hours = self.changed.hours_of(team).map(|hours| self.changed.hours_text(hours));
        hours.map_or("without a shift".into(), |hours| format!("on {hours}"))
    }

    fn teams_at(&self, depot: usize, is_the_only_base: bool) -> Option<String> {
        let depot = self.plan.map(|_| &self.changed.depots[depot])?;
        let teams = self.teams_whose_route(|route| {
            route.depot.as_ref() == Some(&depot.id) && !route.visits.is_empty()
        });
        let place = if is_the_only_base { "there".into() } else { format!("at {}", depot.label()) };
        Some(match teams.is_empty() {
            true => format!("No team is based {place}."),
            false => {
                format!("Based {place}: {}. The move takes no time in the plan.", names(&teams))
            }
        })
    }

    fn who_can_move(&self) -> Option<String> {
        self.changed.operation.as_ref()?;
        let lead = "A team that has been out keeps its depot";
        match movable_teams(self.changed).len() {
            0 => Some(format!(
                "{lead}, so none can move. Add teams to this variant to try the base for them."
            )),
            all if all == self.changed.present_teams().count() => None,
            some => Some(format!("{lead}, so only {} could move.", count_text(some as u32))),
        }
    }

    fn teams_whose_route(&self, holds: impl Fn(&PlannedRoute) -> bool) -> Vec<&Team> {
        let routes = self.plan.iter().flat_map(|plan| &plan.routes);
        let ids: HashSet<_> =
            routes.filter(|route| holds(route)).map(|route| &route.team).collect();
        self.changed.teams.iter().filter(|team| ids.contains(&team.id)).collect()
    }
}

fn names(teams: &[&Team]) -> String {
    match teams.len() {
        ..=MOST_NAMED => list_text(teams.iter().map(|team| team.label())),
        count => count_text(count as u32),
    }
}
