use std::process::Command;

use super::*;

/// What one of poppler's programs prints. `None` only where poppler is absent, outside CI.
fn poppler(desk: &Desk, command: &str) -> Option<String> {
    let mut words = command.split(' ');
    let mut program = Command::new(words.next().unwrap());
    match program.args(words).current_dir(desk.path("")).output() {
        Err(error)
            if error.kind() == std::io::ErrorKind::NotFound && std::env::var_os("CI").is_none() =>
        {
            None
        }
        output => {
            let output = output.expect("CI needs poppler-utils");
            let complaints = String::from_utf8_lossy(&output.stderr);
            assert!(output.status.success() && !complaints.contains("Syntax"), "{complaints}");
            Some(String::from_utf8(output.stdout).unwrap())
        }
    }
}

/// The text of each page in the order of drawing, with single spaces between words.
pub fn pages(desk: &Desk, name: &str) -> Option<Vec<String>> {
    assert!(std::fs::read(desk.path(name)).unwrap().starts_with(b"%PDF-"));
    let text = poppler(desk, &format!("pdftotext -raw -enc UTF-8 {name} -"))?;
    let words = |page: &str| page.split_whitespace().collect::<Vec<_>>().join(" ");
    Some(text.split_terminator('\u{C}').map(words).collect())
}

fn clock_text(minutes: &Value) -> String {
    let time = moment(number(minutes).round());
    time.strftime(if time.day() == 27 { "%H:%M" } else { "%a %H:%M" }).to_string()
}

/// The number of pages, once each is seen to have ink, and none of it in its margins.
pub fn rendered_pages(desk: &Desk, name: &str) -> Option<usize> {
    poppler(desk, &format!("pdftoppm -gray -r 36 {name} page"))?;
    let files = std::fs::read_dir(desk.path("")).unwrap().map(|entry| entry.unwrap().path());
    let check = |path: std::path::PathBuf| {
        let image = std::fs::read(&path).unwrap();
        let header = String::from_utf8_lossy(&image[..20]).into_owned();
        let size: Vec<usize> =
            header.split_whitespace().skip(1).take(2).flat_map(str::parse).collect();
        let pixels = image[image.len() - size[0] * size[1]..].iter().enumerate();
        let ink: Vec<_> = pixels
            .filter(|pixel| *pixel.1 < 240)
            .map(|(at, _)| [at % size[0], at / size[0]])
            .collect();
        let is_inside =
            |at: &[usize; 2]| (0..2).all(|axis| (11..size[axis] - 11).contains(&at[axis]));
        assert!(ink.len() > 500 && ink.iter().all(is_inside), "{}", path.display());
    };
    Some(files.filter(|path| path.extension().is_some_and(|it| it == "pgm")).map(check).count())
}

fn without_hours() -> Value {
    let mut scenario = town();
    scenario["rules"] = json!({});
    scenario
}

#[test]
fn the_pdf_has_every_kind_of_page_and_says_what_the_plan_says() {
    let desk = planned(&without_hours());
    let run = desk.run("export town.json plan.json -o plan.pdf");
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    let Some(pages) = pages(&desk, "plan.pdf") else { return };
    let titles = [
        "Storm <Ingrid>",
        "Overview map",
        "Timeline",
        "Lists",
        "Line crew",
        "+Tree crew",
        "Teams in reserve",
    ];
    assert_eq!(
        (pages.len(), rendered_pages(&desk, "plan.pdf")),
        (titles.len(), Some(titles.len()))
    );
    for (page, title) in pages.iter().zip(titles) {
        assert!(page.starts_with(title), "{page}");
    }
    let score = &desk.json("plan.json")["score"];
    let ninety = format!("90% restored {}", clock_text(&score["restored_90"]));
    let back = format!("Last team back {}", clock_text(&score["finish"]));
    let facts = [
        "Europe/Stockholm",
        "South",
        "Harbour yard",
        "Missed deadlines",
        NAMES[3],
        "around the clock",
    ];
    for fact in facts.into_iter().chain([&*ninety, &back]) {
        assert!(pages[0].contains(fact), "{fact} is not in {}", pages[0]);
    }
    for (sheet, (_, visits)) in pages[4..].iter().zip(routes(&desk)) {
        let mut rest = sheet.split_once("Actual finish").unwrap().1;
        for (stop, visit) in (1..).zip(&visits) {
            let spot = spot_of(visit);
            let place =
                format!("{:.5}, {:.5}", number(&spot["at"]["lat"]), number(&spot["at"]["lon"]));
            let times =
                ["arrive", "start", "finish"].map(|time| clock_text(&visit[time])).join(" ");
            for fact in [format!("{stop} {}", text(&spot["name"])), place, times] {
                rest =
                    rest.split_once(&fact).unwrap_or_else(|| panic!("{fact} is not in {rest}")).1;
            }
        }
    }
    assert!(pages[4..6].concat().contains("Gate code 4711") && pages[6].contains("Latecomers"));
}

