//! A team's day as a list.

use egui::{Label, RichText, Ui};

use crate::model::{Team, VisitStatus, duration_text, list_text};
use crate::problem::TimedVisit;
use crate::rules::Time;
use crate::ui::timeline::wait_text;
use crate::ui::view::View;
use crate::ui::widgets::{link, long_list, row_with_end, section, strong, weak};
use crate::ui::{icons, theme};
use crate::workspace::{Listed, ShownPlan};

const STOP_HEIGHT: f32 = 38.0;

pub fn show(ui: &mut Ui, view: &View, team: &Team) {
    let Some(plan) = view.plan() else { return };
    let Some(number) = plan.index.number::<Team>(team.id()) else { return };
    let route = &plan.schedule.routes[number];
    let is_old = view.fresh_plan().is_none();
    section(ui, if is_old { "Itinerary (out of date)" } else { "Itinerary" });
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        let Some(first) = route.journey(&plan.problem).next().filter(|_| !route.visits.is_empty())
        else {
            let text = if team.withdrawn {
                "It is withdrawn."
            } else {
                "The plan does not need this team."
            };
            ui.label(weak(text));
            return;
        };
        let depot = view.document.title_of(&plan.scenario().depots[route.depot]);
        let calendar = &plan.problem.calendar;
        let sets_off = calendar.next_working(Time(first.leg.depart)).0;
        depot_row(ui, &format!("Leaves {depot}"), plan.clock.text(sets_off));
        long_list(ui, route.visits.len(), STOP_HEIGHT, |ui, stop| {
            stop_row(ui, view, plan, number, stop);
        });
        if let Some(home) = &route.home {
            depot_row(ui, &format!("Back at {depot}"), plan.clock.text(home.arrive));
        }
    });
    section(ui, "Team");
}

fn depot_row(ui: &mut Ui, text: &str, time: String) {
    row_with_end(ui, |ui| drop(ui.add(Label::new(text).truncate())), |ui| drop(ui.label(time)));
}

fn stop_row(ui: &mut Ui, view: &View, plan: &ShownPlan, team: usize, stop: usize) {
    let visit = &plan.schedule.routes[team].visits[stop];
    let spot = &plan.scenario().spots[visit.spot];
    ui.spacing_mut().item_spacing.y = 1.0;
    row_with_end(
        ui,
        |ui| {
            ui.label(strong((stop + 1).to_string(), theme::BODY));
            if plan.progress(visit) == Some(VisitStatus::Done) {
                ui.label(RichText::new(icons::DONE).color(view.palette.restored));
            }
            view.point_at(&link(ui, view.document.title_of(spot)), spot.item());
        },
        |ui| drop(ui.label(plan.clock.text(visit.start))),
    );
    ui.add(Label::new(weak(stop_details(view, plan, team, visit)).small()).truncate());
}

fn stop_details(view: &View, plan: &ShownPlan, team: usize, visit: &TimedVisit) -> String {
    let (calendar, scenario) = (&plan.problem.calendar, plan.scenario());
    let span = |from, to| calendar.span(from, to);
    let held_up: f64 = visit.leg.via.iter().map(|stop| span(stop.reached, stop.passed)).sum();
    let begun =
        plan.progress(visit).filter(|it| ![VisitStatus::NotBegun, VisitStatus::Done].contains(it));
    let drive =
        || format!("Drive {}", duration_text(span(visit.leg.depart, visit.leg.arrive) - held_up));
    let mut parts = vec![
        begun.map_or_else(drive, |progress| progress.name().into()),
        format!("done {}", plan.clock.text(visit.finish)),
    ];
    if held_up > 0.0 {
        parts.push(format!("waits {} for a blocked road", duration_text(held_up)));
    }
    let crew = plan.schedule.repairs[visit.spot].iter().flat_map(|repair| &repair.teams);
    let others = crew.filter(|&&other| other != team);
    let others = list_text(others.map(|&other| view.document.title_of(&scenario.teams[other])));
    if !others.is_empty() {
        parts.push(format!("with {others}"));
    }
    if let Some(wait) = visit.wait {
        parts.push(format!(
            "waits {} {}",
            duration_text(span(visit.leg.arrive, visit.start)),
            wait_text(view, plan, wait)
        ));
    }
    parts.join(" · ")
}
