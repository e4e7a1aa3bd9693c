//! Whole imports, from bytes to a scenario.

mod feeds;
mod fuzzing;
mod gis;
mod guessing;
mod limits;
mod misreads;
mod sheets;
mod spelling;
mod supply;
mod teams;
mod updates;

use std::io::{Cursor, Write};

use proptest::test_runner::{Config, RngSeed};
use zip::CompressionMethod;

use super::*;
use crate::model::{Position, Scenario, Spot};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn table(bytes: impl AsRef<[u8]>) -> Table {
    let tables = read_contents("list", bytes.as_ref(), ReadOptions::default()).unwrap();
    choose_tables(&tables).unwrap().0[0].clone()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read_contents("list", bytes.as_ref(), ReadOptions::default()).unwrap_err()
}

fn reading(bytes: impl AsRef<[u8]>) -> Reading {
    let table = table(bytes);
    interpret(&table, &guess(&table), &Scenario::default())
}

fn import_with(
    scenario: &Scenario,
    bytes: impl AsRef<[u8]>,
    options: MergeOptions,
    change: impl Fn(&mut Mapping),
) -> (Scenario, Changes) {
    let table = table(bytes);
    let mut mapping = guess(&table);
    fit_to_network(&table, &mut mapping, scenario);
    change(&mut mapping);
    let reading = interpret(&table, &mapping, scenario);
    assert!(reading.is_ready(), "{mapping:?}\n{reading:?}");
    merge(scenario, &reading, options).unwrap()
}

fn import_into(scenario: &Scenario, bytes: impl AsRef<[u8]>) -> (Scenario, Changes) {
    import_with(scenario, bytes, MergeOptions::default(), |_| {})
}

fn import(bytes: impl AsRef<[u8]>) -> Scenario {
    import_into(&Scenario::default(), bytes).0
}

/// The spots after the table's only question has been given its answer of this number.
fn answered(text: &str, choice: usize) -> Vec<Spot> {
    let [question] = &reading(text).questions[..] else { panic!("not one question for {text}") };
    let answer = |mapping: &mut Mapping| mapping.answer(question.choices[choice].1.clone());
    import_with(&Scenario::default(), text, MergeOptions::default(), answer).0.spots
}

fn at(lat: f64, lon: f64) -> Position {
    Position::Globe { lat, lon }
}

fn rows(notes: &[RowNote]) -> Vec<usize> {
    notes.iter().map(|note| note.row).collect()
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    zipped_by(CompressionMethod::Deflated, files)
}

fn zipped_by(method: CompressionMethod, files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default().compression_method(method))
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
