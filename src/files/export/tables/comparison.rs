//! The rows of all comparisons as one table.

use super::{Cell, Columns, Sheet};
use crate::model::what_if::{Question, Row};
use crate::model::{Clock, Scenario, Score};
use crate::what_if::{all_restored, gain, is_out_of_date};

pub const NAME: &str = "Comparison";

pub fn comparison(scenario: &Scenario) -> Sheet {
    let clock = Clock::of(scenario).unwrap_or_default();
    let entries = Question::ALL.into_iter().flat_map(|question| {
        let rows = scenario.what_if.rows(question);
        let gain = move |index| gain(rows, index).filter(|_| question == Question::Teams);
        rows.iter().enumerate().map(move |(index, row)| (row, question, gain(index)))
    });
    let mut table: Columns<(&Row, Question, Option<Score>)> = Columns::new(NAME, entries);
    table.add("teams", |(row, ..)| Cell::Exact(row.teams.into()));
    for (index, (name, _)) in Score::default().named().into_iter().enumerate() {
        table.add(name, |(row, ..)| Cell::rounded(row.score().map(|score| score.named()[index].1)));
    }
    table.add("all_restored", |(row, ..)| Cell::rounded(all_restored(scenario, row)));
    table.add("teams_used", |(row, ..)| row.teams_used().map_or(Cell::Empty, Cell::count));
    table.add("objective_gain", |(.., gain)| Cell::rounded(gain.map(|gain| gain.objective)));
    table
        .add("finish_time", |(row, ..)| Cell::local(&clock, row.score().map(|score| score.finish)));
    table.add("comparison", |(_, question, _)| {
        Cell::text(match question {
            Question::Teams => "teams",
            Question::Variants => "variants",
            Question::TradeOff => "trade_off",
        })
    });
    table.add("name", |(row, ..)| Cell::text(&row.name));
    table.add("out_of_date", |(row, ..)| Cell::Flag(is_out_of_date(scenario, row)));
    table.add("note", |(row, ..)| Cell::text(&row.note));
    if Question::ALL
        .iter()
        .flat_map(|&it| scenario.what_if.rows(it))
        .any(|row| !row.details.is_empty())
    {
        table.add("details", |(row, ..)| Cell::text(&row.details));
    }
    table.sheet
}
