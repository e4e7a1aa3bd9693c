//! A whole shape in one cell: WKT, GeoJSON, or a point as PostGIS writes it.

use wkt::TryFromWkt;

use super::json::shapes::shape_from_json;
use super::shape::Shape;
use super::table::Table;

pub fn parse(text: &str) -> Option<Shape> {
    if text.starts_with('{') {
        return shape_from_json(text);
    }
    well_known_text(text).or_else(|| well_known_binary(text))
}

/// The EPSG code in `SRID=3006;POINT(…)`.
pub fn srid(text: &str) -> Option<&str> {
    Some(text.strip_prefix("SRID=")?.split_once(';')?.0)
}

/// For a table without shapes, such as a CSV file: takes them from a column of WKT or GeoJSON.
pub fn take_shapes_from_cells(table: &mut Table) {
    if table.rows.iter().any(|row| row.shape.is_some()) {
        return;
    }
    let first_shape = |column: usize| {
        let mut cells = table.values(column).take(20);
        cells.find(|cell| parse(&cell.text).is_some()).map(|cell| (column, cell))
    };
    let Some((column, first)) = (0..table.headers.len()).find_map(first_shape) else { return };
    table.crs = srid(&first.text).map(str::to_owned).or(table.crs.clone());
    table.rows.iter_mut().for_each(|row| row.shape = parse(&row.cell(column).text));
}

fn well_known_text(text: &str) -> Option<Shape> {
    const MOST_COLLECTIONS: usize = 16;
    let text = text.rsplit(';').next().filter(|text| text.ends_with(')'))?.to_ascii_uppercase();
    // The parser recurses once per collection.
    if text.matches("COLLECTION").count() > MOST_COLLECTIONS {
        return None;
    }
    Shape::from_geometry(geo::Geometry::try_from_wkt_str(&text).ok()?)
}

fn well_known_binary(text: &str) -> Option<Shape> {
    let with_srid = text.strip_prefix("0101000020").and_then(|rest| rest.get(8..));
    let numbers = with_srid.or(text.strip_prefix("0101000000"))?;
    let number = |at: usize| {
        let bits = u64::from_str_radix(numbers.get(at..at + 16)?, 16).ok()?;
        Some(f64::from_bits(bits.swap_bytes()))
    };
    Some(Shape::Point([number(0)?, number(16)?]))
}
