//! What the scenario would be after the import, and how it would get there.

use std::collections::{HashMap, HashSet};

use super::{Base, Choices, Origin};
use crate::files::import::{
    self, Changes, Entry, Kind, Mapping, Note, Reading, Table, add_starters,
};
use crate::model::{Item, Position, Scenario};
use crate::workspace::values::{count_text, number_text};
use crate::workspace::{Document, Listed, Revision};

/// What the import does to a place. Later ones are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mark {
    Same,
    New,
    Changed,
    Gone,
}

/// One sheet's share of the import.
pub struct Part {
    pub reading: Reading,
    pub changes: Changes,
    /// Among the rows without a repair time, each kind of damage with its count.
    pub damage: Vec<(String, usize)>,
    pub is_wanted: bool,
}

pub struct Preview {
    pub revision: Revision,
    /// By sheet: those that are wanted, and the one that is shown.
    pub parts: Vec<Option<Part>>,
    pub scenario: Scenario,
    /// Points, and outlines.
    pub shapes: Vec<(Mark, Vec<Position>)>,
    /// What is added so that the scenario can be solved at once.
    pub starters: Vec<Note>,
    /// How many teams are added, if the scenario would otherwise have none.
    pub starting_teams: Option<usize>,
    /// Why the rows cannot come in yet.
    pub obstacle: Option<String>,
    pub changes_anything: bool,
}

impl Preview {
    pub(super) fn of(origin: &Origin, tables: &[Table], choices: &Choices, base: &Base) -> Self {
        let blank = choices.into_new.then(|| Document::blank(false));
        let before = blank.as_ref().map_or(&base.scenario, Document::scenario);
        let mut preview = Self {
            revision: Revision::fresh(),
            parts: tables.iter().map(|_| None).collect(),
            scenario: Scenario::clone(before),
            shapes: Vec::new(),
            starters: Vec::new(),
            starting_teams: None,
            obstacle: None,
            changes_anything: false,
        };
        let mut numbers: Vec<usize> = (0..tables.len()).collect();
        numbers.retain(|&number| choices.sheets[number].is_wanted || number == choices.shown);
        let turn = |kind| Kind::ALL.iter().position(|&it| it == kind);
        numbers.sort_by_key(|&number| turn(choices.sheets[number].mapping.kind));
        numbers.into_iter().for_each(|number| preview.add(number, &tables[number], choices));
        if preview.wanted().next().is_none() {
            preview.obstacle = Some("Tick the sheets or layers to import.".into());
        }
        if before.spots.is_empty() && !preview.scenario.spots.is_empty() {
            let is_nameless = before.name.is_empty() && (choices.into_new || !base.has_file);
            let stem = origin.path().and_then(|path| path.file_stem()).filter(|_| is_nameless);
            preview.make_solvable(stem.map(|stem| stem.to_string_lossy().into()), choices.teams);
        }
        preview.mark(before);
        let unrecorded = Scenario { imported: before.imported.clone(), ..preview.scenario.clone() };
        preview.changes_anything = unrecorded != **before;
        preview
    }

    fn add(&mut self, number: usize, table: &Table, choices: &Choices) {
        let (mapping, is_wanted) =
            (&choices.sheets[number].mapping, choices.sheets[number].is_wanted);
        let reading = import::interpret(table, mapping, &self.scenario);
        let place = match choices.sheets.len() {
            1 => String::new(),
            _ => format!(" in “{}”", table.name),
        };
        let mut changes = Changes::default();
        let obstacle = match () {
            () if !is_wanted => None,
            () if !reading.questions.is_empty() => {
                Some(format!("Answer the question{place} first."))
            }
            () if !reading.is_ready() => {
                Some(format!("No row{place} can come in. Check the columns."))
            }
            () => match import::merge(&self.scenario, &reading, choices.merge) {
                Ok(merged) => {
                    (self.scenario, changes) = merged;
                    None
                }
                Err(cause) => Some(cause),
            },
        };
        self.obstacle = self.obstacle.take().or(obstacle);
        let damage = kinds_of_damage(table, mapping, &reading);
        self.parts[number] = Some(Part { reading, changes, damage, is_wanted });
    }

    fn make_solvable(&mut self, name: Option<String>, teams: Option<usize>) {
        let had_teams = !self.scenario.teams.is_empty();
        if let Some(name) = name {
            self.scenario.name = name;
        }
        if teams != Some(0) || had_teams {
            self.starters = add_starters(&mut self.scenario, teams);
        }
        self.starting_teams = (!had_teams).then_some(self.scenario.teams.len());
    }

