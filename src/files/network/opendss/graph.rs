//! From the elements of a circuit to buses and what joins them.

use std::collections::HashMap;
use std::path::Path;

use super::circuit::{Circuit, Object, Terminal};
use super::coordinates::Coordinates;
use super::vocabulary::Class;
use crate::files::network::placing::Unplaced;
use crate::files::network::source::{Sources, quoted, unreadable};
use crate::model::{Bus, Diagnostic, Element, Line, Unit};

const CHECK: &str = "Correct it if it changes who is connected.";

struct Builder<'a> {
    unplaced: Unplaced,
    buses: HashMap<String, usize>,
    sources: &'a mut Sources,
}

pub fn of(
    mut circuit: Circuit,
    coordinates: Coordinates,
    file: &Path,
    sources: &mut Sources,
) -> Result<Unplaced, Diagnostic> {
    // A control may stand before what it switches.
    (0..circuit.objects.len()).for_each(|object| _ = circuit.apply_control(object));
    let mut builder = Builder { unplaced: Unplaced::default(), buses: HashMap::new(), sources };
    let elements: Vec<_> = circuit.objects.iter().map(|object| builder.add(object)).collect();
    let Builder { mut unplaced, buses, sources } = builder;
    if !unplaced.graph.buses.iter().any(|bus| bus.is_source) {
        let remedy = "Enable the circuit's source.";
        return Err(unreadable(file.display(), "It has no voltage source that is on", remedy));
    }
    let mut named = Vec::new();
    for (object, &element) in circuit.objects.iter().zip(&elements) {
        let control = object.control.as_ref();
        let target = control.and_then(|control| control.target()).map(|(name, _)| name);
        if control.is_some_and(|control| control.pending.is_some_and(|open| open != 0)) {
            let target = quoted(target.unwrap_or_default());
            let problem =
                format!("{} is open, but there is no {target} with that terminal", object.title());
            sources.warn(&object.place, problem, CHECK);
        }
        let element = element.or_else(|| elements[circuit.find_full(target?)?]);
        named.extend(element.map(|element| (object, element)));
    }
    // A bare name means a line first, then a device, then a bus, and last a load.
    named.sort_by_key(|(object, _)| object.class != Class::Line);
    let graph = &mut unplaced.graph;
    let is_line = |it: &&(&Object, Element)| matches!(it.1, Element::Line(_));
    named.iter().filter(is_line).for_each(|&(object, line)| graph.add_name(&object.name, line));
    named.iter().for_each(|&(object, element)| graph.add_name(&object.title(), element));
    graph.name_buses(&["bus"]);
    named.iter().for_each(|&(object, element)| graph.add_name(&object.name, element));

    unplaced.points = vec![None; graph.buses.len()];
    for (name, &bus) in &buses {
        unplaced.points[bus] = coordinates.points.get(name).copied();
    }
    if !coordinates.points.is_empty() && unplaced.points.iter().all(Option::is_none) {
        let problem = "Its coordinates name no bus of the circuit";
        sources.warn(file.display(), problem, "Check that they belong to this model.");
    }
    unplaced.stated_unit = coordinates.are_degrees.then_some(Unit::Degrees);
    Ok(unplaced)
}

fn bus_name(terminal: &Terminal) -> &str {
    terminal.bus.split('.').next().unwrap_or_default().trim()
}

fn nodes(terminal: &Terminal) -> impl Iterator<Item = Option<u32>> {
    terminal.bus.split('.').skip(1).map(|node| node.trim().parse().ok())
}

/// Node 0 of any bus is the earth.
fn is_earthed(terminal: &Terminal) -> bool {
    nodes(terminal).next().is_some() && nodes(terminal).all(|node| node == Some(0))
}

