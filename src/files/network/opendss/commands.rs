//! The commands that define and change a circuit.

use regex_lite::RegexBuilder;

use super::circuit::{ALL, Circuit, Place, terminal_number, whole};
use super::syntax::Parameter;
use super::vocabulary::{Class, is_without_effect};
use crate::files::network::source::quoted;

/// What a name leads to.
#[derive(Clone, Copy, Default, PartialEq)]
enum Target<T> {
    #[default]
    Nothing,
    /// It has no effect, or has been named in a warning.
    PassedOver,
    Known(T),
}

#[derive(Default)]
pub struct Editor {
    pub circuit: Circuit,
    pub has_circuit: bool,
    pub allows_duplicates: bool,
    /// What was not understood in the present command.
    pub problems: Vec<String>,
    /// How many parameters the commands on whole classes have gone through.
    pub bulk_steps: usize,
    /// What a name without a class is of, and what `More` goes on with.
    class: Target<Class>,
    active: Target<usize>,
}

/// So that a small file cannot keep the reader busy for minutes.
pub const MOST_BULK_STEPS: usize = 20_000_000;

impl Editor {
    pub fn new_object(&mut self, full_name: &str, parameters: &[Parameter], place: &Place) {
        let name = full_name.split_once('.').filter(|it| it.0.eq_ignore_ascii_case("circuit"));
        self.active = Target::PassedOver;
        if name.is_some() {
            self.new_circuit(place);
        } else if let Some((class, name)) = self.class_and_name(full_name) {
            let earlier = self.circuit.find(class, name).filter(|_| !self.allows_duplicates);
            if earlier.is_some() && class.has_buses() {
                let name = quoted(full_name);
                self.problems.push(format!("{name} is defined again, which changes the first"));
            }
            let object = earlier.unwrap_or_else(|| self.circuit.add(class, name, place.clone()));
            self.active = Target::Known(object);
        }
        self.more(parameters);
    }

    fn new_circuit(&mut self, place: &Place) {
        if std::mem::replace(&mut self.has_circuit, true) {
            self.problems.push("A second circuit begins, so the first is left out".into());
            self.circuit = Circuit::default();
        }
        let source = self.circuit.add(Class::Vsource, "source", place.clone());
        self.circuit.objects[source].terminals[0].bus = "sourcebus".into();
        (self.class, self.active) = (Target::Known(Class::Vsource), Target::Known(source));
    }

    pub fn set_class(&mut self, name: &str) {
        self.class = Class::named(name).map_or(Target::PassedOver, Target::Known);
        if self.class == Target::PassedOver && !is_without_effect(name) {
            let name = quoted(name);
            self.problems.push(format!("The class {name} is not understood, so this is left out"));
        }
    }

    fn class_and_name<'a>(&mut self, full_name: &'a str) -> Option<(Class, &'a str)> {
        let name = match full_name.split_once('.') {
            Some((class, _)) if class.eq_ignore_ascii_case("circuit") => {
                self.class = Target::Known(Class::Vsource);
                "source"
            }
            Some((class, name)) => {
                self.set_class(class);
                name
            }
            None => full_name,
        };
        match self.class {
            Target::Known(class) if !name.is_empty() => return Some((class, name)),
            Target::PassedOver if full_name.contains('.') => {}
            _ => self.problems.push(format!("{} lacks a class or a name", quoted(full_name))),
        }
        None
    }

    pub fn select(&mut self, full_name: &str) -> Option<usize> {
        self.active = Target::PassedOver;
        let (class, name) = self.class_and_name(full_name)?;
        let object = self.circuit.find(class, name);
        match object {
            Some(object) => self.active = Target::Known(object),
            None => self.problems.push(format!("There is no {} yet", quoted(full_name))),
        }
        object
    }

    pub fn more(&mut self, parameters: &[Parameter]) {
        match self.active {
            Target::Known(object) => self.problems.extend(self.circuit.edit(object, parameters)),
            Target::PassedOver => {}
            Target::Nothing => self.problems.push("There is no element for this to change".into()),
        }
    }

    /// A line that begins with `Class.name.property=` or `property=`.
    pub fn assign(&mut self, path: &str, parameters: &[Parameter]) {
        let mut parameters = parameters.to_vec();
        if let Some((object, property)) = path.rsplit_once('.') {
            self.select(object);
            parameters[0].name = Some(property);
        }
        self.more(&parameters);
    }

    pub fn enable(&mut self, full_name: &str, is_enabled: bool) {
        let value = if is_enabled { "yes" } else { "no" };
        let parameters = [Parameter { name: Some("enabled"), value }];
        match full_name.strip_suffix(".*") {
            Some(class) => self.batch_edit(&format!("{class}..*"), &parameters),
            None => {
                self.select(full_name);
                self.more(&parameters);
            }
        }
    }

    /// Without a terminal it is for all of them, and without a conductor likewise.
    pub fn switch(&mut self, full_name: &str, parameters: &[Parameter], opens: bool) {
        let Some(object) = self.select(full_name) else { return };
        let object = &mut self.circuit.objects[object];
        let mut values = parameters.iter().map(|it| it.value);
        let (terminal, conductor) = (values.next().filter(|&it| it != "0"), values.next());
        let switched = || {
            let conductors = match whole(conductor.unwrap_or("0"), 0.0, 64.0)? as u32 {
                0 => ALL,
                conductor => 1 << (conductor - 1),
            };
            let terminals = match terminal.map(terminal_number).transpose()? {
                _ if !object.class.has_buses() => return Err("It has no terminals".to_owned()),
                Some(at) if at >= object.terminals.len() => {
                    return Err("It has no such terminal".into());
                }
                Some(at) => at..at + 1,
                None => 0..object.terminals.len(),
            };
            Ok((terminals, conductors))
        };
        match switched() {
            Ok((terminals, conductors)) => object.terminals[terminals].iter_mut().for_each(|it| {
                it.open = if opens { it.open | conductors } else { it.open & !conductors };
            }),
            Err(cause) => self.problems.push(format!("{cause}, so nothing is switched")),
        }
    }

    pub fn batch_edit(&mut self, pattern: &str, parameters: &[Parameter]) {
        self.active = Target::PassedOver;
        let Some((class, pattern)) = self.class_and_name(pattern) else { return };
        let built = RegexBuilder::new(pattern).case_insensitive(true).size_limit(1 << 14).build();
        let has_condition = parameters.iter().any(|it| it.value.eq_ignore_ascii_case("where"));
        let Some(regex) = built.ok().filter(|_| !has_condition) else {
            let pattern = quoted(pattern);
            return self
                .problems
                .push(format!("The selection {pattern} is not understood, so nothing is changed"));
        };
        self.bulk_steps += self.circuit.objects.len() * (parameters.len() + 1);
        if self.bulk_steps > MOST_BULK_STEPS {
            return;
        }
        for number in 0..self.circuit.objects.len() {
            let object = &self.circuit.objects[number];
            if object.class == class && (pattern == ".*" || regex.is_match(&object.name)) {
                self.active = Target::Known(number);
                // Each element would have the same ones.
                self.problems = self.circuit.edit(number, parameters);
            }
        }
    }
}
