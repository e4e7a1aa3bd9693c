//! The streets from a PMTiles basemap: its pictures as they are, or its vectors in our own look.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Context, TextureHandle};
use walkers::Style;

use super::names::Name;
use super::rendering::Renderer;
use super::vector_tile::{self, Feature};
use crate::model::Diagnostic;
use crate::travel::roads::basemap::{ATTRIBUTION, Kind};
use crate::ui::map::camera::{Point, point_of};
use crate::workspace::roads::{TileFile, file_name};

/// More would be needed only far outside the zooms that the file is made for.
const MOST_TILES: usize = 400;

enum Tile {
    Raster(TextureHandle),
    Vector(Vec<Feature>),
}

impl Tile {
    /// `None` if the tile is damaged.
    fn decode(bytes: Vec<u8>, file: &TileFile, ctx: &Context) -> Option<Self> {
        if file.is_vector {
            let is_known_schema = vector_tile::is_known_schema(&file.layers);
            return vector_tile::decode(bytes, is_known_schema).map(Self::Vector);
        }
        // The style, zoom and size apply only to vector tiles.
        let walkers::Tile::Raster(picture) = walkers::Tile::new(&bytes, &Style, 0, 0, ctx).ok()?;
        Some(Self::Raster(picture))
    }
}

/// The tiles of the last rendering, of which the next usually needs most.
#[derive(Default)]
pub struct TileCache {
    file: Option<Arc<TileFile>>,
    tiles: HashMap<(u8, u32, u32), Option<Tile>>,
}

impl TileCache {
    pub fn draw(
        &mut self,
        renderer: &mut Renderer,
        file: &Arc<TileFile>,
        ctx: &Context,
    ) -> Result<(), Diagnostic> {
        let mut known = std::mem::take(&mut self.tiles);
        if !self.file.replace(file.clone()).is_some_and(|before| Arc::ptr_eq(&before, file)) {
            known.clear();
        }
        for key @ (zoom, x, y) in tiles_in_sight(renderer, file) {
            let decode =
                |bytes: Vec<u8>| Tile::decode(bytes, file, ctx).ok_or_else(|| file.damage());
            let tile = match known.remove(&key) {
                Some(tile) => tile,
                None => {
                    let bytes = file.tile(zoom, x, y)?.filter(|bytes| !bytes.is_empty());
                    bytes.map(decode).transpose()?
                }
            };
            tile.iter().for_each(|tile| draw_tile(renderer, tile, key));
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

fn tiles_in_sight(renderer: &Renderer, file: &TileFile) -> Vec<(u8, u32, u32)> {
    let camera = renderer.camera;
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

fn draw_tile(renderer: &mut Renderer, tile: &Tile, (zoom, x, y): (u8, u32, u32)) {
    let count = f64::from(zoom).exp2();
    let in_world = |&[across, down]: &[f32; 2]| -> Point {
        [(f64::from(x) + f64::from(across)) / count, (f64::from(y) + f64::from(down)) / count]
    };
    let features = match tile {
        Tile::Vector(features) => features,
        Tile::Raster(picture) => {
            return renderer.picture(picture, [&[0.0; 2], &[1.0; 2]].map(in_world));
        }
    };
    for Feature { kind, name, paths } in features {
        let paths = paths.iter().map(|path| path.iter().map(in_world));
        if *kind == Kind::Water {
            renderer.water_polygon(paths);
        } else if kind.is_place() {
            let points = paths.flatten().filter(|_| !name.is_empty());
            points.for_each(|at| renderer.name(Name::of_place(*kind, name, at)));
        } else {
            for line in paths {
                renderer.line(*kind, line.clone());
                renderer.name_along(*kind, name, line);
            }
        }
    }
}
