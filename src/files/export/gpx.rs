//! GPX 1.1 for a navigation device: for each team its stops as waypoints and as a route, and the
//! planned way as a track. Of a re-plan it holds only what lies ahead.

use std::io;

use jiff::SignedDuration;
use jiff::tz::TimeZone;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::Report;
use super::numbers::NO_BREAK;
use crate::model::{Minutes, Position};
use crate::problem::{Destination, Stage, TimedVisit};

type Xml = quick_xml::Writer<Vec<u8>>;

struct RoutePoint {
    is_repair: bool,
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
    let routes = report.busy_teams().filter_map(|team| Some((team, stops(report, team)?)));
    let routes: Vec<_> = routes.collect();
    for stop in routes.iter().flat_map(|route| &route.1).filter(|stop| stop.is_repair) {
        waypoint(xml, "wpt", report, stop)?;
    }
    for (team, stops) in &routes {
        element(xml, "rte", |xml| {
            text(xml, "name", report.scenario.teams[*team].label())?;
            stops.iter().try_for_each(|stop| waypoint(xml, "rtept", report, stop))
        })?;
    }
    routes.iter().try_for_each(|&(team, _)| element(xml, "trk", |xml| track(xml, report, team)))
}

fn track(xml: &mut Xml, report: &Report, team: usize) -> io::Result<()> {
    text(xml, "name", report.scenario.teams[team].label())?;
    let [behind, _] = report.stages(team);
    for leg in report.lines(team).into_iter().skip(behind.len()) {
        element(xml, "trkseg", |xml| {
            leg.iter().try_for_each(|&at| point(xml, "trkpt", at).write_empty().map(drop))
        })?;
    }
    Ok(())
}

/// `None` if the team has nowhere left to go.
fn stops(report: &Report, team: usize) -> Option<Vec<RoutePoint>> {
    let passing = |place: usize, time: Minutes, verb: &str| {
        let (name, at) = report.place(place);
        let description = format!("{verb} {}.", report.clock.text(time));
        RoutePoint { is_repair: false, at, time, name: name.into(), description }
    };
    let [_, ahead] = report.stages(team);
    let &Stage { from, leg, .. } = ahead.first()?;
    let mut stops = vec![passing(from, report.sets_off(leg), "Leave")];
    let mut repairs = report.stops_ahead(team);
    stops.extend(ahead.iter().filter_map(|stage| match stage.stop {
        Destination::Visit(_) => repairs.next().map(|stop| repair(report, team, stop)),
        Destination::Rest => Some(passing(stage.to, stage.leg.arrive, "Rest")),
        Destination::Resume(_) => Some(passing(stage.to, stage.leg.arrive, "Resume")),
        Destination::Trip(_) => Some(passing(stage.to, stage.leg.arrive, "Pass")),
        Destination::Home => Some(passing(stage.to, stage.leg.arrive, "Back")),
    }));
    Some(stops)
}

fn repair(report: &Report, team: usize, (number, visit): (usize, &TimedVisit)) -> RoutePoint {
    let (spot, id) = (&report.scenario.spots[visit.spot], &report.scenario.teams[team].id);
    let [start, finish] = [visit.start, visit.finish].map(|time| report.clock.text(time));
    let partners = report.team_names(report.partners(team, visit.spot));
    let sentences = [
        Some(format!("Work {start} to {finish}.")),
        report.wait_text(team, visit),
        report.effect_text(team, visit.spot).map(|text| text.replace(NO_BREAK, " ")),
        (!partners.is_empty()).then(|| format!("With {partners}.")),
        (!spot.notes.is_empty()).then(|| spot.notes.clone()),
    ];
    RoutePoint {
        is_repair: true,
        at: spot.at,
        time: visit.leg.arrive,
        // Devices keep waypoints by name, in one list for all files.
        name: format!("{id}-{number:02} {}", spot.label()),
        description: sentences.into_iter().flatten().collect::<Vec<_>>().join(" "),
    }
}

fn waypoint(xml: &mut Xml, tag: &str, report: &Report, stop: &RoutePoint) -> io::Result<()> {
    let content = |xml: &mut Xml| {
        text(xml, "time", &utc(report, stop.time).unwrap_or_default())?;
        text(xml, "name", &stop.name)?;
        text(xml, "desc", &stop.description)
    };
    point(xml, tag, stop.at).write_inner_content(content).map(drop)
}

/// `None` unless the scenario has both a start and a zone.
fn utc(report: &Report, time: Minutes) -> Option<String> {
    let zone = TimeZone::get(report.scenario.time_zone.as_ref()?.trim()).ok()?;
    let start = zone.to_timestamp(report.clock.local(0.0)?).ok()?;
    let since = SignedDuration::try_from_secs_f64((time * 60.0).round()).ok()?;
    Some(start.checked_add(since).ok()?.to_string())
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
