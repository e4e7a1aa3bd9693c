//! Every error that shows without travel times.

mod deadlock;
mod operation;
mod orders;
mod references;
mod roads;
mod shifts;
mod supply;
mod values;

use super::{Area, Depot, Diagnostic, Item, Scenario, Section, Spot, Team};

pub fn validate(scenario: &Scenario) -> Vec<Diagnostic> {
    let mut diagnostics = values::diagnostics(scenario);
    diagnostics.extend(shifts::diagnostics(scenario));
    diagnostics.extend(roads::diagnostics(scenario));
    diagnostics.extend(references::diagnostics(scenario));
    diagnostics.extend(supply::diagnostics(scenario));
    diagnostics.extend(orders::unknown_ids(scenario));
    diagnostics.extend(match &scenario.operation {
        // Which work is left shows only once the past is worked out.
        Some(operation) => operation::diagnostics(scenario, operation),
        // What is on hold needs no team, no driving times and no order.
        None => validate_work(&scenario.without(&scenario.waiting_on_holds())),
    });
    diagnostics
}

/// What keeps the spots from being repaired, if all of them are still to be.
pub fn validate_work(scenario: &Scenario) -> Vec<Diagnostic> {
    [references::lacks(scenario), orders::conflicts(scenario), deadlock::diagnostics(scenario)]
        .concat()
}

/// The known name that a misspelt one most resembles.
pub fn nearest_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let likeness = |other: &str| strsim::jaro_winkler(&name, &other.to_lowercase());
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

/// An item as an error speaks of it.
pub trait Subject {
    fn item(&self) -> Item;

    /// "Spot S4 (Substation)": the id finds it in a file, the name on the map.
    fn title(&self) -> String;

    fn diagnostic(&self, problem: impl std::fmt::Display, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic::new(format!("{} {problem}.", self.title()), remedy).at([self.item()])
    }
}

macro_rules! subjects {
    ($($kind:ident),*) => {$(
        impl Subject for $kind {
            fn item(&self) -> Item {
                Item::$kind(self.id.clone())
            }

            fn title(&self) -> String {
                match self.name.as_str() {
                    "" => format!("{} {}", stringify!($kind), self.id),
                    name => format!("{} {} ({name})", stringify!($kind), self.id),
                }
            }
        }
    )*};
}

subjects!(Area, Depot, Section, Spot, Team);
