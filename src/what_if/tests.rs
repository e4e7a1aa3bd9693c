mod shifts;
mod staging;

use std::sync::atomic::Ordering;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::evaluate::Curve;
use crate::evaluate::check_plan;
use crate::model::what_if::{AddedTeams, Change, TeamCounts, Variant};
use crate::model::{
    Area, Depot, Objective, Plan, Position, Score, ShiftPattern, Spot, SpotId, Team, TeamId,
};
use crate::problem::Problem;

/// Ten spots in two areas, with an arrow, two skills and four unequal teams.
fn district(seed: u64) -> Scenario {
    let mut random = StdRng::seed_from_u64(seed);
    let mut scenario = Scenario::default();
    let area = |number: usize| Some(["East", "West"][number % 2].into());
    scenario.areas = ["East", "West"].map(|id| Area { id: id.into(), ..Area::default() }).into();
    for (id, x) in [("D1", 0.0), ("D2", 20.0)] {
        scenario.depots.push(Depot::new(id.into(), Position::Plane { x, y: 0.0 }));
    }
    for number in 0..10 {
        let [x, y] = [(); 2].map(|()| random.random_range(0.0..20.0));
        let id = SpotId(format!("S{number}"));
        let spot = Spot::new(id, Position::Plane { x, y }, random.random_range(10.0..120.0));
        let customers = random.random_range(1..20_u32).pow(2).into();
        scenario.spots.push(Spot { customers: Some(customers), area: area(number), ..spot });
    }
    scenario.spots[2].after = vec!["S0".into()];
    for number in 0..4 {
        let team = Team::new(TeamId(format!("T{}", number + 2)), Some("D1".into()));
        scenario.teams.push(Team { area: area(number), ..team });
    }
    for (team, spot, skill) in [(2, 4, "crane"), (3, 5, "diver")] {
        scenario.teams[team].skills.push(skill.into());
        scenario.spots[spot].skill = Some(skill.into());
    }
    scenario
}

fn counts(mut scenario: Scenario, from: u32, to: u32) -> Scenario {
    scenario.what_if.team_counts = Some(TeamCounts { from, to, ..TeamCounts::default() });
    scenario
}

fn settings() -> Settings {
    Settings { threads: 1, iterations: Some(20), ..Settings::default() }
}

fn answer(scenario: &Scenario, question: Question) -> Vec<Row> {
    compare(scenario, None, question, &settings(), &AtomicBool::new(false), &mut |_| {}).unwrap()
}

/// The row opens as a scenario whose plan keeps every rule and has the row's scores.
fn assert_opens(scenario: &Scenario, row: &Row) -> Scenario {
    let opened = open(scenario, row).unwrap();
    assert!(!opened.plan_out_of_date);
    check_plan(&Problem::new(opened.clone()).unwrap(), row.plan.as_ref().unwrap()).unwrap();
    assert_eq!(opened.plan.as_ref(), row.plan.as_deref());
    opened
}

/// The rows for the scenario as it stands and with these changes.
fn with_changes(scenario: &Scenario, changes: &[Change]) -> [Row; 2] {
    let mut scenario = scenario.clone();
    scenario.what_if.variants = vec![Variant { name: String::new(), changes: changes.into() }];
    answer(&scenario, Question::Variants).try_into().unwrap()
}

/// From Monday 06:00, with 40 h of work near each of two depots and 80 h in a town far from both.
/// Each depot has three teams, which work 06:00 to 22:00 and rest there.
fn week() -> Scenario {
    let mut scenario = Scenario { start: Some("2027-01-11T06:00".into()), ..Scenario::default() };
    scenario.rules.working_hours = Some(ShiftPattern::day().hours);
    (scenario.rules.rest_at_depot, scenario.rules.max_teams) = (true, Some(1));
    for (id, x) in [("D1", 0.0), ("D2", 20.0)] {
        scenario.depots.push(Depot::new(id.into(), Position::Plane { x, y: 0.0 }));
    }
    for number in 0..16 {
        let [x, y] = [[0.0, 3.0], [20.0, 3.0], [10.0, 120.0], [12.0, 120.0]][number % 4];
        let at = Position::Plane { x, y: y + (number / 4) as f64 };
        scenario.spots.push(Spot::new(SpotId(format!("S{number}")), at, 600.0));
    }
    for number in 0..6 {
        let depot = scenario.depots[number / 3].id.clone();
        scenario.teams.push(Team::new(TeamId(format!("T{}", number + 1)), Some(depot)));
    }
    scenario
}

