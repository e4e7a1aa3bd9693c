//! When teams work: daily hours, the names of those, and time off.

use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::{Minutes, Scenario, Team};

/// Local times of day such as `06:00`. They may cross midnight.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WorkingHours {
    pub from: String,
    pub to: String,
}

/// A name for daily hours. A team holds the hours, and has the pattern that matches them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a shift pattern")]
pub struct ShiftPattern {
    pub name: String,
    pub hours: WorkingHours,
}

/// Clock time that is taken out of a team's shifts: it stops early, or starts late.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "time off")]
pub struct TimeOff {
    pub from: Minutes,
    pub to: Minutes,
}

impl WorkingHours {
    pub fn new(from: &str, to: &str) -> Self {
        Self { from: from.into(), to: to.into() }
    }

    /// However the times are written.
    pub fn is_same(&self, other: &Self) -> bool {
        self.times().is_ok_and(|times| other.times() == Ok(times))
    }
}

impl std::fmt::Display for WorkingHours {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}–{}", self.from.trim(), self.to.trim())
    }
}

impl ShiftPattern {
    pub fn day() -> Self {
        Self { name: "Day".into(), hours: WorkingHours::new("06:00", "22:00") }
    }

    pub fn night() -> Self {
        Self { name: "Night".into(), hours: WorkingHours::new("18:00", "06:00") }
    }

    /// Those that every scenario has.
    pub fn usual() -> [Self; 2] {
        [Self::day(), Self::night()]
    }
}

impl Scenario {
    /// Its own, or else everyone's. With none it works all day.
    pub fn hours_of<'a>(&'a self, team: &'a Team) -> Option<&'a WorkingHours> {
        team.working_hours.as_ref().or(self.rules.working_hours.as_ref())
    }

    /// Whether it sets any, for everyone or for a team.
    pub fn has_working_hours(&self) -> bool {
        self.rules.working_hours.is_some() || self.teams.iter().any(|it| it.working_hours.is_some())
    }

    /// Whether an edit of `before`, which had no start, has brought in working hours.
    #[cfg(any(feature = "gui", test))]
    pub fn got_first_shift(&self, before: &Self) -> bool {
        before.start.is_none() && !before.has_working_hours() && self.has_working_hours()
    }

    /// On its own clock, or else the computer's: the start for a scenario that needs one.
    pub fn present_hour(&self) -> String {
        let zone = self.time_zone.as_deref().and_then(|name| TimeZone::get(name.trim()).ok());
        let now = zone.unwrap_or_else(TimeZone::system).to_datetime(jiff::Timestamp::now());
        now.strftime("%Y-%m-%dT%H:00").to_string()
    }

    /// The planner's own, then Day and Night unless their names are taken.
    pub fn all_shift_patterns(&self) -> Vec<ShiftPattern> {
        let is_free = |usual: &ShiftPattern| {
            self.shift_patterns.iter().all(|own| !own.name.eq_ignore_ascii_case(&usual.name))
        };
        let usual = ShiftPattern::usual().into_iter().filter(is_free);
        self.shift_patterns.iter().cloned().chain(usual).collect()
    }

    /// "Night 18:00–06:00", or only the times if no pattern has them.
    pub fn hours_text(&self, hours: &WorkingHours) -> String {
        match self.all_shift_patterns().iter().find(|pattern| pattern.hours.is_same(hours)) {
            Some(pattern) => format!("{} {hours}", pattern.name),
            None => hours.to_string(),
        }
    }
}
