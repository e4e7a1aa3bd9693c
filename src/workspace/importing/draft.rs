//! The rows that are about to come in, and all that the planner has said about them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Base, Preview};
use crate::files::import::{
    self, Kind, Mapping, Memory, MergeOptions, ReadOptions, Table, lies_elsewhere,
};
use crate::model::{Diagnostic, Scenario};
use crate::workspace::Revision;

#[derive(Clone)]
pub enum Origin {
    File(PathBuf),
    /// May as well be a scenario.
    Dropped(PathBuf),
    Pasted(Arc<str>),
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Dropped(path) => Some(path),
            Self::Pasted(_) => None,
        }
    }

    pub fn name(&self) -> String {
        let file = self.path().map(|path| path.file_name().unwrap_or(path.as_os_str()));
        file.map_or("the pasted rows".into(), |name| name.to_string_lossy().into())
    }

    fn tables(&self, options: ReadOptions) -> Result<Vec<Table>, Diagnostic> {
        let tables = match self {
            Self::File(path) | Self::Dropped(path) => {
                import::read_file(path, options).map_err(|error| error.message)
            }
            Self::Pasted(text) => import::read_pasted(text, options),
        };
        tables.map_err(|cause| Diagnostic::new(format!("Could not import {}.", self.name()), cause))
    }
}

/// How one sheet or layer is to be read.
#[derive(Clone)]
pub struct Sheet {
    pub is_wanted: bool,
    pub mapping: Mapping,
    pub is_remembered: bool,
    /// Has the next preview guess the columns anew, for rows of this kind.
    pub guess_as: Option<Kind>,
    /// The columns that had a meaning at first lead. They stay put while meanings are changed.
    pub order: Vec<usize>,
}

impl Sheet {
    fn new(table: &Table, mapping: Mapping, is_wanted: bool) -> Self {
        let mut order: Vec<usize> = (0..table.headers.len()).collect();
        order.sort_by_cached_key(|&column| {
            let header = &table.headers[column];
            let field = mapping.field_of(header);
            (field.is_none(), field, mapping.work_by.as_ref() != Some(header))
        });
        Self { is_wanted, mapping, is_remembered: false, guess_as: None, order }
    }
}

#[derive(Clone, Default)]
pub struct Choices {
    /// One for each table.
    pub sheets: Vec<Sheet>,
    pub shown: usize,
    /// Starts a new scenario in place of the open one.
    pub into_new: bool,
    pub merge: MergeOptions,
    /// For a scenario that has none yet. With 0, it gets no depot either.
    pub teams: Option<usize>,
}

impl Choices {
    fn guess(tables: &[Table], memory: &Memory, scenario: &Scenario) -> Self {
        let (wanted, candidates) = match import::choose_tables(tables) {
            Ok((chosen, _)) => (chosen.clone(), chosen),
            Err(candidates) => (Vec::new(), candidates),
        };
        let is_among = |some: &[&Table], table| some.iter().any(|&it| std::ptr::eq(it, table));
        let sheet = |table: &Table| {
            let recalled = memory.recall(table);
            let is_remembered = recalled.is_some();
            let mapping = recalled.unwrap_or_else(|| fitted(table, import::guess(table), scenario));
            Sheet { is_remembered, ..Sheet::new(table, mapping, is_among(&wanted, table)) }
        };
        let sheets: Vec<Sheet> = tables.iter().map(sheet).collect();
        let shown = (0..tables.len())
            .filter(|&number| is_among(&candidates, &tables[number]))
            .min_by_key(|&number| sheets[number].mapping.kind != Kind::Spots);
        Self { sheets, shown: shown.unwrap_or(0), ..Self::default() }
    }

    pub fn sheet(&self) -> &Sheet {
        &self.sheets[self.shown]
    }

    pub fn sheet_mut(&mut self) -> &mut Sheet {
        &mut self.sheets[self.shown]
    }

    pub(super) fn guess_where_asked(&mut self, tables: &[Table], scenario: &Scenario) {
        for (sheet, table) in self.sheets.iter_mut().zip(tables) {
            if let Some(kind) = sheet.guess_as {
                let mapping = fitted(table, import::guess_as(table, kind), scenario);
                *sheet = Sheet::new(table, mapping, sheet.is_wanted);
            }
        }
    }
}

fn fitted(table: &Table, mut mapping: Mapping, scenario: &Scenario) -> Mapping {
    import::fit_to_network(table, &mut mapping, scenario);
    mapping
}

pub struct Draft {
    pub origin: Origin,
    pub options: ReadOptions,
    pub tables: Arc<[Table]>,
    pub choices: Choices,
    /// Trails the choices by a moment.
    pub preview: Arc<Preview>,
    pub(super) is_stale: bool,
    pub(super) is_confirmed: bool,
    pub(super) base_revision: Revision,
    pub(super) base_identity: Revision,
}

impl Draft {
    /// Its file, if the table on screen is mostly lines, which may be a supply network.
    pub fn file_of_lines(&self) -> Option<&Path> {
        let rows = self.tables[self.choices.shown].rows.iter().take(100);
        let lines = rows.clone().filter(|row| matches!(row.shape, Some(import::Shape::Lines(_))));
        self.origin.path().filter(|_| 2 * lines.count() > rows.count())
    }

    pub(super) fn read(
        origin: Origin,
        options: ReadOptions,
        memory: &Memory,
        base: &Base,
    ) -> Result<Self, Diagnostic> {
        let tables: Arc<[Table]> = origin.tables(options)?.into();
        let mut choices = Choices::guess(&tables, memory, &base.scenario);
        let mapping = &choices.sheet().mapping;
        choices.into_new = lies_elsewhere(&tables[choices.shown], mapping, &base.scenario);
        Ok(Self {
            preview: Arc::new(Preview::of(&origin, &tables, &choices, base)),
            origin,
            options,
            tables,
            choices,
            is_stale: false,
            is_confirmed: false,
            base_revision: base.revision,
            base_identity: base.identity,
        })
    }

    /// The table that is shown.
    pub fn table(&self) -> &Table {
        &self.tables[self.choices.shown]
    }

    pub fn mapping(&self) -> &Mapping {
        &self.choices.sheet().mapping
    }
}
