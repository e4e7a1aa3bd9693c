//! A team's work, cut into what it does at each spot in each shift.

use super::Schedule;
use crate::model::Minutes;
use crate::problem::{Problem, TimedVisit};
use crate::rules::{Shift, TOLERANCE, Time};

/// A repair is cut into no more for one team. The last then holds the rest.
const MOST_SPELLS: usize = 400;

/// One team at one repair, within one of its shifts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorkSpell {
    /// Its number in the team's route.
    pub visit: usize,
    pub spot: usize,
    pub from: Minutes,
    pub to: Minutes,
    pub shift: Shift,
    /// Whether the team has worked there in an earlier shift.
    pub is_resumed: bool,
    /// The team that had begun the repair and has gone off shift, if there is one.
    pub taken_over_from: Option<usize>,
    pub end: SpellEnd,
    /// When it ends, for one team of rate 1.
    pub work_left: Minutes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpellEnd {
    Finished,
    /// Nobody works there until the team is back.
    LeftOpen,
    /// This team goes on with it meanwhile.
    HandedOver(usize),
}

impl Schedule {
    /// In order of time; at least one for each visit. Work that was given up is in the trips.
    pub fn spells(&self, problem: &Problem, team: usize) -> Vec<WorkSpell> {
        let mut spells = Vec::new();
        for (number, visit) in self.routes[team].visits.iter().enumerate() {
            let (spot, own) = (visit.spot, spans(problem, team, visit));
            let crew = self.repairs[spot].iter().flat_map(|repair| &repair.teams).copied();
            let of_mate = |mate: usize| {
                let visit = self.routes[mate].visits.iter().find(|visit| visit.spot == spot);
                let spans = visit.map(|visit| spans(problem, mate, visit)).unwrap_or_default();
                spans.into_iter().map(move |(from, to, _)| (mate, from, to))
            };
            let others: Vec<_> = crew.filter(|&mate| mate != team).flat_map(of_mate).collect();
            let all = || own.iter().map(|it| (team, it.0, it.1)).chain(others.iter().copied());
            for (index, &(from, to, shift)) in own.iter().enumerate() {
                let away_since = index.checked_sub(1).map_or(f64::MIN, |last| own[last].1);
                let is_manned = others.iter().any(|it| it.1 <= from && it.2 > from + TOLERANCE);
                let earlier = others.iter().filter(|it| it.1 < from && it.2 > away_since);
                let predecessor = earlier.filter(|_| !is_manned).max_by(|a, b| a.2.total_cmp(&b.2));
                let back = own.get(index + 1).map_or(f64::MAX, |next| next.0);
                let meanwhile = others.iter().filter(|it| it.2 > to + TOLERANCE && it.1 < back);
                let end = match meanwhile.min_by(|a, b| a.1.total_cmp(&b.1)) {
                    _ if index + 1 == own.len() && to >= visit.finish - TOLERANCE => {
                        SpellEnd::Finished
                    }
                    Some(successor) => SpellEnd::HandedOver(successor.0),
                    None => SpellEnd::LeftOpen,
                };
                let after = |(mate, since, until): (usize, Minutes, Minutes)| {
                    problem.teams[mate].rate * (until - since.max(to)).max(0.0)
                };
                spells.push(WorkSpell {
                    visit: number,
                    spot,
                    from,
                    to,
                    shift,
                    is_resumed: index > 0,
                    taken_over_from: predecessor.map(|it| it.0),
                    end,
                    work_left: all().map(after).sum(),
                });
            }
        }
        spells
    }
}

fn spans(problem: &Problem, team: usize, visit: &TimedVisit) -> Vec<(Minutes, Minutes, Shift)> {
    let (data, mut spans) = (&problem.teams[team], Vec::new());
    for (from, to) in visit.attendance() {
        let shifts = data.shifts.shifts_after(Time(from));
        let inside = shifts.take_while(|shift| shift.opens.0 < to).take(MOST_SPELLS);
        let cut = |shift: Shift| (from.max(shift.opens.0), to.min(shift.closes.0), shift);
        let mut own: Vec<_> = inside.map(cut).filter(|span| span.0 < span.1).collect();
        // Reported work may run past the close of a shift.
        let has_more = problem.rests || own.len() == MOST_SPELLS;
        if let Some(last) = own.last_mut().filter(|_| has_more) {
            last.1 = to;
        }
        spans.append(&mut own);
    }
    if spans.is_empty() {
        let shift = data.shifts.shift_after(Time(visit.start - TOLERANCE));
        spans.push((visit.start, visit.attendance().next().map_or(visit.finish, |it| it.1), shift));
    }
    spans
}
