//! Moves that keep stretches of routes whole, which a ruin would have to rebuild visit by visit.

use super::ruin::pick_spot;
use super::state::{NONE, Node, State};
use crate::solver::anneal::parameters::PARAMETERS;
use crate::solver::anneal::rng::Rng;

/// Edits the routes and leaves the times stale. Returns false if it found nothing to try.
pub fn propose(state: &mut State, rng: &mut Rng) -> bool {
    let spot = pick_spot(state, rng);
    let visit = state.visits_to(spot).nth(rng.below(state.visits_to(spot).count())).unwrap_or(NONE);
    let other = state.sites[rng.early(state.neighbourhood.near(spot)) as usize].first_visit;
    let (team, free_depots) = (state.nodes[visit].team, state.neighbourhood.free_depots);
    if state.chooses_depot(team) && rng.chance(PARAMETERS.exchange.depot_chance) {
        state.set_depot(team, free_depots[rng.below(free_depots.len())]);
        return true;
    }
    let partner = if rng.chance(PARAMETERS.exchange.any_team_chance) {
        state.subproblem.any_team(rng)
    } else {
        state.nodes[other].team
    };
    if partner == team {
        return state.nodes[other].team == team && reverse(state, visit, other);
    }
    if !state.subproblem.has_team(partner) {
        return false;
    }
    let ours = if rng.chance(0.5) { visit } else { state.nodes[visit].previous };
    let theirs = node_left_nearest(state, partner, ours);
    let (our_last, their_last) = if rng.chance(PARAMETERS.exchange.tails_chance) {
        (last_of(state, team), last_of(state, partner))
    } else {
        let our_last = (0..=rng.below(4)).fold(ours, |node, _| next_visit(state, node));
        (our_last, node_left_nearest(state, partner, our_last))
    };
    swap_stretches(state, (ours, our_last), (theirs, their_last))
}

fn is_before_fixed(state: &State, node: usize) -> bool {
    state.nodes[state.nodes[node].next].is_fixed
}

fn last_of(state: &State, team: usize) -> usize {
    state.nodes[state.tail(team)].previous
}

fn next_visit(state: &State, node: usize) -> usize {
    Some(state.nodes[node].next).filter(|&next| state.is_visit(next)).unwrap_or(node)
}

/// The node of the team's route that is left closest in time to `node`.
fn node_left_nearest(state: &State, team: usize, node: usize) -> usize {
    let moment = state.finish_at(node);
    let before = state
        .route(team)
        .take_while(|&visit| state.finish_at(visit) < moment)
        .last()
        .unwrap_or(team);
    let after = next_visit(state, before);
    if state.finish_at(after) - moment < moment - state.finish_at(before) { after } else { before }
}

/// Each stretch runs from after its first node through its second, and may be empty.
fn swap_stretches(state: &mut State, ours: (usize, usize), theirs: (usize, usize)) -> bool {
    let teams = [ours.0, theirs.0].map(|node| state.nodes[node].team);
    let fits = |(before, last): (usize, usize), team: usize| {
        let mut node = last;
        while node != before {
            let Node { site, team: own, .. } = state.nodes[node];
            if !state.is_visit(node)
                || !state.may_visit(team, site)
                || state.neighbourhood.problem.spots[site].pinned == Some(own)
            {
                return false;
            }
            node = state.nodes[node].previous;
        }
        !is_before_fixed(state, before)
    };
    if (ours.0 == ours.1 && theirs.0 == theirs.1)
        || !fits(ours, teams[1])
        || !fits(theirs, teams[0])
    {
        return false;
    }
    let ends =
        [ours, theirs].map(|(before, last)| (state.nodes[before].next, state.nodes[last].next));
    for (into, (before, last), (first, _), (_, resume)) in
        [(ours.0, theirs, ends[1], ends[0]), (theirs.0, ours, ends[0], ends[1])]
    {
        if before == last {
            state.connect(into, resume);
            continue;
        }
        state.connect(into, first);
        state.connect(last, resume);
        let (team, mut node) = (state.nodes[into].team, first);
        while node != resume {
            state.edit_node(node).team = team;
            let site = state.nodes[node].site;
            state.mark_stale(site);
            state.note_change(node);
            node = state.nodes[node].next;
        }
    }
    teams.into_iter().for_each(|team| _ = state.choose_depot(team));
    true
}

/// Turns round the visits after the earlier of the two, so that the later follows it.
fn reverse(state: &mut State, one: usize, other: usize) -> bool {
    let (earlier, last) =
        if state.finish_at(one) < state.finish_at(other) { (one, other) } else { (other, one) };
    if earlier == last {
        return false;
    }
    // Neighbours would leave nothing to turn, so they change places.
    let before =
        if state.nodes[earlier].next == last { state.nodes[earlier].previous } else { earlier };
    if is_before_fixed(state, before) {
        return false;
    }
    let resume = state.nodes[last].next;
    let (mut into, mut node) = (before, last);
    while node != before {
        let previous = state.nodes[node].previous;
        state.connect(into, node);
        (into, node) = (node, previous);
    }
    state.connect(into, resume);
    state.choose_depot(state.nodes[before].team);
    true
}
