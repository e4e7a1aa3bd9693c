//! GPX 1.1 for a navigation device: for each team its stops as waypoints and as a route, and the
//! planned way as a track. Where teams rest at their depots, a route for each shift follows. Of a
//! re-plan it holds only what lies ahead.

use std::io;

use quick_xml::events::{BytesDecl, BytesText, Event};

use super::Report;
use super::numbers::NO_BREAK;
use super::report::Step;
use crate::evaluate::WorkSpell;
use crate::model::{Minutes, Position};
use crate::problem::{Destination, Stage, TimedVisit};

type Xml = quick_xml::Writer<Vec<u8>>;

struct Route<'a> {
    name: String,
    /// One for each stage.
    steps: Vec<&'a Step<'a>>,
    points: Vec<RoutePoint>,
}

struct RoutePoint {
    /// A repair, the first time that the route comes to it.
    is_waypoint: bool,
    at: Position,
    time: Minutes,
    name: String,
    description: String,
}

pub fn write(report: &Report) -> Result<Vec<u8>, String> {
    if report.is_planar() {
        return Err("GPX needs latitudes and longitudes, and this scenario lies on a plane. \
                    Export it as PDF or CSV."
            .into());
    }
    let mut xml = Xml::new_with_indent(Vec::new(), b' ', 1);
    let root = [
        ("version", "1.1"),
        ("creator", "Relight"),
        ("xmlns", "http://www.topografix.com/GPX/1/1"),
    ];
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))
        .and_then(|()| {
            let gpx = xml.create_element("gpx").with_attributes(root);
            gpx.write_inner_content(|xml| body(xml, report)).map(drop)
        })
        .map_err(|error| error.to_string())?;
    Ok(xml.into_inner())
}

/// The schema fixes the order: all waypoints, all routes, all tracks.
fn body(xml: &mut Xml, report: &Report) -> io::Result<()> {
    element(xml, "metadata", |xml| {
        text(xml, "name", &report.scenario.name)?;
        let revision =
            report.revision_text().map(|text| format!("{text}: only what is still to do."));
        let remarks: Vec<_> = revision.as_deref().into_iter().chain(report.credit()).collect();
        text(xml, "desc", &remarks.join(" "))
    })?;
    let of_team = |team: usize| {
        let label = report.scenario.teams[team].label();
        let name = report.day.map_or(label.into(), |day| name_on(report, team, day));
        Route::of(report, name, report.picked_steps(team))
    };
    let routes: Vec<_> = report.busy_teams().filter_map(of_team).collect();
    // A team that pauses where it is has one unbroken way.
    let has_round_trips = report.problem.rests && report.is_by_shift() && report.day.is_none();
    let teams = report.busy_teams().filter(|_| has_round_trips);
    let of_shifts: Vec<_> = (teams.flat_map(|team| report.picked_shifts(team)))
        .filter_map(|it| Route::of(report, name_on(report, it.team, it.day), it.steps.iter()))
        .collect();
    for stop in routes.iter().flat_map(|route| &route.points).filter(|stop| stop.is_waypoint) {
        waypoint(xml, "wpt", report, stop)?;
    }
    for route in routes.iter().chain(&of_shifts) {
        element(xml, "rte", |xml| {
            text(xml, "name", &route.name)?;
            route.points.iter().try_for_each(|stop| waypoint(xml, "rtept", report, stop))
        })?;
    }
    routes.iter().try_for_each(|route| element(xml, "trk", |xml| track(xml, report, route)))
}

fn name_on(report: &Report, team: usize, day: usize) -> String {
    format!("{}: {}", report.scenario.teams[team].label(), report.clock.day_text(day))
}

fn track(xml: &mut Xml, report: &Report, route: &Route) -> io::Result<()> {
    text(xml, "name", &route.name)?;
    for leg in route.steps.iter().map(|step| report.line(step)) {
        element(xml, "trkseg", |xml| {
            leg.iter().try_for_each(|&at| point(xml, "trkpt", at).write_empty().map(drop))
        })?;
    }
    Ok(())
}

