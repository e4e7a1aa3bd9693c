//! An EPANET input file: junctions, tanks and reservoirs, and the pipes, pumps and valves between.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::placing::Unplaced;
use super::source::{MOST_ELEMENTS, Sources, line_of, quoted, too_large, unreadable};
use crate::files::import::Point;
use crate::model::{Bus, Diagnostic, Element, Line, Unit};

/// In the order in which they are read, so that their order in the file does not matter.
const READ: [&str; 12] = [
    "OPTIONS",
    "BACKDROP",
    "JUNCTIONS",
    "RESERVOIRS",
    "TANKS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "DEMANDS",
    "STATUS",
    "COORDINATES",
    "VERTICES",
];
/// None of these changes who is connected at the start.
const PASSED_OVER: &str = "TITLE TAGS PATTERNS CURVES CONTROLS RULES ENERGY EMITTERS LEAKAGE \
    QUALITY SOURCES REACTIONS MIXING TIMES REPORT LABELS ROUGHNESS";
/// Each range in `[STATUS]` looks at every link.
const MOST_RANGE_STEPS: usize = 50_000_000;

/// A line's number and its words, of which it has at least one.
type Row<'a> = (usize, Vec<&'a str>);

#[derive(Default)]
struct Model<'a> {
    unplaced: Unplaced,
    nodes: HashMap<&'a str, usize>,
    links: HashMap<&'a str, usize>,
    /// For each link, its section.
    kinds: Vec<&'static str>,
    in_demands: HashSet<usize>,
    is_metric: bool,
    range_steps: usize,
}

pub fn read(file: &Path, sources: &mut Sources) -> Result<Unplaced, Diagnostic> {
    let text = sources.text(file)?;
    let mut model = Model::default();
    for (section, rows) in READ.into_iter().zip(sections(file, &text, sources)?) {
        for (number, words) in rows {
            let Err((problem, remedy)) = model.add(section, &words) else { continue };
            match section {
                "COORDINATES" | "VERTICES" => sources.warn(line_of(file, number), problem, remedy),
                _ => return Err(unreadable(line_of(file, number), problem, remedy)),
            }
        }
    }
    let graph = &mut model.unplaced.graph;
    if graph.lines.is_empty() || !graph.buses.iter().any(|bus| bus.is_source) {
        let lack = if graph.lines.is_empty() { "pipes" } else { "reservoir and no tank" };
        let remedy = "Choose a complete input file of EPANET.";
        return Err(unreadable(file.display(), format!("It has no {lack}"), remedy));
    }
    for (line, kind) in model.kinds.iter().enumerate() {
        let name = graph.lines[line].name.clone();
        graph.add_name(&name, Element::Line(line));
        graph.add_name(&format!("{}.{name}", kind.trim_end_matches('S')), Element::Line(line));
    }
    graph.name_buses(&["bus", "node", "junction"]);
    Ok(model.unplaced)
}

fn sections<'a>(
    file: &Path,
    text: &'a str,
    sources: &mut Sources,
) -> Result<[Vec<Row<'a>>; 12], Diagnostic> {
    let (mut sections, mut current): ([Vec<Row>; 12], _) = (Default::default(), None);
    for (line, number) in text.lines().zip(1..) {
        let words = words(line);
        let Some(first) = words.first() else { continue };
        if let Some(name) = first.strip_prefix('[').filter(|_| line.trim_start().starts_with('[')) {
            let name = name.trim_end_matches(']').to_uppercase();
            // EPANET itself looks only at the first letters.
            let is_it = |known: &str| name.len() >= 4 && known.starts_with(&name);
            if name == "END" {
                break;
            }
            current = READ.into_iter().position(is_it);
            if current.is_none() && !PASSED_OVER.split_whitespace().any(is_it) {
                let problem =
                    format!("The section {} is not understood, and is left out", quoted(first));
                sources.warn(
                    line_of(file, number),
                    problem,
                    "Check that it joins or closes nothing.",
                );
            }
        } else if let Some(section) = current {
            sections[section].push((number, words));
            if sections[section].len() > MOST_ELEMENTS {
                return Err(too_large(
                    line_of(file, number),
                    format!("{MOST_ELEMENTS} rows in a section"),
                ));
            }
        }
    }
    Ok(sections)
}

