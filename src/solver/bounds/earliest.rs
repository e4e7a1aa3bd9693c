//! How soon each spot could be finished if every team were there for it alone.

use super::{departures, hops, least};
use crate::model::Minutes;
use crate::problem::Problem;
use crate::rules;

/// In working minutes.
pub struct Earliest {
    /// With as many of the fastest teams as the spot can take.
    pub duration: Vec<Minutes>,
    pub finish: Vec<Minutes>,
    /// The spots by `finish`, each after those in its `after`.
    pub order: Vec<usize>,
}

impl Earliest {
    pub fn of(problem: &Problem) -> Self {
        let (duration, hop) = (durations(problem), hops(problem));
        let mut arrive = first_arrivals(problem);
        let ready_time = |spot: usize, finish: &dyn Fn(usize) -> Minutes| {
            rules::ready_time(problem.spots[spot].not_before_worked, &problem.arrows[spot], finish)
        };
        let mut ready: Vec<Minutes> =
            problem.spots().map(|spot| ready_time(spot, &|_| f64::INFINITY)).collect();
        let mut finish = vec![f64::INFINITY; problem.spots.len()];
        let (mut order, mut open) = (Vec::new(), problem.spots().collect::<Vec<_>>());
        // Dijkstra's method: a team gets anywhere from a depot or from a finished spot.
        loop {
            let soonest = |spot: usize| arrive[spot].max(ready[spot]) + duration[spot];
            let times = open.iter().map(|&spot| soonest(spot)).enumerate();
            let Some((at, time)) = times.reduce(|a, b| if b.1 < a.1 { b } else { a }) else {
                return Self { duration, finish, order };
            };
            let spot = open.swap_remove(at);
            finish[spot] = time;
            order.push(spot);
            for next in problem.arrows[spot].followers() {
                if ready[next] == f64::INFINITY
                    && problem.arrows[next].allow(|other| finish[other] < f64::INFINITY)
                {
                    ready[next] = ready_time(next, &|other| finish[other]);
                }
            }
            if !problem.travel.is_metric() {
                for &next in &open {
                    arrive[next] = arrive[next].min(time + hop(spot, next));
                }
            }
        }
    }
}

fn durations(problem: &Problem) -> Vec<Minutes> {
    let mut teams: Vec<usize> = problem.teams().collect();
    teams.sort_by(|&a, &b| problem.teams[b].rate.total_cmp(&problem.teams[a].rate));
    let duration = |(spot, most): (usize, usize)| {
        let crew = teams.iter().filter(|&&team| problem.has_skill(team, spot)).take(most);
        problem.spots[spot].work / crew.map(|&team| problem.teams[team].rate).sum::<f64>()
    };
    problem.most_teams().into_iter().enumerate().map(duration).collect()
}

fn first_arrivals(problem: &Problem) -> Vec<Minutes> {
    let (departures, hop) = (departures(problem), hops(problem));
    let arrival = |spot| least(departures.iter().map(|&(place, time)| time + hop(place, spot)));
    problem.spots().map(arrival).collect()
}
