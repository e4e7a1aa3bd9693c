//! The well-known text of a `.prj` file, in Esri's or OGC's dialect, as a PROJ string.

use std::collections::BTreeMap;

use super::{Definition, datums, epsg};
use crate::files::import::question::quoted;

const DEEPEST: usize = 16;
/// A part of a projection's name, and PROJ's name for it. The first that fits holds.
const PROJECTIONS: [(&str, &str); 17] = [
    ("southorient", "tmerc +axis=wsu"),
    ("transversemercator", "tmerc"),
    ("gausskruger", "tmerc"),
    ("lambertconformalconic", "lcc"),
    ("albers", "aea"),
    ("lambertazimuthal", "laea"),
    ("doublestereographic", "sterea"),
    ("obliquestereographic", "sterea"),
    ("stereographic", "stere"),
    ("azimuthcenter", "omerc"),
    ("obliquemercator", "omerc +no_uoff"),
    ("rectifiedskew", "omerc +no_uoff"),
    ("mercator", "merc"),
    ("cassini", "cass"),
    ("krovak", "krovak"),
    ("polyconic", "poly"),
    ("equidistantconic", "eqdc"),
];
const ANGLES: [(&str, &str); 10] = [
    ("xyplanerotation", "gamma"),
    ("centralmeridian", "lon_0"),
    ("longitudeoforigin", "lon_0"),
    ("longitudeofcenter", "lon_0"),
    ("latitudeoforigin", "lat_0"),
    ("latitudeofcenter", "lat_0"),
    ("standardparallel1", "lat_1"),
    ("standardparallel2", "lat_2"),
    ("azimuth", "alpha"),
    ("rectifiedgridangle", "gamma"),
];

/// `KEYWORD["name", 1, 2, CHILD[…]]`.
#[derive(Default)]
struct Node {
    keyword: String,
    name: String,
    numbers: Vec<f64>,
    children: Vec<Node>,
}

impl Node {
    fn child(&self, keyword: &str) -> Option<&Node> {
        self.children.iter().find(|child| child.keyword == keyword)
    }

    fn find(&self, keyword: &str) -> Option<&Node> {
        let inner = || self.children.iter().find_map(|child| child.find(keyword));
        if self.keyword == keyword { Some(self) } else { inner() }
    }

    fn number_of(&self, keyword: &str) -> Option<f64> {
        self.child(keyword)?.numbers.first().copied()
    }

    /// Its name in lower case without signs.
    fn key(&self) -> String {
        self.name.to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect()
    }
}

pub fn definition(text: &str) -> Result<Definition, String> {
    let unreadable = || format!("The coordinate system {} cannot be read.", quoted(text));
    let root = parse(text).ok_or_else(unreadable)?;
    let Some(globe) = root.find("GEOGCS") else {
        // The newer dialect names its EPSG code.
        let code = root.number_of("ID").ok_or_else(unreadable)?;
        return epsg::definition(&code.to_string());
    };
    let (datum, has_unknown_datum) = datum(globe).ok_or_else(unreadable)?;
    let Some(grid) = root.find("PROJCS") else {
        if degrees_per_unit(globe) != 1.0 {
            return Err(format!(
                "The coordinate system {} is not in degrees.",
                quoted(&globe.name)
            ));
        }
        let proj = format!("+proj=longlat {datum}");
        return Ok(Definition { name: globe.name.clone(), proj, has_unknown_datum });
    };
    let name = grid.name.clone();
    let method = grid.child("PROJECTION").ok_or_else(unreadable)?;
    let names = grid.key() + &method.key();
    if ["auxiliarysphere", "pseudomercator", "webmercator"].iter().any(|it| names.contains(it)) {
        return Ok(Definition { name, proj: epsg::WEB_MERCATOR.into(), has_unknown_datum: false });
    }
    let projection = projection(grid, globe, &method.key())
        .ok_or_else(|| format!("The projection {} is not built in.", quoted(&method.name)))?;
    Ok(Definition { name, proj: format!("{projection} {datum}"), has_unknown_datum })
}

