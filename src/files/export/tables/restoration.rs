//! Estimated restoration times by section and by area. They are meant to be published, so they
//! carry no notes and no teams.

use super::common::{axes, revision};
use super::{Cell, Columns, Sheet};
use crate::files::export::report::{Outage, Report, joined};
use crate::model::Minutes;

pub fn restoration(report: &Report) -> Sheet {
    let mut table = Columns::new("Restoration", report.outages.listed());
    table.add("id", |outage| Cell::text(outage.id));
    table.add("name", |outage| Cell::text(outage.name));
    table.add("type", |outage| Cell::text(if outage.is_section { "section" } else { "spot" }));
    table.add("area", |outage| {
        outage.area.map_or(Cell::Empty, |area| Cell::text(&report.scenario.areas[area].id))
    });
    table.add("customers", |outage| Cell::Exact(outage.customers));
    table.add("status", |outage| Cell::text(status(report, outage)));
    add_time(&mut table, report, ["back", "back_time"], |outage| outage.back);
    add_time(&mut table, report, NINE_IN_TEN, |outage| report.nine_in_ten(outage));
    table.add("critical", |outage| Cell::Flag(outage.is_critical()));
    add_time(&mut table, report, ["due", "due_time"], |outage| outage.due);
    table.add("late", |outage| Cell::rounded(outage.late));
    table.add("at_risk", |outage| Cell::Flag(report.is_at_risk(outage)));
    table.add("last_repair", |outage| {
        outage.repairs.first().map_or(Cell::Empty, |(_, spot)| Cell::text(&spot.id))
    });
    table.add("repairs", |outage| {
        Cell::text(joined(outage.repairs.iter().rev().map(|(_, spot)| spot.id.as_str())))
    });
    for (header, axis) in axes(report) {
        table.add(header, |outage| outage.at.map_or(Cell::Empty, |at| Cell::Exact(at.xy()[axis])));
    }
    table.add("position_guessed", |outage| Cell::Flag(outage.is_position_guessed));
    add_basis(&mut table, report);
    table.sheet
}

pub fn areas(report: &Report) -> Sheet {
    let mut table = Columns::new("Areas", report.area_estimates());
    table.add("id", |it| it.area.map_or(Cell::Empty, |area| Cell::text(&area.id)));
    table.add("name", |it| Cell::text(it.area.map_or(report.outside_name(), |area| &area.name)));
    table.add("customers", |it| Cell::Exact(it.customers));
    table.add("customers_without_time", |it| Cell::Exact(it.without_time));
    add_time(&mut table, report, ["restored_90", "restored_90_time"], |it| it.restored_90);
    add_time(&mut table, report, ["back", "back_time"], |it| it.back);
    add_time(&mut table, report, NINE_IN_TEN, |it| it.nine_in_ten);
    table.add("critical_sites", |it| Cell::count(it.critical_sites));
    table.add("critical_sites_late", |it| Cell::count(it.critical_sites_late));
    add_basis(&mut table, report);
    table.sheet
}

/// For the workbook's summary.
pub fn summary_rows(report: &Report) -> [Vec<Cell>; 3] {
    let total = report.total_estimate();
    [
        vec![
            Cell::text("All restored, 9 in 10 (minute)"),
            Cell::rounded(total.nine_in_ten),
            Cell::local(&report.clock, total.nine_in_ten),
        ],
        vec![Cell::text("Customers without a time"), Cell::Exact(total.without_time), Cell::Empty],
        vec![Cell::text("What the times rest on"), Cell::text(report.basis_text()), Cell::Empty],
    ]
}

const NINE_IN_TEN: [&str; 2] = ["back_9_in_10", "back_9_in_10_time"];

fn add_time<T>(
    table: &mut Columns<T>,
    report: &Report,
    [minutes, local]: [&'static str; 2],
    time: impl Fn(&T) -> Option<Minutes>,
) {
    table.add(minutes, |item| Cell::rounded(time(item)));
    table.add(local, |item| Cell::local_minute(&report.clock, time(item)));
}

/// On every row, so that it stays with the times wherever they are copied to.
fn add_basis<T>(table: &mut Columns<T>, report: &Report) {
    let [repairs, drives] = report.spread_percents();
    table.add("repair_spread_percent", |_| Cell::Exact(repairs));
    table.add("drive_spread_percent", |_| Cell::Exact(drives));
    table.add("replays", |_| Cell::count(report.risk().map_or(0, |risk| risk.runs)));
    if report.now().is_some() {
        table.add("revision", |_| revision(report));
        add_time(table, report, ["now", "now_time"], |_| report.now());
    }
}

fn status(report: &Report, outage: &Outage) -> &'static str {
    match outage.back {
        None if report.schedule.is_valid() => "on_hold",
        None => "not_planned",
        Some(_) if !report.is_back(outage) => "out",
        Some(_) if report.is_back_for_sure(outage) => "back_reported",
        Some(_) => "back_assumed",
    }
}
