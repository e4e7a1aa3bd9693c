//! What a change by hand would do to the key figures, or which rule forbids it.

use egui::{Grid, Label, RichText, Ui};

use crate::evaluate::Schedule;
use crate::model::{Minutes, duration_text, list_text};
use crate::ui::view::View;
use crate::ui::widgets::{strong, weak};
use crate::ui::{icons, theme};
use crate::workspace::ShownPlan;
use crate::workspace::overruling::Trial;
use crate::workspace::supply::all_restored;
use crate::workspace::values::number_text;

const WIDTH: f32 = 290.0;

pub fn show(ui: &mut Ui, view: &View, plan: &ShownPlan, trial: &Trial) {
    ui.set_max_width(WIDTH);
    ui.spacing_mut().interact_size.y = 16.0;
    let team = |team: usize| view.document.title_of(&plan.scenario().teams[team]);
    let spot = |spot: usize| view.document.title_of(&plan.scenario().spots[spot]);
    let name = spot(trial.tried.spot);
    let title = match (trial.tried.from, trial.tried.to) {
        (Some(from), Some((to, place))) if from == to => format!("{name} as stop {}", place + 1),
        (None, Some((to, _))) if plan.schedule.repairs[trial.tried.spot].is_some() => {
            format!("{} helps at {name}", team(to))
        }
        (_, Some((to, _))) => format!("{name} goes to {}", team(to)),
        (from, None) => format!("{name} without {}", from.map_or("", team)),
    };
    ui.add(Label::new(strong(title, theme::BODY)).wrap());
    if let Some(rule) = &trial.objection {
        let objection = rule.diagnostic_by_name(&plan.problem, view.scenario);
        let problem = format!("{}  {}", icons::WARNING, objection.problem);
        ui.add(Label::new(RichText::new(problem).color(view.palette.damaged)).wrap());
        ui.add(Label::new(weak(&objection.remedy)).wrap());
        return;
    }
    figures(ui, view, plan, &trial.schedule);
    if !trial.relieved.is_empty() {
        let helpers =
            trial.relieved.iter().map(|&(helper, at)| format!("{} at {}", team(helper), spot(at)));
        ui.add(
            Label::new(weak(format!(
                "No longer helping, as it would gain too little: {}.",
                list_text(helpers)
            )))
            .wrap(),
        );
    }
}

fn figures(ui: &mut Ui, view: &View, plan: &ShownPlan, new: &Schedule) {
    let (old, clock) = (&plan.schedule, |time| plan.clock.text(time));
    let hours = |minutes: Minutes| number_text((minutes / 60.0).round());
    let is_home_later = plan.problem.returns();
    let has_lateness = old.score.lateness + new.score.lateness > 0.0;
    type Text<'a> = &'a dyn Fn(f64) -> String;
    type Figure<'a> = &'a dyn Fn(&Schedule) -> f64;
    let rows: [(&str, bool, Figure, Text, Text); 6] = [
        ("All restored", true, &|it| all_restored(&plan.problem, it), &clock, &duration_text),
        ("Last team home", is_home_later, &|plan| plan.score.finish, &clock, &duration_text),
        ("90% restored", true, &|plan| plan.score.restored_90, &clock, &duration_text),
        ("Customer-hours out", true, &|plan| plan.score.customer_wait, &hours, &hours),
        ("Driving", true, &|plan| plan.score.travel, &duration_text, &duration_text),
        (
            "Past deadlines",
            has_lateness,
            &|plan| plan.score.lateness,
            &duration_text,
            &duration_text,
        ),
    ];
    Grid::new("effect").spacing([12.0, 2.0]).show(ui, |ui| {
        for (name, _, figure, value, difference) in rows.into_iter().filter(|row| row.1) {
            let change = figure(new) - figure(old);
            ui.label(weak(name));
            ui.label(value(figure(new)));
            ui.label(match difference(change.abs()) {
                size if size == difference(0.0) => weak("same"),
                size if change > 0.0 => {
                    RichText::new(format!("+{size}")).color(view.palette.damaged)
                }
                size => RichText::new(format!("−{size}")).color(view.palette.restored),
            });
            ui.end_row();
        }
    });
}
