//! `relight compare`.

mod changes;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::export::warn;
use super::loading::{read_scenario, travel_of};
use super::output::{check_output, write_or_rescue};
use super::progress::ProgressLine;
use super::solve::SearchFlags;
use super::{Failure, in_file, interrupt, print};
use crate::files::export::{Form, Paper, export_comparison};
use crate::files::{FileError, Inputs, Syntax, write_scenario};
use crate::model::what_if::{Question, Row, TeamCounts, Variant};
use crate::model::{Clock, Diagnostics, Scenario, list_text};
use crate::solver::Settings;
use crate::travel::TravelTimes;
use crate::what_if::{WholeDay, compare, findings_text, variant_text};
use changes::{ChangeFlags, Reader};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("question").required(true).multiple(true))]
#[command(group = clap::ArgGroup::new("adding").multiple(true).args(["teams", "more_teams"]))]
pub struct Arguments {
    /// The scenario, as RON or JSON
    scenario: PathBuf,
    /// Compare these team counts, such as 4..12; both ends are included
    #[arg(long, value_name = "FROM..TO", value_parser = parse_range, group = "question")]
    teams: Option<(u32, u32)>,
    /// Compare the variants saved in the scenario
    #[arg(long, group = "question")]
    variants: bool,
    /// Trade finishing soonest against fewest customer-hours out
    #[arg(long, group = "question")]
    trade_off: bool,
    /// Name the fewest teams that finish by then: minutes, 18:00, Sat, "Sat 18:00" or 2026-09-14T18:00
    #[arg(long, value_name = "TIME", requires = "teams")]
    done_by: Option<String>,
    #[command(flatten)]
    changes: ChangeFlags,
    #[command(flatten)]
    search: SearchFlags,
    /// The paper of a PDF or workbook
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    paper: Paper,
    /// The file to write: .csv, .pdf or .xlsx; or .ron or .json for the scenario with the comparison
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

fn parse_range(text: &str) -> Result<(u32, u32), &'static str> {
    let (from, to) = text.split_once("..").unwrap_or((text, text));
    let range = from.trim().parse().ok().zip(to.trim_start_matches('=').trim().parse().ok());
    range.filter(|(from, to)| from <= to).ok_or("give two counts, the lower first, such as 4..12")
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let settings = self.search.settings();
        let saves_scenario = Syntax::of_path(&self.output).is_some();
        // Checked first, so that a slip does not cost the whole search.
        if !saves_scenario
            && !matches!(Form::of(&self.output), Some(Form::Pdf | Form::Csv | Form::Xlsx))
        {
            let message = "End the name in .csv, .pdf, .xlsx, .ron or .json.";
            return Err(FileError::new(&self.output, message).into());
        }
        let mut scenario = read_scenario(&self.scenario)?;
        // Saving the comparison in the scenario's own file only adds to it.
        let own_file = (!saves_scenario).then_some(self.scenario.as_path());
        check_output(Some(&self.output), &Inputs::of_scenario(own_file, &scenario))?;
        let frozen = crate::network::freeze(&scenario).map_err(in_file(&self.scenario))?;
        super::loading::warn(frozen.iter().flat_map(|frozen| &frozen.outages.warnings));
        drop(frozen);
        let travel = travel_of(&scenario).map_err(in_file(&self.scenario))?;
        let (saved, earlier_rows) =
            (scenario.what_if.variants.clone(), scenario.what_if.variant_rows.clone());
        let mut questions = self.ask(&mut scenario, &travel)?;
        let begun = answer(&mut scenario, &travel, &questions, &settings)
            .map_err(in_file(&self.scenario))?;
        questions.truncate(begun);
        let rows = || questions.iter().flat_map(|&question| scenario.what_if.rows(question));
        let noted: Vec<_> = rows().filter(|row| !row.note.is_empty()).collect();
        let note = |rows: &[&Row]| {
            format!("{}: {}", list_text(rows.iter().map(|row| &row.name)), rows[0].note)
        };
        let notes: Vec<_> = noted.chunk_by(|a, b| a.note == b.note).map(note).collect();
        if rows().all(|row| row.plan.is_none()) {
            if interrupt::has_happened() {
                return Err("Stopped before any case had a plan. Let it run for longer.".into());
            }
            let message = format!("None of the cases can work:\n  - {}", notes.join("\n  - "));
            return Err(FileError::new(&self.scenario, message).into());
        }
        warn(&notes);
        if interrupt::has_happened() {
            warn(&["Stopped early: cases may be missing, and plans worse than need be.".into()]);
        }
        let findings = findings(&scenario, &questions);
        if saves_scenario {
            if !self.variants {
                keep_saved_variants(&mut scenario, saved, earlier_rows);
            }
            write_or_rescue(&self.output, |path| write_scenario(path, &scenario))?;
        } else {
            for unasked in Question::ALL.into_iter().filter(|other| !questions.contains(other)) {
                scenario.what_if.rows_mut(unasked).clear();
            }
            write_or_rescue(&self.output, |path| {
                export_comparison(path, &scenario, self.paper).map(|done| warn(&done.warnings))
            })?;
        }
        let printed = print(&findings);
        // After a signal the terminal may be gone, and the result is safely written.
        if interrupt::has_happened() { Ok(()) } else { printed }
    }

    /// Puts the flags into the scenario, where the comparison reads them.
    fn ask(
        &self,
        scenario: &mut Scenario,
        travel: &Arc<TravelTimes>,
    ) -> Result<Vec<Question>, Failure> {
        let clock = Clock::of(scenario).map_err(Diagnostics).map_err(in_file(&self.scenario))?;
        let reader = Reader { scenario, clock };
        let (added, new) = (self.changes.added(&reader)?, self.changes.variants(&reader, travel)?);
        let done_by = reader.time("done-by", &self.done_by, None, WholeDay::Ends)?;
        let what_if = &mut scenario.what_if;
        if let Some((from, to)) = self.teams {
            what_if.team_counts = Some(TeamCounts { from, to, added, skipped: 0 });
            what_if.done_by = done_by.or(what_if.done_by);
        }
        let asked = [self.teams.is_some(), self.variants || !new.is_empty(), self.trade_off];
        if !self.variants {
            what_if.variants.clear();
        }
        add_new(&mut what_if.variants, new);
        Ok(Question::ALL
            .into_iter()
            .zip(asked)
            .filter_map(|(it, asked)| asked.then_some(it))
            .collect())
    }
}

