//! A file as people save it gives what the clean one gives, or a question.

use super::*;

const CLEAN: &str = "id,name,lat,lon,work,customers,after\n\
    007,Göta älv,57.5,11.25,90,1200,\n\
    008,Oak street,57.75,11.5,45.5,30,007\n\
    009,Mill,57.25,11.75,120,2,007; 008\n";

#[test]
fn the_clean_file_gives_its_spots() {
    let spots = import(CLEAN).spots;
    let first = Spot::new("007".into(), at(57.5, 11.25), 90.0);
    assert_eq!(spots[0], Spot { name: "Göta älv".into(), customers: Some(1200.0), ..first });
    assert_eq!(spots[2].after, ["007".into(), "008".into()]);
}

#[test]
fn layouts_and_spellings_change_nothing() {
    let tabs = CLEAN.replace(',', "\t");
    for text in [
        format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', " | "),
        tabs.replace('.', ","),
        format!("sep=\t\n{tabs}"),
        format!("Storm list\nExported,2026-09-14\n\n{}\n,,,\n", CLEAN.replace("\n008", "\n\n008")),
        format!("{CLEAN}Total,,,,255.5,1232,\n"),
        CLEAN.replace("\n009", "\nid,name,lat,lon,work,customers,after\n009"),
        CLEAN.replace("id,name,lat,lon,work", " ID , Name,LATITUDE,Longitude ,Repair time"),
        CLEAN.replace("1200", "\"1,200\"").replace(",Mill", ", \"Mill\" "),
        CLEAN.replace("007,G", "=\"007\",G").replace("007; 008", "\"7, oak street\""),
        CLEAN.replace("007; 008", "007 008"),
        CLEAN.replace(",90,", ",1:30,").replace(",120,", ",2 h,"),
        CLEAN.replace("57.5,11.25", "57°30'N,11°15'E"),
        CLEAN.replace("57.5,11.25", "11°15'E,57°30'N"),
        "id;name;lat;lon;work;customers;after\n007;Göta älv;57,5;11,25;90;1.200;\n\
         008;Oak street;57,75;11,5;45,5;30;007\n009;Mill;57,25;11,75;120;2;\"007;008\"\n"
            .into(),
    ] {
        assert_eq!(import(&text).spots, import(CLEAN).spots, "{text}");
    }
}

#[test]
fn encodings_change_nothing() {
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    assert_eq!(import(wide(&format!("\u{FEFF}{CLEAN}"), u16::to_be_bytes)), import(CLEAN));
    assert_eq!(import(wide(CLEAN, u16::to_le_bytes)), import(CLEAN));
    for (label, name) in [
        ("1252", "Brücke über die Straße"),
        ("1250", "Łódź, główna stacja średniego napięcia"),
        ("1251", "Главная подстанция"),
        ("1254", "Aliağa dağıtım merkezi girişi"),
        ("1252", "Nýja höfnin við fjörðinn í bænum"),
        ("932", "市立東保育園のまえ"),
        ("936", "城市东部的变电站"),
        ("949", "서울 중앙 변전소"),
    ] {
        let text = format!("name,lat,lon\n\"{name}\",57.5,11.25\n");
        let bytes = encoding_named(label).unwrap().encode(&text).0;
        assert_eq!(import(&bytes).spots[0].name, name);
        assert!(reading(&bytes).notes.iter().any(|note| note.flag == Some("--encoding")));
    }
}

#[test]
fn one_column_may_hold_the_position() {
    for (header, cell) in [
        ("location", "57.5, 11.25"),
        ("lon/lat", "11.25, 57.5"),
        ("where", "11°15'E 57°30'N"),
        ("WKT", "POINT (11.25 57.5)"),
        ("geom", "LINESTRING (11 57.5, 11.5 57.5)"),
    ] {
        let spots = import(format!("id\t{header}\nA\t{cell}\n")).spots;
        assert_eq!(spots[0].at, at(57.5, 11.25), "{cell}");
    }
}

