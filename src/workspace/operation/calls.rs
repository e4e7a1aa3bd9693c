//! Turns a crew's call, about its present stop and when it will be done, into a report.

use super::{News, report};
use crate::model::{Item, Minutes, Spot, Team};
use crate::problem::TimedVisit;
use crate::rules::Time;
use crate::workspace::{Document, Edit, Listed, ShownPlan, Workspace};

const USUAL_DELAY: Minutes = 30.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Started,
    Finished,
    /// It will be finished [`USUAL_DELAY`] later.
    Delayed,
    /// The team will arrive so much later, counted from now if it is overdue.
    LateOnTheRoad,
}

impl Workspace {
    /// For the selected spot or team. `None` if it would be no news.
    pub fn report_of(&self, call: Call) -> Option<Edit> {
        if call == Call::LateOnTheRoad {
            return self.document.late_on_the_road(self.selection.only()?);
        }
        let spot = self.document.spot_of_news(self.selection.only()?)?;
        Some(self.document.report(spot, self.document.news_of(spot, call)?))
    }
}

impl Document {
    /// In an operation: the spot itself, or the one that the team is at or bound for.
    pub fn spot_of_news(&self, item: &Item) -> Option<&Spot> {
        let now = self.operation()?.now;
        let of_team = || {
            let plan = self.plan()?;
            let visits = &plan.schedule.routes[plan.index.among::<Team>([item]).next()?].visits;
            // One that has just been finished stays, or a double click would finish the next too.
            let visit = visits.iter().find(|visit| visit.finish >= now)?;
            Some(plan.scenario().spots[visit.spot].id())
        };
        self.find(Spot::id_in(item).or_else(of_team)?)
    }

    /// The plan on screen with the spot's number, if it repairs the spot.
    pub fn planned(&self, spot: &Spot) -> Option<(&ShownPlan, usize)> {
        let plan = self.plan()?;
        let number = plan.index.number::<Spot>(spot.id())?;
        plan.schedule.repairs[number].is_some().then_some((plan, number))
    }

    fn late_on_the_road(&self, item: &Item) -> Option<Edit> {
        let (team, operation) = (self.find::<Team>(Team::id_in(item)?)?, self.operation()?);
        // The plan on screen may not be timed for the last report yet.
        let known = operation.report_on(&self.spot_of_news(item)?.id).and_then(|it| it.arrive);
        let arrive = self.drive_of(team)?.leg.arrive.max(known.unwrap_or(0.0)).max(operation.now);
        self.report_arrival(team, Some((arrive + USUAL_DELAY).round()))
    }

    fn news_of(&self, spot: &Spot, call: Call) -> Option<News> {
        let operation = self.operation()?;
        let (now, known) = (Some(operation.now), operation.report_on(&spot.id));
        let (start, finish) = known.map_or((None, None), |known| (known.start, known.finish));
        match call {
            Call::Finished => (finish != now).then_some(News::Finished(now)),
            Call::LateOnTheRoad => None,
            _ if finish.is_some() => None,
            Call::Started => (start != now).then_some(News::Started(now)),
            Call::Delayed => {
                let (plan, spot) = self.planned(spot)?;
                // The plan on screen may not be timed for the last estimate yet.
                let estimate =
                    known.and_then(|known| known.estimate).filter(|it| Some(it.at) == now);
                let left = estimate.map(|it| it.work_left).or_else(|| plan.work_left(spot))?;
                let rates: f64 = plan.rates_at(spot).sum();
                Some(News::WorkLeft(Some((left + rates * USUAL_DELAY).round())))
            }
        }
    }

    /// A finish after now is an estimate: of as much work as its teams get through until then.
    pub fn news_of_finish(&self, spot: &Spot, finish: Option<Minutes>) -> News {
        let until = |finish: Minutes| {
            let (plan, spot) = self.planned(spot)?;
            let now = plan.problem.now()?;
            let share = |(team, visit)| plan.work_until((team, visit), now, finish);
            Some(plan.visits_to(spot).map(share).sum()).filter(|&work: &Minutes| work > 0.0)
        };
        finish.and_then(until).map_or(News::Finished(finish), |work| News::WorkLeft(Some(work)))
    }

    pub fn report(&self, spot: &Spot, news: News) -> Edit {
        let team = self.planned(spot).and_then(|(plan, spot)| {
            let team = *plan.schedule.repairs[spot].as_ref()?.teams.first()?;
            Some(plan.scenario().teams[team].id.clone())
        });
        report(spot.id.clone(), news, team)
    }
}

impl ShownPlan {
    fn rates_at(&self, spot: usize) -> impl Iterator<Item = f64> {
        self.visits_to(spot).map(|(team, _)| self.problem.teams[team].rate)
    }

    /// What a team would get done from `now` on, if the repair went on until `finish`.
    fn work_until(
        &self,
        (team, visit): (usize, &TimedVisit),
        now: Minutes,
        finish: Minutes,
    ) -> f64 {
        let (problem, data) = (&self.problem, &self.problem.teams[team]);
        let commute = problem.commute(team, self.schedule.routes[team].depot, visit.spot);
        if !problem.rests || !commute.way_home.is_finite() {
            return data.rate * data.shifts.span(visit.start.max(now).min(finish), finish);
        }
        let spell = commute.spell(Time(visit.start), data.shifts.shift_at(Time(visit.start)));
        let arrival = &mut |from, to, depart| depart + problem.least_travel(from, to);
        let [before, all] = [now, finish].map(|it| commute.stay(spell, Time(it), arrival, |_| ()));
        data.rate * (all.worked - before.worked).max(0.0)
    }
}
