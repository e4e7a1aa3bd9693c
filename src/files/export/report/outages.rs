//! Who is out, when they are back, and which repairs they wait for.

use std::collections::HashMap;

use crate::evaluate::{Schedule, area_numbers_of_items};
use crate::model::{Minutes, Position, Scenario, Spot};
use crate::network::km_between;
use crate::problem::Problem;
use crate::rules::{Supply, Time, late_by};

/// A spot with its number in the plan, which one that is left out lacks.
pub type ListedSpot<'a> = (Option<usize>, &'a Spot);

/// The customers of one spot or section.
pub struct Outage<'a> {
    pub id: &'a str,
    pub name: &'a str,
    pub label: &'a str,
    pub is_section: bool,
    /// Its number in the problem's supply, unless it is a spot that is left out.
    pub item: Option<usize>,
    pub customers: f64,
    pub area: Option<usize>,
    pub at: Option<Position>,
    /// Whether `at` is that of a repair next to it, for want of its own.
    pub is_position_guessed: bool,
    /// `None` behind a hold, or where a plan that breaks rules does not get there.
    pub back: Option<Minutes>,
    pub due: Option<Minutes>,
    /// Whether `due` is for a spot's finish, and its customers may be back later than that.
    pub is_due_for_repair: bool,
    pub late: Option<Minutes>,
    /// On the way by which it is first back. The one that finishes last, and so brings it back,
    /// comes first.
    pub repairs: Vec<ListedSpot<'a>>,
    /// The one through which it is first back, as a place in [`OutageList::all`].
    pub feed: Option<usize>,
}

pub struct OutageList<'a> {
    /// Every spot, also those on hold, and then every section.
    pub all: Vec<Outage<'a>>,
    pub has_feeds: bool,
    /// For each planned spot, the listed outages that wait for it, the soonest back first.
    waiting: Vec<Vec<usize>>,
    listed: Vec<usize>,
    places: HashMap<&'a str, usize>,
}

impl Outage<'_> {
    /// A hospital or a pumping station: whatever the planner has given a deadline.
    pub fn is_critical(&self) -> bool {
        self.due.is_some()
    }

    pub fn is_brought_back_by(&self, spot: usize) -> bool {
        self.repairs.first().is_some_and(|last| last.0 == Some(spot))
    }

    /// Whether it would miss its deadline if it were back at this time.
    pub fn is_late_at(&self, back: Minutes) -> bool {
        !self.is_due_for_repair && self.due.is_some_and(|due| late_by(back, due).is_some())
    }
}

impl<'a> OutageList<'a> {
    /// It follows the feeds of the `whole` scenario, so that it can name a hold that keeps
    /// customers out.
    pub fn of(whole: &'a Scenario, problem: &Problem, schedule: &Schedule) -> Self {
        let items: HashMap<_, usize> =
            problem.scenario.supply_items().map(|(id, _)| id).zip(0..).collect();
        let spots: Vec<ListedSpot> =
            whole.spots.iter().map(|spot| (items.get(spot.id.as_str()).copied(), spot)).collect();
        let finish = |spot: usize| spots[spot].0.map_or(Time::NEVER, |it| schedule.finish_of(it));
        let (supply, areas) = (Supply::of(whole), area_numbers_of_items(whole));
        let first_feeds = supply.first_feeds(finish);
        let reached = |time: Time| time.is_finite().then_some(time.0);
        let outage = |(place, (id, _)): (usize, (&'a str, _))| {
            let (own, item) = (&supply.items[place], items.get(id).copied());
            let back = item.and_then(|item| reached(schedule.restorations[item].back));
            let section = place.checked_sub(spots.len()).map(|number| &whole.sections[number]);
            let (name, label, at, due, judged) = match section {
                Some(it) => (&it.name, it.label(), it.at, it.due, back),
                None => {
                    let it = spots[place].1;
                    (&it.name, it.label(), Some(it.at), it.due, reached(finish(place)))
                }
            };
            let mut repairs = supply.repairs_for(place, &first_feeds);
            let shown_at = at.or_else(|| {
                let neighbours = own.spots.iter().chain(&own.feeds).chain(&own.fed);
                let spot_at = |&spot: &usize| Some(spots.get(spot)?.1.at);
                most_central(neighbours.filter_map(spot_at)).or(repairs.first().and_then(spot_at))
            });
            repairs.sort_by(|&a, &b| finish(b).total_cmp(&finish(a)));
            Outage {
                id,
                name,
                label,
                is_section: section.is_some(),
                item,
                customers: own.customers,
                area: areas[place],
                at: shown_at,
                is_position_guessed: at.is_none() && shown_at.is_some(),
                back,
                due,
                is_due_for_repair: section.is_none() && !own.feeds.is_empty(),
                late: judged.zip(due).and_then(|(time, due)| late_by(time, due)),
                repairs: repairs.into_iter().map(|spot| spots[spot]).collect(),
                feed: first_feeds[place],
            }
        };
        let all = whole.supply_items().enumerate().map(outage).collect();
        Self::indexed(all, problem.spots.len(), whole.has_feeds() || problem.outages.is_some())
    }

    fn indexed(all: Vec<Outage<'a>>, spots: usize, has_feeds: bool) -> Self {
        let is_listed = |&place: &usize| all[place].customers > 0.0 || all[place].is_critical();
        let back = |place: usize| all[place].back.unwrap_or(f64::INFINITY);
        let mut listed: Vec<usize> = (0..all.len()).filter(is_listed).collect();
        listed.sort_by(|&a, &b| back(a).total_cmp(&back(b)));
        let mut waiting = vec![Vec::new(); spots];
        for &place in &listed {
            let planned = all[place].repairs.iter().filter_map(|repair| repair.0);
            planned.for_each(|spot| waiting[spot].push(place));
        }
        let places = all.iter().map(|outage| outage.id).zip(0..).collect();
        Self { all, has_feeds, waiting, listed, places }
    }

    /// Those with customers or a deadline, the soonest back first.
    pub fn listed(&self) -> impl Iterator<Item = &Outage<'a>> + Clone {
        self.listed.iter().map(|&place| &self.all[place])
    }

    pub fn with_id(&self, id: &str) -> Option<&Outage<'a>> {
        self.places.get(id).map(|&place| &self.all[place])
    }

    pub fn waiting_for(&self, spot: usize) -> impl Iterator<Item = &Outage<'a>> + Clone {
        self.waiting[spot].iter().map(|&place| &self.all[place])
    }

    /// The customers who are back the moment that this repair is finished.
    pub fn brought_back_by(&self, spot: usize) -> f64 {
        customers(self.waiting_for(spot).filter(|outage| outage.is_brought_back_by(spot)))
    }
}

/// Among the first so many, which bounds the work for a section with thousands of neighbours.
fn most_central(positions: impl Iterator<Item = Position>) -> Option<Position> {
    let positions: Vec<_> = positions.take(200).collect();
    let distance = |from: Position| positions.iter().map(|&to| km_between(from, to)).sum::<f64>();
    let ranked = positions.iter().map(|&at| (distance(at), at));
    ranked.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
}

pub fn customers<'a>(outages: impl IntoIterator<Item = &'a Outage<'a>>) -> f64 {
    outages.into_iter().fold(0.0, |sum, outage| sum + outage.customers)
}