impl Builder<'_> {
    fn add(&mut self, object: &Object) -> Option<Element> {
        if !object.class.has_buses() {
            return None;
        }
        let joins = object.class == Class::Line || object.class.has_windings();
        let needed = &object.terminals[..if joins { object.terminals.len() } else { 1 }];
        if object.is_enabled && needed.iter().any(|terminal| bus_name(terminal).is_empty()) {
            let problem =
                format!("{} lacks a bus, so nothing is joined to it there", object.title());
            self.sources.warn(&object.place, problem, CHECK);
        }
        if joins {
            return Some(self.join(object));
        }
        let (first, second) = (&object.terminals[0], object.terminals.get(1));
        let is_in_series = second.is_some_and(|second| {
            let is_other = !bus_name(second).eq_ignore_ascii_case(bus_name(first));
            is_other
                && !bus_name(second).is_empty()
                && !is_earthed(second)
                && !is_earthed(first)
                && !object.is_delta
        });
        match object.class {
            Class::Load | Class::Vsource => {
                let bus = self.bus(object, 0);
                let is_on = object.is_enabled && !self.is_open(object, first.open);
                let own = &mut self.unplaced.graph.buses[bus];
                match object.class {
                    Class::Load if is_on => own.customers += object.customers,
                    _ => own.is_source |= is_on,
                }
                Some(if is_in_series { self.join(object) } else { Element::Bus(bus) })
            }
            Class::Fault if is_in_series && object.is_enabled => {
                let problem = format!(
                    "{} lies between two buses, and is not taken to join them",
                    object.title()
                );
                self.sources.warn(&object.place, problem, "Make it a line if it supplies anyone.");
                None
            }
            Class::Fault => None,
            _ => is_in_series.then(|| self.join(object)),
        }
    }

    /// Three windings or more meet in a bus of their own, so that any one can be open.
    fn join(&mut self, object: &Object) -> Element {
        let mut ends: Vec<(usize, u64)> = Vec::new();
        for (number, terminal) in object.terminals.iter().enumerate() {
            let bus = self.bus(object, number);
            match ends.iter_mut().find(|(known, _)| *known == bus) {
                Some((_, open)) => *open &= terminal.open,
                None => ends.push((bus, terminal.open)),
            }
        }
        let parts = match ends[..] {
            [(bus, open)] => vec![([bus, bus], open)],
            [(from, one), (to, other)] => vec![([from, to], one | other)],
            _ => {
                let middle = self.bus_named(&object.title());
                ends.iter().map(|&(bus, open)| ([bus, middle], open)).collect()
            }
        };
        let (first, is_line) = (self.unplaced.graph.lines.len(), object.class == Class::Line);
        let phase = nodes(&object.terminals[0]).next().flatten().unwrap_or(1);
        for (ends, open) in parts {
            let line = Line {
                name: if is_line { object.name.clone() } else { object.title() },
                ends,
                is_device: !is_line,
                is_open: !object.is_enabled || self.is_open(object, open),
                phase: (is_line && object.phases == 1).then_some(phase),
                ..Line::default()
            };
            self.unplaced.graph.lines.push(line);
        }
        let km = object.length.zip(object.km_per_unit).map(|(length, km)| (first, length * km));
        self.unplaced.lengths_km.extend(km);
        Element::Line(first)
    }

    /// Supply is not traced by phase, so one closed phase is enough to join.
    fn is_open(&mut self, object: &Object, conductors: u64) -> bool {
        let phases = (1 << object.phases) - 1;
        if ![0, phases].contains(&(conductors & phases)) {
            let problem =
                format!("Only some phases of {} are open, so it counts as closed", object.title());
            self.sources.warn(&object.place, problem, "Open all of them if it supplies nobody.");
        }
        conductors & phases == phases
    }

    /// A terminal without a bus has one to itself, as in OpenDSS.
    fn bus(&mut self, object: &Object, terminal: usize) -> usize {
        match bus_name(&object.terminals[terminal]) {
            "" => self.bus_named(&format!("{}_{}", object.name, terminal + 1)),
            name => self.bus_named(name),
        }
    }

    fn bus_named(&mut self, name: &str) -> usize {
        let buses = &mut self.unplaced.graph.buses;
        *self.buses.entry(name.to_lowercase()).or_insert_with(|| {
            buses.push(Bus { name: name.to_owned(), ..Bus::default() });
            buses.len() - 1
        })
    }
}