/// With its plan followed until then.
fn under_way(mut scenario: Scenario, now: f64) -> Scenario {
    let [first, _] = with_changes(&scenario, &[]);
    scenario.follow(first.plan.unwrap(), now);
    scenario
}

/// What was finished by now is in the row's plan just as it happened.
fn assert_keeps_the_past(scenario: &Scenario, row: &Row) {
    let operation = scenario.operation.as_ref().unwrap();
    let done = |plan: &Plan| -> Vec<_> {
        let visits = plan.routes.iter().flat_map(|route| route.visits.clone());
        visits.filter(|visit| visit.finish < operation.now).collect()
    };
    assert!(!done(&operation.followed).is_empty());
    assert_eq!(
        done(row.plan.as_ref().expect(&row.note)),
        done(&operation.followed),
        "{}",
        row.name
    );
    assert_opens(scenario, row);
}

fn roster(scenario: &Scenario, count: u32) -> Vec<Team> {
    roster::of(scenario, count, &AddedTeams::default()).unwrap()
}

#[test]
fn more_teams_never_show_a_worse_objective_not_even_while_solving() {
    for seed in 0..4 {
        let mut scenario = counts(district(seed), 2, 7);
        scenario.objective.customer_wait = (seed % 2) as f64;
        let mut last = Vec::new();
        let mut watch = |rows: &[Row]| {
            let gains = (0..rows.len()).filter_map(|index| gain(rows, index));
            gains.for_each(|gain| assert!(gain.objective > -1e-6, "seed {seed}"));
            last = rows.to_vec();
        };
        let go_on = AtomicBool::new(false);
        let rows = compare(&scenario, None, Question::Teams, &settings(), &go_on, &mut watch);
        assert_eq!(rows.unwrap(), last);
        for (count, row) in (2..).zip(&last) {
            assert_eq!(
                (row.teams as usize, assert_opens(&scenario, row).teams.len()),
                (count, count)
            );
        }
        assert!(last[5].score().unwrap().objective < last[0].score().unwrap().objective);
    }
}

#[test]
fn each_count_keeps_the_teams_of_the_one_below() {
    let scenario = district(1);
    for count in 0..12 {
        let (fewer, more) = (roster(&scenario, count), roster(&scenario, count + 1));
        assert_eq!(fewer.len(), count as usize);
        assert!(fewer.iter().all(|team| more.contains(team)));
    }
    assert_eq!(roster(&scenario, 2), scenario.teams[2..], "the skills stay");
    let doubled = roster(&scenario, 8);
    assert_eq!(doubled.iter().filter(|team| team.skills == ["crane"]).count(), 2);
    assert!(doubled[4..].iter().all(|team| team.area.is_none()));
    assert_eq!(doubled[4].id.as_str(), "T6", "T5 is taken");
}

#[test]
fn added_teams_start_where_and_when_they_are_told_to() {
    let mut scenario = district(2);
    let added = AddedTeams {
        depot: Some("D2".into()),
        available_from: Some(15.0),
        ..AddedTeams::default()
    };
    scenario.what_if.team_counts = Some(TeamCounts { from: 6, to: 6, added, skipped: 0 });
    let plan = answer(&scenario, Question::Teams)[0].plan.clone().unwrap();
    let used: Vec<_> = plan.routes[4..].iter().filter(|route| !route.visits.is_empty()).collect();
    assert!(!used.is_empty());
    for route in used {
        assert_eq!((route.depot.clone(), route.visits[0].depart), (Some("D2".into()), 15.0));
    }
}

#[test]
fn a_count_that_cannot_work_says_why() {
    let rows = answer(&counts(district(1), 0, 2), Question::Teams);
    assert!(rows[0].plan.is_none() && rows[0].note.contains("no teams"), "{}", rows[0].note);
    assert!(rows[1].plan.is_none() && rows[1].note.contains("skill"), "{}", rows[1].note);
    assert!(rows[2].plan.is_some() && rows[2].note.is_empty());
}

#[test]
fn stopping_keeps_the_rows_so_far() {
    let stop = AtomicBool::new(false);
    let mut watch = |rows: &[Row]| stop.store(rows.len() >= 2, Ordering::Relaxed);
    let scenario = counts(district(1), 2, 9);
    let rows = compare(&scenario, None, Question::Teams, &settings(), &stop, &mut watch).unwrap();
    assert_eq!(rows.iter().map(|row| row.plan.is_some()).collect::<Vec<_>>(), [true; 2]);
}

