use super::*;
use crate::files::{read_scenario, write_scenario};
use crate::model::what_if::{Change, Question, Row};
use crate::model::{GOTHENBURG, Roads, Travel};

impl Window {
    fn rows(&self, question: Question) -> &[Row] {
        self.document().answers().rows(question)
    }

    /// The solved tutorial, with one to four teams compared.
    pub(super) fn with_team_counts() -> Self {
        let mut window = Self::tutorial();
        window.click("Solve");
        window.click("What-if");
        window.fill("Most teams compared", "4");
        window.click("Compare");
        window
    }

    fn choose_change(&mut self, button: &str, menu: &str, change: &str) {
        self.click(button);
        self.control(menu).click();
        self.settle();
        self.click(change);
    }
}

#[test]
fn the_curve_counts_the_customers_out_at_the_time_cursor() {
    let mut window = Window::open(Source::Sample(Sample::Town));
    window.click("Restoration curve");
    assert!(window.shows("Everywhere") && window.shows("In no area"));
    window.click("Chart: Customers out");
    let now = window.app().workspace.cursor.unwrap();
    let plan = window.document().plan().unwrap();
    let repairs = plan.scenario().spots.iter().zip(plan.schedule.repairs.iter().flatten());
    let out: f64 =
        repairs.filter(|(_, it)| it.finish > now).map(|(spot, _)| spot.own_customers()).sum();
    assert!(now > 0.0 && out > 0.0);
    let text = crate::workspace::values::number_text(out);
    assert!(window.shows(&format!("{text} out at {}", plan.clock.text(now))));
    window.click("Curve of Hisingen");
    assert_eq!(window.selected(), [Item::Area("A1".into())]);
}

#[test]
fn team_counts_fill_the_table_and_answer_done_by() {
    let mut window = Window::with_team_counts();
    let rows = window.rows(Question::Teams).to_vec();
    assert_eq!(rows.iter().map(|row| row.teams).collect::<Vec<_>>(), [1, 2, 3, 4]);
    assert!(window.shows("2 teams (now)") && window.shows(" sooner"));
    assert!(window.document().current_plan().is_some());

    let time = window.document().clock().text(rows[2].score().unwrap().finish + 1.0);
    window.fill("Done by", &time);
    assert!(window.shows(&format!("The fewest found to be done by {time}: 3 teams")));

    window.click("Added teams…");
    window.fill("Arrive at", "09:00");
    window.click("Done");
    assert!(window.shows("on other terms"));
    window.click("Compare");
    let plan = window.rows(Question::Teams)[3].plan.clone().unwrap();
    let departures: Vec<_> = plan.routes[2..].iter().flat_map(|route| &route.visits).collect();
    assert!(!departures.is_empty() && departures.iter().all(|visit| visit.depart >= 120.0));
}

#[test]
fn a_scenario_without_teams_can_ask_how_many_it_needs() {
    let mut window = Window::tutorial();
    (0..2).for_each(|_| window.click("Remove the last team"));
    window.click("What-if");
    window.fill("Most teams compared", "2");
    window.click("Compare");
    let used: Vec<_> = window.rows(Question::Teams).iter().map(Row::teams_used).collect();
    assert_eq!(used, [Some(1), Some(2)]);
}

#[test]
fn a_row_is_looked_at_without_harm_and_adopted_with_undo() {
    let mut window = Window::with_team_counts();
    let (scenario, plan) = (window.scenario().clone(), window.document().plan().unwrap().to_plan());
    window.click("Open 4 teams");
    window.click("Show its timeline");
    assert!(window.shows("What-if: 4 teams"));
    window.click("Row of T4");
    window.press(Modifiers::NONE, Key::Delete);
    assert!(window.failure().starts_with("A what-if cannot be changed"));
    window.click("Back to my plan");
    assert!(!window.shows("What-if: ") && window.selected().is_empty());
    assert_eq!(window.scenario(), &scenario);

    window.click("What-if");
    window.click("Open 4 teams");
    window.click("Adopt as the plan");
    assert_eq!(window.scenario().teams.len(), 4);
    let adopted = window.document().current_plan().unwrap().to_plan();
    assert_eq!(adopted.routes, window.rows(Question::Teams)[3].plan.as_ref().unwrap().routes);

    window.click("Undo adopt what-if");
    assert_eq!(window.scenario(), &scenario);
    assert_eq!(window.document().current_plan().unwrap().to_plan(), plan);
    assert_eq!(window.rows(Question::Teams).len(), 4);
}

#[test]
fn comparisons_are_saved_and_marked_once_out_of_date() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("night.ron");
    let mut window = Window::with_team_counts();
    window.click("Open 1 team");
    window.press(Modifiers::COMMAND, Key::S);
    window.give_path(&path);
    assert_eq!(read_scenario(&path).unwrap().teams.len(), 2);

    let mut later = Window::open(Source::File(path));
    later.click("What-if");
    assert_eq!(later.rows(Question::Teams), window.rows(Question::Teams));
    let is_marked = |window: &Window| window.shows("since the marked rows");
    later.click_map(8.0, -2.0);
    later.fill("Name", "Dairy");
    assert!(!is_marked(&later));
    later.fill("Work", "2 h");
    assert!(is_marked(&later));
    later.click("Open 3 teams");
    later.click("Adopt as the plan");
    assert!(later.shows("Compare again to adopt it") && later.scenario().teams.len() == 2);
    later.press(Modifiers::COMMAND, Key::Z);
    assert!(!is_marked(&later) && !later.shows("What-if: "));
}

