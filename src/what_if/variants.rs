//! Named variants beside the unchanged scenario.

use super::case::{Case, Study};
use super::describe;
use crate::model::what_if::{Change, Row, Variant};
use crate::model::{Diagnostic, Scenario};

pub fn compare(study: &Study, report: &mut dyn FnMut(&[Row])) -> Result<Vec<Row>, Diagnostic> {
    let variants = &study.scenario.what_if.variants;
    if variants.is_empty() {
        let remedy = "Add one, such as a closed depot or longer repairs.";
        return Err(Diagnostic::new("The scenario has no variants to compare.", remedy));
    }
    let (mut cases, mut rows) = (Vec::new(), Vec::<Row>::new());
    for variant in with_unchanged(variants).take_while(|_| !study.is_stopped()) {
        let mut case = Case::new(study, name_of(study.scenario, &variant), variant.changes);
        let start = rows.first().and_then(|row| row.plan.clone());
        let start = start.as_deref().or(study.scenario.plan.as_ref());
        let index = rows.len();
        rows.push(case.row.clone());
        case.search(study, start, variants.len() + 1 - index, &mut |row| {
            rows[index] = row.clone();
            report(&rows);
        });
        cases.push(case);
        share_plans(&mut cases, &mut rows);
        report(&rows);
    }
    Ok(rows)
}

/// Offers the newest plan to the earlier cases, so that a setback does not win by a luckier search.
fn share_plans(cases: &mut [Case], rows: &mut [Row]) {
    let Some(plan) = rows.last().and_then(|row| row.plan.clone()) else { return };
    for (case, row) in cases.iter_mut().zip(rows) {
        if case.offer(&plan) {
            *row = case.row.clone();
        }
    }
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
