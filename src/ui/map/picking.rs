//! What is under the pointer.

use egui::Pos2;

use super::camera::{Camera, Point};
use super::canvas::distance_to_segment;
use super::places::{DEPOT_SIZE, SPOT_RADIUS};
use super::scene::Scene;
use crate::model::{Area, Item};
use crate::ui::view::View;
use crate::workspace::Listed;

const LINE_REACH: f32 = 4.0;
const HANDLE_REACH: f32 = 8.0;

/// A grip on the selected area's outline.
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
        let distances = points.iter().map(|&point| self.camera.to_screen(point).distance(pixel));
        distances
            .enumerate()
            .filter(|(_, distance)| *distance <= reach)
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn spot(&self, pixel: Pos2) -> Option<usize> {
        self.nearest(&self.scene.spots, pixel, SPOT_RADIUS + 3.0).map(|(spot, _)| spot)
    }

    /// The nearest spot or depot.
    pub fn place(&self, pixel: Pos2) -> Option<Item> {
        let scenario = self.view.scenario;
        let spot = self.nearest(&self.scene.spots, pixel, SPOT_RADIUS + 3.0);
        let depot = self.nearest(&self.scene.depots, pixel, DEPOT_SIZE * 0.65);
        let spot = spot.map(|(spot, distance)| (scenario.spots[spot].item(), distance));
        let depot = depot.map(|(depot, distance)| (scenario.depots[depot].item(), distance));
        spot.into_iter().chain(depot).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(item, _)| item)
    }

    /// A place, or else the team whose route or the area whose outline passes here.
    pub fn item(&self, pixel: Pos2) -> Option<Item> {
        self.place(pixel).or_else(|| self.route(pixel)).or_else(|| {
            let mut areas = self.view.scenario.areas.iter().zip(&self.scene.areas);
            let (area, _) =
                areas.find(|(_, shape)| shape.edges().any(|edge| self.touches(edge, pixel)))?;
            Some(area.item())
        })
    }

    fn route(&self, pixel: Pos2) -> Option<Item> {
        let passes =
            |part: &Vec<Point>| part.windows(2).any(|pair| self.touches([pair[0], pair[1]], pixel));
        let plan = self.view.plan()?;
        let outward = |team: usize| {
            self.scene.routes[team].iter().take(plan.schedule.routes[team].visits.len())
        };
        let team =
            (0..self.scene.routes.len()).find(|&team| outward(team).flatten().any(passes))?;
        Some(plan.scenario().teams[team].item())
    }

    fn touches(&self, ends: [Point; 2], pixel: Pos2) -> bool {
        distance_to_segment(pixel, ends.map(|end| self.camera.to_screen(end))) <= LINE_REACH
    }

    pub fn area_around(&self, pixel: Pos2) -> Option<Item> {
        let at = self.camera.position_at(pixel);
        self.view.scenario.areas.iter().find(|area| at.is_inside(&area.outline)).map(Listed::item)
    }

    /// The number of the area that is selected alone.
    pub fn selected_area(&self) -> Option<usize> {
        self.view.document.index().among::<Area>(self.view.workspace.selection.only()).next()
    }

    pub fn handles(&self) -> Vec<(Handle, Pos2)> {
        let edges =
            self.selected_area().into_iter().flat_map(|area| self.scene.areas[area].edges());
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
