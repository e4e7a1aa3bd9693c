//! In an operation: a team that is late on the road, starts late or stops early.

use egui::{Button, Label, Ui};

use crate::model::{Minutes, Team};
use crate::ui::commands::Command;
use crate::ui::icons;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor};
use crate::ui::widgets::{command_button, icon_button, row_with_end, section, weak};
use crate::workspace::Listed;
use crate::workspace::operation::{self, Call, ShortShift};
use crate::workspace::values::{Kind, Value};

pub fn show(ui: &mut Ui, view: &View, team: &Team) {
    let Some(now) = view.document.operation().map(|it| it.now).filter(|_| !team.withdrawn) else {
        return;
    };
    section(ui, "Today");
    on_the_road(ui, view, team);
    let stop = match view.scenario.rules.rest_at_depot {
        true => "When it is back at its depot, if that is before its shift ends.",
        false => "When it stops, if that is before its shift ends.",
    };
    let rows = [
        (
            "Starts late",
            "When it sets off, if that is after its shift begins.",
            ShortShift::StartsAt as fn(Minutes) -> ShortShift,
        ),
        ("Stops early", stop, ShortShift::StopsAt),
    ];
    for (name, help, news) in rows {
        let kind = Kind::MomentAround(view.document.shift_meant(team, news));
        let editor = Editor { name, kind, blank: Some("At a time") };
        let typed = form::row(ui, name, help, |ui| editor.show(ui, view, Some(Value::Blank)));
        if let Some(Value::Number(time)) = typed {
            view.edit(operation::shorten_shift(team.id.clone(), news(time)));
        }
    }
    let clock = view.document.clock();
    for &off in team.time_off.iter().filter(|off| clock.day_of(off.to) + 1 >= clock.day_of(now)) {
        let text = format!("Off from {} to {}", clock.text(off.from), clock.text(off.to));
        let take_back = |ui: &mut Ui| {
            if icon_button(ui, icons::UNDO, "Take the time off back").clicked() {
                view.edit(operation::take_back_time_off(team.id.clone(), off));
            }
        };
        row_with_end(ui, |ui| _ = ui.add(Label::new(weak(text)).truncate()), take_back);
    }
}

fn on_the_road(ui: &mut Ui, view: &View, team: &Team) {
    let Some(arrive) = view.document.drive_of(team).map(|visit| visit.leg.arrive) else { return };
    let spot = view.document.spot_of_news(&team.item());
    let report = spot.and_then(|spot| view.document.operation()?.report_on(&spot.id));
    let is_past = view.document.operation().is_some_and(|operation| arrive < operation.now);
    let word = if is_past { "assumed" } else { "expected" };
    let hint = format!("{}, {word}", view.document.clock().text(arrive));
    let editor = Editor { name: "Arrives", kind: Kind::MomentNear(arrive), blank: Some(&hint) };
    let value = report.and_then(|report| report.arrive).map_or(Value::Blank, Value::Number);
    let help = "When it gets to its present stop, if it is running late on the road.";
    if let Some(typed) = form::row(ui, editor.name, help, |ui| editor.show(ui, view, Some(value))) {
        let arrive = if let Value::Number(time) = typed { Some(time) } else { None };
        view.document.report_arrival(team, arrive).into_iter().for_each(|edit| view.edit(edit));
    }
    let button = Button::new("30 min late on the road");
    command_button(ui, view, button, Command::Report(Call::LateOnTheRoad));
}
