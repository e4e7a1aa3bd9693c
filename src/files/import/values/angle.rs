//! Latitudes and longitudes: decimal, or degrees, minutes and seconds with a hemisphere.

use super::{fold, is_among, plain, starts_with_digit, tokens};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    Lat,
    Lon,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle {
    pub degrees: f64,
    /// Known where the text names a hemisphere.
    pub axis: Option<Axis>,
}

/// "O" is missing because it is east in German and west in French.
const HEMISPHERES: [(&str, Axis, f64); 4] = [
    ("n north nord norte с сш 北緯 北纬 북위", Axis::Lat, 1.0),
    ("s south sud sur sul ю юш 南緯 南纬", Axis::Lat, -1.0),
    ("e east est este ost в вд 東経 东经 東經 동경", Axis::Lon, 1.0),
    ("w west ouest oeste з зд 西経 西经", Axis::Lon, -1.0),
];

pub fn parse(text: &str) -> Option<Angle> {
    let decimal = |text: &str| text.replace(',', ".").parse().ok().filter(|n: &f64| n.is_finite());
    if let Some(degrees) = decimal(text) {
        return Some(Angle { degrees, axis: None });
    }
    let text = fold(text);
    let tokens = tokens(&text);
    // In 12d 30m 15s, the s is no hemisphere.
    let is_lettered = tokens.contains(&"m");
    let (mut parts, mut is_negative, mut hemisphere) = (Vec::new(), false, None);
    for (place, &token) in tokens.iter().enumerate() {
        if starts_with_digit(token) {
            parts.push(decimal(token)?);
            continue;
        }
        is_negative |= place == 0 && token.contains('-');
        let token = token.strip_prefix('s').filter(|_| is_lettered && place > 0).unwrap_or(token);
        let word: String = token.chars().filter(|c| !"°'\":-+. 度分秒".contains(*c)).collect();
        if !word.is_empty() && !is_among(&word, "d deg m min sec") {
            let named = HEMISPHERES.iter().find(|(words, ..)| is_among(&word, words))?;
            if hemisphere.replace(named).is_some() || (0 < place && place + 1 < tokens.len()) {
                return None;
            }
        }
    }
    let (_, leading) = parts.split_last()?;
    let is_sound = parts.len() <= 3
        && leading.iter().all(|part| part.fract() == 0.0)
        && parts[1..].iter().all(|&part| part <= 60.0);
    let sign = match hemisphere {
        Some((.., sign)) if is_negative && *sign > 0.0 => return None,
        Some((.., sign)) => *sign,
        None if is_negative => -1.0,
        None => 1.0,
    };
    let size: f64 = parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, per)| part / per).sum();
    is_sound.then_some(Angle { degrees: sign * size, axis: hemisphere.map(|(_, axis, _)| *axis) })
}

/// Two angles in one cell, in the order written. They may stand in brackets after an address,
/// or in a link to a map.
pub fn parse_pair(text: &str) -> Option<[Angle; 2]> {
    const LONGEST: usize = 80;
    let text = plain(text);
    let text = match in_link(&text) {
        Some(pair) => pair,
        None => text.rsplit(['(', '[']).next()?.trim_end_matches([')', ']']).trim().to_owned(),
    };
    if text.len() > LONGEST {
        return None;
    }
    ["; ", ";", "/", "|", ", ", ",", " "].iter().find_map(|separator| {
        text.match_indices(separator).find_map(|(at, _)| {
            let halves = [&text[..at], &text[at + separator.len()..]].map(str::trim);
            let pair = [parse(halves[0])?, parse(halves[1])?];
            let is_whole = |half: &&str| half.contains('°') || !half.contains(' ');
            let is_clear = match pair.map(|angle| angle.axis) {
                [Some(first), Some(second)] => first != second,
                [None, None] => halves.iter().all(is_whole),
                _ => false,
            };
            // The minutes of one angle are not a second angle.
            (is_clear && halves[0].contains('°') == halves[1].contains('°')).then_some(pair)
        })
    })
}

/// The two numbers that a link to a map points at, with a comma between them.
fn in_link(text: &str) -> Option<String> {
    // What follows `/@` is the centre of the view. A place's pin has its own position, and the
    // centre of a route is no place at all.
    let pin = text.rsplit_once("!3d").map(|(_, rest)| rest).filter(|rest| rest.contains("!4d"));
    let leads = ["/@", "q=", "ll=", "query=", "geo:"].into_iter();
    let mut leads = leads.filter(|&lead| lead != "/@" || !text.contains("/dir/"));
    let rest = pin.or_else(|| leads.find_map(|lead| Some(text.split_once(lead)?.1)))?;
    let numbers = rest.replace("%2C", ",").replace("%2c", ",").replace("!4d", ",");
    Some(numbers.split([',', '&', '/', '?', ';', '!']).take(2).collect::<Vec<_>>().join(","))
}
