//! The streets from a PMTiles basemap: its pictures as they are, or its vectors in our own look.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Context, Pos2, Vec2};
use serde_json::{Value, json};
use walkers::{Drawable, Style, Text, Tile};

use super::names::Name;
use super::sheet::Pen;
use crate::model::Diagnostic;
use crate::travel::roads::basemap::{ATTRIBUTION, Kind};
use crate::ui::map::camera::{Point, point_of};
use crate::workspace::roads::{TileFile, file_name};

/// What a vector tile's geometry is scaled to.
const TILE_SIZE: u32 = 512;
/// More would be needed only far outside the zooms that the file is made for.
const MOST_TILES: usize = 400;

// The layers and classes of the Protomaps, OpenMapTiles and Shortbread schemas.
const WATER: &[&str] = &["water", "ocean", "water_polygons"];
const WATERWAYS: &[&str] = &["water", "waterway", "water_lines"];
const ROADS: &[&str] =
    &["roads", "transportation", "streets", "transportation_name", "street_labels"];
const PLACES: &[&str] = &["places", "place", "place_labels"];
const CLASSES: [(Kind, &[&str], &[&str]); 14] = [
    (Kind::Water, WATER, &[]),
    (Kind::Stream, WATERWAYS, &["stream"]),
    (Kind::River, WATERWAYS, &["river", "canal"]),
    (Kind::Track, ROADS, &["track"]),
    (Kind::Service, ROADS, &["service", "pedestrian"]),
    (Kind::Street, ROADS, &["minor", "minor_road", "residential", "unclassified", "living_street"]),
    (Kind::Tertiary, ROADS, &["tertiary", "tertiary_link"]),
    (Kind::Secondary, ROADS, &["secondary", "secondary_link"]),
    (Kind::Primary, ROADS, &["primary", "primary_link", "major_road"]),
    (Kind::Motorway, ROADS, &["motorway", "motorway_link", "trunk", "trunk_link", "highway"]),
    (Kind::Hamlet, PLACES, &["hamlet", "quarter", "neighbourhood"]),
    (Kind::Village, PLACES, &["village", "suburb"]),
    (Kind::Town, PLACES, &["town"]),
    (Kind::City, PLACES, &["city", "capital", "state_capital"]),
];

/// The tiles of the last sheet, of which the next usually needs most.
#[derive(Default)]
pub struct TileCache {
    file: Option<Arc<TileFile>>,
    tiles: HashMap<(u8, u32, u32), Option<Tile>>,
}

impl TileCache {
    pub fn draw(
        &mut self,
        pen: &mut Pen,
        file: &Arc<TileFile>,
        ctx: &Context,
    ) -> Result<(), Diagnostic> {
        let mut known = std::mem::take(&mut self.tiles);
        if !self.file.replace(file.clone()).is_some_and(|before| Arc::ptr_eq(&before, file)) {
            known.clear();
        }
        let style = sorting_style(file);
        for key @ (zoom, x, y) in tiles_in_sight(pen, file) {
            let decode = |bytes: Vec<u8>| Tile::new(&bytes, &style, zoom, TILE_SIZE, ctx);
            let tile = match known.remove(&key) {
                Some(tile) => tile,
                None => {
                    let bytes = file.tile(zoom, x, y)?.filter(|bytes| !bytes.is_empty());
                    bytes.map(decode).transpose().map_err(|_| file.damage())?
                }
            };
            tile.iter().for_each(|tile| draw_tile(pen, tile, key));
            self.tiles.insert(key, tile);
        }
        Ok(())
    }
}

/// Vector tiles are all but always made from OpenStreetMap.
pub fn credit(file: &TileFile) -> String {
    match file.credit.as_str() {
        "" if file.is_vector => ATTRIBUTION.to_owned(),
        "" => file_name(file.path()),
        credit => credit.to_owned(),
    }
}

