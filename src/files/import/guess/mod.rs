//! What a table holds and what its columns mean, from their names and their values.

mod columns;
mod coordinates;
mod header;
mod supply;
mod vocabulary;

use std::collections::HashSet;

use super::field::{Field, Kind};
use super::geometry;
use super::mapping::Mapping;
use super::question::{Note, quoted};
use super::shape::Shape;
use super::table::{FOLDER, Row, Table};
use super::values::fold;
use crate::model::list_text;
use columns::Columns;
pub(super) use header::Header;
pub use supply::fit_to_network;
pub(super) use supply::names_upstream;

/// The likeliest mapping.
pub fn guess(table: &Table) -> Mapping {
    if is_square_matrix(table) {
        return Mapping { kind: Kind::Matrix, ..Mapping::default() };
    }
    let as_spots = guess_as(table, Kind::Spots);
    match kind(table, &as_spots) {
        Kind::Spots => as_spots,
        kind => guess_as(table, kind),
    }
}

/// The likeliest mapping, once it is known what the table holds.
pub fn guess_as(table: &Table, kind: Kind) -> Mapping {
    let skip_polygons =
        matches!(kind, Kind::Spots | Kind::Depots) && has_background_polygons(table);
    let mut mapping = Mapping { kind, skip_polygons, ..Mapping::default() };
    if kind == Kind::Matrix && is_square_matrix(table) {
        return mapping;
    }
    let rows = table.rows.iter().filter(|row| !(skip_polygons && is_outline(row)));
    let mut columns = Columns::new(table, rows.collect());
    if kind.fields().contains(&Field::Position) {
        coordinates::guess(&mut columns, &mut mapping);
    }
    columns.guess(&mut mapping);
    mapping
}

/// The tables to import where the planner has named none, in the order in which to import them,
/// and a note on the others. Fails with the candidates if it is not clear.
pub fn choose_tables(tables: &[Table]) -> Result<(Vec<&Table>, Option<Note>), Vec<&Table>> {
    if let [only] = tables {
        return Ok((vec![only], None));
    }
    let guessed: Vec<_> = tables.iter().map(|table| (table, guess(table))).collect();
    let is_usable = |(table, mapping): &&(&Table, Mapping)| {
        is_placed(table, mapping)
            || mapping.kind == Kind::Matrix
            || (!table.is_nested && named_kind(&table.name) == Some(mapping.kind))
    };
    let mut usable: Vec<_> = guessed.iter().filter(is_usable).collect();
    let nested: Vec<_> = usable.iter().copied().filter(|(table, _)| table.is_nested).collect();
    usable.retain(|outer| !nested.iter().any(|inner| only_wraps(outer, inner)));
    // Records within records are the outages of a region, or just the parts of an outage.
    let is_damage = |mapping: &Mapping| mapping.columns.contains_key(&Field::Customers);
    let is_inner = usable.iter().any(|(table, mapping)| table.is_nested && is_damage(mapping))
        || usable.iter().all(|(table, mapping)| table.is_nested || !is_placed(table, mapping));
    if usable.iter().any(|(table, _)| table.is_nested == is_inner) {
        usable.retain(|(table, _)| table.is_nested == is_inner);
    }
    let mut chosen = Vec::new();
    for kind in Kind::ALL {
        let of_kind = usable.iter().filter(|(_, mapping)| mapping.kind == kind);
        let mut of_kind: Vec<&Table> = of_kind.map(|(table, _)| *table).collect();
        let is_named = |table: &&Table| named_kind(&table.name) == Some(kind);
        // Unnamed polygons beside other layers are flood zones or map frames as often as areas.
        if of_kind.iter().any(is_named) || (kind == Kind::Areas && of_kind.len() < usable.len()) {
            of_kind.retain(is_named);
        }
        if of_kind.len() > 1 {
            return Err(usable.iter().map(|(table, _)| *table).collect());
        }
        chosen.extend(of_kind);
    }
    if chosen.is_empty() {
        chosen.extend(tables.iter().min_by_key(|table| std::cmp::Reverse(table.rows.len())));
    }
    let others =
        tables.iter().filter(|it| !it.is_nested && !chosen.iter().any(|c| std::ptr::eq(*c, *it)));
    let others = list_text(others.map(|table| quoted(&table.name)));
    let note =
        (!others.is_empty()).then(|| Note::with_flag(format!("Passed over {others}."), "--sheet"));
    Ok((chosen, note))
}

/// Whether the outer table has positions only from the nested one. A list of one record is
/// flattened into the record around it, so a district with one outage seems to have a position.
fn only_wraps((table, outer): &(&Table, Mapping), (nested, inner): &(&Table, Mapping)) -> bool {
    let is_borrowed = |header: &str| header.split('.').rev().skip(1).any(|it| it == nested.name);
    let has_own = |field| outer.columns.get(&field).is_some_and(|header| !is_borrowed(header));
    let is_one_each = nested.rows.len() <= table.rows.len();
    !std::ptr::eq(*table, *nested)
        && outer.columns.iter().any(|(field, header)| field.is_positional() && is_borrowed(header))
        && !(has_own(Field::Customers) || has_own(Field::Work))
        && !(has_own(Field::Id) && is_one_each && !inner.columns.contains_key(&Field::Id))
}

