//! Estimates what it costs to assign a visit at each place in a route, without re-timing.

pub mod shifts;

use super::delay_cost::DelayCost;
use super::state::{NONE, State};
use crate::model::Minutes;
use crate::problem::SpotData;
use crate::rules::{self, Crew, Time, later, positive, sooner};
use crate::solver::anneal::cost::CostEvaluator;
use crate::solver::anneal::parameters::PARAMETERS;
use crate::solver::anneal::rng::Rng;

/// The places that look cheapest, best first: the estimate, and the node to go after.
pub struct Candidates {
    places: [(f64, usize); PARAMETERS.rebuild.candidates],
    /// Places to go until one is overlooked, which keeps greedy choices from repeating.
    until_blink: usize,
}

impl Candidates {
    /// It takes only estimates below `most`.
    pub fn new(rng: &mut Rng, most: f64) -> Self {
        Self {
            places: [(most, NONE); PARAMETERS.rebuild.candidates],
            until_blink: rng.below(PARAMETERS.rebuild.most_until_blink),
        }
    }

    pub fn places(&self) -> &[(f64, usize)] {
        &self.places[..self.places.iter().take_while(|&&(_, after)| after != NONE).count()]
    }

    pub fn least(&self) -> f64 {
        self.places[0].0
    }

    #[inline]
    fn bar(&self) -> f64 {
        self.places[PARAMETERS.rebuild.candidates - 1].0
    }

    #[inline]
    fn offer(&mut self, estimate: f64, after: usize) {
        if estimate >= self.bar() {
            return;
        }
        self.until_blink = self.until_blink.wrapping_sub(1);
        if self.until_blink == 0 {
            return;
        }
        let mut at = PARAMETERS.rebuild.candidates - 1;
        while at > 0 && self.places[at - 1].0 > estimate {
            self.places[at] = self.places[at - 1];
            at -= 1;
        }
        self.places[at] = (estimate, after);
    }
}

/// What is the same for every route about the spot to be filled.
pub struct UnassignedVisit<'a> {
    spot: usize,
    /// With feeds, it takes the place of the cost of its own customers.
    through_feeds: &'a DelayCost,
    /// The teams that are there, and the placeholders that will remain.
    crew: Crew,
    has_team: bool,
    cost_now: f64,
    /// The finish from which on it holds up other teams.
    needed_by: Minutes,
    /// A guess at what each minute of that costs.
    delay_cost: f64,
}

impl<'a> UnassignedVisit<'a> {
    pub fn at(state: &State, spot: usize, through_feeds: &'a DelayCost) -> Self {
        let (problem, site, costs) =
            (state.neighbourhood.problem, &state.sites[spot], &state.costs);
        let add = |crew: Crew, visit: usize| {
            let rate = problem.teams[state.nodes[visit].team].rate;
            crew.with(state.start_of(visit, site.ready), rate)
        };
        let (crew, has_team) =
            (state.visits_to(spot).fold(Crew::default(), add), site.first_visit != NONE);
        let (mut needed_by, mut customers) =
            (if has_team { site.finish } else { f64::INFINITY }, 0.0);
        for &follower in &problem.arrows[spot].before {
            if state.sites[follower].first_visit != NONE {
                needed_by = sooner(needed_by, state.sites[follower].start);
                customers += state.critical_customers(follower);
            }
        }
        let mut visit = Self {
            spot,
            through_feeds,
            crew: crew.with(site.start, state.mean_rate * (site.unassigned - 1) as f64),
            has_team,
            cost_now: 0.0,
            needed_by,
            delay_cost: 0.5 * (costs.busy + costs.wait * customers),
        };
        visit.cost_now =
            visit.cost_at(state.supply.is_used(), costs, &problem.spots[spot], site.clock);
        visit
    }

    #[inline(always)]
    fn cost_at(
        &self,
        has_feeds: bool,
        costs: &CostEvaluator,
        spot: &SpotData,
        finish: Time,
    ) -> f64 {
        match has_feeds {
            true => self.through_feeds.at(finish) + costs.lateness * spot.deadline.lateness(finish),
            false => costs.of_spot(spot, finish),
        }
    }
}

/// What a delay would run into between a place in a route and its end.
#[derive(Default)]
struct Suffix {
    /// Waiting, which soaks a delay up.
    idle: Minutes,
    /// The cost per minute of the spots before the first wait, and of those from there on.
    slope_now: f64,
    slope_later: f64,
    /// The delay at which the first spot passes a deadline or the aim; its slope and cap from there.
    kink: (Minutes, f64, Minutes),
    /// What a delay as long as the new visit costs where feeds give a spot some slack.
    beyond_slack: f64,
}

impl Suffix {
    /// Extends the stretch backwards by one visit.
    #[inline]
    fn prepend<const TIMES_SPOTS: bool, const FEEDS: bool>(
        &mut self,
        state: &State,
        spot: usize,
        wait: Minutes,
    ) {
        self.idle += wait;
        if !TIMES_SPOTS {
            return;
        }
        let (costs, job, clock) =
            (&state.costs, &state.neighbourhood.problem.spots[spot], state.sites[spot].clock);
        let customers = if FEEDS { state.critical_customers(spot) } else { job.customers };
        self.slope_now += costs.wait * customers;
        if job.deadline.due <= clock {
            self.slope_now += costs.lateness * job.deadline.late_penalty;
        } else if job.deadline.due - clock < self.kink.0 {
            self.kink = (
                job.deadline.due - clock,
                costs.lateness * job.deadline.late_penalty,
                f64::INFINITY,
            );
        }
        if costs.unrestored > 0.0 {
            let room = costs.cap_per_customer * customers - positive(clock - costs.aim_90);
            if room > 0.0 && costs.aim_90 - clock < self.kink.0 {
                self.kink = (positive(costs.aim_90 - clock), costs.unrestored, room);
            }
        }
        if wait > 0.0 {
            self.slope_later += std::mem::take(&mut self.slope_now);
            self.kink.0 += wait;
        }
    }