#[test]
fn findings_name_the_fewest_teams() {
    let rows = |first: u32, finishes: &[f64]| -> Vec<Row> {
        let row = |(teams, &finish)| {
            let score = Score { objective: finish, finish, ..Score::default() };
            let plan = Plan {
                format: 1,
                now: None,
                score,
                lower_bound: None,
                routes: Vec::new(),
                reports: Vec::new(),
            };
            Row { teams, plan: Some(Arc::new(plan)), ..Row::default() }
        };
        (first..).zip(finishes).map(row).collect()
    };
    let teams = |row: Option<&Row>| row.map(|row| row.teams);
    let with_a_pause = rows(2, &[600.0, 400.0, 400.0, 300.0, 299.0, 298.0]);
    assert_eq!(teams(enough_teams(&with_a_pause)), Some(5));
    let mut hurried = with_a_pause.clone();
    hurried[5].note = team_counts::NOT_SEARCHED.into();
    assert_eq!(teams(enough_teams(&hurried)), None);
    assert_eq!(teams(fewest_teams_done_by(&with_a_pause, 400.0)), Some(3));
    assert_eq!(teams(fewest_teams_done_by(&with_a_pause, 200.0)), None);
    assert_eq!(teams(enough_teams(&rows(140, &[600.0, 597.0, 594.0]))), None);
}

#[test]
fn variants_are_planned_with_their_changes() {
    let mut scenario = district(3);
    let changes = [
        Change::CloseDepot("D1".into()),
        Change::WorkFactor(1.25),
        Change::DrivingFactor(2.0),
        Change::RemoveTeam("nobody".into()),
    ];
    scenario.what_if.variants =
        changes.map(|change| Variant { name: String::new(), changes: vec![change] }).into();
    let rows = answer(&scenario, Question::Variants);
    let names: Vec<_> = rows.iter().map(|row| row.name.as_str()).collect();
    assert_eq!(
        names[..4],
        ["As it stands", "D1 closed", "Repairs 25% longer", "Drives 100% longer"]
    );
    let opened: Vec<_> = rows[..4].iter().map(|row| assert_opens(&scenario, row)).collect();
    let routes = &rows[1].plan.as_ref().unwrap().routes;
    assert!(routes.iter().all(|route| route.depot == Some("D2".into())));
    assert_eq!(opened[2].spots[0].work, scenario.spots[0].work * 1.25);
    assert!(rows[0].score().unwrap().finish < rows[3].score().unwrap().finish);
    assert_eq!(rows[4].note, "There is no team nobody.");
}

#[test]
fn no_plan_of_the_trade_off_beats_another_and_adopting_one_keeps_the_rest() {
    let mut longest = 0;
    for scenario in (0..3).map(district) {
        let rows = answer(&scenario, Question::TradeOff);
        for step in (1..rows.len()).filter_map(|index| gain(&rows, index)) {
            assert!(step.finish < 0.0 && step.customer_wait > 0.0);
        }
        let adopted = assert_opens(&scenario, &rows[rows.len() - 1]);
        assert!(rows.iter().all(|row| !is_out_of_date(&adopted, row)));
        longest = longest.max(rows.len());
    }
    assert!(longest >= 2);
}

#[test]
fn the_trade_off_keeps_deadlines_only_if_the_goal_does() {
    let mut scenario = district(1);
    let spots = scenario.spots.iter_mut().filter(|spot| spot.after.is_empty());
    let least = spots.min_by(|a, b| a.own_customers().total_cmp(&b.own_customers())).unwrap();
    (least.due, least.area) = (Some(least.work + 45.0), None);
    scenario.teams.iter_mut().for_each(|team| team.area = None);
    let is_late = |scenario: &Scenario| {
        answer(scenario, Question::TradeOff).iter().any(|row| row.score().unwrap().lateness > 0.0)
    };
    assert!(is_late(&scenario));
    scenario.objective.lateness = 100.0;
    assert!(!is_late(&scenario));
}

#[test]
fn rows_go_out_of_date_by_edits_that_matter() {
    let scenario = counts(district(1), 5, 5);
    let row = &answer(&scenario, Question::Teams)[0];
    let after = |edit: fn(&mut Scenario)| {
        let mut edited = scenario.clone();
        edit(&mut edited);
        assert_eq!(open(&edited, row).unwrap().plan_out_of_date, is_out_of_date(&edited, row));
        is_out_of_date(&edited, row)
    };
    assert!(!after(|scenario| scenario.spots[0].name = "Mill".into()));
    assert!(!after(|scenario| scenario.what_if.done_by = Some(60.0)));
    assert!(after(|scenario| scenario.spots[0].work += 1.0));
    assert!(after(|scenario| scenario.depots[1].open = false));
    assert!(after(|scenario| scenario.objective = Objective::default()));
}

