//! Changing who repairs a spot, with each choice's effect shown before it is made.

use std::sync::Arc;

use egui::{Response, ScrollArea, Tooltip, Ui};

use crate::model::Spot;
use crate::ui::timeline::show_effect;
use crate::ui::view::View;
use crate::ui::widgets::form::drop_down;
use crate::workspace::overruling::{Move, Trial};
use crate::workspace::{Listed, Revision, ShownPlan};

/// The teams that are offered: those that pass closest.
const MOST_TEAMS: usize = 40;

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Replace { team: usize, with: usize },
    Add(usize),
    Remove(usize),
}

pub fn show(ui: &mut Ui, view: &View, spot: &Spot) {
    let plan = view.document.current_plan().filter(|_| view.workspace.may_overrule());
    let Some((plan, spot)) =
        plan.and_then(|plan| Some((plan, plan.index.number::<Spot>(spot.id())?)))
    else {
        return;
    };
    if !plan.is_open(spot) {
        return;
    }
    let crew = plan.schedule.repairs[spot].as_ref().map_or(&[][..], |repair| &repair.teams);
    let offers = |choice: &dyn Fn(usize) -> Choice| {
        nearest_teams(plan, spot, crew).into_iter().map(choice).collect()
    };
    ui.horizontal(|ui| match *crew {
        [] => menu(ui, view, (plan, spot), "Give to", || offers(&Choice::Add)),
        _ => {
            match *crew {
                [team] => menu(ui, view, (plan, spot), "Give to", || {
                    offers(&|with| Choice::Replace { team, with })
                }),
                _ => menu(ui, view, (plan, spot), "Remove a helper", || {
                    crew.iter().copied().map(Choice::Remove).collect()
                }),
            }
            if plan.problem.most_teams()[spot] > crew.len() {
                menu(ui, view, (plan, spot), "Add a helper", || offers(&Choice::Add));
            }
        }
    });
}

fn nearest_teams(plan: &ShownPlan, spot: usize, crew: &[usize]) -> Vec<usize> {
    let problem = &plan.problem;
    let distance = |team: usize| {
        let route = &plan.schedule.routes[team];
        let places =
            route.visits.iter().map(|visit| visit.spot).chain([problem.depot_place(route.depot)]);
        places.map(|place| problem.least_travel(place, spot)).fold(f64::INFINITY, f64::min)
    };
    let is_offered = |team: &usize| !crew.contains(team) && !plan.scenario().teams[*team].withdrawn;
    let mut teams: Vec<_> =
        problem.teams().filter(is_offered).map(|team| (distance(team), team)).collect();
    teams.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut teams: Vec<_> = teams.into_iter().take(MOST_TEAMS).map(|(_, team)| team).collect();
    teams.sort_unstable();
    teams
}

fn menu(
    ui: &mut Ui,
    view: &View,
    (plan, spot): (&Arc<ShownPlan>, usize),
    name: &str,
    choices: impl FnOnce() -> Vec<Choice>,
) {
    let list = drop_down(name).selected_text(name).width(0.0).show_ui(ui, |ui| {
        ScrollArea::vertical().show(ui, |ui| {
                for choice in choices() {
                    let (Choice::Replace { with: team, .. }
                    | Choice::Add(team)
                    | Choice::Remove(team)) = choice;
                    let response = ui.selectable_label(
                        false,
                        view.document.title_of(&plan.scenario().teams[team]),
                    );
                    offer(ui, view, (plan, spot), choice, &response);
                }
            });
    });
    list.response.accessible_name(name);
}

fn offer(
    ui: &Ui,
    view: &View,
    (plan, spot): (&Arc<ShownPlan>, usize),
    choice: Choice,
    response: &Response,
) {
    if !(response.hovered() || response.has_focus() || response.clicked()) {
        return;
    }
    let (id, key) = (egui::Id::unique("crew trial"), (plan.revision, spot, choice));
    let known = ui.data(|data| data.get_temp::<((Revision, usize, Choice), Arc<Trial>)>(id));
    let trial = known.filter(|known| known.0 == key).map(|known| known.1).unwrap_or_else(|| {
        Arc::new(match choice {
            Choice::Replace { team, with } => plan.try_sending(with, spot, Some(team)),
            Choice::Add(team) => plan.try_sending(team, spot, None),
            Choice::Remove(team) => plan.try_move(Move { spot, from: Some(team), to: None }),
        })
    });
    ui.data_mut(|data| data.insert_temp(id, (key, trial.clone())));
    let mut tip = Tooltip::for_widget(response);
    tip.popup = tip.popup.align(egui::RectAlign::LEFT_START).gap(12.0);
    tip.show(|ui| show_effect(ui, view, plan, &trial));
    if response.clicked() {
        let plan = plan.clone();
        view.change(move |workspace| workspace.overrule(plan, trial.tried));
    }
}
