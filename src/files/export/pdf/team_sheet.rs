//! A team's assignment list, in the spirit of form ICS 204.

use super::document::{Document, GAP, HEADING_HEIGHT, Orientation};
use super::lists::plain;
use super::page::{Align, Page, Rect};
use super::style::{ALERT, BODY, HAIRLINE, MUTED, NOTE, Pen, SHADE, SMALL};
use super::table::{Cell, Column, Table};
use super::words::{dotted, id_beside, time_base};
use super::{map, shift_sheet, stops, team_changes};
use crate::files::export::report::{Report, Step, TeamShift, Workload};
use crate::model::{duration_text, list_text};

const MAP_HEIGHTS: [f32; 2] = [200.0, 370.0];
/// The few stops of one shift can be told apart on a smaller map.
const LOWEST_SHIFT_MAP: f32 = 120.0;
const SIGNATURE_HEIGHT: f32 = 26.0;

/// One sheet for each shift that is not over, or one for the whole plan.
pub fn add(document: &mut Document, report: &Report, team: usize) {
    if report.is_by_shift() {
        for (index, shift) in report.shifts_ahead(team).enumerate() {
            add_shift(document, report, shift, index == 0);
        }
        return;
    }
    add_title(document, report, team, None);
    team_changes::add_headline(document, report, team, true);
    if let Some(text) = shift_sheet::leaving_text(report, team) {
        document.paragraph(&text, BODY.bold().coloured(ALERT));
        document.free.top += 6.0;
    }
    add_facts(document, &facts(report, team));
    add_body(document, report, team, &report.picked_steps(team).collect::<Vec<_>>(), None);
}

fn add_shift(document: &mut Document, report: &Report, shift: &TeamShift, is_first: bool) {
    add_title(document, report, shift.team, Some(shift));
    shift_sheet::add_banner(document, report, shift);
    team_changes::add_headline(document, report, shift.team, is_first);
    add_facts(document, &shift_facts(report, shift));
    add_body(document, report, shift.team, &shift.steps.iter().collect::<Vec<_>>(), Some(shift));
}

fn add_title(document: &mut Document, report: &Report, team: usize, shift: Option<&TeamShift>) {
    let (details, shifts) = (&report.scenario.teams[team], report.shifts[team].len());
    let about = dotted([
        "Assignment list".into(),
        id_beside(details.id.as_str(), details.label()),
        shift.map(|it| format!("Shift {} of {shifts}", it.number + 1)).unwrap_or_default(),
        report.area_of_team(team).map(|area| format!("Area: {}", area.label())).unwrap_or_default(),
        if details.skills.is_empty() {
            String::new()
        } else {
            format!("Skills: {}", list_text(&details.skills))
        },
    ]);
    let subtitle = match (shift, &report.scenario.time_zone) {
        // The plan's start would be a second date at the top of the sheet.
        (Some(_), zone) if report.clock.local(0.0).is_some() => {
            dotted([about, format!("Times are {} time", zone.as_deref().unwrap_or("local"))])
        }
        _ => format!("{about}\n{}", time_base(report.scenario, &report.clock)),
    };
    let title =
        if details.name.is_empty() { format!("Team {}", details.id) } else { details.name.clone() };
    document.section(&title, &subtitle, Orientation::Portrait);
    if let Some(shift) = shift {
        document.rename_section(format!("{title}: {}", report.clock.day_text(shift.day)));
    }
}

