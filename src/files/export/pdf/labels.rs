//! Placing labels so that they never pile up: one that finds no room is left out.

use super::page::{Align, Mark, Page, Point, Rect, Shape};
use super::style::{INK, LABEL, Pen, SMALL, Style, WHITE};

pub const DISC_RADIUS: f32 = 6.5;
const AROUND: [Point; 8] = [
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, -1.0],
    [0.0, 1.0],
    [0.8, -0.8],
    [0.8, 0.8],
    [-0.8, -0.8],
    [-0.8, 0.8],
];

pub struct Labels {
    frame: Rect,
    taken: Vec<Rect>,
    /// Those of the taken boxes that hold a label.
    texts: Vec<Rect>,
    /// Points of lines that a label covers only if it must.
    avoided: Vec<Point>,
}

impl Labels {
    pub fn new(frame: Rect) -> Self {
        Self { frame: frame.shrunk(2.0), taken: Vec::new(), texts: Vec::new(), avoided: Vec::new() }
    }

    pub fn reserve(&mut self, rect: Rect) {
        self.taken.push(rect);
    }

    pub fn avoid(&mut self, line: &[Point]) {
        for ends in line.windows(2) {
            let [dx, dy] = [0, 1].map(|axis| ends[1][axis] - ends[0][axis]);
            let steps = (dx.hypot(dy) / 4.0).ceil();
            let shares = (0..steps as usize).map(|step| step as f32 / steps);
            self.avoided
                .extend(shares.map(|share| [ends[0][0] + share * dx, ends[0][1] + share * dy]));
        }
    }

    pub fn reserve_around(&mut self, at: Point, radius: f32) {
        self.reserve(Rect::around(at, 2.0 * radius, 2.0 * radius));
    }

    /// Takes the first of these boxes that is free.
    fn claim(&mut self, boxes: impl IntoIterator<Item = Rect>) -> Option<Rect> {
        let is_free = |rect: &Rect| {
            self.frame.holds([rect.left, rect.top])
                && self.frame.holds([rect.right, rect.bottom])
                && !self.taken.iter().any(|taken| taken.overlaps(*rect))
        };
        boxes.into_iter().find(is_free).inspect(|&rect| self.taken.push(rect))
    }

    /// Where a round marker fits: on its place, or else as near to it as can be.
    fn marker(&mut self, at: Point, radius: f32) -> Option<Point> {
        let rings = (1..=4).map(|ring| ring as f32 * 2.1 * radius);
        let nearby =
            rings.flat_map(|reach| AROUND.map(|[x, y]| [at[0] + x * reach, at[1] + y * reach]));
        let boxes =
            [at].into_iter().chain(nearby).map(|at| Rect::around(at, 1.9 * radius, 1.9 * radius));
        self.claim(boxes).map(Rect::centre)
    }

    /// Discs numbered from `first`. A displaced one gets a leader line. Returns where they are.
    pub fn discs(&mut self, page: &mut Page, first: usize, places: &[Point]) -> Vec<Option<Point>> {
        let centres: Vec<_> = places.iter().map(|&place| self.marker(place, DISC_RADIUS)).collect();
        for (&place, centre) in places.iter().zip(&centres) {
            page.shape(Shape::Circle(place, 1.5), Some(INK), None);
            page.line([place, centre.unwrap_or(place)], Pen::new(INK, 0.5));
        }
        for (number, &at) in
            (first..).zip(&centres).filter_map(|(number, at)| Some((number, at.as_ref()?)))
        {
            page.circle(at, DISC_RADIUS, WHITE, Pen::new(INK, 1.0));
            let style = if number < 10 { SMALL } else { LABEL };
            page.text(at, Align::Centre, &number.to_string(), style.bold());
        }
        centres
    }

    /// Centred on a point and turned by radians. Returns whether there was room.
    pub fn turned(
        &mut self,
        page: &mut Page,
        at: Point,
        angle: f32,
        text: &str,
        style: Style,
    ) -> bool {
        let (long, short) = (page.fonts.width(text, style) + 4.0, style.size + 2.0);
        let (sin, cos) = (angle.sin().abs(), angle.cos().abs());
        let room =
            self.claim([Rect::around(at, long * cos + short * sin, long * sin + short * cos)]);
        if room.is_some() {
            let marks = page.collect(|page| {
                page.fill(Rect::around(at, long - 3.0, style.size), WHITE);
                page.text(at, Align::Centre, text, style);
            });
            page.marks.push(Mark::Turned(at, angle, marks));
        }
        room.is_some()
    }

