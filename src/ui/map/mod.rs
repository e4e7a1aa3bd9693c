//! The map: a basemap, the scenario and its plan on it, and the tools that edit them.

mod atlas;
mod basemap;
mod camera;
mod canvas;
mod closure_tool;
mod closures;
mod feeds;
mod gestures;
mod hairlines;
mod keyboard;
mod legend;
mod marker;
mod overlays;
mod picking;
mod places;
mod routes;
mod scene;
mod shapes;
mod streets;
mod supply_lines;
mod tiles;
mod tool;

use egui::{DragPanButtons, Rect, Response, Role, Shape, Ui, Vec2, WidgetInfo};
use walkers::{Map, MapMemory, Tiles};

pub use atlas::Atlas;
pub use canvas::arrowhead;
pub use closures::draw_sign;
#[cfg(test)]
pub use streets::vector_tile;
pub use tiles::check_tile_address;
pub use tool::Tool;

use super::timeline::{section_summary, spot_summary};
use super::view::View;
use crate::model::{Area, Depot, Item, Position, Section, Spot, Team};
use crate::workspace::{Listed, Notice, Revision};
use camera::{Camera, Point, bounds, point_of, position_of};
use canvas::Canvas;
use gestures::Gestures;
use overlays::Overlays;
use picking::Picker;
use places::{Places, draw_area};
use routes::Routes;
use scene::Scene;
use streets::Streets;
use tiles::OnlineTiles;

const TOWN_ZOOM: f64 = 11.0;
/// From this far out, countries and cities tell the planner where they are.
const COUNTRY_ZOOM: f64 = 5.0;
const WHEEL_PIXELS_PER_ZOOM: f64 = 110.0;

pub struct MapView {
    camera: Camera,
    /// Until the planner moves the camera, it keeps everything in sight as the view is resized.
    is_fitted: bool,
    scene: Scene,
    gestures: Gestures,
    streets: Streets,
    tiles: Option<OnlineTiles>,
    /// Whether the card that says where to get a road map is open.
    pub offers_road_map: bool,
    /// Whether the map had the focus in the last two frames. Escape removes the focus before its
    /// command runs, so that command needs the older value.
    had_focus: [bool; 2],
    /// What the road map or else the basemap covers.
    mapped: Option<[Point; 2]>,
    seen_supply: Option<[Point; 2]>,
    pointer: Option<Position>,
    /// Where "Go to" has led.
    pin: Option<Position>,
    seen_document: Option<Revision>,
    seen_selection: Option<Revision>,
    notice_since: Option<(Notice, f64)>,
}

impl Default for MapView {
    fn default() -> Self {
        Self {
            camera: Camera::new(false),
            is_fitted: false,
            scene: Scene::default(),
            gestures: Gestures::default(),
            streets: Streets::default(),
            tiles: None,
            offers_road_map: false,
            had_focus: [false; 2],
            mapped: None,
            seen_supply: None,
            pointer: None,
            pin: None,
            seen_document: None,
            seen_selection: None,
            notice_since: None,
        }
    }
}

impl MapView {
    pub fn tool(&self) -> Tool {
        self.gestures.tool
    }

    pub fn use_tool(&mut self, tool: Tool) {
        // What is placed must stay under the pointer when the panels make room.
        (self.gestures, self.pin, self.is_fitted) = (Gestures::default(), None, false);
        self.gestures.tool = tool;
    }

    /// Handles Escape. Returns false if the map has nothing to cancel.
    pub fn back_out(&mut self) -> bool {
        self.pin = None;
        std::mem::take(&mut self.offers_road_map) || self.gestures.back_out() || self.had_focus[0]
    }

    /// False unless an outline is being drawn.
    pub fn take_back_corner(&mut self) -> bool {
        self.gestures.corners.pop().is_some()
    }

    pub fn pointer(&self) -> Option<Position> {
        self.pointer
    }

    pub fn show_all(&mut self) {
        self.is_fitted = true;
        if let Some(bounds) = self.scene.bounds().or(self.mapped) {
            // The legend of a network or of days takes a second row, and days have their chooser.
            let (whole, has_days) = (self.camera.rect, self.scene.has_days);
            let [above, below] = [has_days, has_days || self.scene.supply_bounds.is_some()]
                .map(|is_taken| if is_taken { legend::HEIGHT } else { 0.0 });
            self.camera.rect.max.y -= above + below;
            self.camera.fit(bounds);
            self.camera.rect = whole;
            self.camera.pan(Vec2::UP * (legend::HEIGHT + below - above) / 2.0);
        }
    }

