//! What is wrong with a scenario or a plan, in plain words and with a remedy.

use std::fmt;

use super::{AreaId, DepotId, SectionId, SpotId, TeamId};

/// Anything in a scenario that can be pointed at.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    Spot(SpotId),
    Depot(DepotId),
    Team(TeamId),
    Area(AreaId),
    Section(SectionId),
}

/// Marks the errors whose remedies the window can offer as buttons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DiagnosticKind {
    #[default]
    Other,
    /// Ask where the file is now.
    RoadFileMissing,
    /// Ask for another file.
    RoadFileUnreadable,
    /// Move the place, set its `off_road`, or set its `on_hold`.
    FarFromRoad,
    /// No way leads to the spot or back; `on_hold` lets the rest be planned.
    CutOff,
    /// The teams' shifts have no time for its spots; `on_hold` lets the rest be planned.
    LeftOver,
    /// Ask where the network's file is now.
    NetworkMissing,
    /// Ask for another file, or for other settings.
    NetworkUnreadable,
    /// A warning: ask the planner to confirm the unit.
    NetworkUnitGuessed,
    /// In the closure with this index.
    Closure(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub kind: DiagnosticKind,
    /// Its causes; none if it lies in the scenario's settings.
    pub items: Vec<Item>,
    /// A full sentence.
    pub problem: String,
    /// A full sentence.
    pub remedy: String,
}

impl Diagnostic {
    pub fn new(problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (problem, remedy) = (problem.into(), remedy.into());
        Self { kind: DiagnosticKind::Other, items: Vec::new(), problem, remedy }
    }

    pub fn of_kind(self, kind: DiagnosticKind) -> Self {
        Self { kind, ..self }
    }

    pub fn at(mut self, items: impl IntoIterator<Item = Item>) -> Self {
        self.items.extend(items);
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.problem, self.remedy)
    }
}

/// One or more errors, as an error.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    /// Fails if there are any.
    pub fn check(diagnostics: Vec<Diagnostic>) -> Result<(), Self> {
        if diagnostics.is_empty() { Ok(()) } else { Err(Self(diagnostics)) }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.0[..] {
            return only.fmt(f);
        }
        write!(f, "{} problems:", self.0.len())?;
        self.0.iter().try_for_each(|diagnostic| write!(f, "\n  - {diagnostic}"))
    }
}

impl std::error::Error for Diagnostics {}

/// "A, B and C", cut short where it would be too long to read.
pub fn list_text<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let mut names: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if names.len() > SHOWN + 1 {
        let more = format!("{} more", names.len() - SHOWN);
        names.truncate(SHOWN);
        names.push(more);
    }
    match names.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_read_as_english_and_stay_short() {
        assert_eq!(list_text(["A"]), "A");
        assert_eq!(list_text(["A", "B", "C"]), "A, B and C");
        assert!(list_text(1..=500).ends_with("11, 12 and 488 more"));
    }
}
