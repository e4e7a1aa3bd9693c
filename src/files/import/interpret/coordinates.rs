//! What the coordinates are: degrees, a projected grid or a plane, and which way round.

use super::place::{Place, RawPosition};
use super::{Input, Reading};
use crate::files::import::crs::Crs;
use crate::files::import::field::Field;
use crate::files::import::geometry;
use crate::files::import::mapping::{DEGREES, PLANE};
use crate::files::import::question::{Answer, Note, Question};
use crate::files::import::shape::Point;
use crate::files::import::table::Row;
use crate::model::{EARTH_RADIUS_KM, Position};

/// The places of one scenario are nearer to each other than this.
const FAR_KM: f64 = 1_000.0;
const CRS_FLAGS: &str = "--crs EPSG:CODE, --crs FILE.prj, or --crs plane for kilometres on a plane";

pub struct Transform {
    /// `None` on a plane.
    crs: Option<Crs>,
    is_swapped: bool,
}

impl Transform {
    pub fn position(&self, point: Point, is_labelled: bool) -> Result<Position, String> {
        if point == [0.0; 2] && self.crs.is_some() {
            return Err("It is at 0, 0, which stands for a missing position.".into());
        }
        self.corner(point, is_labelled)
    }

    pub fn corner(&self, [x, y]: Point, is_labelled: bool) -> Result<Position, String> {
        let [x, y] = if self.is_swapped && !is_labelled { [y, x] } else { [x, y] };
        let Some(crs) = &self.crs else { return Ok(Position::Plane { x, y }) };
        match crs.to_degrees([x, y]) {
            Some([lon, lat]) if is_on_globe([lon, lat]) => Ok(Position::Globe { lat, lon }),
            Some([lon, lat]) if is_on_globe([lat, lon]) => Err(format!(
                "Its latitude {lat} is beyond ±90. Latitude and longitude may be swapped."
            )),
            _ if crs.is_wgs84() => Err(format!("Latitude {y}, longitude {x} is not on the globe.")),
            _ => Err(format!("{x}, {y} lies outside {}.", crs.name)),
        }
    }
}

fn is_on_globe([lon, lat]: Point) -> bool {
    lon.abs() <= 180.0 && lat.abs() <= 90.0
}

/// Whether two positions could be those of one and the same damage.
pub fn are_close(first: Position, second: Position) -> bool {
    const CLOSE_KM: f64 = 2.0;
    let ([x1, y1], [x2, y2]) = (first.xy(), second.xy());
    let distance =
        if first.is_planar() { (x2 - x1).hypot(y2 - y1) } else { km([x1, y1], [x2, y2]) };
    distance < CLOSE_KM
}

pub fn are_in_one_region(first: Point, second: Point) -> bool {
    km(first, second) < FAR_KM / 2.0
}

fn km(from: Point, to: Point) -> f64 {
    let ([lon1, lat1], [lon2, lat2]) = (from.map(f64::to_radians), to.map(f64::to_radians));
    let cosine = lat1.sin() * lat2.sin() + lat1.cos() * lat2.cos() * (lon2 - lon1).cos();
    cosine.clamp(-1.0, 1.0).acos() * EARTH_RADIUS_KM
}

/// The median on each axis.
pub fn middle(points: impl Iterator<Item = Point> + Clone) -> Option<Point> {
    let median = |axis: usize| {
        let mut values: Vec<f64> = points.clone().map(|point| point[axis]).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied()
    };
    Some([median(0)?, median(1)?])
}