#[test]
fn variants_are_made_from_a_menu_and_one_that_cannot_work_says_why() {
    let mut window = Window::tutorial();
    window.click("Plan");
    window.click("Compare variants");
    window.choose_change("Add a variant", "Other repair times", "Repairs 25% longer");
    window.choose_change("Add a variant", "Close a depot", "Yard closed");
    assert_eq!(window.count("Not compared yet"), 3);
    window.click("Compare");
    let finish = |row: &Row| row.score().map(|score| score.finish);
    let finishes: Vec<_> = window.rows(Question::Variants).iter().map(finish).collect();
    assert!(finishes[0].unwrap() < finishes[1].unwrap() && finishes[2].is_none());
    assert!(window.shows("Cannot work: "));

    window.click("Rename or change Repairs 25% longer");
    window.fill("Variant name", "Ice");
    window.fill("% of usual time", "140");
    window.choose_change("Add a change", "Without a team", "Team 2");
    window.click("Done");
    window.click("Delete Yard closed");
    let [variant] = &window.scenario().what_if.variants[..] else { panic!("not one variant") };
    assert_eq!(variant.name, "Ice");
    assert_eq!(variant.changes, [Change::WorkFactor(1.4), Change::RemoveTeam("T2".into())]);
    assert_eq!(window.count("Not compared yet"), 1);
}

#[test]
fn a_road_is_cut_for_a_variant_by_clicking_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("roads.ron");
    let mut town = Sample::Town.scenario().unwrap();
    town.travel = Travel::Roads(Roads::new(GOTHENBURG));
    town.spots.truncate(3);
    write_scenario(&path, &town).unwrap();
    let mut window = Window::open(Source::File(path));
    window.click("What-if");
    window.click("Variants");
    window.click("Add a variant");
    window.click("Cut a road…");
    window.click_at(window.app().map.pixel_of(town.spots[1].at));
    let changes = &window.scenario().what_if.variants[0].changes;
    let [Change::CloseRoad(closure)] = &changes[..] else { panic!("{changes:?}") };
    assert_eq!(closure.name, format!("road near {}", town.spots[1].name));
    assert!(window.scenario().travel.roads().unwrap().closures.is_empty());
    assert!(window.app().picking.is_none());
}

#[test]
fn a_plan_of_the_trade_off_is_adopted_with_its_goal() {
    let mut window = Window::tutorial();
    window.click("What-if");
    window.click("Trade-off");
    window.click("Compare");
    let fewest = window.rows(Question::TradeOff).last().unwrap().clone();
    window.click(&format!("Open {}", fewest.name));
    window.click("Adopt as the plan");
    assert_eq!(fewest.changes, [Change::Goal(window.scenario().objective)]);
    assert_eq!(window.document().current_plan().map(|plan| plan.schedule.score), fewest.score());
}

#[test]
fn a_wide_range_of_team_counts_is_compared_in_steps() {
    let mut window = Window::tutorial();
    window.click("What-if");
    window.fill("Most teams compared", "43");
    window.click("Compare");
    let counts: Vec<_> = window.rows(Question::Teams).iter().map(|row| row.teams).collect();
    assert_eq!(counts, [1, 6, 11, 16, 21, 26, 31, 36, 41, 43]);
}

#[test]
fn teams_are_borrowed_and_put_on_nights_in_the_variant_dialog() {
    let mut window = Window::tutorial();
    window.click("What-if");
    window.click("Variants");
    window.click("Add a variant");
    window.click("Borrow teams…");
    window.fill("More teams", "2");
    window.fill("Arrive at", "08:00");
    window.fill("Leave at", "Tue 12:00");
    window.click("Add a change");
    window.click("Put teams on a shift…");
    window.fill("Teams on it", "a few");
    assert!(window.failure().contains("such as 25%"));
    window.fill("Teams on it", "1");
    window.click("Done");
    window.click("Compare");
    window.click("Open 2 more teams from 08:00 until Tue 12:00, 1 team on Night 18:00–06:00");
    window.click("Adopt as the plan");
    let teams = &window.scenario().teams;
    let stays: Vec<_> =
        teams[2..].iter().map(|it| (it.available_from, it.available_until)).collect();
    assert_eq!(stays, [(60.0, Some(1740.0)); 2]);
    assert_eq!(teams.iter().filter(|team| team.working_hours.is_some()).count(), 1);
    assert!(window.document().current_plan().is_some());
}

#[test]
fn a_staging_base_is_picked_or_suggested_and_adopted_with_its_teams() {
    let mut window = Window::tutorial();
    window.click("What-if");
    window.click("Variants");
    window.choose_change("Add a variant", "Staging base", "Pick its place on the map…");
    window.click_map(7.5, -1.0);
    assert!(window.shows("What-if base") && window.scenario().depots.len() == 1);
    window.choose_change("Add a variant", "Staging base", "Suggest a place");
    let rows = window.rows(Question::Variants).to_vec();
    assert_eq!(rows[1].name, "Staging base near Farm line");
    assert!(window.shows("Suggested base") && window.shows("The place is an estimate"));
    window.click("Open Suggested staging base near Substation");
    window.click("Adopt as the plan");
    let base = Some(window.scenario().depots[1].id.clone());
    assert!(window.scenario().teams.iter().any(|team| team.depot == base));
    assert_eq!(window.document().current_plan().map(|plan| plan.schedule.score), rows[2].score());
}
