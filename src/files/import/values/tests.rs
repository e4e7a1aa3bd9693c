use proptest::prelude::*;

use super::*;
use crate::files::import::geometry;
use crate::files::import::json::shapes;
use crate::files::import::notation::DateOrder::{DayFirst, MonthFirst};
use crate::files::import::notation::DecimalMark::{Comma, Point};
use crate::files::import::notation::Unit;
use crate::files::import::shape::Shape;

fn degrees(text: &str) -> Option<f64> {
    angle::parse(text).map(|angle| (angle.degrees * 1e4).round() / 1e4)
}

#[test]
fn numbers_take_either_mark_and_any_grouping() {
    for text in
        ["1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345e3", "１２３４．５"]
    {
        assert_eq!(
            [Point, Comma].map(|mark| number::parse(text, mark)),
            [Some(1234.5); 2],
            "{text}"
        );
    }
    assert_eq!([Point, Comma].map(|mark| number::parse("1,200", mark)), [Some(1200.0), Some(1.2)]);
    assert_eq!(number::parse("0,125", Point), Some(0.125));
    assert_eq!(number::parse("12,34,567", Point), Some(1_234_567.0));
    for text in ["", "1,2,3", "12 34", "inf", "NaN", "1e999", "twelve"] {
        assert_eq!(number::parse(text, Point), None, "{text}");
    }
}

#[test]
fn blurred_counts_give_their_bound_or_middle() {
    let counts = ["<5", "Fewer than 20", "50+", "10-20", "約30軒", "up to 8", "many", "5 poles"];
    let expected = [Some(5.), Some(20.), Some(50.), Some(15.), Some(30.), Some(8.), None, None];
    assert_eq!(counts.map(|text| number::parse_rough(text, Point)), expected);
}

#[test]
fn angles_take_minutes_seconds_and_hemispheres() {
    for text in [
        "-0.7333",
        "-0,7333",
        "−0.7333",
        "-00°44'",
        "0°44′00″S",
        "S 0 44",
        "0°44'W",
        "0d 44m 0s S",
        "-0d44m0s",
        "-0:44:00",
        "0.7333° s",
        "南緯0度44分",
    ] {
        assert_eq!(degrees(text), Some(-0.7333), "{text}");
    }
    assert_eq!(degrees("57°42'04,3''N"), Some(57.7012));
    for text in ["57°72'", "57.5°30'", "-57°N", "11°O", "57N 11E", "about 57", "38.882.542"] {
        assert_eq!(degrees(text), None, "{text}");
    }
}

#[test]
fn two_angles_share_a_cell() {
    for text in [
        "57.5, 11.25",
        "57.5,11.25",
        "57.5 11.25",
        "57,5; 11,25",
        "57,5, 11,25",
        "57,5 11,25",
        "57°30'N 11°15'E",
        "N 57 30 E 11 15",
        "57° 30', 11° 15'",
        "Oak St 4\n(57.5, 11.25)",
        "https://maps.example/place/@57.5,11.25,17z",
        "geo:57.5,11.25",
    ] {
        let pair = angle::parse_pair(text).map(|pair| pair.map(|angle| angle.degrees));
        assert_eq!(pair, Some([57.5, 11.25]), "{text}");
    }
    assert_eq!(angle::parse_pair("57° 30'"), None);
}

#[test]
fn durations_take_units_and_clock_form() {
    for text in [
        "90",
        "1:30",
        "01:30:00",
        "1.5 h",
        "1,5 Std.",
        "1h30",
        "1 hour and 30 minutes",
        "90 min",
        "PT1H30M",
        "PT01H30M00S",
        "1時間30分",
        "5400s",
        "0.0625 days",
    ] {
        assert_eq!(duration::parse(text, Unit::Minutes, Point), Some(90.0), "{text}");
    }
    assert_eq!(duration::parse("1.5", Unit::Hours, Point), Some(90.0));
    assert_eq!(duration::parse("90 min", Unit::Hours, Point), Some(90.0));
    for text in ["1:75", "-1:30", "-2 h", "P1M", "2 weeks", "1-2 h", "soon"] {
        assert_eq!(duration::parse(text, Unit::Minutes, Point), None, "{text}");
    }
}

#[test]
fn dates_take_the_usual_spellings() {
    let local = |text, order| date::parse(text, order).map(|it| it.local.to_string());
    for text in [
        "2026-09-04T18:00",
        "2026-09-04 18:00:00.000",
        "2026/9/4 18:00",
        "04.09.2026 18:00",
        "9/4/26 6:00 PM",
        "4 Sep 2026 18:00",
        "September 4th, 2026 at 6 pm",
        "4-Sep-26 18:00",
        "Fri, 04 Sep 2026 18:00:00 GMT",
        "2026年9月4日 18時00分",
        "4. September 2026, 18:00 Uhr",
    ] {
        assert_eq!(local(text, MonthFirst).as_deref(), Some("2026-09-04T18:00:00"), "{text}");
    }
    assert_eq!(local("9/4/2026", DayFirst).unwrap(), "2026-04-09T00:00:00");
    assert_eq!(local("2026-09-04 12:10 am", DayFirst).unwrap(), "2026-09-04T00:10:00");
    assert_eq!(local("2026-02-30", DayFirst), None);
    let offset = date::parse("2026-09-04T18:00-05:30", DayFirst).unwrap().offset.unwrap();
    assert_eq!(offset.seconds(), -19_800);
    assert_eq!(date::from_serial(46279.75).unwrap().local.to_string(), "2026-09-14T18:00:00");
    assert_eq!(date::from_epoch(1727481699e3).unwrap().local.to_string(), "2024-09-28T00:01:39");
}

#[test]
fn a_cell_may_hold_a_whole_shape() {
    for text in [
        "POINT (1 2)",
        "point z (1 2 9)",
        "SRID=4326;POINT(1 2)",
        r#"{"type": "Point", "coordinates": [1, 2]}"#,
        "0101000020E6100000000000000000F03F0000000000000040",
    ] {
        assert_eq!(geometry::parse(text), Some(Shape::Point([1.0, 2.0])), "{text}");
    }
    assert_eq!(shapes::encoded_point("_p~iF~ps|U"), Some(Shape::Point([-120.2, 38.5])));
    assert_eq!(geometry::parse(&("GEOMETRYCOLLECTION(".repeat(50_000) + ")")), None);
}

proptest! {
    #![proptest_config(crate::files::import::tests::seeded(400))]

    #[test]
    fn degrees_minutes_and_seconds_read_back(d in 0..90u8, m in 0..60u8, s in 0..60u8, south: bool) {
        let size = f64::from(d) + f64::from(m) / 60.0 + f64::from(s) / 3600.0;
        let (sign, letter, expected) = if south { ("-", "S", -size) } else { ("", "N", size) };
        for text in [format!("{sign}{d:02}°{m}'{s}\""), format!("{d} {m} {s} {letter}")] {
            prop_assert!((angle::parse(&text).unwrap().degrees - expected).abs() < 1e-9);
        }
    }

    #[test]
    fn whatever_is_read_from_any_text_is_finite(text in "[0-9 :.,/°'+a-pNSTZ時é(-]{0,24}") {
        let numbers = [
            number::parse(&text, Point),
            number::parse_rough(&text, Comma),
            duration::parse(&text, Unit::Minutes, Point),
            angle::parse(&text).map(|angle| angle.degrees),
            angle::parse_pair(&text).map(|pair| pair[1].degrees),
            date::parse(&text, DayFirst).map(|moment| moment.local.year().into()),
        ];
        prop_assert!(numbers.into_iter().flatten().all(f64::is_finite));
    }
}
