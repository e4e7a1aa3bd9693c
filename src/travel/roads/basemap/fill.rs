//! Water as triangles, for painters that can fill nothing else.

use super::{Feature, Kind};

/// A side of a ring, from north to south.
#[derive(Clone, Copy)]
struct Side([[f64; 2]; 2]);

impl Side {
    fn at(self, y: f64) -> [f64; 2] {
        let [[x1, y1], [x2, y2]] = self.0;
        [x1 + (x2 - x1) * (y - y1) / (y2 - y1), y]
    }
}

impl Feature<'_> {
    /// The inside of a water's rings, in the units of `Point::mercator`; empty for other kinds.
    ///
    /// It is cut into level strips, which works for holes and for rings that touch or cross.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn triangles(&self) -> Vec<[[f64; 2]; 3]> {
        let rings = self.lines.iter().filter(|_| self.kind == Kind::Water);
        let mut sides: Vec<Side> = (rings.flat_map(|ring| ring.windows(2)))
            .map(|pair| [pair[0].mercator(), pair[1].mercator()])
            .map(|[a, b]| Side(if a[1] <= b[1] { [a, b] } else { [b, a] }))
            .collect();
        sides.sort_by(|a, b| a.0[0][1].total_cmp(&b.0[0][1]));
        let mut levels: Vec<f64> = sides.iter().flat_map(|side| side.0.map(|[_, y]| y)).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let (mut waiting, mut active) = (sides.into_iter().peekable(), Vec::new());
        let mut triangles = Vec::new();
        for strip in levels.windows(2) {
            let (top, bottom) = (strip[0], strip[1]);
            active.extend(std::iter::from_fn(|| waiting.next_if(|side| side.0[0][1] <= top)));
            active.retain(|side| side.0[1][1] > top);
            let middle = top.midpoint(bottom);
            active.sort_by(|a, b| a.at(middle)[0].total_cmp(&b.at(middle)[0]));
            for [west, east] in active.as_chunks().0 {
                triangles.push([west.at(top), east.at(top), east.at(bottom)]);
                triangles.push([west.at(top), east.at(bottom), west.at(bottom)]);
            }
        }
        triangles
    }
}
