//! Scenarios, benchmark files and road files. The importer's are among its own tests.

use std::path::Path;

use super::fuzz;
use crate::files::benchmark::{is_benchmark, read_benchmark};
use crate::files::samples::Sample;
use crate::files::text::decode_text;
use crate::files::{parse_scenario, scenario_text};
use crate::model::{Roads, Scenario, Spot, Travel, validate};
use crate::problem::Problem;
use crate::travel::TravelTimes;
use crate::travel::roads::{RoadNetwork, Watch};

/// Whatever is read can be checked, and comes back the same from either syntax or is refused.
fn use_scenario(scenario: Scenario) {
    let scenario = Scenario { basemap: None, network: None, ..scenario };
    let scenario = Scenario { format: scenario.least_format(), ..scenario };
    if scenario.travel.roads().is_some() {
        return drop(validate(&scenario));
    }
    for name in ["a.ron", "a.json"] {
        if let Ok(text) = scenario_text(Path::new(name), &scenario) {
            let again = parse_scenario(&text).unwrap();
            // NaN equals nothing.
            assert!(again == scenario || text.contains("NaN"), "changed by saving as {name}");
        }
    }
    let _ = Problem::new(scenario);
}

#[test]
fn fuzz_scenarios() {
    let seeds = [
        Sample::Tutorial.text(),
        include_str!("../../../tests/formats/1.ron"),
        include_str!("../../../tests/formats/2.ron"),
        include_str!("../../../tests/cases/overnight-rest.json"),
        include_str!("../../../tests/cases/own-area-first.json"),
        include_str!("../../../tests/cases/behind-a-landslide.json"),
        include_str!("../../../tests/cases/clocks-go-forward.json"),
    ];
    fuzz("scenario", &seeds, |bytes| {
        decode_text(bytes).and_then(|text| parse_scenario(&text)).map(use_scenario).is_ok()
    });
}

#[test]
fn fuzz_benchmarks() {
    let seeds = [
        "NAME : a-k2\nTYPE : CVRP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nSERVICE_TIME : 5\n\
         NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 5 1\nDEMAND_SECTION\n1 0\n2 7\n3 2\n\
         TIME_WINDOW_SECTION\n1 0 99\n2 5 20\n3 0 50\nDEPOT_SECTION\n1\n-1\nEOF\n",
        "DIMENSION: 3\nVEHICLES: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n\
         EDGE_WEIGHT_SECTION\n4 5\n6\n",
        "DIMENSION 2\nVEHICLES 1\nEDGE_WEIGHT_TYPE GEO\nNODE_COORD_SECTION\n1 38.24 20.42\n2 39.57 26.15\n",
        "MS1 2 2 9.5\n1 0 0 1\n2 9 9 2\n3 1 2 0\n4 5 6 0\n",
    ];
    fuzz("benchmark", &seeds, |bytes| {
        let text = decode_text(bytes).ok().filter(|text| is_benchmark(text));
        let scenario = text.and_then(|text| read_benchmark(Path::new("a"), &text, None).ok());
        scenario.map(|scenario| validate(&scenario)).is_some()
    });
}

const TOWN: &str = "<osm><node id='1' lat='57.70' lon='11.90'/><node id='2' lat='57.70' lon='11.91'>\
    <tag k='highway' v='traffic_signals'/></node><node id='3' lat='57.71' lon='11.91'>\
    <tag k='barrier' v='gate'/></node><node id='4' lat='57.71' lon='11.90'>\
    <tag k='place' v='town'/><tag k='name' v='Å'/></node>\
    <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='primary'/><tag k='maxspeed' v='30 mph'/></way>\
    <way id='2'><nd ref='2'/><nd ref='3'/><tag k='highway' v='service'/><tag k='oneway' v='-1'/></way>\
    <way id='3'><nd ref='3'/><nd ref='4'/><nd ref='1'/><tag k='highway' v='residential'/><tag k='maxspeed' v='50'/></way>\
    <way id='4'><nd ref='2'/><nd ref='4'/><tag k='route' v='ferry'/><tag k='motorcar' v='yes'/><tag k='duration' v='0:20'/></way>\
    <way id='5'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='1'/><tag k='natural' v='water'/></way>\
    <relation id='1'><member type='way' ref='3' role='from'/><member type='way' ref='1' role='via'/>\
    <member type='way' ref='2' role='to'/><tag k='type' v='restriction'/><tag k='restriction' v='no_left_turn'/></relation>\
    <relation id='2'><member type='way' ref='1' role='from'/><member type='node' ref='2' role='via'/>\
    <member type='way' ref='4' role='to'/><tag k='type' v='restriction'/><tag k='restriction' v='only_straight_on'/></relation>\
    <relation id='3'><member type='way' ref='5' role='outer'/><tag k='type' v='multipolygon'/><tag k='landuse' v='forest'/></relation></osm>";

#[test]
fn fuzz_road_files() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("town.osm");
    fuzz("osm", &[TOWN], |bytes| {
        std::fs::write(&file, bytes).unwrap();
        let Ok(network) = RoadNetwork::load(&file, Watch::none()) else { return false };
        let spots = network.bounds().map(|corner| Spot::new("S".into(), corner, 0.0)).to_vec();
        let travel = Travel::Roads(Roads::new(&file));
        let scenario = Scenario { spots, travel, ..Scenario::default() };
        let times = TravelTimes::on_roads(&scenario, &network.into(), None, Watch::none()).unwrap();
        assert!(times.direct(0, 1) >= 0.0, "a drive of {} minutes", times.direct(0, 1));
        times.drives(&[(0, 1), (1, 0)]);
        true
    });
}
