//! A page as a list of marks. Lengths are points from the top left.

use super::characters::printable;
use super::fonts::Fonts;
use super::style::{Colour, Pen, Style};

pub type Point = [f32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
    pub fn new([left, top]: Point, width: f32, height: f32) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn around([x, y]: Point, width: f32, height: f32) -> Self {
        Self::new([x - width / 2.0, y - height / 2.0], width, height)
    }

    pub fn width(self) -> f32 {
        self.right - self.left
    }

    pub fn height(self) -> f32 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Point {
        [self.left.midpoint(self.right), self.top.midpoint(self.bottom)]
    }

    pub fn shrunk(self, by: f32) -> Self {
        Self::around(self.centre(), self.width() - 2.0 * by, self.height() - 2.0 * by)
    }

    pub fn holds(self, [x, y]: Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    /// One of so many columns of equal width.
    pub fn column(self, index: usize, count: usize, gap: f32) -> Self {
        let step = (self.width() + gap) / count as f32;
        Self::new([self.left + step * index as f32, self.top], step - gap, self.height())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

pub enum Shape {
    Lines(Vec<Vec<Point>>),
    /// Overlaps are holes.
    Polygons(Vec<Vec<Point>>),
    Circle(Point, f32),
    Rect(Rect),
}

pub enum Mark {
    /// `at` is the left end of the baseline.
    Text {
        at: Point,
        text: String,
        style: Style,
    },
    Shape {
        shape: Shape,
        fill: Option<Colour>,
        pen: Option<Pen>,
    },
    Clipped(Rect, Vec<Mark>),
    /// About a point, by radians clockwise.
    Turned(Point, f32, Vec<Mark>),
}

pub struct Page<'a> {
    pub fonts: &'a Fonts,
    pub size: Point,
    pub marks: Vec<Mark>,
    pub bookmark: Option<String>,
}

impl Page<'_> {
    /// One line, whose capitals are centred on the height of `at`.
    pub fn text(&mut self, [x, y]: Point, align: Align, text: &str, style: Style) {
        let text = printable(text);
        let x = match align {
            Align::Left => x,
            Align::Centre => x - self.fonts.width(&text, style) / 2.0,
            Align::Right => x - self.fonts.width(&text, style),
        };
        self.marks.push(Mark::Text { at: [x, y + 0.36 * style.size], text, style });
    }

    /// Lines of text from a top left corner. Returns the height below them.
    pub fn paragraph(&mut self, [x, mut y]: Point, lines: &[String], style: Style) -> f32 {
        for line in lines {
            self.text([x, y + style.line_height() / 2.0], Align::Left, line, style);
            y += style.line_height();
        }
        y
    }

    pub fn shape(&mut self, shape: Shape, fill: Option<Colour>, pen: Option<Pen>) {
        self.marks.push(Mark::Shape { shape, fill, pen });
    }

    pub fn line(&mut self, points: impl Into<Vec<Point>>, pen: Pen) {
        self.shape(Shape::Lines(vec![points.into()]), None, Some(pen));
    }

    pub fn fill(&mut self, rect: Rect, colour: Colour) {
        self.shape(Shape::Rect(rect), Some(colour), None);
    }

    pub fn frame(&mut self, rect: Rect, fill: Option<Colour>, pen: Pen) {
        self.shape(Shape::Rect(rect), fill, Some(pen));
    }

    pub fn circle(&mut self, centre: Point, radius: f32, fill: Colour, pen: Pen) {
        self.shape(Shape::Circle(centre, radius), Some(fill), Some(pen));
    }

    pub fn clipped(&mut self, rect: Rect, draw: impl FnOnce(&mut Self)) {
        let inside = self.collect(draw);
        self.marks.push(Mark::Clipped(rect, inside));
    }

    /// What `draw` draws, kept off the page for now.
    pub fn collect(&mut self, draw: impl FnOnce(&mut Self)) -> Vec<Mark> {
        let first = self.marks.len();
        draw(self);
        self.marks.split_off(first)
    }
}
