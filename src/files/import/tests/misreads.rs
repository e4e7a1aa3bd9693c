//! Cells that have a plausible wrong reading beside the right one.

use super::*;

#[test]
fn an_empty_list_of_predecessors_does_not_name_spot_0() {
    let text = "id,lat,lon,after\n0,57.5,11.25,[]\n1,57.6,11.25,[]\n2,57.7,11.25,1;\n\
                3,57.8,11.25,\"[0.0, 2]\"\n";
    let spots = import(text).spots;
    let after: Vec<Vec<&str>> =
        spots.iter().map(|spot| spot.after.iter().map(|id| id.as_str()).collect()).collect();
    assert_eq!(after, [vec![], vec![], vec!["1"], vec!["0", "2"]]);
    assert_eq!(reading(text).adjusted_rows, []);
}

#[test]
fn ids_in_an_exported_table_stay_as_written() {
    let ids = |more_headers: &str| {
        let text = format!("id,lat,lon{more_headers}\n1.0,57.5,11.25\nNaN,57.6,11.25\n7,57,11\n");
        import(text).spots.into_iter().map(|spot| spot.id.0).collect::<Vec<_>>()
    };
    assert_eq!(ids(",after_any,late_penalty"), ["1.0", "NaN", "7"]);
    assert_eq!(ids(""), ["1", "S1", "7"]);
}