    pub fn zoom_by(&mut self, levels: f64) {
        self.is_fitted = false;
        self.camera.zoom_about(self.camera.rect.center(), levels);
    }

    pub fn go_to(&mut self, position: Position) {
        let zoom = self.camera.zoom();
        (self.is_fitted, self.pin) = (false, Some(position));
        self.camera.look_at(
            point_of(position),
            if self.camera.planar { zoom } else { zoom.max(TOWN_ZOOM) },
        );
    }

    pub fn has_all_tiles(&self) -> bool {
        self.tiles.as_ref().is_some_and(|tiles| tiles.covers_the_view)
    }

    #[cfg(test)]
    pub fn streets(&self) -> &Streets {
        &self.streets
    }

    pub fn pixel_of(&self, position: Position) -> egui::Pos2 {
        self.camera.to_screen(point_of(position))
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View, wants_focus: bool) {
        let rect = ui.available_rect_before_wrap();
        if !rect.is_positive() {
            return;
        }
        self.scene.refresh(view.workspace);
        self.follow_document(view, rect);
        self.follow_maps(view);
        self.follow_selection(view);
        self.streets.refresh(ui.ctx(), view, self.camera);
        let covered = self.show_overlays(ui.ctx(), view);
        let mut canvas = Canvas::new(ui.painter_at(rect), self.camera, view.palette);
        covered.into_iter().for_each(|card| canvas.occupy(card));
        canvas.occupy(rect.with_min_y(rect.bottom() - legend::HEIGHT));
        let response = self.show_basemap(ui, &canvas);
        let picker = Picker { view, scene: &self.scene, camera: self.camera };
        let dragged = self.gestures.moved_by(picker, &response);
        let pan = self.gestures.handle(picker, &response) + keyboard::pan(&response);
        let shows_awaited = self.draw_scenario(&mut canvas, view, dragged);
        self.gestures.draw(&canvas, picker, &response);
        if response.has_focus() {
            keyboard::draw_crosshair(&canvas);
        }
        self.had_focus = [self.had_focus[1], response.has_focus()];
        if wants_focus {
            response.request_focus();
        }
        legend::draw(&canvas, view, &self.scene, shows_awaited, &self.credit(view));
        self.pointer = response.hover_pos().map(|pixel| self.camera.position_at(pixel));
        self.move_camera(&response, pan);
        if response.hovered() && !self.gestures.is_dragging() && self.gestures.tool == Tool::Select
        {
            match &view.workspace.hover {
                Some(Item::Spot(id)) if let Some(spot) = view.document.find(id.as_str()) => {
                    response.on_hover_ui_at_pointer(|ui| spot_summary(ui, view, spot));
                }
                Some(Item::Section(id))
                    if let Some(section) = view.workspace.section(id.as_str()) =>
                {
                    response.on_hover_ui_at_pointer(|ui| section_summary(ui, view, section));
                }
                _ => {}
            }
        }
    }

    fn follow_document(&mut self, view: &View, rect: Rect) {
        let (document, is_resized) = (view.document, self.camera.rect != rect);
        let is_new = self.seen_document.replace(document.identity()) != Some(document.identity());
        let is_other_world = self.camera.planar != document.is_planar();
        if is_other_world || (is_new && document.is_planar()) {
            self.camera = Camera::new(document.is_planar());
        } else if is_new {
            self.camera.look_at(self.camera.centre(), self.camera.zoom().min(COUNTRY_ZOOM));
        }
        self.camera.rect = rect;
        if is_new {
            (self.gestures, self.pin) = (Gestures::default(), None);
        }
        if is_new || is_other_world || (self.is_fitted && is_resized) {
            self.show_all();
            self.is_fitted = self.scene.bounds().is_some();
        }
    }

    /// Fits the camera to a road map or basemap that is loaded into an empty scenario, and to a new
    /// supply network.
    fn follow_maps(&mut self, view: &View) {
        let basemap = view.workspace.basemap().and_then(|tiles| tiles.as_ref().ok());
        let corners = view.workspace.network().map(|network| network.bounds());
        let corners = corners.or(basemap.map(|tiles| tiles.bounds)).filter(|_| !self.camera.planar);
        let mapped = bounds(corners.into_iter().flatten().map(point_of));
        let is_new = std::mem::replace(&mut self.mapped, mapped) != mapped;
        let supply = self.scene.supply_bounds;
        let has_new_supply =
            std::mem::replace(&mut self.seen_supply, supply) != supply && supply.is_some();
        if has_new_supply || (is_new && self.scene.bounds().is_none()) {
            self.show_all();
        }
    }

