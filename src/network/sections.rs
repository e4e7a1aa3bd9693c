//! Islands and breaks as sections and feeds.
//!
//! A break is back when it is repaired and live, and an island when one of its breaks is. A break
//! with one spot is that spot. An island without customers that one break feeds is that break.

use std::collections::HashSet;

use rstar::PointDistance;

use super::blocks;
use super::damage::Damage;
use super::geometry::{in_space, middle_of};
use super::islands::{Break, Islands, LIVE};
use crate::model::{Graph, Position, Scenario, Section, SectionId, list_text};

pub struct Derived {
    /// The number of each break among the spots and sections, with `sections` last.
    pub break_items: Vec<usize>,
    /// The same for each island but the live one.
    pub island_items: Vec<Option<usize>>,
    /// Their `fed_by` is in `feeds`.
    pub sections: Vec<Section>,
    /// An item, and one that supplies it.
    pub feeds: Vec<(usize, usize)>,
}

struct Builder<'a> {
    scenario: &'a Scenario,
    graph: &'a Graph,
    taken: HashSet<String>,
    sections: Vec<Section>,
}

pub fn derive(scenario: &Scenario, graph: &Graph, damage: &Damage, islands: &Islands) -> Derived {
    let ids = scenario.supply_items().map(|it| it.0).chain(scenario.places().map(|it| it.0));
    let taken = ids.map(str::to_owned).collect();
    let mut builder = Builder { scenario, graph, taken, sections: Vec::new() };
    let (breaks, heads) = (&islands.breaks, blocks::heads(islands));
    let mut fed_through = vec![Vec::new(); islands.buses.len()];
    let mut breaks_of_spot = vec![0; scenario.spots.len()];
    for (number, it) in breaks.iter().enumerate() {
        let fed = it.islands.iter().filter(|&&island| island != heads[number]);
        fed.for_each(|&island| fed_through[island].push(number));
        it.spots.iter().for_each(|&spot| breaks_of_spot[spot] += 1);
    }
    let mut customers = customers_of_islands(graph, damage, islands);
    let (mut break_items, mut island_items) = (Vec::new(), vec![None; islands.buses.len()]);
    for (number, it) in breaks.iter().enumerate() {
        let on_lines: Vec<_> = it.lines.iter().map(|&line| on_line(graph, line)).collect();
        let beyond = it.islands.into_iter().find(|&island| fed_through[island] == [number]);
        // Feeds that the planner gave a spot are for its own customers, and not for the line.
        let is_alone =
            |spot: usize| breaks_of_spot[spot] == 1 && scenario.spots[spot].fed_by.is_empty();
        let own_spot = Some(it.spots[0]).filter(|&spot| it.spots.len() == 1 && is_alone(spot));
        let item = match (own_spot, beyond) {
            (Some(spot), Some(island)) => {
                customers[island].extend(on_lines);
                island_items[island] = Some(match total(&customers[island]) > 0.0 {
                    true => builder.of_break("Beyond", it, false, &customers[island]),
                    false => spot,
                });
                spot
            }
            (None, Some(island)) => {
                customers[island].extend(on_lines);
                *island_items[island].insert(builder.of_break(
                    "Beyond",
                    it,
                    true,
                    &customers[island],
                ))
            }
            (Some(spot), None) if total(&on_lines) == 0.0 => spot,
            (_, None) => builder.of_break("Along", it, true, &on_lines),
        };
        break_items.push(item);
    }
    let mut feeds = Vec::new();
    for (island, through) in fed_through.iter().enumerate().filter(|it| it.0 != LIVE) {
        let item = *island_items[island].get_or_insert_with(|| {
            let through = through.iter().map(|&number| &breaks[number]);
            builder.between(through, islands.buses[island][0], &customers[island])
        });
        let own = through.iter().map(|&number| (item, break_items[number]));
        feeds.extend(own.filter(|(item, feed)| item != feed));
    }
    for ((it, &head), &item) in breaks.iter().zip(&heads).zip(&break_items) {
        let from = if it.islands.contains(&head) { &[head][..] } else { &it.islands };
        feeds.extend(from.iter().filter_map(|&island| Some((item, island_items[island]?))));
    }
    Derived { break_items, island_items, sections: builder.sections, feeds }
}

