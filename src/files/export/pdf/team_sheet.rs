//! A team's assignment list, in the spirit of form ICS 204.

use super::document::{Document, GAP, HEADING_HEIGHT, Orientation};
use super::lists::plain;
use super::page::{Align, Page, Rect};
use super::style::{ACCENT, ALERT, BODY, HAIRLINE, MUTED, NOTE, Pen, SHADE, SMALL};
use super::table::{Cell, Column, Table};
use super::words::{coordinates, dotted, id_beside, time_base};
use super::{map, team_changes};
use crate::files::export::Report;
use crate::files::export::numbers::{NO_BREAK, counted};
use crate::model::{Minutes, Position, VisitStatus, duration_text, list_text};
use crate::problem::{Destination, Leg, TimedVisit, Wait};
use crate::travel::Passage;

const MAP_HEIGHTS: [f32; 2] = [200.0, 370.0];
const ROADSIDE_KM: f64 = 0.1;
const SIGNATURE_HEIGHT: f32 = 26.0;

pub fn add(document: &mut Document, report: &Report, team: usize) {
    let details = &report.scenario.teams[team];
    let about = dotted([
        "Assignment list".into(),
        id_beside(details.id.as_str(), details.label()),
        report.area_of_team(team).map(|area| format!("Area: {}", area.label())).unwrap_or_default(),
        if details.skills.is_empty() {
            String::new()
        } else {
            format!("Skills: {}", list_text(&details.skills))
        },
    ]);
    let subtitle = format!("{about}\n{}", time_base(report.scenario, &report.clock));
    let title =
        if details.name.is_empty() { format!("Team {}", details.id) } else { details.name.clone() };
    document.section(&title, &subtitle, Orientation::Portrait);
    team_changes::add_headline(document, report, team);
    add_facts(document, report, team);
    let strip = document.take(SIGNATURE_HEIGHT);
    draw_blanks(document.page(), strip, &["Leader", "Radio or phone", "Vehicle"]);
    if !details.notes.is_empty() {
        document.paragraph(&details.notes, BODY);
        document.gap();
    }
    let (stops, done) = (stops(report, team), team_changes::done(report, team));
    if report.stops_ahead(team).next().is_some() {
        let height = |table: &Table| table.lay_out(document.fonts, document.free.width()).height();
        let below = if done.is_empty() { 0.0 } else { height(&done) + HEADING_HEIGHT + GAP + 20.0 };
        // The map shrinks if that keeps the sheet to one page.
        let spare = document.free.height() - height(&stops) - 50.0;
        let spare = if spare - below < MAP_HEIGHTS[0] { spare } else { spare - below };
        let height =
            if spare < MAP_HEIGHTS[0] { MAP_HEIGHTS[1] } else { spare.min(MAP_HEIGHTS[1]) };
        let frame = document.take(height);
        map::draw_team(document.page(), frame, report, team);
        document.free.top += 4.0;
    } else if !details.withdrawn {
        document.paragraph("There are no more stops for this team.", BODY.bold());
        document.gap();
    }
    if !stops.is_empty() {
        document.table(&stops);
    }
    if !done.is_empty() {
        document.heading("Already behind you");
        document.table(&done);
    }
    if document.free.height() >= SIGNATURE_HEIGHT - 1.0 {
        let strip = Rect { top: document.free.bottom - SIGNATURE_HEIGHT + 4.0, ..document.free };
        draw_blanks(document.page(), strip, &["Issued by", "Date and time"]);
    }
}

/// The teams without work share one sheet.
pub fn add_idle(document: &mut Document, report: &Report) {
    let mut table =
        Table::new(["Team", "Depot", "Skills", "Notes"].map(|name| (name, Column::Text(1.0))));
    for &team in report.teams.iter().filter(|&&team| !report.is_busy(team)) {
        let details = &report.scenario.teams[team];
        table.row([
            Cell::new(details.label(), SMALL.bold())
                .and(id_beside(details.id.as_str(), details.label()), NOTE)
                .and(if details.withdrawn { "Withdrawn" } else { "" }, SMALL.coloured(ALERT)),
            plain(report.depot_of(team).map_or("Any", |depot| depot.label())),
            plain(list_text(&details.skills)),
            plain(&details.notes),
        ]);
    }
    if !table.is_empty() {
        document.section(
            "Teams in reserve",
            "The plan has no work for these teams.",
            Orientation::Portrait,
        );
        document.table(&table);
    }
}

