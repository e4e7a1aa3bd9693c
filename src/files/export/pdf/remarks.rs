//! The sentences on the commander's page.

use super::document::Document;
use super::style::{ALERT, BODY};
use super::words::sooner;
use crate::files::export::numbers::{counted, number};
use crate::files::export::report::{Report, customers, whom};
use crate::model::{Team, Travel, VisitStatus, duration_text, list_text};
use crate::solver::Saving;

/// What is wrong with a plan made by hand, what it leaves out, and the scenario's notes.
pub fn add_remarks(document: &mut Document, report: &Report) {
    let broken =
        report.schedule.broken.iter().take(5).map(|rule| rule.diagnostic(report.problem).problem);
    let broken = broken.reduce(|all, next| format!("{all} {next}"));
    let broken = broken.map(|all| format!("This plan breaks the rules. {all}")).unwrap_or_default();
    let alert = BODY.bold().coloured(ALERT);
    let remarks =
        [(&broken, alert), (&holds(report), alert), (&progress_text(report), BODY.bold())];
    for (text, style) in remarks.into_iter().chain([(&report.scenario.notes, BODY)]) {
        let lines = document.fonts.wrap_within(text, style, document.free.width(), 3);
        if !lines.is_empty() {
            document.paragraph(&lines.join("\n"), style);
            document.gap();
        }
    }
}

/// How far the operation has come.
fn progress_text(report: &Report) -> String {
    let Some(now) = report.now() else { return String::new() };
    let spots = report.problem.spots();
    let done: Vec<_> =
        spots.filter(|&spot| report.status_at(spot) == Some(VisitStatus::Done)).collect();
    let (spots, outages) = (counted(done.len() as f64, "spot"), report.outages.listed());
    let back = customers(outages.clone().filter(|outage| report.is_back(outage)));
    let done = match report.outages.has_feeds {
        true => {
            let all = counted(customers(outages), "customer");
            format!("{spots}. Back by then: {} of {all}", number(back))
        }
        false => format!("{spots} with {}", counted(back, "customer")),
    };
    let withdrawn = report.scenario.teams.iter().filter(|team| team.withdrawn);
    let withdrawn = match list_text(withdrawn.map(|team| team.label())).as_str() {
        "" => String::new(),
        teams => format!(" Withdrawn: {teams}."),
    };
    format!("Done by {}: {done}.{withdrawn}", report.clock.text(now))
}

fn holds(report: &Report) -> String {
    let spots = report.left_out();
    if spots.is_empty() {
        return String::new();
    }
    let count = counted(spots.len() as f64, "spot");
    let names = list_text(spots.iter().map(|spot| spot.label()));
    let lead = "Not in this plan, because of a hold";
    if !report.outages.has_feeds {
        let own = spots.iter().map(|spot| spot.own_customers()).sum();
        return format!("{lead}: {count} with {} ({names}).", counted(own, "customer"));
    }
    match &report.outages.listed().filter(|it| it.back.is_none()).collect::<Vec<_>>()[..] {
        [] => format!("{lead}: {count} ({names}). No customer stays out for that."),
        out => format!(
            "A hold leaves {} without supply, and out of the figures below. Not in this plan: {count} ({names}).",
            whom(out)
        ),
    }
}

/// What the plan gains over the dispatch rule, and just as plainly what it loses.
pub fn saving_text(report: &Report) -> Option<String> {
    let Saving { customer_hours, share, minutes } = report.saving()?;
    let (hours, percent) = (number(customer_hours.abs()), number(100.0 * share.abs()));
    let wait = match customer_hours {
        _ if hours == "0" => "saves no customer-hours".into(),
        ..0.0 => format!("costs {hours} more customer-hours ({percent}%)"),
        _ => format!("saves {hours} customer-hours ({percent}%)"),
    };
    let time = sooner(minutes).unwrap_or("at the same time".into());
    let from = if report.now().is_some() { " from now on" } else { "" };
    Some(format!(
        "Against sending the nearest team to the largest outage first{from}, this plan {wait}, \
         and has the last customers back {time}."
    ))
}

