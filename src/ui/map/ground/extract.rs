//! The streets from the scenario's own road map.

use egui::Pos2;

use super::names::{Name, is_named_at};
use super::sheet::Pen;
use crate::travel::roads::RoadNetwork;
use crate::travel::roads::basemap::{ATTRIBUTION, Feature, Kind};
use crate::ui::map::canvas::{distance_to_segment, runs_within};

/// A street that strays less than this, in pixels, is straight enough to write along.
const MOST_STRAY: f32 = 2.5;
/// A longer street is offered its name more than once, so that one is likely to be in sight.
const LONGEST_STRETCH: f32 = 360.0;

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
    let (camera, first) = (pen.camera, lines[0][0].mercator());
    if kind.is_place() {
        return pen.name(Name::of_place(*kind, name, first));
    }
    if matches!(kind, Kind::Water | Kind::Coast | Kind::Ferry) || !is_named_at(*kind, camera.zoom())
    {
        return;
    }
    let pixels = lines[0].iter().map(|point| camera.to_screen(point.mercator())).collect();
    for [from, to] in
        runs_within(pixels, camera.rect).iter().flat_map(|run| straight_stretches(run))
    {
        let parts = (from.distance(to) / LONGEST_STRETCH).ceil();
        for part in 0..parts as u16 {
            let ends = [part, part + 1].map(|end| from.lerp(to, f32::from(end) / parts));
            pen.name(Name::along(*kind, name, ends.map(|end| camera.to_world(end))));
        }
    }
}

fn straight_stretches(mut line: &[Pos2]) -> Vec<[Pos2; 2]> {
    let mut stretches = Vec::new();
    while line.len() > 1 {
        let is_straight = |&last: &usize| {
            let strays = |&at: &Pos2| distance_to_segment(at, [line[0], line[last]]) > MOST_STRAY;
            !line[..last].iter().any(strays)
        };
        let last = (2..line.len()).take_while(is_straight).last().unwrap_or(1);
        stretches.push([line[0], line[last]]);
        line = &line[last..];
    }
    stretches
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    #[test]
    fn a_name_runs_over_a_kink_but_not_around_a_corner() {
        let line = [pos2(0.0, 0.0), pos2(40.0, 1.0), pos2(90.0, 0.0), pos2(90.0, 50.0)];
        assert_eq!(straight_stretches(&line), [[line[0], line[2]], [line[2], line[3]]]);
    }
}
