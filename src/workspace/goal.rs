//! The plain goals that stand for a set of weights.

use crate::model::{Objective, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    FinishSoonest,
    FewestCustomerHours,
    MostBackSoonest,
    LeastDriving,
}

impl Goal {
    pub const ALL: [Self; 4] =
        [Self::FinishSoonest, Self::FewestCustomerHours, Self::MostBackSoonest, Self::LeastDriving];

    pub fn name(self) -> &'static str {
        match self {
            Self::FinishSoonest => "Finish soonest",
            Self::FewestCustomerHours => "Fewest customer-hours out",
            Self::MostBackSoonest => "90% back soonest",
            Self::LeastDriving => "Least driving",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::FinishSoonest => "End the whole job as early as possible.",
            Self::FewestCustomerHours => "Repair first what brings back the most customers.",
            Self::MostBackSoonest => "Reach nine customers in ten as early as possible.",
            Self::LeastDriving => "Spend the least time on the road, even if teams stay unused.",
        }
    }

    /// A minute late outweighs 100 minutes of the goal itself, or that long for 1,000 customers.
    pub fn weights(self) -> Objective {
        let deadlines = Objective { lateness: 100.0, ..Objective::default() };
        match self {
            Self::FinishSoonest => Objective { finish: 1.0, ..deadlines },
            Self::FewestCustomerHours => {
                Objective { customer_wait: 1.0, lateness: 100_000.0, ..deadlines }
            }
            Self::MostBackSoonest => Objective { restored_90: 1.0, ..deadlines },
            Self::LeastDriving => Objective { travel: 1.0, ..deadlines },
        }
    }

    /// `None` for custom weights. Without deadlines, the weight of lateness makes no difference.
    pub fn of(scenario: &Scenario) -> Option<Self> {
        let alike = |goal: &Self| {
            Objective { lateness: scenario.objective.lateness, ..goal.weights() }
                == scenario.objective
        };
        Self::ALL
            .into_iter()
            .find(alike)
            .filter(|goal| goal.weights() == scenario.objective || !has_deadlines(scenario))
    }

    /// Makes a scenario's first deadline count under the goal that the planner was shown.
    pub(super) fn carry_over(before: &Scenario, after: &mut Scenario) {
        if before.objective == after.objective
            && before.objective.lateness == 0.0
            && Self::of(after).is_none()
            && let Some(goal) = Self::of(before)
        {
            after.objective = goal.weights();
        }
    }
}

pub fn has_deadlines(scenario: &Scenario) -> bool {
    scenario.spots.iter().any(|spot| spot.due.is_some())
        || scenario.sections.iter().any(|section| section.due.is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Position, Spot};

    #[test]
    fn the_first_deadline_counts_under_a_goal_that_had_no_weight_for_it() {
        let spots = vec![Spot::new("S1".into(), Position::Plane { x: 0.0, y: 0.0 }, 5.0)];
        let before = Scenario { spots, ..Scenario::default() };
        assert_eq!(Goal::of(&before), Some(Goal::FinishSoonest));
        let mut after = before.clone();
        after.spots[0].due = Some(60.0);
        assert_eq!(Goal::of(&after), None);
        Goal::carry_over(&before, &mut after);
        assert_eq!(Goal::of(&after), Some(Goal::FinishSoonest));
        assert!(after.objective.lateness > 0.0);
    }
}
