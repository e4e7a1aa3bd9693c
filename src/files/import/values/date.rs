//! Dates and times of day.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;

use super::{fold, is_among, starts_with_digit};
use crate::files::import::notation::DateOrder;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub local: DateTime,
    /// From UTC, where the text gives one.
    pub offset: Option<Offset>,
}

/// How each month's name begins.
const MONTHS: [&str; 12] = [
    "jan ene gen",
    "feb fev",
    "mar maa mrz mrt",
    "apr abr avr",
    "may mai mag mei maj",
    "jun juin giu",
    "jul juil lug",
    "aug ago aou",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez dic",
];
const FILLERS: &str = "mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday \
    thursday friday saturday sunday t at de um kl st nd rd th of 年 月 日 년 월 일";
const ZONES: [(&str, i8); 8] = [
    ("z utc gmt", 0),
    ("cet", 1),
    ("cest", 2),
    ("jst", 9),
    ("edt", -4),
    ("est cdt", -5),
    ("mdt", -6),
    ("pdt mst", -7),
];

/// `order` is for dates such as 03/04/2026. With dots, the day always comes first.
pub fn parse(text: &str, order: DateOrder) -> Option<Moment> {
    parse_with(text, |day| date(day, order))
}

/// `Tue 10:00` is the first Tuesday from `first` on, and `14 Jan` the one that is nearest to it.
pub fn parse_without_year(text: &str, first: Date) -> Option<Moment> {
    parse_with(text, |day| {
        let word = day.trim_end_matches(|c: char| !c.is_alphanumeric());
        let word = word.strip_suffix(" at").unwrap_or(word);
        let is_named = |date: &Date| {
            word.len() >= 3 && date.strftime("%A").to_string().to_lowercase().starts_with(word)
        };
        let mut week = std::iter::successors(Some(first), |date| date.tomorrow().ok()).take(7);
        let names_month = |word: &str| !word.is_empty() && !is_among(word, FILLERS);
        let has_month = day.split(|c: char| !c.is_alphabetic()).any(names_month);
        let years = (first.year() - 1..=first.year() + 1).filter(|_| has_month);
        let dates = years.filter_map(|year| date(&format!("{day} {year}"), DateOrder::DayFirst));
        week.find(is_named).or_else(|| dates.min_by_key(|date| date.duration_since(first).abs()))
    })
}

fn parse_with(text: &str, read_day: impl FnOnce(&str) -> Option<Date>) -> Option<Moment> {
    let text = fold(text).replace('時', ":").replace('分', "");
    let text = with_separators(&text).unwrap_or(text);
    let is_hourly = text.ends_with("am") || text.ends_with("pm");
    let last_digit = || text.rfind(|c: char| c.is_ascii_digit()).filter(|_| is_hourly);
    let (day, time) = match text.find(':').or_else(last_digit) {
        Some(at) => text.split_at(text[..at].trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        None => (text.as_str(), "0:00"),
    };
    let (time, offset) = time_and_offset(time)?;
    Some(Moment { local: read_day(day)?.to_datetime(time), offset })
}

/// `14:30` or `2:30 pm`.
pub fn parse_time_of_day(text: &str) -> Option<Time> {
    let text = fold(text);
    let (time, offset) = time_and_offset(&text)?;
    (offset.is_none() && (text.contains(':') || text.ends_with('m'))).then_some(time)
}

/// A spreadsheet's count of days.
pub fn from_serial(days: f64) -> Option<Moment> {
    let since = SignedDuration::try_from_secs_f64((days * 86_400.0).round()).ok()?;
    let local = DateTime::constant(1899, 12, 30, 0, 0, 0, 0).checked_add(since).ok()?;
    Some(Moment { local, offset: None })
}

/// A feed's count of seconds or milliseconds since 1970. Only the years 2001 to 2099 count,
/// because other numbers are minutes or are written like `20260914180000`.
pub fn from_epoch(count: f64) -> Option<Moment> {
    let seconds = if count > 1e11 { count / 1000.0 } else { count };
    let moment =
        from_serial(25_569.0 + seconds / 86_400.0).filter(|_| (1e9..4.1e9).contains(&seconds))?;
    Some(Moment { offset: Some(Offset::UTC), ..moment })
}

/// `202609141800` or `20260914t180000z` as `20260914 18:00` or `20260914 18:00:00z`.
fn with_separators(text: &str) -> Option<String> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (day, rest) = text.split_at_checked(8).filter(|(day, _)| is_digits(day))?;
    let rest = rest.strip_prefix(['t', ' ']).unwrap_or(rest);
    let zone = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    match rest.len() - zone.len() {
        4 => Some(format!("{day} {}:{}", &rest[..2], &rest[2..])),
        6 => Some(format!("{day} {}:{}:{}", &rest[..2], &rest[2..4], &rest[4..])),
        _ => None,
    }
}

fn date(text: &str, order: DateOrder) -> Option<Date> {
    let mut month = None;
    for word in text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()) {
        if !is_among(word, FILLERS) {
            let begins = |starts: &&str| starts.split(' ').any(|start| word.starts_with(start));
            month = Some(MONTHS.iter().position(begins)? as i32 + 1);
        }
    }
    let runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let numbers: Vec<i32> = runs.map(|run| run.parse().ok()).collect::<Option<_>>()?;
    let (year, month, day) = match (&numbers[..], month) {
        (&[year, day], Some(month)) if year > 31 => (year, month, day),
        (&[day, year], Some(month)) => (year, month, day),
        (&[all], None) if all > 19_000_000 => (all / 10_000, all / 100 % 100, all % 100),
        (&[year, month, day], None) if year > 31 => (year, month, day),
        (&[day, month, year], None) if order == DateOrder::DayFirst || text.contains('.') => {
            (year, month, day)
        }
        (&[month, day, year], None) => (year, month, day),
        _ => return None,
    };
    let year = i16::try_from(if year < 100 { year + 2000 } else { year }).ok()?;
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok().filter(|_| year >= 1900)
}

fn time_and_offset(text: &str) -> Option<(Time, Option<Offset>)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != ':' && c != '.');
    let (digits, rest) = text.split_at(end.unwrap_or(text.len()));
    let mut parts = digits.split('.').next()?.trim_end_matches(':').split(':');
    let mut next = || parts.next().map_or(Some(0), |part| part.parse::<i8>().ok());
    let (mut hour, minute, second) = (next()?, next()?, next()?);
    let mut rest = rest.replace(['.', ' '], "");
    for (suffix, later) in [("am", 0), ("pm", 12)] {
        if let Some(zone) = rest.strip_prefix(suffix).filter(|_| hour <= 12) {
            hour = hour % 12 + later;
            rest = zone.to_owned();
        }
    }
    let offset = if matches!(&*rest, "" | "h" | "uhr") { None } else { Some(offset(&rest)?) };
    Some((Time::new(hour, minute, second, 0).ok()?, offset))
}

fn offset(text: &str) -> Option<Offset> {
    if let Some((_, hours)) = ZONES.iter().find(|(names, _)| is_among(text, names)) {
        return Offset::from_seconds(i32::from(*hours) * 3600).ok();
    }
    let text = text.trim_start_matches("utc").trim_start_matches("gmt").replace(':', "");
    let digits = text.strip_prefix(['+', '-']).filter(|rest| starts_with_digit(rest))?;
    let number = i32::from(digits.parse::<i16>().ok()?);
    let minutes = if digits.len() <= 2 { number * 60 } else { number / 100 * 60 + number % 100 };
    Offset::from_seconds(if text.starts_with('-') { -minutes } else { minutes } * 60).ok()
}
