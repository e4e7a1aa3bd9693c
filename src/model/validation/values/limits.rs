//! How much a scenario may hold. `docs/limits.md` gives the same figures.

use crate::model::{Diagnostic, Scenario, Travel};

impl Scenario {
    pub const MOST_SPOTS: usize = 100_000;
    pub const MOST_SECTIONS: usize = 200_000;
    pub const MOST_TEAMS: usize = 20_000;
    pub const MOST_DEPOTS: usize = 10_000;
    pub const MOST_AREAS: usize = 5_000;
    pub const MOST_ARROWS: usize = 1_000_000;
    /// In the outlines of all areas and closed zones together.
    pub const MOST_CORNERS: usize = 1_000_000;
    pub const MOST_CLOSURES: usize = 20_000;
    /// Spots and depots on roads or in a matrix, where every two have a time in memory.
    pub const MOST_TABLED_PLACES: usize = 15_000;

    /// Files and edits are held to the same limits, so whatever is saved can be opened again.
    pub fn check_size(&self) -> Result<(), Diagnostic> {
        let closures = self.travel.roads().map_or(&[][..], |roads| &roads.closures);
        let arrows = self.spots.iter().map(|spot| spot.after.len() + spot.after_any.len());
        let feeds = self.supply_items().map(|(_, fed_by)| fed_by.len());
        let feeds = feeds.chain(self.sections.iter().map(|section| section.spots.len()));
        let outlines = self.areas.iter().map(|area| area.outline.len());
        let corners = outlines.chain(closures.iter().map(|closure| closure.zone.len()));
        let tabled = match self.travel {
            Travel::StraightLine(_) => 0,
            Travel::Matrix(_) | Travel::Roads(_) => self.spots.len() + self.depots.len(),
        };
        let split = "Split it into districts, each in a scenario of its own.";
        let counts = [
            ("spots", self.spots.len(), Self::MOST_SPOTS, split),
            ("sections", self.sections.len(), Self::MOST_SECTIONS, split),
            ("feeds", feeds.sum(), Self::MOST_ARROWS, split),
            ("teams", self.teams.len(), Self::MOST_TEAMS, split),
            ("depots", self.depots.len(), Self::MOST_DEPOTS, split),
            ("areas", self.areas.len(), Self::MOST_AREAS, split),
            ("arrows", arrows.sum(), Self::MOST_ARROWS, "Leave out those that others imply."),
            ("corners in its outlines", corners.sum(), Self::MOST_CORNERS, "Simplify them."),
            ("closures", closures.len(), Self::MOST_CLOSURES, "Join neighbours into zones."),
            (
                "places on roads or in a matrix",
                tabled,
                Self::MOST_TABLED_PLACES,
                "Drive in straight lines, or split it into districts.",
            ),
        ];
        match counts.into_iter().find(|(_, count, most, _)| count > most) {
            Some((things, count, most, remedy)) => Err(Diagnostic::new(
                format!("A scenario cannot have {count} {things}: the limit is {most}."),
                remedy,
            )),
            None => Ok(()),
        }
    }
}
