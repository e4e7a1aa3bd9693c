//! The kinds of damage that the fuzzer does.

use std::ops::Range;

use rand::RngExt;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

const LONGEST_INPUT: usize = 1 << 15;
const NUMBERS: &str = "0 -0 -1 1 2 0.5 24 60 90 180 -180 255 256 1000 1e9 -1e9 1e-9 1e19 \
    1e308 -1e308 5e-324 1e999 NaN inf -inf 2147483647 -2147483648 4294967295 4294967296 \
    9223372036854775807 -9223372036854775808 18446744073709551615 99999999999999999999999";
const SIGNS: &str = "\"'\\,;:.-+/*#%&<>()[]{}= \t\r\n\0é°′İß日−１٣\u{A0}\u{FEFF}🔌";
const WORDS: [u64; 7] = [0, 1, 0x7F, 0x7FFF_FFFF, 0x8000_0000, u64::MAX, 0x7FF8 << 48];

pub fn damaged(parent: &[u8], corpus: &[Vec<u8>], dice: &mut StdRng) -> Vec<u8> {
    let mut bytes = parent.to_vec();
    for _ in 0..dice.random_range(1..=3) {
        let (span, filling) = change(&bytes, corpus, dice);
        bytes.splice(span, filling);
    }
    bytes.truncate(LONGEST_INPUT);
    bytes
}

/// A part of the bytes, and what takes its place.
fn change(bytes: &[u8], corpus: &[Vec<u8>], dice: &mut StdRng) -> (Range<usize>, Vec<u8>) {
    let span = span_in(bytes, dice);
    let (at, here) = (span.start, span.start..span.start);
    let over = |filling: Vec<u8>| (at..bytes.len().min(at + filling.len()), filling);
    match dice.random_range(0..12) {
        0 => over(vec![dice.random()]),
        1 => over(vec![bytes.get(at).unwrap_or(&0) ^ 1 << dice.random_range(0..8)]),
        2 => {
            let mut word =
                WORDS.choose(dice).unwrap().to_le_bytes()[..1 << dice.random_range(0..4)].to_vec();
            if dice.random() {
                word.reverse();
            }
            over(word)
        }
        3 => (span, Vec::new()),
        4 => (at..bytes.len(), Vec::new()),
        5 => (here, bytes[span].repeat(*[1, 1, 2, 300].choose(dice).unwrap())),
        6 => {
            let other = corpus.choose(dice).unwrap();
            (span, other[span_in(other, dice)].to_vec())
        }
        7 | 8 => {
            let signs: Vec<_> = SIGNS.chars().collect();
            (here, signs.choose(dice).unwrap().to_string().into_bytes())
        }
        _ => {
            let numbers: Vec<_> = NUMBERS.split(' ').collect();
            (number_from(bytes, at), numbers.choose(dice).unwrap().as_bytes().to_vec())
        }
    }
}

fn span_in(bytes: &[u8], dice: &mut StdRng) -> Range<usize> {
    let start = dice.random_range(0..=bytes.len());
    let longest = 1 << dice.random_range(0..7);
    start..bytes.len().min(start + dice.random_range(1..=longest))
}

/// The next number, if there is one.
fn number_from(bytes: &[u8], at: usize) -> Range<usize> {
    let start = bytes[at..].iter().position(u8::is_ascii_digit).map_or(at, |skipped| at + skipped);
    let is_part = |byte: &&u8| byte.is_ascii_digit() || **byte == b'.';
    start..start + bytes[start..].iter().take_while(is_part).count()
}
