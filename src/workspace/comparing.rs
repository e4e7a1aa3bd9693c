//! Asks the what-if questions, answers them in the background, and knows which rows are out of date.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::{Document, Edit, Revision, TaskKind, Workspace};
use crate::model::what_if::{Change, Question, Row, TeamCounts, Variant, WhatIf};
use crate::model::{Diagnostic, Diagnostics, Scenario};
use crate::what_if::{compare, is_out_of_date, suggest_base};

/// A wider range of team counts is compared in one of these steps.
const MOST_ROWS: u32 = 16;
const STEPS: [u32; 10] = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

pub struct Comparing {
    /// How long a whole comparison searches.
    pub time_limit: Duration,
    /// The latest comparison, and the substance of the document that it is for.
    asked: Option<(Question, Revision)>,
    /// The substance and the answers that the latest check of the rows is for.
    checked: Option<(Revision, Revision)>,
    /// For each question, which of its rows are out of date. It trails an edit by a moment.
    out_of_date: [Vec<bool>; 3],
}

impl Default for Comparing {
    fn default() -> Self {
        let time_limit = Duration::from_secs(15);
        Self { time_limit, asked: None, checked: None, out_of_date: Default::default() }
    }
}

impl Comparing {
    pub(super) fn forget(&mut self) {
        *self = Self { time_limit: self.time_limit, ..Self::default() };
    }
}

/// The counts that were asked for, or else those last compared, or else some around the present.
pub fn team_counts(document: &Document) -> TeamCounts {
    let (scenario, rows) = (document.scenario(), document.answers().rows(Question::Teams));
    let counts = scenario.what_if.team_counts.clone().unwrap_or_else(|| {
        let first = rows.first().and_then(|row| match &row.changes[..] {
            [Change::Teams { count, .. }] => Some(*count),
            _ => None,
        });
        // One team in a hundred gains less than two short searches differ by.
        let present = scenario.present_teams().count() as u32;
        let unit = STEPS.into_iter().rfind(|&step| step <= present / 20).unwrap_or(1);
        let from = first.unwrap_or(present.saturating_sub(2 * unit).max(1));
        TeamCounts { from, to: from.saturating_add(8 * unit), ..TeamCounts::default() }
    });
    let span = counts.to.saturating_sub(counts.from);
    let step = STEPS.into_iter().find(|&step| span.div_ceil(step) < MOST_ROWS);
    TeamCounts { skipped: step.map_or(0, |step| step - 1), ..counts }
}

/// An edit of the questions, which leaves the plan as good as it was.
pub fn question(label: &str, change: impl FnOnce(&mut WhatIf) + Send + 'static) -> Edit {
    Edit { affects_plan: false, ..Edit::new(label, |scenario| change(&mut scenario.what_if)) }
}

pub fn change_variant(number: usize, change: impl FnOnce(&mut Variant) + Send + 'static) -> Edit {
    question("Change variant", move |what_if| what_if.variants.get_mut(number).map_or((), change))
}

/// Adds the change to the variant with this number, or with none makes a new variant of it.
pub fn add_change(variant: Option<usize>, change: Change) -> Edit {
    match variant {
        Some(number) => change_variant(number, |variant| variant.changes.push(change)),
        None => question("Add variant", |what_if| {
            what_if.variants.push(Variant { name: String::new(), changes: vec![change] });
        }),
    }
}

pub fn delete_variant(number: usize) -> Edit {
    question("Delete variant", move |what_if| {
        if number < what_if.variants.len() {
            what_if.variants.remove(number);
        }
    })
}

impl Workspace {
    /// Like [`Self::apply`] for an edit from [`question`]: a what-if on screen stays there.
    pub fn ask(&mut self, edit: Edit) {
        match self.document.apply(edit) {
            Ok(_) => self.notice = None,
            Err(refusal) => self.fail(refusal),
        }
    }

    /// The question that is being answered now.
    pub fn question_under_way(&self) -> Option<Question> {
        self.tasks.get(TaskKind::Compare).filter(|task| !task.is_stopping())?;
        self.comparing.asked.map(|(question, _)| question)
    }

    /// The rows so far stay.
    pub fn stop_comparing(&self) {
        self.tasks.get(TaskKind::Compare).inspect(|task| task.stop());
    }

