//! Finding a place on the map by name or by coordinates, without a network.

use egui::{Button, Key, TextEdit, Ui, vec2};

use super::{Answer, buttons};
use crate::model::{Depot, Item, Position, Spot};
use crate::ui::map::Atlas;
use crate::ui::theme::CONTROL_HEIGHT;
use crate::ui::view::View;
use crate::ui::widgets::form::styled;
use crate::ui::widgets::weak;
use crate::workspace::Listed;
use crate::workspace::values::{parse_position, position_text};

const MOST_MATCHES: usize = 7;

#[derive(Default)]
pub struct GoTo {
    query: String,
    /// The query that `matches` are for, and whether the cities had loaded by then.
    searched: (String, bool),
    matches: Vec<Match>,
}

struct Match {
    name: String,
    detail: String,
    at: Position,
    item: Option<Item>,
}

impl Match {
    fn answer(&self) -> Answer {
        let (at, item) = (self.at, self.item.clone());
        Answer::Then(Box::new(move |app, _| {
            item.into_iter().for_each(|item| app.workspace.selection.set([item]));
            app.map.go_to(at);
        }))
    }
}

impl GoTo {
    pub fn show(&mut self, ui: &mut Ui, view: &View) -> Option<Answer> {
        let hint = match view.document.is_planar() {
            true => "A spot, a depot, or x, y",
            false => "A city, a spot, or latitude, longitude",
        };
        let response = ui.add(styled(TextEdit::singleline(&mut self.query), hint));
        let response = response.accessible_name("Place");
        let is_entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            response.request_focus();
        }
        let atlas = (!view.document.is_planar()).then(|| Atlas::get(ui.ctx())).flatten();
        let search = (self.query.trim().to_owned(), atlas.is_some());
        if search != self.searched {
            self.matches = find(&search.0, view, atlas);
            self.searched = search;
        }
        let mut picked = self.matches.first().filter(|_| is_entered);
        ui.vertical(|ui| {
            ui.set_min_height(MOST_MATCHES as f32 * (CONTROL_HEIGHT + ui.spacing().item_spacing.y));
            for (rank, found) in self.matches.iter().enumerate() {
                let button =
                    Button::selectable(rank == 0, &found.name).right_text(weak(&found.detail));
                if ui.add(button.truncate().min_size(vec2(ui.available_width(), 0.0))).clicked() {
                    picked = Some(found);
                }
            }
            if self.matches.is_empty() && !self.searched.0.is_empty() {
                ui.label(weak("Nothing by that name. Try a larger town nearby, or coordinates."));
            }
        });
        let is_cancelled = buttons(ui, |ui| ui.button("Cancel").clicked());
        picked.map(Match::answer).or(is_cancelled.then_some(Answer::Cancel))
    }
}

fn find(query: &str, view: &View, atlas: Option<&Atlas>) -> Vec<Match> {
    if query.is_empty() {
        return Vec::new();
    }
    if let Ok(at) = parse_position(query, view.document.is_planar()) {
        return vec![Match {
            name: position_text(at),
            detail: "Coordinates".into(),
            at,
            item: None,
        }];
    }
    let cities = atlas.map(|atlas| atlas.find_cities(query)).unwrap_or_default();
    let cities = cities.into_iter().map(|city| Match {
        name: city.name.clone(),
        detail: format!("{} · {}", city.country, position_text(city.at)),
        at: city.at,
        item: None,
    });
    let wanted = query.to_lowercase();
    let own = own_places::<Depot>(view, &wanted, |depot| depot.at).chain(own_places::<Spot>(
        view,
        &wanted,
        |spot| spot.at,
    ));
    own.take(MOST_MATCHES / 2).chain(cities).take(MOST_MATCHES).collect()
}

fn own_places<T: Listed>(
    view: &View,
    wanted: &str,
    at: fn(&T) -> Position,
) -> impl Iterator<Item = Match> {
    let is_meant = move |entry: &&T| {
        entry.id().eq_ignore_ascii_case(wanted) || entry.title().to_lowercase().starts_with(wanted)
    };
    T::all(view.scenario).iter().filter(is_meant).map(move |entry| Match {
        name: entry.title().to_owned(),
        detail: format!("{} {}", T::NOUN, entry.id()),
        at: at(entry),
        item: Some(entry.item()),
    })
}