    #[inline]
    fn cost_of_spots(&self, delay: Minutes) -> f64 {
        let (slack, slope, cap) = self.kink;
        self.slope_now * delay
            + self.slope_later * positive(delay - self.idle)
            + slope * sooner(positive(delay - slack), cap)
    }
}

/// Offers every place in the team's route to the candidates.
pub fn offer_places(
    state: &State,
    unassigned: &UnassignedVisit,
    team: usize,
    candidates: &mut Candidates,
) {
    let costs = &state.costs;
    match (costs.wait + costs.lateness + costs.unrestored > 0.0, state.supply.is_used()) {
        (false, _) => scan_backwards::<false, false>(state, unassigned, team, candidates),
        (true, false) => scan_backwards::<true, false>(state, unassigned, team, candidates),
        (true, true) => scan_backwards::<true, true>(state, unassigned, team, candidates),
    }
}

/// The innermost loop of the search, so it is compiled for each case apart.
#[inline(never)]
fn scan_backwards<const TIMES_SPOTS: bool, const FEEDS: bool>(
    state: &State,
    unassigned: &UnassignedVisit,
    team: usize,
    candidates: &mut Candidates,
) {
    let (neighbourhood, costs, spot) = (state.neighbourhood, &state.costs, unassigned.spot);
    let problem = neighbourhood.problem;
    let (job, crew, site) = (&problem.spots[spot], &problem.teams[team], &state.sites[spot]);
    let drives = neighbourhood.drives.around(spot);
    let chooses_depot = state.chooses_depot(team);
    let own_barrier = problem.barriers.of_team[team];
    let is_outside = |spot: usize| problem.barriers.before(team, spot).is_some();
    let barrier_opens =
        own_barrier.map_or(0.0, |barrier| state.sites[state.barrier_site(barrier)].finish);
    let ready = rules::start_time(0.0, site.ready, is_outside(spot).then_some(barrier_opens));
    let together = unassigned.crew.rate + crew.rate;
    // The finish is `base + share × start`; placeholders start with the first real team.
    let (base, share) = match unassigned.has_team {
        false => (rules::solo_finish(0.0, job.work, together), 1.0),
        true => (unassigned.crew.with(0.0, crew.rate).finish(job.work), crew.rate / together),
    };
    let least_stay =
        rules::least_stay(problem.scenario.rules.min_help, crew.rate, unassigned.crew.rate);

    let old_overshoot = costs.past_aim(team, state.end(team));
    let end = later(state.end(team), crew.available_from_worked);

    let slope = costs.slope_at(end);

    let mut suffix = Suffix { kink: (f64::INFINITY, 0.0, 0.0), ..Suffix::default() };
    let mut next = &state.nodes[state.tail(team)];
    loop {
        let (after, previous) = (next.previous, &state.nodes[next.previous]);
        let free = state.sites[previous.site].finish;
        let arrive = free + next.leg;
        if next.site < state.spots {
            let mut allowed = state.sites[next.site].ready;
            if own_barrier.is_some() {
                match is_outside(next.site) {
                    true => allowed = later(allowed, barrier_opens),
                    // The team would wait outside for a spot that is later in its own route.
                    false if is_outside(spot) => return,
                    false => {}
                }
            }
            suffix.prepend::<TIMES_SPOTS, FEEDS>(state, next.site, positive(allowed - arrive));
            if FEEDS {
                let delay = positive(job.work / together - suffix.idle);
                suffix.beyond_slack += costs.wait * state.wait_beyond_slack(next.site, team, delay);
            }
        }
        let moves_depot = after == team && chooses_depot;
        let from = if moves_depot {
            problem.depot_place(neighbourhood.nearest_depot[spot])
        } else {
            previous.place
        };
        let there = drives.from(from);
        let away = match next.place {
            NONE => 0.0,
            _ if moves_depot && next.site >= state.spots => drives.to(from),
            place => drives.to(place),
        };
        let start = later(free + there, ready);
        let finish = base + share * start;
        let delay = later(finish, start) + away - arrive;
        let end_delay = later(delay - suffix.idle, sooner(delay, 0.0));
        // The team's cost is convex, so its slope gives a floor that rules out most places.
        let mut estimate = costs.travel * (there + away - next.leg);
        if TIMES_SPOTS {
            estimate += unassigned.cost_at(FEEDS, costs, job, problem.calendar.end(finish))
                - unassigned.cost_now
                + suffix.cost_of_spots(delay);
            if FEEDS {
                estimate += suffix.beyond_slack;
            }
        }
        if estimate + slope * end_delay < candidates.bar() {
            estimate += costs.busy * end_delay
                + costs.overshoot * (costs.past_aim(team, end + end_delay) - old_overshoot)
                + unassigned.delay_cost * positive(finish - unassigned.needed_by)
                + costs.violation * positive(least_stay - (finish - start))
                + costs.change
                    * (state.change(team, previous.site, spot)
                        + state.change(team, spot, next.site)
                        - f64::from(next.change));
            let leaves_area_early = own_barrier.is_some()
                && after != team
                && is_outside(previous.site)
                && !is_outside(spot);
            if !leaves_area_early {
                candidates.offer(estimate, after);
            }
        }
        if after == team || previous.is_fixed {
            return;
        }
        next = previous;
    }
}
