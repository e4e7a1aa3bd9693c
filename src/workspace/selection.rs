//! The one selection that map, timeline and tables share.

use std::collections::BTreeSet;

use super::Revision;
use crate::model::Item;

pub struct Selection {
    items: BTreeSet<Item>,
    /// Closures have no ids, so this is an index, and how many there were when it was selected.
    closure: Option<(usize, usize)>,
    /// The name of a line of the supply network.
    line: Option<String>,
    revision: Revision,
}

impl Default for Selection {
    fn default() -> Self {
        Self { items: BTreeSet::new(), closure: None, line: None, revision: Revision::fresh() }
    }
}

impl Selection {
    pub fn items(&self) -> &BTreeSet<Item> {
        &self.items
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn contains(&self, item: &Item) -> bool {
        self.items.contains(item)
    }

    /// The selected item, if there is exactly one.
    pub fn only(&self) -> Option<&Item> {
        self.items.first().filter(|_| self.items.len() == 1)
    }

    pub fn set(&mut self, items: impl IntoIterator<Item = Item>) {
        let items = items.into_iter().collect();
        if items != self.items || self.closure.is_some() || self.line.is_some() {
            *self = Self { items, ..Self::default() };
        }
    }

    pub(super) fn set_closure(&mut self, index: usize, count: usize) {
        *self = Self { closure: Some((index, count)), ..Self::default() };
    }

    /// Once one has come or gone, the index may mean another closure, and counts for nothing.
    pub(super) fn closure_among(&self, count: usize) -> Option<usize> {
        self.closure.filter(|closure| closure.1 == count).map(|(index, _)| index)
    }

    pub fn set_line(&mut self, name: String) {
        *self = Self { line: Some(name), ..Self::default() };
    }

    pub fn line(&self) -> Option<&str> {
        self.line.as_deref()
    }

    pub fn toggle(&mut self, item: Item) {
        if !self.items.remove(&item) {
            self.items.insert(item);
        }
        (self.closure, self.line, self.revision) = (None, None, Revision::fresh());
    }

    pub fn retain(&mut self, keep: impl Fn(&Item) -> bool) {
        let before = self.items.len();
        self.items.retain(keep);
        if self.items.len() != before {
            self.revision = Revision::fresh();
        }
    }
}
