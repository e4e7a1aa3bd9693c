//! Estimated restoration times: the map, and the tables behind it.

use super::document::{Document, Orientation};
use super::lists::plain;
use super::map;
use super::style::{ALERT, NOTE, SMALL};
use super::table::{Cell, Column, Table};
use super::words::{id_and_name, time_note};
use crate::files::export::numbers::number;
use crate::files::export::report::{AreaEstimate, Outage, Report};
use crate::model::{Minutes, duration_text};

const TIMES: [(&str, Column); 2] = [("Planned", Column::Number), ("9 in 10", Column::Number)];

pub fn add(document: &mut Document, report: &Report) {
    map::add_restoration(document, report);
    document.section("Restoration times in full", &time_note(report), Orientation::Portrait);
    document.paragraph(&report.basis_text(), SMALL);
    document.gap();
    let by = if report.scenario.sections.is_empty() { "By spot" } else { "By section" };
    let tables =
        [("Critical sites", critical(report)), ("By area", areas(report)), (by, sections(report))];
    for (title, table) in tables.into_iter().filter(|(_, table)| !table.is_empty()) {
        document.heading(title);
        document.table(&table);
    }
}

fn critical(report: &Report) -> Table {
    let names = [("Site", Column::Text(1.3)), ("Waits for", Column::Text(1.0))];
    let due = [("Due", Column::Number)];
    let mut table = Table::new(
        [&names[..], &due, &TIMES, &[("", Column::Number), ("Deadline", Column::Text(0.8))]]
            .concat(),
    );
    for outage in report.outages.listed().filter(|outage| outage.is_critical()) {
        let [planned, nine_in_ten] = times(report, outage);
        let name = Cell::new(id_and_name(outage.id, outage.label), SMALL.bold());
        let due = time(report, outage.due)
            .and(if outage.is_due_for_repair { "for the repair" } else { "" }, NOTE);
        table.row([
            name,
            last_repair(report, outage),
            due,
            planned,
            nine_in_ten,
            Cell::default(),
            verdict(report, outage),
        ]);
    }
    table
}

fn verdict(report: &Report, outage: &Outage) -> Cell {
    let alert = |text: String| Cell::new(text, SMALL.bold().coloured(ALERT));
    match (outage.late, outage.back) {
        (Some(late), _) => alert(format!("{} late", duration_text(late.max(1.0)))),
        (None, None) => alert("Stays out".into()),
        _ if report.is_at_risk(outage) => {
            Cell::new("At risk", SMALL.bold()).and("The 9 in 10 time is later", NOTE)
        }
        _ => plain("Met"),
    }
}

fn areas(report: &Report) -> Table {
    let mut table = Table::new([
        ("Area", Column::Text(1.0)),
        ("Customers", Column::Number),
        ("90% back,\nplanned", Column::Number),
        ("All back,\nplanned", Column::Number),
        ("All back,\n9 in 10", Column::Number),
    ]);
    let mut add = |name: Cell, estimate: &AreaEstimate| {
        let remark = match estimate.without_time {
            0.0 => String::new(),
            out => format!("No time yet for {} of the customers", number(out)),
        };
        table.row([
            name.and(remark, SMALL.coloured(ALERT)),
            plain(number(estimate.customers)),
            time(report, estimate.restored_90),
            time(report, estimate.back),
            bold_time(report, estimate.nine_in_ten),
        ]);
    };
    let estimates = report.area_estimates();
    for estimate in &estimates {
        add(plain(estimate.area.map_or(report.outside_name(), |area| area.label())), estimate);
    }
    if estimates.len() > 1 {
        add(Cell::new("All customers", SMALL.bold()), &report.total_estimate());
    }
    table
}

fn sections(report: &Report) -> Table {
    let has_areas = report.outages.listed().any(|outage| outage.area.is_some());
    let mut columns = vec![("Customers of", Column::Text(1.5))];
    columns.extend(has_areas.then_some(("Area", Column::Text(0.8))));
    columns.extend([("Waits for", Column::Text(1.5)), ("Customers", Column::Number)]);
    let mut table = Table::new([&columns[..], &TIMES].concat());
    for outage in report.outages.listed() {
        let style = if outage.is_critical() { SMALL.bold() } else { SMALL };
        let area = outage.area.map_or("", |area| report.scenario.areas[area].label());
        // The ids that follow from a network are long, and mean little to a reader.
        let id = if report.problem.outages.is_some() { outage.label } else { outage.id };
        let mut cells = vec![Cell::new(id_and_name(id, outage.label), style)];
        cells.extend(has_areas.then(|| plain(area)));
        cells.extend([last_repair(report, outage), plain(number(outage.customers))]);
        cells.extend(times(report, outage));
        table.row(cells);
    }
    table
}

fn last_repair(report: &Report, outage: &Outage) -> Cell {
    let Some((_, spot)) = outage.repairs.first().filter(|_| !report.is_back(outage)) else {
        return Cell::default();
    };
    let name = if spot.id.as_str() == outage.id { "Its own repair" } else { spot.label() };
    plain(match outage.repairs.len() {
        _ if outage.back.is_none() => format!("{name}, which is not in this plan"),
        1 => name.into(),
        count => format!("{name}, the last of {count}"),
    })
}

fn times(report: &Report, outage: &Outage) -> [Cell; 2] {
    let nine_in_ten = match report.is_back(outage) {
        true if report.is_back_for_sure(outage) => Cell::new("Back, reported", NOTE),
        true => Cell::new("Back, assumed", NOTE),
        false => bold_time(report, report.nine_in_ten(outage)),
    };
    [time(report, outage.back), nine_in_ten]
}

fn time(report: &Report, time: Option<Minutes>) -> Cell {
    plain(time.map_or("none".into(), |time| report.clock.text(time)))
}

fn bold_time(report: &Report, time: Option<Minutes>) -> Cell {
    time.map_or(plain("none"), |time| Cell::new(report.clock.text(time), SMALL.bold()))
}
