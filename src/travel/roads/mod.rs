//! Real roads from an OpenStreetMap extract.
//!
//! | to | call |
//! |---|---|
//! | load a file, with progress and cancel | [`RoadNetwork::load`]; keep it while [`RoadNetwork::is_from`] holds |
//! | get travel times, reusing earlier ones | [`TravelTimes::on_roads`](super::TravelTimes::on_roads) |
//! | get the lines that are driven | `Problem::drives` for a plan, or [`TravelTimes::drives`](super::TravelTimes::drives) |
//! | find the road under the pointer | [`RoadNetwork::nearest_road`] |
//! | show what a closure hits | [`RoadNetwork::closure_lines`] |
//! | draw the map | [`RoadNetwork::basemap`], then [`Basemap::features`](basemap::Basemap::features) |

pub mod basemap;
pub mod benchmark;
mod cache;
mod closures;
mod conditions;
mod diagnostics;
mod dijkstra;
mod error;
mod extract;
mod feature_kind;
mod geometry;
mod graph;
mod lines;
mod network;
mod osm;
mod placement;
mod profile;
mod progress;
mod shortcuts;
mod snapping;
mod speed;
#[cfg(test)]
mod tests;
mod times;

pub use error::LoadError;
pub use geometry::Point;
pub use network::RoadNetwork;
pub use progress::{Cancelled, StageProgress, Watch};
pub(super) use times::RoadTimes;
