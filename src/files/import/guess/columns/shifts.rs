//! Columns such as "From" and "To" in a list of teams: daily hours, or the first and last day.

use super::Columns;
use crate::files::import::field::Field;
use crate::files::import::mapping::Mapping;
use crate::files::import::values::{fold, is_among, shift};

const OPENS: &str = "from start starts starttime begin begins on von beginn de debut desde inicio \
    fran 開始";
const CLOSES: &str = "to until till end ends endtime finish off bis ende a fin hasta slut 終了";
/// Words that mark a header as one of daily hours.
const DAILY: [&str; 5] = ["shift", "workinghours", "hours", "work", "schicht"];

/// Takes a pair of columns with times of day for the shift.
pub fn guess_hours(columns: &mut Columns, mapping: &mut Mapping) {
    let find = |words: &str| {
        columns.free.iter().find_map(|&column| {
            let key = columns.headers[column].key();
            let rest = DAILY.iter().find_map(|word| key.strip_prefix(word));
            // Under a bare "From", 600 is more likely to be minutes since the start.
            let is_count = |text: &str| {
                text == "0" || (!text.starts_with('0') && text.parse().is_ok_and(|n: u32| n > 24))
            };
            let is_sure = rest.is_some() || columns.share(column, is_count) < 1.0;
            let is_empty = rest.is_some() && columns.texts(column).next().is_none();
            let fits = is_empty || columns.share(column, shift::is_time_of_day) >= 0.6;
            (is_among(rest.unwrap_or(key), words) && fits).then_some((column, is_sure))
        })
    };
    if let (Some((from, is_sure)), Some((to, is_also_sure))) = (find(OPENS), find(CLOSES))
        && (is_sure || is_also_sure)
    {
        columns.take(from, Field::ShiftFrom, mapping);
        columns.take(to, Field::ShiftTo, mapping);
    }
}

/// Takes such columns for the team's stay, if no header says so more plainly.
pub fn guess_stay(columns: &mut Columns, mapping: &mut Mapping) {
    for (field, words) in [(Field::AvailableFrom, OPENS), (Field::AvailableUntil, CLOSES)] {
        let is_meant = |&column: &usize| {
            is_among(&fold(&columns.table.headers[column]), words) && columns.fits(column, field, 1)
        };
        let column = columns.free.iter().copied().find(is_meant);
        if let Some(column) = column.filter(|_| !mapping.columns.contains_key(&field)) {
            columns.take(column, field, mapping);
        }
    }
}