/// Its PROJ parameters, and whether its shift to WGS 84 is unknown.
fn datum(globe: &Node) -> Option<(String, bool)> {
    let &[radius, flattening, ..] = &globe.find("SPHEROID")?.numbers[..] else { return None };
    let mut proj = match flattening {
        0.0 => format!("+R={radius}"),
        _ => format!("+a={radius} +rf={flattening}"),
    };
    let meridian = globe.number_of("PRIMEM").unwrap_or(0.0);
    let stated = globe.find("TOWGS84").filter(|it| it.numbers.iter().any(|&n| n != 0.0));
    let stated = stated.map(|shift| {
        let numbers: Vec<String> = shift.numbers.iter().map(f64::to_string).collect();
        format!("+towgs84={}", numbers.join(","))
    });
    let shift = stated.or_else(|| datums::shift(&globe.child("DATUM")?.key()));
    let has_unknown_datum = shift.is_none() && (radius - 6_378_137.0).abs() > 2.0;
    if let Some(shift) = shift.as_deref().or((!has_unknown_datum).then_some(datums::NO_SHIFT)) {
        proj += &format!(" {shift}");
    }
    if meridian != 0.0 {
        proj += &format!(" +pm={meridian}");
    }
    Some((proj, has_unknown_datum))
}

fn degrees_per_unit(globe: &Node) -> f64 {
    globe.number_of("UNIT").map_or(1.0, |unit| (unit.to_degrees() * 1e6).round() / 1e6)
}

fn projection(grid: &Node, globe: &Node, method: &str) -> Option<String> {
    let (_, mut proj) = *PROJECTIONS.iter().find(|(part, _)| method.contains(part))?;
    if method.contains("polar") || method.ends_with("pole") {
        return None;
    }
    let metres = grid.number_of("UNIT").unwrap_or(1.0);
    let degrees = degrees_per_unit(globe);
    let mut values = BTreeMap::from([("to_meter", metres)]);
    for parameter in grid.children.iter().filter(|child| child.keyword == "PARAMETER") {
        let (key, value) = (parameter.key(), *parameter.numbers.first()?);
        let angle = ANGLES.iter().find(|(name, _)| *name == key);
        values.extend(match key.as_str() {
            "falseeasting" => Some(("x_0", value * metres)),
            "falsenorthing" => Some(("y_0", value * metres)),
            "scalefactor" => Some(("k_0", value)),
            _ => angle.map(|&(_, name)| (name, value * degrees)),
        });
    }
    let mut copy = |from, to| {
        if let Some(&value) = values.get(from) {
            values.entry(to).or_insert(value);
        }
    };
    match proj {
        "lcc" => copy("lat_0", "lat_1"),
        "merc" => copy("lat_1", "lat_ts"),
        _ if proj.starts_with("omerc") => copy("lon_0", "lonc"),
        _ => {}
    }
    // The Swiss and the Hungarian grid.
    if proj == "omerc" && values.get("alpha") == Some(&90.0) {
        proj = "somerc";
    }
    let values = values.iter().map(|(name, value)| format!(" +{name}={value}"));
    Some(format!("+proj={proj}{}", values.collect::<String>()))
}

fn parse(text: &str) -> Option<Node> {
    let mut open: Vec<Node> = Vec::new();
    for (piece, is_quoted) in text.split('"').zip([false, true].into_iter().cycle()) {
        if is_quoted {
            let node = open.last_mut()?;
            if node.name.is_empty() {
                node.name = piece.to_owned();
            }
            continue;
        }
        for token in piece.split_inclusive(['[', ']', ',']) {
            let word = token.trim_end_matches(['[', ']', ',']).trim();
            if token.ends_with('[') {
                open.push(Node { keyword: word.to_uppercase(), ..Node::default() });
            } else if let Ok(number) = word.parse() {
                open.last_mut()?.numbers.push(number);
            }
            if open.len() > DEEPEST {
                return None;
            }
            if token.ends_with(']') {
                let closed = open.pop()?;
                match open.last_mut() {
                    Some(parent) => parent.children.push(closed),
                    None => return Some(closed),
                }
            }
        }
    }
    None
}
