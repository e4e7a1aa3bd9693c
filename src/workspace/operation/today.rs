//! What a long day brings: a team is late on the road, starts late or stops early.

use super::{News, report};
use crate::model::{Clock, Diagnostic, Minutes, Scenario, Team, TeamId, TimeOff};
use crate::problem::TimedVisit;
use crate::rules::{Calendar, Time};
use crate::workspace::{Document, Edit, Listed};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShortShift {
    StartsAt(Minutes),
    /// With rest at the depot, it is home by then.
    StopsAt(Minutes),
}

/// Takes the rest of that shift, or its beginning, out of the team's hours.
pub fn shorten_shift(id: TeamId, news: ShortShift) -> Edit {
    let label = match news {
        ShortShift::StartsAt(_) => "Report a late start",
        ShortShift::StopsAt(_) => "Report an early stop",
    };
    Edit::with_outcome(label, move |scenario| {
        let Some(number) = scenario.teams.iter().position(|team| team.id == id) else {
            return Ok(None);
        };
        let off = time_off(scenario, &scenario.teams[number], news)?;
        let list = &mut scenario.teams[number].time_off;
        list.retain(|known| match news {
            ShortShift::StartsAt(_) => known.from != off.from,
            ShortShift::StopsAt(_) => known.to != off.to,
        });
        list.extend((off.from < off.to).then_some(off));
        list.sort_by(|a, b| a.from.total_cmp(&b.from));
        Ok(None)
    })
}

pub fn take_back_time_off(id: TeamId, off: TimeOff) -> Edit {
    Edit::new("Take back a report", move |scenario| {
        let teams = scenario.teams.iter_mut().filter(|team| team.id == id);
        teams.for_each(|team| team.time_off.retain(|known| *known != off));
    })
}

/// The shift of a team without working hours is the day.
fn time_off(scenario: &Scenario, team: &Team, news: ShortShift) -> Result<TimeOff, Diagnostic> {
    let (ShortShift::StartsAt(time) | ShortShift::StopsAt(time)) = news;
    let (clock, hours) =
        (Clock::of(scenario).unwrap_or_default(), Calendar::daily_of(scenario, team));
    let (shift, day) = (hours.shift_after(Time(time)), clock.day_of(time));
    let (opens, closes) = match hours.has_breaks() {
        true => (shift.opens.0, shift.closes.0),
        false => (clock.day_begins(day).max(0.0), clock.day_begins(day + 1)),
    };
    if time < opens {
        let [time, opens, closes] = [time, opens, closes].map(|time| clock.text(time));
        return Err(Diagnostic::new(
            format!("{} is not on shift at {time}.", team.label()),
            format!("Give a time within its shift. The next is from {opens} to {closes}."),
        ));
    }
    Ok(match news {
        ShortShift::StartsAt(_) => TimeOff { from: opens, to: time },
        ShortShift::StopsAt(_) => TimeOff { from: time, to: closes },
    })
}

impl Document {
    /// The middle of the shift that a time without a day is about: for a late start the first that
    /// is not over, and for an early stop the nearest.
    pub fn shift_meant(&self, team: &Team, news: fn(Minutes) -> ShortShift) -> Minutes {
        const DAY: Minutes = 1440.0;
        let (clock, now) = (self.clock(), self.operation().map_or(0.0, |it| it.now));
        let times = self.scenario().hours_of(team).and_then(|hours| hours.times().ok());
        let of_day =
            |time: jiff::civil::Time| f64::from(time.hour()) * 60.0 + f64::from(time.minute());
        let [opens, closes] = times.map_or([0.0; 2], |times| times.map(of_day));
        let length = DAY - (opens - closes).rem_euclid(DAY);
        let today = clock.day_begins(clock.day_of(now)) + opens + length / 2.0;
        let near = match news(now) {
            ShortShift::StartsAt(_) => now + (DAY - length) / 2.0,
            ShortShift::StopsAt(_) => now,
        };
        today + DAY * ((near - today) / DAY).round()
    }

    /// The visit that the team has set off for, while no report shows it there and it has not
    /// been home from it.
    pub fn drive_of(&self, team: &Team) -> Option<&TimedVisit> {
        let (plan, operation) = (self.plan()?, self.operation()?);
        let visits = &plan.schedule.routes[plan.index.number::<Team>(team.id())?].visits;
        let visit = visits.iter().find(|visit| visit.finish > operation.now)?;
        let report = operation.report_on(&plan.scenario().spots[visit.spot].id);
        let is_seen = report.is_some_and(|report| report.has_times())
            || visit.rests.iter().any(|rest| rest.home.depart < operation.now);
        (visit.leg.depart < operation.now && !is_seen).then_some(visit)
    }

    /// When the team gets to the spot of [`Self::drive_of`]; with `None`, as planned.
    pub fn report_arrival(&self, team: &Team, arrive: Option<Minutes>) -> Option<Edit> {
        let spot = &self.plan()?.scenario().spots[self.drive_of(team)?.spot];
        Some(report(spot.id.clone(), News::Arrives(team.id.clone(), arrive), None))
    }
}
