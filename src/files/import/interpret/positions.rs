//! Where each row is.

use std::borrow::Cow;

use super::coordinates::{self, Transform};
use super::place::{Place, RawPosition};
use super::{Input, Reading, formats};
use crate::files::import::crs::Crs;
use crate::files::import::field::{Field, Form, Kind};
use crate::files::import::geometry;
use crate::files::import::guess::Header;
use crate::files::import::notation::DecimalMark;
use crate::files::import::question::{Note, Question, counted, quoted};
use crate::files::import::shape::Shape;
use crate::files::import::table::{Cell, Row};
use crate::files::import::values::angle::{self, Angle};
use crate::files::import::values::{is_among, number};
use crate::model::list_text;

pub const MISSING: &str = "It has no position.";

enum Source {
    Shapes,
    OneColumn {
        column: usize,
        is_east_first: bool,
    },
    /// A header such as `Longitude (W)` gives the sign that its numbers leave out.
    TwoColumns {
        east: usize,
        north: usize,
        is_west: bool,
        is_south: bool,
        /// Only for a projected grid, where `319,500` may be metres with their thousands grouped.
        grid_mark: Option<DecimalMark>,
    },
}

/// A place or a reason for each row. `None`, with a question, if no row can be placed yet.
pub fn locate(
    input: Input,
    rows: &[&Row],
    reading: &mut Reading,
) -> Option<Vec<Result<Place, String>>> {
    let kind = input.mapping.kind;
    let source = match source(input, reading) {
        Some(source) if kind != Kind::Teams => source,
        _ if matches!(kind, Kind::Teams | Kind::Areas) => {
            return Some(vec![Ok(Place::Nowhere); rows.len()]);
        }
        _ if [Field::On, Field::FedBy].into_iter().any(|it| input.column(it).is_some()) => {
            reading.mapped_fields.push("at");
            return Some(vec![Err(MISSING.into()); rows.len()]);
        }
        _ => {
            let headers = list_text(input.table.headers.iter().map(|it| quoted(it)));
            let text = format!(
                "Found no latitude and longitude among the columns {headers}. Which hold the \
                 position? Relight does not look up addresses."
            );
            reading.questions.push(Question::new(
                text,
                "--column lat=HEADER --column lon=HEADER, or --as teams",
            ));
            return None;
        }
    };
    let raws: Vec<_> = rows.iter().map(|row| source.read(input, row)).collect();
    let readable: Vec<&RawPosition> =
        raws.iter().flatten().filter(|raw| raw.point != [0.0; 2]).collect();
    let transform = coordinates::choose_transform(input, &readable, reading)?;
    let is_area = kind == Kind::Areas;
    reading.mapped_fields.push(if is_area { "outline" } else { "at" });
    let shapes = readable.iter().filter(|raw| !matches!(*raw.shape, Shape::Point(_))).count();
    if shapes > 0 && !is_area {
        let text = format!("Took a point on the polygon or line of {}.", counted(shapes, "row"));
        reading.notes.push(Note::with_flag(text, "--as areas"));
    }
    let place = |(row, raw): (&&Row, Result<RawPosition, String>)| match raw {
        Err(_) if is_area && source.is_empty(row) => Ok(Place::Nowhere),
        raw if is_area => outline(&raw?, &transform),
        raw => raw.and_then(|raw| transform.position(raw.point, raw.is_labelled)).map(Place::At),
    };
    let mut places: Vec<_> = rows.iter().zip(raws).map(place).collect();
    coordinates::check_outliers(rows, &mut places, reading);
    Some(places)
}

fn outline(raw: &RawPosition, transform: &Transform) -> Result<Place, String> {
    let corners = raw.shape.outline().ok_or("It is not a polygon, so it outlines no area.")?;
    let corners = corners.into_iter().map(|corner| transform.corner(corner, false));
    corners.collect::<Result<_, _>>().map(Place::Outline)
}

