//! TSPLIB, and VRPLIB, which extends it: `KEY : value` lines, and sections of numbers.

use std::collections::HashMap;

use super::{Instance, Line, MOST_NODES, MOST_TEAMS, Node, lines};
use crate::model::{Position, Scenario};

const SECTIONS: [&str; 7] = [
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DEMAND_SECTION",
    "SERVICE_TIME_SECTION",
    "TIME_WINDOW_SECTION",
    "DEPOT_SECTION",
];

pub fn matches(text: &str) -> bool {
    lines(text).take(50).any(|line| line.text.to_uppercase().starts_with("DIMENSION"))
}

struct File<'a> {
    values: HashMap<String, Line<'a>>,
    /// Each with its heading.
    sections: HashMap<String, (Line<'a>, Vec<Line<'a>>)>,
}

pub fn parse(text: &str) -> Result<Instance, String> {
    let file = File::split(text)?;
    let size = file.count("DIMENSION", MOST_NODES)?.ok_or("This file has no DIMENSION. Add it.")?;
    let name = file.values.get("NAME").map_or("", |line| line.text).to_owned();
    let teams_in_name = name.rsplit_once("-k").and_then(|(_, teams)| teams.parse().ok());
    let teams = file.count("VEHICLES", MOST_TEAMS)?.or(teams_in_name);
    let mut instance = Instance {
        name,
        teams,
        scale: 1.0,
        nodes: vec![Node::at(0.0, 0.0); size],
        ..Instance::default()
    };
    file.read_geometry(&mut instance)?;
    let nodes = &mut instance.nodes;
    if let Some(line) = file.values.get("SERVICE_TIME") {
        let [work] = line.row()?;
        nodes.iter_mut().for_each(|node| node.work = work);
    }
    file.each_node("SERVICE_TIME_SECTION", nodes, |node, [_, work]| node.work = work)?;
    file.each_node("TIME_WINDOW_SECTION", nodes, |node, [_, from, to]| {
        node.window = Some((from, to))
    })?;
    // The cumulative problem counts every customer once, whatever its demand.
    let is_cumulative = file.word("TYPE") == "CCVRP";
    let has_demands = !is_cumulative
        && file.each_node("DEMAND_SECTION", nodes, |node, [_, demand]| node.customers = demand)?;
    instance.counts_wait = is_cumulative || has_demands;
    for line in file.sections.get("DEPOT_SECTION").into_iter().flat_map(|(_, rows)| rows) {
        for number in line.numbers()?.into_iter().filter(|&number| number != -1.0) {
            nodes[line.whole(number, size)? - 1].is_depot = true;
        }
    }
    nodes[0].is_depot |= nodes.iter().all(|node| !node.is_depot);
    instance.remarks.extend(has_demands.then(|| "Demands became customers.".into()));
    let limits = ["CAPACITY", "DISTANCE"].into_iter().filter(|key| file.values.contains_key(*key));
    instance.remarks.extend(limits.map(|key| format!("The {key} limit does not apply.")));
    Ok(instance)
}

impl<'a> File<'a> {
    fn split(text: &'a str) -> Result<Self, String> {
        let mut file = Self { values: HashMap::new(), sections: HashMap::new() };
        let mut section = String::new();
        for line in lines(text).take_while(|line| !line.text.eq_ignore_ascii_case("EOF")) {
            if !line.text.starts_with(char::is_alphabetic) {
                let rows = file
                    .sections
                    .get_mut(&section)
                    .ok_or_else(|| line.diagnostic("this belongs to no section"))?;
                rows.1.push(line);
                continue;
            }
            let (key, value) =
                line.text.split_once(':').or(line.text.split_once(' ')).unwrap_or((line.text, ""));
            section = key.trim().to_uppercase();
            if SECTIONS.contains(&section.as_str()) {
                // The first row may stand on the heading's line.
                let first =
                    Some(Line { text: value.trim(), ..line }).filter(|it| !it.text.is_empty());
                if file.sections.insert(section.clone(), (line, Vec::from_iter(first))).is_some() {
                    return Err(line.diagnostic(format!("this is the second {section}")));
                }
            } else if section.ends_with("_SECTION") {
                return Err(
                    line.diagnostic(format!("Relight has nothing like a {section}, so it must go"))
                );
            } else {
                file.values.insert(section.clone(), Line { text: value.trim(), ..line });
            }
        }
        Ok(file)
    }

    fn word(&self, key: &str) -> String {
        self.values.get(key).map_or(String::new(), |line| line.text.to_uppercase())
    }

    fn count(&self, key: &str, most: usize) -> Result<Option<usize>, String> {
        self.values.get(key).map(|line| line.whole(line.row::<1>()?[0], most)).transpose()
    }

