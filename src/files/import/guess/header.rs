//! A header taken apart, and how well it fits a meaning.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::vocabulary::{self, Names};
use crate::files::import::field::Field;
use crate::files::import::notation::Unit;
use crate::files::import::table::clipped;
use crate::files::import::values::{duration, fold, is_among};

/// The header is the field's own name.
pub const OWN_NAME: u32 = 1000;
/// Scores from here up come from a whole header, and lower ones from a part of it.
pub const WHOLE: u32 = 300;

/// [`Names`], folded.
pub struct FoldedNames([Vec<String>; 3]);

impl FoldedNames {
    pub fn of(names: &Names) -> Self {
        let fold_all = |list: &str| list.split_whitespace().map(fold).collect();
        Self([names.whole, names.parts, names.unless].map(fold_all))
    }
}

static FIELDS: LazyLock<BTreeMap<Field, FoldedNames>> = LazyLock::new(|| {
    Field::ALL.iter().map(|&field| (field, FoldedNames::of(&vocabulary::names(field)))).collect()
});

pub struct Header {
    pub words: Vec<String>,
    pub unit: Option<Unit>,
    /// Its words joined: all outside brackets, those that are no unit, and the ends of its path.
    keys: Vec<String>,
}

impl Header {
    pub fn new(text: &str) -> Self {
        let text = clipped(text);
        let bare =
            text.split(['(', '[', '（']).find(|part| !part.trim().is_empty()).unwrap_or(text);
        let (words, outside) = (words(text), words(bare));
        let unit_of = |word: &String| {
            duration::unit_named(word).filter(|_| words.len() > 1 || word.len() > 2)
        };
        let is_filler = |word: &&String| unit_of(word).is_some() || *word == "in";
        let mut keys =
            vec![outside.concat(), outside.iter().filter(|it| !is_filler(it)).cloned().collect()];
        let steps = bare.match_indices('.').filter(|(at, _)| !bare[at + 1..].starts_with(' '));
        keys.extend(steps.map(|(at, _)| self::words(&bare[at + 1..]).concat()));
        Self { unit: words.iter().rev().find_map(unit_of), words, keys }
    }

    pub fn key(&self) -> &str {
        &self.keys[0]
    }

    /// 0 if it does not fit at all.
    pub fn score(&self, field: Field) -> u32 {
        let own = || field.key().chars().filter(|&c| c != '_');
        match self.keys.iter().position(|key| key.chars().eq(own())) {
            _ if field == Field::Id && is_among(self.key(), vocabulary::ROW_NUMBERS) => 1,
            Some(0 | 1) => OWN_NAME,
            Some(_) => WHOLE,
            None => self.score_among(&FIELDS[&field]),
        }
    }

    pub fn score_among(&self, FoldedNames([whole, parts, unless]): &FoldedNames) -> u32 {
        let rank = self.keys.iter().filter_map(|key| whole.iter().position(|it| it == key)).min();
        // A short word must match whole, because it can occur inside another by chance.
        let has = |part: &String| {
            self.words.contains(part) || (part.len() >= 6 && self.key().contains(part.as_str()))
        };
        match rank {
            Some(rank) => 2 * WHOLE - rank as u32,
            None if unless.iter().any(has) => 0,
            None => 50 * parts.iter().filter(|part| has(part)).count().min(5) as u32,
        }
    }

    pub fn is_known(&self) -> bool {
        Field::ALL.iter().any(|&field| !field.is_of_supply() && self.score(field) > 0)
    }
}

/// Folded, and split at signs, at digits and at the capitals of `custAffected`.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in text.chars() {
        let is_hump = last.is_lowercase() && c.is_uppercase();
        if is_hump || (last.is_alphabetic() && c.is_ascii_digit()) {
            spaced.push(' ');
        }
        spaced.push(c);
        last = c;
    }
    let is_break = |c: char| !c.is_alphanumeric() && !"#№".contains(c);
    fold(&spaced).split(is_break).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
