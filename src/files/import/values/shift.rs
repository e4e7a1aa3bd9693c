//! Daily hours as people write them: `Night`, `06-22`, `6am to 10pm` or `Early 0500-1300`.

use super::{fold, is_among};
use crate::model::{ShiftPattern, WorkingHours, list_text};

const BETWEEN: [&str; 8] = ["-", "~", "〜", "until", "till", "to", "bis", " a "];
const ROUND_THE_CLOCK: &str = "24h 24hours 24/7 allday";
const EVERYONES: &str = "same sameaseveryone everyone default";

/// Why a text gives no hours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoHours {
    /// It stands for the hours that all teams have.
    Everyones,
    UnknownName,
    Unreadable,
    /// `7-3` may end at 03:00 or at 15:00.
    TwoReadings,
}

impl NoHours {
    pub fn remedy(self, patterns: &[ShiftPattern]) -> String {
        match self {
            Self::TwoReadings => {
                "That can be read in two ways. Write it like 07-15 or 7am-3pm.".into()
            }
            _ if patterns.is_empty() => "Write hours like 06-22 or 6am-10pm.".into(),
            _ => format!(
                "Write hours like 06-22 or 6am-10pm, or a shift's name. There are {}.",
                list_text(patterns.iter().map(|pattern| &pattern.name))
            ),
        }
    }
}

/// The hours that the text states, or else those of the pattern that it names.
pub fn read_shift(text: &str, patterns: &[ShiftPattern]) -> Result<WorkingHours, NoHours> {
    match named(text, patterns) {
        Some(pattern) => Ok(pattern.hours.clone()),
        None => name_and_hours(text).map(|(_, hours)| hours),
    }
}

/// `Nights` and `night shift` name Night too, and so does `N` if no other name begins with it.
pub fn named<'a>(text: &str, patterns: &'a [ShiftPattern]) -> Option<&'a ShiftPattern> {
    let stem = |name: &str| fold(name).replace("shift", "").trim().trim_end_matches('s').to_owned();
    let only = |is_meant: &dyn Fn(&str) -> bool| {
        let mut meant = patterns.iter().filter(|pattern| is_meant(&pattern.name));
        meant.next().filter(|_| meant.next().is_none())
    };
    let (whole, own_stem) = (fold(text), stem(text));
    let is_initial = whole.len() == 1 && whole.contains(char::is_alphabetic);
    (patterns.iter().find(|pattern| fold(&pattern.name) == whole))
        .or_else(|| only(&|name| !own_stem.is_empty() && stem(name) == own_stem))
        .or_else(|| only(&|name| is_initial && fold(name).starts_with(&whole)))
}

/// The hours, and the name before them, which may be empty.
pub fn name_and_hours(text: &str) -> Result<(&str, WorkingHours), NoHours> {
    const LONGEST: usize = 100;
    let word = fold(text).replace(' ', "");
    if is_among(&word, ROUND_THE_CLOCK) {
        return Ok(("", WorkingHours::new("00:00", "24:00")));
    } else if is_among(&word, EVERYONES) {
        return Err(NoHours::Everyones);
    }
    let gaps = text.match_indices([' ', '(']).map(|(at, _)| at);
    for at in [0].into_iter().chain(gaps).filter(|_| text.len() <= LONGEST) {
        let (name, rest) = (text[..at].trim_matches([' ', ':', ',', '-']), fold(&text[at..]));
        // The first half of a split shift is no name.
        if !name.is_empty() && (!name.starts_with(char::is_alphabetic) || numbers_in(name) > 1) {
            break;
        }
        let rest = rest.trim_matches(['(', ')']);
        let halves = BETWEEN.iter().filter_map(|word| rest.split_once(word));
        let mut readings = halves.map(|(from, to)| hours_between(from, to));
        if let Some(hours) = readings.find(|hours| *hours != Err(NoHours::Unreadable)) {
            return Ok((if is_among(&fold(name), "from von de") { "" } else { name }, hours?));
        }
    }
    let is_date = text.starts_with(|c: char| c.is_ascii_digit()) && text.contains('-');
    Err(if numbers_in(text) > 1 || is_date { NoHours::Unreadable } else { NoHours::UnknownName })
}

fn numbers_in(text: &str) -> usize {
    text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count()
}

