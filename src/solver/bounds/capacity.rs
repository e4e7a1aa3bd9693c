//! The teams as one pool of effort, which each spot draws on for its work and the drive to it.

use super::roster::Roster;
use super::{departures, least};
use crate::model::Minutes;
use crate::problem::Problem;
use crate::rules::{RESTORED_SHARE, customers_for};

pub struct Capacity {
    /// Per spot: its work, and what the slowest team could do during the shortest drive there.
    pub effort: Vec<f64>,
    pub slowest: f64,
    pub fastest: f64,
    pub total_rate: f64,
    /// No such effort is spent before this working minute.
    pub begins: Minutes,
    /// Where teams have their own shifts or leave.
    pub roster: Option<Roster>,
}

impl Capacity {
    pub fn of(problem: &Problem) -> Self {
        let rates = || problem.teams.iter().map(|crew| crew.rate);
        let (slowest, depots) = (least(rates()), departures(problem));
        let mut longer_from_depot = f64::INFINITY;
        let effort = (problem.spots())
            .map(|spot| {
                let from_depot =
                    least(depots.iter().map(|&(place, _)| problem.least_travel(place, spot)));
                let others = (0..spot).chain(spot + 1..problem.spots.len());
                let drive =
                    least(others.map(|other| problem.least_travel(other, spot))).min(from_depot);
                longer_from_depot = longer_from_depot.min(from_depot - drive);
                problem.spots[spot].work + slowest * drive
            })
            .collect();
        Self {
            roster: problem.has_shifts().then(|| Roster::of(problem)),
            effort,
            slowest,
            fastest: rates().fold(0.0, f64::max),
            total_rate: rates().sum(),
            begins: least(problem.teams.iter().map(|crew| crew.available_from_worked))
                + longer_from_depot,
        }
    }

    /// Restores the customers that take the least effort each, with parts of spots allowed.
    pub fn time_for_90(&self, problem: &Problem) -> Minutes {
        let jobs = problem.spots.iter().zip(&self.effort).filter(|(job, _)| job.customers > 0.0);
        let mut offers: Vec<_> =
            jobs.map(|(job, effort)| (effort / job.customers, job.customers)).collect();
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Customers who need no one spot may be back at no effort.
        let free = problem.supply.customers() - offers.iter().map(|offer| offer.1).sum::<f64>();
        let all = problem.supply.customers() + problem.sunk.customers;
        let mut missing = customers_for(RESTORED_SHARE, all) - problem.sunk.customers - free;
        if missing <= 0.0 {
            return 0.0;
        }
        let mut effort = 0.0;
        for (effort_each, customers) in offers {
            effort += effort_each * customers.min(missing);
            missing = (missing - customers).max(0.0);
        }
        let by_roster = self.roster.as_ref().map_or(0.0, |roster| roster.time_of(effort));
        (self.begins + effort / self.total_rate).max(by_roster)
    }
}