pub fn assumptions(report: &Report) -> Vec<String> {
    let (scenario, rules) = (report.scenario, &report.scenario.rules);
    let travel = match &scenario.travel {
        Travel::StraightLine(line) => {
            let detour = format!(", times {} for detours", line.detour);
            let detour = if line.detour == 1.0 { "" } else { &detour };
            format!("Driving times are straight lines at {} km/h{detour}.", line.speed_kmh)
        }
        Travel::Matrix(_) => "Driving times come from the scenario's table.".into(),
        Travel::Roads(roads) => {
            let slowed = format!(", times {}", roads.slowdown);
            let slowed = if roads.slowdown == 1.0 { " on an ordinary day" } else { &slowed };
            let closures = match roads.closures.len() {
                0 => String::new(),
                count => format!(", with {} on the map", counted(count as f64, "closure")),
            };
            format!("Driving times are those of the fastest roads{slowed}{closures}.")
        }
    };
    let end =
        if rules.return_to_depot { "drives back to its depot" } else { "stays at its last stop" };
    let shared = report.problem.spots().any(|spot| report.teams_at(spot).len() > 1);
    let critical = || report.outages.listed().filter(|outage| outage.is_critical());
    let all_in_time = critical().next().is_some()
        && critical().all(|outage| outage.late.is_none() && outage.back.is_some());
    let conditional = [
        (report.now().is_some(), "Up to now, whatever was not reported went as planned."),
        (
            shared,
            match report.problem.is_on_the_clock() {
                true => "Teams on one spot share its work, and one may go on while another rests.",
                false => "Teams on one spot share its work, and all stay until it is finished.",
            },
        ),
        (
            scenario.teams.iter().any(|team| team.area.is_some()),
            "A team with an area works elsewhere only once that area is repaired.",
        ),
        (
            scenario.spots.iter().any(|spot| spot.blocks_road),
            "A blocked road opens when its repair is finished.",
        ),
        (all_in_time && report.schedule.is_valid(), "On these terms every deadline is met."),
    ];
    let back = match report.outages.has_feeds {
        true => "once every repair between them and a source is finished",
        false => "when their spot is finished",
    };
    let repairs = format!("Repairs take as long as estimated, and customers are back {back}.");
    [repairs, travel]
        .into_iter()
        .chain(shift_rules(report))
        .chain([format!("At the end, each team {end}.")])
        .chain(conditional.into_iter().filter(|it| it.0).map(|it| it.1.into()))
        .collect()
}

/// Rules 6 to 8, as far as they are in force.
fn shift_rules(report: &Report) -> Vec<String> {
    let (scenario, problem) = (report.scenario, report.problem);
    let hours = grouped(report, |team| match scenario.hours_of(team) {
        Some(hours) => Some(scenario.hours_text(hours)),
        None => Some("around the clock".into()),
    });
    let common = scenario.teams.first().and_then(|team| scenario.hours_of(team));
    let mut rules = vec![match common {
        _ if problem.rests => format!(
            "Shifts: {hours}. Teams turn home in time to rest at their depots, and set off for a \
             repair only if they can finish it or work there for {}.",
            duration_text(scenario.rules.min_stint)
        ),
        Some(hours) if problem.calendar.has_breaks() => format!(
            "Teams work and drive from {} to {}, and rest wherever the working day ends.",
            hours.from, hours.to
        ),
        _ if problem.is_on_the_clock() || problem.calendar.has_breaks() => {
            format!("Shifts: {hours}. Teams rest wherever their shift ends.")
        }
        _ => "Teams work around the clock, with no breaks.".into(),
    }];
    let time = |time| report.time_text(time);
    let comes = |team: &Team| {
        (problem.has_shifts() && team.available_from > report.now().unwrap_or(0.0))
            .then(|| time(team.available_from))
    };
    let is_off = |team: &Team| {
        let off = team.time_off.iter().find(|off| report.now().is_none_or(|now| off.to > now))?;
        Some(format!("{} to {}", time(off.from), time(off.to)))
    };
    let limits = [
        ("Coming later", grouped(report, comes)),
        ("Leaving by", grouped(report, |team| team.available_until.map(time))),
        ("Time off", grouped(report, is_off)),
    ];
    let limits = limits.iter().filter(|it| !it.1.is_empty());
    let sentences = limits.map(|(name, teams)| format!("{name}: {teams}."));
    rules.extend(sentences.reduce(|all, next| format!("{all} {next}")));
    rules
}

/// "Day 06:00–22:00 (8 teams) and Night 18:00–06:00 (Team 9)".
fn grouped(report: &Report, text: impl Fn(&Team) -> Option<String>) -> String {
    let mut groups: Vec<(String, Vec<&Team>)> = Vec::new();
    for team in report.scenario.present_teams() {
        let Some(text) = text(team) else { continue };
        match groups.iter_mut().find(|group| group.0 == text) {
            Some(group) => group.1.push(team),
            None => groups.push((text, vec![team])),
        }
    }
    list_text(groups.iter().map(|(text, teams)| match teams[..] {
        [team] => format!("{text} ({})", team.id),
        _ => format!("{text} ({})", counted(teams.len() as f64, "team")),
    }))
}
