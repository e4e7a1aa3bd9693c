//! Clicks and drags on the map. A drag is only previewed until it ends, and is then one edit.

use std::collections::BTreeSet;

use egui::{CursorIcon, Key, PointerButton, Pos2, Rect, Response, Stroke, StrokeKind, Vec2};

use super::camera::{Point, point_of, position_of};
use super::canvas::Canvas;
use super::feeds::draw_feed;
use super::picking::{Handle, Outlined, Picker};
use super::places::draw_area;
use super::shapes::AreaShape;
use super::supply_lines::preview_snap;
use super::tool::Tool;
use super::{closure_tool, keyboard};
use crate::model::{Diagnostic, Item, Position, Spot, SpotId};
use crate::network::REACH_KM;
use crate::ui::commands::Command;
use crate::ui::view::Action;
use crate::workspace::Listed;
use crate::workspace::edits::{self, ArrowKind};

const CLOSING_REACH: f32 = 9.0;

enum Drag {
    Pan,
    Box { from: Point },
    Move { from: Point },
    Arrow { from: String, start: Point },
    Corner { owner: Outlined, outline: Vec<Position>, corner: usize },
    Sign { closure: usize },
}

#[derive(Default)]
pub struct Gestures {
    pub tool: Tool,
    drag: Option<Drag>,
    /// The corners so far of an area or a zone that is being drawn.
    pub corners: Vec<Position>,
    /// An arrow that was begun with a click, and ends with the next.
    arrow: Option<Drag>,
}

