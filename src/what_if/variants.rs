//! Named variants beside the unchanged scenario.

use std::sync::Arc;

use super::case::{Case, Study};
use super::describe;
use super::trials::with_best_moves;
use crate::model::what_if::{Change, Row, Variant};
use crate::model::{Diagnostic, Plan, Scenario};

pub fn compare(study: &Study, report: &mut dyn FnMut(&[Row])) -> Result<Vec<Row>, Diagnostic> {
    let variants = &study.scenario.what_if.variants;
    if variants.is_empty() {
        let remedy = "Add one, such as a closed depot or longer repairs.";
        return Err(Diagnostic::new("The scenario has no variants to compare.", remedy));
    }
    // Trying who moves to a base takes as long as a search. The first row is searched twice.
    let searches = |variant: &Variant| 1 + usize::from(has_base(&variant.changes));
    let mut searches_left = 2 + variants.iter().map(searches).sum::<usize>();
    let mut table = Table { study, cases: Vec::new(), rows: Vec::new(), report };
    for variant in with_unchanged(variants).take_while(|_| !study.is_stopped()) {
        let start = table.rows.first().and_then(|row| row.plan.clone());
        let mut start = start.or_else(|| study.scenario.plan.clone().map(Arc::new));
        let mut case = Case::new(study, name_of(study.scenario, &variant), variant.changes);
        table.rows.push(case.row.clone());
        if has_base(&case.row.changes) {
            case = with_best_moves(study, case, start.as_deref(), searches_left);
            (start, searches_left) = (case.row.plan.clone().or(start), searches_left - 1);
        }
        table.cases.push(case);
        table.search(table.cases.len() - 1, start.as_deref(), searches_left);
        searches_left -= 1;
    }
    // Each variant went on from the first row's plan, and must not gain by that head start.
    if let Some(first) = table.rows.first().filter(|_| !study.is_over()) {
        table.search(0, first.plan.clone().as_deref(), 1);
    }
    Ok(table.rows)
}

struct Table<'a> {
    study: &'a Study<'a>,
    cases: Vec<Case>,
    rows: Vec<Row>,
    report: &'a mut dyn FnMut(&[Row]),
}

impl Table<'_> {
    /// Then offers the plan to the other cases, so that a setback does not win by a luckier search.
    fn search(&mut self, index: usize, start: Option<&Plan>, searches_left: usize) {
        self.cases[index].search(self.study, start, searches_left, &mut |row| {
            self.rows[index] = row.clone();
            (self.report)(&self.rows);
        });
        let plan = self.cases[index].row.plan.clone();
        for (other, (case, row)) in self.cases.iter_mut().zip(&mut self.rows).enumerate() {
            if other == index || plan.as_ref().is_some_and(|plan| case.offer(plan)) {
                *row = case.explained(self.study);
            }
        }
        (self.report)(&self.rows);
    }
}

fn has_base(changes: &[Change]) -> bool {
    changes.iter().any(|change| change.staging_base().is_some())
}

/// What is compared: the scenario without changes, and then each variant.
pub fn with_unchanged(variants: &[Variant]) -> impl Iterator<Item = Variant> {
    let unchanged = Variant { name: "As it stands".into(), changes: Vec::new() };
    [unchanged].into_iter().chain(variants.iter().cloned())
}

/// The number of the row that answers this variant as it now is.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub fn row_of(rows: &[Row], variant: &Variant) -> Option<usize> {
    rows.iter().position(|row| row.changes == variant.changes)
}

/// The rows whose variants are still in the scenario, under their present names.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub fn rows_in_use(scenario: &Scenario, rows: &[Row]) -> Vec<Row> {
    let variants = &scenario.what_if.variants;
    let renamed = |variant: Variant| {
        Some(Row { name: name_of(scenario, &variant), ..rows[row_of(rows, &variant)?].clone() })
    };
    with_unchanged(variants).filter(|_| !variants.is_empty()).filter_map(renamed).collect()
}

/// Its own name, or else its changes.
pub fn name_of(scenario: &Scenario, variant: &Variant) -> String {
    if !variant.name.trim().is_empty() {
        return variant.name.clone();
    }
    title_of(scenario, &variant.changes)
}

/// The changes in words, with a capital.
pub fn title_of(scenario: &Scenario, changes: &[Change]) -> String {
    let changes = changes.iter().map(|change| describe(scenario, change));
    let mut name = changes.collect::<Vec<_>>().join(", ");
    if name.is_empty() {
        return "No changes".into();
    }
    if let Some(initial) = name.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    name
}
