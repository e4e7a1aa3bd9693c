//! The names of places, streets and rivers.

use egui::emath::Rot2;
use egui::epaint::TextShape;
use egui::{Color32, FontId, Pos2, Rect, Shape, Vec2, vec2};

use crate::travel::roads::basemap::Kind;
use crate::ui::map::camera::{Camera, Point};
use crate::ui::map::canvas::{Canvas, distance_to_segment};
use crate::ui::theme::{self, Palette};

const PIXELS_PER_NAME: f32 = 14_000.0;
/// The same name is not written again within this many pixels.
const REPEAT_DISTANCE: f32 = 320.0;
/// A street is mapped in pieces, so a name may reach past the ends of its own.
const LEAST_PIXELS_PER_LETTER: f32 = 3.2;
/// A little smaller than the scenario's own names.
const TINY: f32 = 10.5;
const HALO: [Vec2; 4] = [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(1.0, 1.0), vec2(-1.0, 1.0)];
/// A street that deviates less than this, in pixels, is straight enough to write along.
const MAX_DEVIATION: f32 = 2.5;
/// A longer street is offered its name more than once, so that one is likely to be in sight.
const LONGEST_STRETCH: f32 = 360.0;

pub struct Name {
    pub kind: Kind,
    pub text: String,
    pub at: Point,
    pub angle: f32,
    /// How long the stretch is that it is written along, in the units of `at`.
    pub room: f64,
}

impl Name {
    pub fn of_place(kind: Kind, text: &str, at: Point) -> Self {
        Self { kind, text: text.to_owned(), at, angle: 0.0, room: 1.0 }
    }

    pub fn along(kind: Kind, text: &str, [from, to]: [Point; 2]) -> Self {
        let [across, down] = [0, 1].map(|axis| to[axis] - from[axis]);
        let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
        let angle = (down / across).atan() as f32;
        Self { angle, room: across.hypot(down), ..Self::of_place(kind, text, middle) }
    }

    pub fn fits(&self, camera: Camera) -> bool {
        camera.pixels_across(self.room) > self.text.chars().count() as f32 * LEAST_PIXELS_PER_LETTER
    }

    fn look(&self, palette: &Palette) -> (FontId, Color32) {
        match self.kind {
            Kind::City => (theme::strong(theme::BODY), palette.map_text),
            Kind::Town => (theme::strong(theme::SMALL), palette.map_text),
            Kind::Village => (theme::strong(TINY), palette.map_text),
            Kind::River | Kind::Stream => {
                (theme::regular(TINY), palette.map_text.lerp_to_gamma(palette.shore, 0.4))
            }
            _ => (theme::regular(TINY), palette.map_text),
        }
    }
}

/// A street is named only at closer zooms than it is drawn at. A city is not named from close by.
pub fn is_named_at(kind: Kind, zoom: f64) -> bool {
    let zooms = match kind {
        Kind::City => 0.0..14.0,
        Kind::Town => 8.5..15.0,
        Kind::Village => 11.5..17.0,
        Kind::Hamlet => 14.0..18.0,
        Kind::Motorway | Kind::Primary | Kind::Secondary | Kind::River => 13.0..f64::MAX,
        Kind::Tertiary => 13.8..f64::MAX,
        Kind::Street => 14.6..f64::MAX,
        _ => 16.0..f64::MAX,
    };
    zooms.contains(&zoom)
}

/// Writes the names in order of priority, until the view is full.
pub fn place(canvas: &mut Canvas, names: &[Name]) -> Shape {
    let (camera, mut shapes) = (canvas.camera, Vec::new());
    let most = (camera.rect.area() / PIXELS_PER_NAME) as usize;
    let mut written: Vec<(&str, Pos2)> = Vec::new();
    for name in names {
        if written.len() >= most {
            break;
        }
        let at = camera.to_screen(name.at);
        let repeats = |&(text, other): &(&str, Pos2)| {
            text == name.text && at.distance(other) < REPEAT_DISTANCE
        };
        if camera.rect.contains(at)
            && canvas.is_free(Rect::from_center_size(at, Vec2::splat(12.0)))
            && !written.iter().any(repeats)
            && let Some(text) = write(canvas, name, at)
        {
            written.push((&name.text, at));
            let halo = text.clone().with_override_text_color(canvas.palette.map);
            shapes
                .extend(HALO.map(|side| TextShape { pos: text.pos + side, ..halo.clone() }.into()));
            shapes.push(text.into());
        }
    }
    Shape::Vec(shapes)
}

fn write(canvas: &mut Canvas, name: &Name, at: Pos2) -> Option<TextShape> {
    let (font, colour) = name.look(canvas.palette);
    let galley = canvas.painter.layout_no_wrap(name.text.clone(), font, colour);
    let (size, turn) = (galley.size(), Rot2::from_angle(name.angle));
    // A row of squares follows a slanting name more closely than one box around it.
    let steps = (size.x / size.y).ceil().max(1.0);
    let squares = (0..=steps as usize).map(|step| {
        let offset = vec2(size.x * (step as f32 / steps - 0.5), 0.0);
        Rect::from_center_size(at + turn * offset, Vec2::splat(size.y))
    });
    let view = canvas.camera.rect;
    if !squares.clone().all(|square| view.contains_rect(square) && canvas.is_free(square)) {
        return None;
    }
    squares.for_each(|square| canvas.occupy(square.expand(5.0)));
    Some(TextShape::new(at - turn * (size / 2.0), galley, colour).with_angle(name.angle))
}

/// The stretches of a line on the screen that its name could be written along.
pub fn label_stretches(line: &[Pos2]) -> impl Iterator<Item = [Pos2; 2]> {
    straight_stretches(line).into_iter().flat_map(|[from, to]| {
        let parts = (from.distance(to) / LONGEST_STRETCH).ceil();
        (0..parts as u16)
            .map(move |part| [part, part + 1].map(|end| from.lerp(to, f32::from(end) / parts)))
    })
}

fn straight_stretches(mut line: &[Pos2]) -> Vec<[Pos2; 2]> {
    let mut stretches = Vec::new();
    while line.len() > 1 {
        let is_straight = |&last: &usize| {
            let strays =
                |&at: &Pos2| distance_to_segment(at, [line[0], line[last]]) > MAX_DEVIATION;
            !line[..last].iter().any(strays)
        };
        let last = (2..line.len()).take_while(is_straight).last().unwrap_or(1);
        stretches.push([line[0], line[last]]);
        line = &line[last..];
    }
    stretches
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    #[test]
    fn a_name_runs_over_a_kink_but_not_around_a_corner() {
        let line = [pos2(0.0, 0.0), pos2(40.0, 1.0), pos2(90.0, 0.0), pos2(90.0, 50.0)];
        assert_eq!(straight_stretches(&line), [[line[0], line[2]], [line[2], line[3]]]);
    }
}
