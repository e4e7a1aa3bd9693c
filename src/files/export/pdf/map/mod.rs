//! The overview map, and the map on a team's sheet.

mod backdrop;
mod bands;
mod basemap;
mod close_ups;
mod markers;
mod restoration;
mod symbols;
mod view;

use backdrop::{Subject, backdrop_lines, draw_map};
pub use restoration::add_restoration;
use symbols::Symbol;
use view::{Extent, View, along};

use super::chart::{Legend, line_sample};
use super::document::Document;
use super::labels::{DISC_RADIUS, Labels};
use super::page::{Page, Point, Rect, Shape};
use super::style::{ACCENT, LABEL, MUTED, Pen, SMALL, WHITE, series};
use super::words::id_and_name;
use crate::files::export::report::{Report, Step};
use crate::model::{Position, VisitStatus};

/// With more teams, the tags on the routes stand in for the legend.
const MOST_TEAMS_IN_LEGEND: usize = 24;
const MOST_TAGGED_ROUTES: usize = 40;
const MOST_LABELLED_SPOTS: usize = 250;
const WAY_OUT: Pen = Pen::new(ACCENT, 1.8);
const WAY_HOME: Pen = Pen::new(ACCENT, 1.1).dashed();

pub fn add_overview(document: &mut Document, report: &Report) {
    let routes: Vec<_> = report.busy_teams().map(|team| (team, report.lines(team))).collect();
    let places = report.scenario.places().map(|(_, at)| at);
    let lines = routes.iter().flat_map(|route| route.1.iter().flatten().copied());
    let extent = Extent::of(&places.chain(lines).collect::<Vec<_>>());
    let has_tags = routes.len() <= MOST_TAGGED_ROUTES;
    let hint = if has_tags {
        "Routes carry their team's id."
    } else {
        "Each team's sheet shows its own route."
    };
    let day = report.day.map(|day| format!("The shifts of {}. ", report.clock.day_text(day)));
    let day = day.unwrap_or_default();
    document.section(
        "Overview map",
        &format!("{day}{hint} Arrows show the direction of driving."),
        extent.orientation(),
    );
    let is_dense = report.scenario.spots.len() > MOST_LABELLED_SPOTS;
    let width = if is_dense { 0.8 } else { 1.3 };
    let frame = add_legend(document, report, width);
    let view = View::new(frame, extent);
    let lines =
        |legs: &[Vec<Position>]| legs.iter().map(|leg| view.line(leg.iter().copied())).collect();
    let routes: Vec<(usize, Vec<Vec<Point>>)> =
        routes.iter().map(|(team, legs)| (*team, lines(legs))).collect();
    draw_map(document.page(), report, &view, Subject::Routes, |page, labels| {
        draw_casing(page, routes.iter().flat_map(|route| &route.1), width);
        for (team, legs) in &routes {
            draw_route(page, legs, series(*team, width));
        }
        let spots = draw_spots(page, report, &view, if is_dense { 1.5 } else { 2.6 });
        // Among very many spots, names would find no room unless they may cover some.
        for &(at, radius) in spots.iter().filter(|_| !is_dense) {
            labels.reserve_around(at, radius);
        }
        draw_depots(page, report, &view, labels, 0..report.scenario.depots.len());
        for (team, legs) in routes.iter().filter(|_| has_tags) {
            let (line, style) = (legs.concat(), LABEL.bold().coloured(series(*team, width).colour));
            let shares = [0.5, 0.4, 0.6, 0.3, 0.7, 0.45, 0.55, 0.2, 0.8, 0.35, 0.65, 0.1, 0.9];
            let points = shares.into_iter().filter_map(|share| Some(along(&line, share)?.0));
            labels.tag(page, points, report.scenario.teams[*team].id.as_str(), style);
        }
        for (spot, (at, radius)) in report.scenario.spots.iter().zip(spots).filter(|_| !is_dense) {
            labels.beside(page, at, radius, spot.id.as_str(), LABEL);
        }
    });
}

