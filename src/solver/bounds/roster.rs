//! The effort that all teams together can have spent by each moment, given their shifts.

use crate::model::Minutes;
use crate::problem::Problem;

/// It looks no further ahead than so many shifts of a team.
const MOST_SHIFTS: usize = 64;

/// Times are working minutes of [`Problem::calendar`].
pub struct Roster {
    /// Each moment from which on some team works at another rate, in order.
    knots: Vec<Knot>,
}

#[derive(Clone, Copy, Default)]
struct Knot {
    time: Minutes,
    rate: f64,
    effort: f64,
    /// Σ effort × the time at which it is spent.
    moment: f64,
}

impl Roster {
    pub fn of(problem: &Problem) -> Self {
        let (worked, is_on_the_clock) =
            (|it| problem.calendar.worked(it), problem.is_on_the_clock());
        let mut changes = Vec::new();
        for team in &problem.teams {
            let (from, until) = (team.available_from_worked, worked(team.available_until));
            let shifts = team.shifts.shifts_after(team.available_from).take(MOST_SHIFTS);
            let mut spans: Vec<_> = match is_on_the_clock {
                true => shifts.map(|shift| (shift.opens.0.max(from), shift.closes.0)).collect(),
                false => vec![(from, until)],
            };
            // From there on it is taken never to pause.
            spans.last_mut().into_iter().for_each(|last| last.1 = until);
            for (opens, closes) in spans.into_iter().filter(|span| span.0 < until) {
                changes.extend([(opens, team.rate), (closes.min(until), -team.rate)]);
            }
        }
        changes.retain(|change| change.0.is_finite());
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let knots = changes.into_iter().scan(Knot::default(), |knot, (time, change)| {
            *knot = Knot { rate: knot.rate + change, ..knot.until(time) };
            Some(*knot)
        });
        Self { knots: knots.filter(|knot| knot.rate > 1e-9).collect() }
    }

    /// The first moment by which so much can be spent. Once all teams have left, the last are
    /// taken to go on.
    pub fn time_of(&self, effort: f64) -> Minutes {
        self.at(effort).time
    }

    /// When the effort between two amounts is spent, on average.
    pub fn mean_time(&self, from: f64, to: f64) -> Minutes {
        let (first, last) = (self.at(from), self.at(to));
        let mean = (last.moment - first.moment) / (to - from);
        if to - from > 1e-6 {
            mean.clamp(first.time, last.time.max(first.time))
        } else {
            first.time
        }
    }

    fn at(&self, effort: f64) -> Knot {
        // Rounding must not push work that ends with a shift to the next.
        let passed = self.knots.partition_point(|knot| knot.effort < effort - 1e-4);
        let knot = self.knots.get(passed.saturating_sub(1));
        knot.map_or_else(Knot::default, |it| it.until(it.time + (effort - it.effort) / it.rate))
    }
}

impl Knot {
    fn until(&self, time: Minutes) -> Self {
        let spent = self.rate * (time - self.time);
        let moment = self.moment + spent * (time + self.time) / 2.0;
        Self { time, rate: self.rate, effort: self.effort + spent, moment }
    }
}

/// Whether all teams leave before they could be through the work even without driving.
pub fn is_too_much_work(problem: &Problem) -> bool {
    let minutes = |team: &crate::problem::TeamData| match team.available_until.is_finite() {
        true => team.rate * team.shifts.between(team.available_from, team.available_until),
        false => f64::INFINITY,
    };
    let work: Minutes = problem.spots.iter().map(|spot| spot.work).sum();
    work > problem.teams.iter().map(minutes).sum::<f64>() + 1e-3
}