pub fn hours_between(from: &str, to: &str) -> Result<WorkingHours, NoHours> {
    let (from, to) = time_of_day(from).zip(time_of_day(to)).ok_or(NoHours::Unreadable)?;
    match (from.dial, to.dial) {
        (Dial::Either, Dial::Either) if to.minutes <= from.minutes => Err(NoHours::TwoReadings),
        (Dial::Either, Dial::Twelve) | (Dial::Twelve, Dial::Either) => Err(NoHours::TwoReadings),
        _ => {
            let text = |minutes: u32| format!("{:02}:{:02}", minutes / 60, minutes % 60);
            let closes = if to.minutes == 0 { 1440 } else { to.minutes };
            Ok(WorkingHours { from: text(from.minutes % 1440), to: text(closes) })
        }
    }
}

pub fn is_time_of_day(text: &str) -> bool {
    time_of_day(text).is_some()
}

/// How many hours the writer's clock has.
#[derive(Clone, Copy)]
enum Dial {
    Twelve,
    TwentyFour,
    Either,
}

struct TimeOfDay {
    minutes: u32,
    dial: Dial,
}

/// `6`, `0630`, `6:30`, `6.30`, `6h30`, `6:30 pm` or `noon`.
fn time_of_day(text: &str) -> Option<TimeOfDay> {
    let text = match fold(text).as_str() {
        "noon" => "12pm".to_owned(),
        "midnight" => "12am".to_owned(),
        text => text.replace(['時', '时'], "h").replace('分', ""),
    };
    let (digits, suffix) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let parts: Vec<&str> = digits.split([':', '.', 'h']).collect();
    if !parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit())) {
        return None;
    }
    let (hour, minute) = match parts[..] {
        [joined] if matches!(joined.len(), 3 | 4) => joined.split_at(joined.len() - 2),
        [hour] => (hour, "00"),
        [hour, minute] | [hour, minute, "00"] if minute.len() == 2 => (hour, minute),
        _ => return None,
    };
    // Only a spreadsheet writes seconds, and it counts to 24.
    let counts_to_24 = hour.starts_with('0') || parts.len() == 3 || text.contains('h');
    let (hour, minute) = (u32::from(hour.parse::<u8>().ok()?), minute.parse::<u32>().ok()?);
    let (hour, dial) = match (suffix.replace(['.', ' '], "").as_str(), hour) {
        ("a" | "am", 1..=12) => (hour % 12, Dial::Twelve),
        ("p" | "pm", 1..=12) => (hour % 12 + 12, Dial::Twelve),
        ("", 1..=12) if !counts_to_24 => (hour, Dial::Either),
        ("" | "h" | "hrs" | "uhr", _) => (hour, Dial::TwentyFour),
        _ => return None,
    };
    let minutes = hour * 60 + minute;
    (minute < 60 && minutes <= 1440).then_some(TimeOfDay { minutes, dial })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String, NoHours> {
        read_shift(text, &[ShiftPattern::day(), ShiftPattern::night()]).map(|it| it.to_string())
    }

    #[test]
    fn hours_are_read_as_people_write_them() {
        let day = "06-22|6-22|06:00 – 22:00|0600-2200|6am-10pm|6 a.m. to 10 p.m.|6a-10p|6h-22h|\
            6.00-22.00 Uhr|from 6 to 22|6:00:00-22:00:00|６時～２２時|Day|DAYS|day shift|D|Long (06-22)";
        for text in day.split('|') {
            assert_eq!(read(text).as_deref(), Ok("06:00–22:00"), "{text}");
        }
        for (text, hours) in [
            ("6pm-6am", "18:00–06:00"),
            ("18-6", "18:00–06:00"),
            ("noon to midnight", "12:00–24:00"),
            ("12am-12:30pm", "00:00–12:30"),
            ("Night 19–07", "19:00–07:00"),
            ("Shift 2 14-22", "14:00–22:00"),
            ("24/7", "00:00–24:00"),
        ] {
            assert_eq!(read(text).as_deref(), Ok(hours), "{text}");
        }
    }

    #[test]
    fn what_is_unclear_is_refused() {
        for text in ["7-3", "9:00-5:30", "6-6", "6-10pm", "Day 8-4"] {
            assert_eq!(read(text), Err(NoHours::TwoReadings), "{text}");
        }
        for text in
            ["06-25", "6:60-22", "13pm-2am", "6.5-22", "06-10 14-18", "22-Jun", "2026-06-22"]
        {
            assert_eq!(read(text), Err(NoHours::Unreadable), "{text}");
        }
        for text in ["Swing", "B", "2", "shift", ""] {
            assert_eq!(read(text), Err(NoHours::UnknownName), "{text}");
        }
    }
}