impl<'a> Route<'a> {
    /// `None` if the team has nowhere left to go.
    fn of(
        report: &Report,
        name: String,
        steps: impl Iterator<Item = &'a Step<'a>>,
    ) -> Option<Self> {
        let passing = |place: usize, time: Minutes, verb: &str| {
            let (name, at) = report.place(place);
            let description = format!("{verb} {}.", report.time_text(time));
            RoutePoint { is_waypoint: false, at, time, name: name.into(), description }
        };
        let mut steps: Vec<_> = steps.filter(|step| !report.is_behind(step)).collect();
        steps.dedup_by_key(|step| step.index);
        let Step { team, stage, .. } = **steps.first()?;
        let mut points = vec![passing(stage.from, report.sets_off(team, stage.leg), "Leave")];
        let mut listed = None;
        for &&Step { stage, stop, .. } in &steps {
            points.push(match (stop, stage.stop) {
                (Some(stop), _) => {
                    let is_waypoint = listed.replace(stop.0) != Some(stop.0);
                    RoutePoint { is_waypoint, ..repair(report, team, stop, stage) }
                }
                (None, Destination::Trip(_)) => passing(stage.to, stage.leg.arrive, "Pass"),
                (None, _) => passing(stage.to, stage.leg.arrive, "Back"),
            });
        }
        Some(Self { name, steps, points })
    }
}

fn repair(
    report: &Report,
    team: usize,
    (number, visit): (usize, &TimedVisit),
    stage: Stage,
) -> RoutePoint {
    let (spot, id) = (&report.scenario.spots[visit.spot], &report.scenario.teams[team].id);
    let span = |from, to| format!("{} to {}", report.time_text(from), report.time_text(to));
    let work = match report.is_by_shift() {
        true => {
            let spells = report.spells_at(team, visit.spot);
            let text = |spell: &WorkSpell| span(spell.from, spell.to);
            spells.map(text).collect::<Vec<_>>().join(", and ")
        }
        false => span(visit.start, visit.finish),
    };
    let is_resumed = matches!(stage.stop, Destination::Resume(_));
    let partners = report.team_names(report.partners(team, visit.spot));
    let sentences = [
        is_resumed.then(|| format!("Resume {}.", report.time_text(stage.leg.arrive))),
        Some(format!("Work {work}.")),
        report.wait_text(team, visit, [visit.leg.arrive, visit.start]).filter(|_| !is_resumed),
        report.effect_text(team, visit.spot).map(|text| text.replace(NO_BREAK, " ")),
        (!partners.is_empty()).then(|| format!("With {partners}.")),
        (!spot.notes.is_empty()).then(|| spot.notes.clone()),
    ];
    RoutePoint {
        is_waypoint: true,
        at: spot.at,
        time: stage.leg.arrive,
        // Devices keep waypoints by name, in one list for all files.
        name: format!("{id}-{number:02} {}", spot.label()),
        description: sentences.into_iter().flatten().collect::<Vec<_>>().join(" "),
    }
}

fn waypoint(xml: &mut Xml, tag: &str, report: &Report, stop: &RoutePoint) -> io::Result<()> {
    let content = |xml: &mut Xml| {
        text(
            xml,
            "time",
            &report.instant(stop.time).map(|it| it.0.to_string()).unwrap_or_default(),
        )?;
        text(xml, "name", &stop.name)?;
        text(xml, "desc", &stop.description)
    };
    point(xml, tag, stop.at).write_inner_content(content).map(drop)
}

fn point<'a>(
    xml: &'a mut Xml,
    tag: &'a str,
    at: Position,
) -> quick_xml::ElementWriter<'a, Vec<u8>> {
    let [lon, lat] = at.xy().map(|degrees| format!("{degrees:.7}"));
    xml.create_element(tag).with_attributes([("lat", lat.as_str()), ("lon", lon.as_str())])
}

fn element(
    xml: &mut Xml,
    tag: &str,
    inner: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    xml.create_element(tag).write_inner_content(inner).map(drop)
}

/// Leaves out an empty element, and the characters that XML cannot hold.
fn text(xml: &mut Xml, tag: &str, text: &str) -> io::Result<()> {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ");
    if text.trim().is_empty() {
        return Ok(());
    }
    xml.create_element(tag).write_text_content(BytesText::new(&text)).map(drop)
}
