//! A made-up road network of any size, written as `.osm.pbf`.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

const STRINGS: [&str; 10] = [
    "",
    "highway",
    "oneway",
    "yes",
    "primary",
    "tertiary",
    "residential",
    "service",
    "track",
    "no",
];
/// In units of 1e-7 degrees: some 130 m.
const SPACING: i64 = 12_000;
const CORNER: [i64; 2] = [400_000_000, -80_000_000];
/// Of the sides of a full grid. It gives junctions about as many roads as real ones have.
const KEPT: f64 = 0.7;
const PER_BLOCK: usize = 8000;

/// A bent grid with main roads, one-way streets, tracks and gaps. Each way is one edge.
pub fn write(file: &mut impl Write, edges: usize, bends_per_edge: usize) -> io::Result<()> {
    let mut random = StdRng::seed_from_u64(1);
    let side = (edges as f64 / 2.0 / KEPT).sqrt().ceil() as usize;
    let mut shaken = |at: [i64; 2]| at.map(|value| value + random.random_range(-1500..1500));
    let mut nodes: Vec<[i64; 2]> = (0..side * side)
        .map(|n| {
            shaken([
                CORNER[0] + (n / side) as i64 * SPACING,
                CORNER[1] + (n % side) as i64 * SPACING,
            ])
        })
        .collect();
    let mut ways = Vec::new();
    for from in 0..side * side {
        let (row, column) = (from / side, from % side);
        for (to, line, step) in [(from + 1, row, column), (from + side, column, row)] {
            let Some(tags) = tags(line, &mut random).filter(|_| step + 1 < side) else { continue };
            let (a, b, parts) = (nodes[from], nodes[to], bends_per_edge as i64 + 1);
            let bend = |part| {
                [0, 1].map(|i| a[i] + (b[i] - a[i]) * part / parts + random.random_range(-300..300))
            };
            let first_bend = nodes.len();
            nodes.extend((1..parts).map(bend));
            let numbers = [from].into_iter().chain(first_bend..nodes.len()).chain([to]);
            ways.push(way(ways.len() + 1, tags, numbers.map(|number| number as i64 + 1)));
        }
    }
    blob(file, "OSMHeader", &[field(4, b"OsmSchema-V0.6"), field(4, b"DenseNodes")].concat())?;
    for (chunk, first) in nodes.chunks(PER_BLOCK).zip((1..).step_by(PER_BLOCK)) {
        let column = |number, axis: usize| field(number, &deltas(chunk.iter().map(|at| at[axis])));
        let ids = field(1, &deltas((first..).take(chunk.len())));
        block(file, &field(2, &[ids, column(8, 0), column(9, 1)].concat()))?;
    }
    ways.chunks(PER_BLOCK).try_for_each(|chunk| block(file, &chunk.concat()))
}

/// The values of `highway` and `oneway` for a side on this line of the grid, unless it is a gap.
fn tags(line: usize, random: &mut StdRng) -> Option<[&'static str; 2]> {
    Some(match (line % 32, line % 8, random.random_range(0..100)) {
        (0, ..) => ["primary", "no"],
        (_, 0, _) => ["tertiary", "no"],
        (.., 0..40) => ["residential", "no"],
        (.., 40..52) => ["residential", "yes"],
        (.., 52..62) => ["service", "no"],
        (.., 62..66) => ["track", "no"],
        _ => return None,
    })
}

fn way(id: usize, values: [&str; 2], nodes: impl Iterator<Item = i64>) -> Vec<u8> {
    let number = |text| STRINGS.iter().position(|&known| known == text).unwrap_or(0) as u8;
    let (keys, values) = (["highway", "oneway"].map(number), values.map(number));
    let parts =
        [vec![8], varint(id as u64), field(2, &keys), field(3, &values), field(8, &deltas(nodes))];
    field(3, &parts.concat())
}

fn block(file: &mut impl Write, group: &[u8]) -> io::Result<()> {
    let strings = STRINGS.map(|text| field(1, text.as_bytes())).concat();
    blob(file, "OSMData", &[field(1, &strings), field(2, group)].concat())
}

fn blob(file: &mut impl Write, kind: &str, content: &[u8]) -> io::Result<()> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(content)?;
    let blob = [vec![16], varint(content.len() as u64), field(3, &packer.finish()?)].concat();
    let header = [field(1, kind.as_bytes()), vec![24], varint(blob.len() as u64)].concat();
    file.write_all(&[&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat())
}

/// A length-delimited field of a protocol buffer.
fn field(number: u8, content: &[u8]) -> Vec<u8> {
    [&[number << 3 | 2][..], &varint(content.len() as u64), content].concat()
}

fn deltas(values: impl Iterator<Item = i64>) -> Vec<u8> {
    let steps = values.scan(0, |last, value| Some(value - std::mem::replace(last, value)));
    steps.flat_map(|step| varint((step << 1 ^ step >> 63).cast_unsigned())).collect()
}

fn varint(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}
