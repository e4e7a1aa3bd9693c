//! JSON with its keys in the order written, which is the order of the columns.

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::files::import::table::Cell;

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
    let mut signs = text.chars().filter(|c| !c.is_whitespace() && *c != '\u{1E}');
    matches!(
        (signs.next(), signs.next()),
        (Some('{'), Some('"' | '}' | '\'')) | (Some('['), Some('{' | '[' | ']' | '"'))
    )
}

/// Several values in a row, as in JSON Lines, are read as a list. The parser limits nesting.
pub fn parse(text: &str) -> Result<Json, String> {
    // Python writes NaN for a missing number, and GeoJSON sequences have a record separator.
    let text = text.replace(": NaN", ":null").replace('\u{1E}', " ");
    let values = serde_json::Deserializer::from_str(&text).into_iter();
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
