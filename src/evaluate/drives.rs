//! The lines that a plan's teams drive, on any kind of travel.

use super::Schedule;
use crate::model::Position;
use crate::problem::{Leg, Problem, Stage, TeamData, TimedRoute};
use crate::rules::Calendar;
use crate::travel::Drive;

/// A leg with the places that it touches: its start, the blockages on its way, and its end.
type LegPlaces<'a> = (&'a Leg, Vec<usize>);

impl Problem {
    /// For each team, one drive per stage of its journey. Each passes the blockages that
    /// the team passes, waits there included. Without roads the lines are straight.
    ///
    /// A drive's minutes are the team's working minutes since it set off.
    pub fn drives(&self, schedule: &Schedule) -> Vec<Vec<Drive>> {
        let legs_with_places: Vec<_> =
            schedule.routes.iter().map(|route| self.legs_with_places(route)).collect();
        let hops = legs_with_places.iter().flatten().flat_map(|(_, places)| places.windows(2));
        let hops: Vec<_> = hops.map(|pair| (pair[0], pair[1])).collect();
        let mut lines = self.travel.drives(&hops).into_iter();
        let positions: Vec<_> = self.scenario.places().map(|(_, at)| at).collect();
        let of_team = |(legs, team): (&Vec<LegPlaces>, &TeamData)| {
            legs.iter().map(|leg| Self::join(&team.calendar, leg, &positions, &mut lines)).collect()
        };
        legs_with_places.iter().zip(&self.teams).map(of_team).collect()
    }

    fn legs_with_places<'a>(&self, route: &'a TimedRoute) -> Vec<LegPlaces<'a>> {
        let leg_places = |Stage { from, to, leg, .. }: Stage<'a>| {
            let via = leg.via.iter().map(|passage| passage.spot);
            (leg, [from].into_iter().chain(via).chain([to]).collect())
        };
        route.journey(self).map(leg_places).collect()
    }

    fn join(
        calendar: &Calendar,
        (leg, places): &LegPlaces,
        positions: &[Position],
        lines: &mut impl Iterator<Item = Option<Drive>>,
    ) -> Drive {
        let since_departure = |clock| calendar.span(leg.depart, clock);
        let passages = leg.via.iter().map(|passage| (passage.reached, passage.passed));
        let mut drive = Drive::starting_at(positions[places[0]]);
        for (&to, (reached, passed)) in
            places[1..].iter().zip(passages.chain([(leg.arrive, leg.arrive)]))
        {
            match lines.next().flatten() {
                Some(line) => drive.append(&line),
                None => drive.go(positions[to], since_departure(reached) - drive.minutes(), 0.0),
            }
            drive.wait(since_departure(passed) - since_departure(reached));
        }
        drive
    }
}
