//! What is under the pointer.

use std::collections::BTreeSet;

use egui::Pos2;

use super::camera::{Camera, Point};
use super::canvas::distance_to_segment;
use super::closures::SIGN_RADIUS;
use super::feeds::SITE_SIZE;
use super::places::{DEPOT_SIZE, SPOT_RADIUS};
use super::scene::Scene;
use super::shapes::AreaShape;
use super::tool::Tool;
use crate::model::{Area, AreaId, Closure, Item, Position, Section};
use crate::network::Snap;
use crate::ui::view::View;
use crate::workspace::roads::{change_closure, closures_of};
use crate::workspace::world::Line;
use crate::workspace::{Edit, Listed, edits};

const LINE_REACH: f32 = 4.0;
/// A spot that is dropped this near to a line of the supply network lands on it.
const SNAP_REACH: f32 = 14.0;
const HANDLE_REACH: f32 = 8.0;

/// Whose outline is being reshaped.
pub enum Outlined {
    Area(AreaId),
    Zone(usize, Closure),
}

impl Outlined {
    pub fn reshape(self, outline: Vec<Position>) -> Edit {
        match self {
            Self::Area(id) => edits::set_outline(id, outline),
            Self::Zone(index, old) => {
                change_closure(index, "Reshape zone", Closure { zone: outline, ..old })
            }
        }
    }
}

/// A grip on the selected outline.
#[derive(Clone, Copy, PartialEq)]
pub enum Handle {
    Corner(usize),
    /// Half way from this corner to the next.
    Edge(usize),
}

#[derive(Clone, Copy)]
pub struct Picker<'a> {
    pub view: &'a View<'a>,
    pub scene: &'a Scene,
    pub camera: Camera,
}