    /// Brings what was selected elsewhere into sight.
    fn follow_selection(&mut self, view: &View) {
        let (selection, index) = (&view.workspace.selection, view.document.index());
        if self.seen_selection.replace(selection.revision()) == Some(selection.revision()) {
            return;
        }
        let spots = index.among::<Spot>(selection.items()).map(|spot| self.scene.spots[spot]);
        let depots = index.among::<Depot>(selection.items()).map(|depot| self.scene.depots[depot]);
        let routes = view.plan().into_iter().flat_map(|plan| {
            let lines = plan.index.among::<Team>(selection.items()).flat_map(move |team| {
                let stages = plan.stages_on(team, view.workspace.day());
                stages.map(move |(number, _)| &plan.lines[team][number])
            });
            lines.flat_map(|line| &line.bounds)
        });
        let outlines =
            index.among::<Area>(selection.items()).flat_map(|area| &self.scene.areas[area].outline);
        let closure = view.workspace.selected_closure();
        let closure = closure.and_then(|(index, _)| self.scene.closures[index].bounds());
        let sites = index
            .among::<Section>(selection.items())
            .filter_map(|it| self.scene.supply.site_of(it));
        let points = spots.chain(depots).chain(sites).chain(routes.chain(outlines).copied());
        let line =
            view.workspace.selected_line().and_then(|it| view.workspace.supply_map()?.shape_of(it));
        let derived =
            selection.only().and_then(|it| view.workspace.section(Section::id_in(it)?)?.at);
        let derived = derived.filter(|_| self.pointer.is_none()).map(point_of);
        let points = points
            .chain(closure.into_iter().chain(line.map(|it| it.bounds)).flatten())
            .chain(derived);
        let Some(around) = bounds(points).filter(|&around| !self.camera.sees(around)) else {
            return;
        };
        let zoom = self.camera.zoom();
        self.camera.fit(around);
        self.camera.look_at(self.camera.centre(), zoom.min(self.camera.zoom()));
        self.is_fitted = false;
    }

    /// Also opens and closes the connection for online tiles. Returns what the cards cover.
    fn show_overlays(&mut self, ctx: &egui::Context, view: &View) -> Vec<Rect> {
        let mut overlays = Overlays { ctx, view, map: self.camera.rect, covered: Vec::new() };
        overlays.controls();
        if self.offers_road_map {
            self.offers_road_map = !overlays.road_map_offer();
        } else if view.tool.draws_arrows() {
            overlays.arrow_kinds();
        } else if !overlays.file_failure(self.streets.failure()) {
            overlays.next_step(!self.camera.planar && self.camera.zoom() < COUNTRY_ZOOM + 1.0);
        }
        overlays.day_chooser();
        overlays.notice(&mut self.notice_since);
        let preferences = &view.workspace.preferences;
        let is_wanted = preferences.online_map && !self.camera.planar;
        self.tiles.take_if(|tiles| {
            !is_wanted
                || tiles.address != preferences.tile_address
                || (tiles.has_failed && overlays.tile_failure())
        });
        if is_wanted && self.tiles.is_none() {
            self.tiles = Some(OnlineTiles::new(ctx, preferences));
        }
        overlays.covered
    }

    /// The built-in map lies under the tiles, so that it shows wherever they are missing.
    fn show_basemap(&mut self, ui: &mut Ui, canvas: &Canvas) -> Response {
        let (camera, palette) = (self.camera, canvas.palette);
        canvas.painter.rect_filled(camera.rect, 0, palette.map);
        if self.streets.credit().is_none() {
            basemap::grid(canvas);
        }
        self.streets.draw(canvas);
        if let Some(atlas) = self.atlas(ui.ctx()) {
            basemap::outlines(canvas, atlas);
        }
        // The tools decide what a drag does, so the widget only follows the camera.
        let mut memory = MapMemory::default();
        let _ = memory.set_zoom(camera.zoom());
        let [lon, lat] = position_of(camera.centre(), false).xy();
        let tiles = self.tiles.as_mut().map(|tiles| tiles as &mut dyn Tiles);
        let map = Map::new(tiles, &mut memory, walkers::lon_lat(lon, lat));
        let response = ui
            .add(map.zoom_gesture(false).panning(false).drag_pan_buttons(DragPanButtons::empty()));
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Map"));
        if let Some(tiles) = &mut self.tiles {
            tiles.end_frame(ui.ctx(), camera);
            canvas.painter.rect_filled(camera.rect, 0, palette.tile_veil);
        }
        response
    }

