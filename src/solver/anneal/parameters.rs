//! Every setting of the search. They are constants, so the inner loops pay nothing for them.
//!
//! A change here needs `relight bench` figures from before and after, on scenarios of every kind.
//! A `chance` is the probability of what its comment says.

use std::time::Duration;

use crate::problem::Problem;

pub const PARAMETERS: Parameters = Parameters {
    rounds: Rounds {
        opening_share: 0.02,
        tie_break_share: 0.06,
        take_back_share: 0.25,
        replan_parts: [0.03, 0.17, 0.8],
        steps_for_ties: PerSpot { base: 5000, each: 300 },
        first_steps: PerSpot { base: 3000, each: 30 },
        growth: 3,
        most_steps: 3_000_000,
        least_gain: 0.001,
        most_stalled: 2,
        longest_epoch: Duration::from_millis(100),
        most_steps_in_epoch: 10_000,
    },
    cooling: Cooling {
        hottest: 3.0,
        coldest: 0.015,
        steps_to_melt: 300.0,
        least_heat: 0.03,
        tie_break_heat: 0.3,
        full_steps: (2000, 100.0),
    },
    costs: Costs {
        steepness: 7.0,
        typical_slope: 10.0,
        curvature: 0.8,
        knee_reach: (20.0, 3.0),
        late_spot_cap: 0.5,
        violation: 8.0,
        firmness: 1000.0,
        take_back: 6.0,
        move_discount: 0.4,
        urgency_pace: [0.04, 800.0, 0.25],
        urgency_decay: 0.3,
        most_urgency: 12.0,
    },
    neighbourhood: Neighbours { size: 48, work_in_detour: 0.05 },
    population: Population {
        most_per_thread: 10,
        generations: 30,
        first_selection: 7,
        culled_share: 0.12,
    },
    decomposition: Decomposition { least_teams: 12, steps_per_spot: 10, divisions: (20, 2000) },
    memetic: Memetic {
        pool_size: 16,
        spacing: 0.35,
        child_steps: PerSpot { base: 200, each: 10 },
        least_children: 150,
        filling_share: 0.3,
        stages: 8,
        first_heat: 1.8,
        child_heat: 0.15,
        gentle_pressure: 0.2,
    },
    ruin: Ruin {
        most_spots: 9,
        longest_string: 8,
        late_team_chance: 0.4,
        arrows_chance: 0.25,
        feeds_chance: 0.25,
        changes_chance: 0.15,
        one_time_chance: 0.15,
        free_team_chance: 0.03,
        whole_crew_chance: 0.5,
        helper_chance: 0.1,
    },
    rebuild: Rebuild {
        few_teams: 10,
        neighbours: 8,
        shrink_chance: 0.5,
        candidates: 4,
        most_until_blink: 120,
    },
    shifts: Shifts { most_stops_timed: 24, relief: 4.0, margin: 0.3, wait_heat: (3.0, 15.0) },
    exchange: Exchange {
        chance: 0.55,
        tails_chance: 0.5,
        depot_chance: 0.02,
        any_team_chance: 0.1,
        hopeless_loss: 30.0,
    },
    strings: Strings {
        most_spots: 30,
        longest_string: 20,
        late_team_chance: 0.35,
        scatter_chance: 0.2,
        scatter_share: 0.7,
        free_team_chance: 0.25,
        second_cut_chance: 0.1,
        split_chance: 0.3,
        few_teams: 10,
        neighbours: 8,
        blink_chance: 0.01,
    },
    splice: Splice {
        chance: 0.35,
        tries: 40,
        neighbours: 12,
        far_chance: 0.2,
        hopeless_loss: 15.0,
    },
};

pub struct Parameters {
    pub rounds: Rounds,
    pub cooling: Cooling,
    pub costs: Costs,
    pub neighbourhood: Neighbours,
    pub population: Population,
    pub decomposition: Decomposition,
    pub memetic: Memetic,
    pub ruin: Ruin,
    pub rebuild: Rebuild,
    pub shifts: Shifts,
    pub exchange: Exchange,
    pub strings: Strings,
    pub splice: Splice,
}

