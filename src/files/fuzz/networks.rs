//! Models of supply networks.

use super::fuzz;
use crate::files::network::read;
use crate::model::{Depot, GisSettings, Network, Position, Scenario, Spot, Team, validate};
use crate::network::freeze;

/// Whatever is read gives valid sections with its first lines broken.
fn fuzz_network(name: &str, seed: &str, gis: &GisSettings) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    std::fs::write(folder.path().join("more.dss"), "New Line.m b e").unwrap();
    std::fs::write(folder.path().join("xy.csv"), "s,0,1\na,30,40\nb,90,40").unwrap();
    fuzz(name, &[seed], |bytes| {
        std::fs::write(&file, bytes).unwrap();
        let mut network = Network { gis: gis.clone(), ..Network::new(&file) };
        network.gis.customer_points.iter_mut().for_each(|points| points.clone_from(&file));
        read(&mut network);
        let Ok(graph) = network.graph().cloned() else { return false };
        let at =
            graph.buses.iter().find_map(|bus| bus.at).unwrap_or(Position::Plane { x: 0.0, y: 0.0 });
        let names =
            graph.lines.iter().map(|line| &line.name).filter(|it| graph.find_line(it).is_some());
        let ons = names.take(5).cloned().map(Some).chain([None]);
        let spot = |(on, n)| Spot { on, ..Spot::new(format!("S{n}")[..].into(), at, 1.0) };
        let scenario = Scenario {
            network: Some(network),
            depots: vec![Depot::new("D".into(), at)],
            teams: vec![Team::new("T".into(), None)],
            spots: ons.zip(0..).map(spot).collect(),
            ..Scenario::default()
        };
        let errors = validate(&freeze(&scenario).unwrap().unwrap().scenario);
        assert!(errors.iter().all(|it| !it.problem.contains("Section")), "{}", errors[0]);
        true
    });
}

#[test]
fn fuzz_opendss() {
    let seed = "Clear\nNew Circuit.c bus1=s\nNew LineCode.k nphases=1\nvar @b=b\n\
        New Line.1 s.1 a.1 k length=50 units=m\nNew Line.2 like=1\n~ bus1=s.2 bus2=a.2 // two\n\
        New XfmrCode.x windings=3\nNew Transformer.t xfmrcode=x buses=[a @b.1 c] wdg=3 bus=d\n\
        Redirect more.dss\nNew Reactor.r e s\nNew Load.l bus1=e numcust=(2 3 *)\n/* a\n*/\n\
        New SwtControl.w Line.m 2 open\nClose Line.m 2 0\nNew Fuse.f Line.1 state=[c]\n\
        BatchEdit Load..* numcust=4\nLine.m.enabled=y\nBusCoords xy.csv\nSetBusXY e 1 2\n";
    fuzz_network("a.dss", seed, &GisSettings::default());
}

#[test]
fn fuzz_epanet() {
    let seed = "[JUNCTIONS]\na 1 2\n\"b c\" 1\n[RESERVOIRS]\nr 9\n[PIPES]\n1 r a 90 9 9 0 CV\n\
        2 a \"b c\" 9 9 9 Closed ;x\n[VALVES]\n3 r \"b c\" 9 PRV 1\n[DEMANDS]\n\"b c\" 4\n\
        [STATUS]\n1 2 OPEN\n[COORDINATES]\nr 1 1\na 9 9\n[VERTICES]\n1 5 2\n[BACKDROP]\nUNITS FEET\n";
    fuzz_network("a.inp", seed, &GisSettings::default());
}

#[test]
fn fuzz_layers_of_lines() {
    let gis = GisSettings {
        sources: vec![Position::Globe { lat: 57.7, lon: 11.9 }],
        customers_column: Some("homes".into()),
        customer_points: Some("a.geojson".into()),
        ..GisSettings::default()
    };
    fuzz_network("a.geojson", include_str!("../../../tests/formats/2-lines.geojson"), &gis);
}
