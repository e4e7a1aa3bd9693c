//! A seeded mutation fuzzer for the readers. `docs/limits.md` says how to run it for longer.

mod mutation;
mod networks;
mod readers;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

const QUICK_CASES: usize = 400;
/// In a long run, a few kilobytes that take longer than this are a finding.
const TOO_SLOW: Duration = Duration::from_secs(5);
const MOST_IN_CORPUS: usize = 200;

/// Feeds `read` damaged copies of `seeds`, and fails with the inputs that make it panic.
///
/// `read` says whether it accepted the input. Accepted ones are damaged further, which takes the
/// search past the first checks without a coverage build.
pub fn fuzz(name: &str, seeds: &[impl AsRef<[u8]>], read: impl Fn(&[u8]) -> bool) {
    let mut corpus: Vec<_> = seeds.iter().map(|seed| seed.as_ref().to_vec()).collect();
    for (number, seed) in corpus.iter().enumerate() {
        assert!(read(seed), "{name}: seed {number} is refused, so it tests nothing");
    }
    let setting = |name| std::env::var(name).ok().and_then(|text| text.parse().ok());
    let end = setting("FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let mut dice = StdRng::seed_from_u64(setting("FUZZ_SEED").unwrap_or(1));
    let (mut findings, mut cases, mut accepted) = (BTreeMap::new(), 0, 0);
    while end.map_or(cases < QUICK_CASES, |end| Instant::now() < end) {
        let parent = corpus.choose(&mut dice).unwrap();
        let input = mutation::damaged(parent, &corpus, &mut dice);
        if end.is_some() {
            // An abort or a hang leaves no other trace.
            keep(&format!("{name}-last"), &input);
        }
        let began = Instant::now();
        match catch_unwind(AssertUnwindSafe(|| read(&input))) {
            Err(panic) => _ = findings.entry(cause_of(&*panic)).or_insert(input),
            Ok(_) if end.is_some() && began.elapsed() > TOO_SLOW => {
                findings.entry("too slow".into()).or_insert(input);
            }
            Ok(true) if corpus.len() < MOST_IN_CORPUS => corpus.push(input),
            Ok(true) => {
                corpus[dice.random_range(seeds.len()..MOST_IN_CORPUS)] = input;
                accepted += 1;
            }
            Ok(false) => {}
        }
        cases += 1;
    }
    println!("{name}: {cases} cases, {} accepted", accepted + corpus.len() - seeds.len());
    let kept = findings.iter().enumerate().map(|(number, (cause, input))| {
        format!("{cause}\n  {}", keep(&format!("{name}-{number}"), input).display())
    });
    assert!(findings.is_empty(), "{}", kept.collect::<Vec<_>>().join("\n"));
}

fn keep(name: &str, input: &[u8]) -> std::path::PathBuf {
    let path = std::env::temp_dir().join(format!("relight-fuzz-{name}"));
    std::fs::write(&path, input).unwrap();
    path
}

/// Without its numbers, so that one error is one finding.
fn cause_of(panic: &(dyn std::any::Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
    text.chars().filter(|sign| !sign.is_ascii_digit()).take(60).collect()
}

#[test]
#[should_panic(expected = "a planted fault")]
fn the_fuzzer_finds_a_planted_fault() {
    fuzz("planted", &["work: 90"], |input| {
        let number = str::from_utf8(input).ok().and_then(|text| text.strip_prefix("work: "));
        let number = number.and_then(|text| text.parse::<f64>().ok());
        assert!(number.is_none_or(f64::is_finite), "a planted fault");
        number.is_some()
    });
}