/// How a limit is divided.
pub struct Rounds {
    /// A short round first gives a good plan early, and shows how fast the machine is.
    pub opening_share: f64,
    /// Of the limit, at its end.
    pub tie_break_share: f64,
    /// The same in a re-plan, for taking back the moves that are not needed.
    pub take_back_share: f64,
    /// A re-plan is reported only once moves are taken back, so its limit is spent in these parts.
    pub replan_parts: [f64; 3],
    /// Enough for the tie-breaks once the objective is proven.
    pub steps_for_ties: PerSpot,
    /// With no limit: the first round.
    pub first_steps: PerSpot,
    /// Each round is so many times as long as the last.
    pub growth: u64,
    /// In a round.
    pub most_steps: u64,
    /// A round that gains less than this share of the objective has stalled.
    pub least_gain: f64,
    /// The search ends after so many such rounds in a row.
    pub most_stalled: usize,
    /// Progress is reported, and the temperature falls, at least this often.
    pub longest_epoch: Duration,
    /// The same for a limit in steps.
    pub most_steps_in_epoch: u64,
}

/// Temperatures are in `CostEvaluator::unit`s.
pub struct Cooling {
    pub hottest: f64,
    pub coldest: f64,
    /// A round starts at `hottest` only if it has so many steps per spot to cool again.
    pub steps_to_melt: f64,
    /// With fewer, it starts at no less than this share of it.
    pub least_heat: f64,
    /// A factor, since a tie-break stays close to the plan that it starts from.
    pub tie_break_heat: f64,
    /// A full cooling takes `a + b × spots^1.5` steps.
    pub full_steps: (u64, f64),
}

/// The shape of the penalised cost.
pub struct Costs {
    /// A minute of overshoot, in minutes of being out, at the highest temperature.
    pub steepness: f64,
    /// With the overshoot, a minute of a team's time costs about so many times `busy`.
    pub typical_slope: f64,
    /// Of the overshoot past the knee.
    pub curvature: f64,
    /// How far before the aim the knee may lie when hot: in detours, and in distances from the mean
    /// end to the aim.
    pub knee_reach: (f64, f64),
    /// The most that all spots together pay for missing the aim of `restored_90`, in detours per
    /// spot.
    pub late_spot_cap: f64,
    /// A minute of breaking a rule, in minutes of delay.
    pub violation: f64,
    /// A minute of losing a score that is held, in minutes of delay.
    pub firmness: f64,
    /// Once the objective is settled, a moved job in typical detours.
    pub take_back: f64,
    /// Until then moves are this much of their price, since many must be made before any gain
    /// shows.
    pub move_discount: f64,
    /// A late team's weight grows by `a + teams ÷ b`, and by at most `c`.
    pub urgency_pace: [f64; 3],
    /// Any other team's falls by this share of that.
    pub urgency_decay: f64,
    pub most_urgency: f64,
}

/// What counts as near.
pub struct Neighbours {
    /// Spots that are listed for each spot.
    pub size: usize,
    /// The share of the mean repair that counts as part of a typical detour.
    pub work_in_detour: f64,
}

/// Population annealing.
pub struct Population {
    /// Replicas.
    pub most_per_thread: u64,
    /// In a round.
    pub generations: u32,
    /// Before this generation, scores say nothing of where a plan will end.
    pub first_selection: u32,
    /// In each generation.
    pub culled_share: f64,
}

/// Threads that share one plan.
pub struct Decomposition {
    /// With fewer in a subproblem, too many good moves would cross a border.
    pub least_teams: usize,
    /// Between two divisions.
    pub steps_per_spot: u64,
    /// The fewest and the most in a round.
    pub divisions: (u64, u64),
}

