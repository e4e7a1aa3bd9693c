//! Lists of neighbours, packed into two arrays.

use serde::{Deserialize, Serialize};

use super::Millis;

/// What it costs a truck to turn round. A free U-turn would bypass every turn restriction.
const U_TURN: Millis = 90_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Link(u32);

impl Link {
    pub fn new(to: u32, is_u_turn: bool) -> Self {
        Self(to << 1 | u32::from(is_u_turn))
    }

    #[inline]
    pub fn to(self) -> u32 {
        self.0 >> 1
    }

    pub fn is_u_turn(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn millis(self) -> Millis {
        (self.0 & 1) * U_TURN
    }

    pub fn redirected(self, to: u32) -> Self {
        Self(to << 1 | self.0 & 1)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Links {
    starts: Vec<u32>,
    links: Vec<Link>,
}

impl Default for Links {
    fn default() -> Self {
        Self { starts: vec![0], links: Vec::new() }
    }
}

impl Links {
    pub fn from_pairs(lists: u32, pairs: impl Iterator<Item = (u32, Link)> + Clone) -> Self {
        let mut starts = vec![0; lists as usize + 1];
        pairs.clone().for_each(|(from, _)| starts[from as usize + 1] += 1);
        (1..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        let mut links = vec![Link::default(); starts[lists as usize] as usize];
        let mut free = starts.clone();
        for (from, link) in pairs {
            links[free[from as usize] as usize] = link;
            free[from as usize] += 1;
        }
        Self { starts, links }
    }

    pub fn push(&mut self, list: impl Iterator<Item = Link>) {
        self.links.extend(list);
        self.starts.push(self.links.len() as u32);
    }

    pub fn lists(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    #[inline]
    pub fn of(&self, list: u32) -> &[Link] {
        &self.links[self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize]
    }

    pub fn reversed(&self) -> Self {
        let back = |from| self.of(from).iter().map(move |link| (link.to(), link.redirected(from)));
        Self::from_pairs(self.lists(), (0..self.lists()).flat_map(back))
    }
}
