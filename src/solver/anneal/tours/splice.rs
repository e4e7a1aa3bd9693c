//! Moves that cut routes and join the pieces anew, each costed in constant time.

use super::state::State;
use crate::evaluate::Segment;
use crate::solver::anneal::parameters::PARAMETERS;
use crate::solver::anneal::rng::Rng;

/// Positions `from..to` of a team's row.
#[derive(Clone, Copy)]
struct Piece {
    team: usize,
    from: usize,
    to: usize,
    turned: bool,
}

fn piece(team: usize, from: usize, to: usize) -> Piece {
    Piece { team, from, to, turned: false }
}

impl Piece {
    fn turned_if(self, turned: bool) -> Self {
        Self { turned, ..self }
    }
}

#[derive(Default)]
pub struct Splice {
    new_routes: [Vec<usize>; 2],
}

impl Splice {
    /// Tries to put a spot next to one of its neighbours. Returns whether the plan changed.
    #[inline]
    pub fn step(&mut self, state: &mut State, rng: &mut Rng, temperature: f64) -> bool {
        let one = state.subproblem.any_spot(rng);
        let other = close_to(state, rng, one);
        if !state.subproblem.has_spot(other) {
            return false;
        }
        let (a, b) = (state.links[one].team, state.links[other].team);
        let (i, j) = (state.position[one], state.position[other]);
        state.evaluations += 1;
        if a == b {
            let Some(pieces) = within_route(state, rng, a, i.min(j), i.max(j)) else {
                return false;
            };
            self.try_routes(state, rng, temperature, [(a, pieces)])
        } else {
            let [ours, theirs] = between_routes(state, rng, (a, i), (b, j));
            self.try_routes(state, rng, temperature, [(a, ours), (b, theirs)])
        }
    }

    #[inline]
    fn try_routes<const ROUTES: usize, const PIECES: usize>(
        &mut self,
        state: &mut State,
        rng: &mut Rng,
        temperature: f64,
        routes: [(usize, [Piece; PIECES]); ROUTES],
    ) -> bool {
        let mut change = 0.0;
        for (team, pieces) in &routes {
            change +=
                state.cost_of(*team, &load_of(state, *team, pieces)) - state.team_costs[*team];
        }
        if change > 0.0
            && (change > PARAMETERS.splice.hopeless_loss * temperature
                || change > rng.allowance(temperature))
        {
            return false;
        }
        for ((team, pieces), spots) in routes.iter().zip(&mut self.new_routes) {
            spots.clear();
            for piece in pieces {
                let stops =
                    state.rows[piece.team][piece.from..piece.to].iter().map(|stop| stop.spot);
                if piece.turned { spots.extend(stops.rev()) } else { spots.extend(stops) }
            }
            if !spots.iter().all(|&spot| state.neighbourhood.problem.has_skill(*team, spot)) {
                return false;
            }
        }
        for ((team, _), spots) in routes.iter().zip(&self.new_routes) {
            state.set_route(*team, spots.iter().copied());
        }
        true
    }
}

#[inline]
fn close_to(state: &State, rng: &mut Rng, spot: usize) -> usize {
    let near = state.neighbourhood.near(spot);
    let among = if rng.chance(PARAMETERS.splice.far_chance) {
        near.len()
    } else {
        near.len().min(PARAMETERS.splice.neighbours)
    };
    if among > 1 { rng.early(&near[1..among]) as usize } else { spot }
}

#[inline(always)]
fn load_of(state: &State, team: usize, pieces: &[Piece]) -> Segment {
    let depot = state.spots + team;
    let (mut load, mut here) = (<Segment>::default(), depot);
    for piece in pieces.iter().filter(|piece| piece.from < piece.to) {
        let row = &state.rows[piece.team];
        let (first, last) = (&row[piece.from], &row[piece.to - 1]);
        let (entry, exit, inside) = match piece.turned {
            false => (first.spot, last.spot, last.forward - first.forward),
            true => (last.spot, first.spot, last.backward - first.backward),
        };
        let work = row[piece.to].work_before - first.work_before;
        let next = Segment { driving: inside, work, visits: piece.to - piece.from, latency: () };
        load = load.merge(state.leg(here, entry), next);
        here = exit;
    }
    load.merge(state.leg(here, depot), Segment::default())
}

