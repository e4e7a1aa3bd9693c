//! "How the file is read": encoding, number and date formats, projection and ids.

use egui::{Button, Ui};

use super::controls::{pick, remap, revise};
use crate::files::import::{
    Answer, DateOrder, DecimalMark, Field, Kind, ReadOptions, Unit, encoding_named,
};
use crate::ui::view::View;
use crate::ui::widgets::form::{Entry, refuse, row};
use crate::ui::widgets::strong;
use crate::ui::{icons, theme};
use crate::workspace::importing::Draft;

const AUTOMATIC: &str = "Automatic";
const ENCODINGS: [(&str, &str); 15] = [
    ("utf-8", "Unicode (UTF-8)"),
    ("utf-16le", "Unicode (UTF-16)"),
    ("windows-1252", "Western European"),
    ("windows-1250", "Central European"),
    ("windows-1257", "Baltic"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("windows-874", "Thai"),
    ("shift_jis", "Japanese"),
    ("euc-kr", "Korean"),
    ("gbk", "Chinese, simplified"),
    ("big5", "Chinese, traditional"),
];

pub fn show(ui: &mut Ui, view: &View, draft: &Draft) {
    const TITLE: &str = "How the file is read";
    let id = ui.scope_id().with(TITLE);
    let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let text =
        format!("{}  {}", TITLE.to_uppercase(), if is_open { icons::UP } else { icons::DOWN });
    ui.add_space(theme::GAP);
    let heading = Button::new(strong(text, theme::SMALL).extra_letter_spacing(0.5).weak());
    let is_clicked = ui.add(heading.frame(false)).accessible_name(TITLE).clicked();
    if is_clicked {
        ui.data_mut(|data| data.insert_temp(id, !is_open));
    }
    if is_open != is_clicked {
        text_options(ui, view, draft);
        values(ui, view, draft);
        positions(ui, view, draft);
        ids(ui, view, draft);
    }
    if is_clicked {
        ui.scroll_to_cursor(None);
        ui.ctx().request_repaint();
    }
}

/// A drop-down list whose first option leaves it to Relight.
fn pick_or_automatic<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    help: &str,
    current: Option<T>,
    options: &[(T, &str)],
) -> Option<Option<T>> {
    let options = options.iter().map(|&(option, label)| (Some(option), label));
    let options: Vec<_> = [(None, AUTOMATIC)].into_iter().chain(options).collect();
    pick(ui, name, help, current, &options)
}

fn text_options(ui: &mut Ui, view: &View, draft: &Draft) {
    let (old, mut new) = (draft.options, draft.options);
    if draft.origin.path().is_some() {
        let known =
            ENCODINGS.iter().filter_map(|&(name, label)| Some((encoding_named(name)?, label)));
        let help = "Change it if the letters look wrong.";
        let picked =
            pick_or_automatic(ui, "Encoding", help, old.encoding, &known.collect::<Vec<_>>());
        new.encoding = picked.unwrap_or(old.encoding);
    }
    let separators =
        [(',', "Comma"), (';', "Semicolon"), ('\t', "Tab"), ('|', "Bar"), (' ', "Space")];
    let help = "What stands between the columns of a text file.";
    new.separator = pick_or_automatic(ui, "Separator", help, old.separator, &separators)
        .unwrap_or(old.separator);
    let (name, shown) = ("Header row", old.header_row.map(|it| it.to_string()).unwrap_or_default());
    let help = "The number of the row with the headers, or 0 if there is none.";
    if let Some(typed) = row(ui, name, help, |ui| Entry::new(name, AUTOMATIC).show(ui, &shown)) {
        match typed.trim().parse() {
            Err(_) if !typed.trim().is_empty() => {
                refuse(view, name, &typed, "Type a row's number.")
            }
            number => new = ReadOptions { header_row: number.ok(), ..new },
        }
    }
    if new != old {
        let origin = draft.origin.clone();
        view.change(move |workspace| workspace.begin_import(origin, new));
    }
}

