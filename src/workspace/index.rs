//! From ids to places in a scenario's lists, and what the lists have in common.

use rustc_hash::FxHashMap;

use crate::model::{Area, Depot, Item, Scenario, Section, Spot, Team};

/// A kind of item that a scenario has a list of.
pub trait Listed: Sized + 'static {
    /// In lower case, such as "spot".
    const NOUN: &'static str;

    fn all(scenario: &Scenario) -> &[Self];
    fn all_mut(scenario: &mut Scenario) -> &mut Vec<Self>;
    fn id(&self) -> &str;
    fn item(&self) -> Item;
    /// Its name, or else its id.
    fn title(&self) -> &str;
    /// The item's id, if it is of this kind.
    fn id_in(item: &Item) -> Option<&str>;
    fn numbers(index: &Index) -> &FxHashMap<String, usize>;
}

macro_rules! listed {
    ($($kind:ident $noun:literal $list:ident),*) => {
        /// Where an id is used twice, it finds the first.
        #[derive(Debug, Default)]
        pub struct Index {
            $($list: FxHashMap<String, usize>,)*
        }

        impl Index {
            pub fn of(scenario: &Scenario) -> Self {
                Self { $($list: numbers_by_id(&scenario.$list),)* }
            }

            pub fn of_item(&self, item: &Item) -> Option<usize> {
                match item {
                    $(Item::$kind(id) => self.$list.get(id.as_str()).copied(),)*
                }
            }
        }

        $(impl Listed for $kind {
            const NOUN: &'static str = $noun;

            fn all(scenario: &Scenario) -> &[Self] {
                &scenario.$list
            }

            fn all_mut(scenario: &mut Scenario) -> &mut Vec<Self> {
                &mut scenario.$list
            }

            fn id(&self) -> &str {
                self.id.as_str()
            }

            fn item(&self) -> Item {
                Item::$kind(self.id.clone())
            }

            fn title(&self) -> &str {
                self.label()
            }

            fn id_in(item: &Item) -> Option<&str> {
                if let Item::$kind(id) = item { Some(id.as_str()) } else { None }
            }

            fn numbers(index: &Index) -> &FxHashMap<String, usize> {
                &index.$list
            }
        })*
    };
}

listed!(Spot "spot" spots, Team "team" teams, Depot "depot" depots, Area "area" areas, Section "section" sections);

impl Index {
    pub fn number<T: Listed>(&self, id: &str) -> Option<usize> {
        T::numbers(self).get(id).copied()
    }

    /// A spot's or a section's number in a `Supply`, which has so many spots first.
    pub fn in_supply(&self, item: &Item, spots: usize) -> Option<usize> {
        match item {
            Item::Spot(_) => self.of_item(item),
            Item::Section(_) => Some(spots + self.of_item(item)?),
            _ => None,
        }
    }

    /// The numbers of those items that are of this kind.
    pub fn among<'a, T: Listed>(
        &self,
        items: impl IntoIterator<Item = &'a Item>,
    ) -> impl Iterator<Item = usize> {
        items.into_iter().filter_map(|item| self.number::<T>(T::id_in(item)?))
    }
}

fn numbers_by_id<T: Listed>(list: &[T]) -> FxHashMap<String, usize> {
    list.iter().enumerate().rev().map(|(number, entry)| (entry.id().to_owned(), number)).collect()
}
