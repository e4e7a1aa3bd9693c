//! A supply network as read from its file: buses, and the lines and devices between them.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Diagnostic, Position};

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub buses: Vec<Bus>,
    pub lines: Vec<Line>,
    /// That of the file's coordinates; `None` if nothing has a position.
    pub unit: Option<Unit>,
    /// Neither the file nor the planner has said which unit it is.
    pub unit_is_guess: bool,
    /// What was not understood, or is in doubt.
    pub warnings: Vec<Diagnostic>,
    /// By names in lower case.
    names: HashMap<String, Element>,
    /// Lines whose names differ from an earlier one's only in letter case, as EPANET allows.
    exact_names: HashMap<String, usize>,
}

/// A bus, a junction, or a point where lines touch.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bus {
    pub name: String,
    pub at: Option<Position>,
    pub customers: f64,
    pub is_source: bool,
}

/// Anything that joins two buses.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    /// As `on` names it. The parts of a device with three buses or more share one.
    pub name: String,
    pub ends: [usize; 2],
    /// A transformer, a pump, a valve or the like. Only `on` puts a spot on it.
    pub is_device: bool,
    /// In the file. The planner may have switched it since.
    pub is_open: bool,
    /// Of a one-phase line.
    pub phase: Option<u32>,
    /// Those along it, who are out until it is whole and live.
    pub customers: f64,
    /// From its first end to its second; empty unless both have a position.
    pub path: Vec<Position>,
}

/// What a name stands for. A load stands for its bus, and a fuse for the line that it opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Line(usize),
    Bus(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Unit {
    Metres,
    Feet,
    Kilometres,
    Miles,
    /// Longitude and latitude, which put it on the globe.
    Degrees,
}

impl Unit {
    pub const ALL: [Self; 5] =
        [Self::Metres, Self::Feet, Self::Kilometres, Self::Miles, Self::Degrees];

    /// As it is saved.
    pub fn symbol(self) -> &'static str {
        ["m", "ft", "km", "mi", "degrees"][self as usize]
    }

    pub fn words(self) -> &'static str {
        ["metres", "feet", "kilometres", "miles", "degrees of longitude and latitude"]
            [self as usize]
    }

    pub fn km(self) -> Option<f64> {
        [0.001, 0.000_304_8, 1.0, 1.609_344].get(self as usize).copied()
    }

    pub fn position(self, [x, y]: [f64; 2]) -> Position {
        match self.km() {
            Some(km) => Position::Plane { x: x * km, y: y * km },
            None => Position::Globe { lat: y, lon: x },
        }
    }
}

impl std::str::FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let unit = Self::ALL.into_iter().find(|unit| unit.symbol().eq_ignore_ascii_case(text));
        unit.ok_or_else(|| format!("\"{text}\" is no unit; use m, ft, km, mi or degrees"))
    }
}

impl TryFrom<String> for Unit {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Unit> for String {
    fn from(unit: Unit) -> Self {
        unit.symbol().to_owned()
    }
}

impl Graph {
    /// The first to take a name keeps it, so lines are named before devices and buses.
    pub fn add_name(&mut self, name: &str, element: Element) {
        let first = *self.names.entry(name.to_lowercase()).or_insert(element);
        if let (Element::Line(first), Element::Line(line)) = (first, element)
            && self.lines[line].name == name
            && self.lines[first].name != name
        {
            self.exact_names.entry(name.to_owned()).or_insert(line);
        }
    }

    /// Each by its name, and also with each of these words and a dot before it.
    pub fn name_buses(&mut self, prefixes: &[&str]) {
        for (number, bus) in self.buses.iter().enumerate() {
            let name = bus.name.to_lowercase();
            for name in prefixes.iter().map(|it| format!("{it}.{name}")).chain([name.clone()]) {
                self.names.entry(name).or_insert(Element::Bus(number));
            }
        }
    }

    pub fn with_warnings(self, warnings: Vec<Diagnostic>) -> Self {
        Self { warnings, ..self }
    }

    /// In any letter case, with or without `Line.` before the name of a line.
    pub fn find(&self, name: &str) -> Option<Element> {
        if let Some(&line) = self.exact_names.get(name.trim()) {
            return Some(Element::Line(line));
        }
        let name = name.trim().to_lowercase();
        let as_line = || {
            let found = self.names.get(name.strip_prefix("line.")?);
            found.filter(|found| matches!(found, Element::Line(_)))
        };
        self.names.get(&name).or_else(as_line).copied()
    }

    pub fn find_line(&self, name: &str) -> Option<usize> {
        match self.find(name)? {
            Element::Line(line) => Some(line),
            Element::Bus(_) => None,
        }
    }

    /// The line, and the other parts of the same device or feature, which stand beside it.
    pub fn parts_of(&self, line: usize) -> std::ops::Range<usize> {
        let is_part = |other: &&Line| other.name == self.lines[line].name;
        let before = self.lines[..line].iter().rev().take_while(is_part).count();
        line - before..line + self.lines[line..].iter().take_while(is_part).count()
    }

    /// Whether its positions are of the same kind as this one.
    pub fn is_on_map_of(&self, at: Position) -> bool {
        self.unit.is_some_and(|unit| unit.km().is_some() == at.is_planar())
    }

    pub fn customers(&self) -> f64 {
        let at_buses = self.buses.iter().map(|bus| bus.customers);
        at_buses.chain(self.lines.iter().map(|line| line.customers)).fold(0.0, |sum, it| sum + it)
    }
}
