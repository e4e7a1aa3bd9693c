//! Formats, broken files, the cache and cancelling.

use std::fs;
use std::io::Write as _;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::*;
use crate::model::GOTHENBURG;
use crate::travel::roads::{Cancelled, StageProgress};

fn street(tags: &str) -> String {
    Sketch::new(&["a b c"]).way("abc", &format!("highway=residential, {tags}")).xml()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

#[test]
fn each_form_of_xml_gives_the_same_roads() {
    let plain = street("name=Fish &amp; Chips");
    let network = load(plain.as_bytes()).unwrap();
    assert_eq!(network.nearest_road(at(0.0, 0.0)).unwrap().name, "Fish & Chips");
    let deleted = "<way id='7' action='delete'><nd ref='97'/><nd ref='99'/>\
        <tag k='highway' v='primary'/></way></osm>";
    for form in [
        gzipped(&plain),
        format!("\u{feff}<?xml version='1.0'?>\r\n<!-- A town -->{plain}").into_bytes(),
        plain.replace("</osm>", deleted).into_bytes(),
        plain.repeat(2).into_bytes(),
    ] {
        assert_eq!(load(&form).unwrap().graph, network.graph);
    }
}

#[test]
fn ways_may_carry_their_own_positions() {
    let xml = "<osm><way id='-1'><nd ref='1' lat='0' lon='0'/><nd ref='2' lat='0' lon='0.01'/>\
        <tag k='highway' v='service'/></way></osm>";
    let [_, north_east] = load(xml.as_bytes()).unwrap().bounds();
    assert!(is_near(north_east, Position::Globe { lat: 0.0, lon: 0.01 }));
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    for whole in [street("").into_bytes(), gzipped(&street("")), generated(12)] {
        load(&whole).unwrap();
        for length in 0..whole.len() {
            assert!(load(&whole[..length]).is_err(), "{length} of {} bytes", whole.len());
        }
    }
    let into_next_block = [generated(12), vec![0, 0]].concat();
    assert!(matches!(load(&into_next_block), Err(LoadError::Damaged(_))));
}

#[test]
fn a_changed_byte_is_refused_or_harmless() {
    let whole = generated(12);
    let sound = load(&whole).unwrap();
    for index in 0..whole.len() {
        let mut changed = whole.clone();
        changed[index] ^= 0x14;
        assert!(load(&changed).ok().is_none_or(|network| network.graph == sound.graph), "{index}");
    }
}

#[test]
fn a_wrong_file_is_named_for_what_it_is() {
    let paths_only = Sketch::new(&["ab"]).way("ab", "highway=footway").xml();
    let comma = street("").replace("lat='-0'", "lat='0,5'");
    for (content, words) in [
        ("", "is empty"),
        ("{\"type\": \"FeatureCollection\"}", "is not OpenStreetMap data"),
        ("<html><body>Not found</body></html>", "is not OpenStreetMap data"),
        (&"<osm>".repeat(100), "nested too deeply"),
        ("BZh91AY", "must be unpacked"),
        (&paths_only, "holds no roads for cars"),
        (&comma, "lat=\"0,5\" is not a number"),
        ("<osm><remark> runtime error: timed out </remark></osm>", "gave up halfway"),
    ] {
        let problem = load(content.as_bytes()).unwrap_err().diagnostic(Path::new("map")).problem;
        assert!(problem.contains(words), "{problem}");
    }
}

#[test]
fn an_element_without_end_is_refused() {
    let bomb = [gzipped("<osm>"), gzipped(&"a".repeat(1 << 20)).repeat(70)].concat();
    let problem = load(&bomb).unwrap_err().diagnostic(Path::new("map")).problem;
    assert!(problem.contains("over the limit of 64 MB"), "{problem}");
}

/// The roads, and whether they had to be built.
fn load_cached(file: &Path, cache: &Path) -> (RoadNetwork, bool) {
    let was_built = AtomicBool::new(false);
    let report = |progress: StageProgress| {
        was_built.fetch_or(progress.stage == "Joining the roads", Ordering::Relaxed);
    };
    let watch = Watch { report: &report, ..Watch::none() };
    (RoadNetwork::load_with_cache(file, Some(cache), watch).unwrap(), was_built.into_inner())
}

#[test]
fn the_cache_is_used_until_it_is_damaged() {
    let (folder, file) = file_with(street("").as_bytes());
    let cache = folder.path().join("cache");
    let (first, _) = load_cached(&file, &cache);
    let entry = fs::read_dir(&cache).unwrap().next().unwrap().unwrap().path();
    let sound = fs::read(&entry).unwrap();
    let mut flipped = sound.clone();
    flipped[9] ^= 1;
    for (content, is_damaged) in
        [(&sound[..], false), (&flipped, true), (&sound[..20], true), (&[], true)]
    {
        fs::write(&entry, content).unwrap();
        let (network, was_built) = load_cached(&file, &cache);
        assert_eq!((&network.graph, was_built), (&first.graph, is_damaged));
        assert_eq!(fs::read(&entry).unwrap(), sound);
    }
    assert!(load_cached(&file, &file).1, "a cache that cannot be written is done without");
}

#[test]
fn a_cache_with_any_byte_changed_or_cut_off_is_built_anew() {
    let (folder, file) = file_with(street("").as_bytes());
    let cache = folder.path().join("cache");
    load_cached(&file, &cache);
    let entry = fs::read_dir(&cache).unwrap().next().unwrap().unwrap().path();
    let sound = fs::read(&entry).unwrap();
    for index in 0..sound.len() {
        let changed = [&sound[..index], &[!sound[index]], &sound[index + 1..]].concat();
        for damaged in [&changed, &sound[..index]] {
            fs::write(&entry, damaged).unwrap();
            assert!(load_cached(&file, &cache).1, "byte {index}");
        }
    }
}

#[test]
fn an_edit_that_keeps_size_and_date_is_noticed_and_old_entries_go() {
    let (folder, file) = file_with(street("maxspeed=10").as_bytes());
    let (cache, date) =
        (folder.path().join("cache"), fs::metadata(&file).unwrap().modified().unwrap());
    for limit in 10..20 {
        fs::write(&file, street(&format!("maxspeed={limit}"))).unwrap();
        fs::File::options().append(true).open(&file).unwrap().set_modified(date).unwrap();
        assert!(load_cached(&file, &cache).1);
    }
    assert_eq!(fs::read_dir(&cache).unwrap().count(), 6);
    let (network, _) = load_cached(&file, &cache);
    assert!(network.is_from(&file));
    fs::write(&file, street("")).unwrap();
    assert!(!network.is_from(&file));
}

#[test]
fn loading_and_routing_report_progress_and_can_be_cancelled() {
    let (_folder, file) = file_with(&generated(50));
    let (stop, stages) = (AtomicBool::new(false), Mutex::new(Vec::new()));
    let report =
        |progress: StageProgress| stages.lock().unwrap().push((progress.stage, progress.fraction));
    let watch = Watch { stop: &stop, report: &report };
    let network = Arc::new(RoadNetwork::load(&file, watch).unwrap());
    assert!(stages.lock().unwrap().contains(&("Placing the roads", 1.0)));
    stop.store(true, Ordering::Relaxed);
    assert_eq!(RoadNetwork::load(&file, watch).unwrap_err(), LoadError::Cancelled);
    let times = TravelTimes::on_roads(&scenario(network.bounds()), &network, None, watch);
    assert_eq!(times.unwrap_err(), Cancelled);
}

#[test]
fn the_built_in_roads_cross_the_river_by_a_detour() {
    let banks = [(57.6995, 11.9330), (57.7065, 11.9385)];
    let mut scenario = scenario(banks.map(|(lat, lon)| Position::Globe { lat, lon }));
    settings(&mut scenario).file = GOTHENBURG.into();
    let drive = TravelTimes::of(&scenario).unwrap().drives(&[(0, 1)]).remove(0).unwrap();
    assert!((4.0..9.0).contains(&drive.km), "{} km between points 850 m apart", drive.km);
}
