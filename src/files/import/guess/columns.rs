//! Gives each field the column whose header and values fit it best.

mod shifts;

use std::collections::HashSet;

use jiff::civil::Date;

use super::header::{FoldedNames, Header, OWN_NAME, WHOLE};
use super::vocabulary;
use crate::files::import::field::{Field, Form, Kind};
use crate::files::import::mapping::Mapping;
use crate::files::import::notation::{DateOrder, DecimalMark, Unit};
use crate::files::import::table::{Row, Table};
use crate::files::import::values::{date, duration, number, shift, yes_or_no};
use crate::model::ShiftPattern;

const SAMPLE: usize = 200;

pub struct Columns<'a> {
    pub table: &'a Table,
    pub rows: Vec<&'a Row>,
    pub headers: Vec<Header>,
    /// The columns that have no meaning yet.
    pub free: Vec<usize>,
}

impl<'a> Columns<'a> {
    pub fn new(table: &'a Table, rows: Vec<&'a Row>) -> Self {
        let headers: Vec<Header> = table.headers.iter().map(|text| Header::new(text)).collect();
        Self { table, rows, free: (0..headers.len()).collect(), headers }
    }

    pub fn texts(&self, column: usize) -> impl Iterator<Item = &'a str> {
        let cells = self.rows.iter().map(move |row| row.cell(column));
        cells.filter(|cell| !cell.is_blank()).map(|cell| cell.text.as_str())
    }

    /// The share of the column's first values that pass; 0 if it has none.
    pub fn share(&self, column: usize, passes: impl Fn(&str) -> bool) -> f64 {
        let sample = || self.texts(column).take(SAMPLE);
        sample().filter(|text| passes(text)).count() as f64 / sample().count().max(1) as f64
    }

    pub fn take(&mut self, column: usize, field: Field, mapping: &mut Mapping) {
        self.free.retain(|&other| other != column);
        mapping.columns.insert(field, self.table.headers[column].clone());
    }

    pub fn guess(mut self, mapping: &mut Mapping) {
        if mapping.kind == Kind::Teams {
            shifts::guess_hours(&mut self, mapping);
        }
        let mut candidates = Vec::new();
        let fields = mapping.kind.fields().iter();
        for &field in fields.filter(|field| !field.is_positional() && !field.is_of_supply()) {
            for &column in &self.free {
                let score = self.headers[column].score(field);
                if score > 0 && self.fits(column, field, score) {
                    candidates.push((std::cmp::Reverse(score), column, field));
                }
            }
        }
        // In a list of teams, a column "depot" is their depot and not their name.
        candidates.sort_by_key(|&(score, column, field)| (field == Field::Name, score, column));
        for (_, column, field) in candidates {
            if self.free.contains(&column) && !mapping.columns.contains_key(&field) {
                self.take(column, field, mapping);
            }
        }
        if mapping.kind == Kind::Teams {
            shifts::guess_stay(&mut self, mapping);
        }
        if mapping.kind != Kind::Matrix {
            self.guess_by_values(mapping);
        }
        if mapping.kind == Kind::Spots {
            self.guess_damage(mapping);
        }
    }

    fn distinct(&self, column: usize) -> usize {
        self.texts(column).collect::<HashSet<_>>().len()
    }

    pub fn fits(&self, column: usize, field: Field, score: u32) -> bool {
        let filled = self.texts(column).count();
        let mostly = |passes: &dyn Fn(&str) -> bool| self.share(column, passes) >= 0.6;
        match (field, field.form()) {
            (Field::Id, _) => {
                let distinct = self.distinct(column);
                let repeats_allowed = if score >= WHOLE { (filled / 50).max(2) } else { 0 };
                let has_own_name = score == OWN_NAME
                    && self.rows.len() < 20
                    && self.texts(column).any(|id| id != "0");
                has_own_name
                    || (distinct * 2 > self.rows.len() && filled - distinct <= repeats_allowed)
            }
            _ if self.table.is_relight_table() && score == OWN_NAME => true,
            // In GIS layers, a column "area" is mostly a size.
            (Field::Area, _) => {
                !mostly(&|text| is_number(text) && (text.contains(['.', ',']) || text.len() > 3))
            }
            // A column with the field's own name is always taken, so that its bad cells are reported.
            _ if score == OWN_NAME && field != Field::Name => true,
            (Field::Name, _) if score == OWN_NAME => {
                filled * 10 > self.rows.len() || self.rows.iter().all(|row| row.shape.is_none())
            }
            (Field::Name, _) => filled * 2 > self.rows.len() && self.share(column, is_words) >= 0.6,
            (_, Form::Duration) => mostly(&is_duration),
            (_, Form::Count) => mostly(&|text| {
                number::parse_rough(text, DecimalMark::Point).is_some() || is_number(text)
            }),
            (_, Form::Number) => mostly(&is_number),
            (_, Form::Time) => mostly(&|text| {
                is_duration(text)
                    || is_date(text)
                    || date::parse_time_of_day(text).is_some()
                    || date::parse_without_year(text, Date::constant(2000, 1, 1)).is_some()
            }),
            (_, Form::Shift) if score < WHOLE => mostly(&|text| {
                shift::name_and_hours(text).is_ok()
                    || shift::named(text, &ShiftPattern::usual()).is_some()
            }),
            (_, Form::YesOrNo) => mostly(&|text| yes_or_no(text).is_some()),
            _ => filled > 0,
        }
    }

    /// For columns whose headers say nothing.
    fn guess_by_values(&mut self, mapping: &mut Mapping) {
        let rows = self.rows.len();
        let is_code = |text: &str| {
            text.len() <= 40
                && text.contains(char::is_numeric)
                && !text.contains([' ', '.', ',', ':'])
                && !is_date(text)
        };
        let is_first_free = self.free.first() == Some(&0) && !self.headers[0].is_known();
        if is_first_free && !mapping.columns.contains_key(&Field::Id) {
            let is_count = self.share(0, |text| is_number(text) && !text.starts_with('0')) == 1.0;
            if self.distinct(0) == rows && self.share(0, is_code) == 1.0 && !is_count {
                self.take(0, Field::Id, mapping);
            }
        }
        let unknown = self.free.iter().copied().filter(|&column| !self.headers[column].is_known());
        let mut names = unknown
            .filter(|&it| self.share(it, is_words) >= 0.9 && self.distinct(it) * 10 >= rows * 7);
        if let Some(column) = names.next().filter(|_| !mapping.columns.contains_key(&Field::Name)) {
            self.take(column, Field::Name, mapping);
        }
    }

    /// The kind of damage sets default repair times, and makes a better note than boilerplate.
    fn guess_damage(&mut self, mapping: &mut Mapping) {
        const MOST_KINDS: usize = 40;
        let names = FoldedNames::of(&vocabulary::DAMAGE);
        let scored = self.free.iter().map(|&it| (self.headers[it].score_among(&names), it));
        let best = scored
            .filter(|&(score, it)| score > 0 && (1..=MOST_KINDS).contains(&self.distinct(it)))
            .min_by_key(|&(score, it)| (std::cmp::Reverse(score), it));
        let Some((_, column)) = best else { return };
        mapping.work_by = Some(self.table.headers[column].clone());
        let is_boilerplate = |notes: usize| {
            self.headers[notes].score(Field::Notes) < OWN_NAME
                && self.distinct(notes) * 50 <= self.texts(notes).count()
        };
        if mapping.column(self.table, Field::Notes).is_none_or(is_boilerplate) {
            self.take(column, Field::Notes, mapping);
        }
    }
}

fn is_number(text: &str) -> bool {
    number::parse(text, DecimalMark::Point).is_some()
}

fn is_duration(text: &str) -> bool {
    duration::parse(text, Unit::Minutes, DecimalMark::Point).is_some()
}

fn is_date(text: &str) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst].iter().any(|&it| date::parse(text, it).is_some())
}

fn is_words(text: &str) -> bool {
    text.len() <= 200
        && text.contains(char::is_alphabetic)
        && !text.contains("://")
        && !is_date(text)
}