fn add_facts(document: &mut Document, report: &Report, team: usize) {
    let (route, load) = (&report.schedule.routes[team], report.workload(team));
    let [leaves, ends] = report.span(team).unwrap_or_default().map(|time| report.clock.text(time));
    let facts = [
        (if report.now().is_some() { "First out" } else { "Sets off" }, leaves),
        (if route.home.is_some() { "Back" } else { "Finished" }, ends),
        match report.now() {
            Some(_) => ("Stops left", report.stops_ahead(team).count().to_string()),
            None => ("Stops", route.visits.len().to_string()),
        },
        ("Working", duration_text(load.working)),
        ("Driving", duration_text(load.driving)),
        ("Waiting", duration_text(load.waiting)),
    ];
    let strip = document.take(36.0);
    let page = document.page();
    page.fill(strip, SHADE);
    for (index, (name, value)) in facts.iter().enumerate() {
        let left = strip.column(index, facts.len(), 0.0).left + 8.0;
        page.text([left, strip.top + 11.0], Align::Left, name, NOTE);
        page.text([left, strip.top + 24.0], Align::Left, value, BODY.bold());
    }
    document.free.top += 6.0;
}

fn draw_blanks(page: &mut Page, strip: Rect, names: &[&str]) {
    for (index, name) in names.iter().enumerate() {
        let rect = strip.column(index, names.len(), 12.0);
        let (left, y) = (rect.left + page.fonts.width(name, NOTE) + 4.0, rect.top + 16.0);
        page.text([rect.left, y - 3.0], Align::Left, name, NOTE);
        page.line([[left, y], [rect.right, y]], Pen { colour: MUTED, ..HAIRLINE });
    }
}

fn stops(report: &Report, team: usize) -> Table {
    let mut table = Table::new([
        ("No.", Column::Number),
        ("Stop", Column::Text(1.0)),
        ("Arrive", Column::Number),
        ("Start", Column::Number),
        ("Finish", Column::Number),
        ("Actual start", Column::Blank(58.0)),
        ("Actual finish", Column::Blank(58.0)),
    ]);
    let time = |time: Minutes| Cell::new(report.clock.text(time), BODY);
    let (depot, [_, ahead]) = (report.schedule.routes[team].depot, report.stages(team));
    let mut numbers = report.stops_ahead(team).map(|(number, _)| number.to_string());
    for stage in ahead {
        let is_due = report.now().is_none_or(|now| stage.leg.depart >= now);
        if stage.from == report.problem.depot_place(depot) && is_due {
            table.row([Cell::default(), departure(report, depot, stage.leg)]);
        }
        let cell = match stage.stop {
            Destination::Visit(visit) => {
                let number = Cell::new(numbers.next().unwrap_or_default(), BODY.bold());
                let times = [visit.leg.arrive, visit.start, visit.finish].map(time);
                table.row([&[number, stop(report, team, visit)][..], &times].concat());
                continue;
            }
            Destination::Trip(trip) => {
                Cell::new(team_changes::trip_text(report, trip), BODY.bold())
            }
            Destination::Resume(_) => Cell::new("Resume", BODY.bold()),
            Destination::Rest | Destination::Home => way_home(report, team, stage.leg),
        };
        table.row([Cell::default(), cell, time(stage.leg.arrive)]);
    }
    table
}

fn departure(report: &Report, depot: usize, leg: &Leg) -> Cell {
    let (depot, leaves) = (&report.scenario.depots[depot], in_prose(report, report.sets_off(leg)));
    let cell = Cell::new(format!("Leave {} at {leaves}", depot.label()), BODY.bold());
    cell.and(coordinates(depot.at), NOTE).and(&depot.notes, SMALL)
}

fn way_home(report: &Report, team: usize, home: &Leg) -> Cell {
    let depot = &report.scenario.depots[report.schedule.routes[team].depot];
    let back = Cell::new(format!("Return to {}", depot.label()), BODY.bold())
        .and(drive(report, home), NOTE);
    let remarks = blockage_waits(report, team, home)
        .chain(reopened(report, team, home))
        .chain(rests(report, home.depart, home.arrive));
    remarks.fold(back, |cell, it| cell.and(it, SMALL))
}