#[test]
fn a_sheet_names_whom_the_team_waits_for_and_works_with() {
    let mut scenario = town();
    scenario["teams"][0]["skills"] = json!(["line"]);
    let at = &town()["depots"][0]["at"];
    scenario["spots"] = json!([
        {"id": "Feeder", "at": at, "work": 30, "skill": "line"},
        {"id": "Pump", "at": at, "work": 200, "after": ["Feeder"]},
    ]);
    let desk = planned(&scenario);
    desk.succeeds("export town.json plan.json --team T/2 --paper letter -o sheet.pdf");
    let Some(pages) = pages(&desk, "sheet.pdf") else { return };
    assert_eq!(pages.len(), 1);
    assert!(
        pages[0].contains("Wait 30 min for Feeder (Line crew). Work with Line crew."),
        "{}",
        pages[0]
    );
    assert!(poppler(&desk, "pdfinfo sheet.pdf").unwrap().contains("612 x 792"));
}

#[test]
fn long_texts_wrap_and_tables_continue_under_their_headers() {
    let mut scenario = town();
    let words: Vec<_> = (0..1500).map(|word| format!("w{word}")).collect();
    let spot = |index: usize| {
        let at = json!({"lat": 57.7 + 0.001 * index as f64, "lon": 11.95});
        json!({"id": format!("S{index}"), "name": "Long name ".repeat(12), "at": at, "work": 9, "due": 1})
    };
    scenario["spots"] = (0..40).map(spot).collect();
    scenario["spots"][0]["notes"] = json!(words.join(" "));
    scenario["name"] = json!("Endless".repeat(60));
    scenario["teams"][0]["name"] = json!("A crew with a long name ".repeat(9));
    let desk = planned(&scenario);
    desk.succeeds("export town.json plan.json -o plan.pdf");
    let Some(pages) = pages(&desk, "plan.pdf") else { return };
    assert!(pages[0].contains("more: see") && pages[0].contains("Assumptions"));
    assert!(pages[1].starts_with("Overview map"));
    let sheets: Vec<_> =
        pages.iter().skip_while(|page| !page.contains("Assignment list")).collect();
    assert!(
        sheets.len() > 5
            && sheets[..sheets.len() - 1].iter().all(|page| page.contains("Actual start"))
    );
    let printed: Vec<_> = sheets.iter().flat_map(|page| page.split(' ')).collect();
    assert!(words.iter().all(|word| printed.contains(&word.as_str())));
    assert_eq!(rendered_pages(&desk, "plan.pdf"), Some(pages.len()));
}

#[test]
fn a_character_is_printed_or_else_named_in_a_warning() {
    let mut scenario = town();
    scenario["name"] = json!("博多変電所 \u{10FFFD}");
    let desk = planned(&scenario);
    let run = desk.run("export town.json plan.json --parts summary -o plan.pdf");
    assert!(run.status == Some(0) && run.stderr.contains("U+10FFFD"), "{}", run.stderr);
    let Some(pages) = pages(&desk, "plan.pdf") else { return };
    // Whether there is a Japanese font depends on the computer.
    assert!(run.stderr.contains("U+535A") || pages[0].starts_with("博多変電所"), "{}", pages[0]);
}

#[test]
fn the_summary_reports_a_hold_whichever_teams_are_picked() {
    let mut scenario = town();
    scenario["travel"]["straight_line"]["speed_kmh"] = json!(12.5);
    scenario["spots"][3]["due"] = json!(9000);
    for (held_due, all_are_met) in [(Value::Null, true), (json!(9000), false)] {
        scenario["spots"][5]["on_hold"] = json!(true);
        scenario["spots"][5]["due"] = held_due;
        let desk = planned(&scenario);
        desk.succeeds("export town.json plan.json --team T1 --parts summary -o plan.pdf");
        let Some(pages) = pages(&desk, "plan.pdf") else { return };
        for fact in ["because of a hold: 1 spot with 360 customers", "at 12.5 km/h"] {
            assert!(pages[0].contains(fact), "{fact} is not in {}", pages[0]);
        }
        assert_eq!(pages[0].contains("every deadline is met"), all_are_met);
    }
}
