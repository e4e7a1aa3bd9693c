//! The rows of the comparisons. Like a plan they are results and not edits, so undo does not change them.

use super::Revision;
use crate::model::Scenario;
use crate::model::what_if::{Question, Row, WhatIf};
use crate::what_if::rows_in_use;

#[derive(Clone)]
pub struct Answers {
    rows: [Vec<Row>; 3],
    /// The substance of the document that each question was answered for; `None` if from a file.
    made_for: [Option<Revision>; 3],
    revision: Revision,
}

impl Answers {
    pub(super) fn take_from(what_if: &mut WhatIf) -> Self {
        let rows = Question::ALL.map(|question| std::mem::take(what_if.rows_mut(question)));
        Self { rows, made_for: [None; 3], revision: Revision::fresh() }
    }

    /// The scenario as it is saved and exported.
    pub(super) fn put_into(&self, scenario: &Scenario) -> Scenario {
        let mut whole = scenario.clone();
        for question in Question::ALL {
            *whole.what_if.rows_mut(question) = match question {
                Question::Variants => rows_in_use(scenario, self.rows(question)),
                _ => self.rows(question).to_vec(),
            };
        }
        whole
    }

    pub(super) fn set(&mut self, question: Question, rows: Vec<Row>, substance: Revision) {
        self.rows[question as usize] = rows;
        self.made_for[question as usize] = Some(substance);
        self.revision = Revision::fresh();
    }

    pub fn rows(&self, question: Question) -> &[Row] {
        &self.rows[question as usize]
    }

    pub fn is_empty(&self) -> bool {
        self.rows.iter().all(Vec::is_empty)
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub(super) fn is_made_for(&self, question: Question, substance: Revision) -> bool {
        self.made_for[question as usize] == Some(substance)
    }
}