    fn mark(&mut self, before: &Scenario) {
        let (old, new): (HashMap<_, _>, Vec<_>) =
            (shapes_of(before).collect(), shapes_of(&self.scenario).collect());
        let changed = self.wanted().flat_map(|part| &part.changes.changed).map(|(item, _)| item);
        let changed: HashSet<&Item> = changed.collect();
        let mark = |item: &Item| match old.contains_key(item) {
            false => Mark::New,
            true if changed.contains(item) => Mark::Changed,
            true => Mark::Same,
        };
        let mut shapes: Vec<_> =
            new.into_iter().map(|(item, shape)| (mark(&item), shape)).collect();
        let gone = self.wanted().flat_map(|part| &part.changes.gone);
        shapes.extend(gone.filter_map(|item| Some((Mark::Gone, old.get(item)?.clone()))));
        // Seeing where they would lie helps to answer a question, or to choose a layer.
        let pending =
            self.parts.iter().flatten().filter(|it| !it.is_wanted || !it.reading.is_ready());
        let shape = |entry: &Entry| entry.at.map_or_else(|| entry.outline.clone(), |at| vec![at]);
        shapes.extend(pending.flat_map(|it| &it.reading.entries).map(|it| (Mark::New, shape(it))));
        shapes.retain(|(_, shape)| !shape.is_empty());
        shapes.sort_by_key(|&(mark, _)| mark);
        self.shapes = shapes;
    }

    fn wanted(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().flatten().filter(|part| part.is_wanted)
    }

    fn total(&self, count: impl Fn(&Part) -> usize) -> usize {
        self.wanted().map(count).sum()
    }

    pub fn has_new_places(&self) -> bool {
        self.shapes.iter().any(|&(mark, _)| mark == Mark::New)
    }

    pub fn bad_rows(&self) -> usize {
        self.total(|part| part.reading.bad_rows.len())
    }

    pub fn rows_to_check(&self) -> usize {
        self.total(|part| part.reading.adjusted_rows.len())
    }

    /// Such as "2 depots, 40 spots with 900 customers".
    pub fn contents(&self) -> String {
        let of_kind = |kind| self.wanted().map(|it| &it.reading).filter(move |it| it.kind == kind);
        let text = |kind: Kind| {
            if let Some(matrix) = of_kind(kind).filter_map(|it| it.matrix.as_ref()).last() {
                return Some(format!(
                    "travel times for {}",
                    count_text(matrix.places.len(), "place")
                ));
            }
            let count = of_kind(kind).map(|it| it.entries.len()).sum();
            let customers = of_kind(kind).filter_map(Reading::customers).reduce(|sum, it| sum + it);
            let customers = customers.map(|it| format!(" with {} customers", number_text(it)));
            (count > 0).then(|| count_text(count, kind.noun()) + &customers.unwrap_or_default())
        };
        Kind::ALL.into_iter().filter_map(text).collect::<Vec<_>>().join(", ")
    }

    /// Such as "3 new, 1 changed, 2 gone", unless all of it is new.
    pub fn differences(&self) -> Option<String> {
        let counts = [
            self.total(|part| part.changes.new.len()),
            self.total(|part| part.changes.changed.len()),
            self.total(|part| part.changes.gone.len() + part.changes.gone_but_kept.len()),
        ];
        let [new, changed, gone] = counts.map(|count| number_text(count as f64));
        let is_update = self.wanted().any(Part::is_update);
        is_update.then(|| format!("{new} new, {changed} changed, {gone} gone"))
    }

    pub(super) fn outcome(&self) -> String {
        let what = self.differences().unwrap_or_else(|| self.contents());
        match self.bad_rows() {
            0 => format!("Imported: {what}"),
            count => format!("Imported: {what}. Left out {}", count_text(count, "row")),
        }
    }
}

impl Part {
    pub fn needs_a_look(&self) -> bool {
        let Reading { questions, bad_rows, adjusted_rows, .. } = &self.reading;
        self.is_wanted && questions.len() + bad_rows.len() + adjusted_rows.len() > 0
    }

    /// Whether it meets items that the scenario has, or has had.
    pub fn is_update(&self) -> bool {
        let Changes { changed, unchanged, gone, gone_but_kept, deleted_by_planner, .. } =
            &self.changes;
        changed.len() + unchanged + gone.len() + gone_but_kept.len() + deleted_by_planner.len() > 0
    }
}

fn shapes_of(scenario: &Scenario) -> impl Iterator<Item = (Item, Vec<Position>)> {
    let areas = scenario.areas.iter().map(|area| (area.item(), area.outline.clone()));
    let depots = scenario.depots.iter().map(|depot| (depot.item(), vec![depot.at]));
    areas.chain(depots).chain(scenario.spots.iter().map(|spot| (spot.item(), vec![spot.at])))
}

/// The commonest first.
fn kinds_of_damage(table: &Table, mapping: &Mapping, reading: &Reading) -> Vec<(String, usize)> {
    let Some(column) = mapping.work_by.as_ref().and_then(|header| table.column(header)) else {
        return Vec::new();
    };
    let lacking = reading.entries.iter().filter(|entry| entry.default_work.is_some());
    let lacking: HashSet<usize> = lacking.map(|entry| entry.row).collect();
    let cells = table.rows.iter().filter(|row| lacking.contains(&row.number));
    let mut kinds: HashMap<String, (String, usize)> = HashMap::new();
    for cell in cells.map(|row| row.cell(column)).filter(|cell| !cell.is_blank()) {
        kinds.entry(cell.text.to_lowercase()).or_insert_with(|| (cell.text.clone(), 0)).1 += 1;
    }
    let mut kinds: Vec<_> = kinds.into_values().collect();
    kinds.sort_by(|(a, few), (b, many)| many.cmp(few).then_with(|| a.cmp(b)));
    kinds
}
