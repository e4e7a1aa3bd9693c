//! The min-max multi-depot sets: a line with the name and the numbers of customers and depots,
//! then one line for each depot with its teams, then one for each customer.

use super::{Instance, Line, MOST_NODES, MOST_TEAMS, Node, lines};

pub fn matches(text: &str) -> bool {
    lines(text).next().is_some_and(|line| heading(line).is_ok())
}

/// The name, the customers and the depots.
fn heading(line: Line<'_>) -> Result<(&str, usize, usize), String> {
    let (name, rest) = line.text.split_once(char::is_whitespace).unwrap_or_default();
    let [customers, depots, _best_known] = Line { text: rest, ..line }.row()?;
    Ok((name, line.whole(customers, MOST_NODES)?, line.whole(depots, MOST_NODES)?))
}

pub fn parse(text: &str) -> Result<Instance, String> {
    let mut lines = lines(text);
    let first = lines.next().ok_or("This file is empty. Choose another.")?;
    let (name, customers, depots) = heading(first)?;
    let mut nodes = Vec::new();
    for line in lines {
        let [_, x, y, last] = line.row()?;
        let is_depot = nodes.len() < depots;
        let teams = if is_depot { line.whole(last, MOST_TEAMS)? } else { 0 };
        nodes.push(Node { is_depot, teams, ..Node::at(x, y) });
    }
    if nodes.len() != depots + customers {
        return Err(first.diagnostic(format!(
            "it promises {} places, but {} follow",
            depots + customers,
            nodes.len()
        )));
    }
    let remarks =
        vec!["The customers' last column is left out, as in the published min-max records.".into()];
    Ok(Instance { name: name.into(), nodes, scale: 1.0, remarks, ..Instance::default() })
}
