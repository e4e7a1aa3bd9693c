//! The what-if comparisons: for each, what it found, its charts and its table.

use super::chart::{Axis, Legend, Plot, line_sample};
use super::document::{Document, Orientation, heading};
use super::labels::Labels;
use super::lists::plain;
use super::page::{Align, Page, Rect};
use super::style::{ACCENT, ALERT, BODY, HEADING, LABEL, MUTED, NOTE, Pen, SMALL, WHITE, series};
use super::table::{Cell, Column, Table};
use super::words::time_base;
use crate::evaluate::Curve;
use crate::files::export::numbers::number;
use crate::model::what_if::{Question, Row};
use crate::model::{Clock, Scenario, Score, duration_text};
use crate::what_if::{
    HOW_TEAMS_CHANGE, describe, differences, enough_teams, findings_text, goal_text, has_deadlines,
    is_out_of_date,
};

const OUT_OF_DATE: &str = "The scenario was edited after some what-if rows were worked out. \
                           They are marked as out of date.";
const MOST_CURVES: usize = 10;

struct Comparison<'a> {
    scenario: &'a Scenario,
    clock: Clock,
    question: Question,
    rows: &'a [Row],
    out_of_date: Vec<bool>,
}

pub fn add(document: &mut Document, scenario: &Scenario, warnings: &mut Vec<String>) {
    for question in Question::ALL {
        let rows = scenario.what_if.rows(question);
        let out_of_date: Vec<_> = rows.iter().map(|row| is_out_of_date(scenario, row)).collect();
        if out_of_date.contains(&true) && !warnings.iter().any(|given| given == OUT_OF_DATE) {
            warnings.push(OUT_OF_DATE.into());
        }
        let clock = Clock::of(scenario).unwrap_or_default();
        if !rows.is_empty() {
            Comparison { scenario, clock, question, rows, out_of_date }.add(document);
        }
    }
}

