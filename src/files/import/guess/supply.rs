//! Finds the columns that name a spot's line and the outage upstream of it.

use super::header::{FoldedNames, Header, OWN_NAME, WHOLE};
use super::{is_placed, vocabulary};
use crate::files::import::field::{Field, Kind};
use crate::files::import::mapping::Mapping;
use crate::files::import::table::Table;
use crate::model::{Graph, Scenario};

const SAMPLE: usize = 200;

/// Completes a guess for the scenario that the rows are to come into.
///
/// A list with positions has always given arrows by its upstream column. It gives feeds only to a
/// scenario that has a network or feeds, so that such lists keep their meaning.
pub fn fit_to_network(table: &Table, mapping: &mut Mapping, scenario: &Scenario) {
    if mapping.kind != Kind::Spots {
        return;
    }
    let graph = scenario.network.as_ref().and_then(|network| network.graph().ok());
    let own = |field: Field| table.column(field.key()).filter(|_| table.is_relight_table());
    let line = own(Field::On).or_else(|| line_column(table, mapping, graph?));
    if let Some(column) = line.filter(|_| !mapping.columns.contains_key(&Field::On)) {
        let header = &table.headers[column];
        // A list may well know an outage by its device.
        mapping
            .columns
            .retain(|it, known| known != header || matches!(it, Field::Id | Field::Name));
        mapping.columns.insert(Field::On, header.clone());
    }
    let takes_feeds = scenario.network.is_some() || scenario.has_feeds();
    let upstream = (0..table.headers.len()).find(|&column| {
        let is_free = matches!(
            mapping.field_of(&table.headers[column]),
            None | Some(Field::After | Field::Name)
        );
        is_free && names_upstream(&table.headers[column]) && Some(column) != line
    });
    let upstream = upstream.filter(|_| takes_feeds || !is_placed(table, mapping));
    if let Some(column) = own(Field::FedBy).or(upstream)
        && !mapping.columns.contains_key(&Field::FedBy)
    {
        mapping.assign(&table.headers[column], Some(Field::FedBy));
    }
}

pub fn names_upstream(header: &str) -> bool {
    Header::new(header).score(Field::FedBy) > 0
}

/// The column with the most names of lines. Numbers match by chance, so they need a header too.
fn line_column(table: &Table, mapping: &Mapping, graph: &Graph) -> Option<usize> {
    let names = FoldedNames::of(&vocabulary::names(Field::On));
    let rank = |column: usize| {
        let (header, texts) = (&table.headers[column], table.values(column).take(SAMPLE));
        let parsed = Header::new(header);
        let score = if parsed.key() == "on" { OWN_NAME } else { parsed.score_among(&names) };
        let known: Vec<_> =
            texts.clone().filter(|it| graph.find_line(&it.text).is_some()).collect();
        let are_words = known.iter().any(|cell| cell.text.contains(char::is_alphabetic));
        let is_free = matches!(mapping.field_of(header), None | Some(Field::Name | Field::Notes));
        let fits = match score {
            OWN_NAME => true,
            // With no positions either, the rows' errors are what helps.
            WHOLE.. => !known.is_empty() || !is_placed(table, mapping),
            1.. => known.len() * 2 > texts.count(),
            0 => {
                let is_needed = is_free || !is_placed(table, mapping);
                is_needed && are_words && known.len() * 2 > texts.count()
            }
        };
        let is_upstream = names_upstream(header);
        (fits && !is_upstream).then_some((known.len(), score, std::cmp::Reverse(column)))
    };
    (0..table.headers.len()).filter_map(rank).max().map(|(.., column)| column.0)
}