/// Makes the spots at `i < j` adjacent: by turning what lies between, or by moving a stretch.
#[inline]
fn within_route(
    state: &State,
    rng: &mut Rng,
    team: usize,
    i: usize,
    j: usize,
) -> Option<[Piece; 4]> {
    let (end, part) = (state.loads[team].visits, |from, to| piece(team, from, to));
    if j <= i + 1 {
        return None;
    }
    // The third cut is by a neighbour of a spot that the first two set free, or else close by.
    let mut cut_by = |freed: usize, otherwise: usize| {
        let neighbour = close_to(state, rng, state.rows[team][freed].spot);
        if state.links[neighbour].team == team { state.position[neighbour] } else { otherwise }
    };
    let (after, before) = (cut_by(i + 1, j), cut_by(j - 1, i));
    Some(match rng.below(4) {
        0 => [part(0, i + 1), part(i + 1, j + 1).turned_if(true), part(j + 1, end), part(0, 0)],
        1 => [part(0, i), part(i, j).turned_if(true), part(j, end), part(0, 0)],
        2 if after >= j => {
            [part(0, i + 1), part(j, after + 1), part(i + 1, j), part(after + 1, end)]
        }
        2 if after > i + 1 => [
            part(0, i + 1),
            part(after, j + 1).turned_if(true),
            part(i + 1, after),
            part(j + 1, end),
        ],
        3 if before <= i => [part(0, before), part(i + 1, j), part(before, i + 1), part(j, end)],
        3 if before < j - 1 => {
            [part(0, i), part(before + 1, j), part(i, before + 1).turned_if(true), part(j, end)]
        }
        _ => return None,
    })
}

/// Puts the spot at `j` of route `b` next to the spot at `i` of route `a`.
#[inline]
fn between_routes(
    state: &State,
    rng: &mut Rng,
    (a, i): (usize, usize),
    (b, j): (usize, usize),
) -> [[Piece; 3]; 2] {
    let (a_end, b_end, nothing) = (state.loads[a].visits, state.loads[b].visits, piece(a, 0, 0));
    let turned = |team, from, to| piece(team, from, to).turned_if(true);
    // Our stretch, their stretch, and whether each is turned round as they change places.
    let (ours, theirs, turn_ours, turn_theirs) = match rng.below(8) {
        0 => (i + 1..a_end, j..b_end, false, false),
        1 => {
            let cut = rng.below(2);
            let (i, j) = (i + cut, j + cut);
            return [
                [piece(a, 0, i), turned(b, 0, j), nothing],
                [turned(a, i, a_end), piece(b, j, b_end), nothing],
            ];
        }
        2 | 3 if i + 1 < a_end => {
            // Routes that meet twice swap what lies between.
            let k = i + 1 + rng.below(a_end - i - 1);
            let meeting = close_to(state, rng, state.rows[a][k].spot);
            match (state.links[meeting].team == b).then(|| state.position[meeting]) {
                Some(l) if l >= j => (i + 1..k, j..l + 1, false, false),
                Some(l) => (i + 1..k, l..j + 1, true, true),
                None => (i + 1..i + 2, j..j + 1, false, false),
            }
        }
        _ => {
            let (given, taken) = (rng.below(3), 1 + rng.below(3));
            let (behind, turn) = (rng.chance(0.5), rng.chance(0.5));
            let ours =
                if behind { i + 1..a_end.min(i + 1 + given) } else { i.saturating_sub(given)..i };
            let theirs = if behind != turn {
                j..b_end.min(j + taken)
            } else {
                (j + 1).saturating_sub(taken)..j + 1
            };
            (ours, theirs, rng.chance(0.5), turn)
        }
    };
    [
        [
            piece(a, 0, ours.start),
            piece(b, theirs.start, theirs.end).turned_if(turn_theirs),
            piece(a, ours.end, a_end),
        ],
        [
            piece(b, 0, theirs.start),
            piece(a, ours.start, ours.end).turned_if(turn_ours),
            piece(b, theirs.end, b_end),
        ],
    ]
}
