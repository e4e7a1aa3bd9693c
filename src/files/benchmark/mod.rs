//! The routing literature's benchmark files, as scenarios.

mod multi_depot;
mod tsplib;

use super::FileError;
use crate::model::{
    Depot, Matrix, Objective, Position, Scenario, Spot, StraightLine, Team, Travel,
};

const MOST_NODES: usize = 100_000;
const MOST_TEAMS: usize = 10_000;

/// What the formats have in common.
#[derive(Default)]
struct Instance {
    name: String,
    nodes: Vec<Node>,
    /// Between the nodes; with none, distances are straight lines.
    distances: Option<Vec<Vec<Option<f64>>>>,
    /// Coordinate units per unit of distance.
    scale: f64,
    teams: Option<usize>,
    /// Whether the goal is the customers' wait, and not the longest tour.
    counts_wait: bool,
    /// What a user should know about how it was read.
    remarks: Vec<String>,
}

#[derive(Clone)]
struct Node {
    at: Position,
    is_depot: bool,
    /// Teams that the file bases here.
    teams: usize,
    customers: f64,
    work: f64,
    window: Option<(f64, f64)>,
}

impl Node {
    fn at(x: f64, y: f64) -> Self {
        Self {
            at: Position::Plane { x, y },
            is_depot: false,
            teams: 0,
            customers: 1.0,
            work: 0.0,
            window: None,
        }
    }
}

/// Whether the text is a benchmark file, and not RON or JSON.
pub fn is_benchmark(text: &str) -> bool {
    text.trim_start().starts_with(char::is_alphanumeric)
        && (tsplib::matches(text) || multi_depot::matches(text))
}

/// The scenario's notes say what was assumed. `teams` overrides the file's own number.
pub fn read_benchmark(
    path: &std::path::Path,
    text: &str,
    teams: Option<usize>,
) -> Result<Scenario, FileError> {
    let instance =
        if tsplib::matches(text) { tsplib::parse(text) } else { multi_depot::parse(text) };
    instance
        .and_then(|instance| instance.into_scenario(teams))
        .map_err(|message| FileError::new(path, message))
}

impl Instance {
    fn into_scenario(mut self, teams: Option<usize>) -> Result<Scenario, String> {
        let mut scenario = Scenario { name: self.name, ..Scenario::default() };
        let (mut places, mut bases) = (Vec::new(), Vec::new());
        for node in &self.nodes {
            if node.is_depot {
                let depot =
                    Depot::new(format!("D{}", scenario.depots.len() + 1).as_str().into(), node.at);
                bases.extend(std::iter::repeat_n(depot.id.clone(), node.teams.min(MOST_TEAMS + 1)));
                places.push(depot.id.to_string());
                scenario.depots.push(depot);
            } else {
                let spot = Spot::new(
                    format!("S{}", scenario.spots.len() + 1).as_str().into(),
                    node.at,
                    node.work,
                );
                places.push(spot.id.to_string());
                // A window closes on the start of service, and a deadline is on the finish.
                let (not_before, due) =
                    node.window.map_or((0.0, None), |(from, to)| (from, Some(to + node.work)));
                scenario.spots.push(Spot {
                    customers: Some(node.customers).filter(|&count| count != 1.0),
                    not_before,
                    due,
                    ..spot
                });
            }
        }
        let count = teams.or(self.teams).or((!bases.is_empty()).then_some(bases.len()));
        let count = count.ok_or(
            "This file does not say how many teams there are. Give the number with --teams.",
        )?;
        if !(1..=MOST_TEAMS).contains(&count) {
            return Err(format!(
                "There would be {count} teams. Give --teams a number from 1 to {MOST_TEAMS}."
            ));
        }
        let only_depot =
            if let [depot] = &scenario.depots[..] { Some(depot.id.clone()) } else { None };
        let depot_of = |team: usize| {
            bases.get(team).filter(|_| bases.len() == count).or(only_depot.as_ref()).cloned()
        };
        scenario.teams = (0..count)
            .map(|team| Team::new(format!("T{}", team + 1).as_str().into(), depot_of(team)))
            .collect();
        scenario.travel = match self.distances {
            Some(minutes) => Travel::Matrix(Matrix { places, minutes }.into()),
            None => {
                Travel::StraightLine(StraightLine { speed_kmh: 60.0 * self.scale, detour: 1.0 })
            }
        };
        scenario.rules.max_teams = Some(1);
        if self.counts_wait {
            scenario.rules.return_to_depot = false;
            scenario.objective = Objective { customer_wait: 1.0, ..Objective::default() };
        }
        if scenario.spots.iter().any(|spot| spot.due.is_some()) {
            scenario.objective.lateness = 1.0;
            self.remarks.push("Time windows became earliest starts and soft deadlines.".into());
        }
        let goal =
            if self.counts_wait { "the least customer wait" } else { "the shortest longest tour" };
        scenario.notes = [
            vec![format!("The goal is {goal}. A unit of distance is a minute, unrounded.")],
            self.remarks,
        ]
        .concat()
        .join(" ");
        Ok(scenario)
    }
}

/// A line that holds something, with its number.
#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..)
        .zip(text.lines())
        .map(|(number, text)| Line { number, text: text.trim() })
        .filter(|line| !line.text.is_empty())
}

impl Line<'_> {
    fn diagnostic(&self, problem: impl std::fmt::Display) -> String {
        format!("line {}: {problem}. Correct the file there.", self.number)
    }

    fn numbers(&self) -> Result<Vec<f64>, String> {
        let number = |word: &str| word.parse().ok().filter(|number: &f64| number.is_finite());
        self.text
            .split_whitespace()
            .map(|word| {
                number(word).ok_or_else(|| self.diagnostic(format!("`{word}` is not a number")))
            })
            .collect()
    }

    /// Exactly this many numbers.
    fn row<const COUNT: usize>(&self) -> Result<[f64; COUNT], String> {
        let wrong_count = |numbers: Vec<f64>| {
            self.diagnostic(format!("there are {} numbers where {COUNT} belong", numbers.len()))
        };
        self.numbers()?.try_into().map_err(wrong_count)
    }

    fn whole(&self, number: f64, most: usize) -> Result<usize, String> {
        let is_whole = number.fract() == 0.0 && (1.0..=most as f64).contains(&number);
        is_whole.then_some(number as usize).ok_or_else(|| {
            self.diagnostic(format!("{number} is not a whole number from 1 to {most}"))
        })
    }
}
