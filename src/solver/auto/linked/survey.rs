//! Estimates what it costs to fill a vacancy at each place in a route, without re-timing.

use super::state::{NONE, State};
use crate::model::Minutes;
use crate::rules::{self, Crew, later, positive, sooner};
use crate::solver::auto::dice::Dice;

const KEPT: usize = 4;
const MOST_UNTIL_BLINK: usize = 120;

/// The places that look cheapest, best first: the estimate, and the node to go after.
pub struct Shortlist {
    places: [(f64, usize); KEPT],
    /// Places to go until one is overlooked, which keeps greedy choices from repeating.
    until_blink: usize,
}

impl Shortlist {
    /// It takes only estimates below `most`.
    pub fn new(dice: &mut Dice, most: f64) -> Self {
        Self { places: [(most, NONE); KEPT], until_blink: dice.below(MOST_UNTIL_BLINK) }
    }

    pub fn places(&self) -> &[(f64, usize)] {
        &self.places[..self.places.iter().take_while(|&&(_, after)| after != NONE).count()]
    }

    pub fn least(&self) -> f64 {
        self.places[0].0
    }

    #[inline]
    fn bar(&self) -> f64 {
        self.places[KEPT - 1].0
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
        let mut at = KEPT - 1;
        while at > 0 && self.places[at - 1].0 > estimate {
            self.places[at] = self.places[at - 1];
            at -= 1;
        }
        self.places[at] = (estimate, after);
    }
}

/// What is the same for every route about the spot to be filled.
pub struct Vacancy {
    spot: usize,
    /// The teams that are there, and the placeholders that will remain.
    crew: Crew,
    is_manned: bool,
    cost_now: f64,
    /// The finish from which on it holds up other teams.
    needed_by: Minutes,
    /// A guess at what each minute of that costs.
    delay_cost: f64,
}

impl Vacancy {
    pub fn at(state: &State, spot: usize) -> Self {
        let (problem, site, guide) = (state.terrain.problem, &state.sites[spot], &state.costs);
        let add = |crew: Crew, visit: usize| {
            let rate = problem.teams[state.nodes[visit].team].rate;
            crew.with(state.start_of(visit, site.ready), rate)
        };
        let (crew, is_manned) =
            (state.visits_to(spot).fold(Crew::default(), add), site.first_visit != NONE);
        let (mut needed_by, mut customers) =
            (if is_manned { site.finish } else { f64::INFINITY }, 0.0);
        for &follower in &problem.arrows[spot].before {
            if state.sites[follower].first_visit != NONE {
                needed_by = sooner(needed_by, state.sites[follower].start);
                customers += problem.spots[follower].customers;
            }
        }
        Self {
            spot,
            crew: crew.with(site.start, state.mean_rate * (site.vacancies - 1) as f64),
            is_manned,
            cost_now: guide.of_spot(&problem.spots[spot], site.clock),
            needed_by,
            delay_cost: 0.5 * (guide.busy + guide.wait * customers),
        }
    }
}

/// What a delay would run into between a place in a route and its end.
#[derive(Default)]
struct Onward {
    /// Waiting, which soaks a delay up.
    idle: Minutes,
    /// The cost per minute of the spots before the first wait, and of those from there on.
    slope_now: f64,
    slope_later: f64,
    /// The delay at which the first spot passes a deadline or the aim; its slope and cap from there.
    kink: (Minutes, f64, Minutes),
}