impl Comparison<'_> {
    fn add(&self, document: &mut Document) {
        let goal = format!(" Goal: {}.", goal_text(&self.scenario.objective));
        let (title, goal) = match self.question {
            Question::Teams => ("What if: how many teams?", goal),
            Question::Variants => ("What if: variants", goal),
            Question::TradeOff => ("What if: finish soonest, or fewest hours out?", String::new()),
        };
        document.section(
            title,
            &(time_base(self.scenario, &self.clock) + &goal),
            Orientation::Portrait,
        );
        if self.out_of_date.contains(&true) {
            document.paragraph(OUT_OF_DATE, BODY.bold().coloured(ALERT));
            document.gap();
        }
        if self.solved().next().is_some() {
            match self.question {
                Question::Teams => self.add_team_charts(document),
                Question::Variants => self.add_curves(document),
                Question::TradeOff => self.add_trade_off(document),
            }
            document.gap();
        }
        document.table(&self.table());
        document.paragraph(&self.footnote(), NOTE);
    }

    fn solved(&self) -> impl Iterator<Item = (&Row, Score)> + Clone {
        self.rows.iter().filter_map(|row| Some((row, row.score()?)))
    }

    fn range(&self, of: impl Fn(&Score) -> f64) -> [f64; 2] {
        let values = self.solved().map(|(_, score)| of(&score));
        values.fold([f64::INFINITY, 0.0], |[low, high], value| [low.min(value), high.max(value)])
    }

    fn add_team_charts(&self, document: &mut Document) {
        findings_text(self.scenario, self.rows)
            .iter()
            .for_each(|finding| document.paragraph(finding, HEADING));
        document.gap();
        let (strip, key) = (document.take(210.0), document.take(14.0));
        let legend = Legend::new(document.fonts, ["Finish", "90% restored"], key.width());
        let page = document.page();
        legend.draw(page, key, |page, index, rect| line_sample(page, rect, series(index, 1.4)));
        let done_by = self.scenario.what_if.done_by;
        let latest = self.range(|score| score.finish)[1].max(done_by.unwrap_or(0.0));
        let times = Axis::times(&self.clock, 0.0, latest * 1.12, 7);
        let frame = heading(page, strip.column(0, 2, 18.0), "Finish, by number of teams");
        let plot = self.plot_counts(page, frame, times, &[|it| it.finish, |it| it.restored_90]);
        if let Some(time) = done_by {
            let y = plot.at([0.0, time])[1];
            page.line([[plot.area.left, y], [plot.area.right, y]], Pen::new(MUTED, 0.7).dashed());
            let label = format!("Done by {}", self.clock.text(time));
            page.text([plot.area.right, y - 6.0], Align::Right, &label, LABEL.bold());
        }
        let hours = Axis::numbers(0.0, self.range(hours_out)[1] * 1.1, 6);
        let frame =
            heading(page, strip.column(1, 2, 18.0), "Customer-hours out, by number of teams");
        self.plot_counts(page, frame, hours, &[hours_out]);
    }

    fn plot_counts(
        &self,
        page: &mut Page,
        frame: Rect,
        y: Axis,
        lines: &[fn(&Score) -> f64],
    ) -> Plot {
        let counts = || self.rows.iter().map(|row| row.teams);
        let x = Axis::counts(counts().min().unwrap_or(0), counts().max().unwrap_or(0), 10);
        let plot = Plot::new(page, frame, x, y);
        if let Some(row) = enough_teams(self.rows) {
            plot.mark(page, row.teams.into(), "More stop helping");
        }
        for (index, value) in lines.iter().enumerate() {
            let pen = series(index, 1.4);
            let points: Vec<_> = self
                .solved()
                .map(|(row, score)| plot.at([row.teams.into(), value(&score)]))
                .collect();
            page.line(points.clone(), pen);
            for &point in points.iter().filter(|_| points.len() <= 30) {
                page.circle(
                    point,
                    2.0,
                    if index == 0 { pen.colour } else { WHITE },
                    Pen::new(pen.colour, 0.8),
                );
            }
        }
        plot
    }

    fn add_curves(&self, document: &mut Document) {
        let curve = |row: &Row| Some(Curve::of_plan(self.scenario, row.plan.as_ref()?));
        let curves: Vec<_> = self.rows.iter().filter_map(curve).take(MOST_CURVES).collect();
        let names = self.solved().take(MOST_CURVES).map(|(row, _)| row.name.as_str());
        let legend = Legend::new(document.fonts, names, document.free.width());
        document.heading("Customers without service");
        let (frame, key) = (document.take(240.0), document.take(legend.height + 4.0));
        let page = document.page();
        let pen = |index: usize| series(index, if index == 0 { 1.8 } else { 1.2 });
        let plot = Plot::for_curves(page, frame, &self.clock, curves.iter());
        curves
            .iter()
            .enumerate()
            .for_each(|(index, curve)| page.line(plot.curve(curve), pen(index)));
        let key = Rect { top: key.top + 4.0, ..key };
        legend.draw(page, key, |page, index, rect| line_sample(page, rect, pen(index)));
    }

    fn add_trade_off(&self, document: &mut Document) {
        if self.rows.len() == 1 {
            return document.paragraph("One plan was the best found in both respects.", HEADING);
        }
        document.heading("Customer-hours out, by finish");
        let padded = |[low, high]: [f64; 2]| {
            [(low - 0.1 * (high - low)).max(0.0), high + 0.1 * (high - low)]
        };
        let ([first, last], [low, high]) =
            (padded(self.range(|it| it.finish)), padded(self.range(hours_out)));
        let frame = document.take(240.0);
        let page = document.page();
        let plot = Plot::new(
            page,
            frame,
            Axis::times(&self.clock, first, last, 7),
            Axis::numbers(low, high, 6),
        );
        let points: Vec<_> =
            self.solved().map(|(_, it)| plot.at([it.finish, hours_out(&it)])).collect();
        page.line(points.clone(), Pen::new(ACCENT, 1.0));
        Labels::new(plot.area.shrunk(-10.0)).discs(page, 1, &points);
    }

    fn table(&self) -> Table {
        let (first, last) = match self.question {
            Question::Teams => ("Teams", "Gain from the added team"),
            Question::Variants => ("Variant", "Against the first row"),
            Question::TradeOff => ("Plan", "Against the first row"),
        };
        let has_lateness = has_deadlines(self.scenario);
        let mut columns = vec![(first, Column::Text(1.0))];
        columns.extend(
            ["Finish", "90%\nrestored", "Customer-\nhours out"].map(|name| (name, Column::Number)),
        );
        columns.extend(has_lateness.then_some(("Lateness", Column::Number)));
        columns.extend([("", Column::Number), (last, Column::Text(1.1))]);
        let (last_column, mut table) = (columns.len() - 1, Table::new(columns));
        for (index, row) in self.rows.iter().enumerate() {
            let mut cells = vec![self.name_cell(index)];
            if let Some(score) = row.score() {
                let times = [score.finish, score.restored_90].map(|time| self.clock.text(time));
                cells.extend(times.into_iter().chain([number(hours_out(&score))]).map(plain));
                cells.extend(has_lateness.then(|| plain(duration_text(score.lateness))));
                let base = index
                    .checked_sub(1)
                    .map(|before| if self.question == Question::Teams { before } else { 0 });
                let base = base.and_then(|base| self.rows[base].score());
                let change =
                    base.map(|base| difference(self.question, &base, &score)).unwrap_or_default();
                cells.extend([Cell::default(), plain(change)]);
            } else {
                cells.resize_with(last_column, Cell::default);
                cells.push(plain(format!("No plan. {}", row.note)));
            }
            table.row(cells);
        }
        table
    }

    fn name_cell(&self, index: usize) -> Cell {
        let row = &self.rows[index];
        let idle = row.teams_used().map_or(0, |used| (row.teams as usize).saturating_sub(used));
        let changes = row.changes.iter().map(|change| describe(self.scenario, change));
        let (name, detail) = match self.question {
            Question::Teams if idle > 0 => (row.name.clone(), format!("{idle} without work")),
            Question::Teams => (row.name.clone(), String::new()),
            Question::Variants => (row.name.clone(), changes.collect::<Vec<_>>().join(", ")),
            Question::TradeOff => (format!("{}. {}", index + 1, row.name), String::new()),
        };
        let note = if row.plan.is_some() { row.note.as_str() } else { "" };
        Cell::new(&name, SMALL.bold())
            .and(if detail.eq_ignore_ascii_case(&name) { "" } else { &detail }, NOTE)
            .and(note, SMALL)
            .and(&row.details, NOTE)
            .and(
                if self.out_of_date[index] { "Out of date" } else { "" },
                SMALL.bold().coloured(ALERT),
            )
    }

    fn footnote(&self) -> String {
        let finish = if self.scenario.rules.return_to_depot {
            "the last team is back"
        } else {
            "all is repaired"
        };
        let mut text = format!("Each row is the best plan found. Finish is when {finish}.");
        if let Some(last) = self.rows.last().filter(|_| self.question == Question::Teams) {
            text += &format!(" {HOW_TEAMS_CHANGE}");
            let terms = last.changes.iter().map(|change| describe(self.scenario, change));
            text.extend(
                terms.filter(|terms| *terms != last.name).map(|terms| format!(" Up to {terms}.")),
            );
        }
        text
    }
}

fn hours_out(score: &Score) -> f64 {
    score.customer_wait / 60.0
}

/// For a variant all that differs; between team counts and goals, the finish and the hours out.
fn difference(question: Question, base: &Score, score: &Score) -> String {
    let shown = match question {
        Question::Variants => *score,
        _ => Score { travel: base.travel, lateness: base.lateness, ..*score },
    };
    let parts = differences(base, &shown, number);
    if parts.is_empty() { "No change".into() } else { parts.join("\n") }
}
