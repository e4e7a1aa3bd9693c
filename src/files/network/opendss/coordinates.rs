//! The coordinates of buses.

use std::collections::HashMap;
use std::path::Path;

use super::syntax::{Parameter, number, parameters};
use crate::files::import::Point;
use crate::files::network::source::{MOST_ELEMENTS, Sources, line_of, too_large};
use crate::model::Diagnostic;

#[derive(Default)]
pub struct Coordinates {
    /// By the name of the bus in lower case. The circuit need not have it.
    pub points: HashMap<String, Point>,
    pub are_degrees: bool,
}

impl Coordinates {
    /// A row has a bus, x and y, or else a bus, its latitude and its longitude.
    pub fn read(
        &mut self,
        file: &Path,
        is_lat_lon: bool,
        sources: &mut Sources,
    ) -> Result<(), Diagnostic> {
        let (text, mut bad_rows) = (sources.text(file)?, Vec::new());
        self.are_degrees |= is_lat_lon;
        for (line, row) in text.lines().zip(1..) {
            let values: Vec<_> = parameters(line).iter().map(|it| it.value).collect();
            let values =
                &values[..values.iter().rposition(|it| !it.is_empty()).map_or(0, |it| it + 1)];
            let numbers: Vec<_> = values.iter().skip(1).map_while(|value| number(value)).collect();
            match numbers[..] {
                [x, y] | [x, y, _] => {
                    self.add(values[0], if is_lat_lon { [y, x] } else { [x, y] }).ok_or_else(
                        || too_large(line_of(file, row), format!("{MOST_ELEMENTS} buses")),
                    )?
                }
                // A header has no digits, and a bus may be listed without a position.
                _ if !line.contains(';') && values.len() < 2 => {}
                _ if !line.contains(|sign: char| sign.is_ascii_digit()) => {}
                _ => bad_rows.push(row),
            }
        }
        if let Some(&first) = bad_rows.first() {
            let others = match bad_rows.len() - 1 {
                0 => String::new(),
                others => format!(", like {others} more"),
            };
            let problem =
                format!("This is not a bus with two coordinates, and is left out{others}");
            sources.warn(line_of(file, first), problem, "Write it such as: bus7, 1200.5, 340");
        }
        Ok(())
    }

    /// `SetBusXY`.
    pub fn set(&mut self, parameters: &[Parameter]) -> Result<(), String> {
        let (mut values, mut next) = ([""; 3], 0);
        for Parameter { name, value } in parameters {
            let by_name = |name: &str| "bxy".find(name.chars().next()?.to_ascii_lowercase());
            let place = name.and_then(by_name).unwrap_or(next);
            values.iter_mut().skip(place).take(1).for_each(|slot| *slot = value);
            next = place + 1;
        }
        let point = number(values[1]).zip(number(values[2]));
        let added = point.and_then(|point| self.add(values[0], point.into()));
        added.ok_or_else(|| "This is not a bus with two coordinates, and is left out".into())
    }

    fn add(&mut self, bus: &str, point: Point) -> Option<()> {
        let name = bus.split('.').next().unwrap_or_default().to_lowercase();
        (self.points.len() < MOST_ELEMENTS).then(|| _ = self.points.insert(name, point))
    }
}
