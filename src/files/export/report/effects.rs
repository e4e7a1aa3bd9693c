//! What a crew is told about whom its repair brings back.

use super::{Outage, Report, customers};
use crate::files::export::numbers::counted;
use crate::model::list_text;

impl Report<'_> {
    /// `None` without feeds, where each repair brings back the spot's own customers.
    pub fn effect_text(&self, team: usize, spot: usize) -> Option<String> {
        if !self.outages.has_feeds {
            return None;
        }
        let is_served = |outage: &&Outage| outage.customers > 0.0 || outage.is_section;
        let (now, later): (Vec<_>, Vec<_>) = (self.outages.waiting_for(spot).filter(is_served))
            .partition(|outage| outage.is_brought_back_by(spot));
        Some(match (&now[..], &later[..]) {
            ([], []) => "No customers wait for this repair in this plan.".into(),
            (now, []) => format!("Brings back {}.", whom(now)),
            ([], later @ [soonest, ..]) => {
                let is_same = |other: &&Outage| other.back == soonest.back;
                let others = if later.iter().all(is_same) { "" } else { "other repairs, such as " };
                format!(
                    "Brings nobody back yet. Needed for {}, still waiting for {others}{}.",
                    whom(later),
                    self.last_repair_text(team, soonest)
                )
            }
            (now, later) => format!(
                "Brings back {}. Also needed for {}, still waiting for other repairs.",
                whom(now),
                whom(later)
            ),
        })
    }

    /// "Substation (Team 2) until 14:10".
    fn last_repair_text(&self, team: usize, outage: &Outage) -> String {
        match (outage.repairs.first(), outage.back) {
            (Some(&(Some(spot), _)), Some(back)) => {
                format!("{} until {}", self.spot_and_teams(team, spot), self.in_prose(back))
            }
            (Some((_, spot)), _) => format!("{}, which is not in this plan", spot.label()),
            (None, _) => "other repairs".into(),
        }
    }
}

/// "420 customers including Hospital": critical sections go by name.
pub fn whom(outages: &[&Outage]) -> String {
    let sites = outages.iter().filter(|outage| outage.is_section && outage.is_critical());
    let (names, count) = (list_text(sites.clone().map(|it| it.label)), customers(outages.to_vec()));
    match names.as_str() {
        "" => counted(count, "customer"),
        _ if count <= sites.count() as f64 && outages.iter().all(|it| it.is_critical()) => names,
        _ => format!("{} including {names}", counted(count, "customer")),
    }
}
