use super::*;
use crate::model::Unit;

/// `main` feeds bus `a`, and bus `b` has 7 customers for a script to join to it.
const START: &str =
    "New object=Circuit.c bus1=s\nNew Line.main s a\nNew Load.x bus1=B.1 NumCust=7\n";

fn script(text: &str) -> Network {
    network(&[("m.dss", format!("{START}{text}"))])
}

#[track_caller]
fn assert_out(customers: f64, scripts: &[&str]) {
    for text in scripts {
        let network = script(text);
        assert_eq!(
            (out(&network, &["LINE.Main"]), warnings(&network)),
            (customers, String::new()),
            "{text}"
        );
    }
}

#[test]
fn every_way_to_write_a_joining_element_joins() {
    assert_out(
        7.0,
        &[
            "new line.l(r:a-b) Bus1 = a.1.2, bus2=\"b\" ! bus2=c",
            "NEW Line.l b=a b// bus2=c",
            "New Line.l\n~ bus1=a\nSet mode=snap\nmore bus2=b switch=yes",
            "New Line.l a c\nNew Load.y bus1=z\nLine.l.bus2=b",
            "New Line.l.1 a c\nNew Load.y bus1=z\nEd Line.L.1 bus2=b",
            "New Line.l a c\nNew LoadShape.k npts=1\n~ mult=(1)\nSelect Line.l\nm bus2=b",
            "New Line.l a b\n/* off\nDisable Line.l\n*/\nPlot circuit\ncalcv",
            "var @to=b\nNew Line.l a @to.1",
            "New Transformer.t xhl=(8 1000 /)\n~ wdg=1 bus=a %r=1\n~ wdg=2 bus=b",
            "New Transformer.t 1 2 1 a wye 7.2\n~ 1 2 2 b",
            "New XfmrCode.k windings=3 kvs=[1 2 3]\nNew Transformer.t XfmrCode=k buses=[a.1, c b]",
            "New Transformer.u windings=3 buses=(p q r)\nNew Transformer.t like=u buses=(a c b)",
            "New Transformer.t windings=3 buses=[a c b]\nOpen Transformer.t 2",
            "New Transformer.t windings=3 buses=[a.1 b.1.0 b.0.2]",
            "New AutoTrans.t buses={a b}",
            "New Reactor.r bus2=b bus1=a",
            "New Capacitor.c a b",
            "New Line.l a b enabled=false\nEnable Line.l",
            "New Line.k p q enabled=n\nNew Line.l a b like=k",
            "New Line.l a b\nOpen Line.l term=2\nClose Line.l 2",
            "New Line.l a b\nNew SwtControl.w Line.l 1 Normal=open State=close",
            "New Line.l a b\nNew Generator.g bus1=b\nNew PVSystem.p bus1=b\nNew Storage.e bus1=b",
            "New Line.l a b\nNew Vsource.v bus1=b enabled=no",
        ],
    );
}

#[test]
fn what_is_open_or_shunt_does_not_join() {
    assert_out(
        0.0,
        &[
            "New Line.l a b en=No",
            "New Line.l a b\nDisable Line.l",
            "New Line.l a b\nOpen Line.l",
            "New Line.l a b\nOpen object=Line.l terminal=2\nClose Line.l 1",
            "New Line.l a.2 b.2 phases=1\nOpen Line.l 1 1",
            "New Line.l a b\nNew SwtControl.w SwitchedObj=Line.l SwitchedTerm=2 Action=o",
            "New SwtControl.w Line.l Normal=open\nNew Line.l a b",
            "New Line.l a b\nNew Fuse.f Line.l 1 state=[open open open]",
            "New Line.sw1 a b\nBatchEdit Line.^SW[0-9] enabled=no",
            "New Line.l a b\nDisable Line.*",
            "New Line.l a b\nNew Vsource.v bus1=b",
            "New Reactor.r a b conn=delta\nNew Capacitor.c a b.0.0.0\nNew Capacitor.d bus1=a",
            "New Line.l a b\nClear\nNew Circuit.d\nNew Line.main sourcebus a\nNew Load.x 1 b",
        ],
    );
}

#[test]
fn a_load_counts_once_unless_it_says_otherwise() {
    assert_out(1.0, &["New Load.y 1 a", "New Load.y bus1=a\nNew Load.z bus1=a enabled=no"]);
    assert_out(7.0, &["New Load.y like=x bus1=a", "New Load.y bus1=a numc=(2 3 * 1 +)"]);
}

#[test]
fn lines_on_different_phases_break_together() {
    let pair = |second| {
        script(&format!("New LineCode.k nphases=1\nNew Line.p a.1 b.1 k\nNew Line.q {second} k"))
    };
    assert_eq!([out(&pair("b.2 a.2"), &["p"]), out(&pair("a b"), &["p"])], [7.0, 0.0]);
}

#[test]
fn a_device_can_be_named() {
    let network = script("New Transformer.t buses=[a c]\nNew Line.l c b\nNew Fuse.f7 Line.l");
    for name in ["Transformer.T", "t", "Fuse.f7", "F7"] {
        assert_eq!(out(&network, &[name]), 7.0, "{name}");
    }
}

