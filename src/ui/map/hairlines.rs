//! Thousands of thin lines as one mesh, which costs a small part of what as many shapes would.

use egui::epaint::{Vertex, WHITE_UV};
use egui::{Color32, Mesh, Pos2, Rect};

use super::canvas::{Canvas, clipped};

pub struct Hairlines {
    mesh: Mesh,
    view: Rect,
    width: f32,
}

impl Hairlines {
    pub fn new(canvas: &Canvas, segments: usize) -> Self {
        let mut mesh = Mesh::default();
        mesh.reserve_vertices(6 * segments);
        mesh.reserve_triangles(4 * segments);
        Self { mesh, view: canvas.camera.rect.expand(2.0), width: 1.0 }
    }

    pub fn of_width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    /// Unlike [`Self::add`] it keeps even the shortest steps, of which a network is made from afar.
    pub fn add_all(&mut self, pixels: &[Pos2], colour: Color32) {
        pixels.windows(2).for_each(|pair| self.segment([pair[0], pair[1]], colour));
    }

    pub fn add(&mut self, pixels: impl IntoIterator<Item = Pos2>, colour: Color32) {
        let mut pixels = pixels.into_iter();
        let Some(mut from) = pixels.next() else { return };
        for to in pixels {
            if from.distance_sq(to) >= 1.0 {
                self.segment([std::mem::replace(&mut from, to), to], colour);
            }
        }
    }

    fn segment(&mut self, ends: [Pos2; 2], colour: Color32) {
        let is_inside = ends.iter().all(|&end| self.view.contains(end));
        let Some([from, to]) = (if is_inside { Some(ends) } else { clipped(ends, self.view) })
        else {
            return;
        };
        // It fades to nothing over its width on each side, which smooths it.
        let ahead = (to - from) / from.distance_sq(to).sqrt().max(1e-3);
        // A broad one runs past its ends, so that bends have no gaps.
        let (side, overrun) = (ahead.rot90() * self.width, ahead * (self.width - 1.0) / 4.0);
        let (from, to) = (from - overrun, to + overrun);
        let (first, clear) = (self.mesh.vertices.len() as u32, Color32::TRANSPARENT);
        let corners = [
            (from - side, clear),
            (from, colour),
            (from + side, clear),
            (to - side, clear),
            (to, colour),
            (to + side, clear),
        ];
        self.mesh.vertices.extend(corners.map(|(pos, color)| Vertex { pos, uv: WHITE_UV, color }));
        self.mesh.indices.extend([0, 1, 3, 1, 3, 4, 1, 2, 4, 2, 4, 5].map(|corner| first + corner));
    }

    pub fn draw(self, canvas: &Canvas) {
        canvas.painter.add(self.mesh);
    }
}
