//! Rules 6 to 8: worked examples, and what must hold of any plan.

use super::*;

/// Each spot is `x` minutes from the depot.
fn timed(rules: &str, teams: &str, spots: &str, routes: &[&[usize]]) -> (Problem, Schedule) {
    let text = format!(
        r#"(format: 2, start: "2027-03-13T06:00", time_zone: "America/New_York",
        travel: straight_line(speed_kmh: 60), rules: (rest_at_depot: true, {rules}),
        depots: [(id: "D", at: (x: 0, y: 0))], teams: [{teams}], spots: [{spots}])"#
    );
    let problem = Problem::new(parse_scenario(&text).unwrap()).unwrap();
    let routes: Vec<_> = routes.iter().map(|it| Route { depot: 0, spots: it.to_vec() }).collect();
    let schedule = Schedule::of(&problem, &routes);
    (problem, schedule)
}

const DAYS: &str = r#"working_hours: (from: "06:00", to: "18:00")"#;
const NIGHTS: &str = r#"working_hours: (from: "18:00", to: "06:00")"#;

#[test]
fn a_repair_goes_from_day_to_night_and_back_over_a_short_night() {
    let teams = format!(r#"(id: "Day"), (id: "Night", {NIGHTS})"#);
    let spot = r#"(id: "A", at: (x: 30, y: 0), work: 1300)"#;
    let (problem, schedule) = timed(DAYS, &teams, spot, &[&[0], &[0]]);
    let spells = |team| {
        let spells = schedule.spells(&problem, team).into_iter();
        spells
            .map(|it| (it.from, it.to, it.taken_over_from, it.end, it.work_left))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        spells(0),
        [
            (30.0, 690.0, None, SpellEnd::HandedOver(1), 640.0),
            (1410.0, 1450.0, Some(1), SpellEnd::Finished, 0.0)
        ]
    );
    assert_eq!(spells(1), [(750.0, 1350.0, Some(0), SpellEnd::HandedOver(0), 40.0)]);
    let plan = schedule.to_plan(&problem, 0.0);
    assert_eq!(
        (plan.routes[1].home, plan.score.finish, plan.score.travel),
        (Some(1380.0), 1480.0, 180.0)
    );
}

#[test]
fn a_team_sets_off_only_for_its_least_stint_or_a_whole_short_repair() {
    let second_start = |work| {
        let spots = format!(
            r#"(id: "A", at: (x: 30, y: 0), work: 640), (id: "B", at: (x: 30, y: 0), work: {work})"#
        );
        timed(DAYS, r#"(id: "T")"#, &spots, &[&[0, 1]]).1.routes[0].visits[1].start
    };
    assert_eq!([20.0, 21.0].map(second_start), [670.0, 1410.0]);
}

#[test]
fn a_team_that_is_home_too_late_breaks_the_rule_and_shows_in_the_risk() {
    let spot = r#"(id: "A", at: (x: 30, y: 0), work: 100)"#;
    let until =
        |time| timed(DAYS, &format!(r#"(id: "T", available_until: {time})"#), spot, &[&[0]]);
    assert_eq!(until(150).1.broken, [BrokenRule::Overstays { team: 0, by: 10.0 }]);
    let (problem, schedule) = until(160);
    assert!(schedule.is_valid());
    let risk = RiskSummary::of(&problem, &schedule, Spread::default(), &|| false).unwrap();
    assert!(matches!(risk.overstays[..], [(0, share)] if (0.4..0.6).contains(&share)), "{risk:?}");
}

#[test]
fn in_any_valid_plan_the_spells_do_the_work_within_the_shifts() {
    let (mut valid, mut resumed, mut handed_over) = (0, 0, 0);
    for seed in 0..300 {
        let mut generator = Generator::new(seed).with_shifts();
        let problem = generator.problem(5, 3);
        let schedules = [(); 8].map(|()| Schedule::of(&problem, &generator.routes(&problem)));
        for schedule in schedules.into_iter().filter(Schedule::is_valid) {
            let mut done = vec![0.0; problem.spots.len()];
            for (team, data) in problem.teams.iter().enumerate() {
                for spell in schedule.spells(&problem, team) {
                    let minutes = data.shifts.span(spell.from, spell.to);
                    done[spell.spot] += data.rate * minutes;
                    resumed += usize::from(spell.is_resumed);
                    handed_over += usize::from(matches!(spell.end, SpellEnd::HandedOver(_)));
                }
                let stages: Vec<_> = schedule.routes[team].journey(&problem).collect();
                for pair in stages.windows(2) {
                    assert!(pair[0].leg.arrive <= pair[1].leg.depart + 1e-6, "seed {seed}");
                }
            }
            problem
                .spots
                .iter()
                .zip(done)
                .for_each(|(spot, done)| assert_close(done, spot.work, "work"));
            assert_eq!(check_plan(&problem, &schedule.to_plan(&problem, 0.0)).unwrap(), schedule);
            valid += 1;
        }
    }
    assert!(valid > 300 && resumed > 300 && handed_over > 10, "{valid} {resumed} {handed_over}");
}
