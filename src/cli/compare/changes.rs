//! The flags that describe added teams, and those that each make a variant.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::files::import::read_shift;
use crate::model::what_if::{AddedTeams, Change, Portion, StagingBase, Variant};
use crate::model::{Clock, DepotId, Minutes, Position, Scenario, WorkingHours};
use crate::travel::TravelTimes;
use crate::what_if::{WholeDay, base_near, changed, parse_portion, parse_time, suggest_base};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("base").multiple(true).args(["base_at", "suggest_base"]))]
pub struct ChangeFlags {
    /// Compare with so many more teams
    #[arg(long, value_name = "N", group = "question", value_parser = clap::value_parser!(u32).range(1..))]
    more_teams: Option<u32>,
    /// Where added teams are based [default: wherever they help most]
    #[arg(long, value_name = "ID", requires = "adding")]
    added_depot: Option<String>,
    /// When added teams can start: minutes, 18:00, Wed, "Wed 06:00" or 2026-09-14T18:00 [default: with the first team]
    #[arg(long, value_name = "TIME", requires = "adding")]
    added_from: Option<String>,
    /// When added teams must be through; a day alone means its end [default: with the last team]
    #[arg(long, value_name = "TIME", requires = "adding")]
    added_until: Option<String>,
    /// The shift of added teams: a pattern's name or 18:00-06:00 [default: the mix of the present teams]
    #[arg(long, value_name = "SHIFT", requires = "adding")]
    added_shift: Option<String>,
    /// The skills of added teams, between commas [default: the mix of the present teams]
    #[arg(long, value_name = "SKILLS", value_delimiter = ',', requires = "adding")]
    added_skills: Option<Vec<String>>,
    /// Compare with so many teams on --shift, such as 25% or 3; several go between commas
    #[arg(long, value_name = "TEAMS", value_delimiter = ',', value_parser = parse_portion, group = "question")]
    on_shift: Vec<Portion>,
    /// The shift of --on-shift: a pattern's name or 18:00-06:00 [default: Night]
    #[arg(long, value_name = "SHIFT", requires = "on_shift")]
    shift: Option<String>,
    /// Compare with teams resting at their depots (yes) or where they are (no)
    #[arg(long, value_name = "yes|no", group = "question", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new())]
    rest_at_depot: Option<bool>,
    /// Compare with a staging base here (X,Y on a plane); may be repeated
    #[arg(long, value_name = "LAT,LON", value_parser = parse_pair, allow_hyphen_values = true, group = "question")]
    base_at: Vec<[f64; 2]>,
    /// Compare with a staging base where it is estimated to save most
    #[arg(long, group = "question")]
    suggest_base: bool,
    /// How many teams move to a staging base [default: as many as are found to help]
    #[arg(long, value_name = "N", requires = "base")]
    base_teams: Option<u32>,
    /// Make one variant of these flags, in place of one each
    #[arg(long)]
    together: bool,
}

fn parse_pair(text: &str) -> Result<[f64; 2], &'static str> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let pair = text.split_once(',').and_then(|(a, b)| Some([number(a)?, number(b)?]));
    pair.ok_or("give two numbers, such as 44.55,-69.63")
}

/// Reads the flags whose meaning depends on the scenario. Its errors name the flag.
pub struct Reader<'a> {
    pub scenario: &'a Scenario,
    pub clock: Clock,
}

impl Reader<'_> {
    /// A weekday or a time of day is the first from `after` on, and from now on in an operation.
    pub fn time(
        &self,
        flag: &str,
        text: &Option<String>,
        after: Option<Minutes>,
        whole_day: WholeDay,
    ) -> Result<Option<Minutes>, String> {
        let now = self.scenario.operation.as_ref().map_or(0.0, |operation| operation.now);
        let earliest = after.unwrap_or(0.0).max(now);
        let time = text.as_ref().map(|text| parse_time(&self.clock, text, earliest, whole_day));
        time.transpose().map_err(|diagnostic| format!("--{flag}: {diagnostic}"))
    }

    fn shift(&self, flag: &str, text: &str) -> Result<WorkingHours, String> {
        let patterns = self.scenario.all_shift_patterns();
        read_shift(text, &patterns).map_err(|cause| {
            format!("--{flag}: \"{text}\" is no shift. {}", cause.remedy(&patterns))
        })
    }

    fn base(&self, [first, second]: [f64; 2]) -> Result<StagingBase, String> {
        let at = match self.scenario.places().any(|(_, at)| at.is_planar()) {
            true => Position::Plane { x: first, y: second },
            false => Position::Globe { lat: first, lon: second },
        };
        if !at.is_planar() && !at.is_on_globe() {
            return Err(format!(
                "--base-at: {first},{second} is no place on Earth. Give the latitude first."
            ));
        }
        Ok(base_near(self.scenario, at))
    }
}

impl ChangeFlags {
    pub fn added(&self, reader: &Reader) -> Result<AddedTeams, String> {
        let from = reader.time("added-from", &self.added_from, None, WholeDay::Begins)?;
        let shift = self.added_shift.as_ref().map(|text| reader.shift("added-shift", text));
        Ok(AddedTeams {
            depot: self.added_depot.clone().map(DepotId),
            available_from: from,
            available_until: reader.time("added-until", &self.added_until, from, WholeDay::Ends)?,
            working_hours: shift.transpose()?,
            skills: self.added_skills.clone(),
        })
    }

    /// It fails for a change that cannot be made at all, so that a slip does not cost the search.
    pub fn variants(
        &self,
        reader: &Reader,
        travel: &Arc<TravelTimes>,
    ) -> Result<Vec<Variant>, String> {
        let (scenario, mut changes) = (reader.scenario, Vec::new());
        if let Some(count) = self.more_teams {
            changes.push(("more-teams", Change::AddTeams { count, added: self.added(reader)? }));
        }
        for &teams in &self.on_shift {
            let hours = reader.shift("shift", self.shift.as_deref().unwrap_or("Night"))?;
            changes.push(("on-shift", Change::OnShift { teams, hours }));
        }
        changes.extend(self.rest_at_depot.map(|it| ("rest-at-depot", Change::RestAtDepot(it))));
        let staffed = |base| Change::StagingBase(StagingBase { teams: self.base_teams, ..base });
        for &pair in &self.base_at {
            changes.push(("base-at", staffed(reader.base(pair)?)));
        }
        let (flags, mut changes): (Vec<_>, Vec<_>) = changes.into_iter().unzip();
        for (index, flag) in flags.iter().enumerate() {
            let made = &changes[if self.together { 0 } else { index }..=index];
            changed(scenario, made).map_err(|diagnostic| format!("--{flag}: {diagnostic}"))?;
        }
        if self.suggest_base {
            let others = if self.together { &changes[..] } else { &[] };
            let base =
                suggest_base(scenario, Some(travel.clone()), others, &AtomicBool::new(false));
            changes.push(staffed(base.map_err(|errors| format!("--suggest-base: {errors}"))?));
        }
        let variant = |changes: &[Change]| Variant { name: String::new(), changes: changes.into() };
        let each = if self.together { changes.len().max(1) } else { 1 };
        Ok(changes.chunks(each).map(variant).collect())
    }
}
