//! Values as a planner reads and types them: "3 h 20 min", "Tue 06:10", "13,537".

use jiff::civil::Time;

use super::Document;
use crate::model::{Clock, Minutes, Position, duration_text};

const LARGEST: f64 = 1e9;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Blank,
    Text(String),
    Number(f64),
    Flag(bool),
    Position(Position),
}

/// How a value is shown and typed.
#[derive(Clone, Copy)]
pub enum Kind {
    Text,
    Notes,
    /// Text that the function tidies, or refuses with a remedy.
    Checked(fn(&str) -> Result<String, String>),
    /// A number from this one up.
    Number(f64),
    /// A whole number from 1 up.
    Count,
    Duration,
    /// Minutes since the start, as a clock time where there is a clock.
    Moment,
    Flag,
    Position,
    Area,
    Depot,
    Team,
}

impl Kind {
    pub fn text(self, value: &Value, clock: &Clock) -> String {
        match (self, value) {
            (_, Value::Blank) => String::new(),
            (_, Value::Text(text)) => text.clone(),
            (_, Value::Flag(flag)) => if *flag { "Yes" } else { "No" }.into(),
            (_, Value::Position(at)) => position_text(*at),
            (Self::Duration, &Value::Number(minutes))
                if (minutes - minutes.round()).abs() > 0.005 =>
            {
                format!("{} min", rounded(minutes, 2))
            }
            (Self::Duration, Value::Number(minutes)) => duration_text(*minutes),
            (Self::Moment, Value::Number(minutes)) => clock.text(*minutes),
            (_, Value::Number(number)) => number_text(*number),
        }
    }

    /// Fails with the remedy.
    pub fn parse(self, text: &str, document: &Document) -> Result<Value, String> {
        let text = text.trim();
        let number = |parsed: Option<f64>, least: f64, remedy: &str| {
            let usable = parsed.filter(|number| (least..=LARGEST).contains(number));
            usable.map(Value::Number).ok_or_else(|| remedy.to_owned())
        };
        match self {
            Self::Checked(tidy) => tidy(text).map(Value::Text),
            Self::Number(least) => {
                number(parse_number(text), least, &format!("Type a number from {least} up."))
            }
            Self::Count => {
                let whole = parse_number(text).filter(|number| number.fract() == 0.0);
                number(whole, 1.0, "Type a whole number from 1 up.")
            }
            Self::Duration => {
                number(parse_duration(text), 0.0, "Type it like 45 min, 2 h or 3 h 20 min.")
            }
            Self::Moment => {
                let remedy = match document.clock().local(0.0) {
                    Some(_) => {
                        "Type a time after the start, like 14:30, Tue 06:00 or 21 Sep 06:00."
                    }
                    None => "Type the time since the start, like 3 h 20 min, or set a start time.",
                };
                let now = document.operation().map_or(0.0, |operation| operation.now);
                number(parse_moment(text, document.clock(), now), 0.0, remedy)
            }
            Self::Position => parse_position(text, document.is_planar()).map(Value::Position),
            Self::Text | Self::Notes | Self::Flag | Self::Area | Self::Depot | Self::Team => {
                Ok(Value::Text(text.to_owned()))
            }
        }
    }
}

pub fn rounded(number: f64, decimals: i32) -> f64 {
    // Adding zero turns -0 into 0.
    (number * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0
}

/// "13,537" or "0.8".
pub fn number_text(number: f64) -> String {
    let plain = rounded(number.abs(), 6).to_string();
    let mut text = plain.clone();
    let whole_digits = plain.find(|c: char| !c.is_ascii_digit()).unwrap_or(plain.len());
    for at in (1..whole_digits).rev().filter(|at| (whole_digits - at) % 3 == 0) {
        text.insert(at, ',');
    }
    if number < 0.0 { format!("-{text}") } else { text }
}

/// "1 spot" or "1,200 spots".
pub fn count_text(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number_text(count as f64), if count == 1 { "" } else { "s" })
}

pub fn position_text(at: Position) -> String {
    match at {
        Position::Globe { lat, lon } => format!("{lat:.5}, {lon:.5}"),
        Position::Plane { x, y } => format!("{}, {}", rounded(x, 3), rounded(y, 3)),
    }
}

