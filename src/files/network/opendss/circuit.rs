//! The elements of a circuit, with those of their properties that decide who is connected.

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use super::syntax::{Parameter, items, number, starts_with_any};
use super::vocabulary::Class;
use crate::files::network::source::{line_of, quoted};

const MOST_WINDINGS: f64 = 100.0;
const MOST_PHASES: f64 = 63.0;
const MOST_CUSTOMERS: f64 = 1e7;
/// As a set of conductors.
pub const ALL: u64 = u64::MAX;

#[derive(Clone)]
pub struct Place {
    pub file: Rc<Path>,
    pub line: usize,
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&line_of(&self.file, self.line))
    }
}

#[derive(Clone, Default)]
pub struct Terminal {
    /// With its nodes, such as `632.1.3`. Empty if none is given.
    pub bus: String,
    /// A bit for each conductor that is open.
    pub open: u64,
}

pub struct Object {
    pub class: Class,
    pub name: String,
    pub place: Place,
    pub terminals: Vec<Terminal>,
    pub phases: u32,
    pub is_enabled: bool,
    pub is_delta: bool,
    pub customers: f64,
    pub length: Option<f64>,
    pub km_per_unit: Option<f64>,
    winding: usize,
    pub control: Option<Box<Control>>,
}

/// What a switch control, a fuse, a recloser, a relay or a regulator's control acts on.
#[derive(Clone, Default)]
pub struct Control {
    /// The object and its terminal. What is monitored is also switched, unless that is given.
    switched: (Option<String>, Option<usize>),
    monitored: (Option<String>, Option<usize>),
    /// The open conductors, once `state` or `action` has given them.
    state: Option<u64>,
    /// Those that it has yet to open; it closes the others.
    pub pending: Option<u64>,
}

impl Control {
    pub fn target(&self) -> Option<(&str, usize)> {
        let terminal = self.switched.1.or(self.monitored.1).unwrap_or(0);
        Some((self.switched.0.as_ref().or(self.monitored.0.as_ref())?, terminal))
    }
}

#[derive(Default)]
pub struct Circuit {
    pub objects: Vec<Object>,
    numbers: HashMap<(Class, String), usize>,
}

/// A number from `least` to `most`, rounded as OpenDSS does.
pub fn whole(value: &str, least: f64, most: f64) -> Result<f64, String> {
    let whole = number(value).map(f64::round_ties_even).filter(|it| (least..=most).contains(it));
    whole.ok_or_else(|| format!("{} is not a number from {least} to {most}", quoted(value)))
}

pub fn terminal_number(value: &str) -> Result<usize, String> {
    Ok(whole(value, 1.0, MOST_WINDINGS)? as usize - 1)
}

impl Circuit {
    pub fn find(&self, class: Class, name: &str) -> Option<usize> {
        self.numbers.get(&(class, name.to_lowercase())).copied()
    }

    /// By a name such as `Line.a`.
    pub fn find_full(&self, name: &str) -> Option<usize> {
        match name.split_once('.').and_then(|(class, name)| Some((Class::named(class)?, name))) {
            Some((class, name)) => self.find(class, name),
            None => self.find(Class::Line, name),
        }
    }

    pub fn add(&mut self, class: Class, name: &str, place: Place) -> usize {
        let terminals = vec![Terminal::default(); if class == Class::Load { 1 } else { 2 }];
        self.numbers.insert((class, name.to_lowercase()), self.objects.len());
        self.objects.push(Object {
            class,
            name: name.to_owned(),
            place,
            terminals,
            phases: 3,
            is_enabled: true,
            is_delta: false,
            customers: 1.0,
            length: None,
            km_per_unit: None,
            winding: 0,
            control: None,
        });
        self.objects.len() - 1
    }

    /// Returns what was not understood. A value without a name is for the next property.
    pub fn edit(&mut self, object: usize, parameters: &[Parameter]) -> Vec<String> {
        let class = self.objects[object].class;
        let (names, mut next, mut problems) = (class.properties(), Some(0), Vec::new());
        for (place, &Parameter { name, value }) in parameters.iter().enumerate() {
            if value.is_empty() {
                if class.has_buses() && parameters[place..].iter().any(|it| !it.value.is_empty()) {
                    problems
                        .push("OpenDSS stops at an empty value, so the rest is left out".into());
                }
                break;
            }
            let number = name.map_or(next, |name| names.number(name));
            let property = number.and_then(|number| names.get(number));
            let property =
                property.filter(|&it| !class.is_listed_in_part() || it != "like" || name.is_some());
            next = number.map(|number| number + 1);
            match property {
                Some(property) => {
                    let cause = self.set(object, property, value).err();
                    problems.extend(
                        cause.map(|cause| format!("Its {property} is not understood. {cause}")),
                    );
                }
                None if class.has_buses() => {
                    let (class, word) = (class.name(), quoted(name.unwrap_or(value)));
                    problems.push(format!("{word} is no property of a {class}, and is left out"));
                }
                None => {}
            }
        }
        self.apply_control(object);
        problems
    }

