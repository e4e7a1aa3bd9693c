//! The streets from the scenario's own road map.

use super::names::Name;
use super::sheet::Pen;
use crate::travel::roads::RoadNetwork;
use crate::travel::roads::basemap::{ATTRIBUTION, Feature, Kind};

/// Returns the credit.
pub fn draw(pen: &mut Pen, network: &RoadNetwork) -> String {
    let camera = pen.camera;
    let corners = [camera.rect.min, camera.rect.max].map(|corner| camera.position_at(corner));
    for feature in network.basemap().features(corners, camera.zoom()) {
        feature.triangles().into_iter().for_each(|triangle| pen.water(triangle));
        for line in feature.lines.iter().filter(|_| !feature.kind.is_place()) {
            pen.line(feature.kind, line.iter().map(|point| point.mercator()));
        }
        if !feature.name.is_empty() {
            name(pen, &feature);
        }
    }
    ATTRIBUTION.to_owned()
}

fn name(pen: &mut Pen, Feature { kind, name, lines }: &Feature) {
    let mut points = lines.iter().take(1).flatten().map(|point| point.mercator());
    if kind.is_place() {
        points.next().into_iter().for_each(|at| pen.name(Name::of_place(*kind, name, at)));
    } else if !matches!(kind, Kind::Water | Kind::Coast | Kind::Ferry) {
        pen.name_along(*kind, name, points);
    }
}
