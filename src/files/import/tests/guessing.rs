//! What columns and tables are taken for.

use super::*;
use crate::model::Travel;

#[test]
fn headers_are_known_in_many_languages() {
    for headers in [
        "Outage ID;Site Name;GPS Latitude;GPS Longitude;Est. repair time;# Customers Out",
        "Nr.;Bezeichnung;Breitengrad;Längengrad;Dauer;Betroffene Kunden",
        "Identifiant;Nom;Latitude (WGS84);Longitude (WGS84);Durée;Clients",
        "Código;Nombre;LATITUD;LONGITUD;Duración;Clientes afectados",
        "KOD;İSİM;ENLEM;BOYLAM;SÜRE;ABONE SAYISI",
        "№;Название;Широта;Долгота;Время ремонта;Потребители",
        "番号;名称;緯度;経度;作業時間（分）;停電戸数",
        "编号;名称;纬度;经度;修复时间;用户数",
    ] {
        let spot = import(format!("{headers}\n17;Mill;57.5;11.25;90;40\n")).spots.remove(0);
        let expected = Spot::new("17".into(), at(57.5, 11.25), 90.0);
        assert_eq!(
            spot,
            Spot { name: "Mill".into(), customers: Some(40.0), ..expected },
            "{headers}"
        );
    }
}

#[test]
fn values_overrule_a_likely_header() {
    let spots = import(
        "OBJECTID,Id,event_id,lat,lon,hours,customers served,customer_count,area\n\
         1,0,X7,57.5,11.25,9 to 5,900,12,1520.75\n2,0,X9,57.6,11.25,closed,800,3,88.5\n",
    )
    .spots;
    assert_eq!(
        spots[0],
        Spot { customers: Some(12.0), ..Spot::new("X7".into(), at(57.5, 11.25), USUAL_WORK) }
    );
}

#[test]
fn pasted_rows_without_headers_are_guessed_from_their_values() {
    let tables = read_pasted(
        "P-1\tMill\t138.912\t35.171\nP-2\tOak\t138.904\t35.176",
        ReadOptions::default(),
    );
    let table = &tables.unwrap()[0];
    let read = interpret(table, &guess(table), &Scenario::default());
    assert!(read.is_ready());
    assert_eq!((&*read.entries[0].id, read.entries[0].at), ("P-1", Some(at(35.171, 138.912))));
    let unclear = "Mill,11.251,57.512\nOak,11.262,57.523\n";
    assert_eq!(
        [0, 1].map(|it| answered(unclear, it)[0].at),
        [at(11.251, 57.512), at(57.512, 11.251)]
    );
    let nearby = import("id,lat,lon\nA,57.5,11.25\n");
    assert_eq!(import_into(&nearby, unclear).0.spots[1].at, at(57.512, 11.251));
}

#[test]
fn swapped_columns_are_turned_round_if_certain_and_else_asked_about() {
    assert_eq!(import("lat,lon\n138.9,35.1\n").spots[0].at, at(35.1, 138.9));
    assert_eq!(answered("lat,lon\n-85.6,38.3\n", 1)[0].at, at(38.3, -85.6));
    let swapped = table("id,lat,lon\nB,11.3,57.6\n");
    let read = interpret(&swapped, &guess(&swapped), &import("id,lat,lon\nA,57.5,11.25\n"));
    assert!(read.questions[0].text.contains("only when swapped"));
}

#[test]
fn x_and_y_are_degrees_a_plane_or_a_question() {
    assert_eq!(import("X,Y\n11.2512,57.5123\n11.2634,57.5234\n").spots[0].at, at(57.5123, 11.2512));
    assert_eq!(import("x,y\n0,0\n12.5,40\n").spots[0].at, Position::Plane { x: 0.0, y: 0.0 });
    let [lon, lat] = answered("X,Y\n1113194.908,1118889.975\n", 0)[0].at.xy();
    assert!((lon - 10.0).hypot(lat - 10.0) < 1e-6);
    assert!(reading("name,address\nMill,Oak street 4\n").questions[0].text.contains("no latitude"));
}

