//! How sure a plan is: its routes, played many times with other repair and driving times.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::curve::awaited_items;
use super::simulator::SampledDurations;
use super::{BrokenRule, Schedule, area_shares, playback};
use crate::model::Minutes;
use crate::problem::{Problem, Route};
use crate::rules::{Restoration, Time, customers_for, later};

/// Visits played in all, within these numbers of runs. It comes to well under a second.
const EFFORT: usize = 600_000;
const RUNS: (usize, usize) = (200, 2000);
/// Of the restoration curve.
const LEVELS: usize = 100;
/// The standard normal value that nine in ten stay under.
const NINTH_DECILE: f64 = 1.281_551_565_545;

/// With 0.25, one time in ten is over 1.25 times as long as planned, and one in ten under 1 ÷ 1.25.
/// Times are log-normal around the planned ones, and independent of each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub repairs: f64,
    pub drives: f64,
}

/// An assumption, for a planner who has no figures of their own.
impl Default for Spread {
    fn default() -> Self {
        Self { repairs: 0.3, drives: 0.15 }
    }
}

/// The times that hold in a tenth, in half and in nine tenths of the runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Percentiles {
    pub at_best: Minutes,
    pub half: Minutes,
    pub nine_tenths: Minutes,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RiskSummary {
    pub runs: usize,
    pub finish: Percentiles,
    pub last_repair: Percentiles,
    pub restored_90: Percentiles,
    /// As in `Curve`.
    pub all_restored: Percentiles,
    /// For each area, and last for what lies in none: when all of it is back. That is later than
    /// any one of its sections suggests, since in each run another may be the last.
    pub areas: Vec<Percentiles>,
    /// For each spot and section, as in `Schedule::restorations`.
    pub back: Vec<Percentiles>,
    /// The teams that are sometimes out after they must leave, each with its share of the runs.
    pub overstays: Vec<(usize, f64)>,
    /// Falling numbers of customers still out, each with when it is reached.
    pub band: Vec<(f64, Percentiles)>,
}

impl RiskSummary {
    /// For a valid schedule. `min_help` is waived, and a helper who comes too late moves on. What
    /// is done by now does not vary. `None` if it `must_stop`.
    pub fn of(
        problem: &Problem,
        schedule: &Schedule,
        spread: Spread,
        must_stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let (open, routes) = match &problem.past {
            Some(past) => (&past.remaining, past.rest_of(&schedule.to_routes())),
            None => (problem, schedule.to_routes()),
        };
        let visits: usize = routes.iter().map(|route| route.spots.len()).sum();
        let runs = (EFFORT / visits.max(1)).clamp(RUNS.0, RUNS.1);
        // What is past keeps its time, and the replay gives the rest.
        let finish_in = |run: &Schedule, spot: usize| match &problem.past {
            Some(past) => past
                .spots
                .binary_search(&spot)
                .map_or(schedule.finish_of(spot), |open| run.finish_of(open)),
            None => run.finish_of(spot),
        };
        let is_reached = |restoration: &Restoration| restoration.back.is_finite();
        let all = schedule.restorations.iter().copied().filter(is_reached);
        let customers: f64 = all.map(|restoration| restoration.customers).sum();
        let mut replay = Replay {
            open,
            routes: &routes,
            spread,
            done: work_done(problem),
            rng: Xoshiro256PlusPlus::seed_from_u64(1),
        };
        // The finish, the last repair, 90% and all restored, each level, and then each area.
        let (outside, first_area) = (problem.scenario.areas.len(), 4 + LEVELS);
        let mut samples = vec![Vec::new(); first_area + outside + 1];
        let (mut shares, is_awaited) = (area_shares(problem), awaited_items(&problem.scenario));
        shares.retain(|it| is_awaited[it.item] && is_reached(&schedule.restorations[it.item]));
        let (mut backs, mut restorations) =
            (vec![Vec::new(); schedule.restorations.len()], Vec::new());
        let mut overstays = vec![0_u32; open.teams.len()];
        for _ in 0..runs {
            if must_stop() {
                return None;
            }
            let run = replay.run();
            for rule in &run.broken {
                if let &BrokenRule::Overstays { team, .. } = rule {
                    overstays[team] += 1;
                }
            }
            problem.supply.restorations(|spot| finish_in(&run, spot), &mut restorations);
            backs.iter_mut().zip(&restorations).for_each(|(backs, it)| backs.push(it.back.0));
            let mut last_backs = vec![0.0; outside + 1];
            for share in &shares {
                let last = &mut last_backs[share.area.unwrap_or(outside)];
                *last = restorations[share.item].back.0.max(*last);
            }
            let all_restored = last_backs.iter().copied().fold(0.0, f64::max);
            restorations.retain(is_reached);
            restorations.sort_unstable_by(|a, b| a.back.total_cmp(&b.back));
            let finishes = problem.spots().map(|spot| finish_in(&run, spot));
            let Time(last_repair) =
                finishes.filter(|time| time.is_finite()).fold(Time::START, later);
            let figures = [run.score.finish, last_repair, run.score.restored_90, all_restored]
                .into_iter()
                .chain(levels(&restorations, customers))
                .chain(last_backs);
            samples.iter_mut().zip(figures).for_each(|(samples, time)| samples.push(time));
        }
        let likely: Vec<Percentiles> = samples.into_iter().map(Percentiles::among).collect();
        let out = (1..=LEVELS).map(|level| customers * (LEVELS - level) as f64 / LEVELS as f64);
        let band = out.zip(likely[4..].iter().copied()).collect();
        Some(Self {
            runs,
            finish: likely[0],
            last_repair: likely[1],
            restored_90: likely[2],
            all_restored: likely[3],
            areas: likely[first_area..].into(),
            band,
            overstays: (overstays.into_iter().enumerate().filter(|&(_, count)| count > 0))
                .map(|(team, count)| (team, f64::from(count) / runs as f64))
                .collect(),
            back: backs.into_iter().map(Percentiles::among).collect(),
        })
    }
}