#[test]
fn a_unit_may_stand_in_or_under_the_header() {
    for header in ["work (h)", "Repair hours", "duration_h", "作業時間（時間）", "work\n,,[h]"]
    {
        assert_eq!(
            import(format!("lat,lon,{header}\n57.5,11.25,1.5\n")).spots[0].work,
            90.0,
            "{header}"
        );
    }
}

#[test]
fn what_reads_two_ways_is_asked() {
    let hours = "lat,lon,duration\n57.5,11.25,1.5\n";
    assert_eq!([0, 1].map(|it| answered(hours, it)[0].work), [90.0, 1.5]);
    let grouped = "lat;lon;customers\n57.5;11.25;1.200\n";
    assert_eq!([0, 1].map(|it| answered(grouped, it)[0].own_customers()), [1.2, 1200.0]);
    let dates = "lat,lon,not_before,due\n57.5,11.25,2026-03-01,03/04/2026\n";
    assert_eq!(
        [0, 1].map(|it| answered(dates, it)[0].due),
        [Some(33.0 * 1440.0), Some(3.0 * 1440.0)]
    );
    let serial = "lat,lon,due\n57.5,11.25,46279.75\n";
    assert_eq!([0, 1].map(|it| answered(serial, it)[0].due), [Some(1080.0), Some(46279.75)]);
}

#[test]
fn times_count_from_the_scenarios_start_in_its_zone() {
    let (start, time_zone) = (Some("2026-09-14T06:00".into()), Some("Europe/Stockholm".into()));
    let scenario = Scenario { start, time_zone, ..Scenario::default() };
    let cells = ["14/09/2026 08:00", "2026-09-14T06:00Z", "8:00", "120", "2 h", "1789365600"];
    let text = cells.map(|due| format!("57.5,11.25,{due}\n")).concat();
    let spots = import_into(&scenario, format!("lat,lon,deadline\n{text}")).0.spots;
    assert_eq!(spots.iter().map(|spot| spot.due).collect::<Vec<_>>(), [Some(120.0); 6]);
}

#[test]
fn each_bad_row_is_listed_and_the_good_ones_come_in() {
    let read = reading(
        "id,name,lat,lon,work,customers,after\n\
         A,,57.5,11.25,10,1,\n\nB,,0,0,10,1,\nC,,,,10,1,\nD,,north,11.2,10,1,\nE,,57.5,11.2,soon,1,\n\
         A,,57.5,11.3,10,1,\nF,,11.3,57.6,10,1,\nG,Oak, west,57.5,11.2,10,1,A\nH,,57.5,11.2,-5,1,\n\
         I,\"6 inch,57.6,11.2,10,<5,\nJ,,57.4,11.1,10,1,Z\n,,57.4,11.4,10,1,\nK,,95,200,10,1,\n",
    );
    assert_eq!(rows(&read.bad_rows), [4, 5, 6, 7, 8, 9, 10, 11, 15]);
    let causes =
        ["0, 0", "no position", "north", "soon", "row 2", "swapped", "8 cells", "-5", "globe"];
    for (bad, cause) in read.bad_rows.iter().zip(causes) {
        assert!(bad.reason.contains(cause), "{bad:?}");
    }
    assert_eq!(read.entries.iter().map(|it| &it.id).collect::<Vec<_>>(), ["A", "I", "J", "S1"]);
    assert_eq!(rows(&read.adjusted_rows), [12, 13, 14]);
}

#[test]
fn a_formula_guard_comes_off_and_an_apostrophe_stays() {
    let spots =
        import("name,lat,lon\n'=1+1,57.5,11.2\n''-x,57.5,11.2\n's-Gravenhage,57.5,11.2\n").spots;
    assert_eq!(
        spots.iter().map(|it| &it.name).collect::<Vec<_>>(),
        ["=1+1", "'-x", "'s-Gravenhage"]
    );
}
