//! Which lines are open and which are broken, and where critical sites hang on the network.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap};

use super::geometry::{LineIndex, km_between};
use crate::model::{
    Diagnostic, DiagnosticKind, Element, Graph, Item, Line, Network, Position, Scenario, Subject,
    list_text, nearest_name,
};

#[derive(Default)]
pub struct Damage {
    /// For each line, after the planner's switching.
    pub is_open: Vec<bool>,
    /// For each spot, the line that it is on.
    pub spot_lines: Vec<Option<usize>>,
    /// The closed lines that are broken, each with its spots in rising order.
    pub broken: BTreeMap<usize, Vec<usize>>,
    /// For each of the scenario's own sections, what supplies it.
    pub sites: Vec<Option<Element>>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// The line, or else the remedy.
pub fn line_named(graph: &Graph, name: &str) -> Result<usize, String> {
    match graph.find(name) {
        Some(Element::Line(line)) => Ok(line),
        Some(Element::Bus(bus)) => {
            let lines = graph.lines.iter().filter(|line| line.ends.contains(&bus));
            Err(match list_text(lines.map(|line| &line.name)).as_str() {
                "" => "That is a bus or a load. Name a line.".into(),
                lines => format!("That is a bus or a load. Name one of its lines: {lines}."),
            })
        }
        None => Err(match nearest_name(name, graph.lines.iter().map(|line| line.name.as_str())) {
            Some(nearest) => format!("Correct the name; the nearest is \"{nearest}\"."),
            None => "Correct the name.".into(),
        }),
    }
}

/// The same after so many `errors`. Finding the nearest name reads every line, so only the first
/// errors offer one.
pub fn line_named_after(graph: &Graph, name: &str, errors: usize) -> Result<usize, String> {
    const MOST_SUGGESTIONS: usize = 20;
    match errors < MOST_SUGGESTIONS {
        true => line_named(graph, name),
        false => graph.find_line(name).ok_or_else(|| "Correct the name.".to_owned()),
    }
}

impl Damage {
    pub fn of(scenario: &Scenario, network: &Network, graph: &Graph) -> Self {
        let mut damage = Self::default();
        damage.switch(network, graph);
        let index = LazyCell::new(|| LineIndex::new(graph));
        let (mut astray, mut has_snapped) = (Vec::new(), false);
        let mut snap = |item: Item, id: String, at: Position| {
            let snap = graph.is_on_map_of(at).then(|| index.snap(at)).flatten();
            astray.extend(snap.is_none().then_some((id, item, at)));
            has_snapped |= snap.is_some();
            snap.map(|snap| snap.line)
        };
        for spot in &scenario.spots {
            let line = match spot.on.as_deref() {
                None => snap(spot.item(), spot.id.to_string(), spot.at),
                Some("") => None,
                Some(name) => damage
                    .line(graph, name, |it, remedy| spot.diagnostic(format!("is on {it}"), remedy)),
            };
            damage.spot_lines.push(line);
        }
        for section in &scenario.sections {
            let is_loose = section.fed_by.is_empty() && section.spots.is_empty();
            let site = match (section.on.as_deref(), section.at) {
                (None, Some(at)) if is_loose => snap(section.item(), section.id.to_string(), at)
                    .map(|line| damage.site_on(graph, line, at)),
                (None | Some(""), _) => None,
                (Some(name), _) => graph.find(name).or_else(|| {
                    let problem = format!("is on \"{name}\", which the network does not have");
                    let remedy = "Name one of its lines, buses or loads.";
                    damage.errors.push(section.diagnostic(problem, remedy));
                    None
                }),
            };
            damage.sites.push(site);
        }
        damage.warnings.extend(astray_warnings(graph, astray));
        damage.warnings.extend(unit_warning(graph, scenario, has_snapped));
        damage.break_lines(graph);
        damage
    }

    fn line(
        &mut self,
        graph: &Graph,
        name: &str,
        error: impl Fn(String, String) -> Diagnostic,
    ) -> Option<usize> {
        let found = line_named_after(graph, name, self.errors.len());
        let problem = || format!("\"{name}\", which is no line of the network");
        found.map_err(|remedy| self.errors.push(error(problem(), remedy))).ok()
    }

