//! Finding where a map is too crowded to read, such as a town on a long rural feeder.

use super::view::View;
use crate::files::export::pdf::page::Rect;
use crate::model::Position;

/// Of the window that is searched for, in points on the whole map.
const SIDE: f32 = 90.0;
/// A window is crowded with so many places, if they are also this share of all.
const LEAST_PLACES: usize = 8;
const LEAST_SHARE: f32 = 0.2;
/// Windows are tried around about so many of the places.
const TRIES: usize = 300;

/// The places in each crowded window, the fullest first.
pub fn crowds(view: &View, places: Vec<Position>) -> Vec<Vec<Position>> {
    let least = LEAST_PLACES.max((LEAST_SHARE * places.len() as f32) as usize);
    let mut left: Vec<_> = places.into_iter().map(|at| (view.at(at), at)).collect();
    let mut crowds = Vec::new();
    loop {
        let centres = left.iter().step_by(left.len() / TRIES + 1);
        let windows = centres.map(|place| Rect::around(place.0, SIDE, SIDE));
        let count = |window: &Rect| left.iter().filter(|place| window.holds(place.0)).count();
        let fullest = windows.max_by_key(count).filter(|window| count(window) >= least);
        let Some(window) = fullest else { return crowds };
        let crowd: Vec<_> = left.extract_if(.., |place| window.holds(place.0)).collect();
        // Places that all coincide gain nothing from a larger scale.
        if crowd.iter().any(|place| place.0 != crowd[0].0) {
            crowds.push(crowd.into_iter().map(|place| place.1).collect());
        }
    }
}

/// The part of the map that a close-up of these places is about.
pub fn outline(view: &View, crowd: &[Position]) -> Rect {
    let empty = Rect { left: f32::MAX, top: f32::MAX, right: f32::MIN, bottom: f32::MIN };
    let widen = |rect: Rect, [x, y]: [f32; 2]| Rect {
        left: rect.left.min(x),
        top: rect.top.min(y),
        right: rect.right.max(x),
        bottom: rect.bottom.max(y),
    };
    crowd.iter().map(|&at| view.at(at)).fold(empty, widen).shrunk(-9.0)
}

#[cfg(test)]
mod tests {
    use super::super::view::Extent;
    use super::*;

    #[test]
    fn a_town_gets_a_close_up_and_the_countryside_does_not() {
        let row =
            |step: f64| (0..12).map(move |it| Position::Plane { x: step * f64::from(it), y: 0.0 });
        let places: Vec<_> = row(0.01).chain(row(5.0).skip(2)).collect();
        let view = View::new(Rect::new([0.0; 2], 500.0, 500.0), Extent::of(&places));
        assert_eq!(crowds(&view, places), [row(0.01).collect::<Vec<_>>()]);
        assert!(crowds(&view, row(5.0).collect()).is_empty());
    }
}
