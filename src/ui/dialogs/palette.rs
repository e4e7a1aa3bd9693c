//! The command palette: any command, spot, team, depot or area, found by typing.

use egui::{Button, Key, Modifiers, RichText, TextEdit, Ui, vec2};

use super::Answer;
use crate::model::{Area, Depot, Item, Section, Spot, Team};
use crate::ui::commands::Command;
use crate::ui::theme::CONTROL_HEIGHT;
use crate::ui::timeline::TimelineCommand;
use crate::ui::view::{Action, View};
use crate::ui::widgets::form::styled;
use crate::ui::widgets::weak;
use crate::workspace::Listed;

const ROWS: usize = 10;
const MOST_ITEMS: usize = 30;

#[derive(Default)]
pub struct Palette {
    query: String,
    /// With the query that they are for.
    matches: Option<(String, Vec<Match>)>,
    chosen: usize,
    first_in_sight: usize,
}

struct Match {
    name: String,
    detail: String,
    target: Target,
    is_enabled: bool,
    /// Lower is better.
    rank: usize,
}

impl Match {
    fn remedy(&self) -> Option<&'static str> {
        match self.target {
            Target::Command(command) if !self.is_enabled => command.remedy(),
            _ => None,
        }
    }
}

#[derive(Clone)]
enum Target {
    Command(Command),
    Item(Item),
}

impl Palette {
    pub fn show(&mut self, ui: &mut Ui, view: &View) -> Option<Answer> {
        let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        let (down, up, is_entered) =
            (pressed(Key::ArrowDown), pressed(Key::ArrowUp), pressed(Key::Enter) > 0);
        let field = styled(TextEdit::singleline(&mut self.query), "A command, a spot or a team");
        ui.add(field).accessible_name("Find").request_focus();
        if self.matches.take_if(|(query, _)| *query != self.query).is_some() {
            (self.chosen, self.first_in_sight) = (0, 0);
        }
        let (_, matches) =
            self.matches.get_or_insert_with(|| (self.query.clone(), find(ui, view, &self.query)));
        let wheel = ui.input(|input| input.events.iter().map(wheel_rows).sum());
        self.chosen = (self.chosen + down)
            .saturating_sub(up)
            .saturating_add_signed(wheel)
            .min(matches.len().saturating_sub(1));
        self.first_in_sight =
            self.first_in_sight.clamp((self.chosen + 1).saturating_sub(ROWS), self.chosen);
        let mut picked = matches.get(self.chosen).filter(|_| is_entered);
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.set_min_height(ROWS as f32 * (CONTROL_HEIGHT + 2.0));
            for (row, found) in matches.iter().enumerate().skip(self.first_in_sight).take(ROWS) {
                let button = Button::selectable(row == self.chosen, &found.name)
                    .right_text(weak(&found.detail));
                let button = button.truncate().min_size(vec2(ui.available_width(), 0.0));
                if ui.add_enabled(found.is_enabled, button).accessible_name(&found.name).clicked() {
                    picked = Some(found);
                }
            }
            if matches.is_empty() {
                ui.label(weak("Nothing by that name. Try one word, or the start of one."));
            }
        });
        ui.label(match matches.get(self.chosen).and_then(Match::remedy) {
            Some(remedy) => RichText::new(remedy).color(view.palette.warning).small(),
            None => weak("Up and Down choose, Enter takes it, Esc closes.").small(),
        });
        let action = match picked.filter(|found| found.is_enabled)?.target.clone() {
            Target::Command(command) => Action::Command(command),
            Target::Item(item) => Action::Select(vec![item]),
        };
        Some(Answer::Then(Box::new(|app, ctx| app.perform(ctx, action))))
    }
}

fn wheel_rows(event: &egui::Event) -> isize {
    match event {
        egui::Event::MouseWheel { delta, .. } if delta.y != 0.0 => -delta.y.signum() as isize,
        _ => 0,
    }
}

fn find(ui: &Ui, view: &View, query: &str) -> Vec<Match> {
    let query = query.trim().to_lowercase();
    let command = |(place, command): (&str, Command)| {
        let name = command.label(view.workspace);
        let keys = command.shortcut().map(|keys| format!(" · {}", ui.ctx().format_shortcut(&keys)));
        Some(Match {
            rank: rank(&query, &name, &format!("{place} {}", command.other_words()))?,
            detail: format!("{place}{}", keys.unwrap_or_default()),
            is_enabled: command.is_enabled(view.workspace),
            target: Target::Command(command),
            name,
        })
    };
    let commands = Command::in_menus().filter(|(_, command)| *command != Command::Palette);
    let days = TimelineCommand::days(view.workspace).map(|day| ("View", day));
    let mut matches: Vec<Match> = commands.chain(days).filter_map(command).collect();
    if !query.is_empty() {
        let lists = [items::<Team>, items::<Depot>, items::<Area>, items::<Section>, items::<Spot>];
        matches.extend(lists.into_iter().flat_map(|list| list(view, &query)));
    }
    matches.sort_by_key(|found| (!found.is_enabled, found.rank));
    matches
}

fn items<T: Listed>(view: &View, query: &str) -> Vec<Match> {
    let ranked = |entry| Some((rank(query, T::title(entry), T::id(entry))?, entry));
    let mut found: Vec<(usize, &T)> = T::all(view.scenario).iter().filter_map(ranked).collect();
    found.sort_by_key(|&(rank, entry)| (!entry.id().eq_ignore_ascii_case(query), rank));
    let item = |(rank, entry): (usize, &T)| Match {
        name: entry.title().to_owned(),
        detail: format!("Select {} {}", T::NOUN, entry.id()),
        target: Target::Item(entry.item()),
        is_enabled: true,
        rank: if entry.id().eq_ignore_ascii_case(query) { 0 } else { rank },
    };
    found.into_iter().take(MOST_ITEMS).map(item).collect()
}

/// `None` unless every word of the lower-case query is in the name or the other words.
fn rank(query: &str, name: &str, other_words: &str) -> Option<usize> {
    let (name, other_words) = (name.to_lowercase(), other_words.to_lowercase());
    let of_word = |word: &str| match () {
        () if name.split([' ', '-']).any(|own| own.starts_with(word)) => Some(2),
        () if other_words.split(' ').any(|other| other.starts_with(word)) => Some(3),
        () => name.contains(word).then_some(4),
    };
    match name.trim_end_matches(['…', '?']).strip_prefix(query) {
        Some(rest) => Some(usize::from(!rest.is_empty())),
        None => {
            query.split_whitespace().map(of_word).try_fold(0, |worst, rank| Some(rank?.max(worst)))
        }
    }
}
