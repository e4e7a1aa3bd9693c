//! The methods as values of `--method`.

use clap::builder::PossibleValue;

use crate::solver::Method;

impl clap::ValueEnum for Method {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, summary) = self.name_and_summary();
        Some(PossibleValue::new(name).help(summary))
    }
}
