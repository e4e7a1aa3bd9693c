//! From a file's coordinates to positions on the globe or on a plane.

use std::collections::HashMap;

use super::source::{Sources, unreadable};
use crate::files::import::{Crs, Point};
use crate::model::{Diagnostic, Graph, Network, Position, Unit, list_text};

/// As far as a scenario's positions may go.
const LARGEST: f64 = 1e9;

/// A model's graph, with its coordinates still as the file has them.
#[derive(Default)]
pub struct Unplaced {
    pub graph: Graph,
    /// One for each bus.
    pub points: Vec<Option<Point>>,
    /// By line.
    pub bends: HashMap<usize, Vec<Point>>,
    /// Lines whose length the model gives.
    pub lengths_km: Vec<(usize, f64)>,
    pub stated_unit: Option<Unit>,
}

/// What a file shows of its coordinates.
#[derive(Default)]
pub struct Evidence<'a> {
    pub points: Vec<Point>,
    /// For some lines: the distance between their ends, and their length in km if it is known.
    pub steps: Vec<(f64, Option<f64>)>,
    pub unit: Option<Unit>,
    pub crs: Option<&'a str>,
}

impl Evidence<'_> {
    /// The usual scale of the drawing.
    fn km_per_unit(&self) -> Option<f64> {
        median(self.steps.iter().filter_map(|&(step, km)| Some(km.filter(|&km| km > 0.0)? / step)))
    }
}

pub struct Placement {
    pub unit: Unit,
    pub is_guess: bool,
    crs: Option<Crs>,
    is_swapped: bool,
}

impl Placement {
    /// The planner's word counts first, then the file's, and then a guess.
    pub fn new(
        network: &Network,
        file: &Evidence,
        sources: &mut Sources,
    ) -> Result<Self, Diagnostic> {
        let place = network.file.display();
        if let Some(text) = network.crs.as_deref().or(file.crs.filter(|_| network.unit.is_none())) {
            let remedy = "Give network.crs as an EPSG code, such as EPSG:3007.";
            let crs = Crs::parse(text)
                .map_err(|cause| unreadable(&place, cause.trim_end_matches('.'), remedy))?;
            if crs.has_unknown_datum {
                let problem = format!(
                    "The datum of {} is unknown, so positions may be some 100 m off",
                    crs.name
                );
                sources.warn(&place, problem, remedy);
            }
            return Ok(Self {
                unit: Unit::Degrees,
                is_guess: false,
                crs: Some(crs),
                is_swapped: false,
            });
        }
        let mostly = |[east, north]: [usize; 2]| {
            let fits = |point: &&Point| point[east].abs() <= 180.0 && point[north].abs() <= 90.0;
            file.points.iter().filter(fits).count() * 10 >= file.points.len() * 9
        };
        let (is_in_order, fits_swapped) = (mostly([0, 1]), mostly([1, 0]));
        let may_be_degrees = is_in_order || fits_swapped;
        if network.unit == Some(Unit::Degrees) && !may_be_degrees {
            let problem = "Its coordinates are no longitudes and latitudes";
            return Err(unreadable(place, problem, "Give network.crs, or another network.unit."));
        }
        let stated = network.unit.or(file.unit.filter(|&it| it != Unit::Degrees || may_be_degrees));
        let unit = stated.unwrap_or_else(|| guess(file, may_be_degrees));
        let scale = unit.km().zip(file.km_per_unit()).map(|(drawn, real)| real / drawn);
        if stated.is_none() && scale.is_some_and(|scale| !(0.5..=2.0).contains(&scale)) {
            let problem =
                "It seems to be a sketch, since no unit makes its lines as long as it says";
            sources.warn(&place, problem, "Do not rely on driving times between its positions.");
        }
        let is_swapped = unit == Unit::Degrees && !is_in_order;
        if is_swapped {
            let problem =
                "Its coordinates are read with the latitude first, since only then do they fit";
            sources.warn(place, problem, "Check on the map that it lies where it should.");
        }
        Ok(Self { unit, is_guess: stated.is_none(), crs: None, is_swapped })
    }

