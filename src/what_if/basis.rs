//! A digest of everything that decides a plan, to tell when a row is out of date.

use std::io::{self, Write};

use super::changed;
use crate::model::what_if::Row;
use crate::model::{Network, Operation, Roads, Scenario, Travel};

/// Whether the scenario was edited in a way that matters to this row. It reads the whole
/// scenario, so ask once per edit and not once per frame.
pub fn is_out_of_date(scenario: &Scenario, row: &Row) -> bool {
    of(changed(scenario, &row.changes).as_ref().unwrap_or(scenario)) != row.basis
}

/// Names, notes, the saved plan, the revisions and the comparisons do not count.
pub fn of(scenario: &Scenario) -> String {
    macro_rules! nameless {
        ($items:expr) => {{
            let mut items = $items.clone();
            for item in &mut items {
                item.name.clear();
                item.notes.clear();
            }
            items
        }};
    }
    let mut digest = Digest(0xcbf2_9ce4_8422_2325);
    digest.add_travel(&scenario.travel);
    digest.add(&(&scenario.start, &scenario.time_zone, &scenario.rules, &scenario.objective));
    digest.add(&(nameless!(scenario.areas), nameless!(scenario.depots)));
    digest.add(&(nameless!(scenario.teams), nameless!(scenario.spots)));
    // Only where there are any, so that the digests in format 1 files still match.
    if !scenario.sections.is_empty() {
        digest.add(&nameless!(scenario.sections));
    }
    if let Some(network) = &scenario.network {
        digest.add_network(network);
    }
    if let Some(Operation { now, min_gain, reports, followed, .. }) = &scenario.operation {
        digest.add(&(now, min_gain, reports, followed));
    }
    format!("{:016x}", digest.0)
}

/// After FNV-1a. The standard hasher may change between releases, and digests are saved.
struct Digest(u64);

impl Digest {
    fn mix(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x100_0000_01b3).rotate_left(23);
    }

    fn add(&mut self, value: &impl serde::Serialize) {
        // Neither these types nor this writer can fail.
        let _ = serde_json::to_writer(self, value);
    }

    /// What was read counts, and not where its files are.
    fn add_network(&mut self, network: &Network) {
        self.add(&(&network.close, &network.open));
        let Ok(graph) = network.graph() else { return };
        self.add(&(graph.unit, &network.crs));
        for bus in &graph.buses {
            self.mix(bus.customers.to_bits() ^ u64::from(bus.is_source));
        }
        for line in &graph.lines {
            self.add(&(&line.name, line.ends, line.is_open, line.phase, line.customers));
        }
    }

    fn add_travel(&mut self, travel: &Travel) {
        match travel {
            // Far faster than printing every number.
            Travel::Matrix(matrix) => {
                self.add(&matrix.places);
                for minutes in matrix.minutes.iter().flatten() {
                    self.mix(minutes.map_or(u64::MAX, f64::to_bits));
                }
            }
            // The folder changes when the scenario is moved to another computer.
            Travel::Roads(roads) => {
                let name = roads.file.file_name().unwrap_or_default().to_string_lossy();
                self.add(&Roads { file: name.as_ref().into(), ..roads.clone() });
            }
            Travel::StraightLine(line) => self.add(line),
        }
    }
}

impl Write for Digest {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes.iter().for_each(|&byte| self.mix(byte.into()));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
