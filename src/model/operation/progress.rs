//! How far a visit has come at now.

use super::{Operation, Report};
use crate::model::{Minutes, SpotId};

/// In the order in which they follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VisitStatus {
    NotBegun,
    OnTheWay,
    Waiting,
    UnderWay,
    Done,
}

impl VisitStatus {
    pub fn name(self) -> &'static str {
        match self {
            Self::NotBegun => "Not begun",
            Self::OnTheWay => "On the way",
            Self::Waiting => "Waiting",
            Self::UnderWay => "Under way",
            Self::Done => "Done",
        }
    }
}

impl Operation {
    pub fn report_on(&self, spot: &SpotId) -> Option<&Report> {
        self.reports.iter().find(|report| &report.spot == spot)
    }

    /// Of a visit in a re-plan for this now.
    pub fn progress(
        &self,
        spot: &SpotId,
        [depart, arrive, start, finish]: [Minutes; 4],
    ) -> VisitStatus {
        // Only a report can tell of a start in this very minute.
        let has_started = start < self.now
            || (start == self.now && self.report_on(spot).is_some_and(Report::has_times));
        match () {
            () if !has_started && depart >= self.now => VisitStatus::NotBegun,
            () if finish <= self.now => VisitStatus::Done,
            () if has_started => VisitStatus::UnderWay,
            () if arrive <= self.now => VisitStatus::Waiting,
            () => VisitStatus::OnTheWay,
        }
    }
}
