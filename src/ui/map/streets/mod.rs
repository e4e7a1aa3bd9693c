//! The streets under the plan, from the road map or a PMTiles basemap.
//!
//! A background thread renders an area larger than the view. A frame only moves and scales the
//! latest rendering, however many roads it has.

mod extract;
mod names;
mod raster;
mod rendering;
mod tiled;
pub mod vector_tile;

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
use rendering::{Renderer, Rendering};
use tiled::TileCache;

/// On each side, as a share of the view.
const MARGIN: f32 = 0.3;
/// A rendering that is scaled by more zoom levels than this looks worse than none.
const MOST_STRETCH: f64 = 4.0;
/// From here on, country outlines are too coarse to show beside streets.
const STREET_ZOOM: f64 = 9.5;

/// All that decides what a rendering shows.
#[derive(Clone)]
struct Request {
    network: Option<Arc<RoadNetwork>>,
    tiles: Option<Arc<TileFile>>,
    palette: &'static Palette,
    pixels_per_point: f32,
    camera: Camera,
}

impl Request {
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
    fn render(&self, ctx: &Context, cache: &mut TileCache) -> Rendering {
        let mut camera = self.camera;
        camera.rect = camera.rect.expand2((camera.rect.size() * MARGIN).round());
        let mut renderer = Renderer::new(camera, self.palette);
        let failure =
            self.tiles.as_ref().and_then(|file| cache.draw(&mut renderer, file, ctx).err());
        let credit = match (&self.tiles, &self.network) {
            (Some(file), _) if !renderer.is_blank() => tiled::credit(file),
            (_, Some(network)) => extract::draw(&mut renderer, network),
            _ => String::new(),
        };
        Rendering { credit, failure, ..renderer.finish(ctx, self.pixels_per_point) }
    }
}

#[derive(Default)]
pub struct Streets {
    latest: Option<(Request, Rendering)>,
    pending: Option<(Request, Receiver<(Rendering, TileCache)>)>,
    /// The background thread holds it while it renders.
    cache: TileCache,
    /// The latest rendering's shapes, as moved for this camera.
    placed: Option<(Camera, Vec<Shape>)>,
}

impl Streets {
    /// Takes in a finished rendering, and requests the next if the view needs one.
    pub fn refresh(&mut self, ctx: &Context, view: &View, camera: Camera) {
        let wanted = Request {
            network: view.workspace.network().cloned(),
            tiles: view.workspace.basemap().and_then(|tiles| tiles.clone().ok()),
            palette: view.palette,
            pixels_per_point: ctx.pixels_per_point(),
            camera,
        };
        if camera.planar || (wanted.network.is_none() && wanted.tiles.is_none()) {
            return *self = Self::default();
        }
        self.take_rendering();
        self.latest.take_if(|(request, _)| {
            !request.has_sources_of(&wanted)
                || (request.camera.zoom() - camera.zoom()).abs() > MOST_STRETCH
        });
        let is_served = self.latest.as_ref().is_some_and(|(request, _)| request.serves(&wanted));
        if !is_served && self.pending.is_none() {
            let (sender, receiver) = crossbeam_channel::bounded(1);
            let (request, ctx, mut cache) =
                (wanted.clone(), ctx.clone(), std::mem::take(&mut self.cache));
            std::thread::spawn(move || {
                let rendering = request.render(&ctx, &mut cache);
                let _ = sender.send((rendering, cache));
                ctx.request_repaint();
            });
            self.pending = Some((wanted, receiver));
        }
    }

    fn take_rendering(&mut self) {
        let Some((request, receiver)) = &self.pending else { return };
        let (rendering, cache) = match receiver.try_recv() {
            Ok(done) => done,
            Err(TryRecvError::Empty) => return,
            // Drawing it again would only fail again.
            Err(TryRecvError::Disconnected) => {
                (Rendering::blank(request.camera), TileCache::default())
            }
        };
        *self = Self { latest: Some((request.clone(), rendering)), cache, ..Self::default() };
    }

    fn rendering(&self) -> Option<&Rendering> {
        self.latest
            .as_ref()
            .map(|(_, rendering)| rendering)
            .filter(|rendering| !rendering.meshes.is_empty())
    }

    /// The attribution of what is shown; `None` if nothing is.
    pub fn credit(&self) -> Option<&str> {
        self.rendering().map(|rendering| rendering.credit.as_str())
    }

    pub fn failure(&self) -> Option<&Diagnostic> {
        self.latest.as_ref()?.1.failure.as_ref()
    }

    /// Whether the streets replace the built-in world map at this zoom.
    pub fn replaces_atlas(&self, camera: Camera) -> bool {
        self.rendering().is_some() && camera.zoom() >= STREET_ZOOM
    }

    pub fn draw(&mut self, canvas: &Canvas) {
        let (camera, placed) = (canvas.camera, self.placed.take());
        let Some(rendering) = self.rendering() else { return };
        let shapes = match placed.filter(|(placed_for, _)| *placed_for == camera) {
            Some((_, shapes)) => shapes,
            None => {
                let scaling = (camera.zoom() - rendering.camera.zoom()).exp2() as f32;
                let centre = camera.to_screen(rendering.camera.centre());
                let translation = centre - rendering.camera.rect.center() * scaling;
                let moved = |mesh: &egui::Mesh| {
                    let mut mesh = mesh.clone();
                    mesh.transform(TSTransform { scaling, translation });
                    Shape::mesh(mesh)
                };
                rendering.meshes.iter().map(moved).collect()
            }
        };
        canvas.painter.extend(shapes.iter().cloned());
        self.placed = Some((camera, shapes));
    }

    #[cfg(test)]
    pub fn has_colour(&self, colour: egui::Color32) -> bool {
        let image = self.rendering().and_then(|rendering| rendering.painted.as_ref());
        image.is_some_and(|image| image.pixels.contains(&colour))
    }

    pub fn has_names(&self) -> bool {
        self.rendering().is_some_and(|rendering| !rendering.names.is_empty())
    }

    /// The names that fit where the scenario has left room.
    pub fn names(&self, canvas: &mut Canvas) -> Shape {
        self.rendering().map_or(Shape::Noop, |rendering| names::place(canvas, &rendering.names))
    }
}
