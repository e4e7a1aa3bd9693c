//! The PDF. Each part lays marks on pages; `render` then turns the pages into the file.

mod bars;
mod characters;
mod chart;
mod comparison;
mod document;
mod fonts;
mod gantt;
mod labels;
mod lists;
mod map;
mod page;
mod remarks;
mod render;
mod restoration;
mod shift_sheet;
mod stops;
mod style;
mod summary;
mod table;
mod team_changes;
mod team_sheet;
mod time_scale;
mod words;
mod wrap;

use std::sync::atomic::{AtomicBool, Ordering};

use document::Document;
use fonts::Fonts;

use super::{NO_COMPARISON, Options, Paper, Part, Report};
use crate::model::Scenario;

pub fn write(
    report: &Report,
    options: &Options,
    stop: &AtomicBool,
    warnings: &mut Vec<String>,
) -> Result<Vec<u8>, String> {
    let is_for_crews = options.is_for_crews();
    let wanted = |part: Part| match &options.parts[..] {
        [] if part == Part::Restoration => report.outages.has_feeds && !is_for_crews,
        [] => part == Part::Teams || !is_for_crews,
        parts => parts.contains(&part),
    };
    let fonts = Fonts::new(report.scenario.time_zone.as_deref())?;
    let mut document = Document::new(&fonts, options.paper, report.scenario);
    document.revision = report.revision_text().unwrap_or_default();
    let has_spots = !report.scenario.spots.is_empty();
    let cut_short =
        if wanted(Part::Summary) { summary::add(&mut document, report) } else { Vec::new() };
    if wanted(Part::Restoration) && report.outages.listed().next().is_some() {
        restoration::add(&mut document, report);
    }
    if wanted(Part::Map) && has_spots {
        map::add_overview(&mut document, report);
    }
    if wanted(Part::Timeline) && has_spots {
        gantt::add(&mut document, report);
    }
    if wanted(Part::Comparison) {
        comparison::add(&mut document, report.whole, warnings);
    }
    if wanted(Part::Lists) && has_spots {
        lists::add(&mut document, report, &cut_short);
    }
    if wanted(Part::Teams) {
        let is_over = |team| report.shifts_ahead(team).next().is_none();
        if let Some(day) = report.day.filter(|_| report.problem.teams().all(is_over)) {
            let problem =
                format!("The shifts of day {} are over, so they have no sheets.", day + 1);
            return Err(format!("{problem} Pick a later day, or export a table of that one."));
        }
        for team in report.busy_teams().take_while(|_| !stop.load(Ordering::Relaxed)) {
            team_sheet::add(&mut document, report, team);
        }
        team_sheet::add_off_duty(&mut document, report);
        team_sheet::add_idle(&mut document, report);
    }
    if document.is_empty() {
        return Err(match options.parts[..] {
            [Part::Comparison] => NO_COMPARISON.into(),
            _ => "The chosen parts have nothing to show. Include the summary.".into(),
        });
    }
    finish(document, warnings)
}

pub fn write_comparison(
    scenario: &Scenario,
    paper: Paper,
    warnings: &mut Vec<String>,
) -> Result<Vec<u8>, String> {
    let fonts = Fonts::new(scenario.time_zone.as_deref())?;
    let mut document = Document::new(&fonts, paper, scenario);
    comparison::add(&mut document, scenario, warnings);
    finish(document, warnings)
}

fn finish(document: Document, warnings: &mut Vec<String>) -> Result<Vec<u8>, String> {
    let (fonts, title) = (document.fonts, document.incident.clone());
    let bytes = render::render(&document.into_pages(), &title)?;
    warnings.extend(fonts.warning());
    Ok(bytes)
}
