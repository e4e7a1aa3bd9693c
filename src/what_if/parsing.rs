//! Reading the terms of a question from text.

use jiff::civil::{DateTime, Time};

use crate::model::what_if::Portion;
use crate::model::{Clock, Diagnostic, Minutes, has_offset};

/// What a day without a time of day stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum WholeDay {
    Begins,
    Ends,
}

/// Reads minutes since the start, a local date and time, or a day such as "Wed", a time of day or
/// both. Those mean the first from `earliest` on.
pub fn parse_time(
    clock: &Clock,
    text: &str,
    earliest: Minutes,
    whole_day: WholeDay,
) -> Result<Minutes, Diagnostic> {
    let text = text.trim();
    let on_the_clock = || {
        let first = clock.local(earliest)?;
        let time_of_day = text.rsplit(['T', ' ']).next()?;
        if !time_of_day.contains(':') || has_offset(time_of_day) {
            return None;
        }
        let local = text.parse::<DateTime>().ok().or_else(|| {
            let time: Time = format!("{text:0>5}").parse().ok()?;
            let day =
                if time < first.time() { first.date().tomorrow().ok()? } else { first.date() };
            Some(day.to_datetime(time))
        });
        clock.minutes_at(local?)
    };
    let on_day = |day: &str, time: &str| {
        let is_to_come = |moment: &Minutes| clock.day_of(*moment) >= clock.day_of(earliest);
        clock.moments_at(day.trim(), time).filter(|_| !day.is_empty())?.into_iter().find(is_to_come)
    };
    let on_a_named_day = || text.rsplit_once(' ').and_then(|(day, time)| on_day(day, time));
    let as_a_whole_day = || {
        let day = clock.day_of(on_day(text, "12:00")?);
        Some(clock.day_begins(day + usize::from(whole_day == WholeDay::Ends)).max(0.0))
    };
    let time =
        text.parse().ok().or_else(on_a_named_day).or_else(on_the_clock).or_else(as_a_whole_day);
    time.filter(|time| (0.0..f64::INFINITY).contains(time)).ok_or_else(|| {
        let remedy = match clock.local(0.0) {
            Some(start) => format!(
                "Give minutes, or write it like 18:00, Wed, \"Wed 18:00\" or {}T18:00.",
                start.date()
            ),
            None => "The scenario has no start time, so give minutes since its start.".into(),
        };
        Diagnostic::new(format!("\"{text}\" is no time from the scenario's start on."), remedy)
    })
}

/// Reads "25%" or "3". Fails with the remedy.
pub fn parse_portion(text: &str) -> Result<Portion, &'static str> {
    let portion = match text.trim().strip_suffix('%') {
        Some(percent) => {
            let percent = percent.trim().parse::<f64>().ok();
            percent.filter(|it| (0.0..=100.0).contains(it)).map(|it| Portion::Share(it / 100.0))
        }
        None => text.trim().parse().ok().map(Portion::Count),
    };
    portion.ok_or("Give a number of teams, such as 3, or a share up to 100%, such as 25%.")
}
