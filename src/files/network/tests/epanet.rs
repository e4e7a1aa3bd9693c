use super::*;
use crate::model::Unit;

/// Pipe 1 feeds junction `a`, and `b c` has a demand for more links to join to it.
const START: &str =
    "[PIPES]\n1 r a 100 12 100 ; trunk\n[junctions]\na 5\n\"b c\" 5 2.5\n[RESERVOIRS]\nr 9\n";

fn model(text: &str) -> Network {
    network(&[("a.INP", format!("{START}{text}"))])
}

#[test]
fn links_join_unless_they_start_closed() {
    for (customers, text) in [
        (1.0, "[PIPES]\n2 \"b c\" a 9 9 9 0 CV"),
        (0.0, "[PIPES]\n2 a \"b c\" 9 9 9 0 Closed"),
        (0.0, "[PIPES]\n2 a \"b c\" 9 9 9 closed"),
        (1.0, "[STATUS]\n2 OPEN\n[PIPES]\n2 a \"b c\" 9 9 9 0 Closed"),
        (0.0, "[PIPES]\n10 a \"b c\" 9 9 9\n[STATUS]\n2 11 CLOSED"),
        (1.0, "[PUMPS]\n2 a \"b c\" HEAD 1\n[STATUS]\n2 Closed"),
        (1.0, "[VALVES]\n2 a \"b c\" 9 PRV 0\n[STATUS]\n2 40\n[CONTROLS]\nLINK 2 CLOSED AT TIME 0"),
        (0.0, "[VALVES]\n2 a \"b c\" 9 PRV 0\n[STATUS]\n2 Closed"),
        (0.0, "[TANKS]\nt 1 1 0 2 9 0\n[PIPES]\n2 a \"b c\" 9 9 9\n3 t a 9 9 9"),
        (0.0, "[END]\n[PIPES]\n2 a \"b c\" 9 9 9"),
        (1.0, "[DEMANDS]\na 3 p1 ;homes\na 0 p2\na 4"),
        (0.0, "[PIPES]\n2 a \"b c\" 9 9 9\n[DEMANDS]\n\"b c\" 0"),
    ] {
        assert_eq!(out(&model(text), &["1"]), customers, "{text}");
    }
}

#[test]
fn ids_that_differ_only_in_case_stay_apart() {
    let network = model("[PIPES]\nP a \"b c\" 9 9 9\np a r 9 9 9");
    assert_eq!([out(&network, &["P"]), out(&network, &["p"])], [1.0, 0.0]);
}

#[test]
fn mistakes_are_named_with_their_line() {
    assert_has(&refusal(&model("[PIPES]\n2 a z 9 9 9")), "line 9: There is no node \"z\"");
    assert_has(&refusal(&model("[STATUS]\n1 shut")), "line 9: \"shut\" is no status");
    assert_has(&refusal(&model("[JUNCTIONS]\nd 5 1,5")), "line 9: \"1,5\" is not a number");
    assert_has(&refusal(&model("[TANKS]\na 1")), "line 9: There is a node \"a\" already");
    assert_has(&warnings(&model("[CONDUITS]\n2 a r")), "line 8: The section \"[CONDUITS]\"");
}

#[test]
fn pipes_bend_and_the_backdrop_may_give_the_unit() {
    let map = "[COORDINATES]\nr 0 0\na 30 0\n[VERTICES]\n1 0 500\n";
    assert!(graph(&model(map)).unit_is_guess);
    let network = model(&format!("{map}[BACKDROP]\nUNITS Meters"));
    let graph = graph(&network);
    assert_eq!((graph.unit, graph.unit_is_guess), (Some(Unit::Metres), false));
    assert_eq!(graph.lines[0].path[1], Position::Plane { x: 0.0, y: 0.5 });
}
