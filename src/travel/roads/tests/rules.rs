//! One tiny map for each rule of driving.

use super::*;

/// From b to c runs a short cut with the given tags. The long way round is b, e, f, c.
fn short_cut(tags: &str) -> Sketch {
    Sketch::new(&["ab g cd", "", "", "", "", "", "", "", "", "", "", "", " e   f"])
        .streets("ab cd befc")
        .way("bgc", tags)
}

/// Whether the short cut is taken eastward, and westward.
fn is_taken(sketch: &Sketch) -> [bool; 2] {
    ["ad", "da"].map(|ends| {
        let route = sketch.route(ends);
        assert!(route.contains('g') != route.contains('e'), "{route}");
        route.contains('g')
    })
}

#[test]
fn one_way_streets_are_driven_one_way() {
    for (tags, expected) in [
        ("highway=residential", [true, true]),
        ("highway=residential, oneway=yes", [true, false]),
        ("highway=residential, oneway=-1", [false, true]),
        ("highway=residential, oneway=reversible", [false, false]),
        ("highway=residential, junction=roundabout", [true, false]),
        ("highway=motorway", [true, false]),
        ("highway=motorway, oneway=no", [true, true]),
        ("highway=residential, oneway=yes, oneway:bicycle=no", [true, false]),
        ("highway=residential, motor_vehicle:forward=no", [false, true]),
    ] {
        assert_eq!(is_taken(&short_cut(tags)), expected, "{tags}");
    }
}

#[test]
fn the_most_specific_access_tag_decides() {
    for (tags, is_open) in [
        ("highway=primary, access=no", false),
        ("highway=primary, access=no, vehicle=yes", true),
        ("highway=primary, vehicle=yes, motor_vehicle=no", false),
        ("highway=primary, motor_vehicle=no, motorcar=permissive", true),
        ("highway=primary, motorcar=no;yes", true),
        ("highway=primary, bicycle=no", true),
        ("highway=footway, access=yes", false),
        ("highway=construction", false),
    ] {
        assert_eq!(is_taken(&short_cut(tags)), [is_open; 2], "{tags}");
    }
}

#[test]
fn private_roads_and_tracks_are_no_short_cuts_but_serve_the_last_stretch() {
    for tags in
        ["highway=service, access=private", "highway=track", "highway=road, motorcar=destination"]
    {
        let sketch = short_cut(tags);
        assert_eq!(is_taken(&sketch), [false; 2], "{tags}");
        assert_eq!(["ag", "gd", "bc"].map(|ends| sketch.route(ends)), ["abg", "gcd", "befc"]);
    }
}

#[test]
fn public_roads_behind_a_gate_are_reached_through_it() {
    let sketch = Sketch::new(&["a    b c de"])
        .streets("ab de")
        .way("bcd", "highway=service")
        .node('c', "barrier=gate, access=private");
    assert_eq!([sketch.route("ae"), sketch.route("ea")], ["abcde", "edcba"]);
}

#[test]
fn a_pedestrian_street_only_leads_to_roads_that_have_no_other_way_in() {
    assert_eq!(is_taken(&short_cut("highway=pedestrian")), [false; 2]);
    let old_town = Sketch::new(&["a    b", "    dc"])
        .streets("ab")
        .way("bc", "highway=pedestrian")
        .way("cdb", "highway=residential, oneway=yes");
    assert_eq!([old_town.route("ad"), old_town.route("da")], ["abcd", "dba"]);
}

#[test]
fn barriers_stop_through_traffic() {
    for (tags, is_open) in [
        ("barrier=bollard", false),
        ("barrier=bollard, motorcar=yes", true),
        ("barrier=gate", true),
        ("barrier=gate, locked=yes", false),
        ("barrier=lift_gate, access=private", false),
        ("barrier=toll_booth", true),
        ("barrier=cattle_grid", true),
    ] {
        let sketch = short_cut("highway=residential").node('g', tags);
        assert_eq!(is_taken(&sketch), [is_open; 2], "{tags}");
    }
}

#[test]
fn a_ferry_that_takes_cars_keeps_its_timetable() {
    assert_eq!(
        short_cut("route=ferry, motorcar=yes, foot=yes, duration=00:25").minutes("ad"),
        29.0
    );
    assert_eq!(short_cut("route=ferry").minutes("ad"), 20.0);
    assert_eq!(is_taken(&short_cut("route=ferry, foot=yes")), [false; 2]);
    assert_eq!(is_taken(&short_cut("route=ferry, motor_vehicle=no")), [false; 2]);
}

#[test]
fn speed_is_nine_tenths_of_the_limit_in_each_direction() {
    let minutes = |tags: &str| {
        let sketch = Sketch::new(&["a        b"]).way("ab", &format!("highway=tertiary, {tags}"));
        ["ab", "ba"].map(|ends| sketch.minutes(ends))
    };
    assert_eq!(minutes(""), [10.8; 2]);
    assert_eq!(minutes("maxspeed=60"), [10.0; 2]);
    assert_eq!(minutes("maxspeed=60 mph"), [6.21; 2]);
    assert_eq!(minutes("maxspeed=60, maxspeed:backward=30"), [10.0, 20.0]);
    assert_eq!(minutes("maxspeed=80, surface=gravel"), [18.0; 2]);
}

#[test]
fn the_fastest_way_beats_the_shortest() {
    let sketch = Sketch::new(&["a    b", "c    d"]).streets("ab").way("acdb", "highway=trunk");
    assert_eq!(sketch.route("ab"), "acdb");
}

/// A crossing at x, with a block to its north-east.
fn crossing() -> Sketch {
    Sketch::new(&["  nm", "w xe", "  s"]).streets("wx xe xs xn nme")
}

