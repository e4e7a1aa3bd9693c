//! Estimated restoration times: the planned ones, and those that nine replays in ten meet.

use std::cell::OnceCell;

use super::{Outage, Report};
use crate::evaluate::{Curve, RiskSummary, Spread, area_shares};
use crate::files::export::numbers::number;
use crate::model::{Area, Minutes, VisitStatus};

/// They run when first asked for, and are shared by the files of one export.
pub struct Replays {
    pub spread: Spread,
    summary: OnceCell<Option<RiskSummary>>,
}

impl Replays {
    pub fn new(spread: Spread) -> Self {
        Self { spread, summary: OnceCell::new() }
    }
}

/// An outage, with those of its customers who are in the area.
type Member<'a> = (&'a Outage<'a>, f64);

/// The times are those of the customers whom the plan brings back, and `None` if there are none.
pub struct AreaEstimate<'a> {
    /// `None` for whoever is in no area.
    pub area: Option<&'a Area>,
    pub customers: f64,
    /// Those among them whom the plan does not bring back.
    pub without_time: f64,
    pub restored_90: Option<Minutes>,
    pub back: Option<Minutes>,
    pub nine_in_ten: Option<Minutes>,
    pub critical_sites: usize,
    pub critical_sites_late: usize,
}

impl<'a> Report<'a> {
    /// Whether an export holds them unasked.
    pub fn has_restoration_times(&self) -> bool {
        self.outages.has_feeds && self.is_whole_plan()
    }

    /// `None` for a plan that breaks rules, and once the export is stopped.
    pub fn risk(&self) -> Option<&RiskSummary> {
        let replay = || {
            let schedule = Some(self.schedule).filter(|schedule| schedule.is_valid())?;
            RiskSummary::of(self.problem, schedule, self.replays.spread, &|| self.must_stop())
        };
        self.replays.summary.get_or_init(replay).as_ref()
    }

    pub fn nine_in_ten(&self, outage: &Outage) -> Option<Minutes> {
        outage.back.and(Some(self.risk()?.back[outage.item?].nine_tenths))
    }

    /// Whether only its planned time meets its deadline.
    pub fn is_at_risk(&self, outage: &Outage) -> bool {
        outage.late.is_none() && self.nine_in_ten(outage).is_some_and(|it| outage.is_late_at(it))
    }

    /// Whether it is back by now. Never, in a first plan.
    pub fn is_back(&self, outage: &Outage) -> bool {
        let is_done = |spot: usize| self.status_at(spot) == Some(VisitStatus::Done);
        self.now().is_some()
            && outage.back.is_some()
            && outage.repairs.first().is_none_or(|last| last.0.is_some_and(is_done))
    }

    /// Whether every repair that it waits for was reported finished.
    pub fn is_back_for_sure(&self, outage: &Outage) -> bool {
        outage.repairs.iter().all(|repair| repair.0.is_some_and(|spot| self.is_confirmed(spot)))
    }

    /// For the areas in which someone is out, and last for those outside them.
    pub fn area_estimates(&self) -> Vec<AreaEstimate<'a>> {
        let (areas, mut curves) =
            (&self.scenario.areas, Curve::by_area(self.problem, self.schedule));
        if curves.is_empty() {
            curves.push((None, Curve::total(self.scenario, self.schedule)));
        }
        let mut members = vec![Vec::new(); areas.len() + 1];
        let shares = area_shares(self.problem);
        let shares: Vec<_> = shares.chunk_by(|a, b| a.item == b.item).collect();
        for outage in self.outages.listed() {
            let mut add = |area: Option<usize>, customers: f64| {
                members[area.unwrap_or(areas.len())].push((outage, customers));
            };
            match outage.item {
                Some(item) => shares[item].iter().for_each(|it| add(it.area, it.customers)),
                None => add(outage.area, outage.customers),
            }
        }
        let estimate = |(number, members): (usize, Vec<Member>)| {
            let curve = curves.iter().find(|curve| curve.0.unwrap_or(areas.len()) == number);
            let nine_in_ten = self.risk().map(|risk| risk.areas[number].nine_tenths);
            AreaEstimate::of(areas.get(number), &members, curve.map(|it| &it.1), nine_in_ten)
        };
        members.into_iter().enumerate().filter(|(_, it)| !it.is_empty()).map(estimate).collect()
    }

    /// For the customers who are in no area.
    pub fn outside_name(&self) -> &'static str {
        if self.scenario.areas.is_empty() { "All customers" } else { "Outside the areas" }
    }

    /// For all customers together.
    pub fn total_estimate(&self) -> AreaEstimate<'a> {
        let members: Vec<_> = self.outages.listed().map(|it| (it, it.customers)).collect();
        let nine_in_ten = self.risk().map(|risk| risk.all_restored.nine_tenths);
        let curve = Curve::total(self.scenario, self.schedule);
        AreaEstimate::of(None, &members, Some(&curve), nine_in_ten)
    }

    /// What the times rest on, in full sentences.
    pub fn basis_text(&self) -> String {
        let planned =
            "The planned time holds if every repair and drive takes as long as estimated.";
        let Some(RiskSummary { runs, .. }) = self.risk() else {
            return format!("{planned} This plan breaks rules, so it was not replayed.");
        };
        let (runs, [repairs, drives]) = (number(*runs as f64), self.spread_percents());
        format!(
            "{planned} The 9 in 10 time was met in nine tenths of {runs} replays of the same \
             routes, in which one repair in ten took over {repairs}% longer than estimated, one \
             drive in ten over {drives}% longer, and as many went faster. These spreads are \
             assumed, not measured. Each repair and drive varied on its own, so the times do not \
             allow for new damage, or for weather that slows every team."
        )
    }

    /// Of repairs and of drives.
    pub fn spread_percents(&self) -> [f64; 2] {
        let Spread { repairs, drives } = self.replays.spread;
        [repairs, drives].map(|spread| (spread * 1e4).round() / 100.0)
    }
}

impl<'a> AreaEstimate<'a> {
    fn of(
        area: Option<&'a Area>,
        members: &[Member],
        curve: Option<&Curve>,
        nine_in_ten: Option<Minutes>,
    ) -> Self {
        let customers = |counts: fn(&Outage) -> bool| {
            members.iter().filter(|it| counts(it.0)).fold(0.0, |sum, it| sum + it.1)
        };
        let members = || members.iter().map(|member| member.0);
        let curve = curve.filter(|_| members().any(|outage| outage.back.is_some()));
        let is_late = |outage: &&Outage| outage.late.is_some() || outage.back.is_none();
        let critical = || members().filter(|outage| outage.is_critical());
        Self {
            area,
            customers: customers(|_| true),
            without_time: customers(|outage| outage.back.is_none()),
            restored_90: curve.filter(|it| it.customers > 0.0).and_then(|it| it.restored_90),
            back: curve.and_then(|curve| curve.all_restored),
            nine_in_ten: curve.and(nine_in_ten),
            critical_sites: critical().count(),
            critical_sites_late: critical().filter(is_late).count(),
        }
    }
}
