//! Values as a planner reads and types them: "3 h 20 min", "Tue 06:10", "13,537".

use super::Document;
use super::moments::{self, Before, Refusal};
use crate::files::import::{NoHours, read_number_both_ways, read_shift};
use crate::model::{Clock, Minutes, Position, Scenario, WorkingHours, duration_text};

const LARGEST: f64 = 1e9;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Blank,
    Text(String),
    Number(f64),
    Flag(bool),
    Position(Position),
    Hours(WorkingHours),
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
    /// A number from 0 up, in which a comma before three digits parts thousands.
    Customers,
    /// A whole number from 1 up.
    Count,
    Duration,
    /// Minutes since the start, as a clock time where there is a clock.
    Moment,
    /// A moment that corrects this one, which the empty field shows as its hint.
    MomentNear(Minutes),
    /// A moment that, without a day, is the nearest to this one.
    MomentAround(Minutes),
    /// Daily hours, or the name of a pattern that has them.
    Shift,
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
            (_, Value::Hours(hours)) => hours.to_string(),
            (_, Value::Position(at)) => position_text(*at),
            (Self::Duration, &Value::Number(minutes))
                if (minutes - minutes.round()).abs() > 0.005 =>
            {
                format!("{} min", rounded(minutes, 2))
            }
            (Self::Duration, Value::Number(minutes)) => duration_text(*minutes),
            (
                Self::Moment | Self::MomentNear(_) | Self::MomentAround(_),
                Value::Number(minutes),
            ) => clock.text(*minutes),
            (_, Value::Number(number)) => number_text(*number),
        }
    }

    /// Reads text that replaces the value `old`. Fails with the remedy.
    pub fn parse(self, text: &str, old: &Value, document: &Document) -> Result<Value, String> {
        let text = text.trim();
        let number = |parsed: Result<f64, Option<String>>, least: f64, remedy: &str| match parsed {
            Ok(number) if (least..=LARGEST).contains(&number) => Ok(Value::Number(number)),
            other => Err(other.err().flatten().unwrap_or_else(|| remedy.to_owned())),
        };
        match self {
            Self::Checked(tidy) => tidy(text).map(Value::Text),
            Self::Number(least) => {
                // Who corrects "1,200" to "1,300" uses the mark as the window does.
                let shown = self.text(old, document.clock());
                let is_ambiguous = matches!(parse_number(&shown, None), Err(Some(_)));
                let mark = shown.chars().find(|&c| is_ambiguous && ".,".contains(c));
                number(parse_number(text, mark), least, &format!("Type a number from {least} up."))
            }
            Self::Customers => {
                number(parse_number(text, Some(',')), 0.0, "Type a number from 0 up.")
            }
            Self::Count => {
                let whole = |count: f64| if count.fract() == 0.0 { Ok(count) } else { Err(None) };
                let count = parse_number(text, Some(',')).and_then(whole);
                number(count, 1.0, "Type a whole number from 1 up.")
            }
            Self::Duration => {
                number(parse_duration(text), 0.0, "Type it like 45 min, 2 h or 3 h 20 min.")
            }
            Self::Moment | Self::MomentNear(_) | Self::MomentAround(_) => {
                let remedy = match document.clock().local(0.0) {
                    Some(_) => {
                        "Type a time after the start, like 14:30, Tue 06:00 or 21 Sep 06:00."
                    }
                    None => "Type the time since the start, like 3 h 20 min, or set a start time.",
                };
                let before = match (old, self) {
                    (&Value::Number(old), _) => Before::Value(old),
                    (_, Self::MomentNear(hint)) => Before::Hint(hint),
                    (_, Self::MomentAround(middle)) => Before::Around(middle),
                    _ => Before::Nothing,
                };
                number(parse_moment(text, document, before), 0.0, remedy)
            }
            Self::Shift => {
                let patterns = document.scenario().all_shift_patterns();
                match read_shift(text, &patterns) {
                    Ok(hours) => Ok(Value::Hours(hours)),
                    Err(NoHours::Everyones) => Ok(Value::Blank),
                    Err(cause) => Err(cause.remedy(&patterns)),
                }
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

/// A count of customers may have a fraction.
pub fn customers_text(customers: f64) -> String {
    format!("{} customer{}", number_text(customers), if customers == 1.0 { "" } else { "s" })
}

/// "Night 18–06" or "06:30–19:00": short enough for a table, and it can be typed back.
pub fn shift_text(scenario: &Scenario, hours: &WorkingHours) -> String {
    let text = scenario.hours_text(hours);
    let whole = hours.from.strip_suffix(":00").zip(hours.to.strip_suffix(":00"));
    match (whole, text.strip_suffix(&hours.to_string())) {
        (Some((from, to)), Some(name)) if !name.is_empty() => format!("{name}{from:0>2}–{to:0>2}"),
        _ => text,
    }
}

pub fn position_text(at: Position) -> String {
    match at {
        Position::Globe { lat, lon } => format!("{lat:.5}, {lon:.5}"),
        Position::Plane { x, y } => format!("{}, {}", rounded(x, 3), rounded(y, 3)),
    }
}

/// Reads as the importer does. Text such as `1,200` means different numbers in different countries,
/// and is refused unless it has the `known_mark`, which is then read as the window writes it.
///
/// Like the other parsers here, it fails with `None` if the field's usual remedy will do.
fn parse_number(text: &str, known_mark: Option<char>) -> Result<f64, Option<String>> {
    let [with_point, with_comma] = read_number_both_ways(text).ok_or(None)?;
    if with_point == with_comma || known_mark.is_some_and(|mark| text.contains(mark)) {
        return Ok(with_point);
    }
    let mut both = [with_point, with_comma];
    both.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let [small, large] = both;
    Err(Some(format!("That can be read in two ways. Type {large} or {small:.4}.")))
}

/// "90", "1.5 h", "1h30", "1:30" or "2 d 4 h".
fn parse_duration(text: &str) -> Result<Minutes, Option<String>> {
    let text = text.to_lowercase();
    let (mut rest, mut total, mut last_unit) = (text.trim(), None, f64::INFINITY);
    while !rest.is_empty() {
        let is_numeric = |c: char| c.is_ascii_digit() || ".,".contains(c);
        let (number, tail) = rest.split_at(rest.find(|c| !is_numeric(c)).unwrap_or(rest.len()));
        let (unit, tail) = tail.split_at(tail.find(is_numeric).unwrap_or(tail.len()));
        let unit = match unit.trim() {
            "d" | "day" | "days" => 1440.0,
            ":" | "h" | "hr" | "hrs" | "hour" | "hours" => 60.0,
            "" if last_unit == 1440.0 => return Err(None),
            "" | "m" | "min" | "mins" | "minute" | "minutes" => 1.0,
            _ => return Err(None),
        };
        if unit >= last_unit {
            return Err(None);
        }
        total = Some(total.unwrap_or(0.0) + parse_number(number, None)? * unit);
        (rest, last_unit) = (tail, unit);
    }
    total.ok_or(None)
}

fn parse_moment(
    text: &str,
    document: &Document,
    before: Before,
) -> Result<Minutes, Option<String>> {
    let clock = document.clock();
    if clock.local(0.0).is_none() || !text.contains(':') {
        return parse_duration(text);
    }
    let now = document.operation().map_or(0.0, |operation| operation.now);
    moments::parse(text, clock, now, before).map_err(|refusal| match refusal {
        Refusal::Unreadable => None,
        Refusal::Ambiguous(both) => {
            let dated = |moment| Some(clock.local(moment)?.strftime("%-d %b %H:%M").to_string());
            Some(format!("Add the day: {} or {}.", dated(both[0])?, dated(both[1])?))
        }
    })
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

    #[test]
    fn durations_read_as_people_write_them() {
        for text in ["90", "1.5 h", "1,5h", "1h30", "1:30", "1 H 30 min"] {
            assert_eq!(parse_duration(text), Ok(90.0), "{text}");
        }
        for text in ["", "-5", "soon", "1 30", "30 min 1 h", "2 weeks", "1 d 4", "1e3"] {
            assert_eq!(parse_duration(text), Err(None), "{text}");
        }
    }

    fn typed(kind: Kind, old: f64, text: &str) -> Result<f64, String> {
        let value = kind.parse(text, &Value::Number(old), &Document::blank(true))?;
        let Value::Number(number) = value else { panic!("{value:?} is no number") };
        Ok(number)
    }

    #[test]
    fn numbers_are_read_as_the_importer_reads_them() {
        assert_eq!(number_text(1234567.25), "1,234,567.25");
        let number = |text| typed(Kind::Number(0.0), 1.0, text).ok();
        for text in ["1.234,5", "1,234.5", "1 234,5", "1'234.5", "1234,5"] {
            assert_eq!(number(text), Some(1234.5), "{text}");
        }
        assert_eq!(["0,125", "1,5", "1.1250"].map(number), [0.125, 1.5, 1.125].map(Some));
        assert_eq!(["NaN", "1,2,3", "1.2,3"].map(number), [None; 3]);
        assert_eq!(typed(Kind::Duration, 0.0, "1.234,5 min"), Ok(1234.5));
    }

    #[test]
    fn a_number_with_two_readings_is_refused_unless_the_field_settles_it() {
        for (kind, text) in [
            (Kind::Number(0.0), "1,250"),
            (Kind::Number(0.0), "1.250"),
            (Kind::Customers, "1.250"),
            (Kind::Duration, "1,250 h"),
        ] {
            assert!(typed(kind, 1.0, text).unwrap_err().contains("1250 or 1.2500"), "{text}");
        }
        assert_eq!(typed(Kind::Customers, 1.0, "1,250"), Ok(1250.0));
        assert_eq!(typed(Kind::Number(0.0), 1200.0, "1,250"), Ok(1250.0));
        assert_eq!(typed(Kind::Number(0.0), 1.125, "1.250"), Ok(1.25));
    }

    #[test]
    fn without_a_start_a_moment_is_a_duration() {
        let scenario = crate::model::Scenario::default();
        let typed = Kind::Moment.parse("3:20", &Value::Blank, &Document::new(scenario, None));
        assert_eq!(typed, Ok(Value::Number(200.0)));
    }
}