/// `None`, with a question, if the coordinates cannot be used as they are.
pub fn choose_transform(
    input: Input,
    raws: &[&RawPosition],
    reading: &mut Reading,
) -> Option<Transform> {
    let crs = match system(input, raws, reading) {
        Ok(crs) => crs,
        Err(cause) => {
            let question =
                Question::new(format!("{cause} Which coordinate system is it?"), CRS_FLAGS)
                    .choice("Web Mercator, as web maps export it", Answer::Crs("EPSG:3857".into()))
                    .choice("Kilometres on a plane", Answer::Crs(PLANE.into()))
                    .choice("Latitude and longitude", Answer::Crs(DEGREES.into()));
            reading.questions.push(question);
            return None;
        }
    };
    let mut transform = Transform { crs, is_swapped: input.mapping.swap == Some(true) };
    if transform.is_swapped {
        reading.notes.push(Note::with_flag("Swapped the two coordinates.", "--swap no"));
    }
    match &transform.crs {
        Some(crs) if !crs.is_wgs84() => {
            let caveat = if crs.has_unknown_datum {
                ", whose datum is unknown: positions may be some 100 m off"
            } else {
                ""
            };
            reading
                .notes
                .push(Note::with_flag(format!("Reprojected from {}{caveat}.", crs.name), "--crs"));
        }
        Some(_) if input.mapping.swap.is_none() => {
            transform.is_swapped = is_swapped(input, raws, reading)
        }
        _ => {}
    }
    Some(transform)
}

/// `None` for a plane. Fails with the cause.
fn system(
    input: Input,
    raws: &[&RawPosition],
    reading: &mut Reading,
) -> Result<Option<Crs>, String> {
    let Input { table, mapping, scenario } = input;
    let has_columns = mapping.columns.keys().any(|field| field.is_positional());
    let srid =
        input.column(Field::Position).and_then(|it| geometry::srid(&table.values(it).next()?.text));
    let stated = mapping.crs.as_deref().or(table.crs.as_deref().filter(|_| !has_columns)).or(srid);
    let is_scenario_planar = scenario.places().next().map(|(_, at)| at.is_planar());
    let [x, y] = middle(raws.iter().map(|raw| raw.point)).unwrap_or_default();
    let fits_degrees = is_on_globe([x, y]) || is_on_globe([y, x]);
    let is_x_y = input.column(Field::X).is_some() && input.column(Field::Y).is_some();
    let is_planar = match (stated, is_scenario_planar) {
        (Some(stated), _) => stated.eq_ignore_ascii_case(PLANE),
        (None, Some(is_planar)) => is_planar && input.column(Field::Lat).is_none(),
        (None, None) => {
            is_x_y
                && x.abs().max(y.abs()) < 10_000.0
                && !(fits_degrees && look_like_degrees(input, raws))
        }
    };
    match (is_planar, is_scenario_planar) {
        (true, Some(false)) => {
            return Err("The scenario is on the globe, and this is on a plane.".into());
        }
        (false, Some(true)) => {
            return Err("The scenario is on a plane, and this is on the globe.".into());
        }
        _ => {}
    }
    if stated.is_none() && is_x_y && (is_planar || fits_degrees) {
        let (what, flag) = if is_planar {
            ("kilometres on a plane", "--crs degrees")
        } else {
            ("degrees", "--crs plane")
        };
        reading.notes.push(Note::with_flag(format!("Read x and y as {what}."), flag));
    }
    if is_planar {
        return Ok(None);
    }
    let crs = Crs::parse(stated.unwrap_or(DEGREES))?;
    if crs.is_wgs84() && x.abs().max(y.abs()) > 360.0 {
        return Err(format!(
            "Positions such as {x}, {y} are not degrees, and the file names no projection."
        ));
    }
    let all_fit = || !raws.is_empty() && raws.iter().all(|raw| is_on_globe(raw.point));
    if crs.is_projected() && mapping.crs.is_none() && all_fit() {
        let name = &crs.name;
        return Err(format!(
            "The file names {name}, but positions such as {x}, {y} look like degrees."
        ));
    }
    Ok(Some(crs))
}