fn values(ui: &mut Ui, view: &View, draft: &Draft) {
    let mapping = draft.mapping();
    let has = |fields: &[Field]| fields.iter().any(|field| mapping.columns.contains_key(field));
    let marks = [(DecimalMark::Point, "Point: 1,200.5"), (DecimalMark::Comma, "Comma: 1.200,5")];
    if let Some(mark) = pick_or_automatic(ui, "Decimal mark", "", mapping.decimal, &marks) {
        remap(view, move |mapping| mapping.decimal = mark);
    }
    let units = [
        (Unit::Seconds, "Seconds"),
        (Unit::Minutes, "Minutes"),
        (Unit::Hours, "Hours"),
        (Unit::Days, "Days"),
    ];
    let help = "Of repair and travel times that are bare numbers.";
    if (has(&[Field::Work]) || mapping.kind == Kind::Matrix)
        && let Some(unit) = pick_or_automatic(ui, "Unit of time", help, mapping.work_unit, &units)
    {
        remap(view, move |mapping| mapping.work_unit = unit);
    }
    let ways = [(false, "As the network counts them"), (true, "Add those of the list")];
    let help = "The network already has the customers whom a spot on a line cuts off.";
    if has(&[Field::Customers])
        && view.scenario.network.is_some()
        && let Some(own) = pick(ui, "Customers", help, mapping.own_customers, &ways)
    {
        remap(view, move |mapping| mapping.own_customers = own);
    }
    if !has(&[Field::NotBefore, Field::Due, Field::AvailableFrom, Field::AvailableUntil]) {
        return;
    }
    let orders = [(DateOrder::DayFirst, "Day first"), (DateOrder::MonthFirst, "Month first")];
    if let Some(order) = pick_or_automatic(ui, "Dates", "As in 03/04/2026.", mapping.dates, &orders)
    {
        remap(view, move |mapping| mapping.dates = order);
    }
    let meanings = [(true, "Spreadsheet dates"), (false, "Minutes since the start")];
    let help = "What a number such as 46279.75 means in a column of times.";
    if let Some(serial) =
        pick_or_automatic(ui, "Numeric times", help, mapping.serial_dates, &meanings)
    {
        remap(view, move |mapping| mapping.serial_dates = serial);
    }
}

fn positions(ui: &mut Ui, view: &View, draft: &Draft) {
    let mapping = draft.mapping();
    if !mapping.kind.fields().contains(&Field::Position) {
        return;
    }
    let orders = [(false, "As they stand"), (true, "Swapped")];
    let help = "Whether latitude and longitude have changed places.";
    if let Some(swap) = pick_or_automatic(ui, "Coordinates", help, mapping.swap, &orders) {
        remap(view, move |mapping| mapping.swap = swap);
    }
    let help = "An EPSG code, the text of a .prj file, “degrees”, or “plane” for kilometres.";
    let shown = mapping.crs.as_deref().unwrap_or_default();
    row(ui, "Projection", help, |ui| coordinate_system(ui, view, "Projection", AUTOMATIC, shown));
    let help = "Polygons in a file of points are often something else, such as flood zones.";
    let ways = [(false, "Import"), (true, "Leave out")];
    if mapping.kind != Kind::Areas
        && draft.table().rows.first().is_some_and(|row| row.shape.is_some())
        && let Some(skip) = pick(ui, "Polygons", help, mapping.skip_polygons, &ways)
    {
        remap(view, move |mapping| mapping.skip_polygons = skip);
    }
}

pub fn coordinate_system(ui: &mut Ui, view: &View, name: &str, hint: &str, shown: &str) {
    let Some(typed) = Entry::new(name, hint).show(ui, shown) else { return };
    remap(view, move |mapping| match typed.trim() {
        "" => mapping.crs = None,
        crs => mapping.answer(Answer::Crs(crs.into())),
    });
}

fn ids(ui: &mut Ui, view: &View, draft: &Draft) {
    let (name, mapping) = ("Id prefix", draft.mapping());
    let help = "Keeps apart two lists that number their rows alike.";
    let entry = |ui: &mut Ui| Entry::new(name, "None").show(ui, &mapping.id_prefix);
    if let Some(prefix) = row(ui, name, help, entry) {
        remap(view, |mapping| mapping.id_prefix = prefix);
    }
    if ui.button("Guess the columns again").clicked() {
        let kind = mapping.kind;
        revise(view, move |choices| choices.sheet_mut().guess_as = Some(kind));
    }
}
