//! Rows that name their line or the outage upstream of them, with or without a position.

use std::cell::LazyCell;
use std::collections::HashMap;

use serde_json::json;

use super::place::Place;
use super::positions::MISSING;
use super::references::{IdLookup, SEPARATORS};
use super::{Entry, Input, Reading, ids};
use crate::files::import::field::Field;
use crate::files::import::guess::names_upstream;
use crate::files::import::question::{Note, counted, quoted};
use crate::files::import::table::Row;
use crate::model::{Graph, Position};
use crate::network::{LineIndex, line_named_after, position_of};

fn graph_of<'a>(input: Input<'a>) -> Option<&'a Graph> {
    Some(input.scenario.network.as_ref()?.graph().ok()?)
}

fn text_of<'a>(input: Input, row: &'a Row, field: Field) -> Option<&'a str> {
    let cell = row.cell(input.column(field)?);
    (!cell.is_blank()).then_some(cell.text.as_str())
}

fn is_missing(place: &Result<Place, String>) -> bool {
    place.as_ref().is_err_and(|reason| reason == MISSING)
}

/// Refuses the rows whose line is unknown, and places those that have no position.
pub fn place_rows(
    input: Input,
    rows: &[&Row],
    places: &mut [Result<Place, String>],
    reading: &mut Reading,
) {
    let (mut positions, mut unknown) = (HashMap::new(), 0);
    for (row, place) in rows.iter().zip(&mut *places) {
        let Some(name) = text_of(input, row, Field::On) else { continue };
        let Some(graph) = graph_of(input) else {
            if is_missing(place) {
                *place = Err(format!(
                    "{MISSING} Import it into a scenario whose network can be read, to use its line."
                ));
            }
            continue;
        };
        let line = match line_named_after(graph, name, unknown) {
            Ok(line) => line,
            Err(remedy) => {
                unknown += 1;
                *place =
                    Err(format!("{} is no line or device of the network. {remedy}", quoted(name)));
                continue;
            }
        };
        if !is_missing(place) {
            continue;
        }
        let is_on_map = input.scenario.places().take(1).all(|(_, at)| graph.is_on_map_of(at));
        let position = || graph.unit.filter(|_| is_on_map).and_then(|_| position_of(graph, line));
        *place = match *positions.entry(line).or_insert_with(position) {
            Some((at, is_exact)) => {
                if !is_exact {
                    let reason =
                        "Its line has no position, so it is put at the nearest bus with one.";
                    reading.adjust(row.number, reason.into());
                }
                Ok(Place::At(at))
            }
            None => Err(format!(
                "{MISSING} The network has none for {} on the scenario's map.",
                quoted(name)
            )),
        };
    }
    if input.column(Field::FedBy).is_some() && places.iter().any(is_missing) {
        place_by_upstream(input, rows, places, reading);
    }
}

fn place_by_upstream(
    input: Input,
    rows: &[&Row],
    places: &mut [Result<Place, String>],
    reading: &mut Reading,
) {
    let ids: Vec<_> = rows.iter().map(|row| ids::stated(input, row).unwrap_or_default()).collect();
    let names = rows.iter().map(|row| text_of(input, row, Field::Name).unwrap_or_default());
    let spots = input.scenario.spots.iter().map(|it| (it.id.as_str(), it.name.as_str()));
    let lookup = IdLookup::new(spots.chain(ids.iter().map(String::as_str).zip(names)));
    let mut waiting: HashMap<&str, Vec<usize>> = HashMap::new();
    let mut placed: Vec<(&str, Position)> = input.scenario.places().collect();
    for (number, (row, place)) in rows.iter().zip(&*places).enumerate() {
        if let Ok(Place::At(at)) = place {
            placed.push((&ids[number], *at));
        } else if let Some(text) = text_of(input, row, Field::FedBy).filter(|_| is_missing(place)) {
            for id in
                lookup.find_all(&input.mapping.id_prefix, text, &SEPARATORS).into_iter().flatten()
            {
                waiting.entry(id).or_default().push(number);
            }
        }
    }
    while let Some((id, at)) = placed.pop() {
        for number in waiting.remove(id).unwrap_or_default() {
            if is_missing(&places[number]) {
                places[number] = Ok(Place::AtUpstream(at));
                placed.push((&ids[number], at));
                let reason =
                    format!("It has no position, so it is put at {}, which feeds it.", quoted(id));
                reading.adjust(rows[number].number, reason);
            }
        }
    }
}

/// Sets `on`, and keeps the list from counting the customers that the network has.
pub fn put_on_lines(input: Input, entries: &mut [(&Row, Entry)], reading: &mut Reading) {
    let graph = graph_of(input);
    let index = LazyCell::new(|| graph.map(LineIndex::new));
    let is_counted = graph.is_some_and(|graph| graph.customers() > 0.0);
    // Relight's own table has only what a spot has besides the network's.
    let is_own = input.mapping.own_customers || input.table.is_relight_table();
    let (mut dropped, mut beside) = (0, 0);
    for (row, entry) in entries {
        let name = text_of(input, row, Field::On);
        entry.fields.extend(name.map(|name| ("on".to_owned(), json!(name))));
        let is_near =
            || entry.at.is_some_and(|at| index.as_ref().and_then(|it| it.snap(at)).is_some());
        entry.is_on_line = name.is_some() || !entry.fields.contains_key("on") && is_near();
        if is_counted && !is_own && entry.fields.contains_key("customers") {
            match entry.is_on_line {
                true => dropped += entry.fields.remove("customers").iter().count(),
                false => beside += 1,
            }
        }
    }
    if dropped > 0 {
        let spots = counted(dropped, "spot");
        let text =
            format!("Left out the customers of {spots} on a line, since the network counts them.");
        reading.notes.push(Note::with_flag(text, "--own-customers"));
    }
    if beside > 0 {
        let spots = counted(beside, "spot");
        let text =
            format!("The customers of {spots} on no line count in addition to the network's.");
        reading.notes.push(Note::with_flag(text, "--column on=HEADER"));
    }
    let arrows = input.mapping.columns.get(&Field::After).filter(|header| names_upstream(header));
    if let Some(header) = arrows {
        let header = quoted(header);
        let text =
            format!("Took {header} for arrows, which keep teams waiting, and not for feeds.");
        reading.notes.push(Note::with_flag(text, "--column fed_by=HEADER"));
    }
}