/// At the foot of the page. Returns the room that is left for the map.
fn add_legend(document: &mut Document, report: &Report, line_width: f32) -> Rect {
    let spots = report.problem.spots().map(|spot| spot_symbol(report, spot));
    let closures = basemap::closures(report).iter().map(Symbol::of_closure);
    let used: Vec<_> = spots
        .chain(closures)
        .chain((0..report.scenario.depots.len()).map(|it| depot_symbol(report, it)))
        .collect();
    let symbols: Vec<_> =
        Symbol::NAMED.into_iter().filter(|symbol| used.contains(&symbol.0)).collect();
    let mut teams: Vec<usize> = report.busy_teams().collect();
    if teams.len() > MOST_TEAMS_IN_LEGEND {
        teams.clear();
    }
    let line = |&team: &usize| {
        let details = &report.scenario.teams[team];
        (id_and_name(details.id.as_str(), details.label()), series(team, line_width))
    };
    let border = backdrop_lines(report).map(|(name, pen)| (name.to_owned(), pen));
    let lines: Vec<_> = teams.iter().map(line).chain(border).collect();
    let (fonts, free) = (document.fonts, document.free);
    let of_symbols = Legend::new(fonts, symbols.iter().map(|symbol| symbol.1), free.width());
    let of_lines = Legend::new(fonts, lines.iter().map(|line| line.0.as_str()), free.width());
    let top = free.bottom - of_symbols.height - of_lines.height;
    of_symbols.draw(document.page(), Rect { top, ..free }, |page, index, rect| {
        symbols[index].0.draw(page, [rect.right - 5.0, rect.centre()[1]], 2.6);
    });
    of_lines.draw(
        document.page(),
        Rect { top: top + of_symbols.height, ..free },
        |page, index, rect| {
            line_sample(page, rect, lines[index].1);
        },
    );
    Rect { bottom: top - 6.0, ..free }
}

/// The steps that lie ahead on one sheet, of which at least one is a stop.
pub fn draw_team(page: &mut Page, frame: Rect, report: &Report, steps: &[&Step]) {
    let Some(first) = steps.first() else { return };
    let route = &report.schedule.routes[first.team];
    let stops: Vec<_> = steps.iter().filter_map(|step| step.stop).collect();
    let line = |step: &&Step| match step.drives() || !report.is_by_shift() {
        true => report.line(step),
        false => vec![report.place(step.stage.to).1],
    };
    let legs: Vec<_> = steps.iter().map(line).collect();
    let ends_at_home = steps.last().is_some_and(|step| step.is_homeward());
    let frame = draw_team_legend(page, frame, report, ends_at_home);
    let view = View::new(frame, Extent::of(&legs.concat()));
    let mut legs: Vec<_> = legs.into_iter().map(|leg| view.line(leg)).collect();
    let home = legs.split_off(steps.len() - usize::from(ends_at_home));
    let origin = report.scenario.spots.get(first.stage.from).filter(|_| legs[0].len() > 1);
    draw_map(page, report, &view, Subject::Routes, |page, labels| {
        let others = report.scenario.spots.iter().map(|spot| view.at(spot.at));
        for at in others.take_while(|_| shows_other_spots(report)).filter(|&at| frame.holds(at)) {
            draw_other_spot(page, at);
        }
        draw_casing(page, home.iter().chain(&legs), WAY_OUT.width);
        draw_route(page, &home, WAY_HOME);
        draw_route(page, &legs, WAY_OUT);
        home.iter().chain(&legs).for_each(|leg| labels.avoid(leg));
        let depot = view.at(report.scenario.depots[route.depot].at);
        labels.reserve_around(depot, 5.0);
        let spots = || stops.iter().map(|(_, visit)| &report.scenario.spots[visit.spot]);
        let first = stops.first().map_or(1, |stop| stop.0);
        let markers =
            labels.discs(page, first, &spots().map(|spot| view.at(spot.at)).collect::<Vec<_>>());
        draw_depots(page, report, &view, labels, [route.depot]);
        for (spot, at) in spots().zip(markers) {
            at.inspect(|&at| labels.beside(page, at, DISC_RADIUS, spot.label(), LABEL));
        }
        if let Some(last) = origin {
            page.circle(view.at(last.at), 2.6, MUTED, Pen::new(WHITE, 0.6));
            labels.beside(page, view.at(last.at), 3.0, &format!("From {}", last.label()), LABEL);
        }
    });
}

