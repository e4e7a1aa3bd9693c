//! Named variants beside the unchanged scenario.

use super::case::{Case, Study};
use super::describe;
use crate::model::Fault;
use crate::model::what_if::{Row, Variant};

pub fn compare(study: &Study, report: &mut dyn FnMut(&[Row])) -> Result<Vec<Row>, Fault> {
    let variants = &study.scenario.what_if.variants;
    if variants.is_empty() {
        let remedy = "Add one, such as a closed depot or longer repairs.";
        return Err(Fault::new("The scenario has no variants to compare.", remedy));
    }
    let unchanged = Variant { name: "As it stands".into(), changes: Vec::new() };
    let (mut cases, mut rows) = (Vec::new(), Vec::<Row>::new());
    for variant in [&unchanged].into_iter().chain(variants).take_while(|_| !study.is_stopped()) {
        let mut case = Case::new(study, name_of(study, variant), variant.changes.clone());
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

fn name_of(study: &Study, variant: &Variant) -> String {
    if !variant.name.trim().is_empty() {
        return variant.name.clone();
    }
    let changes = variant.changes.iter().map(|change| describe(study.scenario, change));
    let mut name = changes.collect::<Vec<_>>().join(", ");
    if let Some(initial) = name.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    name
}
