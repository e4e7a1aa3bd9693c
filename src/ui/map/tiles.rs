//! Online tiles, fetched only while the switch is on and only for what is in sight.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use egui::Context;
use walkers::sources::{Attribution, OpenStreetMap, TileSource};
use walkers::{
    HeaderValue, HttpOptions, HttpTiles, MaxParallelDownloads, TileId, TilePiece, Tiles,
};

use super::camera::Camera;
use crate::workspace::Preferences;

const USER_AGENT: &str =
    concat!("Relight/", env!("CARGO_PKG_VERSION"), " (disaster restoration planner)");
const OPENSTREETMAP_CREDIT: &str = "© OpenStreetMap contributors";
/// The library only logs a failed tile, so a tile that is missing this long counts as failed.
const TIMEOUT_SECONDS: f64 = 6.0;

/// Fails with the remedy. An empty address stands for OpenStreetMap.
pub fn check_tile_address(address: &str) -> Result<(), &'static str> {
    let is_web = address.starts_with("https://") || address.starts_with("http://");
    let is_pattern = ["{z}", "{x}", "{y}"].iter().all(|part| address.contains(part));
    let remedy = "Start it with https:// or http://, and put {z}, {x} and {y} in it.";
    (address.is_empty() || (is_web && is_pattern)).then_some(()).ok_or(remedy)
}

pub fn credit(preferences: &Preferences) -> &str {
    let is_given =
        !preferences.tile_address.is_empty() && !preferences.tile_credit.trim().is_empty();
    if is_given { &preferences.tile_credit } else { OPENSTREETMAP_CREDIT }
}

struct Address(String);

impl TileSource for Address {
    fn tile_url(&self, tile: TileId) -> String {
        if self.0.is_empty() {
            return OpenStreetMap.tile_url(tile);
        }
        let parts = [("{z}", tile.zoom.into()), ("{x}", tile.x), ("{y}", tile.y)];
        parts
            .iter()
            .fold(self.0.clone(), |url, (name, value)| url.replace(name, &value.to_string()))
    }

    fn attribution(&self) -> Attribution {
        OpenStreetMap.attribution()
    }
}

pub struct OnlineTiles {
    pub address: String,
    /// `None` if this computer cannot make web requests at all.
    source: Option<HttpTiles>,
    /// Of the tiles asked for in this frame.
    missing: usize,
    present: usize,
    /// The view and its missing tiles, and since when neither has changed.
    stalled: Option<(Camera, usize, f64)>,
    pub has_failed: bool,
    pub covers_the_view: bool,
}

impl OnlineTiles {
    pub fn new(ctx: &Context, preferences: &Preferences) -> Self {
        let address = preferences.tile_address.clone();
        let options = HttpOptions {
            cache: preferences.tile_cache.clone(),
            user_agent: Some(HeaderValue::from_static(USER_AGENT)),
            max_parallel_downloads: MaxParallelDownloads(2),
            ..HttpOptions::default()
        };
        // This fails only if the provider is installed already.
        #[allow(deprecated, reason = "it lacks only post-quantum key exchange, and builds quickly")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let connect = || HttpTiles::with_options(Address(address.clone()), options, ctx.clone());
        // walkers panics on a system without certificates.
        let source = catch_unwind(AssertUnwindSafe(connect)).ok();
        Self {
            address,
            source,
            missing: 0,
            present: 0,
            stalled: None,
            has_failed: false,
            covers_the_view: false,
        }
    }

    /// Call after the tiles have been drawn.
    pub fn end_frame(&mut self, ctx: &Context, camera: Camera) {
        let (missing, now) = (std::mem::take(&mut self.missing), ctx.input(|input| input.time));
        self.covers_the_view = std::mem::take(&mut self.present) > 0 && missing == 0;
        if missing == 0 {
            (self.stalled, self.has_failed) = (None, false);
            return;
        }
        let unchanged = self.stalled.filter(|&(view, count, _)| (view, count) == (camera, missing));
        let since = unchanged.map_or(now, |(.., since)| since);
        self.stalled = Some((camera, missing, since));
        if now - since > TIMEOUT_SECONDS {
            self.has_failed = true;
        } else {
            // Tiles are only asked for while drawing, a few at a time.
            ctx.request_repaint_after(Duration::from_millis(250));
        }
    }
}

impl Tiles for OnlineTiles {
    fn at(&mut self, tile: TileId) -> Option<TilePiece> {
        let piece = self.source.as_mut().and_then(|source| source.at(tile));
        let is_from_lower_zoom =
            |piece: &TilePiece| piece.uv.width() < 1.0 && tile.zoom <= OpenStreetMap.max_zoom();
        match &piece {
            Some(piece) if !is_from_lower_zoom(piece) => self.present += 1,
            _ => self.missing += 1,
        }
        piece
    }

    fn attribution(&self) -> Attribution {
        OpenStreetMap.attribution()
    }

    fn tile_size(&self) -> u32 {
        OpenStreetMap.tile_size()
    }
}

impl Drop for OnlineTiles {
    /// Shutting down waits for name lookups, which take long when the network is gone.
    fn drop(&mut self) {
        let source = self.source.take();
        std::thread::spawn(move || drop(source));
    }
}
