//! Finds the columns that hold the positions.

use super::columns::Columns;
use super::header::WHOLE;
use crate::files::import::field::{Field, Kind};
use crate::files::import::geometry;
use crate::files::import::mapping::Mapping;
use crate::files::import::notation::DecimalMark;
use crate::files::import::values::{angle, number};

pub fn guess(columns: &mut Columns, mapping: &mut Mapping) {
    let shapes: Vec<_> = columns.rows.iter().filter_map(|row| row.shape.as_ref()).collect();
    let has_shapes = shapes.len() * 2 > columns.rows.len();
    let is_on_globe = |[x, y]: [f64; 2]| x.abs() <= 180.0 && y.abs() <= 180.0;
    let first = shapes.first().and_then(|shape| shape.corners().next());
    if has_shapes && (columns.table.crs.is_some() || first.is_some_and(is_on_globe)) {
        return;
    }
    let has_any_shape = first.is_some();
    let is_area = mapping.kind == Kind::Areas;
    let lat_lon = by_name(columns, [Field::Lat, Field::Lon]).filter(|_| !is_area);
    let x_y = by_name(columns, [Field::X, Field::Y]).or_else(|| by_twin_names(columns));
    let x_y = x_y.filter(|_| !is_area);
    let (fields, found) = match (lat_lon, x_y, in_one_column(columns, is_area)) {
        (Some(pair), ..) => ([Field::Lat, Field::Lon], pair),
        _ if has_shapes => return,
        (_, Some(pair), None) => ([Field::X, Field::Y], pair),
        (_, _, Some(column)) => {
            // A list in JSON may be either way round; people and maps write the latitude first.
            let is_list =
                columns.share(column, |text| text.contains("; ") && text.contains('.')) > 0.5;
            mapping.order_is_unsure = is_list && !columns.headers[column].key().contains("lat");
            return columns.take(column, Field::Position, mapping);
        }
        (None, None, None) => {
            let Some(pair) = by_values(columns).filter(|_| !is_area && !has_any_shape) else {
                return;
            };
            mapping.order_is_unsure = true;
            ([Field::Lat, Field::Lon], pair)
        }
    };
    columns.take(found[0], fields[0], mapping);
    columns.take(found[1], fields[1], mapping);
}

fn is_coordinate(text: &str) -> bool {
    angle::parse(text).is_some() || number::parse(text, DecimalMark::Point).is_some()
}

fn by_name(columns: &Columns, fields: [Field; 2]) -> Option<[usize; 2]> {
    // "Breite" and "Länge" are also the width and length of a bridge.
    let is_whole =
        |column| columns.share(column, |text| text.bytes().all(|it| it.is_ascii_digit())) == 1.0;
    let best = |field: Field| {
        let scored = columns.free.iter().map(|&it| (columns.headers[it].score(field), it));
        let fits = |&(score, it): &(u32, usize)| {
            let least = if score >= WHOLE { f64::MIN_POSITIVE } else { 0.5 };
            score > 0 && columns.share(it, is_coordinate) >= least
        };
        scored
            .filter(fits)
            .min_by_key(|&(score, it)| (is_whole(it), std::cmp::Reverse(score), it))
            .map(|(_, it)| it)
    };
    Some([best(fields[0])?, best(fields[1])?]).filter(|[first, second]| first != second)
}

/// Headers that differ only by x and y, such as `fx` and `fy`.
fn by_twin_names(columns: &Columns) -> Option<[usize; 2]> {
    let numeric = |&it: &usize| columns.share(it, is_coordinate) >= 0.5;
    columns.free.iter().copied().find_map(|east| {
        let key = columns.headers[east].key();
        let twin = match (key.strip_suffix('x'), key.strip_prefix('x')) {
            (Some(stem), _) => format!("{stem}y"),
            (None, stem) => format!("y{}", stem?),
        };
        let north = columns.free.iter().copied().find(|&it| columns.headers[it].key() == twin)?;
        Some([east, north]).filter(|pair| pair.iter().all(numeric))
    })
}

fn in_one_column(columns: &Columns, is_area: bool) -> Option<usize> {
    if is_area {
        let is_outline = |text: &str| geometry::parse(text).is_some_and(|it| it.is_outline());
        return columns.free.iter().copied().find(|&it| columns.share(it, is_outline) > 0.0);
    }
    let is_place = |text: &str| {
        let is_fine =
            |angle: &angle::Angle| angle.degrees.fract() != 0.0 && angle.degrees.abs() <= 180.0;
        geometry::parse(text).is_some()
            || angle::parse_pair(text).is_some_and(|it| it.iter().all(is_fine))
    };
    let is_named = |it: usize| columns.headers[it].score(Field::Position) > 0;
    let holds_places = |&it: &usize| match is_named(it) {
        true => {
            columns.share(it, |text| is_place(text) || angle::parse_pair(text).is_some()) >= 0.5
        }
        false => columns.share(it, is_place) >= 0.8,
    };
    let found = columns.free.iter().copied().filter(holds_places);
    found.min_by_key(|&it| std::cmp::Reverse(columns.headers[it].score(Field::Position)))
}

/// Two neighbouring columns of precise angles that lie in one region.
fn by_values(columns: &Columns) -> Option<[usize; 2]> {
    const WIDEST_SPREAD: f64 = 30.0;
    let is_precise = |text: &str| {
        let angle =
            angle::parse(text).filter(|angle| angle.degrees.abs() <= 180.0 && !text.contains(':'));
        angle.is_some_and(|angle| angle.axis.is_some() || (angle.degrees * 4.0).fract() != 0.0)
    };
    let holds_angles = |&column: &usize| {
        let mut angles: Vec<f64> =
            columns.texts(column).take(200).filter_map(angle::parse).map(|it| it.degrees).collect();
        angles.sort_by(f64::total_cmp);
        columns.share(column, is_precise) >= 0.6
            && angles[angles.len() * 4 / 5] - angles[angles.len() / 5] < WIDEST_SPREAD
    };
    let is_size = |&it: &usize| {
        columns.headers[it]
            .words
            .iter()
            .any(|word| ["shape", "area", "length"].contains(&word.as_str()))
    };
    let found: Vec<usize> =
        columns.free.iter().copied().filter(|it| !is_size(it) && holds_angles(it)).collect();
    found.windows(2).map(|pair| [pair[0], pair[1]]).min_by_key(|[first, second]| second - first)
}
