//! JSON with its keys in the order written, which is the order of the columns.

pub mod shapes;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::table::{Cell, MOST_CELLS};

#[derive(Debug)]
pub enum Json {
    Null,
    Bool(bool),
    /// Kept apart from `Number` so that long ids keep every digit.
    Whole(i128),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

/// A CSV header may begin with a bracket too.
pub fn looks_like(text: &str) -> bool {
    let head = strict(&text[..text.floor_char_boundary(2_000)]);
    let mut signs = head.chars().filter(|c| !c.is_whitespace());
    matches!(
        (signs.next(), signs.next()),
        (Some('{'), Some('"' | '}' | '\'')) | (Some('['), Some('{' | '[' | ']' | '"'))
    )
}

/// Outage maps load their data as a script: `show([…]);` or `var outages = […];`.
pub fn without_script(text: &str) -> &str {
    let unwrapped = || {
        let (head, rest) = text.split_at(text.find(['[', '{'])?);
        let (name, rest) = match head.trim_end().strip_suffix('(') {
            Some(name) => (name, rest.trim_end().trim_end_matches(';').strip_suffix(')')?),
            None => (head.trim_end().strip_suffix('=')?, rest.trim_end().trim_end_matches(';')),
        };
        let is_name = name.chars().all(|c| c.is_ascii_alphanumeric() || " \n_.$/*".contains(c));
        (is_name && looks_like(rest)).then_some(rest)
    };
    unwrapped().unwrap_or(text)
}

/// Without what scripts and editors add: NaN, comments, trailing commas and record separators.
fn strict(mut rest: &str) -> String {
    const NO_NUMBERS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    let mut text = String::with_capacity(rest.len());
    while let Some(first) = rest.chars().next() {
        let (length, stand_in) = match first {
            '"' => (string_length(rest), None),
            '\u{1E}' => (1, Some(" ")),
            ',' if rest[1..].trim_start().starts_with([']', '}']) => (1, Some(" ")),
            '/' if rest.starts_with("//") => (rest.find('\n').unwrap_or(rest.len()), Some("")),
            _ => match NO_NUMBERS.iter().find(|word| rest.starts_with(**word)) {
                Some(word) => (word.len(), Some("null")),
                None => (first.len_utf8(), None),
            },
        };
        text += stand_in.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    text
}

/// With both its quotes.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.bytes().position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |end| end + 1)
}

/// Several values in a row, as in JSON Lines, are read as a list. The parser limits nesting.
pub fn parse(text: &str) -> Result<Json, String> {
    if text.bytes().filter(|byte| b",[{".contains(byte)).count() > MOST_CELLS {
        return Err(format!(
            "It has over {MOST_CELLS} values. Export only the region that you need."
        ));
    }
    serde_json::from_str(text).or_else(|_| parse_several(&strict(text)))
}

fn parse_several(text: &str) -> Result<Json, String> {
    let values = serde_json::Deserializer::from_str(text).into_iter();
    let mut values: Vec<Json> = values.collect::<Result<_, _>>().map_err(|error| {
        if error.is_eof() {
            format!("This JSON is cut short at line {}. Download it again.", error.line())
        } else {
            format!("This JSON is broken: {error}. Correct it there, or export it again.")
        }
    })?;
    Ok(if values.len() == 1 { values.remove(0) } else { Json::List(values) })
}

impl Json {
    pub fn fields(&self) -> &[(String, Json)] {
        if let Self::Object(fields) = self { fields } else { &[] }
    }

    pub fn items(&self) -> &[Json] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// The value under a key in any letter case; null if there is none.
    pub fn get(&self, key: &str) -> &Json {
        let field = self.fields().iter().find(|(name, _)| name.eq_ignore_ascii_case(key));
        field.map_or(&Self::Null, |(_, value)| value)
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Whole(number) => Some(*number as f64),
            Self::Number(number) => Some(*number),
            Self::Text(text) => text.trim().parse().ok(),
            _ => None,
        }
    }

    pub fn is_object(&self) -> bool {
        matches!(self, Self::Object(_))
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_))
    }

    pub fn has(&self, key: &str) -> bool {
        self.fields().iter().any(|(name, _)| name == key)
    }

    /// A list becomes its plain values, joined.
    pub fn cell(&self) -> Cell {
        match self {
            Self::Null | Self::Object(_) => Cell::default(),
            Self::Bool(yes) => Cell::text(&yes.to_string()),
            Self::Whole(number) => Cell::number(number),
            Self::Number(number) => Cell::number(number),
            Self::Text(text) => Cell::text(text),
            Self::List(items) => {
                let texts = items.iter().map(|item| item.cell().text).filter(|it| !it.is_empty());
                Cell::text(&texts.collect::<Vec<_>>().join("; "))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, yes: bool) -> Result<Json, E> {
        Ok(Json::Bool(yes))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(Json::Whole(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(Json::Whole(number.into()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Json, E> {
        Ok(Json::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Json, A::Error> {
        let items = std::iter::from_fn(|| list.next_element().transpose());
        items.collect::<Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Json, A::Error> {
        let fields = std::iter::from_fn(|| object.next_entry().transpose());
        fields.collect::<Result<_, _>>().map(Json::Object)
    }
}
