//! Which day a typed clock time means.

use crate::model::{Clock, Minutes};

/// A correction of at most this much may cross midnight.
const ACROSS_MIDNIGHT: Minutes = 6.0 * 60.0;
/// A time this close to the planned one, or to now, is taken to refer to it.
const CLOSE: Minutes = 3.0 * 60.0;

/// What the field showed before the planner typed.
#[derive(Clone, Copy)]
pub enum Before {
    Nothing,
    Value(Minutes),
    /// It was empty, with the plan's time as its hint.
    Hint(Minutes),
    /// It was empty, and is about the hours around this moment.
    Around(Minutes),
}

#[derive(Debug, PartialEq)]
pub enum Refusal {
    Unreadable,
    /// It may mean either of these, the earlier first.
    Ambiguous([Minutes; 2]),
}

/// Reads "14:30", "Tue 06:00", "21 Sep 06:00" or "Day 3 06:00". A correction keeps the day of what
/// it corrects. Any other time is the one from the start on that is nearest to `now`.
pub fn parse(text: &str, clock: &Clock, now: Minutes, before: Before) -> Result<Minutes, Refusal> {
    let (day, time) = split(text);
    let moments = clock.moments_at(day, time).unwrap_or_default();
    let nearest = |to: Minutes| {
        let distance = |moment: &Minutes| (moment - to).abs();
        let moments = moments.iter().copied();
        moments.min_by(|a, b| distance(a).total_cmp(&distance(b))).ok_or(Refusal::Unreadable)
    };
    let usual = nearest(now)?;
    let keeps_day = |old| day.is_empty() || day.eq_ignore_ascii_case(split(&clock.text(old)).0);
    match before {
        // Now itself moves on: from 22:00, "08:00" is the next morning.
        Before::Value(old) if old != now && keeps_day(old) => {
            let (near, date) = (nearest(old)?, |moment| clock.local(moment).map(|it| it.date()));
            let same_day = moments.iter().copied().find(|&moment| date(moment) == date(old));
            Ok(same_day.filter(|_| (near - old).abs() > ACROSS_MIDNIGHT).unwrap_or(near))
        }
        Before::Hint(planned) if keeps_day(planned) => match nearest(planned)? {
            near if near == usual || (near - planned).abs() > CLOSE => Ok(usual),
            near if (usual - now).abs() > CLOSE => Ok(near),
            near => Err(Refusal::Ambiguous([near.min(usual), near.max(usual)])),
        },
        Before::Around(middle) => nearest(middle),
        _ => Ok(usual),
    }
}

/// The day, which may be empty, and the time of day.
fn split(text: &str) -> (&str, &str) {
    text.rsplit_once(' ').map_or(("", text), |(day, time)| (day.trim(), time))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Scenario;

    /// It starts on a Saturday, and the clocks go forward in the first night.
    fn clock() -> Clock {
        let start = Some("2027-03-13T06:00".into());
        let time_zone = Some("America/New_York".into());
        Clock::of(&Scenario { start, time_zone, ..Scenario::default() }).unwrap()
    }

    fn at(text: &str) -> Minutes {
        parse(text, &clock(), 0.0, Before::Nothing).unwrap()
    }

    #[test]
    fn every_time_shown_can_be_typed_back_on_any_later_day() {
        let clock = clock();
        for minutes in (0..20_000).step_by(371).map(f64::from) {
            let text = clock.text(minutes);
            assert_eq!(at(&text), minutes);
            for now in [3000.0, 15_000.0] {
                assert_eq!(parse(&text, &clock, now, Before::Value(minutes)), Ok(minutes));
            }
        }
        assert_eq!(at("day 3 07:00"), at("Mon 07:00"));
        assert_eq!(at("1:00"), 19.0 * 60.0);
        assert_eq!(parse("25:00", &clock, 0.0, Before::Nothing), Err(Refusal::Unreadable));
    }

    #[test]
    fn a_correction_keeps_its_day_and_a_new_time_is_near_now() {
        let (now, first_day) = (at("Mon 22:00"), at("14:30"));
        for (before, typed, meant) in [
            (Before::Value(first_day), "14:45", "Sat 14:45"),
            (Before::Value(at("Sun 07:00")), "21:00", "Sun 21:00"),
            (Before::Value(at("Sun 23:50")), "00:10", "Mon 00:10"),
            (Before::Value(first_day), "Mon 14:45", "Mon 14:45"),
            (Before::Value(now), "08:00", "Tue 08:00"),
            (Before::Hint(first_day), "14:45", "Sat 14:45"),
            (Before::Hint(first_day), "21:30", "Mon 21:30"),
            (Before::Nothing, "14:45", "Mon 14:45"),
        ] {
            assert_eq!(parse(typed, &clock(), now, before), Ok(at(meant)), "{typed} as {meant}");
        }
        let both = Refusal::Ambiguous([at("21:45"), at("Mon 21:45")]);
        assert_eq!(parse("21:45", &clock(), now, Before::Hint(at("21:30"))), Err(both));
    }
}
