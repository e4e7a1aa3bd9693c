//! Spots that are on hold, and those that cannot start without them.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{Arrows, Scenario};

impl Scenario {
    /// For each spot, whether it is on hold or its arrows make it wait for one that is.
    pub fn waiting_on_holds(&self) -> Vec<bool> {
        let mut left_out: Vec<bool> = self.spots.iter().map(|spot| spot.on_hold).collect();
        self.leave_out_followers(&mut left_out);
        left_out
    }

    /// Adds to `left_out` every spot that can never start without those in it.
    pub fn leave_out_followers(&self, left_out: &mut [bool]) {
        let mut news: Vec<usize> = (0..left_out.len()).filter(|&spot| left_out[spot]).collect();
        if news.is_empty() {
            return;
        }
        let arrows = Arrows::of(self);
        while let Some(spot) = news.pop() {
            for follower in arrows[spot].followers() {
                if !left_out[follower] && !arrows[follower].allow(|earlier| !left_out[earlier]) {
                    left_out[follower] = true;
                    news.push(follower);
                }
            }
        }
    }

    /// This scenario without the marked spots and the arrows from them.
    pub fn without(&self, left_out: &[bool]) -> Cow<'_, Self> {
        if !left_out.contains(&true) {
            return Cow::Borrowed(self);
        }
        let marked = || self.spots.iter().zip(left_out);
        let gone: HashSet<_> =
            marked().filter(|(_, out)| **out).map(|(spot, _)| &spot.id).collect();
        let mut spots: Vec<_> =
            marked().filter(|(_, out)| !**out).map(|(spot, _)| spot.clone()).collect();
        for spot in &mut spots {
            spot.after_any.retain(|earlier| !gone.contains(earlier));
        }
        Cow::Owned(Self { spots, ..self.clone() })
    }
}
