//! What the map shows.

use super::*;
use crate::travel::roads::basemap::Kind;

/// A lake of 6 by 4 km whose bank is two ways, with a triangular island of 2 km².
fn lakeside() -> Arc<RoadNetwork> {
    Sketch::new(&["a     b", "  e f", "", "  g", "d     c", "", "p  q  r", "   s", "   t"])
        .way("abc", "")
        .way("adc", "")
        .way("efge", "")
        .relation("outer:abc inner:efge outer:adc", "type=multipolygon, natural=water, name=Mere")
        .way("pqr", "highway=primary, ref=A1")
        .way("qs", "highway=residential, name=Mill Lane")
        .way("st", "waterway=stream")
        .node('s', "place=village, name=Millham")
        .network()
}

#[test]
fn detail_appears_with_the_zoom_and_only_inside_the_box() {
    let network = lakeside();
    let shown = |corners, zoom| -> Vec<(Kind, &str)> {
        network.basemap().features(corners, zoom).iter().map(|f| (f.kind, f.name)).collect()
    };
    let (lake, main_road) = ((Kind::Water, "Mere"), (Kind::Primary, "A1"));
    let (lane, village) = ((Kind::Street, "Mill Lane"), (Kind::Village, "Millham"));
    let all = [at(-9.0, 9.0), at(9.0, -9.0)];
    assert_eq!(shown(all, 2.0), []);
    assert_eq!(shown(all, 9.0), [lake, main_road]);
    assert_eq!(shown(all, 14.0), [lake, (Kind::Stream, ""), lane, main_road, village]);
    assert_eq!(shown([at(0.5, -5.5), at(1.0, -6.5)], 14.0), [main_road]);
    assert!(village.0.is_place() && !lane.0.is_place());
}

#[test]
fn a_lake_is_filled_around_its_island_and_straight_roads_lose_their_middle() {
    let network = lakeside();
    let features = network.basemap().features([at(-9.0, 9.0), at(9.0, -9.0)], 9.0);
    let area = |[a, b, c]: [[f64; 2]; 3]| {
        ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])).abs() / 2.0
    };
    let square_km = (std::f64::consts::TAU * EARTH_RADIUS_KM).powi(2);
    assert_eq!(
        rounded(features[0].triangles().into_iter().map(area).sum::<f64>() * square_km),
        22.0
    );
    assert_eq!(features[1].lines[0].len(), 2);
}

#[test]
fn a_bank_that_passes_its_first_point_twice_keeps_both_basins() {
    let network = Sketch::new(&["b   d", "  a", "c   e", "p   q"])
        .way("abcadea", "natural=water")
        .streets("pq")
        .network();
    let features = network.basemap().features([at(-9.0, 9.0), at(9.0, -9.0)], 9.0);
    assert_eq!(features[0].lines.iter().map(Vec::len).collect::<Vec<_>>(), [4, 4]);
}
