//! The streets from the scenario's own road map.

use super::names::Name;
use super::sheet::Pen;
use crate::travel::roads::RoadNetwork;
use crate::travel::roads::basemap::{ATTRIBUTION, Feature, Kind};
use crate::ui::map::camera::{Camera, Point};

/// A street that turns by less than this, in radians, is straight enough to write along.
const MOST_BEND: f32 = 0.22;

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

fn name(pen: &mut Pen, feature: &Feature) {
    let line: Vec<Point> = feature.lines[0].iter().map(|point| point.mercator()).collect();
    match feature.kind {
        kind if kind.is_place() => pen.name(Name::of_place(kind, feature.name, line[0])),
        Kind::Water | Kind::Coast | Kind::Ferry => {}
        kind => {
            for ends in straight_stretches(&line, pen.camera) {
                let name = Name::along(kind, feature.name, ends);
                if name.fits(pen.camera) {
                    pen.name(name);
                }
            }
        }
    }
}

fn straight_stretches(line: &[Point], camera: Camera) -> Vec<[Point; 2]> {
    let heading =
        |[from, to]: [Point; 2]| (camera.to_screen(to) - camera.to_screen(from)).normalized();
    let mut stretches: Vec<[Point; 2]> = Vec::new();
    for step in line.windows(2).map(|pair| [pair[0], pair[1]]) {
        match stretches.last_mut() {
            Some(last) if heading(*last).dot(heading(step)) > MOST_BEND.cos() => last[1] = step[1],
            _ => stretches.push(step),
        }
    }
    stretches
}