fn add_new(variants: &mut Vec<Variant>, more: Vec<Variant>) {
    for variant in more {
        if variants.iter().all(|known| known.changes != variant.changes) {
            variants.push(variant);
        }
    }
}

/// Variants that were not compared this time stay in the file, with the rows that they had.
fn keep_saved_variants(scenario: &mut Scenario, saved: Vec<Variant>, earlier_rows: Vec<Row>) {
    let what_if = &mut scenario.what_if;
    let compared = std::mem::replace(&mut what_if.variants, saved);
    add_new(&mut what_if.variants, compared);
    for row in earlier_rows {
        if what_if.variant_rows.iter().all(|known| known.changes != row.changes) {
            what_if.variant_rows.push(row);
        }
    }
}

/// A line for each finding on the team counts, and for each variant.
fn findings(scenario: &Scenario, questions: &[Question]) -> String {
    let rows = |question| match questions.contains(&question) {
        true => scenario.what_if.rows(question),
        false => &[],
    };
    let first = rows(Question::Variants).first().and_then(Row::score);
    let variant =
        |row: &Row| format!("{}: {}", row.name, variant_text(first, row, |it| it.to_string()));
    let variants = rows(Question::Variants).iter().skip(1).map(variant);
    let lines = findings_text(scenario, rows(Question::Teams)).into_iter().chain(variants);
    lines.map(|line| line + "\n").collect()
}

/// The questions share the time evenly. Returns how many were begun before any interruption.
fn answer(
    scenario: &mut Scenario,
    travel: &Arc<TravelTimes>,
    questions: &[Question],
    settings: &Settings,
) -> Result<usize, Diagnostics> {
    let stop = interrupt::stop_flag();
    let progress = ProgressLine::until("Comparing", settings.deadline);
    let mut report = |rows: &[Row]| {
        let planned = rows.iter().filter(|row| row.plan.is_some());
        progress.say(|| {
            format!("Cases with a plan: {}. Ctrl-C stops and keeps them.", planned.count())
        });
    };
    for (done, &question) in questions.iter().enumerate() {
        let (now, left) = (Instant::now(), (questions.len() - done) as u32);
        let deadline = settings.deadline.map(|end| now + end.saturating_duration_since(now) / left);
        let settings = Settings { deadline, ..settings.clone() };
        let travel = Some(Arc::clone(travel));
        let rows = compare(scenario, travel, question, &settings, stop, &mut report)?;
        *scenario.what_if.rows_mut(question) = rows;
        if interrupt::has_happened() {
            return Ok(done + 1);
        }
    }
    Ok(questions.len())
}
