//! A Shapefile: shapes, with their table, code page and projection in files beside them.

use std::io::Cursor;

use shapefile::record::traits::HasXY;

use super::{ReadOptions, dbf, encoding};
use crate::files::import::question::Note;
use crate::files::import::shape::{Parts, Point, Shape};
use crate::files::import::table::{Row, Table, check_size};

/// The endings of the files beside a `.shp` that are read.
pub const OTHER_PARTS: &str = "dbf prj cpg";

/// `beside` gives the file of the same name with another ending.
pub fn read<'a>(
    name: &str,
    shp: &[u8],
    beside: impl Fn(&str) -> Option<&'a [u8]>,
    options: ReadOptions,
) -> Result<Table, String> {
    let text = |ending| Some(encoding::decode(beside(ending)?, None).ok()?.0);
    let mut shapes = shapes(shp)?;
    let code_page = options.encoding.or_else(|| encoding::named(&text("cpg")?));
    let mut table = match beside("dbf") {
        Some(bytes) => dbf::read(bytes, code_page, shapes.len())?,
        None => Table {
            rows: (1..=shapes.len()).map(|number| Row { number, ..Row::default() }).collect(),
            notes: vec![Note::new("The .dbf file is missing, so there are only shapes.")],
            ..Table::default()
        },
    };
    for row in &mut table.rows {
        row.shape = shapes[row.number - 1].take();
    }
    let crs = text("prj").filter(|text| !text.trim().is_empty());
    Ok(Table { name: name.to_owned(), crs, ..table })
}

fn shapes(shp: &[u8]) -> Result<Vec<Option<Shape>>, String> {
    let damaged = |error| format!("The .shp file is damaged ({error}). Export the layer again.");
    let mut reader = shapefile::ShapeReader::new(Cursor::new(shp)).map_err(damaged)?;
    let mut shapes = Vec::new();
    for shape in reader.iter_shapes() {
        shapes.push(flat(&shape.map_err(damaged)?).finish());
        check_size(shapes.len(), 1)?;
    }
    Ok(shapes)
}

/// Without heights and measures.
fn flat(shape: &shapefile::Shape) -> Parts {
    use shapefile::Shape::*;
    let points = |points| Parts { points, ..Parts::default() };
    let lines = |lines| Parts { lines, ..Parts::default() };
    let rings = |rings| Parts { rings, ..Parts::default() };
    match shape {
        NullShape => Parts::default(),
        Point(point) => points(path(&[*point])),
        PointM(point) => points(path(&[*point])),
        PointZ(point) => points(path(&[*point])),
        Multipoint(all) => points(path(all.points())),
        MultipointM(all) => points(path(all.points())),
        MultipointZ(all) => points(path(all.points())),
        Polyline(all) => lines(paths(all.parts())),
        PolylineM(all) => lines(paths(all.parts())),
        PolylineZ(all) => lines(paths(all.parts())),
        Polygon(all) => rings(paths(all.rings())),
        PolygonM(all) => rings(paths(all.rings())),
        PolygonZ(all) => rings(paths(all.rings())),
        Multipatch(all) => lines(paths(all.patches())),
    }
}

fn path(points: &[impl HasXY]) -> Vec<Point> {
    points.iter().map(|point| [point.x(), point.y()]).collect()
}

fn paths<P: HasXY>(parts: &[impl AsRef<[P]>]) -> Vec<Vec<Point>> {
    parts.iter().map(|part| path(part.as_ref())).collect()
}