    /// If what it switches exists yet.
    pub fn apply_control(&mut self, object: usize) -> Option<()> {
        let control = self.objects[object].control.as_ref()?;
        let (open, (target, terminal)) = (control.pending?, control.target()?);
        let target = self.find_full(target)?;
        self.objects[target].terminals.get_mut(terminal)?.open = open;
        self.objects[object].control.as_mut()?.pending = None;
        Some(())
    }

    fn set(&mut self, object: usize, property: &str, value: &str) -> Result<(), String> {
        let class = match property {
            "like" => self.objects[object].class,
            "linecode" => Class::LineCode,
            "geometry" => Class::LineGeometry,
            "spacing" => Class::LineSpacing,
            "xfmrcode" => Class::XfmrCode,
            _ => return self.objects[object].set(property, value),
        };
        let unknown = || format!("There is no {} {}", class.name(), quoted(value));
        let model = &self.objects[self.find(class, value).ok_or_else(unknown)?];
        let (phases, terminals, customers) = (model.phases, model.terminals.len(), model.customers);
        let (length, is_delta, control) =
            ((model.length, model.km_per_unit), model.is_delta, model.control.clone());
        let object = &mut self.objects[object];
        object.phases = phases;
        object.terminals.resize(terminals, Terminal::default());
        // Buses are not copied, and the copy is enabled whatever its model is.
        if property == "like" {
            (object.length, object.km_per_unit) = length;
            (object.customers, object.is_delta, object.control) = (customers, is_delta, control);
            object.is_enabled = true;
        }
        Ok(())
    }
}

impl Object {
    pub fn title(&self) -> String {
        format!("{}.{}", self.class.name(), self.name)
    }

    fn set(&mut self, property: &str, value: &str) -> Result<(), String> {
        let count = self.terminals.len();
        match property {
            "bus1" => self.terminals[0].bus = value.into(),
            "bus2" => self.terminals[1].bus = value.into(),
            "bus" => self.terminals[self.winding.min(count - 1)].bus = value.into(),
            "buses" => {
                let mut buses = items(value);
                self.terminals.iter_mut().zip(&mut buses).for_each(|(it, bus)| it.bus = bus.into());
                self.winding = count - 1;
                if buses.next().is_some() {
                    return Err(format!(
                        "It has {count} windings so far, so the other buses are left out"
                    ));
                }
            }
            "conns" | "kvs" | "kvas" | "taps" | "%rs" => self.winding = count - 1,
            "wdg" => self.winding = whole(value, 1.0, count as f64)? as usize - 1,
            "windings" => {
                let windings = whole(value, 2.0, MOST_WINDINGS)? as usize;
                self.terminals.resize(windings, Terminal::default());
            }
            "phases" | "nphases" => self.phases = whole(value, 1.0, MOST_PHASES)? as u32,
            "enabled" => {
                self.is_enabled = starts_with_any(value, "yt");
                if !starts_with_any(value, "ytnf") {
                    return Err(format!("OpenDSS takes {} for no", quoted(value)));
                }
            }
            "conn" => {
                self.is_delta = starts_with_any(value, "d") || value.eq_ignore_ascii_case("ll")
            }
            "numcust" => self.customers = whole(value, 0.0, MOST_CUSTOMERS)?,
            "length" => self.length = number(value),
            "units" => self.km_per_unit = km_per(value),
            "states" => {
                let is_off = items(value).all(|step| number(step) == Some(0.0));
                self.terminals[0].open = if is_off { ALL } else { 0 };
            }
            _ if !self.class.has_buses() => return self.set_control(property, value),
            _ => {}
        }
        Ok(())
    }

    fn set_control(&mut self, property: &str, value: &str) -> Result<(), String> {
        let control = self.control.get_or_insert_default();
        match property {
            "transformer" => control.switched.0 = Some(format!("Transformer.{value}")),
            "switchedobj" => control.switched.0 = Some(value.into()),
            "monitoredobj" => control.monitored.0 = Some(value.into()),
            "switchedterm" => control.switched.1 = Some(terminal_number(value)?),
            "monitoredterm" => control.monitored.1 = Some(terminal_number(value)?),
            "action" | "state" => {
                control.state = Some(open_conductors(value)?);
                control.pending = control.state;
            }
            "normal" if control.state.is_none() => control.pending = Some(open_conductors(value)?),
            _ => {}
        }
        Ok(())
    }
}

/// From `open`, `trip` or `close`, or a list of them by phase.
fn open_conductors(value: &str) -> Result<u64, String> {
    if !items(value).all(|state| starts_with_any(state, "otc")) {
        return Err(format!("{} is neither open nor closed", quoted(value)));
    }
    let states: Vec<bool> = items(value).take(64).map(|it| starts_with_any(it, "ot")).collect();
    let bits = states.iter().rev().fold(0, |bits, &is_open| bits << 1 | u64::from(is_open));
    Ok(if states.contains(&false) { bits } else { ALL })
}

fn km_per(unit: &str) -> Option<f64> {
    let units =
        [("mi", 1.609_344), ("kft", 0.3048), ("km", 1.0), ("m", 0.001), ("ft", 0.000_304_8)];
    units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit)).map(|it| it.1)
}
