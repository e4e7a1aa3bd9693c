//! What one plan tells each team to do differently from an earlier one.

use std::collections::{HashMap, HashSet};

use crate::model::{Minutes, Plan, PlannedRoute, SpotId, TeamId, Visit};

/// A crew would not notice less.
const LEAST_SLIP: Minutes = 5.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TeamChanges {
    pub team: TeamId,
    pub gained: Vec<SpotId>,
    pub lost: Vec<SpotId>,
    /// The unfinished jobs that it keeps, if they now come in another order.
    pub reordered: Vec<SpotId>,
    pub has_other_depot: bool,
    /// The unfinished jobs that it keeps and whose times have moved, with how much later they are.
    pub slipped: Vec<(SpotId, Minutes)>,
}

impl TeamChanges {
    /// Whether more than its times have changed.
    pub fn has_new_orders(&self) -> bool {
        self.has_other_depot
            || [&self.gained, &self.lost, &self.reordered].iter().any(|spots| !spots.is_empty())
    }

    fn between(old: &PlannedRoute, new: &PlannedRoute, now: Minutes) -> Self {
        let earlier: HashMap<&SpotId, (usize, &Visit)> =
            old.visits.iter().map(|visit| &visit.spot).zip(old.visits.iter().enumerate()).collect();
        let present: HashSet<&SpotId> = spots(new).collect();
        let ahead = new.visits.iter().filter(|visit| visit.finish > now || visit.depart >= now);
        let kept: Vec<_> =
            ahead.filter_map(|visit| Some((visit, *earlier.get(&visit.spot)?))).collect();
        let is_reordered = !kept.is_sorted_by_key(|(_, (place, _))| *place);
        let slip = |&(visit, (_, before)): &(&Visit, (usize, &Visit))| {
            let [start, finish] = [visit.start - before.start, visit.finish - before.finish];
            // A start that lies in the past is no news to the crew.
            let by = if finish.abs() < LEAST_SLIP && visit.start > now { start } else { finish };
            (by.abs() >= LEAST_SLIP).then(|| (visit.spot.clone(), by))
        };
        Self {
            team: new.team.clone(),
            gained: spots(new).filter(|spot| !earlier.contains_key(spot)).cloned().collect(),
            lost: spots(old).filter(|spot| !present.contains(spot)).cloned().collect(),
            reordered: kept.iter().filter(|_| is_reordered).map(|it| it.0.spot.clone()).collect(),
            has_other_depot: !kept.is_empty() && old.depot != new.depot,
            slipped: kept.iter().filter_map(slip).collect(),
        }
    }
}

fn spots(route: &PlannedRoute) -> impl Iterator<Item = &SpotId> {
    route.visits.iter().map(|visit| &visit.spot)
}

impl Plan {
    /// For each team that has any, in this plan's order; then for the teams that only `old` has.
    pub fn changes_since(&self, old: &Self) -> Vec<TeamChanges> {
        let (none, now) = (PlannedRoute::default(), self.now.unwrap_or(0.0));
        let mut earlier: HashMap<_, _> = old.routes.iter().map(|it| (&it.team, it)).collect();
        let own = self.routes.iter().map(|route| {
            TeamChanges::between(earlier.remove(&route.team).unwrap_or(&none), route, now)
        });
        let mut changes: Vec<_> = own.collect();
        let gone = old.routes.iter().filter(|route| earlier.contains_key(&route.team));
        changes.extend(gone.map(|route| TeamChanges {
            team: route.team.clone(),
            ..TeamChanges::between(route, &none, now)
        }));
        changes.retain(|changes| changes.has_new_orders() || !changes.slipped.is_empty());
        changes
    }

    /// Those of this plan's teams whose sheets from `old` no longer hold.
    pub fn teams_changed_since(&self, old: &Self) -> Vec<TeamId> {
        let own: HashSet<_> = self.routes.iter().map(|route| &route.team).collect();
        let teams = self.changes_since(old).into_iter().map(|changes| changes.team);
        teams.filter(|team| own.contains(team)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each visit is a spot and its finish, and takes ten minutes.
    fn plan(now: Minutes, routes: &[(&str, &[(&str, Minutes)])]) -> Plan {
        let visit = |&(spot, finish): &(&str, Minutes)| {
            let start = finish - 10.0;
            Visit { spot: spot.into(), depart: start, arrive: start, start, finish }
        };
        let routes = routes.iter().map(|&(team, visits)| PlannedRoute {
            team: team.into(),
            visits: visits.iter().map(visit).collect(),
            ..PlannedRoute::default()
        });
        let (score, lower_bound, reports) = Default::default();
        Plan { format: 1, now: Some(now), score, lower_bound, routes: routes.collect(), reports }
    }

    #[test]
    fn each_kind_of_change_is_found_and_a_late_past_is_none() {
        let old = plan(
            0.0,
            &[
                ("same", &[("A", 10.0), ("B", 50.0)]),
                ("swaps", &[("C", 40.0), ("D", 50.0), ("E", 60.0)]),
                ("gone", &[("F", 40.0)]),
            ],
        );
        let new = plan(
            30.0,
            &[
                ("same", &[("A", 25.0), ("B", 54.0)]),
                ("swaps", &[("D", 52.0), ("C", 70.0)]),
                ("new", &[("E", 60.0), ("F", 70.0)]),
            ],
        );
        let ids = |ids: &[&str]| ids.iter().map(|&id| id.into()).collect();
        let of = |team: &str| TeamChanges { team: team.into(), ..TeamChanges::default() };
        let slipped = vec![("C".into(), 30.0)];
        assert_eq!(
            new.changes_since(&old),
            [
                TeamChanges {
                    lost: ids(&["E"]),
                    reordered: ids(&["D", "C"]),
                    slipped,
                    ..of("swaps")
                },
                TeamChanges { gained: ids(&["E", "F"]), ..of("new") },
                TeamChanges { lost: ids(&["F"]), ..of("gone") },
            ]
        );
        assert_eq!(new.teams_changed_since(&old), ["swaps".into(), "new".into()]);
        assert_eq!(new.changes_since(&new), []);
    }
}
