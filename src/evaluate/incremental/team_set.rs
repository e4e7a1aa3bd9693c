//! A set of teams that is cheap to fill, list and clear.

#[derive(Clone)]
pub struct TeamSet {
    holds: Vec<bool>,
    members: Vec<usize>,
}

impl TeamSet {
    pub fn new(teams: usize) -> Self {
        Self { holds: vec![false; teams], members: Vec::with_capacity(teams) }
    }

    /// Returns whether the team is new to the set.
    #[inline]
    pub fn insert(&mut self, team: usize) -> bool {
        let is_new = !std::mem::replace(&mut self.holds[team], true);
        if is_new {
            self.members.push(team);
        }
        is_new
    }

    #[inline]
    pub fn contains(&self, team: usize) -> bool {
        self.holds[team]
    }

    #[inline]
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    #[inline]
    pub fn clear(&mut self) {
        self.members.drain(..).for_each(|team| self.holds[team] = false);
    }
}