/// Degrees have many decimals and lie together far from 0, 0; a plane is drawn from its origin.
fn look_like_degrees(input: Input, raws: &[&RawPosition]) -> bool {
    let is_fine = |value: f64| ((value * 100.0).round() - value * 100.0).abs() > 1e-6;
    let fine = raws.iter().filter(|raw| raw.point.into_iter().any(is_fine)).count();
    let is_clustered = |axis: usize| {
        let mut sizes: Vec<f64> = raws.iter().map(|raw| raw.point[axis].abs()).collect();
        sizes.sort_by(f64::total_cmp);
        sizes[sizes.len() / 10] > 0.55 * sizes[sizes.len() * 9 / 10]
    };
    // Relight's own tables say lat and lon where they mean degrees.
    !input.table.is_relight_table() && fine * 2 > raws.len() && (is_clustered(0) || is_clustered(1))
}

fn is_swapped(input: Input, raws: &[&RawPosition], reading: &mut Reading) -> bool {
    let unlabelled = || raws.iter().filter(|raw| !raw.is_labelled).map(|raw| raw.point);
    let Some([lon, lat]) = middle(unlabelled()) else { return false };
    let share_on_globe =
        |turn: fn(Point) -> Point| unlabelled().filter(|&it| is_on_globe(turn(it))).count();
    let is_unsure = input.mapping.order_is_unsure;
    let home =
        middle(input.scenario.places().map(|(_, at)| at.xy()).collect::<Vec<_>>().into_iter());
    let is_near = |point| home.is_some_and(|home| km(home, point) < FAR_KM);
    let is_nearer_swapped = home.is_some_and(|home| {
        is_near([lat, lon]) && km(home, [lat, lon]) * 3.0 + 50.0 < km(home, [lon, lat])
    });
    let cause = match () {
        () if share_on_globe(|[x, y]| [y, x]) > 2 * share_on_globe(|point| point) => {
            let text = "The latitudes are beyond ±90, so they are swapped. Turned them round.";
            reading.notes.push(Note::with_flag(text, "--swap no"));
            return true;
        }
        () if lon.abs() > 90.0 => return false,
        () if is_nearer_swapped && is_unsure => return true,
        () if is_nearer_swapped => "They lie near the scenario only when swapped.",
        () if is_near([lon, lat]) => return false,
        () if !(-60.0..72.0).contains(&lat) && (-60.0..72.0).contains(&lon) => {
            "They lie in the polar regions, and may be swapped."
        }
        () if is_unsure => "The headers do not say which is the latitude.",
        () => return false,
    };
    let text = format!(
        "The positions are around latitude {lat}, longitude {lon}. {cause} Which is right?"
    );
    let question = Question::new(text, "--swap no to keep them, or --swap yes")
        .choice(format!("Latitude {lat}, longitude {lon}"), Answer::Swap(false))
        .choice(format!("Latitude {lon}, longitude {lat}"), Answer::Swap(true));
    reading.questions.push(question);
    false
}

/// Refuses single rows that are swapped, and points out others that lie far from the rest.
pub fn check_outliers(rows: &[&Row], places: &mut [Result<Place, String>], reading: &mut Reading) {
    let on_globe = |place: &Result<Place, String>| match place {
        Ok(Place::At(at)) if !at.is_planar() => Some(at.xy()),
        _ => None,
    };
    let points: Vec<Point> = places.iter().filter_map(on_globe).collect();
    let Some(centre) = middle(points.iter().copied()).filter(|_| points.len() > 2) else { return };
    let mut distances: Vec<f64> = points.iter().map(|&point| km(centre, point)).collect();
    distances.sort_by(f64::total_cmp);
    let reach = (10.0 * distances[(distances.len() - 1) * 3 / 4]).max(200.0);
    for (row, place) in rows.iter().zip(places) {
        let Some([lon, lat]) = on_globe(place) else { continue };
        let distance = km(centre, [lon, lat]);
        if distance > reach && km(centre, [lat, lon]) < reach.min(distance / 4.0) {
            *place = Err(format!(
                "Its latitude {lat} and longitude {lon} look swapped: \
                 the other way round, it lies among the rest."
            ));
        } else if distance > reach.max(FAR_KM / 2.0) {
            reading.adjust(
                row.number,
                format!("It lies {distance:.0} km from the rest. Check its position."),
            );
        }
    }
}