#[test]
fn repair_times_default_by_the_kind_of_damage() {
    let text =
        "lat,lon,cause,work\n57.5,11.2,Pole down,\n57.5,11.3,Tree,\n57.5,11.4,Pole down,15\n";
    let (scenario, _) =
        import_with(&Scenario::default(), text, MergeOptions::default(), |mapping| {
            mapping.work_for.insert("pole DOWN".into(), 240.0);
            mapping.default_work = Some(45.0);
        });
    assert_eq!(scenario.spots.iter().map(|it| it.work).collect::<Vec<_>>(), [240.0, 45.0, 15.0]);
}

#[test]
fn depots_and_teams_are_told_by_their_headers() {
    let scenario = import("Depot,lat,lon,open\nHarbour,57.5,11.25,yes\nHill,57.6,11.3,no\n");
    assert_eq!((scenario.depots[1].id.as_str(), scenario.depots[1].open), ("Hill", false));
    let teams =
        "Crew,Base,Area,Skills,Rate,Available from\nAlpha,harbour,North,\"cable, tree\",150%,2 h\n";
    let (scenario, changes) = import_into(&scenario, teams);
    let team = &scenario.teams[0];
    assert_eq!((team.id.as_str(), team.depot.clone()), ("Alpha", Some("Harbour".into())));
    assert_eq!((team.rate, team.available_from), (1.5, 120.0));
    assert_eq!(team.skills, ["cable", "tree"]);
    assert_eq!((changes.added_areas.len(), scenario.areas[0].id.as_str()), (1, "North"));
}

#[test]
fn a_matrix_comes_as_a_square_a_triangle_or_pairs() {
    let times = |text: &str| match import(text).travel {
        Travel::Matrix(matrix) => {
            assert_eq!(matrix.places, ["1", "2", "3"], "{text}");
            matrix.minutes.iter().flatten().map(|time| time.unwrap_or(-1.0)).collect::<Vec<_>>()
        }
        other => panic!("{other:?}"),
    };
    let one_way = [0., 7.5, 9., 8., 0., -1., 9., 4., 0.];
    assert_eq!(times("Times\n;1;2;3\n1;0;7,5;9\n3;9;4;-\n2;8;0;\n"), one_way);
    assert_eq!(times("from,to,seconds\n1,2,450\n1,3,540\n2,1,480\n3,1,540\n3,2,240\n"), one_way);
    assert_eq!(times(",1,2,3\n1,0,5,6\n2,,0,7\n3,,,0\n"), [0., 5., 6., 5., 0., 7., 6., 7., 0.]);
    assert_eq!(rows(&reading(",A,B\nA,0,far\nB,1,0\n").bad_rows), [2]);
}

#[test]
fn a_mapping_is_remembered_for_the_same_headers_in_any_order() {
    let first = table("lat,lon,n1,n2\n57.5,11.25,3,4\n");
    let mut mapping = guess(&first);
    mapping.assign("n2", Some(Field::Customers));
    let mut memory = Memory::default();
    memory.remember(&first, &mapping);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new/mappings.json");
    memory.save(&path).unwrap();
    let memory = Memory::load(&path);
    let recalled = memory.recall(&table("N2,N1,LAT,LON\n8,9,57.5,11.25\n")).unwrap();
    assert_eq!(recalled.field_of("N2"), Some(Field::Customers));
    assert_eq!(memory.recall(&table("lat,lon,n2\n57.5,11.25,3\n")), None);
}

#[test]
fn open_data_has_its_own_habits() {
    let tagged = "Site,Lat,Long\n#loc+name,#geo+lat,#geo+lon\nMill,57.5,11.25\n";
    assert_eq!((reading(tagged).bad_rows, &*import(tagged).spots[0].name), (Vec::new(), "Mill"));
    let bridges = "Länge,Breite,Lage (Breite),Lage (Länge)\n120,12,57.5,11.25\n";
    assert_eq!(import(bridges).spots[0].at, at(57.5, 11.25));
    let requests = "lat,lon,Created,Due Date\n57.5,11.25,10/30/2012,11/07/2012\n";
    assert_eq!(import(requests).start.unwrap(), "2012-11-07T00:00");
}