#[test]
fn what_is_not_understood_is_named_with_its_line() {
    for (text, warning) in [
        ("Splice a b", "The command \"Splice\" is not understood"),
        ("New Cable.c a b\n~ bus2=c", "The class \"Cable\" is not understood"),
        ("New Line.l a b bsu2=c", "\"bsu2\" is no property of a Line"),
        ("New Line.l bus1=a", "Line.l lacks a bus"),
        ("Open Line.tie", "There is no \"Line.tie\" yet"),
        ("New Line.main s b", "\"Line.main\" is defined again"),
        ("Remove Line.main", "The command \"Remove\" is not carried out"),
        ("DOScmd del *.*", "The command \"DOScmd\" is not carried out"),
        ("New Load.y bus1=a numcust=many", "Its numcust is not understood. \"many\" is not"),
        ("New Line.l a b\nOpen Line.l 1 2", "Only some phases of Line.l are open"),
        ("New SwtControl.w Line.tie 1 open", "SwtControl.w is open, but there is no"),
        ("BatchEdit Line.(a enabled=no", "The selection \"(a\" is not understood"),
        ("New Fault.f a b", "Fault.f lies between two buses"),
        ("BusCoords xy.csv", "There is no file \"xy.csv\""),
        ("/* Open Line.main", "This comment has no end"),
    ] {
        let warnings = warnings(&script(text));
        assert_has(&warnings, &format!("m.dss, line 4: {warning}"));
        assert_eq!(warnings.lines().count(), 1, "{warnings}");
    }
}

#[test]
fn includes_are_found_as_on_windows() {
    let wide: Vec<u8> =
        "\u{FEFF}New Line.ö a c\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let master = format!(
        "{START}Redirect \"SUB dir\\One.DSS\"\rcompile (.\\sub dir\\two)\rredirect three.dss"
    );
    let network = network(&[
        ("m.dss", master.as_bytes()),
        ("Sub dir/one.dss", b"! \xC5ker\nRedirect ..\\wide.txt\n\x1A"),
        ("wide.txt", &wide),
        ("Sub dir/two.dss", b"Redirect C:\\Users\\kim\\four.dss"),
        ("Sub dir/three.dss", b"New Line.k d b"),
        ("Sub dir/four.dss", b"New Line.j c d"),
    ]);
    assert_eq!(out(&network, &["Ö"]), 7.0);
    assert_has(&warnings(&network), "four.dss is read instead");
    assert!(network.files().any(|file| file.ends_with("wide.txt")));
}

#[test]
fn includes_that_are_missing_circular_or_endless_are_refused() {
    assert_has(
        &refusal(&script("Redirect lines.dss")),
        "m.dss, line 4: It includes \"lines.dss\", but",
    );
    let circle = network(&[("m.dss", "Redirect a/n.dss"), ("a/n.dss", "\nRedirect ../M.dss")]);
    assert_has(&refusal(&circle), "n.dss, line 2: It includes \"../M.dss\", which leads back");
    let names = ["0.dss", "1.dss", "2.dss", "3.dss"];
    let fanned = |next: &str| format!("Redirect {next}\n").repeat(30);
    let texts = [fanned(names[1]), fanned(names[2]), fanned(names[3]), String::new()];
    let files: Vec<_> = names.into_iter().zip(texts).collect();
    assert_has(&refusal(&network(&files)), "over the limit of 20000 includes");
    assert_has(&refusal(&network(&[("m.dss", "New Line.l a b")])), "It defines no circuit");
}

#[test]
fn the_unit_is_a_guess_until_someone_gives_it() {
    let placed = |command: &str, rows: &str, unit| {
        let master =
            format!("{START}Edit Line.main length=1 units=kft\nNew Line.l a b\n{command} xy");
        let network =
            read_with(&[("m.dss", &*master), ("xy", rows)], Network { unit, ..Network::default() });
        let graph = graph(&network);
        assert!(graph.lines[1].path.is_empty() && graph.warnings.is_empty());
        (graph.unit.unwrap(), graph.unit_is_guess, graph.lines[0].path[1].xy())
    };
    let grid = "bus,x,y\nS, 50000, 90000\nA 50000 91000\nb,0,0\n";
    assert_eq!(placed("BusCoords", grid, None).0, Unit::Feet);
    assert!(placed("BusCoords", grid, None).1);
    assert_eq!(placed("BusCoords", grid, Some(Unit::Metres)), (Unit::Metres, false, [50.0, 91.0]));
    let degrees = "s,11.9,57.7\na,11.9,57.703";
    assert_eq!(placed("BusCoords", degrees, None), (Unit::Degrees, true, [11.9, 57.703]));
    assert_eq!(placed("LatLongCoords", degrees, None), (Unit::Degrees, false, [57.703, 11.9]));
    assert_eq!(graph(&script("")).unit, None);
    assert!(graph(&script("SetBusXY a y=2 x=1")).buses[1].at.is_some());
}