impl Onward {
    /// Extends the stretch backwards by one visit.
    #[inline]
    fn prepend(&mut self, state: &State, spot: usize, wait: Minutes, times_spots: bool) {
        self.idle += wait;
        if !times_spots {
            return;
        }
        let (guide, job, clock) =
            (&state.costs, &state.terrain.problem.spots[spot], state.sites[spot].clock);
        self.slope_now += guide.wait * job.customers;
        if job.deadline.due <= clock {
            self.slope_now += guide.lateness * job.deadline.late_penalty;
        } else if job.deadline.due - clock < self.kink.0 {
            self.kink = (
                job.deadline.due - clock,
                guide.lateness * job.deadline.late_penalty,
                f64::INFINITY,
            );
        }
        if guide.unrestored > 0.0 {
            let room = guide.patience * job.customers - positive(clock - guide.aim_90);
            if room > 0.0 && guide.aim_90 - clock < self.kink.0 {
                self.kink = (positive(guide.aim_90 - clock), guide.unrestored, room);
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

/// Offers every place in the team's route to the shortlist.
pub fn survey(state: &State, vacancy: &Vacancy, team: usize, shortlist: &mut Shortlist) {
    let guide = &state.costs;
    if guide.wait + guide.lateness + guide.unrestored > 0.0 {
        walk_back::<true>(state, vacancy, team, shortlist);
    } else {
        walk_back::<false>(state, vacancy, team, shortlist);
    }
}

fn walk_back<const TIMES_SPOTS: bool>(
    state: &State,
    vacancy: &Vacancy,
    team: usize,
    shortlist: &mut Shortlist,
) {
    let (terrain, guide, spot) = (state.terrain, &state.costs, vacancy.spot);
    let problem = terrain.problem;
    let (job, crew, site) = (&problem.spots[spot], &problem.teams[team], &state.sites[spot]);
    let drives = terrain.drives.around(spot);
    let chooses_depot = state.chooses_depot(team);
    let own_barrier = problem.barriers.of_team[team];
    let is_outside = |spot: usize| problem.barriers.before(team, spot).is_some();
    let barrier_opens =
        own_barrier.map_or(0.0, |barrier| state.sites[state.barrier_site(barrier)].finish);
    let ready = rules::start_time(0.0, site.ready, is_outside(spot).then_some(barrier_opens));
    let together = vacancy.crew.rate + crew.rate;
    // The finish is `base + share × start`; placeholders start with the first real team.
    let (base, share) = match vacancy.is_manned {
        false => (rules::solo_finish(0.0, job.work, together), 1.0),
        true => (vacancy.crew.with(0.0, crew.rate).finish(job.work), crew.rate / together),
    };
    let least_stay =
        rules::least_stay(problem.scenario.rules.min_help, crew.rate, vacancy.crew.rate);

    let old_overshoot = guide.past_aim(team, state.end(team));
    let end = later(state.end(team), crew.available_from_worked);

    let slope = guide.slope_at(end);

    let mut onward = Onward { kink: (f64::INFINITY, 0.0, 0.0), ..Onward::default() };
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
            onward.prepend(state, next.site, positive(allowed - arrive), TIMES_SPOTS);
        }
        let moves_depot = after == team && chooses_depot;
        let from = if moves_depot {
            problem.depot_place(terrain.nearest_depot[spot])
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
        let end_delay = later(delay - onward.idle, sooner(delay, 0.0));
        // The team's cost is convex, so its slope gives a floor that rules out most places.
        let mut estimate = guide.travel * (there + away - next.leg);
        if TIMES_SPOTS {
            estimate += guide.of_spot(job, problem.calendar.end(finish)) - vacancy.cost_now
                + onward.cost_of_spots(delay);
        }
        if estimate + slope * end_delay < shortlist.bar() {
            estimate += guide.busy * end_delay
                + guide.overshoot * (guide.past_aim(team, end + end_delay) - old_overshoot)
                + vacancy.delay_cost * positive(finish - vacancy.needed_by)
                + guide.breach * positive(least_stay - (finish - start))
                + guide.change
                    * (state.change(team, previous.site, spot)
                        + state.change(team, spot, next.site)
                        - f64::from(next.change));
            let leaves_area_early = own_barrier.is_some()
                && after != team
                && is_outside(previous.site)
                && !is_outside(spot);
            if !leaves_area_early {
                shortlist.offer(estimate, after);
            }
        }
        if after == team || previous.is_fixed {
            return;
        }
        next = previous;
    }
}
