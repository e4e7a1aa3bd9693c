//! One drawing of the streets, and the renderer that gives every source the same look.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::{
    Color32, ColorImage, Context, Mesh, Pos2, Rect, Stroke, TextureHandle, TextureOptions, pos2,
};

use super::names::{Name, is_named_at, label_stretches};
use super::raster::Raster;
use crate::model::Diagnostic;
use crate::travel::roads::basemap::Kind;
use crate::ui::map::camera::{Camera, Point};
use crate::ui::map::canvas::runs_within;
use crate::ui::theme::Palette;

/// Over how many zoom levels a kind of road fades in.
const FADE: f64 = 1.0;
/// An extract has only the shore of the sea, so the water fades out over this many pixels.
const SEA_BAND: f32 = 16.0;

pub struct Rendering {
    /// The meshes are in its pixels.
    pub camera: Camera,
    /// From the bottom up.
    pub meshes: Vec<Mesh>,
    /// In order of priority.
    pub names: Vec<Name>,
    pub credit: String,
    pub failure: Option<Diagnostic>,
    /// Keeps the meshes' pictures alive.
    pub pictures: Vec<TextureHandle>,
    #[cfg(test)]
    pub painted: Option<Arc<ColorImage>>,
}

impl Rendering {
    fn add_picture(&mut self, picture: TextureHandle, rect: Rect) {
        let mut mesh = Mesh::with_texture(picture.id());
        mesh.add_rect_with_uv(rect, Rect { min: Pos2::ZERO, max: pos2(1.0, 1.0) }, Color32::WHITE);
        self.meshes.push(mesh);
        self.pictures.push(picture);
    }

    pub fn blank(camera: Camera) -> Self {
        let (meshes, names, pictures) = Default::default();
        Self {
            camera,
            meshes,
            names,
            credit: String::new(),
            failure: None,
            pictures,
            #[cfg(test)]
            painted: None,
        }
    }
}

pub struct Renderer {
    pub camera: Camera,
    zoom: f64,
    palette: &'static Palette,
    lines: BTreeMap<Kind, Vec<Vec<Pos2>>>,
    water: Vec<[Pos2; 3]>,
    /// Each with its rings.
    water_polygons: Vec<Vec<Vec<Pos2>>>,
    sea: Mesh,
    rendering: Rendering,
}

impl Renderer {
    pub fn new(camera: Camera, palette: &'static Palette) -> Self {
        let (lines, water, water_polygons, sea) = Default::default();
        Self {
            camera,
            zoom: camera.zoom(),
            palette,
            lines,
            water,
            water_polygons,
            sea,
            rendering: Rendering::blank(camera),
        }
    }

    pub fn is_blank(&self) -> bool {
        !self.has_vectors() && self.rendering.meshes.is_empty()
    }

    fn has_vectors(&self) -> bool {
        !(self.lines.is_empty() && self.water.is_empty() && self.water_polygons.is_empty())
    }

    /// Lines widen as the map zooms in, but more slowly than distances grow.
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
        let pixels: Vec<_> = points.into_iter().map(|point| self.camera.to_screen(point)).collect();
        for run in runs_within(pixels, self.camera.rect) {
            if kind == Kind::Coast {
                self.shade_the_sea(&run);
            }
            self.lines.entry(kind).or_default().push(run);
        }
    }

    fn shade_the_sea(&mut self, coast: &[Pos2]) {
        let mesh = &mut self.sea;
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
            self.water.push(corners);
        }
    }

    /// A ring inside another is an island.
    pub fn water_polygon(&mut self, rings: impl Iterator<Item = impl Iterator<Item = Point>>) {
        let camera = self.camera;
        let rings: Vec<Vec<_>> = rings
            .map(|ring| ring.map(|point| camera.to_screen(point)).collect::<Vec<_>>())
            .filter(|ring| Rect::from_points(ring).intersects(camera.rect))
            .collect();
        if !rings.is_empty() {
            self.water_polygons.push(rings);
        }
    }

    /// A raster tile is faded, so that the routes stand out.
    pub fn picture(&mut self, picture: &TextureHandle, [low, high]: [Point; 2]) {
        let rect = Rect { min: self.camera.to_screen(low), max: self.camera.to_screen(high) };
        let mut veil = Mesh::default();
        veil.add_colored_rect(rect, self.palette.tile_veil);
        self.rendering.add_picture(picture.clone(), rect);
        self.rendering.meshes.push(veil);
    }

    pub fn name(&mut self, name: Name) {
        let is_in_sight = self.camera.rect.contains(self.camera.to_screen(name.at));
        if is_in_sight && is_named_at(name.kind, self.zoom) && name.fits(self.camera) {
            self.rendering.names.push(name);
        }
    }

    /// Offers the name of a street or river on each of its straight stretches.
    pub fn name_along(&mut self, kind: Kind, name: &str, line: impl Iterator<Item = Point>) {
        if name.is_empty() || !is_named_at(kind, self.zoom) {
            return;
        }
        let camera = self.camera;
        let runs = runs_within(line.map(|point| camera.to_screen(point)).collect(), camera.rect);
        for ends in runs.iter().flat_map(|run| label_stretches(run)) {
            self.name(Name::along(kind, name, ends.map(|end| camera.to_world(end))));
        }
    }

    fn paint(&self, scale: f32) -> ColorImage {
        let rect = self.camera.rect;
        let mut raster =
            Raster::new([0, 1].map(|axis| ((rect.size()[axis] * scale) as usize).max(1)));
        let in_image = |at: Pos2| ((at - rect.min) * scale).to_pos2();
        raster.begin_layer(self.palette.water);
        self.water.iter().for_each(|corners| raster.triangle(corners.map(in_image)));
        for rings in &self.water_polygons {
            let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
            raster.polygon(sides.map(|(&from, &to)| [from, to].map(in_image)));
        }
        for (&kind, lines) in &self.lines {
            let Stroke { width, color } = self.stroke(kind);
            raster.begin_layer(color);
            for pair in lines.iter().flat_map(|line| line.windows(2)) {
                raster.segment([in_image(pair[0]), in_image(pair[1])], width * scale);
            }
        }
        raster.image
    }

    pub fn finish(mut self, ctx: &Context, pixels_per_point: f32) -> Rendering {
        if self.has_vectors() {
            let (rect, largest) = (self.camera.rect, ctx.input(|input| input.max_texture_side));
            let scale = pixels_per_point.min(largest as f32 / rect.size().max_elem());
            let image = Arc::new(self.paint(scale));
            let covered = Rect::from_min_size(rect.min, image.source_size / scale);
            #[cfg(test)]
            self.rendering.painted.replace(image.clone());
            self.rendering.meshes.push(self.sea);
            self.rendering
                .add_picture(ctx.load_texture("streets", image, TextureOptions::LINEAR), covered);
        }
        self.rendering.names.sort_by(|a, b| b.kind.cmp(&a.kind).then(b.room.total_cmp(&a.room)));
        self.rendering
    }
}
