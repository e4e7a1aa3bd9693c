//! Adaptive penalties: the weight of a team that stays late grows, until relieving it pays.

use super::parameters::PARAMETERS;
use crate::model::Minutes;

/// Updates each team's factor on its overshoot. Among few teams the late one stands out anyway,
/// and pressing it only unsettles the search, so the pressure grows with their number.
pub fn press(urgency: &mut [f64], ends: &[Minutes], aim: Minutes) {
    let teams = ends.len() as f64;
    let (pace, most) = (
        (PARAMETERS.costs.urgency_pace[0] + teams / PARAMETERS.costs.urgency_pace[1])
            .min(PARAMETERS.costs.urgency_pace[2]),
        (1.0 + teams / 4.0).min(PARAMETERS.costs.most_urgency),
    );
    let late = ends.iter().filter(|&&end| end > aim).count() as f64;
    let (rise, fall) = (1.0 + pace / late.sqrt(), 1.0 - PARAMETERS.costs.urgency_decay * pace);
    for (urgency, &end) in urgency.iter_mut().zip(ends) {
        *urgency = (*urgency * if end > aim { rise } else { fall }).clamp(1.0, most);
    }
}