    /// Reads a section with one row per node, and returns whether there is such a section.
    fn each_node<const COUNT: usize>(
        &self,
        section: &str,
        nodes: &mut [Node],
        set: impl Fn(&mut Node, [f64; COUNT]),
    ) -> Result<bool, String> {
        let Some((heading, rows)) = self.sections.get(section) else { return Ok(false) };
        let mut is_listed = vec![false; nodes.len()];
        for line in rows {
            let row = line.row::<COUNT>()?;
            let index = line.whole(row[0], nodes.len())? - 1;
            if std::mem::replace(&mut is_listed[index], true) {
                return Err(line.diagnostic(format!("node {} is listed twice", row[0])));
            }
            set(&mut nodes[index], row);
        }
        match is_listed.iter().position(|listed| !listed) {
            Some(index) => {
                Err(heading.diagnostic(format!("this section lacks node {}", index + 1)))
            }
            None => Ok(true),
        }
    }

    fn read_geometry(&self, instance: &mut Instance) -> Result<(), String> {
        let place = |node: &mut Node, [_, x, y]: [f64; 3]| node.at = Position::Plane { x, y };
        let nodes = &mut instance.nodes;
        let is_placed = self.each_node("NODE_COORD_SECTION", nodes, place)?
            || self.each_node("DISPLAY_DATA_SECTION", nodes, place)?;
        match self.word("EDGE_WEIGHT_TYPE").as_str() {
            "EXPLICIT" => instance.distances = Some(self.distances(nodes.len())?),
            _ if !is_placed => return Err("This file has no NODE_COORD_SECTION. Add it.".into()),
            "" | "EUC_2D" | "CEIL_2D" | "EXACT_2D" | "FLOAT_2D" => {}
            "ATT" => instance.scale = 10.0_f64.sqrt(),
            "GEO" => {
                // Degrees, with the minutes after the point.
                let degrees = |value: f64| value.trunc() + value.fract() / 0.6;
                for node in nodes.iter_mut() {
                    let [lat, lon] = node.at.xy().map(degrees);
                    node.at = Position::Globe { lat, lon };
                }
            }
            other => {
                return Err(format!(
                    "Relight cannot read EDGE_WEIGHT_TYPE {other}. Give the distances as EXPLICIT."
                ));
            }
        }
        if !is_placed {
            let turn = std::f64::consts::TAU / nodes.len() as f64;
            for (index, node) in nodes.iter_mut().enumerate() {
                let (y, x) = (turn * index as f64).sin_cos();
                node.at = Position::Plane { x: 10.0 * x, y: 10.0 * y };
            }
            instance
                .remarks
                .push("The file has no positions, so the places are drawn in a circle.".into());
        }
        Ok(())
    }

    fn distances(&self, size: usize) -> Result<Vec<Vec<Option<f64>>>, String> {
        let (heading, rows) = self
            .sections
            .get("EDGE_WEIGHT_SECTION")
            .ok_or("This file has no EDGE_WEIGHT_SECTION. Add it.")?;
        if size > Scenario::MOST_TABLED_PLACES {
            let most = Scenario::MOST_TABLED_PLACES;
            return Err(
                heading.diagnostic(format!("a matrix may have {most} places, and this has {size}"))
            );
        }
        let format = self.word("EDGE_WEIGHT_FORMAT");
        // A triangle by columns is the opposite triangle by rows.
        let columns: fn(usize, usize) -> std::ops::Range<usize> = match format.as_str() {
            "FULL_MATRIX" => |_, size| 0..size,
            "UPPER_ROW" | "LOWER_COL" => |row, size| row + 1..size,
            "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, size| row..size,
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
            _ => {
                return Err(format!(
                    "Relight cannot read EDGE_WEIGHT_FORMAT \"{format}\". Use FULL_MATRIX."
                ));
            }
        };
        let numbers = rows.iter().map(Line::numbers).collect::<Result<Vec<_>, _>>()?.concat();
        let expected: usize = (0..size).map(|row| columns(row, size).len()).sum();
        if numbers.len() != expected {
            return Err(heading.diagnostic(format!(
                "this section has {} numbers where {expected} belong",
                numbers.len()
            )));
        }
        let mut table = vec![vec![Some(0.0); size]; size];
        let cells = (0..size).flat_map(|row| columns(row, size).map(move |column| (row, column)));
        for ((row, column), distance) in
            cells.zip(numbers).filter(|((row, column), _)| row != column)
        {
            table[row][column] = Some(distance);
            if format != "FULL_MATRIX" {
                table[column][row] = Some(distance);
            }
        }
        Ok(table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_row_of_a_section_is_dropped() {
        let text = "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nDEPOT_SECTION : 2\n-1\n";
        let depots: Vec<_> = parse(text).unwrap().nodes.iter().map(|node| node.is_depot).collect();
        assert_eq!(depots, [false, true]);
        let twice = parse(&format!("{text}DEPOT_SECTION\n1\n")).err().unwrap();
        assert!(twice.starts_with("line 7: this is the second DEPOT_SECTION"));
    }
}
