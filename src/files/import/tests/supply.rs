//! Lists that name a line or the outage upstream.

use super::*;
use crate::files::network::read;
use crate::model::{Network, Unit};

/// Line `trunk` runs from 0 to 2 km, and `lateral`, with fuse `f1`, on to 4 km.
fn feeder() -> Scenario {
    let folder = tempfile::tempdir().unwrap();
    let mut network =
        Network { unit: Some(Unit::Kilometres), ..Network::new(folder.path().join("a.dss")) };
    let script = "New Circuit.c bus1=s\nNew Line.trunk s a\nNew Line.lateral a b\nNew Line.drop b c\n\
        New Fuse.f1 Line.lateral\nNew Load.l bus1=b numcust=40\nSetBusXY s 0 1\nSetBusXY a 2 1\nSetBusXY b 4 1";
    std::fs::write(&network.file, script).unwrap();
    read(&mut network);
    Scenario { network: Some(network), ..Scenario::default() }
}

fn plane(x: f64) -> Position {
    Position::Plane { x, y: 1.0 }
}

#[test]
fn a_line_or_a_device_stands_for_the_position() {
    let table =
        table("ticket,device,customers\nA,Line.TRUNK,40\nB,F1,40\nC,drop,1\nD,latreal,3\nE,,2\n");
    let (scenario, mut mapping) = (feeder(), guess(&table));
    fit_to_network(&table, &mut mapping, &scenario);
    let reading = interpret(&table, &mapping, &scenario);
    assert_eq!((rows(&reading.bad_rows), rows(&reading.adjusted_rows)), (vec![5, 6], vec![4]));
    assert!(reading.bad_rows[0].reason.ends_with("the nearest is \"lateral\"."));
    assert!(reading.notes.iter().any(|note| note.text.starts_with("Left out the customers of 3")));
    let spots = merge(&scenario, &reading, MergeOptions::default()).unwrap().0.spots;
    let found: Vec<_> =
        spots.iter().map(|it| (it.on.as_deref().unwrap(), it.at, it.customers)).collect();
    assert_eq!(
        found,
        [("Line.TRUNK", plane(1.0), None), ("F1", plane(3.0), None), ("drop", plane(4.0), None)]
    );
}

#[test]
fn customers_are_left_to_the_network_only_on_a_line() {
    let list = "id,x,y,customers\nA,1,1.05,1\nB,1,9,6\n";
    let customers = |own_customers| {
        let change =
            |it: &mut Mapping| (it.own_customers, it.crs) = (own_customers, Some("plane".into()));
        let spots = import_with(&feeder(), list, MergeOptions::default(), change).0.spots;
        [spots[0].customers, spots[1].customers]
    };
    assert_eq!([customers(false), customers(true)], [[None, Some(6.0)], [Some(1.0), Some(6.0)]]);
}

#[test]
fn an_upstream_outage_gives_the_feed_and_the_position() {
    let (scenario, _) = import_into(&feeder(), "id,line,upstream\nC,,B\nB,,A\nA,trunk,\n");
    let spot = &scenario.spots[0];
    assert_eq!(
        (&spot.fed_by[..], spot.at, spot.on.as_deref()),
        (&["B".to_owned()][..], plane(1.0), Some(""))
    );
    assert_eq!(spot.after, []);
    let (scenario, changes) = import_into(&scenario, "id,line,upstream\nC,,A\nA,trunk,\n");
    assert_eq!((&scenario.spots[0].fed_by[..], changes.gone.len()), (&["A".to_owned()][..], 1));
}

#[test]
fn what_a_repaired_spot_fed_passes_to_its_own_feed() {
    let mut scenario = import("id,lat,lon\nA,57.7,11.9\nB,57.7,11.91\nC,57.7,11.92\n");
    scenario.spots[1].fed_by = vec!["A".into()];
    scenario.spots[2].fed_by = vec!["B".into()];
    let options = MergeOptions { gone: Gone::Remove, replace: false };
    let (scenario, _) =
        import_with(&scenario, "id,lat,lon\nA,57.7,11.9\nC,57.7,11.92\n", options, |_| {});
    assert_eq!(scenario.spots[1].fed_by, ["A"]);
    let (scenario, _) = import_with(&scenario, "id,lat,lon\nC,57.7,11.92\n", options, |_| {});
    assert_eq!(scenario.least_format(), 1);
}

#[test]
fn a_list_with_positions_keeps_its_meaning_without_a_network() {
    let list = "id,lat,lon,customers,line,upstream\nA,57.7,11.9,1,L1,\nB,57.7,11.91,5,L2,A\n";
    let scenario = import(list);
    assert_eq!((scenario.least_format(), scenario.spots[0].customers), (1, None));
    assert_eq!(scenario.spots[1].after, ["A".into()]);
    assert!(reading(list).notes.iter().any(|note| note.flag == Some("--column fed_by=HEADER")));
    assert_eq!(import_into(&scenario, list).1.unchanged, 2);
}

#[test]
fn the_spots_table_brings_its_feeds_and_lines_back() {
    let list = "id,lat,lon,work,customers,after,after_any,late_penalty,on,fed_by\n\
        A,57.7,11.9,30,1,,,1,L1,\nB,57.7,11.91,30,5,,,1,,A\n";
    let spots = import(list).spots;
    assert_eq!((spots[0].on.as_deref(), spots[0].customers), (Some("L1"), Some(1.0)));
    assert_eq!((&spots[1].fed_by[..], spots[1].after.len()), (&["A".to_owned()][..], 0));
}
