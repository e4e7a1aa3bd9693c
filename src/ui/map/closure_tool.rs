//! The clicks and drags that make, pick and move road closures.

use egui::{Pos2, Response, Stroke};

use super::camera::{point_of, position_of};
use super::canvas::{Canvas, along};
use super::picking::Picker;
use super::shapes::ClosureShape;
use crate::model::{Closure, Position};
use crate::ui::view::View;
use crate::workspace::roads::{add_closure, change_closure, closures_of};

/// How near a road, in pixels, a click must be.
const ROAD_REACH: f64 = 16.0;

/// What a click here would close.
fn closure_at(picker: Picker, pixel: Pos2) -> Option<(Closure, ClosureShape)> {
    let (network, camera) = (picker.view.workspace.network()?, picker.camera);
    let road = network.nearest_road(camera.position_at(pixel))?;
    let at = Some(position_of(point_of(road.at), false));
    let closure = Closure { name: road.name, at, ..Closure::default() };
    let shape = ClosureShape::of(&closure, Some(network));
    (road.km_away <= camera.km_per_pixel() * ROAD_REACH).then_some((closure, shape))
}

/// Shows what a click would close, and its name.
pub fn preview(canvas: &Canvas, picker: Picker, response: &Response) {
    let Some((closure, shape)) = response.hover_pos().and_then(|pixel| closure_at(picker, pixel))
    else {
        return;
    };
    let (road, accent) = (canvas.pixels(&shape.road), canvas.palette.accent);
    for (end, _) in [0.0, 1.0].into_iter().filter_map(|share| along(&road, share)) {
        canvas.painter.circle_filled(end, 4.0, accent);
    }
    canvas.line(road, Stroke::new(5.0, accent));
    if !closure.name.is_empty() {
        response.clone().on_hover_text_at_pointer(closure.name);
    }
}

/// A road that already has a closure gets no second one: the click selects that.
pub fn close_road(picker: Picker, pixel: Pos2) {
    let Some((closure, shape)) = closure_at(picker, pixel) else { return };
    match picker.scene.closures.iter().position(|other| other.road == shape.road) {
        Some(index) => select(picker.view, index),
        None => add(picker.view, closure),
    }
}

pub fn add_zone(view: &View, zone: Vec<Position>) {
    add(view, Closure { zone, ..Closure::default() });
}

fn add(view: &View, closure: Closure) {
    view.edit(add_closure(closure));
    select(view, closures_of(view.scenario).len());
}

pub fn select(view: &View, index: usize) {
    view.change(move |workspace| workspace.select_closure(index));
}

/// It takes the new road's name, unless the planner has given it one. Off the roads it stays.
pub fn move_to(picker: Picker, index: usize, pixel: Pos2) {
    let (view, old) = (picker.view, closures_of(picker.view.scenario).get(index));
    let Some((old, (new, _))) = old.zip(closure_at(picker, pixel)) else { return };
    let old_road = view.workspace.network().zip(old.at).and_then(|(on, at)| on.nearest_road(at));
    let is_named = old_road.is_none_or(|road| road.name != old.name);
    let name = if is_named { old.name.clone() } else { new.name };
    view.edit(change_closure(index, "Move closure", Closure { name, at: new.at, ..old.clone() }));
}
