//! The tables about a whole plan: by area, by depot, missed deadlines, and every repair.

use super::document::{Document, Orientation};
use super::style::{ALERT, NOTE, SMALL};
use super::table::{Cell, Column, Table};
use super::words::{id_and_name, moment, time_note};
use crate::evaluate::Curve;
use crate::files::export::Report;
use crate::files::export::numbers::number;
use crate::model::{VisitStatus, duration_text};

#[derive(Clone)]
pub struct List {
    pub title: &'static str,
    pub table: Table,
}

pub fn add(document: &mut Document, report: &Report, cut_short: &[List]) {
    let day = report.day.map(|it| {
        format!(" The repairs are those of the shifts of {}.", report.clock.day_text(it))
    });
    document.section(
        "Lists",
        &(time_note(report) + &day.unwrap_or_default()),
        Orientation::Portrait,
    );
    for list in cut_short.iter().chain([&repairs(report)]) {
        document.heading(list.title);
        document.table(&list.table);
    }
}

pub fn area_name<'a>(report: &Report<'a>, area: Option<usize>) -> &'a str {
    area.map_or("Outside the areas", |area| report.scenario.areas[area].label())
}

pub fn areas(report: &Report, curves: &[(Option<usize>, Curve)]) -> List {
    let mut table = Table::new([
        ("Area", Column::Text(1.0)),
        ("Customers", Column::Number),
        ("90%", Column::Number),
        ("All", Column::Number),
    ]);
    for (area, curve) in curves {
        let [ninety, all] =
            [curve.restored_90, curve.all_restored].map(|at| moment(&report.clock, at));
        table.row(
            [area_name(report, *area).into(), number(curve.customers), ninety, all].map(plain),
        );
    }
    List { title: "Restored by area", table }
}

pub fn days(report: &Report) -> List {
    let mut table = Table::new([
        ("Day, to midnight", Column::Text(1.0)),
        ("Teams at work", Column::Number),
        ("Repairs finished", Column::Number),
        ("Customers back", Column::Number),
        ("Still out", Column::Number),
    ]);
    for it in report.days() {
        let is_today = report.now().is_some_and(|now| report.clock.day_of(now) == it.day);
        let name = report.clock.day_text(it.day) + if is_today { " (today)" } else { "" };
        let figures = [it.teams as f64, it.repairs as f64, it.customers_back, it.customers_out];
        table.row([&[plain(name)][..], &figures.map(number).map(plain)].concat());
    }
    List { title: "Day by day", table }
}

pub fn depots(report: &Report) -> List {
    let mut table = Table::new([
        ("Depot", Column::Text(1.0)),
        ("Teams", Column::Number),
        ("Assigned", Column::Text(2.0)),
    ]);
    let homes: Vec<_> =
        report.problem.teams().map(|team| Some(&report.depot_of(team)?.id)).collect();
    for depot in report.scenario.depots.iter().map(Some).chain([None]) {
        let based = report.problem.teams().filter(|&team| {
            !report.scenario.teams[team].withdrawn && homes[team] == depot.map(|depot| &depot.id)
        });
        let (busy, idle): (Vec<_>, Vec<_>) = based.partition(|&team| report.is_busy(team));
        let count = busy.len() + idle.len();
        let ids = |teams: Vec<usize>| report.team_ids(teams).replace("; ", ", ");
        let remark = match depot {
            Some(depot) if !depot.open => "Closed".into(),
            _ if count == 0 => continue,
            _ if idle.is_empty() => String::new(),
            _ => format!("In reserve: {}", ids(idle)),
        };
        let name = depot.map_or("No depot", |depot| depot.label());
        table.row([plain(name), plain(count.to_string()), plain(ids(busy)).and(remark, NOTE)]);
    }
    List { title: "Teams by depot", table }
}

/// The latest first.
pub fn missed_deadlines(report: &Report) -> List {
    let mut table = Table::new([
        (if report.scenario.sections.is_empty() { "Spot" } else { "Site" }, Column::Text(2.0)),
        ("Team", Column::Text(1.0)),
        ("Due", Column::Number),
        ("Restored", Column::Number),
        ("Late by", Column::Number),
    ]);
    let outages = report.outages.all.iter();
    let mut late: Vec<_> = outages.filter_map(|outage| Some((outage, outage.late?))).collect();
    late.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (outage, late) in late {
        let (spot, remark) = match outage.repairs.first() {
            Some(&(last, spot)) if outage.is_section => {
                (last, format!("Waits for {}", spot.label()))
            }
            _ if outage.is_section => (None, String::new()),
            _ if outage.is_due_for_repair => (outage.item, "The times are the repair's".into()),
            _ => (outage.item, String::new()),
        };
        let teams = spot.into_iter().flat_map(|spot| report.teams_at(spot)).copied();
        table.row([
            plain(outage.label).and(remark, NOTE),
            plain(report.team_names(teams)),
            plain(moment(&report.clock, outage.due)),
            plain(moment(&report.clock, outage.due.map(|due| due + late))),
            Cell::new(duration_text(late.max(1.0)), SMALL.bold()),
        ]);
    }
    List { title: "Missed deadlines", table }
}

fn repairs(report: &Report) -> List {
    let has_feeds = report.outages.has_feeds;
    let [customers, finished, title] = match has_feeds {
        true => ["Brings back", "Finished", "Every repair, in the order of finishing"],
        false => ["Customers", "Restored", "Every repair, in the order of restoration"],
    };
    let mut columns = vec![
        ("Spot", Column::Text(2.0)),
        ("Team", Column::Text(1.2)),
        (customers, Column::Number),
        ("Work starts", Column::Number),
        (finished, Column::Number),
    ];
    columns.extend(report.now().map(|_| ("State", Column::Number)));
    let mut table = Table::new(columns);
    let repair = |spot: usize| report.schedule.repairs[spot].as_ref();
    let finish = |spot: usize| repair(spot).map_or(f64::INFINITY, |repair| repair.finish);
    let mut spots: Vec<usize> = report.spots().collect();
    spots.sort_by(|&a, &b| finish(a).total_cmp(&finish(b)));
    for index in spots {
        let spot = &report.scenario.spots[index];
        let late =
            report.late_by(index).map(|late| format!("{} late", duration_text(late.max(1.0))));
        let mut cells = vec![
            plain(id_and_name(spot.id.as_str(), spot.label())),
            plain(report.team_names(report.teams_at(index).to_vec())),
            plain(number(if has_feeds {
                report.outages.brought_back_by(index)
            } else {
                spot.own_customers()
            })),
            plain(moment(&report.clock, repair(index).map(|repair| repair.start))),
            Cell::new(
                moment(&report.clock, repair(index).map(|repair| repair.finish)),
                SMALL.bold(),
            )
            .and(late.unwrap_or_default(), SMALL.coloured(ALERT)),
        ];
        cells.extend(
            report.now().map(|_| plain(report.status_at(index).map_or("", VisitStatus::name))),
        );
        table.row(cells);
    }
    List { title, table }
}

pub fn plain(text: impl Into<String>) -> Cell {
    Cell::new(text, SMALL)
}
