//! The XML format, as osmium, JOSM and Overpass write it.

use std::borrow::Cow;
use std::io::BufRead;
use std::str::FromStr;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Element, Member, NODES, RELATIONS, Tags, Tick, WAYS};
use crate::model::Position;
use crate::travel::roads::LoadError;

const EVENTS_PER_TICK: u64 = 1 << 14;
const DEEPEST: usize = 64;
/// For one node, way or relation, which is held whole.
const LONGEST_ELEMENT: u64 = 64 << 20;

pub fn read(
    text: impl BufRead,
    wanted: u8,
    tick: Tick,
    visit: &mut dyn FnMut(Element),
) -> Result<(), LoadError> {
    let (mut reader, mut buffer) = (Reader::from_reader(text.take(0)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    let mut parser =
        Parser { wanted, visit, has_begun: false, depth: 0, open: PartialElement::default() };
    for count in 0_u64.. {
        if count % EVENTS_PER_TICK == 0 {
            tick()?;
        }
        buffer.clear();
        if parser.depth <= 1 {
            reader.get_mut().set_limit(LONGEST_ELEMENT);
        }
        let outcome = match reader.read_event_into(&mut buffer) {
            _ if reader.get_ref().limit() == 0 => {
                Err(format!("an element is over the limit of {} MB", LONGEST_ELEMENT >> 20))
            }
            Ok(Event::Start(start)) if parser.depth == 0 && start.name().as_ref() != b"osm" => {
                break;
            }
            Ok(Event::Start(start)) => parser.start(&start),
            Ok(Event::End(_)) => {
                parser.end();
                Ok(())
            }
            Ok(Event::Text(text)) if text.trim_ascii_start().starts_with(b"runtime error") => {
                Err("the server that made it gave up halfway".into())
            }
            Ok(Event::Eof) if parser.depth > 0 => Err("it ends before </osm>".into()),
            Ok(Event::Eof) if parser.has_begun => return Ok(()),
            Ok(Event::Eof) => break,
            Ok(_) => Ok(()),
            Err(error) => Err(error.to_string()),
        };
        let position = reader.buffer_position();
        outcome
            .map_err(|how| LoadError::Damaged(format!("at byte {position} of its XML: {how}")))?;
    }
    Err(LoadError::Unfit("is not OpenStreetMap data".into()))
}

struct Parser<'a> {
    wanted: u8,
    visit: &'a mut dyn FnMut(Element),
    has_begun: bool,
    depth: usize,
    open: PartialElement,
}

/// The element that is being read.
#[derive(Default)]
struct PartialElement {
    /// 0 while it is being skipped.
    kind: u8,
    id: i64,
    at: Option<Position>,
    tags: Vec<(String, String)>,
    nodes: Vec<i64>,
    members: Vec<Member>,
}

impl Parser<'_> {
    fn start(&mut self, start: &BytesStart) -> Result<(), String> {
        self.has_begun = true;
        self.depth += 1;
        match (self.depth, start.name().as_ref()) {
            (DEEPEST.., _) => return Err("it is nested too deeply".into()),
            (2, name) => self.begin(kind_named(name), start)?,
            (3, _) if self.open.kind == 0 => {}
            (3, b"tag") => {
                let [key, value] = attributes(start, ["k", "v"])?.map(Option::unwrap_or_default);
                self.open.tags.push((key.into_owned(), value.into_owned()));
            }
            (3, b"nd") => {
                let [id, lat, lon] = attributes(start, ["ref", "lat", "lon"])?;
                let id = number("ref", id)?;
                self.open.nodes.push(id);
                // Overpass can put the positions into the ways, and leave out the nodes.
                if lat.is_some() {
                    (self.visit)(Element::Node { id, at: position(lat, lon)?, tags: Tags(&[]) });
                }
            }
            (3, b"member") => {
                let [kind, id, role] = attributes(start, ["type", "ref", "role"])?;
                self.open.members.push(Member {
                    kind: kind_named(kind.unwrap_or_default().as_bytes()),
                    id: number("ref", id)?,
                    role: role.unwrap_or_default().into_owned(),
                });
            }
            _ => {}
        }
        Ok(())
    }

    fn begin(&mut self, kind: u8, start: &BytesStart) -> Result<(), String> {
        if kind & self.wanted == 0 && kind != WAYS {
            return Ok(());
        }
        let [id, lat, lon, action, visible] =
            attributes(start, ["id", "lat", "lon", "action", "visible"])?;
        if action.as_deref() != Some("delete") && visible.as_deref() != Some("false") {
            self.open.at = lat.is_some().then(|| position(lat, lon)).transpose()?;
            (self.open.kind, self.open.id) = (kind, number("id", id)?);
        }
        Ok(())
    }

    fn end(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        if self.depth != 1 {
            return;
        }
        let PartialElement { kind, id, at, tags, nodes, members } = std::mem::take(&mut self.open);
        let tags: Vec<_> = tags.iter().map(|(key, value)| (key.trim(), value.trim())).collect();
        let tags = Tags(&tags);
        match (kind, at) {
            (NODES, Some(at)) => (self.visit)(Element::Node { id, at, tags }),
            (WAYS, _) => (self.visit)(Element::Way { id, nodes: &nodes, tags }),
            (RELATIONS, _) => (self.visit)(Element::Relation { members: &members, tags }),
            _ => {}
        }
    }
}

fn kind_named(name: &[u8]) -> u8 {
    match name {
        b"node" => NODES,
        b"way" => WAYS,
        b"relation" => RELATIONS,
        _ => 0,
    }
}

type Value<'a> = Option<Cow<'a, str>>;

fn attributes<'a, const N: usize>(
    start: &'a BytesStart,
    names: [&str; N],
) -> Result<[Value<'a>; N], String> {
    let mut values = [const { None }; N];
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| error.to_string())?;
        if let Some(slot) = names.iter().position(|name| name.as_bytes() == attribute.key.as_ref())
        {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            values[slot] = Some(value.map_err(|error| error.to_string())?);
        }
    }
    Ok(values)
}

fn number<T: FromStr>(name: &str, value: Value) -> Result<T, String> {
    let text = value.unwrap_or_default();
    text.trim().parse().map_err(|_| format!("{name}=\"{text:.40}\" is not a number"))
}

fn position(lat: Value, lon: Value) -> Result<Position, String> {
    let (lat, lon) = (number("lat", lat)?, number("lon", lon)?);
    let at = Some(Position::Globe { lat, lon }).filter(|at| at.is_on_globe());
    at.ok_or_else(|| format!("lat {lat}, lon {lon} is not on the globe"))
}