/// A comma before groups of three digits parts thousands; any other is a decimal comma.
fn parse_number(text: &str) -> Option<f64> {
    let whole = text.split('.').next()?;
    let is_grouped = !whole.starts_with('0') && whole.split(',').skip(1).all(|g| g.len() == 3);
    let plain = text.replace(',', if is_grouped { "" } else { "." });
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

/// "90", "1.5 h", "1h30", "1:30" or "2 d 4 h".
fn parse_duration(text: &str) -> Option<Minutes> {
    let text = text.to_lowercase();
    let (mut rest, mut total, mut last_unit) = (text.trim(), None, f64::INFINITY);
    while !rest.is_empty() {
        let is_numeric = |c: char| c.is_ascii_digit() || ".,".contains(c);
        let (number, tail) = rest.split_at(rest.find(|c| !is_numeric(c)).unwrap_or(rest.len()));
        let (unit, tail) = tail.split_at(tail.find(is_numeric).unwrap_or(tail.len()));
        let unit = match unit.trim() {
            "d" | "day" | "days" => 1440.0,
            ":" | "h" | "hr" | "hrs" | "hour" | "hours" => 60.0,
            "" if last_unit == 1440.0 => return None,
            "" | "m" | "min" | "mins" | "minute" | "minutes" => 1.0,
            _ => return None,
        };
        if unit >= last_unit {
            return None;
        }
        total = Some(total.unwrap_or(0.0) + parse_number(number)? * unit);
        (rest, last_unit) = (tail, unit);
    }
    total
}

/// The clock time from the start on that is nearest to `now`, or else a duration since the start.
fn parse_moment(text: &str, clock: &Clock, now: Minutes) -> Option<Minutes> {
    let Some(start) = clock.local(0.0).filter(|_| text.contains(':')) else {
        return parse_duration(text);
    };
    let (day, time) = text.rsplit_once(' ').unwrap_or(("", text));
    let (hour, minute) = time.split_once(':')?;
    let time = Time::new(hour.parse().ok()?, minute.parse().ok()?, 0, 0).ok()?;
    let is_meant = |date: &jiff::civil::Date| {
        let reads = |form| date.strftime(form).to_string().eq_ignore_ascii_case(day.trim());
        day.is_empty() || ["%a", "%A", "%-d %b", "%-d %B", "%Y-%m-%d"].into_iter().any(reads)
    };
    let days = std::iter::successors(Some(start.date()), |date| date.tomorrow().ok()).take(366);
    let moments = days.filter(is_meant).filter_map(|date| clock.minutes_at(date.to_datetime(time)));
    // Today's name or date with an hour that has passed is a slip, not next week.
    let moments = moments.filter(|&minutes| minutes >= 0.0 || !day.is_empty());
    moments.min_by(|a, b| (a - now).abs().total_cmp(&(b - now).abs()))
}

/// "57.7, 11.97" as latitude and longitude, or on a plane as x and y.
pub fn parse_position(text: &str, planar: bool) -> Result<Position, String> {
    let parts = text.split([',', ';', ' ']).filter(|part| !part.is_empty());
    let numbers: Option<Vec<f64>> = parts.map(|part| part.parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[x, y]) if planar && x.abs() <= LARGEST && y.abs() <= LARGEST => {
            Ok(Position::Plane { x, y })
        }
        Some(&[lat, lon]) if !planar && lat.abs() <= 90.0 && lon.abs() <= 180.0 => {
            Ok(Position::Globe { lat, lon })
        }
        _ if planar => Err("Type x and y in kilometres, like 12.5, 4.".into()),
        _ => Err("Type latitude and longitude, like 57.707, 11.967.".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Scenario;

    #[test]
    fn durations_read_as_people_write_them() {
        for text in ["90", "1.5 h", "1,5h", "1h30", "1:30", "1 H 30 min"] {
            assert_eq!(parse_duration(text), Some(90.0), "{text}");
        }
        for text in ["", "-5", "soon", "1 30", "30 min 1 h", "2 weeks", "1 d 4", "1e3"] {
            assert_eq!(parse_duration(text), None, "{text}");
        }
    }

    #[test]
    fn commas_part_thousands_or_decimals() {
        assert_eq!(number_text(1234567.25), "1,234,567.25");
        assert_eq!(parse_number("1,234,567.25"), Some(1234567.25));
        assert_eq!(parse_number("0,125"), Some(0.125));
        assert_eq!(parse_number("1,5"), Some(1.5));
        assert_eq!(parse_number("NaN"), None);
    }

    #[test]
    fn every_time_shown_can_be_typed_back() {
        let start = Some("2027-03-13T06:00".into());
        let time_zone = Some("America/New_York".into());
        let zoned = Clock::of(&Scenario { start, time_zone, ..Scenario::default() }).unwrap();
        for clock in [&zoned, &Clock::default()] {
            for minutes in (0..20_000).step_by(371).map(f64::from) {
                assert_eq!(parse_moment(&clock.text(minutes), clock, 0.0), Some(minutes));
            }
        }
        assert_eq!(parse_moment("1:00", &zoned, 0.0), Some(19.0 * 60.0));
        assert_eq!(parse_moment("25:00", &zoned, 0.0), None);
        assert_eq!(parse_moment("9:00", &zoned, 3000.0), Some(2880.0 + 120.0));
    }
}