    /// Beside a symbol of that radius.
    pub fn beside(&mut self, page: &mut Page, at: Point, radius: f32, text: &str, style: Style) {
        self.lines_beside(page, at, radius, &[(text, style)], |_| true);
    }

    /// Beside the symbol, or else further off with a leader line that crosses no label.
    pub fn callout(&mut self, page: &mut Page, at: Point, radius: f32, lines: &[(&str, Style)]) {
        if self.lines_beside(page, at, radius, lines, |_| true).is_some() {
            return;
        }
        let leader = |rect: Rect| {
            let end = [at[0].clamp(rect.left, rect.right), at[1].clamp(rect.top, rect.bottom)];
            let length = (end[0] - at[0]).hypot(end[1] - at[1]);
            let steps = ((length - radius) / 3.0).ceil() as u16;
            (0..=steps).map(move |step| {
                let share = (radius + 3.0 * f32::from(step)).min(length) / length;
                [0, 1].map(|axis| at[axis] + share * (end[axis] - at[axis]))
            })
        };
        let texts = self.texts.clone();
        let is_clear = |rect: &Rect| !leader(*rect).any(|at| texts.iter().any(|it| it.holds(at)));
        let place = |away: f32| self.lines_beside(page, at, radius + away, lines, is_clear);
        if let Some(rect) = [8.0, 18.0, 30.0].into_iter().find_map(place) {
            page.line(leader(rect).collect::<Vec<_>>(), Pen::new(INK, 0.4));
            leader(rect).for_each(|at| self.reserve_around(at, 1.0));
        }
    }

    /// As `beside`, one line below the other, in a box that `suits`. Returns that box.
    pub fn lines_beside(
        &mut self,
        page: &mut Page,
        at: Point,
        radius: f32,
        lines: &[(&str, Style)],
        suits: impl Fn(&Rect) -> bool,
    ) -> Option<Rect> {
        let shorten =
            |&(text, style): &(&str, Style)| (page.fonts.shorten(text, style, 120.0), style);
        let lines: Vec<_> = lines.iter().map(shorten).collect();
        let widths = lines.iter().map(|(text, style)| page.fonts.width(text, *style) + 2.0);
        let line_height = |style: &Style| style.size + 1.5;
        let width = widths.fold(0.0, f32::max);
        let height: f32 = lines.iter().map(|(_, style)| line_height(style)).sum();
        let reach = [radius + 0.6 + width / 2.0, radius + 0.6 + height / 2.0];
        let corner = |part: f32| if part.abs() < 1.0 && part != 0.0 { part.signum() } else { part };
        let centres =
            AROUND.map(|side| [0, 1].map(|axis| at[axis] + corner(side[axis]) * reach[axis]));
        let mut boxes = centres.map(|centre| Rect::around(centre, width, height));
        boxes.sort_by_cached_key(|rect| self.avoided.iter().filter(|&&at| rect.holds(at)).count());
        let rect = self.claim(boxes.into_iter().filter(suits))?;
        self.texts.push(rect);
        page.fill(rect.shrunk(0.4), WHITE);
        let mut top = rect.top;
        for (text, style) in &lines {
            page.text(
                [rect.centre()[0], top + line_height(style) / 2.0],
                Align::Centre,
                text,
                *style,
            );
            top += line_height(style);
        }
        Some(rect)
    }

    /// Boxed, on the first of these points that has room.
    pub fn tag(
        &mut self,
        page: &mut Page,
        points: impl Iterator<Item = Point>,
        text: &str,
        style: Style,
    ) {
        let text = page.fonts.shorten(text, style, 60.0);
        let (width, height) = (page.fonts.width(&text, style) + 4.0, style.size + 3.0);
        if let Some(rect) = self.claim(points.map(|centre| Rect::around(centre, width, height))) {
            page.frame(rect, Some(WHITE), Pen::new(style.colour, 0.6));
            page.text(rect.centre(), Align::Centre, &text, style);
        }
    }
}