fn tiles_in_sight(pen: &Pen, file: &TileFile) -> Vec<(u8, u32, u32)> {
    let camera = pen.camera;
    let wanted = camera.zoom().round() - f64::from(u8::from(file.is_vector));
    let zoom = (wanted as u8).clamp(*file.zooms.start(), *file.zooms.end());
    let [low, high] = [camera.rect.min, camera.rect.max].map(|corner| camera.to_world(corner));
    let [[west, south], [east, north]] = file.bounds.map(point_of);
    let count = f64::from(zoom).exp2();
    let tile = |part: f64| (part * count).clamp(0.0, count - 1.0) as u32;
    let columns = tile(low[0].max(west))..=tile(high[0].min(east));
    let rows = tile(low[1].max(north))..=tile(high[1].min(south));
    let tiles = columns.flat_map(|x| rows.clone().map(move |y| (zoom, x, y)));
    let tiles: Vec<_> = tiles.take(MOST_TILES + 1).collect();
    if tiles.len() > MOST_TILES { Vec::new() } else { tiles }
}

fn draw_tile(pen: &mut Pen, tile: &Tile, (zoom, x, y): (u8, u32, u32)) {
    let in_world = |at: Pos2| -> Point {
        let share = |part: f32| f64::from(part) / f64::from(TILE_SIZE);
        [f64::from(x) + share(at.x), f64::from(y) + share(at.y)]
            .map(|part| part / f64::from(zoom).exp2())
    };
    let (drawables, texts) = match tile {
        Tile::Vector { drawables, texts } => (drawables, texts),
        Tile::Raster(picture) => {
            let corners = [Pos2::ZERO, Vec2::splat(TILE_SIZE as f32).to_pos2()];
            return pen.picture(picture, corners.map(in_world));
        }
    };
    for drawable in drawables.iter() {
        match drawable {
            Drawable::Fill(mesh) => {
                let corner = |index: u32| in_world(mesh.vertices[index as usize].position);
                mesh.indices
                    .as_chunks::<3>()
                    .0
                    .iter()
                    .for_each(|three| pen.water(three.map(corner)));
            }
            Drawable::Lines(lines) => {
                for line in lines {
                    pen.line(kind_of(line.color), line.points.iter().copied().map(in_world));
                }
            }
        }
    }
    for Text { text, position, text_color, angle, max_width, .. } in texts {
        let kind = kind_of(*text_color);
        let half = Vec2::angled(*angle) * max_width.unwrap_or(0.0) / 2.0;
        let name = match kind.is_place() {
            true => Name::of_place(kind, text, in_world(*position)),
            false => Name::along(kind, text, [*position - half, *position + half].map(in_world)),
        };
        pen.name(name);
    }
}

fn kind_of(colour: egui::Color32) -> Kind {
    CLASSES.get(usize::from(colour.r())).map_or(Kind::Street, |class| class.0)
}

/// A style that only sorts: each feature's red is its row in `CLASSES`, for the pen to go by.
fn sorting_style(file: &TileFile) -> Style {
    let mut layers: Vec<Value> = Vec::new();
    for (row, (kind, source, classes)) in CLASSES.into_iter().enumerate() {
        let class = json!(["coalesce", ["get", "kind_detail"], ["get", "class"], ["get", "kind"]]);
        let filter = (kind != Kind::Water).then(|| json!(["match", class, classes, true, false]));
        let colour = format!("#{row:02x}0000");
        let parts: &[&str] = match kind {
            Kind::Water => &["fill"],
            _ if kind.is_place() => &["symbol"],
            _ => &["line", "symbol"],
        };
        layers.extend(parts.iter().map(|part| {
            json!({
                "type": part, "source-layer": source, "filter": filter,
                "layout": {"text-field": ["get", "name"]},
                "paint": {"fill-color": colour, "line-color": colour, "text-color": colour},
            })
        }));
    }
    // In a file of some other schema, every line is drawn as a street.
    if !file.layers.is_empty() && !file.layers.iter().any(|layer| ROADS.contains(&layer.as_str())) {
        layers
            .push(json!({"type": "line", "source-layer": "", "paint": {"line-color": "#ff0000"}}));
    }
    serde_json::from_value(json!({"layers": layers})).unwrap_or_default()
}