/// So many customers, perhaps none, and where they are.
type Customers = (f64, Option<Position>);

fn on_line(graph: &Graph, line: usize) -> Customers {
    (graph.lines[line].customers, middle_of(&graph.lines[line].path))
}

fn total(customers: &[Customers]) -> f64 {
    customers.iter().fold(0.0, |sum, it| sum + it.0)
}

fn customers_of_islands(graph: &Graph, damage: &Damage, islands: &Islands) -> Vec<Vec<Customers>> {
    let at_bus = |&bus: &usize| (graph.buses[bus].customers, graph.buses[bus].at);
    let mut customers: Vec<Vec<_>> =
        islands.buses.iter().map(|buses| buses.iter().map(at_bus).collect()).collect();
    for (number, line) in graph.lines.iter().enumerate().filter(|it| it.1.customers > 0.0) {
        let is_whole = !damage.is_open[number] && !damage.broken.contains_key(&number);
        if let Some(island) = islands.of_bus[line.ends[0]].filter(|_| is_whole) {
            customers[island].push(on_line(graph, number));
        }
    }
    customers
}

/// The point of the section that is nearest to the middle of its customers.
fn centre_of(customers: &[Customers]) -> Option<Position> {
    let placed = customers.iter().filter_map(|&(count, at)| Some((count, at?)));
    let has_customers = placed.clone().any(|(count, _)| count > 0.0);
    let weighed = placed.map(|(count, at)| (if has_customers { count } else { 1.0 }, at));
    let points: Vec<_> =
        weighed.filter(|it| it.0 > 0.0).map(|(n, at)| (n, at, in_space(at))).collect();
    let sum: f64 = points.iter().map(|it| it.0).sum();
    let mean = [0, 1, 2].map(|axis| points.iter().map(|it| it.0 * it.2[axis]).sum::<f64>() / sum);
    let nearest =
        points.iter().min_by(|a, b| a.2.distance_2(&mean).total_cmp(&b.2.distance_2(&mean)));
    nearest.map(|it| it.1)
}

impl Builder<'_> {
    /// Named after the line, so that damage elsewhere leaves its id as it is.
    fn of_break(
        &mut self,
        word: &str,
        it: &Break,
        holds_spots: bool,
        customers: &[Customers],
    ) -> usize {
        let id = format!("{}-{}", word.to_lowercase(), self.graph.lines[it.lines[0]].name);
        let mut section = self.section(id, word, it.spots.clone(), customers);
        if holds_spots {
            section.spots =
                it.spots.iter().map(|&spot| self.scenario.spots[spot].id.clone()).collect();
        }
        self.add(section)
    }

    fn between<'a>(
        &mut self,
        breaks: impl Iterator<Item = &'a Break>,
        bus: usize,
        customers: &[Customers],
    ) -> usize {
        let id = format!("around-{}", self.graph.buses[bus].name);
        let spots = breaks.flat_map(|it| it.spots.iter().copied()).collect();
        let section = self.section(id, "Between", spots, customers);
        self.add(section)
    }

    fn section(
        &mut self,
        id: String,
        word: &str,
        mut spots: Vec<usize>,
        customers: &[Customers],
    ) -> Section {
        let numbered = (2..).map(|number| format!("{id}-{number}"));
        let free =
            std::iter::once(id.clone()).chain(numbered).find(|id| self.taken.insert(id.clone()));
        spots.sort_unstable();
        spots.dedup();
        let labels = list_text(spots.iter().map(|&spot| self.scenario.spots[spot].label()));
        let is_on_map = self.graph.is_on_map_of(self.scenario.spots[spots[0]].at);
        Section {
            name: format!("{word} {labels}"),
            customers: total(customers),
            at: centre_of(customers).filter(|_| is_on_map),
            ..Section::new(SectionId(free.unwrap_or(id)))
        }
    }

    fn add(&mut self, section: Section) -> usize {
        self.sections.push(section);
        self.scenario.spots.len() + self.scenario.sections.len() + self.sections.len() - 1
    }
}
