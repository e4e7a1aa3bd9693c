//! One drawing of the streets, and the pen that gives every source the same look.

use std::collections::BTreeMap;

use egui::epaint::{TessellationOptions, Tessellator};
use egui::{Color32, Mesh, Pos2, Rect, Shape, Stroke, TextureHandle, pos2};

use super::names::{Name, is_named_at};
use crate::model::Fault;
use crate::travel::roads::basemap::Kind;
use crate::ui::map::camera::{Camera, Point};
use crate::ui::map::canvas::{length, runs_within};
use crate::ui::theme::Palette;

/// Over how many zoom levels a kind of road fades in.
const FADE: f64 = 1.0;
/// A wider road needs round ends to meet the next one cleanly.
const WIDEST_BLUNT: f32 = 3.0;
/// In pixels. The soft ends of its neighbours cover a shorter line.
const SHORTEST_LINE: f32 = 0.6;
/// An extract has only the shore of the sea, so the water fades out over this many pixels.
const SEA_BAND: f32 = 16.0;

pub struct Sheet {
    /// The meshes are in its pixels.
    pub camera: Camera,
    /// From the bottom up.
    pub meshes: Vec<Mesh>,
    /// The most wanted first.
    pub names: Vec<Name>,
    pub credit: String,
    pub failure: Option<Fault>,
    /// Keeps the meshes' pictures alive.
    pub pictures: Vec<TextureHandle>,
}

impl Sheet {
    pub fn blank(camera: Camera) -> Self {
        let (meshes, names, pictures) = Default::default();
        Self { camera, meshes, names, credit: String::new(), failure: None, pictures }
    }
}

pub struct Pen {
    pub camera: Camera,
    zoom: f64,
    palette: &'static Palette,
    tessellator: Tessellator,
    layers: BTreeMap<Kind, Mesh>,
    sheet: Sheet,
}

impl Pen {
    pub fn new(camera: Camera, palette: &'static Palette, pixels_per_point: f32) -> Self {
        // A sheet is moved by parts of a pixel anyway, and rounded lines would not meet.
        let options = TessellationOptions {
            round_line_segments_to_pixels: false,
            prerasterized_discs: false,
            ..TessellationOptions::default()
        };
        Self {
            camera,
            zoom: camera.zoom(),
            palette,
            tessellator: Tessellator::new(pixels_per_point, options, [1, 1], Vec::new()),
            layers: BTreeMap::new(),
            sheet: Sheet::blank(camera),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.layers.is_empty() && self.sheet.meshes.is_empty()
    }

    /// Lines widen as the map zooms in, but more slowly than the ground does.
    fn stroke(&self, kind: Kind) -> Stroke {
        let palette = self.palette;
        let (width_at_14, least, colour) = match kind {
            Kind::Motorway => (3.6, 1.0, palette.motorway),
            Kind::Primary => (3.0, 0.8, palette.main_road),
            Kind::Secondary => (2.6, 0.7, palette.main_road),
            Kind::Tertiary => (2.1, 0.6, palette.main_road.lerp_to_gamma(palette.street, 0.5)),
            Kind::Street => (1.4, 0.6, palette.street),
            Kind::Service | Kind::Track => (0.7, 0.6, palette.street),
            Kind::River => (2.4, 1.0, palette.water),
            Kind::Stream => (0.9, 0.8, palette.water),
            Kind::Coast => return Stroke::new(1.5, palette.shore),
            Kind::Ferry => return Stroke::new(0.8, palette.shore),
            _ => return Stroke::new(1.0, palette.water),
        };
        let width = (width_at_14 * 1.55f32.powf(self.zoom as f32 - 14.0)).max(least);
        let strength = ((self.zoom - kind.first_zoom()) / FADE).clamp(0.0, 1.0) as f32;
        Stroke::new(width, palette.map.lerp_to_gamma(colour, strength))
    }

    pub fn line(&mut self, kind: Kind, points: impl IntoIterator<Item = Point>) {
        if self.zoom < kind.first_zoom() {
            return;
        }
        let stroke = self.stroke(kind);
        let pixels: Vec<_> = points.into_iter().map(|point| self.camera.to_screen(point)).collect();
        let runs = runs_within(pixels, self.camera.rect).into_iter();
        for run in runs.filter(|run| length(run) >= SHORTEST_LINE) {
            if kind == Kind::Coast {
                self.shade_the_sea(&run);
            }
            let mesh = self.layers.entry(kind).or_default();
            if stroke.width > WIDEST_BLUNT {
                for end in [run[0], run[run.len() - 1]] {
                    let cap = Shape::circle_filled(end, stroke.width / 2.0, stroke.color);
                    self.tessellator.tessellate_shape(cap, mesh);
                }
            }
            self.tessellator.tessellate_shape(Shape::line(run, stroke), mesh);
        }
    }

    fn shade_the_sea(&mut self, coast: &[Pos2]) {
        let mesh = self.layers.entry(Kind::Water).or_default();
        let first = mesh.vertices.len() as u32;
        for pair in coast.windows(2) {
            let seaward = (pair[0] - pair[1]).normalized().rot90() * SEA_BAND;
            for &at in pair {
                mesh.colored_vertex(at, self.palette.water.gamma_multiply(0.8));
                mesh.colored_vertex(at + seaward, Color32::TRANSPARENT);
            }
        }
        for corner in first..mesh.vertices.len() as u32 - 2 {
            mesh.add_triangle(corner, corner + 1, corner + 2);
        }
    }

    pub fn water(&mut self, triangle: [Point; 3]) {
        let corners = triangle.map(|corner| self.camera.to_screen(corner));
        if Rect::from_points(&corners).intersects(self.camera.rect) {
            let mesh = self.layers.entry(Kind::Water).or_default();
            let first = mesh.vertices.len() as u32;
            corners.into_iter().for_each(|corner| mesh.colored_vertex(corner, self.palette.water));
            mesh.add_triangle(first, first + 1, first + 2);
        }
    }

    /// Veiled, so that the routes stand out.
    pub fn picture(&mut self, picture: &TextureHandle, [low, high]: [Point; 2]) {
        let rect = Rect { min: self.camera.to_screen(low), max: self.camera.to_screen(high) };
        let (mut mesh, mut veil) = (Mesh::with_texture(picture.id()), Mesh::default());
        mesh.add_rect_with_uv(rect, Rect { min: Pos2::ZERO, max: pos2(1.0, 1.0) }, Color32::WHITE);
        veil.add_colored_rect(rect, self.palette.tile_veil);
        self.sheet.meshes.extend([mesh, veil]);
        self.sheet.pictures.push(picture.clone());
    }

    pub fn name(&mut self, name: Name) {
        let is_in_sight = self.camera.rect.contains(self.camera.to_screen(name.at));
        if is_in_sight && is_named_at(name.kind, self.zoom) && name.fits(self.camera) {
            self.sheet.names.push(name);
        }
    }

    pub fn finish(mut self) -> Sheet {
        self.sheet.meshes.extend(self.layers.into_values());
        self.sheet.names.sort_by(|a, b| b.kind.cmp(&a.kind).then(b.room.total_cmp(&a.room)));
        self.sheet
    }
}