/// Memetic search.
pub struct Memetic {
    pub pool_size: usize,
    /// The share of drives in which the pool's plans differ at first. It falls to nothing.
    pub spacing: f64,
    /// The first members get three times as many.
    pub child_steps: PerSpot,
    /// It is used only if there is time for so many.
    pub least_children: u64,
    /// Children begin after this share of the time, even if the pool is not full.
    pub filling_share: f64,
    /// Temperatures in one cooling.
    pub stages: u64,
    /// For the first members.
    pub first_heat: f64,
    pub child_heat: f64,
    /// On late teams, in half of the coolings.
    pub gentle_pressure: f64,
}

/// What a step takes out of linked routes.
pub struct Ruin {
    pub most_spots: usize,
    pub longest_string: usize,
    /// It begins on a route that ends after the aim.
    pub late_team_chance: f64,
    /// It follows arrows.
    pub arrows_chance: f64,
    /// It follows feeds.
    pub feeds_chance: f64,
    /// In a re-plan, it follows moved jobs.
    pub changes_chance: f64,
    /// It takes what is worked on at one time.
    pub one_time_chance: f64,
    /// It also empties a short route.
    pub free_team_chance: f64,
    /// It takes every team off a shared spot.
    pub whole_crew_chance: f64,
    /// It offers a spot one more team.
    pub helper_chance: f64,
}

/// How those visits are put back.
pub struct Rebuild {
    /// With no more teams than this, all are considered for every spot.
    pub few_teams: usize,
    /// Otherwise, the teams of so many of the nearest spots are.
    pub neighbours: usize,
    /// A crew may lose a member.
    pub shrink_chance: f64,
    /// Places that are timed for real.
    pub candidates: usize,
    /// One place among the first so many is overlooked.
    pub most_until_blink: usize,
}

/// Where teams keep their own hours or rest at their depots.
pub struct Shifts {
    /// An estimate times so many stops after the place again, and guesses the rest.
    pub most_stops_timed: usize,
    /// In typical detours: how much of a delay a luckier fall of the nights may take back.
    pub relief: f64,
    /// In `CostEvaluator::unit`s: a place that looks this much worse than the best is dropped.
    pub margin: f64,
    /// Factors on the first and the last temperature where customers' waiting counts. A small
    /// change can keep them out for a night, so plans freeze sooner.
    pub wait_heat: (f64, f64),
}

/// Moves of whole stretches of linked routes.
pub struct Exchange {
    /// A step is one of these, and no ruin.
    pub chance: f64,
    /// The stretches run to the ends of their routes.
    pub tails_chance: f64,
    /// A team that may choose tries another depot.
    pub depot_chance: f64,
    /// The partner is any team, and not a neighbour.
    pub any_team_chance: f64,
    /// Timing ends at a loss this far over the limit, in `CostEvaluator::unit`s.
    pub hopeless_loss: f64,
}

/// String removal on tours.
pub struct Strings {
    pub most_spots: usize,
    pub longest_string: usize,
    /// It begins on a route that ends after the aim.
    pub late_team_chance: f64,
    /// It passes over some of the routes nearby.
    pub scatter_chance: f64,
    /// Of those routes.
    pub scatter_share: f64,
    /// It also empties a short route.
    pub free_team_chance: f64,
    /// It also cuts elsewhere in a route.
    pub second_cut_chance: f64,
    /// A string spares its middle.
    pub split_chance: f64,
    /// With no more teams than this, every depot is a place to insert at.
    pub few_teams: usize,
    /// Spots beside which one is tried.
    pub neighbours: usize,
    /// A better place is overlooked.
    pub blink_chance: f64,
}

/// Cutting and joining tours.
pub struct Splice {
    /// A step is these, and no string removal.
    pub chance: f64,
    /// In a step: as many as take about the time of one removal.
    pub tries: usize,
    /// The nearest spots, one of which is joined.
    pub neighbours: usize,
    /// It is any listed neighbour instead.
    pub far_chance: f64,
    /// In temperatures. A larger loss is refused without a random number.
    pub hopeless_loss: f64,
}

/// A number of steps that grows with the problem.
pub struct PerSpot {
    base: u64,
    each: u64,
}

impl PerSpot {
    pub fn of(&self, problem: &Problem) -> u64 {
        self.base + self.each * problem.spots.len() as u64
    }
}
