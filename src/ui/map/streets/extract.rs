//! The streets from the scenario's own road map.

use super::names::Name;
use super::rendering::Renderer;
use crate::travel::roads::RoadNetwork;
use crate::travel::roads::basemap::{ATTRIBUTION, Feature, Kind};

/// Returns the credit.
pub fn draw(renderer: &mut Renderer, network: &RoadNetwork) -> String {
    let camera = renderer.camera;
    let corners = [camera.rect.min, camera.rect.max].map(|corner| camera.position_at(corner));
    for feature in network.basemap().features(corners, camera.zoom()) {
        feature.triangles().into_iter().for_each(|triangle| renderer.water(triangle));
        for line in feature.lines.iter().filter(|_| !feature.kind.is_place()) {
            renderer.line(feature.kind, line.iter().map(|point| point.mercator()));
        }
        if !feature.name.is_empty() {
            name(renderer, &feature);
        }
    }
    ATTRIBUTION.to_owned()
}

fn name(renderer: &mut Renderer, Feature { kind, name, lines }: &Feature) {
    let mut points = lines.iter().take(1).flatten().map(|point| point.mercator());
    if kind.is_place() {
        points.next().into_iter().for_each(|at| renderer.name(Name::of_place(*kind, name, at)));
    } else if !matches!(kind, Kind::Water | Kind::Coast | Kind::Ferry) {
        renderer.name_along(*kind, name, points);
    }
}
