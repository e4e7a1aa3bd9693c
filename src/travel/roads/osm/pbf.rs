//! The binary format. Blocks are unpacked on all cores, a few at a time.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;

use osmpbf::{Blob, BlobDecode, BlobReader, PrimitiveBlock, RelMember, RelMemberType};

use super::{CountingReader, Element, Member, NODES, RELATIONS, Tags, Tick, WAYS};
use crate::model::Position;
use crate::travel::roads::LoadError;
use crate::travel::roads::progress::{cores, map_on_threads};

/// An unpacked block takes some megabytes.
const MOST_BLOCKS_AT_ONCE: usize = 16;

pub fn read(
    file: CountingReader,
    contents: &mut Vec<u8>,
    wanted: u8,
    tick: Tick,
    visit: &mut dyn FnMut(Element),
) -> Result<(), LoadError> {
    let mut blobs = blobs(file).enumerate().peekable();
    while blobs.peek().is_some() {
        let mut batch = Vec::new();
        for (number, blob) in blobs.by_ref().take(MOST_BLOCKS_AT_ONCE.min(4 * cores())) {
            let blob = blob?;
            if contents.get(number).is_none_or(|kinds| kinds & wanted != 0) {
                batch.push((number, blob));
            }
        }
        let blocks =
            map_on_threads(cores(), &batch, || (), |(), _, (number, blob)| decode(*number, blob));
        for ((number, _), block) in batch.iter().zip(blocks) {
            let block = block?;
            // The crate panics on some numbers that no sound file holds.
            let visited = catch_unwind(AssertUnwindSafe(|| {
                block.as_ref().map_or(0, |block| visit_block(block, wanted, visit))
            }));
            let kinds = visited.map_err(|_| damaged(*number))?;
            if *number == contents.len() {
                contents.push(kinds);
            }
        }
        tick()?;
    }
    Ok(())
}

fn damaged(number: usize) -> LoadError {
    LoadError::Damaged(format!("at block {}", number + 1))
}

/// Also reports a file that ends within a block's length field, which the crate accepts.
fn blobs(file: CountingReader<'_>) -> impl Iterator<Item = Result<Blob, LoadError>> {
    let (position, mut reader) = (file.position, BlobReader::new(file));
    (0..).map_while(move |number| {
        let before = position.load(Ordering::Relaxed);
        match reader.next() {
            None if position.load(Ordering::Relaxed) == before => None,
            Some(Ok(blob)) => Some(Ok(blob)),
            _ => Some(Err(damaged(number))),
        }
    })
}

fn decode(number: usize, blob: &Blob) -> Result<Option<PrimitiveBlock>, LoadError> {
    match blob.decode().map_err(|_| damaged(number))? {
        BlobDecode::OsmData(block) => Ok(Some(block)),
        BlobDecode::OsmHeader(header) => {
            let known = ["OsmSchema-V0.6", "DenseNodes"];
            match header.required_features().iter().find(|name| !known.contains(&name.as_str())) {
                Some(name) => Err(LoadError::Unfit(format!("is no plain extract: it has {name}"))),
                None => Ok(None),
            }
        }
        // Blocks of other kinds are allowed, but none is in use: this is a garbled name.
        BlobDecode::Unknown(_) => Err(damaged(number)),
    }
}

/// Returns the kinds of element that the block holds.
fn visit_block(block: &PrimitiveBlock, wanted: u8, visit: &mut dyn FnMut(Element)) -> u8 {
    let (mut kinds, mut tags, mut nodes) = (0, Vec::new(), Vec::new());
    for group in block.groups() {
        let mut holds = |kind: u8, count: usize| {
            kinds |= if count > 0 { kind } else { 0 };
            wanted & kind != 0
        };
        if holds(NODES, group.nodes().len() + group.dense_nodes().len()) {
            let plain = group.nodes().map(|node| (node.id(), node.lat(), node.lon(), node.tags()));
            for (id, lat, lon, own) in plain {
                let at = Position::Globe { lat, lon };
                visit(Element::Node { id, at, tags: Tags(refill(&mut tags, own)) });
            }
            for node in group.dense_nodes() {
                let at = Position::Globe { lat: node.lat(), lon: node.lon() };
                visit(Element::Node {
                    id: node.id,
                    at,
                    tags: Tags(refill(&mut tags, node.tags())),
                });
            }
        }
        if holds(WAYS, group.ways().len()) {
            for way in group.ways() {
                let tags = Tags(refill(&mut tags, way.tags()));
                visit(Element::Way { id: way.id(), nodes: refill(&mut nodes, way.refs()), tags });
            }
        }
        if holds(RELATIONS, group.relations().len()) {
            for relation in group.relations() {
                let members: Vec<_> = relation.members().map(member).collect();
                let tags = Tags(refill(&mut tags, relation.tags()));
                visit(Element::Relation { members: &members, tags });
            }
        }
    }
    kinds
}

fn refill<T>(buffer: &mut Vec<T>, items: impl Iterator<Item = T>) -> &[T] {
    buffer.clear();
    buffer.extend(items);
    buffer
}

fn member(member: RelMember) -> Member {
    let kind = match member.member_type {
        RelMemberType::Node => NODES,
        RelMemberType::Way => WAYS,
        RelMemberType::Relation => RELATIONS,
    };
    Member { kind, id: member.member_id, role: member.role().unwrap_or_default().to_owned() }
}
