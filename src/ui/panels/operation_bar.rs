//! Below the toolbar during an operation: now, the revision, and how things stand.

use egui::{Button, Label, RichText, Separator, Ui, vec2};

use crate::model::{Minutes, Operation, duration_text};
use crate::ui::commands::Command;
use crate::ui::timeline::{Tab, TimelineCommand};
use crate::ui::view::View;
use crate::ui::widgets::form::Editor;
use crate::ui::widgets::{command_button, row_with_end, strong};
use crate::ui::{icons, theme};
use crate::workspace::operation::{Deviation, OperationSummary};
use crate::workspace::values::{Kind, Value, count_text, number_text};

const STEPS: [(Minutes, &str); 3] = [(5.0, "+5 min"), (15.0, "+15 min"), (60.0, "+1 h")];

pub fn operation_bar(ui: &mut Ui, view: &View, operation: &Operation) {
    if view.workspace.preview.is_some() {
        ui.disable();
    }
    let standing = view.workspace.operation_summary();
    let start = |ui: &mut Ui| {
        now(ui, view, view.workspace.now().unwrap_or(operation.now));
        ui.add(Separator::default().spacing(12.0).shrink(3.0));
        if !operation.revisions.is_empty() {
            ui.label(strong(format!("Revision {}", operation.revisions.len()), theme::BODY));
        }
        ui.add(Label::new(standing_text(view, standing)).truncate());
    };
    row_with_end(ui, start, |ui| {
        let hand_out = Button::new(Command::HandOut.label(view.workspace));
        command_button(ui, view, hand_out, Command::HandOut).on_hover_text(
            "The teams follow it from now on. Exporting it or moving now does so too.",
        );
        let has_changes =
            !matches!(standing, OperationSummary::AsPlanned | OperationSummary::IdleTeams(_));
        if has_changes && ui.button("Show changes").clicked() {
            view.run(Command::Timeline(TimelineCommand::Show(Tab::Changes)));
        }
    });
}

fn now(ui: &mut Ui, view: &View, now: Minutes) {
    let set_now = |now: Minutes| view.change(move |workspace| workspace.set_now(now));
    ui.add_space(4.0);
    ui.label(RichText::new(icons::CLOCK).size(theme::TITLE).color(view.palette.accent));
    ui.label(strong("Now", theme::BODY));
    let editor = Editor { name: "Now", kind: Kind::Moment, blank: None };
    let size = vec2(96.0, theme::CONTROL_HEIGHT);
    let typed = ui.allocate_ui(size, |ui| editor.show(ui, view, Some(Value::Number(now))));
    if let Some(Value::Number(now)) = typed.inner {
        set_now(now);
    }
    ui.spacing_mut().item_spacing.x = 3.0;
    for (step, name) in STEPS {
        if ui.button(name).clicked() {
            set_now(now + step);
        }
    }
    if let Some(real) = view.workspace.document.real_time()
        && ui.button("Real time").on_hover_text("Sets now by the computer's clock.").clicked()
    {
        set_now(real);
    }
    ui.spacing_mut().item_spacing.x = theme::GAP;
}

fn standing_text(view: &View, standing: OperationSummary) -> RichText {
    let palette = view.palette;
    let alarm = |text: String| (icons::WARNING, text, palette.warning);

    let (icon, text, colour) = match standing {
        OperationSummary::Unknown => alarm("No forecast until the problems are fixed.".into()),
        OperationSummary::Unassigned(spots) => {
            alarm(format!("News: {} without a team. Re-plan.", count_text(spots, "spot")))
        }
        OperationSummary::Broken => alarm("News: the orders no longer fit. Re-plan.".into()),
        OperationSummary::News(shift) => alarm(format!("News: {}. Re-plan.", shift_text(shift))),
        OperationSummary::IdleTeams(count) => {
            alarm(format!("News: {} without work. Re-plan.", count_text(count, "new team")))
        }
        OperationSummary::Draft(shift) => {
            (icons::REPLAN, format!("Draft: {}.", shift_text(shift)), palette.accent)
        }
        OperationSummary::AsPlanned => (icons::DONE, "Going as planned".into(), palette.restored),
    };
    RichText::new(format!("{icon}  {text}")).color(colour)
}

fn shift_text(Deviation { new_orders, new_times, delay, customer_hours }: Deviation) -> String {
    let teams = match (new_orders, new_times) {
        (_, 0) => format!("new orders for {}", count_text(new_orders, "team")),
        (0, _) => format!("new times for {}", count_text(new_times, "team")),
        _ => {
            format!("new orders for {}, new times for {new_times}", count_text(new_orders, "team"))
        }
    };
    let way = if delay > 0.0 { "later" } else { "sooner" };
    let end =
        (delay.abs() >= 0.5).then(|| format!("all restored {} {way}", duration_text(delay.abs())));
    let (hours, more) =
        (customer_hours.abs().round(), if customer_hours > 0.0 { "more" } else { "fewer" });
    let wait = (hours > 0.0).then(|| format!("{} {more} cust.-hours", number_text(hours)));
    wait.into_iter().chain(end).chain([teams]).collect::<Vec<_>>().join("; ")
}