/// At the foot of `rect`. Returns the room that is left for the map.
fn draw_team_legend(page: &mut Page, rect: Rect, report: &Report, ends_at_home: bool) -> Rect {
    let mut entries = vec![("Way to the stops", Some(WAY_OUT))];
    entries.extend(ends_at_home.then_some(("Way back", Some(WAY_HOME))));
    entries.extend(backdrop_lines(report).map(|(name, pen)| (name, Some(pen))));
    let others = match report.now() {
        _ if report.is_by_shift() => "Spot of another shift or team",
        Some(_) => "Done, or of another team",
        None => "Spot of another team",
    };
    entries.extend(shows_other_spots(report).then_some((others, None)));
    let legend = Legend::new(page.fonts, entries.iter().map(|entry| entry.0), rect.width());
    let top = rect.bottom - legend.height;
    legend.draw(page, Rect { top, ..rect }, |page, index, rect| match entries[index].1 {
        Some(pen) => line_sample(page, rect, pen),
        None => draw_other_spot(page, [rect.right - 3.0, rect.centre()[1]]),
    });
    Rect { bottom: top - 2.0, ..rect }
}

/// On the many small maps of a large storm they would hide the route, and fill most of the file.
fn shows_other_spots(report: &Report) -> bool {
    !report.is_by_shift() || report.scenario.spots.len() <= MOST_LABELLED_SPOTS
}

fn draw_other_spot(page: &mut Page, at: Point) {
    page.shape(Shape::Circle(at, 1.4), Some(MUTED.tint(0.6)), None);
}

/// A white outline, which keeps routes distinct from the roads in a grey copy.
fn draw_casing<'a>(page: &mut Page, legs: impl Iterator<Item = &'a Vec<Point>>, width: f32) {
    page.shape(Shape::Lines(legs.cloned().collect()), None, Some(Pen::new(WHITE, width + 1.4)));
}

fn draw_route(page: &mut Page, legs: &[Vec<Point>], pen: Pen) {
    page.shape(Shape::Lines(legs.to_vec()), None, Some(pen));
    legs.iter().for_each(|leg| symbols::direction(page, leg, 1.2 + 1.4 * pen.width, pen.colour));
}

/// Returns the place and radius of each.
fn draw_spots(page: &mut Page, report: &Report, view: &View, size: f32) -> Vec<(Point, f32)> {
    let draw = |spot: usize| {
        let at = view.at(report.scenario.spots[spot].at);
        (at, spot_symbol(report, spot).draw(page, at, size))
    };
    report.problem.spots().map(draw).collect()
}

fn draw_depots(
    page: &mut Page,
    report: &Report,
    view: &View,
    labels: &mut Labels,
    depots: impl IntoIterator<Item = usize> + Clone,
) {
    let at = |depot: usize| view.at(report.scenario.depots[depot].at);
    for depot in depots.clone() {
        let radius = depot_symbol(report, depot).draw(page, at(depot), 0.0);
        labels.reserve_around(at(depot), radius);
    }
    for depot in depots {
        labels.beside(page, at(depot), 5.0, report.scenario.depots[depot].label(), SMALL.bold());
    }
}

fn spot_symbol(report: &Report, spot: usize) -> Symbol {
    match (report.scenario.spots[spot].blocks_road, report.teams_at(spot).len()) {
        _ if report.status_at(spot) == Some(VisitStatus::Done) => Symbol::DoneSpot,
        (true, _) => Symbol::Blockage,
        (false, 2..) => Symbol::SharedSpot,
        (false, _) => Symbol::Spot,
    }
}

fn depot_symbol(report: &Report, depot: usize) -> Symbol {
    if report.scenario.depots[depot].open { Symbol::Depot } else { Symbol::ClosedDepot }
}
