//! What the basemap shows, and from which zoom on.

use serde::{Deserialize, Serialize};

use super::osm::Tags;

/// In drawing order, from the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Kind {
    /// An area. All others are lines, apart from the places.
    Water,
    /// The sea is on its right.
    Coast,
    Stream,
    River,
    Ferry,
    Track,
    Service,
    Street,
    Tertiary,
    Secondary,
    Primary,
    /// And trunk roads.
    Motorway,
    Hamlet,
    Village,
    Town,
    City,
}

impl Kind {
    pub(super) const ALL: [Self; 16] = [
        Self::Water,
        Self::Coast,
        Self::Stream,
        Self::River,
        Self::Ferry,
        Self::Track,
        Self::Service,
        Self::Street,
        Self::Tertiary,
        Self::Secondary,
        Self::Primary,
        Self::Motorway,
        Self::Hamlet,
        Self::Village,
        Self::Town,
        Self::City,
    ];

    /// A single point with a name.
    pub fn is_place(self) -> bool {
        self >= Self::Hamlet
    }

    /// The least zoom at which it is shown, for fading it in.
    pub fn first_zoom(self) -> f64 {
        match self {
            Self::Water | Self::Coast | Self::Motorway | Self::City => 0.0,
            Self::Primary | Self::Town => 7.0,
            Self::River | Self::Ferry | Self::Secondary => 9.0,
            Self::Tertiary | Self::Village => 10.5,
            Self::Street => 11.5,
            Self::Stream | Self::Hamlet => 13.0,
            Self::Service | Self::Track => 13.5,
        }
    }

    pub(super) fn of_way(tags: Tags) -> Option<Self> {
        let road = tags.get("highway").filter(|_| tags.get("area") != Some("yes"));
        let class = road.map(|class| class.trim_end_matches("_link"));
        let waterway = tags.get("waterway").filter(|_| tags.get("tunnel").is_none());
        Some(match (class, waterway, tags.get("natural")) {
            (Some("motorway" | "trunk"), ..) => Self::Motorway,
            (Some("primary"), ..) => Self::Primary,
            (Some("secondary"), ..) => Self::Secondary,
            (Some("tertiary"), ..) => Self::Tertiary,
            (Some("residential" | "unclassified" | "living_street" | "road"), ..) => Self::Street,
            (Some("service" | "pedestrian"), ..) => Self::Service,
            (Some("track"), ..) => Self::Track,
            (_, Some("riverbank" | "dock"), _) | (.., Some("water")) => Self::Water,
            (_, Some("river" | "canal"), _) => Self::River,
            (_, Some("stream"), _) => Self::Stream,
            (.., Some("coastline")) => Self::Coast,
            _ if tags.get("landuse") == Some("reservoir") => Self::Water,
            _ if tags.get("route") == Some("ferry") => Self::Ferry,
            _ => return None,
        })
    }

    pub(super) fn of_place(tags: Tags) -> Option<Self> {
        let kind = match tags.get("place")? {
            "city" => Self::City,
            "town" => Self::Town,
            "village" | "suburb" | "borough" => Self::Village,
            "hamlet" | "quarter" | "neighbourhood" => Self::Hamlet,
            _ => return None,
        };
        tags.get("name").map(|_| kind)
    }
}
