//! Which time zone the spots seem to lie in: that of the nearest town in a built-in list.

use std::io::Read;
use std::sync::LazyLock;

use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use crate::model::{Position, Scenario};
use crate::network::in_space;

/// One line for each zone. `assets/time-zones/README.md` describes it.
const TOWNS: &[u8] = include_bytes!("../../assets/time-zones/places.tsv.gz");
/// A town that is at most this much farther than the nearest may be the right one as well.
const DOUBT_KM: f64 = 20.0;
const MOST_SPOTS_ASKED: usize = 12;
const MOST_SUGGESTED: usize = 3;

struct Zone {
    name: String,
    towns: Vec<[f64; 3]>,
}

static ZONES: LazyLock<Vec<Zone>> = LazyLock::new(|| {
    let mut text = String::new();
    let read = flate2::read::GzDecoder::new(TOWNS).read_to_string(&mut text);
    read.map_or_else(|_| Vec::new(), |_| text.lines().filter_map(zone).collect())
});

fn zone(line: &str) -> Option<Zone> {
    let (name, steps) = line.split_once('\t')?;
    let steps: Vec<f64> = steps.split(' ').map(|it| it.parse().ok()).collect::<Option<_>>()?;
    let towns = steps.as_chunks().0.iter().scan([0.0; 2], |[lat, lon], [north, east]| {
        (*lat, *lon) = (*lat + north, *lon + east);
        Some(in_space(Position::Globe { lat: *lat / 100.0, lon: *lon / 100.0 }))
    });
    Some(Zone { name: name.to_owned(), towns: towns.collect() })
}

/// The likeliest zone, then any that lie close by and keep another time. There are none if the
/// scenario has no clock, lies on a plane, or already keeps the time of one of them.
pub fn suggested_zones(scenario: &Scenario) -> Vec<&'static str> {
    if scenario.start.is_none() {
        return Vec::new();
    }
    let count = if scenario.spots.is_empty() { usize::MAX } else { scenario.spots.len() };
    let places = scenario.places().take(count).map(|(_, at)| at);
    let places: Vec<Position> = places.filter(|at| !at.is_planar() && at.is_on_globe()).collect();
    let asked = places.iter().step_by(places.len().div_ceil(MOST_SPOTS_ASKED).max(1));
    let year = scenario.start.as_deref().and_then(|start| start.trim().get(..4));
    let new_year = year.and_then(|year| format!("{year}-01-01T12:00Z").parse().ok());
    let offsets = |name: &str| offsets_in_year(name, new_year?);
    let own = scenario.time_zone.as_deref().and_then(offsets);
    let mut suggested: Vec<(&str, Vec<Offset>)> = Vec::new();
    for name in zones_around(asked.copied()) {
        match offsets(name) {
            Some(offsets) if own.as_ref() == Some(&offsets) => return Vec::new(),
            Some(offsets) if suggested.iter().all(|(_, known)| *known != offsets) => {
                suggested.push((name, offsets));
            }
            _ => {}
        }
    }
    suggested.into_iter().map(|(name, _)| name).take(MOST_SUGGESTED).collect()
}

/// Those that are nearest to the most places come first.
fn zones_around(places: impl Iterator<Item = Position>) -> Vec<&'static str> {
    // For each zone: to how many places it is nearest, and by how little it misses one.
    let mut tally = vec![(0, f64::INFINITY); ZONES.len()];
    for [x, y, z] in places.map(in_space) {
        let squared = |&[a, b, c]: &[f64; 3]| (a - x).powi(2) + (b - y).powi(2) + (c - z).powi(2);
        let km_to = |zone: &Zone| zone.towns.iter().map(squared).fold(f64::MAX, f64::min).sqrt();
        let distances: Vec<f64> = ZONES.iter().map(km_to).collect();
        let least = distances.iter().copied().fold(f64::INFINITY, f64::min);
        for ((votes, miss), km) in tally.iter_mut().zip(distances) {
            (*votes, *miss) = (*votes + usize::from(km == least), miss.min(km - least));
        }
    }
    let mut near: Vec<_> = ZONES.iter().zip(tally).filter(|(_, it)| it.1 <= DOUBT_KM).collect();
    near.sort_by(|(_, a), (_, b)| b.0.cmp(&a.0).then(a.1.total_cmp(&b.1)));
    near.into_iter().map(|(zone, _)| zone.name.as_str()).collect()
}

/// On each day. Zones that agree in these give the same plan.
fn offsets_in_year(name: &str, new_year: Timestamp) -> Option<Vec<Offset>> {
    let zone = TimeZone::get(name.trim()).ok()?;
    let noon = |day: i64| new_year.checked_add(SignedDuration::from_hours(24 * day)).ok();
    (0..365).map(|day| Some(zone.to_offset(noon(day)?))).collect()
}

/// For the command line, where a scenario has a clock but no zone.
pub fn missing_zone_note(scenario: &Scenario) -> Option<String> {
    let zones = scenario.time_zone.is_none().then(|| suggested_zones(scenario))?;
    (!zones.is_empty()).then(|| {
        format!(
            "The scenario has no time_zone, so its clock never changes for daylight saving. \
             The spots seem to lie in {}.",
            zones.join(" or ")
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Spot;

    fn scenario(places: &[(f64, f64)]) -> Scenario {
        let spot = |&(lat, lon)| Spot::new("S".into(), Position::Globe { lat, lon }, 1.0);
        let start = Some("2027-01-11T06:00".into());
        Scenario { start, spots: places.iter().map(spot).collect(), ..Scenario::default() }
    }

    #[test]
    fn places_get_the_zone_that_they_are_known_to_have() {
        for (at, zone) in [
            ((44.32, -69.78), "America/New_York"),
            ((33.45, -112.07), "America/Phoenix"),
            ((57.71, 11.97), "Europe/Stockholm"),
            ((33.59, 130.40), "Asia/Tokyo"),
            ((-27.47, 153.03), "Australia/Brisbane"),
            ((18.22, -66.43), "America/Puerto_Rico"),
            ((-16.80, -179.99), "Pacific/Fiji"),
        ] {
            assert_eq!(suggested_zones(&scenario(&[at])), [zone]);
        }
        assert!(ZONES.len() > 300);
        assert!(ZONES.iter().all(|zone| TimeZone::get(&zone.name).is_ok()));
    }

    #[test]
    fn at_a_border_both_sides_are_offered_if_their_clocks_differ() {
        let (badajoz, elvas, strasbourg) = ((38.88, -6.97), (38.88, -7.16), (48.58, 7.75));
        assert_eq!(suggested_zones(&scenario(&[badajoz])), ["Europe/Madrid", "Europe/Lisbon"]);
        let mostly_west = scenario(&[badajoz, elvas, elvas]);
        assert_eq!(suggested_zones(&mostly_west), ["Europe/Lisbon", "Europe/Madrid"]);
        assert_eq!(suggested_zones(&scenario(&[strasbourg])), ["Europe/Paris"]);
    }

    #[test]
    fn a_zone_that_keeps_the_right_time_is_left_alone() {
        let with = |zone: &str| {
            suggested_zones(&Scenario { time_zone: Some(zone.into()), ..scenario(&[(57.7, 12.0)]) })
        };
        assert_eq!(with("Europe/Berlin"), [""; 0]);
        assert_eq!(with("UTC"), ["Europe/Stockholm"]);
        let mut planar = scenario(&[(57.7, 12.0)]);
        planar.spots[0].at = Position::Plane { x: 12.0, y: 57.7 };
        assert_eq!(suggested_zones(&planar), [""; 0]);
    }
}
