//! How fast a road is driven on an ordinary day.

use super::osm::Tags;

pub const CRAWL_KMH: f32 = 6.0;
pub const FERRY_KMH: f32 = 15.0;
/// Junctions and traffic keep the average below the limit.
const SHARE_OF_LIMIT: f32 = 0.9;
const FASTEST_KMH: f32 = 120.0;
const UNPAVED_KMH: f32 = 30.0;

/// The speed where no limit is mapped; `None` for a class that is not built for cars.
pub fn usual_kmh(class: &str, tags: Tags) -> Option<f32> {
    Some(match class {
        "motorway" => 100.0,
        "trunk" => 70.0,
        "motorway_link" | "primary" => 65.0,
        "trunk_link" | "primary_link" | "secondary" => 60.0,
        "secondary_link" | "tertiary" => 50.0,
        "tertiary_link" => 40.0,
        "unclassified" | "residential" => 30.0,
        "service" if matches!(tags.get("service"), Some("parking_aisle" | "driveway")) => 10.0,
        "service" | "road" => 20.0,
        "track" if matches!(tags.get("tracktype"), Some("grade4" | "grade5")) => CRAWL_KMH,
        "track" => 15.0,
        "living_street" => 10.0,
        _ => return None,
    })
}

pub fn kmh(tags: Tags, usual_kmh: f32, is_along: bool) -> f32 {
    let keys = [if is_along { "maxspeed:forward" } else { "maxspeed:backward" }, "maxspeed"];
    let limit = keys.iter().find_map(|key| limit_kmh(tags.get(key)?));
    let kmh = limit.map_or(usual_kmh, |limit| (limit * SHARE_OF_LIMIT).min(FASTEST_KMH));
    match (tags.get("highway"), tags.get("surface")) {
        // The general limit of a country says nothing about a farm track.
        (Some("track") | None, _) => kmh.min(usual_kmh),
        (
            _,
            Some("unpaved" | "gravel" | "dirt" | "earth" | "ground" | "grass" | "sand" | "mud"),
        ) => kmh.min(UNPAVED_KMH),
        _ => kmh,
    }
}

/// Of a list such as `50;30`, the lowest.
fn limit_kmh(text: &str) -> Option<f32> {
    let one = |text: &str| {
        let text = text.trim().rsplit(':').next()?.trim_start_matches("zone");
        let digits = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
        let kmh = match (text[..digits].parse::<f32>(), text[digits..].trim()) {
            (Ok(number), "" | "km/h" | "kmh" | "kph") => number,
            (Ok(number), "mph") => number * 1.609_344,
            (Ok(number), "knots") => number * 1.852,
            (_, "walk") => CRAWL_KMH,
            (_, "living_street") => 10.0,
            (_, "urban") => 50.0,
            (_, "rural") => 80.0,
            (_, "none") => 130.0,
            _ => return None,
        };
        (kmh >= 1.0).then_some(kmh)
    };
    text.split(';').filter_map(one).min_by(f32::total_cmp)
}

/// `mm`, `hh:mm`, `hh:mm:ss` or `PT1H30M`.
pub fn duration_minutes(text: &str) -> Option<f32> {
    let number = |text: &str| text.trim().parse::<f32>().ok();
    let minutes = match text.strip_prefix("PT") {
        Some(parts) => (parts.split_inclusive(['H', 'M', 'S']))
            .map(|part| {
                let mut units = [('H', 60.0), ('M', 1.0), ('S', 1.0 / 60.0)].into_iter();
                units.find_map(|(letter, unit)| Some(number(part.strip_suffix(letter)?)? * unit))
            })
            .sum::<Option<f32>>()?,
        None => match text.split(':').map(number).collect::<Option<Vec<_>>>()?[..] {
            [minutes] => minutes,
            [hours, minutes] => hours * 60.0 + minutes,
            [hours, minutes, seconds] => hours * 60.0 + minutes + seconds / 60.0,
            _ => return None,
        },
    };
    (minutes > 0.0 && minutes.is_finite()).then_some(minutes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_read_in_their_units() {
        let texts =
            ["50", "30 mph", "30mph", "10 knots", "DE:urban", "DE:zone30", "70; 40", "walk"];
        let limits = texts.map(|text| limit_kmh(text).unwrap().round());
        assert_eq!(limits, [50.0, 48.0, 48.0, 19.0, 50.0, 30.0, 40.0, 6.0]);
        assert_eq!(["signals", "0", "", "-5", "٥٠"].map(limit_kmh), [None; 5]);
    }

    #[test]
    fn durations_are_read_in_each_notation() {
        let minutes = ["45", "01:30", "0:10:30", "PT1H5M"].map(duration_minutes);
        assert_eq!(minutes, [45.0, 90.0, 10.5, 65.0].map(Some));
        assert_eq!(["soon", "0", "PT", "inf"].map(duration_minutes), [None; 4]);
    }
}
