use std::io::Write;

use super::super::online_map::{ONE_PIXEL_PNG, tiles_drawn};
use super::*;
use crate::travel::roads::basemap::Kind;
use crate::ui::map::vector_tile::{Feature, decode};

const ZOOM: u32 = 12;
const STRAIGHT: &str = "travel: straight_line(),";

fn numbers(values: &[u64]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for mut value in values.iter().copied() {
        while value > 127 {
            bytes.push(value as u8 | 128);
            value >>= 7;
        }
        bytes.push(value as u8);
    }
    bytes
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// A PMTiles file that has this tile everywhere at one zoom, listed in a leaf directory.
fn tile_file(tile: &[u8], kind: u8) -> Vec<u8> {
    let (tile, count) = (packed(tile), 4u64.pow(ZOOM));
    let leaf = packed(&numbers(&[1, count / 3, count, tile.len() as u64, 1]));
    let root = packed(&numbers(&[1, count / 3, 0, leaf.len() as u64, 1]));
    let parts = [root, packed(br#"{"attribution": "<a>&copy; County survey</a>"}"#), leaf, tile];
    let (mut header, mut offset) = (b"PMTiles\x03".to_vec(), 127u64);
    for length in parts.iter().map(|part| part.len() as u64) {
        header.extend([offset, length].map(u64::to_le_bytes).concat());
        offset += length;
    }
    header.resize(97, 0);
    header.extend([2, 2, kind, ZOOM as u8, ZOOM as u8]);
    header
        .extend([9, 49, 11, 51].map(|degrees: i32| (degrees * 10_000_000).to_le_bytes()).concat());
    header.resize(127, 0);
    [header, parts.concat()].concat()
}

fn field(number: u64, bytes: &[u8]) -> Vec<u8> {
    [&numbers(&[number << 3 | 2, bytes.len() as u64]), bytes].concat()
}

/// A vector layer with one feature. Its geometry's steps are doubled, as the format has them.
fn layer(name: &str, [class, title]: [&str; 2], shape: u64, geometry: &[u64]) -> Vec<u8> {
    let feature =
        [field(2, &[0, 0, 1, 1]), numbers(&[3 << 3, shape]), field(4, &numbers(geometry))];
    let keys = ["class", "name"].map(|key| field(3, key.as_bytes()));
    let values = [class, title].map(|value| field(4, &field(1, value.as_bytes())));
    let head = [numbers(&[15 << 3, 2, 5 << 3, 4096]), field(1, name.as_bytes())];
    field(3, &[head.concat(), field(2, &feature.concat()), keys.concat(), values.concat()].concat())
}

#[test]
fn a_vector_basemap_is_drawn_in_the_maps_own_colours() {
    let (village, mut window) = Village::open(STRAIGHT, &[FARM]);
    let tile = [
        layer("transportation", ["motorway", "Ring"], 2, &[9, 0, 0, 10, 8192, 8192]),
        layer("water", ["lake", "Mere"], 3, &[9, 0, 0, 18, 8192, 0, 0, 8192, 15]),
        layer("place", ["village", "Tileton"], 1, &[9, 2000, 5000]),
    ];
    window.let_go_of(village.write("county.pmtiles", &tile_file(&tile.concat(), 1)));
    window.wait_until(|window| window.shows("© County survey"));
    window.press(Modifiers::NONE, Key::Minus);
    window.wait_until(|window| window.names("Tileton"));
    let palette = crate::ui::theme::Palette::of(&window.0.ctx);
    let streets = window.app().map.streets();
    assert!(streets.has_colour(palette.motorway) && streets.has_colour(palette.water));
}

#[test]
fn the_lines_of_an_unknown_schema_are_streets_and_a_damaged_tile_is_refused() {
    let tile = layer("cables", ["x", "Link"], 2, &[9, 0, 2048, 10, 8192, 0]);
    let paths = vec![vec![[0.0, 0.25], [1.0, 0.25]]];
    let street = Feature { kind: Kind::Street, name: "Link".into(), paths };
    assert_eq!(decode(tile.clone(), false), Some(vec![street]));
    assert_eq!(decode(tile.clone(), true), Some(Vec::new()));
    assert_eq!(decode(tile[..tile.len() - 3].to_vec(), true), None);
}

#[test]
fn a_raster_basemap_is_saved_with_the_scenario_and_asked_for_if_it_is_gone() {
    let (village, mut window) = Village::open(STRAIGHT, &[FARM]);
    let file = village.write("county.pmtiles", &tile_file(ONE_PIXEL_PNG, 2));
    window.let_go_of(file.clone());
    window.press(Modifiers::COMMAND, Key::S);
    let reopen = || Window::open(Source::File(village.folder.path().join("plan.ron")));
    reopen().wait_until(|window| tiles_drawn(window) > 0);
    std::fs::remove_file(file).unwrap();
    let mut window = reopen();
    assert!(window.shows("county.pmtiles is not there") && window.driving() > 0.0);
}

#[test]
fn a_wrong_or_damaged_basemap_is_named() {
    let (village, mut window) = Village::open(STRAIGHT, &[FARM]);
    let whole = tile_file(ONE_PIXEL_PNG, 2);
    for (bytes, cause) in [
        (&b"SQLite format 3"[..], "is not a PMTiles file"),
        (&whole[..50], "is cut short"),
        (&whole[..whole.len() - 1], "is cut short"),
        (&tile_file(ONE_PIXEL_PNG, 4), "not vector (MVT), PNG or JPEG"),
    ] {
        window.let_go_of(village.write("bad.pmtiles", bytes));
        assert!(window.failure().contains(cause), "{}", window.failure());
        assert_eq!(window.scenario().basemap, None);
    }
    window.let_go_of(village.write("bad.pmtiles", &tile_file(&ONE_PIXEL_PNG[..30], 2)));
    window.wait_until(|window| window.shows("bad.pmtiles is cut short or damaged"));
}

#[test]
fn a_tile_file_with_any_one_byte_wrong_gives_the_right_tile_or_none() {
    let folder = tempfile::tempdir().unwrap();
    let (path, whole) = (folder.path().join("t.pmtiles"), tile_file(ONE_PIXEL_PNG, 2));
    for position in 0..whole.len() {
        let mut bytes = whole.clone();
        bytes[position] ^= 0xff;
        std::fs::write(&path, bytes).unwrap();
        let tile =
            crate::workspace::roads::TileFile::open(&path).and_then(|file| file.tile(12, 9, 9));
        assert!(tile.ok().flatten().is_none_or(|tile| tile == ONE_PIXEL_PNG), "byte {position}");
    }
}