impl Percentiles {
    fn among(mut times: Vec<Minutes>) -> Self {
        times.sort_unstable_by(f64::total_cmp);
        let holding_in = |tenths: usize| times[(times.len() * tenths).div_ceil(10) - 1];
        Self { at_best: holding_in(1), half: holding_in(5), nine_tenths: holding_in(9) }
    }
}

/// When each further share of the customers is back. `restorations` are in order of time.
fn levels(restorations: &[Restoration], customers: f64) -> impl Iterator<Item = Minutes> {
    let (mut ahead, mut restored, mut time) = (restorations.iter(), 0.0, 0.0);
    (1..=LEVELS).map(move |level| {
        while restored < customers_for(level as f64 / LEVELS as f64, customers)
            && let Some(next) = ahead.next()
        {
            (time, restored) = (next.back.0, restored + next.customers);
        }
        time
    })
}

/// For each spot that is still open, the part of its work that teams have done by now.
fn work_done(problem: &Problem) -> Vec<Minutes> {
    let Some(past) = &problem.past else { return vec![0.0; problem.spots.len()] };
    let mut done = vec![0.0; past.spots.len()];
    for (status, crew) in past.teams.iter().zip(&past.remaining.teams) {
        if let Some(begun) = status.begun.as_ref().filter(|begun| begun.has_started) {
            done[crew.fixed[0]] +=
                crew.rate * begun.visit.worked(&crew.calendar, begun.resumed(past.now), past.now);
        }
    }
    done
}

struct Replay<'a> {
    open: &'a Problem,
    routes: &'a [Route],
    spread: Spread,
    done: Vec<Minutes>,
    rng: Xoshiro256PlusPlus,
}

impl Replay<'_> {
    fn run(&mut self) -> Schedule {
        let mut factor = |spread: f64| {
            // Box and Muller.
            let [radius, turn]: [f64; 2] = self.rng.random();
            let normal = (-2.0 * (1.0 - radius).ln()).sqrt() * (turn * std::f64::consts::TAU).cos();
            (1.0 + spread).powf(normal / NINTH_DECILE)
        };
        let jobs = self.open.spots.iter().zip(&self.done);
        let works = jobs
            .map(|(job, done)| done + (job.work - done).max(0.0) * factor(self.spread.repairs))
            .collect();
        let drives = (self.routes.iter())
            .map(|route| (0..=route.spots.len()).map(|_| factor(self.spread.drives)).collect())
            .collect();
        playback::run(self.open, self.routes, Some(&SampledDurations { works, drives }))
    }
}

#[cfg(test)]
mod tests;
