//! "How many teams do we need?" Up through the counts, then down again, each from its neighbour.

use std::time::{Duration, Instant};

use super::case::{Case, Study};
use super::roster;
use crate::model::Diagnostic;
use crate::model::what_if::{Change, Row, TeamCounts};

const MOST_COUNTS: u32 = 200;
/// Past the deadline, counts that have no plan yet get a first one for this much longer.
const GRACE: Duration = Duration::from_millis(300);
pub const NOT_SEARCHED: &str = "Time ran out, so this is the plan for fewer teams.";

pub fn compare(study: &Study, report: &mut dyn FnMut(&[Row])) -> Result<Vec<Row>, Diagnostic> {
    let counts = asked(study)?;
    let mut ladder = Ladder { study, cases: Vec::new(), rows: Vec::new(), report };
    // The way up has two thirds of the time, because it begins far from a good plan.
    let way_down = counts.all().count() - 1;
    let mut quickest_setup = Duration::MAX;
    for (done, count) in counts.all().enumerate().take_while(|_| !study.is_stopped()) {
        let began = Instant::now();
        let change = Change::Teams { count, added: counts.added.clone() };
        let case = Case::new(study, roster::count_text(count), vec![change]);
        let above = (way_down - done) as u32;
        // Searched or not, each count above takes about this long to set up and as long to take
        // over a plan, and every count as long again to write out.
        quickest_setup = quickest_setup.min(began.elapsed());
        study.reserve.set(quickest_setup * (2 * above + way_down as u32 + 1));
        let is_late = study.ends_before(Instant::now() - GRACE);
        ladder.climb(case, (!is_late).then_some(above as usize + 1 + way_down / 2));
    }
    for index in (0..way_down).rev().take_while(|_| !study.is_over()) {
        ladder.descend(index);
    }
    Ok(ladder.rows)
}

fn asked<'a>(study: &Study<'a>) -> Result<&'a TeamCounts, Diagnostic> {
    let counts = study.scenario.what_if.team_counts.as_ref();
    let counts = counts.filter(|counts| counts.from <= counts.to).ok_or_else(|| {
        Diagnostic::new("There are no team counts to compare.", "Give a range such as 4 to 12.")
    })?;
    if counts.all().nth(MOST_COUNTS as usize).is_some() {
        let problem = format!("{} to {} are too many counts to compare.", counts.from, counts.to);
        return Err(Diagnostic::new(problem, format!("Choose at most {MOST_COUNTS}.")));
    }
    roster::check(study.scenario, counts.to, &counts.added).map(|()| counts)
}

struct Ladder<'a> {
    study: &'a Study<'a>,
    cases: Vec<Case>,
    /// As last reported: never worse for more teams.
    rows: Vec<Row>,
    report: &'a mut dyn FnMut(&[Row]),
}

impl Ladder<'_> {
    /// `searches_left` is `None` if there is no time for any.
    fn climb(&mut self, mut case: Case, searches_left: Option<usize>) {
        let below = self.rows.last().and_then(|row| row.plan.as_deref());
        let inherits = below.is_some_and(|plan| case.offer(plan));
        let saved = self.study.scenario.plan.as_ref();
        let has_saved = saved.is_some_and(|plan| case.offer(plan));
        let index = self.rows.len();
        self.rows.push(case.row.clone());
        if inherits && !has_saved && searches_left.is_none() {
            case.row.note = NOT_SEARCHED.into();
        } else {
            let start = case.row.plan.clone();
            let searches_left = searches_left.unwrap_or(MOST_COUNTS as usize);
            case.search(self.study, start.as_deref(), searches_left, &mut |row| {
                self.rows[index] = row.clone();
                (self.report)(&self.rows);
            });
        }
        self.cases.push(case);
        self.hand_up(index);
    }

    fn descend(&mut self, index: usize) {
        let Some(above) = self.rows[index + 1].plan.clone() else { return };
        self.cases[index].search(self.study, Some(&above), index + 1, &mut |_| {});
        self.hand_up(index);
    }

    /// A plan for fewer teams is one for more, with the others idle.
    fn hand_up(&mut self, from: usize) {
        for index in from..self.cases.len() {
            self.rows[index] = self.cases[index].row.clone();
            let (plan, above) = (&self.rows[index].plan, self.cases.get_mut(index + 1));
            if !plan.as_ref().zip(above).is_some_and(|(plan, above)| above.offer(plan)) {
                break;
            }
        }
        (self.report)(&self.rows);
    }
}
