//! The rules that routes can break, and how to say so.

use crate::model::{Diagnostic, Item, Minutes, Scenario, duration_text};
use crate::problem::{Problem, Route};

#[derive(Clone, Debug, PartialEq)]
pub enum BrokenRule {
    NotRepaired {
        spot: usize,
    },
    VisitedTwice {
        team: usize,
        spot: usize,
    },
    WrongDepot {
        team: usize,
        depot: usize,
    },
    LacksSkill {
        team: usize,
        spot: usize,
    },
    TooManyTeams {
        spot: usize,
        teams: usize,
    },
    /// Rule 5. `saves` is 0 for a team that comes after the finish.
    HelpsTooLittle {
        team: usize,
        spot: usize,
        saves: Minutes,
    },
    /// The team never arrives; `spot` is `None` on the way home.
    NoWay {
        team: usize,
        spot: Option<usize>,
    },
    /// Rule 7: none of its shifts has time to get there, work and get home.
    NoShift {
        team: usize,
        spot: usize,
    },
    /// Rule 8: it is out for so long after it must leave.
    Overstays {
        team: usize,
        by: Minutes,
    },
    /// The spot is pinned to this team, which does not come.
    IgnoresPin {
        team: usize,
        spot: usize,
    },
    /// The team is not sent first to the spot that it has set off for.
    TurnsAway {
        team: usize,
        spot: usize,
    },
    /// The team is withdrawn and has work, or its locked route is changed.
    IgnoresLock {
        team: usize,
    },
    /// The team has arrived, but what it waits for never gets finished.
    WaitsForever {
        team: usize,
        spot: usize,
    },
}

/// What shows without timing the routes.
pub fn in_structure(problem: &Problem, routes: &[Route]) -> Vec<BrokenRule> {
    let mut broken = Vec::new();
    let mut teams_at = vec![0; problem.spots.len()];
    let mut last_team_at = vec![None; problem.spots.len()];
    for (team, route) in routes.iter().enumerate() {
        if !route.spots.is_empty() && !problem.teams[team].depots.contains(&route.depot) {
            broken.push(BrokenRule::WrongDepot { team, depot: route.depot });
        }
        let crew = &problem.teams[team];
        if crew.has_begun && route.spots.first() != crew.fixed.first() {
            broken.push(BrokenRule::TurnsAway { team, spot: crew.fixed[0] });
        } else if crew.is_closed && route.spots != crew.fixed {
            broken.push(BrokenRule::IgnoresLock { team });
        }
        for &spot in &route.spots {
            if last_team_at[spot].replace(team) == Some(team) {
                broken.push(BrokenRule::VisitedTwice { team, spot });
                continue;
            }
            teams_at[spot] += 1;
            if !problem.has_skill(team, spot) {
                broken.push(BrokenRule::LacksSkill { team, spot });
            }
        }
    }
    for (spot, teams) in teams_at.into_iter().enumerate() {
        if teams == 0 {
            broken.push(BrokenRule::NotRepaired { spot });
        } else if teams > problem.spots[spot].max_teams {
            broken.push(BrokenRule::TooManyTeams { spot, teams });
        } else if let Some(team) = problem.spots[spot].pinned
            && !routes[team].spots.contains(&spot)
        {
            broken.push(BrokenRule::IgnoresPin { team, spot });
        }
    }
    broken
}

impl BrokenRule {
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn spot(&self) -> Option<usize> {
        self.clone().spot_mut().copied()
    }

    pub(super) fn spot_mut(&mut self) -> Option<&mut usize> {
        match self {
            Self::NotRepaired { spot }
            | Self::VisitedTwice { spot, .. }
            | Self::LacksSkill { spot, .. }
            | Self::TooManyTeams { spot, .. }
            | Self::HelpsTooLittle { spot, .. }
            | Self::NoShift { spot, .. }
            | Self::IgnoresPin { spot, .. }
            | Self::TurnsAway { spot, .. }
            | Self::WaitsForever { spot, .. } => Some(spot),
            Self::NoWay { spot, .. } => spot.as_mut(),
            Self::WrongDepot { .. } | Self::IgnoresLock { .. } | Self::Overstays { .. } => None,
        }
    }

    /// For those who work with files: it speaks of ids and fields.
    pub fn diagnostic(&self, problem: &Problem) -> Diagnostic {
        self.worded(problem, None)
    }

