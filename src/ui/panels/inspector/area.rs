//! An area's teams and outline.

use egui::{Label, Ui};

use crate::model::{Area, AreaId, Team};
use crate::ui::commands::Command;
use crate::ui::icons;
use crate::ui::map::Tool;
use crate::ui::view::View;
use crate::ui::widgets::{form, icon_button, link, row_with_end, rows_of, section, swatch, weak};
use crate::workspace::{Edit, Listed, edits};

pub fn show(ui: &mut Ui, view: &View, area: &Area) {
    section(ui, "Its teams");
    let is_own = |team: &&Team| team.area.as_ref() == Some(&area.id);
    let own: Vec<_> = view.scenario.teams.iter().filter(is_own).collect();
    rows_of(ui, "teams", &own, |ui, &team| {
        row_with_end(
            ui,
            |ui| {
                swatch(ui, view.team_colour(team));
                view.point_at(&link(ui, team.label()), team.item());
            },
            |ui| {
                let name = format!("Take {} off this area", team.label());
                if icon_button(ui, icons::CLOSE, &name).clicked() {
                    view.edit(assign(team, None));
                }
            },
        );
    });
    let others = view.scenario.teams.iter().filter(|team| !is_own(team));
    let name = "Give it a team";
    if let Some(team) = form::choice(ui, name, name, others.map(|team| (team, team.label()))) {
        view.edit(assign(team, Some(area.id.clone())));
    }
    ui.add(Label::new(weak("They work elsewhere only when this area is finished.")).wrap());

    section(ui, "Outline");
    if area.outline.is_empty() {
        if ui.button("Draw its outline").clicked() {
            view.run(Command::UseTool(Tool::Area));
        }
        return;
    }
    let help =
        "Drag a corner to move it, or the dot between two to add one. Right-click removes one.";
    ui.add(Label::new(weak(help)).wrap());
    if ui.button("Remove the outline").clicked() {
        view.edit(edits::set_outline(area.id.clone(), Vec::new()));
    }
}

fn assign(team: &Team, area: Option<AreaId>) -> Edit {
    let id = team.id.clone();
    Edit::new("Change a team's area", move |scenario| {
        if let Some(team) = scenario.teams.iter_mut().find(|team| team.id == id) {
            team.area = area;
        }
    })
}