    fn atlas(&self, ctx: &egui::Context) -> Option<&'static Atlas> {
        let is_covered = self.has_all_tiles() || self.streets.replaces_atlas(self.camera);
        if self.camera.planar || is_covered { None } else { Atlas::get(ctx) }
    }

    /// Returns whether it has marked repairs that the selection needs.
    fn draw_scenario(&self, canvas: &mut Canvas, view: &View, dragged: Vec2) -> bool {
        let workspace = view.workspace;
        for (area, shape) in view.scenario.areas.iter().zip(&self.scene.areas) {
            let item = area.item();
            draw_area(
                canvas,
                shape,
                workspace.selection.contains(&item) || workspace.hover == Some(item),
            );
        }
        // Street names get what room is left at the end, but lie under the routes.
        let street_names = canvas.painter.add(Shape::Noop);
        closures::draw_roads(canvas, view, &self.scene.closures);
        supply_lines::draw(canvas, view, &self.scene.outage_backs);
        let routes = Routes::of(view);
        let places = Places::of(canvas, view, &self.scene, routes.as_ref(), dragged);
        places.draw_feeds(canvas);
        routes.iter().for_each(|routes| routes.draw_lines(canvas));
        places.draw_arrows(canvas);
        supply_lines::draw_sources(canvas, view);
        let full_markers = places.draw_markers(canvas, |canvas| {
            routes.iter().for_each(|routes| routes.draw_chain(canvas))
        });
        let sites = self.scene.supply.draw_sites(canvas, view, dragged);
        closures::draw_signs(canvas, view, &self.scene.closures);
        routes.iter().for_each(|routes| routes.draw_tags(canvas));
        feeds::draw_site_names(canvas, view, &sites);
        places.draw_names(canvas, &full_markers);
        closures::draw_names(canvas, view, &self.scene.closures);
        if self.streets.has_names() && !self.has_all_tiles() {
            routes.iter().for_each(|routes| routes.occupy_lines(canvas));
            let names = self.streets.names(canvas);
            canvas.painter.set(street_names, names);
        }
        if let Some(atlas) = self.atlas(canvas.painter.ctx()) {
            basemap::cities(canvas, atlas);
        }
        if let Some(pin) = self.pin {
            let at = self.camera.to_screen(point_of(pin));
            canvas.painter.circle_stroke(at, 15.0, (1.5, view.palette.accent));
        }
        places.shows_awaited()
    }

    fn credit(&self, view: &View) -> String {
        let online = self.tiles.as_ref().map(|_| tiles::credit(&view.workspace.preferences));
        let streets = self.streets.credit().filter(|_| !self.has_all_tiles());
        let has_atlas =
            !self.camera.planar && online.is_none() && !self.streets.replaces_atlas(self.camera);
        let atlas = has_atlas.then_some("Natural Earth, GeoNames");
        let mut credits: Vec<_> = [online, streets, atlas].into_iter().flatten().collect();
        credits.dedup();
        credits.join(" · ")
    }

    fn move_camera(&mut self, response: &Response, pan: Vec2) {
        let before = self.camera;
        if pan != Vec2::ZERO {
            self.camera.pan(pan);
        }
        if let Some(pixel) = response.hover_pos() {
            let (wheel, pinch) =
                response.ctx.input(|input| (input.smooth_scroll_delta.y, input.zoom_delta()));
            let is_double_click = response.double_clicked() && self.gestures.tool == Tool::Select;
            let levels = f64::from(wheel) / WHEEL_PIXELS_PER_ZOOM
                + f64::from(pinch).log2()
                + f64::from(is_double_click);
            if levels != 0.0 {
                self.camera.zoom_about(pixel, levels);
            }
        }
        if self.camera != before {
            self.is_fitted = false;
            response.ctx.request_repaint();
        }
    }
}