    /// For a planner: it speaks of the names that the items have in `latest`.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn diagnostic_by_name(&self, problem: &Problem, latest: &Scenario) -> Diagnostic {
        self.worded(problem, Some(latest))
    }

    fn worded(&self, problem: &Problem, names: Option<&Scenario>) -> Diagnostic {
        let scenario = &problem.scenario;
        let name = |item: &Item| name_in(names?, item);
        let spot_item = |spot: usize| Item::Spot(scenario.spots[spot].id.clone());
        let at_spot = |spot: usize, problem: String, remedy: &str| {
            let (id, item) = (&scenario.spots[spot].id, spot_item(spot));
            let subject = name(&item).unwrap_or_else(|| format!("Spot {id}"));
            Diagnostic::new(format!("{subject} {problem}."), remedy).at([item])
        };
        let of_team = |team: usize, spot: Option<usize>, problem: String, remedy: &str| {
            let id = &scenario.teams[team].id;
            let item = Item::Team(id.clone());
            let subject = name(&item).unwrap_or_else(|| format!("Team {id}"));
            Diagnostic::new(format!("{subject} {problem}."), remedy)
                .at([item])
                .at(spot.map(spot_item))
        };
        let title =
            |spot| name(&spot_item(spot)).unwrap_or_else(|| scenario.spots[spot].id.to_string());
        match *self {
            Self::NotRepaired { spot } => {
                at_spot(spot, "is never repaired".into(), "Give it to a team.")
            }
            Self::TooManyTeams { spot, teams } => {
                let limit = problem.spots[spot].max_teams;
                at_spot(spot, format!("has {teams} teams but takes {limit}"), "Take a team off it.")
            }
            Self::VisitedTwice { team, spot } => of_team(
                team,
                Some(spot),
                format!("visits {} twice", title(spot)),
                "Drop one visit.",
            ),
            Self::WrongDepot { team, depot } => {
                let id = &scenario.depots[depot].id;
                let depot = name(&Item::Depot(id.clone())).unwrap_or_else(|| format!("depot {id}"));
                let problem = format!("may not start at {depot}");
                of_team(team, None, problem, "Use its own depot, or an open one if it has none.")
            }
            Self::LacksSkill { team, spot } => {
                let problem = format!("lacks the skill for {}", title(spot));
                of_team(team, Some(spot), problem, "Send a team that has it.")
            }
            Self::HelpsTooLittle { team, spot, saves } => {
                let (place, least) = (title(spot), scenario.rules.min_help);
                let problem = if saves <= 0.0 {
                    format!("comes too late to help at {place}")
                } else if names.is_some() {
                    // Rounding up could make it look like enough.
                    format!(
                        "saves only {} min at {place}; help must save {least} min",
                        saves.floor()
                    )
                } else {
                    format!(
                        "shortens {place} by {saves:.1} min; the least help (min_help) is {least} min"
                    )
                };
                of_team(team, Some(spot), problem, "Send it sooner, or take it off that spot.")
            }
            Self::NoWay { team, spot } => {
                let target = spot.map_or("its depot".into(), title);
                of_team(team, spot, format!("has no open way to {target}"), "Change its route.")
            }
            Self::NoShift { team, spot } => {
                let problem = format!("cannot reach {} and work there within a shift", title(spot));
                of_team(team, Some(spot), problem, "Send a team that is based closer to it.")
            }
            Self::Overstays { team, by } => {
                let field = if names.is_some() { "" } else { " (available_until)" };
                let by = duration_text(by.ceil());
                let problem = format!("is out for {by} after it must leave{field}");
                of_team(team, None, problem, "Give some of its work to others, or let it stay.")
            }
            Self::IgnoresPin { team, spot } => {
                let problem = format!("does not visit {}, which is pinned to it", title(spot));
                of_team(team, Some(spot), problem, "Send it there, or unpin the spot.")
            }
            Self::TurnsAway { team, spot } => {
                let problem = format!("has already set off for {}", title(spot));
                of_team(team, Some(spot), problem, "Keep that as its next visit.")
            }
            Self::IgnoresLock { team } if scenario.teams[team].withdrawn => {
                of_team(team, None, "is withdrawn".into(), "Give its work to other teams.")
            }
            Self::IgnoresLock { team } => {
                of_team(team, None, "has a locked route".into(), "Keep to it, or unlock it.")
            }
            Self::WaitsForever { team, spot } => {
                let problem =
                    format!("waits at {} for repairs that are never finished", title(spot));
                of_team(team, Some(spot), problem, "Put those repairs earlier in the routes.")
            }
        }
    }
}

fn name_in(scenario: &Scenario, item: &Item) -> Option<String> {
    let name = match item {
        Item::Spot(id) => &scenario.spots.iter().find(|spot| spot.id == *id)?.name,
        Item::Section(id) => &scenario.sections.iter().find(|section| section.id == *id)?.name,
        Item::Team(id) => &scenario.teams.iter().find(|team| team.id == *id)?.name,
        Item::Depot(id) => &scenario.depots.iter().find(|depot| depot.id == *id)?.name,
        Item::Area(id) => &scenario.areas.iter().find(|area| area.id == *id)?.name,
    };
    (!name.is_empty()).then(|| name.clone())
}
