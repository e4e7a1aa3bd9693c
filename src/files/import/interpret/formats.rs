//! Infers each column's decimal mark, date order and unit, which a single cell may leave open.

use super::{Input, Reading};
use crate::files::import::field::{Field, Form};
use crate::files::import::guess::Header;
use crate::files::import::notation::{DateOrder, DecimalMark, Unit};
use crate::files::import::question::{Answer, Note, Question, quoted};
use crate::files::import::table::Cell;
use crate::files::import::values::number::{self, Evidence};
use crate::files::import::values::{angle, date};

/// The years 2000 to 2099 as a spreadsheet counts days.
const SERIAL_DATES: std::ops::Range<f64> = 36_526.0..73_050.0;
/// Enough cells to show how a column writes its numbers.
const SAMPLE: usize = 2_000;

const ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

fn ask(reading: &mut Reading, question: Question) {
    if reading.questions.iter().all(|asked| asked.flags != question.flags) {
        reading.questions.push(question);
    }
}

fn shown_mark<'a>(cells: impl Iterator<Item = &'a Cell>) -> Option<DecimalMark> {
    let texts = cells.filter(|cell| !cell.is_number).take(SAMPLE);
    let mut marks = texts.filter_map(|cell| match number::evidence(&cell.text) {
        Evidence::Shows(mark) => Some(mark),
        _ => None,
    });
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

/// For `1,200`: told by the other cells of these columns, then by the coordinates, or asked for.
pub fn decimal_mark(
    input: Input,
    columns: &[usize],
    form: Form,
    reading: &mut Reading,
) -> DecimalMark {
    let Input { table, mapping, .. } = input;
    let cells = || columns.iter().flat_map(|&column| table.values(column));
    if let Some(mark) = mapping.decimal.or_else(|| shown_mark(cells())) {
        return mark;
    }
    let is_open =
        |cell: &&Cell| !cell.is_number && number::evidence(&cell.text) == Evidence::ReadsBothWays;
    let Some(open) = cells().find(is_open) else { return DecimalMark::Point };
    let numeric = mapping.columns.keys().filter(|it| {
        !matches!(it.form(), Form::Text | Form::Reference | Form::List | Form::Time | Form::Shift)
    });
    let others = numeric
        .filter_map(|&field| input.column(field))
        .flat_map(|it| table.values(it).take(SAMPLE / 8));
    let elsewhere = shown_mark(others.filter(|cell| {
        angle::parse_pair(&cell.text).is_none() || angle::parse(&cell.text).is_some()
    }));
    let written = if open.text.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
    // Coordinates are often pasted in from elsewhere, and 1.200 customers are hardly 1.2.
    let is_doubtful =
        form == Form::Count && elsewhere == Some(written) && !table.is_relight_table();
    match elsewhere {
        Some(mark) if !is_doubtful => mark,
        None if form == Form::Count && written == DecimalMark::Comma => DecimalMark::Point,
        _ => {
            let text = format!(
                "{} can be read in two ways. Which is the decimal mark?",
                quoted(&open.text)
            );
            let row =
                table.rows.iter().find(|row| row.cells.iter().any(|it| std::ptr::eq(it, open)));
            let text = format!("In row {}, {text}", row.map_or(0, |row| row.number));
            let question = Question::new(text, "--decimal point or --decimal comma")
                .choice("Point: 1,200.5", Answer::Decimal(DecimalMark::Point))
                .choice("Comma: 1.200,5", Answer::Decimal(DecimalMark::Comma));
            ask(reading, question);
            DecimalMark::Point
        }
    }
}

/// For `03/04/2026`: told by a day over 12 in these columns, then in any other, or asked for.
pub fn date_order(input: Input, columns: &[usize], reading: &mut Reading) -> DateOrder {
    if let Some(order) = input.mapping.dates {
        return order;
    }
    let table = input.table;
    let own = || columns.iter().flat_map(|&column| table.values(column));
    let both_ways = |cell: &Cell| ORDERS.map(|order| date::parse(&cell.text, order));
    let open = own().find(|cell| matches!(both_ways(cell), [Some(a), Some(b)] if a != b));
    let shown = |cells: &mut dyn Iterator<Item = &Cell>| {
        cells.map(both_ways).fold([false; 2], |[day, month], [a, b]| {
            [day || (a.is_some() && b.is_none()), month || (b.is_some() && a.is_none())]
        })
    };
    let [day_first, month_first] = match shown(&mut own()) {
        [false, false] if open.is_some() => {
            shown(&mut table.rows.iter().take(SAMPLE).flat_map(|row| row.filled()))
        }
        shown => shown,
    };
    let mixed = (day_first && month_first)
        .then(|| "Some dates have the day first and some the month.".to_owned());
    let unclear = open
        .filter(|_| day_first == month_first)
        .map(|cell| format!("The date {} can be read in two ways.", quoted(&cell.text)));
    if let Some(cause) = mixed.or(unclear) {
        let question = Question::new(
            format!("{cause} Which comes first?"),
            "--dates day-first or --dates month-first",
        )
        .choice("The day", Answer::Dates(DateOrder::DayFirst))
        .choice("The month", Answer::Dates(DateOrder::MonthFirst));
        ask(reading, question);
    }
    if month_first { DateOrder::MonthFirst } else { DateOrder::DayFirst }
}

/// Whether a column's numbers are a spreadsheet's dates rather than minutes.
pub fn has_serial_dates(input: Input, column: usize, reading: &mut Reading) -> bool {
    let numbers =
        || input.table.values(column).filter_map(|it| number::parse(&it.text, DecimalMark::Point));
    let could_be = !input.table.is_relight_table()
        && numbers().next().is_some()
        && numbers().all(|it| SERIAL_DATES.contains(&it));
    if could_be && input.mapping.serial_dates.is_none() {
        let text = format!(
            "The column {} holds numbers such as {}. Are they a spreadsheet's dates, or minutes?",
            quoted(&input.table.headers[column]),
            numbers().next().unwrap_or_default()
        );
        let question = Question::new(text, "--serial-dates yes or --serial-dates no")
            .choice("Dates", Answer::SerialDates(true))
            .choice("Minutes since the start", Answer::SerialDates(false));
        ask(reading, question);
    }
    numbers().next().is_some() && input.mapping.serial_dates.unwrap_or(could_be)
}

/// The unit of a column of durations, where they are bare numbers.
pub fn unit(input: Input, field: Field, column: usize, reading: &mut Reading) -> Unit {
    const LONGEST_IN_HOURS: f64 = 24.0;
    let name = &input.table.headers[column];
    let header = Header::new(name);
    if let Some(unit) = input.mapping.work_unit.or(header.unit) {
        return unit;
    }
    let numbers =
        || input.table.values(column).filter_map(|it| number::parse(&it.text, DecimalMark::Point));
    if field != Field::Work || header.key() == field.key() || numbers().next().is_none() {
        return Unit::Minutes;
    }
    if numbers().all(|it| it <= LONGEST_IN_HOURS) && numbers().any(|it| it > 0.0 && it < 5.0) {
        let text = format!(
            "The repair times in {} are small, and have no unit. Are they hours?",
            quoted(name)
        );
        let question = Question::new(text, "--unit hours or --unit minutes")
            .choice("Hours", Answer::WorkUnit(Unit::Hours))
            .choice("Minutes", Answer::WorkUnit(Unit::Minutes));
        ask(reading, question);
    } else {
        reading.notes.push(Note::with_flag(format!("Read {} as minutes.", quoted(name)), "--unit"));
    }
    Unit::Minutes
}
