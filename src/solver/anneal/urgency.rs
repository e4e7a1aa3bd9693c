//! Adaptive penalties: the weight of a team that stays late grows, until relieving it pays.

use crate::model::Minutes;

/// Updates each team's factor on its overshoot. Among few teams the late one stands out anyway,
/// and pressing it only unsettles the search, so the pressure grows with their number.
pub fn press(urgency: &mut [f64], ends: &[Minutes], aim: Minutes) {
    let teams = ends.len() as f64;
    let (pace, most) = ((0.04 + teams / 800.0).min(0.25), (1.0 + teams / 4.0).min(12.0));
    let late = ends.iter().filter(|&&end| end > aim).count() as f64;
    let (rise, fall) = (1.0 + pace / late.sqrt(), 1.0 - 0.3 * pace);
    for (urgency, &end) in urgency.iter_mut().zip(ends) {
        *urgency = (*urgency * if end > aim { rise } else { fall }).clamp(1.0, most);
    }
}