    /// Its rows replace the old ones as they come in.
    pub fn compare(&mut self, question: Question) {
        // A search and a comparison would compete for the same cores.
        self.stop_solving();
        self.close_preview();
        let (document, substance) = (&self.document, self.document.substance());
        (self.comparing.asked, self.notice) = (Some((question, substance)), None);
        let (edited, counts) = (document.scenario().clone(), team_counts(document));
        let (problem, plan) = (self.problem_for_task(), document.plan_by_ids());
        let (mut settings, limit) = (self.search.settings.clone(), self.comparing.time_limit);
        self.tasks.start(TaskKind::Compare, "Comparing", move |reporter| {
            // With too few teams the scenario itself has errors, and some of its cases have none.
            let travel = problem().ok().map(|problem| problem.all_travel.clone());
            let mut scenario = Scenario { plan: plan(), ..Scenario::clone(&edited) };
            scenario.what_if.team_counts = Some(counts);
            settings.deadline = settings.iterations.is_none().then(|| Instant::now() + limit);
            let mut deliver = |rows: &[Row]| {
                let rows = rows.to_vec();
                reporter.send(move |workspace| workspace.take_rows(question, rows, substance));
            };
            let stop = &reporter.stop;
            let rows = compare(&scenario, travel, question, &settings, stop, &mut deliver);
            deliver(&rows.map_err(first_diagnostic)?);
            Ok(())
        });
    }

    /// Adds a staging base where one should save most, as [`add_change`] does, and compares it.
    pub fn suggest_base(&mut self, variant: Option<usize>) {
        let (scenario, problem) = (self.document.scenario().clone(), self.problem_for_task());
        let substance = self.document.substance();
        self.tasks.start(TaskKind::SuggestBase, "Looking for a staging base", move |reporter| {
            let travel = problem().ok().map(|problem| problem.all_travel.clone());
            let variants = scenario.what_if.variants.clone();
            let changes = variant.and_then(|it| variants.get(it)).map_or(&[][..], |it| &it.changes);
            let base = suggest_base(&scenario, travel, changes, &reporter.stop);
            let change = Change::StagingBase(base.map_err(first_diagnostic)?);
            reporter.send(move |workspace| {
                let document = &workspace.document;
                if document.substance() != substance
                    || document.scenario().what_if.variants != variants
                {
                    let problem = "The scenario changed while a staging base was being looked for.";
                    return workspace.fail(Diagnostic::new(problem, "Ask for a suggestion again."));
                }
                let is_known = variants.iter().any(|known| known.changes == [change.clone()]);
                if variant.is_some() || !is_known {
                    workspace.ask(add_change(variant, change));
                }
                workspace.compare(Question::Variants);
            });
            Ok(())
        });
    }

    fn take_rows(&mut self, question: Question, rows: Vec<Row>, substance: Revision) {
        if !rows.is_empty() {
            self.comparing.out_of_date[question as usize].clear();
            self.document.set_rows(question, rows, substance);
        }
    }

    pub(super) fn stop_comparing_if_overtaken(&mut self) {
        if self.comparing.asked.is_some_and(|(_, made_for)| made_for != self.document.substance()) {
            self.tasks.cancel(TaskKind::Compare);
        }
    }

    pub fn is_row_out_of_date(&self, question: Question, row: usize) -> bool {
        !self.document.answers().is_made_for(question, self.document.substance())
            && self.comparing.out_of_date[question as usize].get(row) == Some(&true)
    }

    /// Each row takes a pass over the whole scenario, so new rows wait until their comparison ends.
    pub(super) fn keep_rows_checked(&mut self) {
        let (answers, substance) = (self.document.answers(), self.document.substance());
        let state = Some((substance, answers.revision()));
        let is_in_doubt = |question| {
            !answers.rows(question).is_empty() && !answers.is_made_for(question, substance)
        };
        let in_doubt = Question::ALL.map(is_in_doubt);
        let is_checked = self.comparing.checked.is_some_and(|(checked, _)| checked == substance)
            && (self.comparing.checked == state || self.tasks.is_running(TaskKind::Compare));
        if is_checked || !in_doubt.contains(&true) {
            return;
        }
        self.comparing.checked = state;
        let (scenario, answers) = (self.document.scenario().clone(), answers.clone());
        self.tasks.start(TaskKind::CheckRows, "Checking the comparisons", move |reporter| {
            let verdicts = Question::ALL.map(|question| {
                let is_wanted = |_: &&Row| {
                    in_doubt[question as usize] && !reporter.stop.load(Ordering::Relaxed)
                };
                let rows = answers.rows(question).iter().take_while(is_wanted);
                rows.map(|row| is_out_of_date(&scenario, row)).collect()
            });
            reporter.send(|workspace| workspace.comparing.out_of_date = verdicts);
            Ok(())
        });
    }
}

pub(super) fn first_diagnostic(Diagnostics(diagnostics): Diagnostics) -> Diagnostic {
    diagnostics.into_iter().next().unwrap_or_else(|| Diagnostic::new("The comparison failed.", ""))
}