impl Picker<'_> {
    fn nearest(&self, points: &[Point], pixel: Pos2, reach: f32) -> Option<(usize, f32)> {
        let squares = points.iter().map(|&point| self.camera.to_screen(point).distance_sq(pixel));
        let near = squares.enumerate().filter(|(_, square)| *square <= reach * reach);
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(number, square)| (number, square.sqrt()))
    }

    pub fn spot(&self, pixel: Pos2) -> Option<usize> {
        self.nearest(&self.scene.spots, pixel, SPOT_RADIUS + 3.0).map(|(spot, _)| spot)
    }

    /// The section that is shown here, with its place.
    fn site(&self, pixel: Pos2) -> Option<(&Section, Point, f32)> {
        let site = |&(number, point): &(usize, Point)| {
            let distance = self.camera.to_screen(point).distance(pixel);
            (distance <= SITE_SIZE * 0.65)
                .then(|| (&self.view.scenario.sections[number], point, distance))
        };
        self.scene.supply.sites.iter().filter_map(site).min_by(|a, b| a.2.total_cmp(&b.2))
    }

    /// The id and place of what an arrow can begin or end at. Only a feed can join a section.
    pub fn arrow_end(&self, pixel: Pos2) -> Option<(String, Point)> {
        let spot =
            self.spot(pixel).map(|it| (self.view.scenario.spots[it].id(), self.scene.spots[it]));
        let site = self.site(pixel).filter(|_| self.view.tool == Tool::Feed);
        let (id, point) = spot.or(site.map(|(section, point, _)| (section.id(), point)))?;
        Some((id.to_owned(), point))
    }

    /// The nearest spot, depot or critical site.
    pub fn place(&self, pixel: Pos2) -> Option<Item> {
        let scenario = self.view.scenario;
        let spot = self.nearest(&self.scene.spots, pixel, SPOT_RADIUS + 3.0);
        let depot = self.nearest(&self.scene.depots, pixel, DEPOT_SIZE * 0.65);
        let spot = spot.map(|(spot, distance)| (scenario.spots[spot].item(), distance));
        let depot = depot.map(|(depot, distance)| (scenario.depots[depot].item(), distance));
        let site = self.site(pixel).map(|(section, _, distance)| (section.item(), distance));
        spot.into_iter()
            .chain(depot)
            .chain(site)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(item, _)| item)
    }

    /// A place, or else the team whose route, the section whose line or the area whose outline
    /// passes here.
    pub fn item(&self, pixel: Pos2) -> Option<Item> {
        if self.place(pixel).is_none() && self.closure(pixel).is_some() {
            return None;
        }
        self.place(pixel).or_else(|| self.route(pixel)).or_else(|| self.section(pixel)).or_else(
            || {
                let mut areas = self.view.scenario.areas.iter().zip(&self.scene.areas);
                let (area, _) =
                    areas.find(|(_, shape)| shape.edges().any(|edge| self.touches(edge, pixel)))?;
                Some(area.item())
            },
        )
    }

    fn km_of(&self, pixels: f32) -> f64 {
        self.camera.km_per_pixel() * f64::from(pixels)
    }

    /// Where on the supply network a spot would land.
    pub fn snap(&self, pixel: Pos2) -> Option<Snap> {
        self.view
            .workspace
            .supply_map()?
            .snap(self.camera.position_at(pixel), self.km_of(SNAP_REACH))
    }

    /// The same edit, after which the `moved` spots and any new one land on the lines near them.
    pub fn snapping(&self, edit: Edit, moved: BTreeSet<Item>) -> Edit {
        match self.view.workspace.supply_map() {
            Some(map) => edit.snapping(moved, map.clone(), self.km_of(SNAP_REACH)),
            None => edit,
        }
    }

    /// The number of the supply network's line that passes here.
    pub fn supply_line(&self, pixel: Pos2) -> Option<usize> {
        let (map, reach) = (self.view.workspace.supply_map()?, self.km_of(LINE_REACH));
        let open = map.open_line_near(self.camera.position_at(pixel), reach);
        open.or_else(|| self.snap(pixel).filter(|snap| snap.km <= reach).map(|snap| snap.line))
    }

    fn section(&self, pixel: Pos2) -> Option<Item> {
        let item = self.view.workspace.outage()?.item_of_line(self.supply_line(pixel)?)?;
        matches!(item, Item::Section(_)).then_some(item)
    }

    fn route(&self, pixel: Pos2) -> Option<Item> {
        let (plan, reach) = (
            self.view.plan().filter(|_| self.view.workspace.shows_routes)?,
            self.camera.length_of(LINE_REACH),
        );
        let at = self.camera.to_world(pixel);
        let passes = |line: &Line| {
            let [low, high] = line.bounds;
            (0..2).all(|axis| (low[axis] - reach..=high[axis] + reach).contains(&at[axis])) && {
                let points: Vec<Point> = line.points(reach / 4.0).collect();
                points.windows(2).any(|pair| self.touches([pair[0], pair[1]], pixel))
            }
        };
        let outward = |team: usize| {
            let stages = plan.stages_on(team, self.view.workspace.day());
            let outward = stages.filter(|(_, stage)| stage.to < plan.problem.spots.len());
            outward.map(move |(number, _)| &plan.lines[team][number])
        };
        let team = (0..plan.lines.len()).find(|&team| outward(team).any(passes))?;
        Some(plan.scenario().teams[team].item())
    }

    fn touches(&self, ends: [Point; 2], pixel: Pos2) -> bool {
        distance_to_segment(pixel, ends.map(|end| self.camera.to_screen(end))) <= LINE_REACH
    }

    /// The closure whose sign stands here.
    pub fn sign(&self, pixel: Pos2) -> Option<usize> {
        let is_here = |sign| self.camera.to_screen(sign).distance(pixel) <= SIGN_RADIUS + 3.0;
        self.scene.closures.iter().rposition(|shape| shape.sign.is_some_and(is_here))
    }

    /// The closure whose sign, road or outline is here.
    pub fn closure(&self, pixel: Pos2) -> Option<usize> {
        self.sign(pixel).or_else(|| {
            self.scene.closures.iter().rposition(|shape| {
                let road = shape.road.windows(2).map(|pair| [pair[0], pair[1]]);
                road.chain(shape.zone.edges()).any(|ends| self.touches(ends, pixel))
            })
        })
    }

    pub fn zone_around(&self, pixel: Pos2) -> Option<usize> {
        let at = self.camera.position_at(pixel);
        closures_of(self.view.scenario).iter().rposition(|closure| at.is_inside(&closure.zone))
    }

    pub fn area_around(&self, pixel: Pos2) -> Option<Item> {
        let at = self.camera.position_at(pixel);
        self.view.scenario.areas.iter().find(|area| at.is_inside(&area.outline)).map(Listed::item)
    }

    /// The number of the area that is selected alone.
    pub fn selected_area(&self) -> Option<usize> {
        self.view.document.index().among::<Area>(self.view.workspace.selection.only()).next()
    }

    /// The area or zone that is selected alone, with its corners.
    pub fn selected_outline(&self) -> Option<(Outlined, Vec<Position>)> {
        if let Some((index, closure)) = self.view.workspace.selected_closure() {
            return Some((Outlined::Zone(index, closure.clone()), closure.zone.clone()));
        }
        let area = &self.view.scenario.areas[self.selected_area()?];
        Some((Outlined::Area(area.id.clone()), area.outline.clone()))
    }

    pub fn handles(&self) -> Vec<(Handle, Pos2)> {
        let zone = self
            .view
            .workspace
            .selected_closure()
            .map(|(index, _)| &self.scene.closures[index].zone);
        let shape = zone.or(self.selected_area().map(|area| &self.scene.areas[area]));
        let edges = shape.into_iter().flat_map(AreaShape::edges);
        let mut handles = Vec::new();
        for (corner, edge) in edges.enumerate() {
            let [from, to] = edge.map(|end| self.camera.to_screen(end));
            handles.push((Handle::Corner(corner), from));
            if from.distance(to) > 4.0 * HANDLE_REACH {
                handles.push((Handle::Edge(corner), from.lerp(to, 0.5)));
            }
        }
        handles
    }

    pub fn handle(&self, pixel: Pos2) -> Option<Handle> {
        let mut handles = self.handles().into_iter();
        handles.find(|(_, at)| at.distance(pixel) <= HANDLE_REACH).map(|(handle, _)| handle)
    }
}