#[test]
fn curves_agree_with_the_scores_and_areas_add_up() {
    let scenario = counts(district(1), 4, 4);
    let plan = answer(&scenario, Question::Teams)[0].plan.clone().unwrap();
    let problem = Problem::new(scenario.clone()).unwrap();
    let schedule = check_plan(&problem, &plan).unwrap();
    let (total, areas) = (Curve::total(&scenario, &schedule), Curve::by_area(&problem, &schedule));
    assert_eq!(total, Curve::of_plan(&scenario, &plan));
    let area: f64 = total.corners().windows(2).map(|at| (at[1][0] - at[0][0]) * at[0][1]).sum();
    assert!((area - plan.score.customer_wait).abs() < 1e-6);
    assert_eq!(total.restored_90, Some(plan.score.restored_90));
    assert_eq!(total.out_at(schedule.last_repair()), 0.0);
    for time in (0..500).step_by(25).map(f64::from) {
        assert_eq!(areas.iter().map(|area| area.1.out_at(time)).sum::<f64>(), total.out_at(time));
    }
    let mut routes = schedule.to_routes();
    routes.iter_mut().for_each(|route| route.spots.retain(|&spot| spot != 0));
    let lacking = crate::evaluate::Schedule::of(&Problem::new(scenario.clone()).unwrap(), &routes);
    let unfinished = Curve::total(&scenario, &lacking);
    assert_eq!(unfinished.all_restored, None);
    // What must follow the missing spot is never finished either.
    let stuck = scenario.spots.iter().zip(&lacking.repairs).filter(|(_, repair)| repair.is_none());
    let out: f64 = stuck.map(|(spot, _)| spot.own_customers()).sum();
    assert!(out > 0.0 && unfinished.out_at(1e9) == out);
}

#[test]
fn in_an_operation_counts_leave_out_the_withdrawn_and_every_row_keeps_the_past() {
    let mut scenario = counts(district(1), 2, 5);
    scenario.spots.iter_mut().for_each(|spot| spot.skill = None);
    let first = answer(&scenario, Question::Teams)[2].plan.clone().unwrap();
    let basis_without = basis::of(&scenario);
    scenario.follow(first.clone(), 100.0);
    assert_ne!(basis::of(&scenario), basis_without);
    scenario.teams[0].withdrawn = true;
    let done = |plan: &Plan| -> Vec<_> {
        let visits = plan.routes.iter().flat_map(|route| route.visits.clone());
        visits.filter(|visit| visit.finish < 100.0).collect()
    };
    assert!(!done(&first).is_empty());
    let rows = answer(&scenario, Question::Teams);
    for (row, count) in rows.iter().zip(2..) {
        let (opened, plan) = (open(&scenario, row).unwrap(), row.plan.as_deref().unwrap());
        assert_eq!((row.teams as usize, opened.present_teams().count()), (count, count));
        assert_eq!(done(plan), done(&first));
        check_plan(&Problem::new(opened).unwrap(), plan).unwrap();
    }
    scenario.follow(first, 110.0);
    assert!(is_out_of_date(&scenario, &rows[0]));
}

#[test]
fn a_removed_team_takes_its_pins_along() {
    let mut scenario = district(1);
    scenario.spots[0].pinned_to = Some("T2".into());
    let without = changed(&scenario, &[Change::RemoveTeam("T2".into())]).unwrap();
    assert_eq!((without.teams.len(), &without.spots[0].pinned_to), (3, &None));
}

#[test]
fn a_count_that_only_misses_the_time_on_the_way_home_is_named() {
    let mut scenario = counts(district(1), 2, 3);
    let rows = answer(&scenario, Question::Teams);
    let (restored, home) = (rows[0].all_restored().unwrap(), rows[0].score().unwrap().finish);
    for (time, is_named) in [(restored, true), (home, false)] {
        scenario.what_if.done_by = Some(time);
        let text = findings_text(&scenario, &rows).join(" ");
        assert_eq!(text.contains("With 2 teams, all is restored by then"), is_named, "{text}");
    }
}
