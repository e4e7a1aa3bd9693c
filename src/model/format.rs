//! Which file format a scenario needs.

use super::{Plan, Report, Rules, Scenario, Team};

/// The newest file format that this build reads. A file is written in the oldest that holds it.
pub const FORMAT: u32 = 2;

impl Scenario {
    /// The first field in use that format 1 lacks.
    pub fn format_2_field(&self) -> Option<&'static str> {
        let imported = self.imported.lists.iter().flat_map(|list| &list.spots);
        let spots = || self.spots.iter().chain(imported.clone());
        let any_team = |test: fn(&Team) -> bool| {
            let imported = self.imported.lists.iter().flat_map(|list| &list.teams);
            self.teams.iter().chain(imported).any(test)
        };
        let operation = self.operation.iter();
        let handed_out = operation.clone().flat_map(|it| it.revisions.iter().chain([&it.followed]));
        let plans: Vec<&Plan> = self.plan.iter().chain(handed_out.map(|plan| &**plan)).collect();
        let reports = plans.iter().map(|plan| &plan.reports).chain(operation.map(|it| &it.reports));
        let fields = [
            ("network", self.network.is_some()),
            ("sections", !self.sections.is_empty()),
            ("fed_by", spots().any(|spot| !spot.fed_by.is_empty())),
            ("on", spots().any(|spot| spot.on.is_some())),
            ("a team's working_hours", any_team(|team| team.working_hours.is_some())),
            ("available_until", any_team(|team| team.available_until.is_some())),
            ("time_off", any_team(|team| !team.time_off.is_empty())),
            ("rest_at_depot", self.rules.rest_at_depot),
            ("min_stint", self.rules.min_stint != Rules::default().min_stint),
            ("shift_patterns", !self.shift_patterns.is_empty()),
            ("a plan's shifts", plans.iter().any(|plan| plan.has_shifts())),
            ("a report's arrive", reports.flatten().any(|it: &Report| it.arrive.is_some())),
        ];
        let own = fields.into_iter().find(|&(_, is_used)| is_used).map(|(name, _)| name);
        own.or_else(|| self.what_if.format_2_field())
    }

    /// The oldest format that holds it, which is the one that it is saved in.
    pub fn least_format(&self) -> u32 {
        if self.format_2_field().is_some() { 2 } else { 1 }
    }
}
