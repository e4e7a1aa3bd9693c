//! Linear expressions and rows, and their text in CPLEX LP format.

use std::fmt::Write;
use std::ops::{Add, Mul, Sub};

/// Some readers cut lines at 255 characters.
const LINE: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable(usize);

#[derive(Clone, Default)]
pub struct Linear {
    terms: Vec<(Variable, f64)>,
    constant: f64,
}

struct Column {
    name: String,
    range: (f64, f64),
    is_binary: bool,
    /// Readers object to bounds on a variable that is in no row.
    is_used: bool,
}

#[derive(Default)]
pub struct Program {
    columns: Vec<Column>,
    rows: String,
    row_count: usize,
}

impl Program {
    pub fn real(&mut self, name: String, least: f64, most: f64) -> Variable {
        let range = (least, most.max(least));
        self.columns.push(Column { name, range, is_binary: false, is_used: false });
        Variable(self.columns.len() - 1)
    }

    pub fn binary(&mut self, name: String) -> Variable {
        let variable = self.real(name, 0.0, 1.0);
        self.columns[variable.0].is_binary = true;
        variable
    }

    pub fn range(&self, variable: Variable) -> (f64, f64) {
        self.columns[variable.0].range
    }

    pub fn at_least(&mut self, label: &str, left: impl Into<Linear>, right: impl Into<Linear>) {
        self.row(label, left.into() - right, ">=");
    }

    pub fn at_most(&mut self, label: &str, left: impl Into<Linear>, right: impl Into<Linear>) {
        self.row(label, left.into() - right, "<=");
    }

    pub fn equal(&mut self, label: &str, left: impl Into<Linear>, right: impl Into<Linear>) {
        self.row(label, left.into() - right, "=");
    }

    /// `left ≥ right` where `condition` is 1 and not 0. The big M is the least that the ranges allow.
    pub fn at_least_if(
        &mut self,
        label: &str,
        condition: impl Into<Linear>,
        left: impl Into<Linear>,
        right: impl Into<Linear>,
    ) {
        let excess = (left.into() - right).merged();
        let least_of = |&(variable, factor): &(Variable, f64)| {
            let (least, most) = self.range(variable);
            factor * if factor > 0.0 { least } else { most }
        };
        let big = -(excess.constant + excess.terms.iter().map(least_of).sum::<f64>());
        if big > 0.0 {
            self.row(label, excess + (Linear::from(1.0) - condition) * big, ">=");
        }
    }

    fn row(&mut self, label: &str, difference: Linear, sense: &str) {
        self.row_count += 1;
        let limit = 0.0 - difference.constant;
        let terms = self.text_of(difference);
        let _ =
            writeln!(self.rows, " {label}_{}:{terms} {sense} {}", self.row_count, number(limit));
    }

    fn text_of(&mut self, linear: Linear) -> String {
        let mut terms = linear.merged().terms;
        if terms.is_empty() {
            terms.push((Variable(0), 0.0));
        }
        let (mut text, mut line_start) = (String::new(), 0);
        for (variable, factor) in terms {
            if text.len() - line_start > LINE {
                text.push_str("\n   ");
                line_start = text.len();
            }
            let column = &mut self.columns[variable.0];
            column.is_used = true;
            text.push_str(if factor < 0.0 { " - " } else { " + " });
            if factor.abs() != 1.0 {
                let _ = write!(text, "{} ", number(factor.abs()));
            }
            text.push_str(&column.name);
        }
        text
    }

    /// Needs at least one variable and one row.
    pub fn into_text(mut self, comments: &str, objective: Linear) -> String {
        let objective = self.text_of(objective);
        let mut text = self.rows;
        text.insert_str(0, &format!("{comments}Minimize\n objective:{objective}\nSubject To\n"));
        let (binaries, reals): (Vec<_>, Vec<_>) = self
            .columns
            .iter()
            .filter(|column| column.is_used)
            .partition(|column| column.is_binary);
        text.push_str("Bounds\n");
        for Column { name, range: (least, most), .. } in reals {
            let _ = match most.is_finite() {
                true => writeln!(text, " {} <= {name} <= {}", number(*least), number(*most)),
                false => writeln!(text, " {name} >= {}", number(*least)),
            };
        }
        if !binaries.is_empty() {
            text.push_str("Binaries\n");
        }
        for column in binaries {
            let _ = writeln!(text, " {}", column.name);
        }
        text + "End\n"
    }
}

/// Twelve digits drop the noise of sums, and keep more than any solver's tolerance sees.
fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    let text = format!("{rounded:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

impl Linear {
    /// Readers want each variable once in a row.
    fn merged(mut self) -> Self {
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|later, kept| {
            let is_repeat = later.0 == kept.0;
            if is_repeat {
                kept.1 += later.1;
            }
            is_repeat
        });
        self.terms.retain(|term| term.1 != 0.0);
        self
    }
}

impl From<f64> for Linear {
    fn from(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl From<Variable> for Linear {
    fn from(variable: Variable) -> Self {
        variable * 1.0
    }
}

impl<T: Into<Self>> Add<T> for Linear {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        let other = other.into();
        self.terms.extend(other.terms);
        Self { constant: self.constant + other.constant, ..self }
    }
}

impl<T: Into<Self>> Sub<T> for Linear {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self.add(other.into().mul(-1.0))
    }
}

impl Mul<f64> for Linear {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 *= factor);
        Self { constant: self.constant * factor, ..self }
    }
}

impl<T: Into<Linear>> Add<T> for Variable {
    type Output = Linear;

    fn add(self, other: T) -> Linear {
        Linear::from(self) + other
    }
}

impl<T: Into<Linear>> Sub<T> for Variable {
    type Output = Linear;

    fn sub(self, other: T) -> Linear {
        Linear::from(self) - other
    }
}

impl Mul<f64> for Variable {
    type Output = Linear;

    fn mul(self, factor: f64) -> Linear {
        Linear { terms: vec![(self, factor)], constant: 0.0 }
    }
}

pub fn sum(parts: impl IntoIterator<Item = impl Into<Linear>>) -> Linear {
    parts.into_iter().fold(Linear::default(), Add::add)
}