    pub fn position(&self, [x, y]: Point) -> Option<Position> {
        let point = Some(if self.is_swapped { [y, x] } else { [x, y] });
        let point = point.filter(|_| x.abs() <= LARGEST && y.abs() <= LARGEST)?;
        let point = self.crs.as_ref().map_or(Some(point), |crs| crs.to_degrees(point))?;
        Some(self.unit.position(point)).filter(|at| at.is_planar() || at.is_on_globe())
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// Degrees if its lines are tiny steps far from the origin; else the unit in which they are
/// drawn most nearly as long as they are.
fn guess(file: &Evidence, may_be_degrees: bool) -> Unit {
    let from_origin = median(file.points.iter().map(|[x, y]| x.hypot(*y))).unwrap_or(0.0);
    let step = median(file.steps.iter().map(|it| it.0).filter(|&step| step > 0.0));
    let km_per_unit = file.km_per_unit();
    // No unit of length comes near a degree, which is about 100 km.
    let is_long = km_per_unit.is_none_or(|km| km > 10.0);
    if may_be_degrees && is_long && from_origin > 3.0 && step.is_some_and(|step| step < 0.05) {
        return Unit::Degrees;
    }
    let misfit = |unit: Unit| Some(((unit.km()? / km_per_unit?).ln().abs(), unit));
    let best = Unit::ALL.into_iter().filter_map(misfit).min_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(Unit::Metres, |(_, unit)| unit)
}

pub fn step(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

impl Unplaced {
    pub fn place(mut self, network: &Network, sources: &mut Sources) -> Result<Graph, Diagnostic> {
        self.forget_origin();
        let points: Vec<Point> = self.points.iter().flatten().copied().collect();
        if points.is_empty() {
            return Ok(self.graph);
        }
        let lengths: HashMap<_, _> = self.lengths_km.iter().copied().collect();
        let steps = self.graph.lines.iter().enumerate().filter_map(|(number, line)| {
            let [from, to] = line.ends.map(|bus| self.points[bus]);
            Some((step(from?, to?), lengths.get(&number).copied()))
        });
        let evidence =
            Evidence { points, steps: steps.collect(), unit: self.stated_unit, crs: None };
        let placement = Placement::new(network, &evidence, sources)?;
        let (mut graph, mut off_map) = (self.graph, Vec::new());
        for (bus, point) in graph.buses.iter_mut().zip(&self.points) {
            bus.at = point.and_then(|point| placement.position(point));
            off_map.extend((point.is_some() && bus.at.is_none()).then(|| bus.name.clone()));
        }
        if !off_map.is_empty() {
            let problem = format!(
                "The coordinates of {} are off the map, and are left out",
                list_text(off_map)
            );
            sources.warn(network.file.display(), problem, "Correct them, or check the unit.");
        }
        for (number, line) in graph.lines.iter_mut().enumerate() {
            let [Some(from), Some(to)] = line.ends.map(|bus| graph.buses[bus].at) else { continue };
            let bends = self.bends.get(&number).into_iter().flatten();
            let bends = bends.filter_map(|&point| placement.position(point));
            line.path = std::iter::once(from).chain(bends).chain([to]).collect();
        }
        if graph.buses.iter().any(|bus| bus.at.is_some()) {
            (graph.unit, graph.unit_is_guess) = (Some(placement.unit), placement.is_guess);
        }
        Ok(graph)
    }

    /// Exports write 0, 0 for a bus without a position, which shows if the others lie far from it.
    fn forget_origin(&mut self) {
        let others = || self.points.iter().flatten().filter(|point| **point != [0.0; 2]);
        let middle = [0, 1].map(|axis| median(others().map(|point| point[axis])).unwrap_or(0.0));
        let reach = others().map(|&point| step(point, middle)).fold(0.0, f64::max);
        let is_far = reach > 0.0 && step([0.0; 2], middle) > 10.0 * reach;
        if is_far || others().next().is_none() {
            self.points.iter_mut().for_each(|point| _ = point.take_if(|point| *point == [0.0; 2]));
        }
    }
}