fn source(input: Input, reading: &mut Reading) -> Option<Source> {
    let either = |first, second| input.column(first).or(input.column(second));
    if let (Some(east), Some(north)) = (either(Field::Lon, Field::X), either(Field::Lat, Field::Y))
    {
        let says = |field, letter: &str, word: &str| {
            let words = input.column(field).map(|it| Header::new(&input.table.headers[it]).words);
            let words = words.unwrap_or_default();
            let is_both_ways = words.iter().any(|it| is_among(it, "n north e east"));
            !is_both_ways && words.last().is_some_and(|last| last == letter || last == word)
        };
        let (is_west, is_south) = (says(Field::Lon, "w", "west"), says(Field::Lat, "s", "south"));
        let crs = input.mapping.crs.as_deref().and_then(|crs| Crs::parse(crs).ok());
        let grid_mark = (crs.is_some_and(|crs| crs.is_projected()))
            .then(|| formats::decimal_mark(input, &[east, north], Form::Coordinate, reading));
        return Some(Source::TwoColumns { east, north, is_west, is_south, grid_mark });
    }
    let Some(column) = input.column(Field::Position) else {
        return input.table.rows.iter().any(|it| it.shape.is_some()).then_some(Source::Shapes);
    };
    let words = Header::new(&input.table.headers[column]).words.concat();
    let first = |names: &[&str]| names.iter().filter_map(|name| words.find(name)).min();
    let is_east_first = match (first(&["lon", "lng", "xy"]), first(&["lat"])) {
        (Some(east), north) => north.is_none_or(|north| east < north),
        (None, _) => false,
    };
    Some(Source::OneColumn { column, is_east_first })
}

impl Source {
    fn is_empty(&self, row: &Row) -> bool {
        match *self {
            Self::Shapes => row.shape.is_none(),
            Self::OneColumn { column, .. } => row.cell(column).is_blank(),
            Self::TwoColumns { east, north, .. } => {
                row.cell(east).is_blank() && row.cell(north).is_blank()
            }
        }
    }

    fn read<'a>(&self, input: Input, row: &'a Row) -> Result<RawPosition<'a>, String> {
        let unreadable = |column: usize, wanted: &str| {
            let (text, header) = (&row.cell(column).text, &input.table.headers[column]);
            format!("{} in {} is not {wanted}.", quoted(text), quoted(header))
        };
        match *self {
            _ if self.is_empty(row) => Err(MISSING.into()),
            Self::Shapes => RawPosition::new(Cow::Borrowed(row.shape.as_ref().ok_or(MISSING)?)),
            Self::OneColumn { column, is_east_first } => {
                let text = &row.cell(column).text;
                if let Some(shape) = geometry::parse(text) {
                    return RawPosition::new(Cow::Owned(shape));
                }
                let [first, second] = angle::parse_pair(text)
                    .ok_or_else(|| unreadable(column, "a position such as 57.70, 11.97"))?;
                if is_east_first {
                    RawPosition::from_angles(first, second)
                } else {
                    RawPosition::from_angles(second, first)
                }
            }
            Self::TwoColumns { east, north, is_west, is_south, grid_mark } => {
                let read = |column, is_negative: bool| {
                    let mut angle = coordinate(row.cell(column), grid_mark)
                        .ok_or_else(|| unreadable(column, "a coordinate"))?;
                    if is_negative && angle.axis.is_none() {
                        angle.degrees = -angle.degrees.abs();
                    }
                    Ok::<_, String>(angle)
                };
                let north = read(north, is_south)?;
                RawPosition::from_angles(read(east, is_west)?, north)
            }
        }
    }
}

/// Metres may have their thousands grouped. `500 000` is no angle, though it looks like one.
fn coordinate(cell: &Cell, grid_mark: Option<DecimalMark>) -> Option<Angle> {
    let mark = grid_mark.filter(|_| !cell.is_number);
    let metres = || {
        let metres = number::parse(&cell.text, mark.unwrap_or(DecimalMark::Point))?;
        Some(Angle { degrees: metres, axis: None })
    };
    let angle = || angle::parse(&cell.text);
    if mark.is_some() || cell.text.contains(' ') {
        metres().or_else(angle)
    } else {
        angle().or_else(metres)
    }
}