/// How many of a row's cells are headers that mean something.
pub(super) fn known_headers(row: &Row) -> usize {
    const LONGEST: usize = 60;
    let short = row.filled().take(100).filter(|cell| cell.text.len() <= LONGEST);
    short
        .filter(|cell| {
            cell.text.contains(char::is_alphabetic) && Header::new(&cell.text).is_known()
        })
        .count()
}

fn kind(table: &Table, as_spots: &Mapping) -> Kind {
    let has = |field| as_spots.columns.contains_key(&field);
    let is_damage = has(Field::Work) || has(Field::Customers);
    let headers: Vec<Header> = table.headers.iter().map(|it| Header::new(it)).collect();
    let heads = |field| headers.iter().any(|header| header.score(field) >= header::WHOLE);
    // "Team" or "Depot id" heads a list of them, but "crew status" does not.
    let by_header = || {
        named_kind(table.headers.first()?).filter(|_| {
            headers[0].score(Field::Id).max(headers[0].score(Field::Name)) >= header::WHOLE
        })
    };
    let named = named_kind(&table.name).or_else(by_header);
    if !is_placed(table, as_spots) {
        return match named {
            _ if [Field::From, Field::To, Field::Minutes].into_iter().all(heads) => Kind::Matrix,
            // A long list of "assembly areas" with addresses does not hold areas of responsibility.
            Some(Kind::Areas) if headers.len() > 4 => Kind::Spots,
            Some(kind) if !is_damage => kind,
            _ if !is_damage
                && [
                    Field::Depot,
                    Field::Skills,
                    Field::Rate,
                    Field::WorkingHours,
                    Field::ShiftFrom,
                    Field::AvailableUntil,
                ]
                .into_iter()
                .any(heads) =>
            {
                Kind::Teams
            }
            _ => Kind::Spots,
        };
    }
    match (named, outline_size_in_km(table, as_spots)) {
        (Some(Kind::Spots), _) => Kind::Spots,
        (Some(Kind::Areas), Some(_)) if !has(Field::Work) => Kind::Areas,
        (Some(kind @ (Kind::Depots | Kind::Teams)), _) if !is_damage => kind,
        // Larger than any building, bridge or yard.
        (_, Some(size)) if size > 0.7 && !is_damage => Kind::Areas,
        _ => Kind::Spots,
    }
}

fn named_kind(name: &str) -> Option<Kind> {
    let words = Header::new(name).words;
    let is_in = |list: &str| list.split_whitespace().any(|word| words.contains(&fold(word)));
    vocabulary::KINDS.iter().find(|(_, list)| is_in(list)).map(|&(kind, _)| kind)
}

fn is_placed(table: &Table, mapping: &Mapping) -> bool {
    mapping.columns.keys().any(|field| field.is_positional())
        || table.rows.iter().any(|row| row.shape.is_some())
}

fn is_outline(row: &Row) -> bool {
    row.shape.as_ref().is_some_and(Shape::is_outline)
}

/// The usual width of the shapes, roughly, if they are all outlines.
fn outline_size_in_km(table: &Table, mapping: &Mapping) -> Option<f64> {
    let column = mapping.column(table, Field::Position);
    let shape = |row: &Row| match column {
        Some(column) => geometry::parse(&row.cell(column).text),
        None => row.shape.clone(),
    };
    let size = |shape: Shape| {
        let first = shape.corners().next().filter(|_| shape.is_outline())?;
        let reach = shape.corners().map(|[x, y]| (x - first[0]).hypot(y - first[1]));
        let km_per_unit =
            if first[0].abs() <= 180.0 && first[1].abs() <= 90.0 { 100.0 } else { 1e-3 };
        Some(reach.fold(0.0, f64::max) * km_per_unit)
    };
    let mut sizes: Vec<f64> =
        table.rows.iter().filter_map(shape).take(500).map(size).collect::<Option<_>>()?;
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied()
}

/// Whether the polygons among a file's points are something else, such as flood zones:
/// they lie in other folders, or fill mostly other columns.
fn has_background_polygons(table: &Table) -> bool {
    let is_point = |row: &Row| matches!(row.shape, Some(Shape::Point(_)));
    let rows = |is_wanted: fn(&Row) -> bool| table.rows.iter().filter(move |row| is_wanted(row));
    if rows(is_point).next().is_none() || rows(is_outline).next().is_none() {
        return false;
    }
    let [points, outlines] = [is_point, is_outline].map(|is_wanted| {
        let filled = |&column: &usize| rows(is_wanted).any(|row| !row.cell(column).is_blank());
        (0..table.headers.len()).filter(filled).collect::<HashSet<_>>()
    });
    let in_other_folders = table.column(FOLDER).is_some_and(|column| {
        let folders: HashSet<_> = rows(is_point).map(|row| &row.cell(column).text).collect();
        rows(is_outline).all(|row| !folders.contains(&row.cell(column).text))
    });
    in_other_folders || points.intersection(&outlines).count() * 2 < points.union(&outlines).count()
}

/// The headers after the first are, for the most part, the ids down the first column.
fn is_square_matrix(table: &Table) -> bool {
    let across: HashSet<&str> = table.headers.iter().skip(1).map(String::as_str).collect();
    let listed = table.rows.iter().filter(|row| across.contains(&*row.cell(0).text)).count();
    listed > 1 && listed * 2 > across.len().max(table.rows.len())
}
