//! `relight import`.

mod flags;
mod report;

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::convert::scenario_path;
use super::output::check_output;
use super::progress::ProgressLine;
use super::{Failure, in_file, print};
use crate::files::import::{self, Gone, Kind, Mapping, Memory, MergeOptions, Note, Table};
use crate::files::time_zones::missing_zone_note;
use crate::files::{FileError, Inputs, read_scenario, write_scenario};
use crate::model::{Clock, Diagnostics, Scenario, list_text, validate};
use crate::network::freeze;

#[derive(clap::Args)]
pub struct Arguments {
    /// CSV, TSV, XLSX, ODS, JSON, GeoJSON, KML, KMZ, GPX or a zipped Shapefile; - for standard input
    #[arg(required_unless_present = "template")]
    file: Option<PathBuf>,
    /// The scenario to add to or update [default: a new one, with a depot and a few teams]
    #[arg(long, value_name = "SCENARIO")]
    into: Option<PathBuf>,
    /// The scenario to write, ending in .ron or .json
    #[arg(short, long, value_name = "OUT", value_parser = scenario_path, required_unless_present = "template")]
    output: Option<PathBuf>,
    /// Only write a spreadsheet to fill in, ending in .xlsx or .csv
    #[arg(long, value_name = "OUT", exclusive = true)]
    template: Option<PathBuf>,
    /// The sheet or layer to import, by name or number; may be given several times
    #[arg(long, value_name = "NAME", visible_alias = "layer")]
    sheet: Vec<String>,
    /// How many teams a new scenario gets
    #[arg(long, value_name = "N", conflicts_with = "into", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    teams: Option<u16>,
    /// The start of a scenario that has none yet, such as 2026-09-14T06:00
    #[arg(long, value_name = "TIME")]
    start: Option<String>,
    /// The time zone of a scenario that has none yet, such as America/New_York
    #[arg(long, value_name = "ZONE")]
    time_zone: Option<String>,
    /// What becomes of items that an earlier import brought in and that the file no longer has
    #[arg(long, value_enum, default_value_t)]
    gone: Gone,
    /// Take the file for a new edition of the list with its headers, even if no id is the same
    #[arg(long, requires = "into")]
    replace: bool,
    /// Use these columns and answers for every later file with the same headers
    #[arg(long)]
    remember: bool,
    /// Guess anew, even if a mapping is remembered for these headers
    #[arg(long)]
    guess: bool,
    #[command(flatten)]
    read: flags::ReadFlags,
    #[command(flatten)]
    mapping: flags::MappingFlags,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let (Some(file), Some(output)) = (&self.file, &self.output) else {
            return Ok(self.template.as_deref().map_or(Ok(()), import::write_template)?);
        };
        // Someone may be typing or pasting the rows.
        let is_typed = file == Path::new("-") && std::io::stdin().is_terminal();
        let progress =
            (!is_typed).then(|| ProgressLine::new(format!("Importing {}", file.display())));
        let mut scenario = self.scenario(file)?;
        // The file of --into is no input to protect: it is meant to be updated in place.
        let inputs = Inputs::of_scenario(None, &scenario)
            .with_import(if file == Path::new("-") { Path::new("/dev/stdin") } else { file })
            .with("the file of --crs", self.mapping.crs_file());
        check_output(Some(output), &inputs)?;
        let tables = self.read.tables(file)?;
        let (chosen, passed_over) = self.choose(&tables).map_err(in_file(file))?;
        let memory_path = Memory::usual_path();
        let mut memory = memory_path.as_deref().map(Memory::load).unwrap_or_default();
        let (mut text, mut warnings) = (String::new(), String::new());
        for table in chosen {
            let (mapping, recalled) =
                self.mapping_for(table, &memory, &scenario).map_err(in_file(file))?;
            let reading = import::interpret(table, &mapping, &scenario);
            if !reading.is_ready() {
                return Err(FileError::new(file, report::refusal(&reading)).into());
            }
            let (merged, changes) = import::merge(
                &scenario,
                &reading,
                MergeOptions { gone: self.gone, replace: self.replace },
            )
            .map_err(in_file(file))?;
            scenario = merged;
            text += &report::reading(table, &mapping, &reading);
            text += &report::notes(&recalled);
            text += &report::notes(&changes.notes);
            text += &report::changes(&changes, self.into.is_some() && mapping.kind != Kind::Matrix);
            warnings += &report::rows(table, &reading);
            memory.remember(table, &mapping);
        }
        text += &report::notes(&passed_over);
        if self.into.is_none() {
            text +=
                &report::notes(&import::add_starters(&mut scenario, self.teams.map(usize::from)));
        }
        let zone = missing_zone_note(&scenario);
        text += &report::notes(&zone.map(|text| Note { text, flag: Some("--time-zone") }));
        let mut errors = validate(&scenario);
        match freeze(&scenario) {
            Ok(frozen) => warnings.extend(
                frozen
                    .iter()
                    .flat_map(|it| &it.outages.warnings)
                    .map(|it| format!("warning: {it}\n")),
            ),
            Err(of_network) => errors.extend(of_network.0),
        }
        if let Err(diagnostics) = Diagnostics::check(errors) {
            warnings += &format!("warning: the scenario cannot be solved yet. {diagnostics}\n");
        }
        write_scenario(output, &scenario)?;
        if self.remember {
            memory.save(&memory_path.ok_or("There is no folder to remember the mapping in.")?)?;
        }
        drop(progress);
        print(&text)?;
        let _ = std::io::stderr().write_all(warnings.as_bytes());
        Ok(())
    }

    fn scenario(&self, file: &Path) -> Result<Scenario, Failure> {
        let name = file.file_stem().filter(|it| *it != "-").unwrap_or_default().to_string_lossy();
        let mut scenario = match &self.into {
            Some(path) => read_scenario(path)?,
            None => Scenario { name: name.into(), ..Scenario::default() },
        };
        let (start, time_zone) = (self.start.clone(), self.time_zone.clone());
        Clock::of(&Scenario { start, time_zone, ..Scenario::default() }).map_err(Diagnostics)?;
        for (flag, given, own) in [
            ("--start", &self.start, &mut scenario.start),
            ("--time-zone", &self.time_zone, &mut scenario.time_zone),
        ] {
            match (given, &own) {
                (Some(given), Some(own)) if given != own => {
                    let text =
                        format!("It already has {own}. Leave out {flag}, or edit the scenario.");
                    return Err(FileError::new(self.into.as_deref().unwrap_or(file), text).into());
                }
                (Some(_), None) => {
                    own.clone_from(given);
                    scenario.plan_out_of_date |= scenario.plan.is_some();
                }
                _ => {}
            }
        }
        Ok(scenario)
    }

    fn choose<'a>(&self, tables: &'a [Table]) -> Result<(Vec<&'a Table>, Option<Note>), String> {
        let names = |tables: Vec<&Table>| {
            list_text(
                tables
                    .iter()
                    .map(|it| format!("{:?} ({})", it.name, import::counted(it.rows.len(), "row"))),
            )
        };
        let several = |tables| format!("It holds {}. Choose with --sheet NAME.", names(tables));
        if self.sheet.is_empty() {
            let (chosen, note) = import::choose_tables(tables).map_err(several)?;
            let is_clear = chosen.len() == 1 || !self.mapping.is_for_one_table();
            return if is_clear { Ok((chosen, note)) } else { Err(several(chosen)) };
        }
        let find = |wanted: &String| {
            let named = tables.iter().find(|it| it.name.to_lowercase() == wanted.to_lowercase());
            let numbered = || tables.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            named.or_else(numbered).ok_or_else(|| {
                format!(
                    "It has no sheet {wanted:?} with rows. {}",
                    several(tables.iter().collect())
                )
            })
        };
        Ok((self.sheet.iter().map(find).collect::<Result<_, _>>()?, None))
    }

    /// With a note if it is remembered, or is not for spots.
    fn mapping_for(
        &self,
        table: &Table,
        memory: &Memory,
        scenario: &Scenario,
    ) -> Result<(Mapping, Option<Note>), String> {
        let kind = self.mapping.kind;
        let recalled = memory
            .recall(table)
            .filter(|it| !self.guess && kind.is_none_or(|kind| kind == it.kind));
        let note = recalled.is_some().then(|| Note {
            text: "Used the mapping that is remembered for these headers.".into(),
            flag: Some("--guess"),
        });
        let guess = || {
            let mut mapping =
                kind.map_or_else(|| import::guess(table), |it| import::guess_as(table, it));
            import::fit_to_network(table, &mut mapping, scenario);
            mapping
        };
        let mut mapping = recalled.unwrap_or_else(guess);
        let note = note.or_else(|| {
            (kind.is_none() && mapping.kind != Kind::Spots).then(|| Note {
                text: format!("Took the rows for {}s.", mapping.kind.noun()),
                flag: Some("--as"),
            })
        });
        self.mapping.apply(table, &mut mapping)?;
        Ok((mapping, note))
    }
}
