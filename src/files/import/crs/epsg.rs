//! The EPSG codes of the world's and the common national grids.

use super::{Definition, datums};
use crate::files::import::question::quoted;

pub const WEB_MERCATOR: &str = "+proj=merc +a=6378137 +b=6378137";

/// The origins of Japan's nineteen zones: latitude, and longitude in degrees and minutes.
const JAPAN: [(u8, u8, u8); 19] = [
    (33, 129, 30),
    (33, 131, 0),
    (36, 132, 10),
    (33, 133, 30),
    (36, 134, 20),
    (36, 136, 0),
    (36, 137, 10),
    (36, 138, 30),
    (36, 139, 50),
    (40, 140, 50),
    (44, 140, 15),
    (44, 142, 15),
    (44, 144, 15),
    (26, 142, 0),
    (26, 127, 30),
    (26, 124, 0),
    (26, 131, 0),
    (20, 136, 0),
    (26, 154, 0),
];

pub fn definition(text: &str) -> Result<Definition, String> {
    let last = text.rsplit([':', '/', ' ']).next().unwrap_or_default().to_uppercase();
    let code =
        if matches!(&*last, "CRS84" | "WGS84" | "DEGREES") { Ok(4326) } else { last.parse() };
    let known = code.ok().and_then(|code| Some((code, modern(code).or_else(|| older(code))?)));
    let (code, proj) =
        known.ok_or_else(|| format!("The coordinate system {} is not built in.", quoted(text)))?;
    Ok(Definition { name: format!("EPSG:{code}"), proj, has_unknown_datum: false })
}

fn mercator(lat: f64, lon: f64, scale: f64, east: f64, north: f64) -> String {
    format!("+proj=tmerc +lat_0={lat} +lon_0={lon} +k={scale} +x_0={east} +y_0={north}")
}

fn conic([first, second]: [f64; 2], lat: f64, lon: f64, east: f64, north: f64) -> String {
    format!(
        "+proj=lcc +lat_1={first} +lat_2={second} +lat_0={lat} +lon_0={lon} +x_0={east} +y_0={north}"
    )
}

/// Systems whose datum is within a metre or two of WGS 84.
fn modern(code: u32) -> Option<String> {
    let north = |zone: u32| format!("+proj=utm +zone={zone}");
    let south = |zone: u32| format!("+proj=utm +zone={zone} +south");
    let japan = |zone: u32| {
        let (lat, degrees, minutes) = JAPAN[zone as usize];
        mercator(lat.into(), f64::from(degrees) + f64::from(minutes) / 60.0, 0.9999, 0.0, 0.0)
    };
    let projection = match code {
        3857 | 3785 | 900_913 | 102_100 | 102_113 => return Some(WEB_MERCATOR.into()),
        4326 | 4979 | 4258 | 4269 | 4283 | 7844 | 4612 | 6668 | 4674 | 4167 | 4171 | 4617
        | 4619 | 4490 | 6318 => "+proj=longlat".into(),
        32601..=32660 | 25828..=25838 | 26901..=26923 => north(code % 100),
        32701..=32760 | 28348..=28358 | 7846..=7859 => south(code % 100),
        31965..=31976 => north(code - 31954),
        31977..=31985 => south(code - 31960),
        6330..=6348 => north(code - 6329),
        3006 => north(33),
        3067 => north(35),
        6669..=6687 => japan(code - 6669),
        2443..=2461 => japan(code - 2443),
        2157 => mercator(53.5, -8.0, 0.99982, 600e3, 750e3),
        2180 => mercator(0.0, 19.0, 0.9993, 500e3, -5300e3),
        2193 => mercator(0.0, 173.0, 0.9996, 1600e3, 10_000e3),
        3763 => mercator(39.668_258_333, -8.133_108_333, 1.0, 0.0, 0.0),
        3826 => mercator(0.0, 121.0, 0.9999, 250e3, 0.0),
        5179 => mercator(38.0, 127.5, 0.9996, 1000e3, 2000e3),
        5186 => mercator(38.0, 127.0, 1.0, 200e3, 600e3),
        2154 => conic([49.0, 44.0], 46.5, 3.0, 700e3, 6600e3),
        3035 => "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000".into(),
        _ => return None,
    };
    Some(format!("{projection} +ellps=GRS80 {}", datums::NO_SHIFT))
}

fn older(code: u32) -> Option<String> {
    let swiss = |east: f64, north: f64| {
        format!("+proj=somerc +lat_0=46.952405556 +lon_0=7.439583333 +x_0={east} +y_0={north}")
    };
    let (projection, ellipsoid, datum) = match code {
        27700 => (mercator(49.0, -2.0, 0.999_601_271_7, 400e3, -100e3), "airy", "osgb"),
        2056 => (swiss(2600e3, 1200e3), "bessel", "ch1903"),
        21781 => (swiss(600e3, 200e3), "bessel", "ch1903"),
        2100 => (mercator(0.0, 24.0, 0.9996, 500e3, 0.0), "GRS80", "ggrs"),
        23028..=23038 => (format!("+proj=utm +zone={}", code % 100), "intl", "ed50"),
        31466..=31469 => {
            let zone = f64::from(code - 31464);
            (mercator(0.0, zone * 3.0, 1.0, zone * 1e6 + 500e3, 0.0), "bessel", "dhdn")
        }
        31370 => {
            let parallels = [51.166_667_233, 49.833_333_9];
            (conic(parallels, 90.0, 4.367_486_667, 150_000.013, 5_400_088.438), "intl", "belge1972")
        }
        28992 => {
            let origin = "+lat_0=52.156160556 +lon_0=5.387638889 +x_0=155000 +y_0=463000";
            (format!("+proj=sterea {origin} +k=0.9999079"), "bessel", "amersfoort")
        }
        _ => return None,
    };
    Some(format!("{projection} +ellps={ellipsoid} {}", datums::shift(datum)?))
}
