//! The best single route through every set of spots, by Held and Karp's dynamic program.
//!
//! A set holds the spots whose repair a team begins. On the way it may help at others.

use super::items::{SpotBounds, TeamBounds};
use super::shortcuts::Shortcuts;
use super::{NEVER, Set, least, members};
use crate::model::Minutes;
use crate::problem::Problem;

/// In all tables together: 200 MB.
const MOST_CELLS: usize = 25_000_000;

pub struct Tables<'a> {
    problem: &'a Problem,
    ways: Shortcuts<'a>,
    ancestors: Vec<Set>,
    /// Of each set.
    customers: Vec<f64>,
    /// Driving that ends at the last spot.
    paths: Table,
    /// Driving that ends at each depot; empty for a depot that no team returns to.
    tours: Vec<Table>,
    /// Customer wait, for teams with these stays.
    waits: Vec<(Vec<Minutes>, Table)>,
    waits_of_team: Vec<usize>,
}

/// For each set, its cost from each spot.
type Table = Vec<f64>;

impl<'a> Tables<'a> {
    /// `None` if they are too large, or if it `must_stop`.
    pub fn of(
        problem: &'a Problem,
        spots: &[SpotBounds],
        teams: &[TeamBounds],
        must_stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let is_home = |depot: &usize| {
            problem.returns() && problem.teams.iter().any(|crew| crew.depots.contains(depot))
        };
        let depots = 0..problem.scenario.depots.len();
        let homes: Vec<usize> = depots.clone().filter(is_home).collect();
        let (paces, waits_of_team) = distinct(teams.iter().map(|team| &team.stays));
        if (1 + homes.len() + paces.len()) * (spots.len() << spots.len()) > MOST_CELLS {
            return None;
        }
        let helping = spots.iter().map(|spot| if spot.most_teams > 1 { 0.0 } else { NEVER });
        let customers = |set| members(set).map(|spot| problem.spots[spot].customers).sum();
        let mut tables = Self {
            problem,
            ways: Shortcuts::new(problem, helping.collect()),
            ancestors: spots.iter().map(|spot| spot.ancestors).collect(),
            customers: (0..1 << spots.len()).map(customers).collect(),
            paths: Table::new(),
            tours: depots.map(|_| Table::new()).collect(),
            waits: Vec::new(),
            waits_of_team,
        };
        tables.paths = tables.fill(must_stop, |it, from, set| tables.drive(it, None, from, set))?;
        for depot in homes {
            let drive = |table: &Table, from, set| tables.drive(table, Some(depot), from, set);
            tables.tours[depot] = tables.fill(must_stop, drive)?;
        }
        for stays in paces {
            let table =
                tables.fill(must_stop, |it, from, set| tables.wait(it, stays, from, set))?;
            tables.waits.push((stays.clone(), table));
        }
        Some(tables)
    }

    pub fn customers(&self, set: Set) -> f64 {
        self.customers[set as usize]
    }

    /// The least driving from a place through a set, and on to a depot if one is given.
    #[inline]
    pub fn least_driving(&self, from: usize, set: Set, home: Option<usize>) -> Minutes {
        let table = home.map_or(&self.paths, |depot| &self.tours[depot]);
        self.look_up(table, from, set).unwrap_or_else(|| self.drive(table, home, from, set))
    }

    /// The least that a set's customers wait for a team, from when it leaves a place.
    #[inline]
    pub fn least_wait(&self, team: usize, from: usize, set: Set) -> f64 {
        let (stays, table) = &self.waits[self.waits_of_team[team]];
        self.look_up(table, from, set).unwrap_or_else(|| self.wait(table, stays, from, set))
    }

    #[inline]
    fn look_up(&self, table: &Table, from: usize, set: Set) -> Option<f64> {
        let spots = self.ancestors.len();
        (from < spots).then(|| table[set as usize * spots + from])
    }

    fn fill(
        &self,
        must_stop: &dyn Fn() -> bool,
        cost: impl Fn(&Table, usize, Set) -> f64,
    ) -> Option<Table> {
        let spots = self.ancestors.len();
        let mut table = Table::with_capacity(spots << spots);
        for set in 0..1 << spots {
            if set % 4096 == 0 && must_stop() {
                return None;
            }
            (0..spots).for_each(|from| table.push(cost(&table, from, set)));
        }
        Some(table)
    }

    fn drive(&self, table: &Table, home: Option<usize>, from: usize, set: Set) -> Minutes {
        if set == 0 {
            return home.map_or(0.0, |it| self.ways.between(from, self.problem.depot_place(it)));
        }
        self.by_first_spot(table, set, |first| self.ways.between(from, first))
    }

    fn wait(&self, table: &Table, stays: &[Minutes], from: usize, set: Set) -> f64 {
        if set == 0 {
            return 0.0;
        }
        self.by_first_spot(table, set, |first| match self.ways.between(from, first) {
            NEVER => NEVER,
            drive => (drive + stays[first]) * self.customers(set),
        })
    }

    #[inline]
    fn by_first_spot(&self, table: &Table, set: Set, cost: impl Fn(usize) -> f64) -> f64 {
        let onward =
            |first: usize| table[(set as usize ^ 1 << first) * self.ancestors.len() + first];
        let firsts = members(set).filter(|&first| self.ancestors[first] & set == 0);
        least(firsts.map(|first| cost(first) + onward(first)))
    }
}

/// The values without repeats, and the place of each value among them.
fn distinct<T: PartialEq>(values: impl Iterator<Item = T>) -> (Vec<T>, Vec<usize>) {
    let mut kinds = Vec::new();
    let place = |value| {
        kinds.iter().position(|kind| *kind == value).unwrap_or_else(|| {
            kinds.push(value);
            kinds.len() - 1
        })
    };
    let places = values.map(place).collect();
    (kinds, places)
}