impl Gestures {
    /// Gives up the drag, or else the outline, or else the tool. False if there was none.
    pub fn back_out(&mut self) -> bool {
        self.drag.take().is_some()
            || self.arrow.take().is_some()
            || !std::mem::take(&mut self.corners).is_empty()
            || std::mem::take(&mut self.tool) != Tool::Select
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// How far the selected places are being dragged.
    pub fn moved_by(&self, picker: Picker, response: &Response) -> Vec2 {
        match (&self.drag, response.interact_pointer_pos()) {
            (Some(Drag::Move { from }), Some(pointer)) => pointer - picker.camera.to_screen(*from),
            _ => Vec2::ZERO,
        }
    }

    /// Returns how far to pan.
    pub fn handle(&mut self, picker: Picker, response: &Response) -> Vec2 {
        let (pressed_at, modifiers) =
            response.ctx.input(|input| (input.pointer.press_origin(), input.modifiers));
        let mut pan = response.drag_delta();
        if response.drag_started()
            && let Some(pixel) = pressed_at
        {
            let is_primary = response.dragged_by(PointerButton::Primary);
            self.arrow.take_if(|_| picker.arrow_end(pixel).is_some());
            self.drag = Some(if is_primary {
                self.begin(picker, pixel, modifiers.shift)
            } else {
                Drag::Pan
            });
            pan = response.total_drag_delta().unwrap_or(pan);
        }
        if let Some(pixel) = response.interact_pointer_pos() {
            if let Some(Drag::Corner { outline, corner, .. }) = &mut self.drag {
                outline[*corner] = picker.camera.position_at(pixel);
            }
            if response.drag_stopped() {
                self.drag
                    .take()
                    .into_iter()
                    .for_each(|drag| finish(drag, picker, pixel, modifiers));
            } else if response.clicked() {
                self.click(picker, response, pixel);
            } else if response.secondary_clicked() {
                remove_corner(picker, pixel);
            }
        }
        if !response.dragged() {
            self.drag = None;
        }
        self.hover(picker, response);
        self.read_keys(picker, response);
        if matches!(self.drag, Some(Drag::Pan)) { pan } else { Vec2::ZERO }
    }

    fn begin(&self, picker: Picker, pixel: Pos2, has_shift: bool) -> Drag {
        let (view, from) = (picker.view, picker.camera.to_world(pixel));
        if self.tool.draws_arrows() {
            let arrow = |(from, start)| Drag::Arrow { from, start };
            return picker.arrow_end(pixel).map_or(Drag::Pan, arrow);
        }
        if has_shift {
            return Drag::Box { from };
        }
        if let Some((handle, (owner, mut outline))) =
            picker.handle(pixel).zip(picker.selected_outline())
        {
            let corner = match handle {
                Handle::Corner(corner) => corner,
                Handle::Edge(before) => {
                    outline.insert(before + 1, picker.camera.position_at(pixel));
                    before + 1
                }
            };
            return Drag::Corner { owner, outline, corner };
        }
        if self.tool.draws_outlines() {
            return Drag::Pan;
        }
        let Some(place) = picker.place(pixel) else {
            let is_on_a_road =
                |&closure: &usize| picker.scene.closures[closure].zone.outline.is_empty();
            let closure = picker.sign(pixel).filter(is_on_a_road);
            closure.inspect(|&closure| closure_tool::select(view, closure));
            return closure.map_or(Drag::Pan, |closure| Drag::Sign { closure });
        };
        if !view.workspace.selection.contains(&place) {
            view.emit(Action::Select(vec![place]));
        }
        Drag::Move { from }
    }

    fn click(&mut self, picker: Picker, response: &Response, pixel: Pos2) {
        let (view, at) = (picker.view, picker.camera.position_at(pixel));
        match self.tool {
            tool if tool.needs_roads() && view.workspace.network().is_none() => {}
            Tool::Area | Tool::Zone => self.add_corner(picker, pixel),
            Tool::Closure => closure_tool::close_road(picker, pixel),
            Tool::Source => {
                view.change(move |workspace| workspace.add_source(at));
                view.run(Command::UseTool(Tool::Select));
            }
            Tool::Move => {
                let place = view.workspace.selection.only().cloned();
                view.edit(edits::move_places(place.into_iter().collect(), move |_| at));
                view.run(Command::UseTool(Tool::Select));
            }
            Tool::Arrow | Tool::Feed if picker.arrow_end(pixel).is_some() => {
                match self.arrow.take() {
                    Some(arrow) => {
                        finish(arrow, picker, pixel, response.ctx.input(|input| input.modifiers))
                    }
                    None => self.arrow = Some(self.begin(picker, pixel, false)),
                }
            }
            Tool::Arrow | Tool::Feed if self.arrow.take().is_some() => {}
            // `hover` selects the item under the pointer.
            _ if self.target(picker, pixel).is_some() => {}
            Tool::Spot => view.edit(picker.snapping(edits::add_spot(at), BTreeSet::new())),
            Tool::Depot => view.edit(edits::add_depot(at)),
            Tool::Site => {
                // From afar, a click beside a line may be too far from it to hang on it.
                let snap = picker.snap(pixel).filter(|snap| snap.km > REACH_KM);
                view.edit(edits::add_site(snap.map_or(at, |snap| snap.at)));
                view.run(Command::UseTool(Tool::Select));
            }
            Tool::Select if response.ctx.input(|input| input.modifiers.any()) => {}
            Tool::Select if picker.handle(pixel).is_some() => {}
            Tool::Select => select_background(picker, pixel),
            Tool::Arrow | Tool::Feed => view.emit(Action::Select(Vec::new())),
        }
    }

    fn target(&self, picker: Picker, pixel: Pos2) -> Option<Item> {
        match self.tool {
            Tool::Select if !self.is_dragging() => picker.item(pixel),
            Tool::Area | Tool::Zone | Tool::Closure | Tool::Move | Tool::Source => None,
            _ => picker.place(pixel),
        }
    }

    fn hover(&self, picker: Picker, response: &Response) {
        let Some(pixel) = response.hover_pos() else { return };
        let is_looking = matches!(self.drag, None | Some(Drag::Arrow { .. }));
        let target = is_looking.then(|| self.target(picker, pixel)).flatten();
        response.ctx.set_cursor_icon(match (&self.drag, self.tool) {
            (Some(Drag::Pan | Drag::Move { .. } | Drag::Corner { .. } | Drag::Sign { .. }), _) => {
                CursorIcon::Grabbing
            }
            (None, _) if picker.handle(pixel).is_some() => CursorIcon::Grab,
            (None, _) if target.is_some() => CursorIcon::PointingHand,
            (None, Tool::Select) if picker.closure(pixel).is_some() => CursorIcon::PointingHand,
            (None, Tool::Select) if picker.supply_line(pixel).is_some() => CursorIcon::PointingHand,
            (None, Tool::Select) => CursorIcon::Default,
            _ => CursorIcon::Crosshair,
        });
        if let Some(item) = target {
            picker.view.point_at(response, item);
        }
    }

    fn add_corner(&mut self, picker: Picker, pixel: Pos2) {
        let is_on = |corner: Option<&Position>| {
            corner.is_some_and(|&at| {
                picker.camera.to_screen(point_of(at)).distance(pixel) < CLOSING_REACH
            })
        };
        if is_on(self.corners.first()) || is_on(self.corners.last()) {
            self.close_outline(picker);
        } else {
            self.corners.push(picker.camera.position_at(pixel));
        }
    }

    fn read_keys(&mut self, picker: Picker, response: &Response) {
        let (ctx, middle) = (&response.ctx, picker.camera.rect.center());
        if keyboard::clicks(response) {
            return match self.target(picker, middle).filter(|_| !self.tool.draws_arrows()) {
                Some(item) => picker.view.emit(Action::Select(vec![item])),
                None => self.click(picker, response, middle),
            };
        }
        if self.corners.is_empty() || ctx.text_edit_focused() {
            return;
        }
        if ctx.input(|input| input.key_pressed(Key::Backspace)) {
            self.corners.pop();
        } else if ctx.input(|input| input.key_pressed(Key::Enter)) {
            self.close_outline(picker);
        }
    }

    /// The outline goes to the selected area if that has none, and else to a new one.
    fn close_outline(&mut self, picker: Picker) {
        if self.corners.len() < 3 {
            return;
        }
        let (view, outline) = (picker.view, std::mem::take(&mut self.corners));
        let selected = picker.selected_area().map(|area| &view.scenario.areas[area]);
        match selected.filter(|area| area.outline.is_empty()) {
            _ if self.tool == Tool::Zone => closure_tool::add_zone(view, outline),
            Some(area) => view.edit(edits::set_outline(area.id.clone(), outline)),
            None => view.edit(edits::add_area(outline)),
        }
        view.run(Command::UseTool(Tool::Select));
    }

    pub fn draw(&self, canvas: &Canvas, picker: Picker, response: &Response) {
        let (camera, palette) = (canvas.camera, canvas.palette);
        let (stroke, pointer) = (
            Stroke::new(2.0, palette.accent),
            response.has_focus().then(|| camera.rect.center()).or(response.hover_pos()),
        );
        let grip = |at: Pos2, radius: f32| {
            canvas.painter.circle(at, radius, palette.panel, (1.5, palette.accent))
        };
        match (self.drag.as_ref().or(self.arrow.as_ref()), pointer) {
            (Some(Drag::Box { from }), Some(pointer)) => {
                let rect = Rect::from_two_pos(camera.to_screen(*from), pointer);
                let fill = palette.accent.gamma_multiply(0.12);
                canvas.painter.rect(rect, 0, fill, (1.0, palette.accent), StrokeKind::Inside);
            }
            (Some(Drag::Arrow { start, .. }), Some(pointer)) if self.tool == Tool::Feed => {
                draw_feed(canvas, [camera.to_screen(*start), pointer], false);
            }
            (Some(Drag::Arrow { start, .. }), Some(pointer)) => {
                let is_either_or = response.ctx.input(|input| input.modifiers.shift);
                canvas.arrow([camera.to_screen(*start), pointer], 4.0, stroke, is_either_or);
            }
            (Some(Drag::Corner { outline, .. }), _) => {
                draw_area(canvas, &AreaShape::of(outline), true)
            }
            (Some(Drag::Sign { .. }), _) => closure_tool::preview(canvas, picker, response),
            (None, Some(pointer)) if self.tool == Tool::Spot && picker.place(pointer).is_none() => {
                preview_snap(canvas, picker, pointer)
            }
            (Some(Drag::Move { .. }), _) => {
                let only = picker.view.workspace.selection.only();
                for spot in picker.view.document.index().among::<Spot>(only) {
                    let at = camera.to_screen(picker.scene.spots[spot])
                        + self.moved_by(picker, response);
                    preview_snap(canvas, picker, at);
                }
            }
            (None, _) if self.tool == Tool::Closure => {
                closure_tool::preview(canvas, picker, response)
            }
            _ => {
                for (handle, at) in picker.handles() {
                    grip(at, if matches!(handle, Handle::Corner(_)) { 4.5 } else { 2.5 });
                }
            }
        }
        if !self.corners.is_empty() {
            let next = pointer.map(|pixel| camera.position_at(pixel));
            let outline: Vec<_> = self.corners.iter().copied().chain(next).collect();
            draw_area(canvas, &AreaShape::of(&outline), true);
            for (number, &corner) in self.corners.iter().enumerate() {
                grip(camera.to_screen(point_of(corner)), if number == 0 { 6.0 } else { 3.5 });
            }
        }
    }
}

fn finish(drag: Drag, picker: Picker, pixel: Pos2, modifiers: egui::Modifiers) {
    let (view, camera) = (picker.view, picker.camera);
    let selected = view.workspace.selection.items();
    match drag {
        Drag::Pan => {}
        Drag::Box { from } => {
            let rect = Rect::from_two_pos(camera.to_screen(from), pixel);
            let spots = view.scenario.spots.iter().zip(&picker.scene.spots);
            let inside = spots.filter(|&(_, &point)| rect.contains(camera.to_screen(point)));
            let kept = selected.iter().filter(|_| modifiers.command).cloned();
            view.emit(Action::Select(inside.map(|(spot, _)| spot.item()).chain(kept).collect()));
        }
        Drag::Move { from } => {
            let to = camera.to_world(pixel);
            let edit = edits::move_places(selected.clone(), move |at| {
                let [x, y] = point_of(at);
                position_of([x + to[0] - from[0], y + to[1] - from[1]], camera.planar)
            });
            view.edit(picker.snapping(edit, selected.clone()));
        }
        Drag::Arrow { from, .. } => {
            let to = picker.arrow_end(pixel).map(|(id, _)| id);
            let kind = if modifiers.shift { ArrowKind::Any } else { ArrowKind::All };
            if let Some(to) = to.filter(|to| *to != from) {
                view.edit(match view.tool {
                    Tool::Feed => edits::add_feed(from, to),
                    _ => edits::add_arrow(SpotId(from), SpotId(to), kind),
                });
            }
        }
        Drag::Corner { owner, outline, .. } => view.edit(owner.reshape(outline)),
        Drag::Sign { closure } => closure_tool::move_to(picker, closure, pixel),
    }
}

/// A click beside every place and route clears the selection, or else picks what lies there.
fn select_background(picker: Picker, pixel: Pos2) {
    let (view, workspace) = (picker.view, picker.view.workspace);
    let line = picker.supply_line(pixel).filter(|_| picker.closure(pixel).is_none());
    if let Some((line, map)) = line.zip(workspace.supply_map()) {
        let name = map.graph.lines[line].name.clone();
        return view.change(|workspace| workspace.selection.set_line(name));
    }
    let is_clear = workspace.selection.items().is_empty()
        && workspace.selected_closure().is_none()
        && workspace.selected_line().is_none();
    match picker.closure(pixel).or(picker.zone_around(pixel).filter(|_| is_clear)) {
        Some(closure) => closure_tool::select(view, closure),
        None => view.emit(Action::Select(
            picker.area_around(pixel).filter(|_| is_clear).into_iter().collect(),
        )),
    }
}

fn remove_corner(picker: Picker, pixel: Pos2) {
    let Some((Handle::Corner(corner), (owner, mut outline))) =
        picker.handle(pixel).zip(picker.selected_outline())
    else {
        return;
    };
    if outline.len() <= 3 {
        return picker
            .view
            .fail(Diagnostic::new("An outline needs three corners.", "Move this one instead."));
    }
    outline.remove(corner);
    picker.view.edit(owner.reshape(outline));
}
