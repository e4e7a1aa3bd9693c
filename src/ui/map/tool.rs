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
    /// The arrow tool's second kind.
    Feed,
    Site,
    Area,
    Closure,
    Zone,
    /// Puts the selected place where the next click is. Only an error's remedy offers it.
    Move,
    /// Marks where supply enters a GIS layer of lines.
    Source,
}

impl Tool {
    pub const ALL: [Self; 9] = [
        Self::Select,
        Self::Spot,
        Self::Depot,
        Self::Arrow,
        Self::Feed,
        Self::Site,
        Self::Area,
        Self::Closure,
        Self::Zone,
    ];

    pub fn is_in_toolbar(self) -> bool {
        !matches!(self, Self::Feed | Self::Site)
    }

    pub fn draws_arrows(self) -> bool {
        matches!(self, Self::Arrow | Self::Feed)
    }

    pub fn needs_roads(self) -> bool {
        matches!(self, Self::Closure | Self::Zone)
    }

    pub fn draws_outlines(self) -> bool {
        matches!(self, Self::Area | Self::Zone)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Select => "Select",
            Self::Spot => "Spot",
            Self::Depot => "Depot",
            Self::Arrow => "Arrow",
            Self::Feed => "Feed",
            Self::Site => "Critical site",
            Self::Area => "Area",
            Self::Closure => "Close road",
            Self::Zone => "Zone",
            Self::Move => "Move",
            Self::Source => "Source",
        }
    }

    pub fn command_name(self) -> &'static str {
        match self {
            Self::Select => "Select and move",
            Self::Spot => "Place spots",
            Self::Depot => "Place depots",
            Self::Arrow => "Draw arrows",
            Self::Feed => "Draw feeds",
            Self::Site => "Place a critical site",
            Self::Area => "Draw an area",
            Self::Closure => "Close a road",
            Self::Zone => "Close a zone",
            Self::Move => "Move the selected place",
            Self::Source => "Place a source",
        }
    }

    pub fn icon(self) -> &'static str {
        match self {
            Self::Select | Self::Move => icons::SELECT,
            Self::Spot => icons::SPOT,
            Self::Depot => icons::DEPOT,
            Self::Arrow | Self::Feed => icons::ARROW,
            Self::Site => icons::SITE,
            Self::Source => icons::NETWORK,
            Self::Area => icons::AREA,
            Self::Closure => icons::BARRIER,
            Self::Zone => icons::ZONE,
        }
    }

    pub fn key(self) -> Key {
        match self {
            Self::Select => Key::V,
            Self::Spot => Key::S,
            Self::Depot => Key::D,
            Self::Arrow => Key::A,
            Self::Feed => Key::E,
            Self::Site => Key::H,
            Self::Area => Key::R,
            Self::Closure => Key::C,
            Self::Zone => Key::X,
            Self::Move => Key::M,
            Self::Source => Key::U,
        }
    }

    pub fn hint(self) -> &'static str {
        match self {
            Self::Select => {
                "Click to select, drag to move or pan. Shift+drag selects the spots in a box."
            }
            Self::Spot => {
                "Click the map where the damage is, or press M to use keys. Esc when you are done."
            }
            Self::Depot => {
                "Click the map where teams start, or press M to use keys. Esc when you are done."
            }
            Self::Arrow => {
                "Click the spot that comes first, then the one that waits. Hold Shift if any one of several will do."
            }
            Self::Feed => {
                "Click the spot nearer the source, then what it supplies. Both can be repaired at once."
            }
            Self::Site => "Click the map at the hospital or other site, then give it a deadline.",
            Self::Area => {
                "Click each corner, then the first again or Enter. Backspace takes one back."
            }
            Self::Closure => {
                "Click a road to close it; on the right you can make it slow instead. Esc when you are done."
            }
            Self::Zone => {
                "Click each corner of a flood or the like, then the first again or Enter. Backspace takes one back."
            }
            Self::Source => {
                "Click the end of the line where supply enters, such as at a substation."
            }
            Self::Move => "Click the map where it belongs. Esc leaves it where it is.",
        }
    }
}
