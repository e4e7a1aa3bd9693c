//! What a problem may hold beyond spots, drives and equal teams.
//!
//! Each method, bound, fast path and export lists the features that it supports. A new feature is
//! in no list, so everything refuses it until it has been taught.

use super::Problem;
use crate::model::{Objective, Rules, Scenario, Spot, Team};

/// Declares each feature with its name in a planner's words, so that `ALL` cannot miss one.
macro_rules! features {
    ($($feature:ident => $words:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $(#[doc = $words] $feature,)*
        }

        impl Feature {
            const ALL: &[Self] = &[$(Self::$feature),*];

            pub fn words(self) -> &'static str {
                match self {
                    $(Self::$feature => $words,)*
                }
            }
        }
    };
}

features! {
    Operation => "an operation that is under way",
    Orders => "pinned spots, or teams that are under way, locked or withdrawn",
    Arrows => "spots that wait for other spots (arrows)",
    Supply => "customers who are fed through other spots (feeds and sections)",
    Areas => "teams that must finish their own area first",
    Blockages => "spots that block a road",
    MissingWays => "places with no direct way between them",
    Skills => "skills that only some teams have",
    UnequalRates => "teams that work at different rates",
    SharedRepairs => "repairs that teams can share",
    HomeChoice => "teams that choose the depot that they return to",
    EarliestStarts => "spots with an earliest start",
    WorkingHours => "working hours",
    UnequalHours => "teams with different working hours",
    RestAtDepot => "teams that rest at their depot between shifts (rest_at_depot)",
    LeavingTimes => "teams that must leave by a time (available_until)",
    WaitGoal => "a goal that counts customer-hours out",
    LatenessGoal => "a goal that counts missed deadlines",
    TravelGoal => "a goal that counts driving",
    Restored90Goal => "a goal that counts when 90% are restored",
}

/// Stops compiling when the model gains a field, so that someone decides whether it is a feature.
const _: fn(&Scenario, &Spot, &Team) = |scenario, spot, team| {
    #[rustfmt::skip]
    let (
        Scenario {
            format: _, name: _, notes: _, start: _, time_zone: _, travel: _, basemap: _, areas: _,
            depots: _, teams: _, spots: _, sections: _, plan: _, plan_out_of_date: _, operation: _, what_if: _,
            imported: _, network: _, shift_patterns: _,
            rules: Rules { return_to_depot: _, min_help: _, max_teams: _, working_hours: _, rest_at_depot: _, min_stint: _ },
            objective: Objective { finish: _, customer_wait: _, restored_90: _, travel: _, lateness: _ },
        },
        Spot {
            id: _, name: _, notes: _, at: _, work: _, customers: _, after: _, after_any: _,
            not_before: _, due: _, late_penalty: _, skill: _, max_teams: _, blocks_road: _, area: _,
            off_road: _, on_hold: _, fed_by: _, on: _, pinned_to: _,
        },
        Team {
            id: _, name: _, notes: _, depot: _, area: _, available_from: _, rate: _, skills: _,
            withdrawn: _, locked: _, available_until: _, working_hours: _, time_off: _,
        },
    ) = (scenario, spot, team);
};

impl Problem {
    /// The features that it has and that are not in the list.
    pub fn unsupported(&self, supported: &[Feature]) -> impl Iterator<Item = Feature> {
        let others = Feature::ALL.iter().copied().filter(|feature| !supported.contains(feature));
        others.filter(|&feature| self.has(feature))
    }

    pub fn is_within(&self, supported: &[Feature]) -> bool {
        self.unsupported(supported).next().is_none()
    }

    pub fn has(&self, feature: Feature) -> bool {
        let (spots, teams, goal) = (&self.spots, &self.teams, &self.scenario.objective);
        match feature {
            Feature::Operation => {
                self.past.is_some() || self.stability.is_some() || self.sunk != Default::default()
            }
            Feature::Orders => self.has_orders(),
            Feature::Arrows => self.arrows.iter().any(|arrows| !arrows.allow(|_| false)),
            Feature::Supply => !self.supply.is_plain(),
            Feature::Areas => self.barriers.spots.iter().any(|own| own.len() < spots.len()),
            Feature::Blockages => self.blockages.is_some(),
            Feature::MissingWays => self.lacks_a_way(),
            Feature::Skills => {
                self.spots().any(|spot| self.teams().any(|team| !self.has_skill(team, spot)))
            }
            Feature::UnequalRates => teams.iter().any(|team| team.rate != teams[0].rate),
            Feature::SharedRepairs => self.most_teams().iter().any(|&most| most > 1),
            Feature::HomeChoice => self.returns() && teams.iter().any(|team| team.depots.len() > 1),
            Feature::EarliestStarts => spots.iter().any(|spot| spot.not_before_worked > 0.0),
            Feature::WorkingHours => teams.iter().any(|team| team.shifts.has_breaks()),
            Feature::UnequalHours => teams.iter().any(|team| team.shifts != teams[0].shifts),
            Feature::RestAtDepot => self.rests,
            Feature::LeavingTimes => teams.iter().any(|team| team.available_until.is_finite()),
            Feature::WaitGoal => goal.customer_wait > 0.0,
            Feature::LatenessGoal => goal.lateness > 0.0 && self.deadlines().next().is_some(),
            Feature::TravelGoal => goal.travel > 0.0,
            Feature::Restored90Goal => goal.restored_90 > 0.0,
        }
    }

    /// Looks only at drives that a plan could hold, and leaves those through blockages to them.
    fn lacks_a_way(&self) -> bool {
        let is_missing = |from, to| self.least_travel(from, to).is_infinite();
        let is_cut_off = |from| self.spots().any(|to| is_missing(from, to));
        let is_used = |depot: &usize| self.teams.iter().any(|team| team.depots.contains(depot));
        let mut depots =
            (0..self.scenario.depots.len()).filter(is_used).map(|depot| self.depot_place(depot));
        let lacks_way_home = |depot| self.returns() && self.spots().any(|s| is_missing(s, depot));
        !self.travel.is_metric()
            && (self.spots().any(is_cut_off) || depots.any(|d| is_cut_off(d) || lacks_way_home(d)))
    }
}