    fn switch(&mut self, network: &Network, graph: &Graph) {
        self.is_open = graph.lines.iter().map(|line| line.is_open).collect();
        let mut switched = HashMap::new();
        for (field, names) in [("close", &network.close), ("open", &network.open)] {
            for name in names {
                let error =
                    |it, remedy| Diagnostic::new(format!("network.{field} names {it}."), remedy);
                let Some(line) = self.line(graph, name, error) else { continue };
                self.is_open[graph.parts_of(line)].fill(field == "open");
                if switched.insert(line, field).is_some_and(|before| before != field) {
                    let problem = format!("\"{name}\" is in both network.close and network.open.");
                    self.errors.push(Diagnostic::new(problem, "Take it out of one of them."));
                }
            }
        }
    }

    /// A model has its customers at the buses, and a GIS layer along the lines.
    fn site_on(&self, graph: &Graph, number: usize, at: Position) -> Element {
        let line = &graph.lines[number];
        if line.customers > 0.0 && !self.is_open[number] {
            return Element::Line(number);
        }
        let km = |end: usize| graph.buses[end].at.map_or(f64::MAX, |end| km_between(at, end));
        Element::Bus(line.ends[usize::from(km(line.ends[1]) < km(line.ends[0]))])
    }

    fn break_lines(&mut self, graph: &Graph) {
        let buses = |line: &Line| (line.ends[0].min(line.ends[1]), line.ends[0].max(line.ends[1]));
        let mut one_phase: HashMap<_, Vec<usize>> = HashMap::new();
        for (number, line) in graph.lines.iter().enumerate().filter(|it| it.1.phase.is_some()) {
            one_phase.entry(buses(line)).or_default().push(number);
        }
        for (spot, number) in self.spot_lines.iter().enumerate() {
            let Some(number) = *number else { continue };
            let line = &graph.lines[number];
            let is_live_phase = line.phase.is_some() && !self.is_open[number];
            let beside =
                one_phase.get(&buses(line)).filter(|_| is_live_phase).into_iter().flatten();
            let other_phases = beside.copied().filter(|&it| graph.lines[it].phase != line.phase);
            for broken in graph.parts_of(number).chain(other_phases) {
                if !self.is_open[broken] {
                    self.broken.entry(broken).or_default().push(spot);
                }
            }
        }
    }
}

fn astray_warnings(graph: &Graph, astray: Vec<(String, Item, Position)>) -> Vec<Diagnostic> {
    let (spots, sections): (Vec<_>, Vec<_>) =
        astray.into_iter().partition(|(_, item, _)| matches!(item, Item::Spot(_)));
    let effects = [
        (spots, "an ordinary spot, which cuts nobody else off"),
        (sections, "back from the start, whatever is broken"),
    ];
    let warning = |(astray, effect): (Vec<(String, Item, Position)>, &str)| {
        let ids = list_text(astray.iter().map(|(id, ..)| id));
        let each = if astray.len() == 1 { "it" } else { "each" };
        let (cause, remedy) = match graph.is_on_map_of(astray.first()?.2) {
            true => ("No line is within 100 m of", "Move it, or name its line with `on`."),
            false => (
                "The network is not on the same map as",
                "Name its line with `on`, or place the network with its `crs` or `unit`.",
            ),
        };
        let problem = format!("{cause} {ids}, so {each} is {effect}.");
        Some(Diagnostic::new(problem, remedy).at(astray.into_iter().map(|(_, item, _)| item)))
    };
    effects.into_iter().filter_map(warning).collect()
}

fn unit_warning(graph: &Graph, scenario: &Scenario, has_snapped: bool) -> Option<Diagnostic> {
    let is_shown = scenario.places().next().is_none_or(|(_, at)| graph.is_on_map_of(at));
    let unit = graph.unit.filter(|_| graph.unit_is_guess && is_shown)?;
    let effect =
        if has_snapped { ", which decides the line that is nearest to a spot" } else { "" };
    let problem = format!("The network's coordinates are guessed to be {}{effect}.", unit.words());
    let remedy =
        format!("Confirm it with the network's unit \"{}\", or give another.", unit.symbol());
    Some(Diagnostic::new(problem, remedy).of_kind(DiagnosticKind::NetworkUnitGuessed))
}