fn stop(report: &Report, team: usize, visit: &TimedVisit) -> Cell {
    let spot = &report.scenario.spots[visit.spot];
    let (street, effect) = (street(report, spot.at), report.effect_text(team, visit.spot));
    let facts = dotted([
        id_beside(spot.id.as_str(), spot.label()),
        if street == spot.name { String::new() } else { street },
        report.line_of(visit.spot).map(|line| format!("on {line}")).unwrap_or_default(),
        coordinates(spot.at),
        if effect.is_some() { String::new() } else { counted(spot.own_customers(), "customer") },
        drive(report, &visit.leg),
    ]);
    let mut cell = Cell::new(spot.label(), BODY.bold())
        .and(facts, NOTE)
        .and(team_changes::state_text(report, visit), SMALL.bold().coloured(ACCENT));
    let is_ahead = report.status(visit) < VisitStatus::UnderWay;
    for wait in blockage_waits(report, team, &visit.leg)
        .chain(report.wait_text(team, visit))
        .filter(|_| is_ahead)
    {
        cell = cell.and(wait, SMALL.bold());
    }
    let partners = report.team_names(report.partners(team, visit.spot));
    let remarks = (reopened(report, team, &visit.leg).into_iter())
        .chain(conditions(report, team, visit))
        .filter(|_| is_ahead)
        .chain((!partners.is_empty()).then(|| format!("Work with {partners}.")))
        .chain(spot.skill.as_ref().map(|skill| format!("Needs: {skill}.")))
        .chain(spot.blocks_road.then(|| "This repair opens a blocked road.".into()))
        .chain(rests(report, visit.leg.depart, visit.finish));
    cell = cell.and(remarks.collect::<Vec<_>>().join(" "), SMALL);
    cell = cell.and(effect.unwrap_or_default(), SMALL);
    if let Some(due) = spot.due.map(|due| report.clock.text(due)) {
        cell = match report.late_by(visit.spot).map(|late| duration_text(late.max(1.0))) {
            Some(late) => {
                cell.and(format!("Due {due}: {late} late."), SMALL.bold().coloured(ALERT))
            }
            None => cell.and(format!("Due {due}."), SMALL),
        };
    }
    cell.and(
        if spot.notes.is_empty() { String::new() } else { format!("Note: {}", spot.notes) },
        SMALL,
    )
}

/// What must hold before work starts. A crew that runs early needs it even if no wait is planned.
fn conditions(report: &Report, team: usize, visit: &TimedVisit) -> Vec<String> {
    let (arrows, spot) = (&report.problem.arrows[visit.spot], &report.scenario.spots[visit.spot]);
    // The team's own repairs are left out, because the list already has them in order.
    let is_own = |other: &usize| report.teams_at(*other).contains(&team);
    let is_earlier = |other: &usize| {
        report.schedule.repairs[*other].as_ref().is_some_and(|it| it.finish <= visit.start)
    };
    let all: Vec<usize> = arrows.after.iter().copied().filter(|other| !is_own(other)).collect();
    let is_fed = arrows.after_any.iter().any(|other| is_own(other) && is_earlier(other));
    let any = if is_fed { &[] } else { &arrows.after_any[..] };
    let mut conditions = Vec::new();
    for (spots, joint) in [(&all[..], " and "), (any, " or ")] {
        if spots.iter().any(|&other| visit.wait != Some(Wait::Arrow(other))) {
            let names: Vec<_> =
                spots.iter().map(|&other| report.spot_and_teams(team, other)).collect();
            conditions.push(format!("Only after {}.", names.join(joint)));
        }
    }
    if spot.not_before > 0.0 {
        conditions.push(format!("Not before {}.", in_prose(report, spot.not_before)));
    }
    conditions
}

/// The name of the road that a place lies on.
fn street(report: &Report, at: Position) -> String {
    let road = report.problem.travel.network().and_then(|network| network.nearest_road(at));
    road.filter(|road| road.km_away <= ROADSIDE_KM).map(|road| road.name).unwrap_or_default()
}

fn drive(report: &Report, leg: &Leg) -> String {
    format!("drive {}", duration_text(report.driving(leg))).replace(' ', NO_BREAK)
}

fn blockage_waits(report: &Report, team: usize, leg: &Leg) -> impl Iterator<Item = String> {
    leg.via.iter().filter(|passage| is_held_up(report, passage)).map(move |passage| {
        let place = report.spot_and_teams(team, passage.spot);
        format!(
            "On the way, wait at {place} until it opens at {}.",
            in_prose(report, passage.passed)
        )
    })
}

fn reopened(report: &Report, team: usize, leg: &Leg) -> Option<String> {
    let open = leg.via.iter().filter(|passage| !is_held_up(report, passage));
    let places = list_text(open.map(|passage| report.spot_and_teams(team, passage.spot)));
    (!places.is_empty()).then(|| format!("Drive through {places}, open by then."))
}

fn is_held_up(report: &Report, passage: &Passage) -> bool {
    report.problem.calendar.span(passage.reached, passage.passed) >= 0.5
}

/// A time that follows "at" and stays on one line.
fn in_prose(report: &Report, time: Minutes) -> String {
    let is_start = time < 0.5 && report.clock.local(0.0).is_none();
    if is_start { "the start".into() } else { report.clock.text(time).replace(' ', NO_BREAK) }
}

fn rests(report: &Report, from: Minutes, to: Minutes) -> Option<String> {
    let breaks = report.problem.calendar.breaks(from, to).filter(|&(begins, _)| begins > 0.0);
    let spans: Vec<_> = (breaks.take(5))
        .map(|(begins, ends)| format!("{} to {}", in_prose(report, begins), in_prose(report, ends)))
        .collect();
    match spans.len() {
        0 => None,
        1..5 => Some(format!("Rest from {}.", list_text(spans))),
        _ => Some("Rest outside working hours.".into()),
    }
}
