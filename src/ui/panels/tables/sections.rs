//! The table of sections and critical sites.

use egui::{Button, Color32, Ui};

use super::columns::{PlanColumn, TableItem};
use crate::model::Section;
use crate::ui::commands::Command;
use crate::ui::icons;
use crate::ui::map::Tool;
use crate::ui::view::View;
use crate::ui::widgets::command_button;
use crate::workspace::Listed;
use crate::workspace::values::{Kind, Value};

impl TableItem for Section {
    const TITLE: &'static str = "Sections";
    const HEADING: &'static str = "Section";
    const WHEN_EMPTY: &'static str =
        "A section is a part of the network that is out,\nor a critical site such as a hospital.";
    const LEADING_FIELDS: usize = 1;
    const PLAN_COLUMNS: &'static [PlanColumn] = &[PlanColumn {
        name: "Back on",
        kind: Kind::Moment,
        get: |_, plan, section| {
            let back = plan.back(plan.problem.spots.len() + section);
            Some(back.map_or(Value::Text("Stays out".into()), Value::Number))
        },
    }];

    fn entries<'a>(view: &View<'a>) -> &'a [Self] {
        view.workspace.sections()
    }

    fn colour(&self, view: &View) -> Option<Color32> {
        let plan = view.fresh_plan()?;
        plan.lateness_of(plan.supply_number(&self.item())?).map(|_| view.palette.damaged)
    }

    fn mark(&self, _: &View) -> Option<(&'static str, String)> {
        self.due.map(|_| (icons::SITE, "Has a deadline".into()))
    }
}

pub fn buttons(ui: &mut Ui, view: &View) {
    ui.horizontal(|ui| {
        let site = Button::new("Add a critical site").selected(view.tool == Tool::Site);
        command_button(ui, view, site, Command::UseTool(Tool::Site));
        command_button(ui, view, Button::new(Command::AddSection.name()), Command::AddSection);
    });
}
