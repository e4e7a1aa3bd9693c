//! Rule 4: when work may start.
//!
//! The rule only compares times, so it holds on the clock and in working minutes alike. A spot that
//! is not finished has an infinite finish.

use super::{later, sooner};
use crate::model::Arrows;

/// When any team may start at a spot.
#[inline(always)]
pub fn ready_time<T: PartialOrd>(not_before: T, arrows: &Arrows, finish: impl Fn(usize) -> T) -> T {
    let ready = arrows.after.iter().map(|&spot| finish(spot)).fold(not_before, later);
    match arrows.after_any.iter().map(|&spot| finish(spot)).reduce(sooner) {
        Some(first) => later(ready, first),
        None => ready,
    }
}

/// When a team may leave its own area, which has these spots for it.
#[inline(always)]
pub fn area_finished<T: PartialOrd + Default>(spots: &[usize], finish: impl Fn(usize) -> T) -> T {
    spots.iter().map(|&spot| finish(spot)).fold(T::default(), later)
}

/// When a team starts: it never idles by choice. `own_area` counts only at a spot outside it.
#[inline(always)]
pub fn start_time<T: PartialOrd>(arrive: T, ready: T, own_area: Option<T>) -> T {
    let start = later(arrive, ready);
    match own_area {
        Some(finished) => later(start, finished),
        None => start,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_waits_for_all_of_after_and_the_first_of_after_any() {
        let arrows = Arrows { after: vec![0, 1], after_any: vec![2, 3], ..Arrows::default() };
        let ready = |finishes: [f64; 4]| ready_time(5.0, &arrows, |spot| finishes[spot]);
        assert_eq!(ready([1.0, 2.0, 3.0, 4.0]), 5.0);
        assert_eq!(ready([9.0, 7.0, 8.0, f64::INFINITY]), 9.0);
        assert_eq!(ready([6.0, 7.0, 20.0, 10.0]), 10.0);
    }
}
