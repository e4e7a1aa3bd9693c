//! Edits to the closed and slow roads.

use crate::model::{Closure, Scenario, Travel};
use crate::workspace::Edit;

pub fn add_closure(closure: Closure) -> Edit {
    let label = if closure.at.is_some() { "Close road" } else { "Add zone" };
    edit(label, |closures| closures.push(closure))
}

pub fn change_closure(index: usize, label: &str, changed: Closure) -> Edit {
    edit(label, move |closures| {
        if let Some(closure) = closures.get_mut(index) {
            *closure = changed;
        }
    })
}

pub fn remove_closure(index: usize) -> Edit {
    edit("Remove closure", move |closures| {
        if index < closures.len() {
            closures.remove(index);
        }
    })
}

fn edit(label: &str, change: impl FnOnce(&mut Vec<Closure>) + Send + 'static) -> Edit {
    Edit::new(label, |scenario: &mut Scenario| {
        if let Travel::Roads(roads) = &mut scenario.travel {
            change(&mut roads.closures);
        }
    })
}
