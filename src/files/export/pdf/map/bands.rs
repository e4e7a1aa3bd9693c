//! The classes of time by which the restoration map is coloured.

use crate::files::export::pdf::chart::Axis;
use crate::files::export::pdf::style::Colour;
use crate::files::export::report::{Outage, Report};
use crate::model::Minutes;

/// From soon to late. Each is darker than the last, so a grey copy keeps the order.
const RAMP: [Colour; 6] = [
    Colour(244, 208, 80),
    Colour(140, 198, 100),
    Colour(48, 164, 150),
    Colour(36, 116, 170),
    Colour(66, 66, 150),
    Colour(48, 14, 72),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Band {
    Back,
    /// Back by the limit of this number.
    By(usize),
    NoTime,
}

/// Round times, the last of which has everyone back.
pub struct Bands(Vec<Minutes>);

impl Bands {
    pub fn of(report: &Report) -> Self {
        let ahead = report.outages.listed().filter(|outage| !report.is_back(outage));
        let times = || ahead.clone().filter_map(|outage| shown_time(report, outage));
        let Some(last) = times().reduce(f64::max) else { return Self(Vec::new()) };
        let last = report.risk().map_or(last, |risk| risk.all_restored.nine_tenths.max(last));
        let first = times().fold(last, f64::min);
        let ticks = Axis::times(&report.clock, first, last, RAMP.len() - 1).ticks;
        let inner = ticks.into_iter().map(|tick| tick.0).filter(|&time| time < last - 0.5);
        Self(inner.take(RAMP.len() - 1).chain([last]).collect())
    }

    /// `None` if it is back after all customers are.
    pub fn band(&self, report: &Report, outage: &Outage) -> Option<Band> {
        match shown_time(report, outage) {
            _ if report.is_back(outage) => Some(Band::Back),
            Some(time) => self.0.iter().position(|&limit| time <= limit).map(Band::By),
            None => Some(Band::NoTime),
        }
    }

    pub fn name(&self, report: &Report, band: Band) -> String {
        match band {
            Band::Back => "Back, reported or assumed".into(),
            Band::By(number) => format!("By {}", report.clock.text(self.0[number])),
            Band::NoTime => "No time yet".into(),
        }
    }

    pub fn colour(&self, band: Band) -> Colour {
        match band {
            Band::Back => Colour(176, 182, 190),
            Band::By(number) => RAMP[number * (RAMP.len() - 1) / (self.0.len().max(2) - 1)],
            Band::NoTime => Colour(214, 60, 30),
        }
    }
}

/// A plan that breaks rules is not replayed.
fn shown_time(report: &Report, outage: &Outage) -> Option<Minutes> {
    report.nine_in_ten(outage).or(outage.back)
}
