//! What a click or a drag on the map does.

use egui::Key;

use crate::ui::icons;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Spot,
    Depot,
    Arrow,
    Area,
}

impl Tool {
    pub const ALL: [Self; 5] = [Self::Select, Self::Spot, Self::Depot, Self::Arrow, Self::Area];

    pub fn name(self) -> &'static str {
        match self {
            Self::Select => "Select",
            Self::Spot => "Spot",
            Self::Depot => "Depot",
            Self::Arrow => "Arrow",
            Self::Area => "Area",
        }
    }

    pub fn command_name(self) -> &'static str {
        match self {
            Self::Select => "Select and move",
            Self::Spot => "Place spots",
            Self::Depot => "Place depots",
            Self::Arrow => "Draw arrows",
            Self::Area => "Draw an area",
        }
    }

    pub fn icon(self) -> &'static str {
        match self {
            Self::Select => icons::SELECT,
            Self::Spot => icons::SPOT,
            Self::Depot => icons::DEPOT,
            Self::Arrow => icons::ARROW,
            Self::Area => icons::AREA,
        }
    }

    pub fn key(self) -> Key {
        match self {
            Self::Select => Key::V,
            Self::Spot => Key::S,
            Self::Depot => Key::D,
            Self::Arrow => Key::A,
            Self::Area => Key::R,
        }
    }

    pub fn hint(self) -> &'static str {
        match self {
            Self::Select => {
                "Click to select, drag to move or pan. Shift+drag selects the spots in a box."
            }
            Self::Spot => "Click the map where the damage is. Esc when you are done.",
            Self::Depot => "Click the map where teams start. Esc when you are done.",
            Self::Arrow => {
                "Drag from the spot that comes first to the one that waits. Hold Shift if any one of several will do."
            }
            Self::Area => {
                "Click each corner, then the first again or Enter. Backspace takes one back."
            }
        }
    }
}
