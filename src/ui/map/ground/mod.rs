//! The streets under the plan, from the road map or a PMTiles basemap.
//!
//! They are drawn in the background on a sheet that is larger than the view. A frame only moves
//! and scales the latest sheet, however many roads it has.

mod extract;
mod names;
mod raster;
mod sheet;
mod tiled;
mod vector_tile;

use std::sync::Arc;

use crossbeam_channel::{Receiver, TryRecvError};
use egui::{Context, Shape, emath::TSTransform};

use super::camera::Camera;
use super::canvas::Canvas;
use crate::model::Diagnostic;
use crate::travel::roads::RoadNetwork;
use crate::ui::theme::Palette;
use crate::ui::view::View;
use crate::workspace::roads::TileFile;
use sheet::{Pen, Sheet};
use tiled::TileCache;

/// On each side, as a share of the view.
const MARGIN: f32 = 0.3;
/// A sheet that is scaled by more zoom levels than this looks worse than none.
const MOST_STRETCH: f64 = 4.0;
/// From here on, country outlines are too coarse to show beside streets.
const STREET_ZOOM: f64 = 9.5;

/// All that decides what a sheet shows.
#[derive(Clone)]
struct Order {
    network: Option<Arc<RoadNetwork>>,
    tiles: Option<Arc<TileFile>>,
    palette: &'static Palette,
    pixels_per_point: f32,
    camera: Camera,
}

impl Order {
    fn has_sources_of(&self, other: &Self) -> bool {
        self.network.as_ref().map(Arc::as_ptr) == other.network.as_ref().map(Arc::as_ptr)
            && self.tiles.as_ref().map(Arc::as_ptr) == other.tiles.as_ref().map(Arc::as_ptr)
            && self.palette.map == other.palette.map
    }

    fn serves(&self, wanted: &Self) -> bool {
        let view = wanted.camera.rect;
        let corners = [view.min, view.max].map(|corner| wanted.camera.to_world(corner));
        let safe = self.camera.rect.expand2(self.camera.rect.size() * MARGIN * 0.6);
        self.has_sources_of(wanted)
            && self.pixels_per_point == wanted.pixels_per_point
            && (self.camera.zoom() - wanted.camera.zoom()).abs() < 0.01
            && corners.into_iter().all(|corner| safe.contains(self.camera.to_screen(corner)))
    }

    /// The road map fills in wherever the basemap has nothing.
    fn carry_out(&self, ctx: &Context, cache: &mut TileCache) -> Sheet {
        let mut camera = self.camera;
        camera.rect = camera.rect.expand2((camera.rect.size() * MARGIN).round());
        let mut pen = Pen::new(camera, self.palette);
        let failure = self.tiles.as_ref().and_then(|file| cache.draw(&mut pen, file, ctx).err());
        let credit = match (&self.tiles, &self.network) {
            (Some(file), _) if !pen.is_blank() => tiled::credit(file),
            (_, Some(network)) => extract::draw(&mut pen, network),
            _ => String::new(),
        };
        Sheet { credit, failure, ..pen.finish(ctx, self.pixels_per_point) }
    }
}

#[derive(Default)]
pub struct Ground {
    latest: Option<(Order, Sheet)>,
    under_way: Option<(Order, Receiver<(Sheet, TileCache)>)>,
    /// Away while a sheet is being drawn.
    cache: TileCache,
    /// The latest sheet's shapes, as moved for this camera.
    placed: Option<(Camera, Vec<Shape>)>,
}

impl Ground {
    /// Takes in a finished sheet, and orders the next if the view needs one.
    pub fn refresh(&mut self, ctx: &Context, view: &View, camera: Camera) {
        let wanted = Order {
            network: view.workspace.network().cloned(),
            tiles: view.workspace.basemap().and_then(|tiles| tiles.clone().ok()),
            palette: view.palette,
            pixels_per_point: ctx.pixels_per_point(),
            camera,
        };
        if camera.planar || (wanted.network.is_none() && wanted.tiles.is_none()) {
            return *self = Self::default();
        }
        self.take_sheet();
        self.latest.take_if(|(order, _)| {
            !order.has_sources_of(&wanted)
                || (order.camera.zoom() - camera.zoom()).abs() > MOST_STRETCH
        });
        let is_served = self.latest.as_ref().is_some_and(|(order, _)| order.serves(&wanted));
        if !is_served && self.under_way.is_none() {
            let (sender, receiver) = crossbeam_channel::bounded(1);
            let (order, ctx, mut cache) =
                (wanted.clone(), ctx.clone(), std::mem::take(&mut self.cache));
            std::thread::spawn(move || {
                let sheet = order.carry_out(&ctx, &mut cache);
                let _ = sender.send((sheet, cache));
                ctx.request_repaint();
            });
            self.under_way = Some((wanted, receiver));
        }
    }

    fn take_sheet(&mut self) {
        let Some((order, receiver)) = &self.under_way else { return };
        let (sheet, cache) = match receiver.try_recv() {
            Ok(done) => done,
            Err(TryRecvError::Empty) => return,
            // Drawing it again would only fail again.
            Err(TryRecvError::Disconnected) => (Sheet::blank(order.camera), TileCache::default()),
        };
        *self = Self { latest: Some((order.clone(), sheet)), cache, ..Self::default() };
    }

    fn sheet(&self) -> Option<&Sheet> {
        self.latest.as_ref().map(|(_, sheet)| sheet).filter(|sheet| !sheet.meshes.is_empty())
    }

    /// Whom what it shows is credited to; `None` if it shows nothing.
    pub fn credit(&self) -> Option<&str> {
        self.sheet().map(|sheet| sheet.credit.as_str())
    }

    pub fn failure(&self) -> Option<&Diagnostic> {
        self.latest.as_ref()?.1.failure.as_ref()
    }

    /// Whether it leaves the built-in world map nothing to add.
    pub fn stands_alone(&self, camera: Camera) -> bool {
        self.sheet().is_some() && camera.zoom() >= STREET_ZOOM
    }

    pub fn draw(&mut self, canvas: &Canvas) {
        let (camera, placed) = (canvas.camera, self.placed.take());
        let Some(sheet) = self.sheet() else { return };
        let shapes = match placed.filter(|(placed_for, _)| *placed_for == camera) {
            Some((_, shapes)) => shapes,
            None => {
                let scaling = (camera.zoom() - sheet.camera.zoom()).exp2() as f32;
                let centre = camera.to_screen(sheet.camera.centre());
                let translation = centre - sheet.camera.rect.center() * scaling;
                let moved = |mesh: &egui::Mesh| {
                    let mut mesh = mesh.clone();
                    mesh.transform(TSTransform { scaling, translation });
                    Shape::mesh(mesh)
                };
                sheet.meshes.iter().map(moved).collect()
            }
        };
        canvas.painter.extend(shapes.iter().cloned());
        self.placed = Some((camera, shapes));
    }

    #[cfg(test)]
    pub fn has_colour(&self, colour: egui::Color32) -> bool {
        let image = self.sheet().and_then(|sheet| sheet.painted.as_ref());
        image.is_some_and(|image| image.pixels.contains(&colour))
    }

    pub fn has_names(&self) -> bool {
        self.sheet().is_some_and(|sheet| !sheet.names.is_empty())
    }

    /// The names that fit where the scenario has left room.
    pub fn names(&self, canvas: &mut Canvas) -> Shape {
        self.sheet().map_or(Shape::Noop, |sheet| names::place(canvas, &sheet.names))
    }
}
