//! The country outlines and city names that are built in, for a map without a network.

use std::io::Read;
use std::sync::{Once, OnceLock};

use icu_normalizer::DecomposingNormalizerBorrowed;
use serde::Deserialize;

use super::camera::{Point, bounds, point_of};
use crate::model::Position;

const COUNTRIES: &[u8] = include_bytes!("../../../assets/basemap/countries-10m.json.gz");
const CITIES: &[u8] = include_bytes!("../../../assets/basemap/cities.tsv.gz");
/// The zoom up to which each level of detail is drawn.
const DETAIL_ZOOMS: [f64; 4] = [2.0, 4.0, 6.0, f64::INFINITY];
const POINTS_PER_PIECE: usize = 128;

pub struct Atlas {
    levels: [Vec<Piece>; 4],
    /// The largest first.
    pub cities: Vec<City>,
}

/// A stretch of outline that is short enough to be skipped whole when it is out of sight.
pub struct Piece {
    pub bounds: [Point; 2],
    pub points: Vec<Point>,
}

pub struct City {
    pub name: String,
    pub country: String,
    pub at: Position,
    pub point: Point,
    plain_name: String,
}

/// Of a TopoJSON file only the lines are needed, not which country they belong to.
#[derive(Deserialize)]
struct Topology {
    arcs: Vec<Vec<[i32; 2]>>,
    transform: Transform,
}

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

impl Atlas {
    /// `None` while it is being unpacked; the window is woken when it is there.
    pub fn get(ctx: &egui::Context) -> Option<&'static Self> {
        static ATLAS: OnceLock<Atlas> = OnceLock::new();
        static LOADING: Once = Once::new();
        LOADING.call_once(|| {
            let window = ctx.clone();
            std::thread::spawn(move || {
                ATLAS.get_or_init(Self::unpack);
                window.request_repaint();
            });
        });
        ATLAS.get()
    }

    fn unpack() -> Self {
        let topology = serde_json::from_str(&unzip(COUNTRIES)).map(lines_of).unwrap_or_default();
        let level = |zoom: f64| {
            let step = 1.5 / (256.0 * zoom.exp2());
            topology.iter().flat_map(|line| pieces(&thinned(line, step))).collect()
        };
        let cities = unzip(CITIES).lines().filter_map(City::parse).collect();
        Self { levels: DETAIL_ZOOMS.map(level), cities }
    }

    pub fn outlines(&self, zoom: f64) -> &[Piece] {
        &self.levels[DETAIL_ZOOMS.iter().take_while(|&&limit| zoom > limit).count()]
    }

    /// Exact names first, then by size. "Paris, US" narrows it to a country.
    pub fn find_cities(&self, query: &str) -> Vec<&City> {
        let (name, country) = query.split_once(',').unwrap_or((query, ""));
        let (name, country) = (plain(name.trim()), country.trim().to_uppercase());
        let is_meant =
            |city: &&City| city.plain_name.contains(&name) && city.country.starts_with(&country);
        let mut found: Vec<_> = self.cities.iter().filter(is_meant).collect();
        found.sort_by_key(|city| (city.plain_name != name, !city.plain_name.starts_with(&name)));
        found
    }
}

impl City {
    fn parse(line: &str) -> Option<Self> {
        let mut cells = line.split('\t');
        let (name, country) = (cells.next()?.to_owned(), cells.next()?.to_owned());
        let at =
            Position::Globe { lat: cells.next()?.parse().ok()?, lon: cells.next()?.parse().ok()? };
        Some(Self { plain_name: plain(&name), name, country, at, point: point_of(at) })
    }
}

/// In lower case and without accents or apostrophes, as any keyboard can type it.
fn plain(name: &str) -> String {
    let name = name.to_lowercase();
    if name.is_ascii() {
        return name.replace('\'', "");
    }
    let mut plain = String::new();
    for letter in DecomposingNormalizerBorrowed::new_nfd().normalize(&name).chars() {
        match letter {
            '\u{300}'..='\u{36f}' | '\'' | '‘' | '’' | 'ʻ' => {}
            // These have no decomposition.
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'ß' => plain.push_str("ss"),
            'đ' | 'ð' => plain.push('d'),
            'ə' => plain.push('e'),
            'ħ' => plain.push('h'),
            'ı' => plain.push('i'),
            'ł' => plain.push('l'),
            'ø' => plain.push('o'),
            '–' => plain.push('-'),
            _ => plain.push(letter),
        }
    }
    plain
}

fn unzip(bytes: &[u8]) -> String {
    let mut text = String::new();
    let _ = flate2::read::GzDecoder::new(bytes).read_to_string(&mut text);
    text
}

fn lines_of(Topology { arcs, transform }: Topology) -> Vec<Vec<Point>> {
    let Transform { scale, translate } = transform;
    let mut lines = Vec::new();
    for arc in arcs {
        let points = arc.into_iter().scan([0, 0], |at, [east, north]| {
            *at = [at[0] + east, at[1] + north];
            let [lon, lat] = [0, 1].map(|axis| f64::from(at[axis]) * scale[axis] + translate[axis]);
            Some(point_of(Position::Globe { lat, lon }))
        });
        // A line that crosses the date line must not be drawn across the whole map.
        let points: Vec<Point> = points.collect();
        lines.extend(points.chunk_by(|a, b| (a[0] - b[0]).abs() < 0.5).map(<[Point]>::to_vec));
    }
    lines
}

/// Leaves out points that are nearer than `step` to the last one kept, but keeps both ends.
fn thinned(line: &[Point], step: f64) -> Vec<Point> {
    let mut kept = line.to_vec();
    kept.dedup_by(|a, b| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < step);
    kept.extend(line.last().filter(|&last| kept.last() != Some(last)));
    kept
}

fn pieces(line: &[Point]) -> Vec<Piece> {
    let starts = (0..line.len().saturating_sub(1)).step_by(POINTS_PER_PIECE);
    let piece = |start: usize| {
        let points = line[start..line.len().min(start + POINTS_PER_PIECE + 1)].to_vec();
        Some(Piece { bounds: bounds(points.iter().copied())?, points })
    };
    starts.filter_map(piece).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_map_has_coasts_and_finds_cities_as_people_type_them() {
        let atlas = Atlas::unpack();
        let first = |query| atlas.find_cities(query)[0];
        assert_eq!(first("malmo").name, "Malmö");
        assert_eq!(first("paris").country, "FR");
        assert_eq!(first("Paris, us").country, "US");
        assert_eq!(first("trebic").name, "Třebíč");
        assert_eq!(first("xian").name, "Xi’an");
        assert!(atlas.cities.iter().all(|city| city.plain_name.is_ascii()));
        let [x, y] = first("Reykjavik").point;
        let is_near = |point: &Point| (point[0] - x).hypot(point[1] - y) < 0.002;
        for zoom in [3.0, 12.0] {
            assert!(atlas.outlines(zoom).iter().flat_map(|piece| &piece.points).any(is_near));
        }
    }
}