fn add_body(
    document: &mut Document,
    report: &Report,
    team: usize,
    steps: &[&Step],
    shift: Option<&TeamShift>,
) {
    let details = &report.scenario.teams[team];
    let strip = document.take(SIGNATURE_HEIGHT);
    draw_blanks(document.page(), strip, &["Leader", "Radio or phone", "Vehicle"]);
    if !details.notes.is_empty() {
        document.paragraph(&details.notes, BODY);
        document.gap();
    }
    let (behind, ahead) =
        steps.split_at(steps.iter().take_while(|it| report.is_behind(it)).count());
    let stops = stops::table(report, ahead, shift);
    let ending = shift.map(|shift| shift_sheet::ending(report, shift));
    let done = team_changes::done(report, behind);
    let height = |table: &Table| table.lay_out(document.fonts, document.free.width()).height();
    let done_height = HEADING_HEIGHT + height(&done).max(60.0);
    let ending_height = ending.as_ref().map_or(0.0, |ending| height(ending) + GAP);
    let add_map = |document: &mut Document, height: f32| {
        let frame = document.take(height);
        map::draw_team(document.page(), frame, report, ahead);
        document.free.top += 4.0;
    };
    let mut is_map_last = false;
    if ahead.iter().any(|step| step.stop.is_some()) {
        let below = if done.is_empty() { 0.0 } else { height(&done) + HEADING_HEIGHT + GAP + 20.0 };
        let lowest = if ending.is_some() { LOWEST_SHIFT_MAP } else { MAP_HEIGHTS[0] };
        // The map shrinks if that keeps the sheet to one page.
        let spare = document.free.height() - height(&stops) - ending_height - 50.0;
        let spare = if spare - below < lowest { spare } else { spare - below };
        // A shift gives up the line for a signature before it takes a second page.
        let least_spare = if ending.is_some() { lowest - 32.0 } else { lowest };
        let height =
            if spare < least_spare { MAP_HEIGHTS[1] } else { spare.clamp(lowest, MAP_HEIGHTS[1]) };
        // The stops and when to turn home belong on a shift's first page more than the map does.
        is_map_last = ending.is_some() && spare < least_spare;
        if !is_map_last {
            add_map(document, height);
        }
    } else if !details.withdrawn {
        let scope = if ending.is_some() { "in this shift" } else { "for this team" };
        document.paragraph(&format!("There are no more stops {scope}."), BODY.bold());
        document.gap();
    }
    if !stops.is_empty() {
        document.table(&stops);
    }
    if let Some(ending) = ending {
        document.make_room(ending_height - GAP);
        document.table(&ending);
    }
    if is_map_last {
        document.make_room(MAP_HEIGHTS[1]);
        add_map(document, MAP_HEIGHTS[1]);
    }
    // What is over is not worth a second page for a shift.
    if !done.is_empty() && (shift.is_none() || done_height <= document.free.height()) {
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

/// The teams that have work in the plan, but no sheet in this export, share one too.
pub fn add_off_duty(document: &mut Document, report: &Report) {
    let mut table = Table::new([("Team", Column::Text(1.0)), ("Orders", Column::Text(3.0))]);
    let is_off =
        |&&team: &&usize| report.is_busy(team) && report.shifts_ahead(team).next().is_none();
    for &team in report.teams.iter().filter(|_| report.is_by_shift()).filter(is_off) {
        let details = &report.scenario.teams[team];
        let is_later = |it: &&TeamShift| Some(it.day) > report.day && !report.is_shift_over(it);
        let orders = match report.shifts[team].iter().find(is_later) {
            Some(next) => format!("Next shift: {}.", shift_sheet::start_text(report, next.first())),
            None if details.withdrawn => "This team is withdrawn, and has no more work.".into(),
            None => "No more work in this plan.".into(),
        };
        table.row([
            Cell::new(details.label(), SMALL.bold())
                .and(id_beside(details.id.as_str(), details.label()), NOTE),
            plain(orders).and(team_changes::changes_of(report, team).unwrap_or_default(), NOTE),
        ]);
    }
    if !table.is_empty() {
        let subtitle = match report.day {
            Some(day) => {
                format!("These teams have no shift ahead on {}.", report.clock.day_text(day))
            }
            None => "The shifts of these teams are over.".into(),
        };
        document.section("Teams without a shift", &subtitle, Orientation::Portrait);
        document.table(&table);
    }
}

type Fact = (&'static str, String);

fn facts(report: &Report, team: usize) -> Vec<Fact> {
    let route = &report.schedule.routes[team];
    let [leaves, ends] = report.span(team).unwrap_or_default().map(|time| report.clock.text(time));
    let facts = [
        (if report.now().is_some() { "First out" } else { "Sets off" }, leaves),
        (if route.home.is_some() { "Back" } else { "Finished" }, ends),
        match report.now() {
            Some(_) => ("Stops left", report.stops_ahead(team).count().to_string()),
            None => ("Stops", route.visits.len().to_string()),
        },
    ];
    facts.into_iter().chain(load_facts(report.workload(team))).collect()
}

fn shift_facts(report: &Report, shift: &TeamShift) -> Vec<Fact> {
    let (first, last) = (shift.first(), shift.last());
    let stops = shift.steps.iter().filter(|it| it.stop.is_some() && !report.is_behind(it)).count();
    let is_back = last.is_homeward() && last.gets_there();
    let times = [
        Some((if first.drives() { "Sets off" } else { "Starts" }, first.from)),
        Some((if is_back { "Planned back" } else { "Ends" }, last.to)),
        shift_sheet::last_moment(report, shift).map(|(_, moment)| ("Turn home by", moment)),
    ];
    let has_begun = report.now().is_some_and(|now| first.from < now);
    (times.into_iter().flatten().map(|(name, time)| (name, report.short_time_text(time))))
        .chain([(if has_begun { "Stops left" } else { "Stops" }, stops.to_string())])
        .chain(load_facts(shift.steps.iter().map(|step| report.load_of(step)).sum()))
        .collect()
}

fn load_facts(load: Workload) -> [Fact; 3] {
    [("Working", load.working), ("Driving", load.driving), ("Waiting", load.waiting)]
        .map(|(name, minutes)| (name, duration_text(minutes)))
}

fn add_facts(document: &mut Document, facts: &[Fact]) {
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