#[test]
fn a_banned_turn_is_driven_round() {
    let sketch = crossing().restriction("no_left_turn", "from:xs via:x to:wx");
    assert_eq!(sketch.route("ws"), "wxs");
    assert!(["sxnxw", "sxexw"].contains(&sketch.route("sw").as_str()));
    assert_eq!(sketch.minutes("sw"), 11.5, "five kilometres, and turning round");
}

#[test]
fn an_only_sign_bans_every_other_turn() {
    let sketch = crossing().restriction("only_straight_on", "from:xs via:x to:xn");
    assert_eq!(["sn", "se", "es"].map(|ends| sketch.route(ends)), ["sxn", "sxnme", "exs"]);
}

#[test]
fn restrictions_for_others_and_broken_ones_ban_nothing() {
    let members = "from:xs via:x to:wx";
    for sketch in [
        crossing()
            .relation(members, "type=restriction, restriction=no_left_turn, except=bus;motorcar"),
        crossing().relation(members, "type=restriction, restriction:hgv=no_left_turn"),
        crossing().relation(members, "type=restriction:bus, restriction=no_left_turn"),
        crossing().restriction("only_right_turn", "from:xs via:x to:missing"),
        crossing().restriction("no_left_turn", "from:xs via:m to:wx"),
    ] {
        assert_eq!(sketch.route("sw"), "sxw");
    }
}

#[test]
fn a_u_turn_sign_on_an_unsplit_way_leaves_it_open_straight_on() {
    let sketch = Sketch::new(&["abc", " d"]).streets("abc bd");
    assert_eq!(sketch.restriction("no_u_turn", "from:abc via:b to:abc").route("ac"), "abc");
}

/// Two one-way carriageways, joined in the middle by two short ways and at the far end.
fn dual_carriageway() -> Sketch {
    let one_way = "highway=residential, oneway=yes";
    let sketch = Sketch::new(&["  z", "a b  c", "  m", "f e  d"]).streets("bm me zb");
    ["ab", "bcde", "ef", "fa"].into_iter().fold(sketch, |sketch, nodes| sketch.way(nodes, one_way))
}

#[test]
fn a_restriction_through_ways_binds_only_those_who_come_from_its_start() {
    assert_eq!(dual_carriageway().route("af"), "abmef");
    let sketch = dual_carriageway().restriction("no_u_turn", "from:ab via:me via:bm to:ef");
    assert_eq!(["zf", "ae"].map(|ends| sketch.route(ends)), ["zbmef", "abme"]);
    assert_eq!(sketch.route("af"), "abzbmef");
}

#[test]
fn an_only_sign_through_ways_holds_to_their_end() {
    let sketch = dual_carriageway().restriction("only_u_turn", "from:ab via:bm via:me to:ef");
    assert_eq!(sketch.route("zc"), "zbc");
    assert_eq!(sketch.route("ac"), "", "whoever comes from a is led back to it for ever");
}

#[test]
fn a_missing_node_leaves_a_gap_in_its_way() {
    let sketch = Sketch::new(&["ab  cd", "e    f"]).streets("abqcd aefd");
    assert_eq!(sketch.route("bc"), "baefdc");
}

#[test]
fn places_snap_past_islands_traps_ferries_and_tunnels() {
    let snapped = |tags: &str, nodes: &str| {
        let sketch = Sketch::new(&["a    b   e", "", "    cd"]).streets("abe").way(nodes, tags);
        let mut scenario = scenario([at(0.0, 0.0), at(4.5, -1.9)]);
        settings(&mut scenario).max_gap_km = 3.0;
        rounded(times(&scenario, &sketch.network()).drives(&[(0, 1)])[0].as_ref().unwrap().km)
    };
    assert_eq!(snapped("highway=residential", "bdc"), 7.5);
    assert_eq!(snapped("highway=residential", "dc"), 4.5);
    assert_eq!(snapped("highway=residential, oneway=yes", "bdc"), 4.5);
    assert_eq!(snapped("highway=residential, oneway=-1", "bdc"), 4.5);
    assert_eq!(snapped("route=ferry", "bdc"), 4.5);
    assert_eq!(snapped("highway=residential, tunnel=yes", "bdc"), 4.5);
}

#[test]
fn going_back_along_a_one_way_street_means_going_round() {
    let ring = Sketch::new(&["a   b", "d   c"]).way("abcda", "highway=residential, oneway=yes");
    let times = times(&scenario([at(1.0, 0.0), at(3.0, 0.0)]), &ring.network());
    assert_eq!([times.direct(0, 1), times.direct(1, 0)].map(rounded), [4.0, 16.0]);
}

#[test]
fn a_scrap_of_map_is_driven_as_it_is() {
    let sketch =
        Sketch::new(&["a b c"]).way("ab", "highway=motorway").way("bc", "highway=motorway");
    assert_eq!([sketch.route("ac"), sketch.route("ca")], ["abc", ""]);
}

#[test]
fn motorways_that_only_leave_a_town_do_not_make_it_a_scrap() {
    let far_away = "<node id='-1' lat='40' lon='-7'/><way id='-1'><nd ref='0'/><nd ref='-1'/>\
        <tag k='highway' v='motorway'/></way>";
    let node = |n| format!("<node id='{n}' lat='40' lon='{}'/>", -8.0 - f64::from(n) * 1e-3);
    let street = |n| {
        let nodes = format!("<nd ref='{n}'/><nd ref='{}'/>", n + 1);
        format!("{}<way id='{n}'>{nodes}<tag k='highway' v='service'/></way>", node(n))
    };
    let xml = format!("<osm>{}{far_away}</osm>", (0..70).map(street).collect::<String>());
    let network = load(xml.as_bytes()).unwrap();
    assert_eq!(network.graph.edges.iter().filter(|edge| !edge.is_connected).count(), 1);
}
