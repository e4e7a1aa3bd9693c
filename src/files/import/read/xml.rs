//! XML as a tree without namespaces. The KML and GPX crates refuse a whole file for one bad
//! point or a missing version, where an import has to list that point and go on.

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

const DEEPEST: usize = 100;
/// Elements and attributes together.
const MOST_PARTS: usize = 8_000_000;
pub const NOT_A_MAP: &str = "This is a web page, or XML that is neither KML nor GPX. \
    Download the data itself, or copy the table's rows and paste them.";

#[derive(Default)]
pub struct Element {
    pub name: String,
    pub text: String,
    pub children: Vec<Element>,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn child_text(&self, name: &str) -> Option<&str> {
        self.children.iter().find(|child| child.name == name).map(|child| child.text.trim())
    }

    /// Those with this name at any depth, in the order written.
    pub fn find(&self, name: &str) -> Vec<&Element> {
        let mut found = Vec::new();
        for child in &self.children {
            if child.name == name { found.push(child) } else { found.extend(child.find(name)) }
        }
        found
    }

    fn open(tag: &BytesStart) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let attributes = tag
            .attributes()
            .with_checks(false)
            .map_while(Result::ok)
            .map(|it| {
                let value = it.normalized_value(XmlVersion::Implicit1_0);
                (
                    text(it.key.local_name().as_ref()),
                    value.map_or_else(|_| text(&it.value), Into::into),
                )
            })
            .collect();
        Self { name: text(tag.local_name().as_ref()), attributes, ..Self::default() }
    }
}

pub fn parse(text: &str) -> Result<Element, String> {
    if has_too_many_parts(text) {
        return Err(format!(
            "This XML has over {MOST_PARTS} elements and attributes. Export only the region that you need."
        ));
    }
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut open: Vec<Element> = Vec::new();
    let cause = loop {
        let content = match reader.read_event() {
            // A web page is seldom valid XML, so it is recognised before its end.
            Ok(Event::DocType(name)) if is_html(&name) => return Err(NOT_A_MAP.into()),
            Ok(Event::Start(tag)) if open.is_empty() && is_html(&tag) => {
                return Err(NOT_A_MAP.into());
            }
            Ok(Event::Start(_)) if open.len() >= DEEPEST => break "it is nested too deeply".into(),
            Ok(Event::Start(tag)) => {
                open.push(Element::open(&tag));
                continue;
            }
            Ok(Event::End(_)) => {
                let closed = open.pop().unwrap_or_default();
                match open.last_mut() {
                    Some(parent) => parent.children.push(closed),
                    None => return Ok(closed),
                }
                continue;
            }
            Ok(Event::Text(text)) => String::from_utf8_lossy(&text).into_owned(),
            Ok(Event::CData(text)) => String::from_utf8_lossy(&text).into_owned(),
            Ok(Event::GeneralRef(reference)) => resolve(&reference),
            Ok(Event::Eof) => break "it is cut short".into(),
            Ok(_) => continue,
            Err(error) => break error.to_string(),
        };
        if let Some(element) = open.last_mut() {
            element.text += &content;
        }
    };
    let read = text.bytes().take(reader.buffer_position() as usize);
    let line = read.filter(|&byte| byte == b'\n').count() + 1;
    Err(format!("This XML cannot be read at line {line}: {cause}. Export it again."))
}

fn is_html(tag: &[u8]) -> bool {
    tag.get(..4).is_some_and(|name| name.eq_ignore_ascii_case(b"html"))
}

/// Counted first, because the tree takes many times the memory of the text.
fn has_too_many_parts(text: &str) -> bool {
    let (mut reader, mut parts) = (Reader::from_str(text), 0);
    reader.config_mut().allow_dangling_amp = true;
    while text.len() > MOST_PARTS && parts <= MOST_PARTS {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                parts += 1 + tag.attributes().with_checks(false).map_while(Result::ok).count();
            }
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    parts > MOST_PARTS
}

/// Entities that a file defines itself stay as written, so they cannot expand without bound.
fn resolve(reference: &BytesRef) -> String {
    unescape(&format!("&{};", String::from_utf8_lossy(reference)))
}

/// An unknown entity or a bare `&` stays as written, and does not affect the others.
pub fn unescape(text: &str) -> String {
    let text = text.replace("&nbsp;", " ");
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces.map(|piece| format!("&{piece}")) {
        plain += quick_xml::escape::unescape(&piece).as_deref().unwrap_or(&piece);
    }
    plain
}
