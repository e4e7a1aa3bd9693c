//! Numbers with either decimal mark and any grouping of thousands.

use super::{fold, is_among, plain, tokens};
use crate::files::import::notation::DecimalMark;

/// `mark` only decides for text such as `1,200`, which can be read both ways.
pub fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let text = plain(text);
    let other = if mark == DecimalMark::Point { DecimalMark::Comma } else { DecimalMark::Point };
    strictly(&text, mark).or_else(|| strictly(&text, other))
}

/// The number for a reader who expects a decimal point, and for one who expects a decimal comma.
/// They differ only for text such as `1,200`.
pub fn read_number_both_ways(text: &str) -> Option<[f64; 2]> {
    Some([parse(text, DecimalMark::Point)?, parse(text, DecimalMark::Comma)?])
}

fn strictly(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split([group, ' ', '\'']).collect();
    if let [first, middle @ .., last] = &groups[..] {
        let first = first.trim_start_matches(['-', '+']);
        // India groups by two above the thousands.
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && middle.iter().all(|group| group.len() == 3 || (group.len() == 2 && decimal == '.'))
            && last.len() == 3;
        if !is_grouped {
            return None;
        }
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{}{point}{fraction}", groups.concat()).parse().ok().filter(|n: &f64| n.is_finite())
}

/// What the first number in a text says about the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    None,
    Shows(DecimalMark),
    ReadsBothWays,
}

pub fn evidence(text: &str) -> Evidence {
    let text = plain(text);
    let number = tokens(&text).into_iter().find(|token| super::starts_with_digit(token));
    let number = number.unwrap_or_default().trim_end_matches(['.', ',']);
    match (strictly(number, DecimalMark::Point), strictly(number, DecimalMark::Comma)) {
        (Some(point), Some(comma)) if point != comma => Evidence::ReadsBothWays,
        (Some(_), None) => Evidence::Shows(DecimalMark::Point),
        (None, Some(_)) => Evidence::Shows(DecimalMark::Comma),
        _ => Evidence::None,
    }
}

/// A count as outage feeds blur it: `<5`, `fewer than 20`, `50+`, `about 30 homes`, or a range,
/// which gives its middle.
pub fn parse_rough(text: &str, mark: DecimalMark) -> Option<f64> {
    const HEDGES: &str = "< > <= >= ≤ ≥ ~ ≈ + less fewer more than under over up to about approx \
        ca circa or at least moins plus de menos mas weniger als unter 約 约 未満 以下 以上 軒 \
        戸 件 户 軒未満 戸未満 customer customers homes households meters people clients \
        clientes kunden kunder";
    let text = fold(text);
    let is_hedge =
        |token: &&str| token.split([' ', '.']).all(|w| w.is_empty() || is_among(w, HEDGES));
    let mut tokens = tokens(&text);
    tokens.retain(|token| *token == "to" || !is_hedge(token));
    match tokens[..] {
        [count] => parse(count, mark),
        [from, "-" | "to", to] => Some((parse(from, mark)? + parse(to, mark)?) / 2.0),
        _ => None,
    }
}