/// Up to a semicolon. A word in double quotes may hold spaces.
fn words(line: &str) -> Vec<&str> {
    let (mut rest, mut words) = (line.split(';').next().unwrap_or_default().trim(), Vec::new());
    while !rest.is_empty() {
        let split = match rest.strip_prefix('"') {
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        words.push(split.0);
        rest = split.1.trim_start();
    }
    words
}

/// A problem and its remedy.
type Wrong = (String, &'static str);

fn number(word: &str) -> Result<f64, Wrong> {
    let number = word.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| (format!("{} is not a number", quoted(word)), "Write it such as 12.5."))
}

fn starts(word: &str, keyword: &str) -> bool {
    word.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

/// Whether the word closes a link. Direction is not checked, so a check valve is a plain pipe.
fn is_closed(word: &str) -> Result<bool, Wrong> {
    let is_known = ["CLOSED", "OPEN", "CV", "ACTIVE"].iter().any(|known| starts(word, known));
    match is_known || number(word).is_ok() {
        true => Ok(starts(word, "CLOSED")),
        false => Err((format!("{} is no status", quoted(word)), "Write OPEN or CLOSED.")),
    }
}

impl<'a> Model<'a> {
    fn add(&mut self, section: &'static str, words: &[&'a str]) -> Result<(), Wrong> {
        match (section, words) {
            ("OPTIONS", [key, unit, ..]) if starts(key, "UNIT") => {
                self.is_metric = ["L", "ML", "CM", "SI"].iter().any(|it| starts(unit, it));
            }
            ("BACKDROP", [key, unit, ..]) if starts(key, "UNIT") => {
                let units = [("FEET", Unit::Feet), ("MET", Unit::Metres), ("DEG", Unit::Degrees)];
                self.unplaced.stated_unit =
                    units.iter().find(|it| starts(unit, it.0)).map(|it| it.1);
            }
            ("OPTIONS" | "BACKDROP", _) => {}
            ("JUNCTIONS", [id, rest @ ..]) => {
                let demand = rest.get(1).map_or(Ok(0.0), |word| number(word))?;
                self.add_node(id, f64::from(demand > 0.0), false)?;
            }
            ("RESERVOIRS" | "TANKS", [id, ..]) => self.add_node(id, 0.0, true)?,
            ("PIPES" | "PUMPS" | "VALVES", [id, from, to, rest @ ..]) => {
                self.add_link(section, id, [self.node(from)?, self.node(to)?], rest)?;
            }
            ("DEMANDS", [id, ..]) if starts(id, "MULT") && !self.nodes.contains_key(id) => {}
            ("DEMANDS", [id, demand, ..]) => {
                let (node, has_demand) = (self.node(id)?, number(demand)? > 0.0);
                let bus = &mut self.unplaced.graph.buses[node];
                let had_demand = !self.in_demands.insert(node) && bus.customers > 0.0;
                bus.customers = f64::from((has_demand || had_demand) && !bus.is_source);
            }
            ("STATUS", [id, status]) => self.set_status(self.link(id)?, is_closed(status)?),
            ("STATUS", [first, last, status]) => self.set_range(first, last, is_closed(status)?)?,
            ("COORDINATES", [id, x, y, ..]) => {
                let node = self.node(id)?;
                self.unplaced.points[node] = Some([number(x)?, number(y)?]);
            }
            ("VERTICES", [id, x, y, ..]) => {
                let (link, point): (_, Point) = (self.link(id)?, [number(x)?, number(y)?]);
                self.unplaced.bends.entry(link).or_default().push(point);
            }
            _ => {
                let problem = format!("This row of [{section}] has too few or too many values");
                return Err((problem, "Correct it, or export the model again."));
            }
        }
        Ok(())
    }

    fn add_node(&mut self, id: &'a str, customers: f64, is_source: bool) -> Result<(), Wrong> {
        if self.nodes.insert(id, self.unplaced.points.len()).is_some() {
            return Err((format!("There is a node {} already", quoted(id)), "Give it another id."));
        }
        self.unplaced.graph.buses.push(Bus { name: id.into(), at: None, customers, is_source });
        self.unplaced.points.push(None);
        Ok(())
    }

    fn add_link(
        &mut self,
        section: &'static str,
        id: &'a str,
        ends: [usize; 2],
        rest: &[&str],
    ) -> Result<(), Wrong> {
        let link = self.kinds.len();
        if self.links.insert(id, link).is_some() {
            return Err((format!("There is a link {} already", quoted(id)), "Give it another id."));
        }
        let mut line =
            Line { name: id.into(), ends, is_device: section != "PIPES", ..Line::default() };
        if let Some(length) = rest.first().filter(|_| !line.is_device) {
            let km = number(length)? * if self.is_metric { 0.001 } else { 0.000_304_8 };
            self.unplaced.lengths_km.push((link, km));
            // The minor loss before the status may be left out.
            for word in rest.iter().take(5).skip(1) {
                line.is_open = is_closed(word)?;
            }
        }
        self.unplaced.graph.lines.push(line);
        self.kinds.push(section);
        Ok(())
    }

    /// A pump that starts closed is started by its controls.
    fn set_status(&mut self, link: usize, is_closed: bool) {
        self.unplaced.graph.lines[link].is_open = is_closed && self.kinds[link] != "PUMPS";
    }

    /// By number if both ends are numbers, and else by text.
    fn set_range(&mut self, first: &str, last: &str, is_closed: bool) -> Result<(), Wrong> {
        self.range_steps += self.kinds.len();
        if self.range_steps > MOST_RANGE_STEPS {
            return Err((
                "There are too many ranges of links".into(),
                "Name the links one by one.",
            ));
        }
        let numbers = first.parse::<u64>().ok().zip(last.parse::<u64>().ok());
        for link in 0..self.kinds.len() {
            let id = self.unplaced.graph.lines[link].name.as_str();
            let is_within = match numbers {
                Some((first, last)) => id.parse().is_ok_and(|id| (first..=last).contains(&id)),
                None => (first..=last).contains(&id),
            };
            if is_within {
                self.set_status(link, is_closed);
            }
        }
        Ok(())
    }

    fn node(&self, id: &str) -> Result<usize, Wrong> {
        let remedy = "Correct the id, or add the node.";
        self.nodes
            .get(id)
            .copied()
            .ok_or_else(|| (format!("There is no node {}", quoted(id)), remedy))
    }

    fn link(&self, id: &str) -> Result<usize, Wrong> {
        let remedy = "Correct the id, or remove the row.";
        self.links
            .get(id)
            .copied()
            .ok_or_else(|| (format!("There is no link {}", quoted(id)), remedy))
    }
}
