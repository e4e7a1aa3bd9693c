//! The values of a row, other than its position and its references to other items.

use jiff::civil::{DateTime, Time};
use jiff::tz::TimeZone;
use serde_json::{Map, Value, json};

use super::{Input, Reading, formats};
use crate::files::import::field::{Field, Form};
use crate::files::import::guess::Header;
use crate::files::import::notation::{DateOrder, DecimalMark, Unit};
use crate::files::import::question::{Note, quoted};
use crate::files::import::table::{Cell, Row};
use crate::files::import::values::date::{self, Moment};
use crate::files::import::values::{duration, number, yes_or_no};
use crate::model::{Clock, Minutes, Scenario};

/// As far as a scenario's numbers may go.
const LARGEST: f64 = 1e9;

struct Column<'a> {
    field: Field,
    index: usize,
    header: &'a str,
    mark: DecimalMark,
    unit: Unit,
    has_serial_dates: bool,
}

impl Column<'_> {
    fn mark_of(&self, cell: &Cell) -> DecimalMark {
        if cell.is_number { DecimalMark::Point } else { self.mark }
    }
}

pub struct CellReader<'a> {
    columns: Vec<Column<'a>>,
    order: DateOrder,
    zone: TimeZone,
    clock: Clock,
}

impl<'a> CellReader<'a> {
    pub fn new(input: Input<'a>, reading: &mut Reading) -> Self {
        let fields = input.mapping.kind.fields().iter().copied();
        let plain = fields.filter(|&it| {
            it != Field::Id
                && !matches!(it.form(), Form::Coordinate | Form::Reference | Form::Shift)
        });
        let column = |field: Field| {
            let (index, form) = (input.column(field)?, field.form());
            let header = &input.table.headers[index];
            let is_numeric =
                matches!(form, Form::Duration | Form::Time | Form::Count | Form::Number);
            let mark = is_numeric.then(|| formats::decimal_mark(input, &[index], form, reading));
            let unit = match form {
                Form::Duration => formats::unit(input, field, index, reading),
                _ => Header::new(header).unit.unwrap_or(Unit::Minutes),
            };
            let has_serial_dates =
                form == Form::Time && formats::has_serial_dates(input, index, reading);
            Some(Column {
                field,
                index,
                header,
                mark: mark.unwrap_or(DecimalMark::Point),
                unit,
                has_serial_dates,
            })
        };
        let columns: Vec<Column> = plain.filter_map(column).collect();
        let times = columns.iter().filter(|it| it.field.form() == Form::Time).map(|it| it.index);
        let order = formats::date_order(input, &times.collect::<Vec<_>>(), reading);
        let zone =
            input.scenario.time_zone.as_deref().and_then(|name| TimeZone::get(name.trim()).ok());
        let mut reader =
            Self { columns, order, zone: zone.unwrap_or(TimeZone::UTC), clock: Clock::default() };
        reader.set_clock(input, reading);
        reader.note_open_days(input, reading);
        reader
    }

    /// Dates need a start to count from. A scenario without one starts on the earliest day named.
    fn set_clock(&mut self, Input { table, scenario, .. }: Input, reading: &mut Reading) {
        let times = self.columns.iter().filter(|column| column.field.form() == Form::Time);
        let moments: Vec<Moment> = times
            .flat_map(|it| table.values(it.index).filter_map(|cell| self.moment(it, cell)))
            .collect();
        if scenario.time_zone.is_none() && moments.iter().any(|it| it.offset.is_some()) {
            let text = "The scenario has no time zone, so its clock is taken to be UTC.";
            reading.notes.push(Note::with_flag(text, "--time-zone"));
        }
        let earliest = moments.into_iter().filter_map(|moment| self.local(moment)).min();
        if let Some(earliest) = earliest.filter(|_| scenario.start.is_none()) {
            let start = format!("{}T00:00", earliest.date());
            let text = format!("Set the scenario's start to {start}, for the dates to count from.");
            reading.notes.push(Note::with_flag(text, "--start"));
            reading.start = Some(start);
        }
        let start = scenario.start.clone().or(reading.start.clone());
        let timed =
            Scenario { start, time_zone: scenario.time_zone.clone(), ..Scenario::default() };
        self.clock = Clock::of(&timed).unwrap_or_default();
    }

    /// Says which day is taken where a cell leaves that open.
    fn note_open_days(&self, Input { table, .. }: Input, reading: &mut Reading) {
        let Some(start) = self.clock.local(0.0) else { return };
        for column in self.columns.iter().filter(|column| column.field.form() == Form::Time) {
            let is_leaving = column.field == Field::AvailableUntil;
            let read_as = |cell: &Cell| {
                let local = self.clock.local(self.time(column, cell)?)?;
                Some(format!(
                    "Read {} as {}",
                    quoted(&cell.text),
                    local.strftime("%a %-d %b %Y %H:%M")
                ))
            };
            let lacks_date = |cell: &&Cell| {
                (self.moment(column, cell).is_none()
                    && date::parse_without_year(&cell.text, start.date()).is_some())
                    || (is_leaving && date::parse_time_of_day(&cell.text).is_some())
            };
            if let Some(text) = table.values(column.index).find(lacks_date).and_then(read_as) {
                let text = format!("{text}, and others like it by the scenario's start.");
                reading.notes.push(Note::new(text));
            }
            let lacks_time = |cell: &&Cell| {
                let moment = self.dated(column, cell).filter(|_| is_leaving);
                moment.is_some_and(|moment| moment.local.time() == Time::midnight())
            };
            if let Some(text) = table.values(column.index).find(lacks_time).and_then(read_as) {
                let text =
                    format!("{text}: the team does not work on that day. Add a time if it does.");
                reading.notes.push(Note::new(text));
            }
        }
    }

    /// Fails with the reason why the row cannot come in.
    pub fn fields(&self, row: &Row, reading: &mut Reading) -> Result<Map<String, Value>, String> {
        let mut fields = Map::new();
        for column in &self.columns {
            let cell = row.cell(column.index);
            let is_free_text = matches!(column.field, Field::Name | Field::Notes);
            if cell.text.is_empty() || (cell.is_blank() && !is_free_text) {
                continue;
            }
            let about = || format!("{} in {}", quoted(&cell.text), quoted(column.header));
            let (value, is_exact) = self
                .value(column, cell)
                .map_err(|wanted| format!("{} is not {wanted}.", about()))?;
            if !is_exact {
                reading.adjust(
                    row.number,
                    format!("Read {} as {}.", about(), value.as_f64().unwrap_or_default()),
                );
            }
            fields.insert(column.field.key().to_owned(), value);
        }
        let minutes = |field: Field| fields.get(field.key()).and_then(Value::as_f64);
        match (minutes(Field::AvailableFrom), minutes(Field::AvailableUntil)) {
            (_, Some(until)) if until < 0.0 => Err("It leaves before the scenario starts.".into()),
            (Some(from), Some(until)) if until < from => Err(format!(
                "It leaves ({}) before it arrives ({}).",
                self.clock.text(until),
                self.clock.text(from)
            )),
            _ => Ok(fields),
        }
    }

    /// The value and whether it is just as written, or else what the cell should have been.
    fn value(&self, column: &Column, cell: &Cell) -> Result<(Value, bool), &'static str> {
        let (text, mark) = (cell.text.as_str(), column.mark_of(cell));
        let from = |least: f64| move |number: &f64| (least..=LARGEST).contains(number);
        let number = || number::parse(text, mark);
        let value = match (column.field, column.field.form()) {
            (Field::MaxTeams, _) => {
                let whole = number().filter(from(1.0)).filter(|it| it.fract() == 0.0);
                json!(whole.ok_or("a whole number from 1 up")? as u32)
            }
            (Field::Rate, _) => {
                let percent = || Some(number::parse(text.strip_suffix('%')?, mark)? / 100.0);
                json!(number().or_else(percent).filter(from(1e-3)).ok_or("a number above 0")?)
            }
            (_, Form::Count) if number().is_none() => {
                let rough = number::parse_rough(text, mark).filter(from(0.0));
                return Ok((json!(rough.ok_or("a number from 0 up")?), false));
            }
            (_, Form::Count | Form::Number) => {
                json!(number().filter(from(0.0)).ok_or("a number from 0 up")?)
            }
            (_, Form::Duration) => {
                let minutes = duration::parse(text, column.unit, mark).filter(from(0.0));
                json!(minutes.ok_or("a duration such as 90, 1:30 or 1.5 h")?)
            }
            (field, Form::Time) => {
                let minutes = self.time(column, cell).filter(from(-LARGEST));
                let minutes =
                    minutes.ok_or("a time such as 2026-09-14 18:00, or minutes since the start")?;
                if field == Field::AvailableFrom && minutes < 0.0 {
                    return Ok((json!(0.0), false));
                }
                json!(minutes)
            }
            (_, Form::YesOrNo) => json!(yes_or_no(text).ok_or("yes or no")?),
            (_, Form::List) => {
                let separators: &[char] =
                    if text.contains(';') { &[';'] } else { &[',', '|', '\n', '、'] };
                json!(
                    text.split(separators)
                        .map(str::trim)
                        .filter(|it| !it.is_empty())
                        .collect::<Vec<_>>()
                )
            }
            _ => json!(text),
        };
        Ok((value, true))
    }

    fn moment(&self, column: &Column, cell: &Cell) -> Option<Moment> {
        match number::parse(&cell.text, column.mark_of(cell)) {
            Some(days) if column.has_serial_dates => date::from_serial(days),
            Some(count) => date::from_epoch(count).or_else(|| date::parse(&cell.text, self.order)),
            None => date::parse(&cell.text, self.order),
        }
    }

    /// Also a weekday or a date without its year, if the scenario has a start to go by.
    fn dated(&self, column: &Column, cell: &Cell) -> Option<Moment> {
        let by_start = || date::parse_without_year(&cell.text, self.clock.local(0.0)?.date());
        self.moment(column, cell).or_else(by_start)
    }

    fn local(&self, moment: Moment) -> Option<DateTime> {
        let Some(offset) = moment.offset else { return Some(moment.local) };
        Some(self.zone.to_datetime(offset.to_timestamp(moment.local).ok()?))
    }

    fn time(&self, column: &Column, cell: &Cell) -> Option<Minutes> {
        if let Some(moment) = self.dated(column, cell) {
            return self.minutes_at(moment);
        }
        let on_the_clock = match cell.text.as_str() {
            "24:00" | "24:00:00" => self.end_of_first_day(),
            text => {
                date::parse_time_of_day(text).and_then(|it| self.on_first_day(column.field, it))
            }
        };
        on_the_clock.or_else(|| duration::parse(&cell.text, column.unit, column.mark_of(cell)))
    }

    fn minutes_at(&self, moment: Moment) -> Option<Minutes> {
        let local = self.local(moment)?;
        let minutes = self.clock.minutes_at(local)?;
        let Some(offset) = moment.offset else { return Some(minutes) };
        // When the clocks go back, a local time occurs twice, and the clock takes the first.
        let (stated, first) = (offset.to_timestamp(moment.local), self.zone.to_timestamp(local));
        Some(minutes + (stated.ok()?.as_second() - first.ok()?.as_second()) as f64 / 60.0)
    }

    fn end_of_first_day(&self) -> Option<Minutes> {
        let next_day = self.clock.local(0.0)?.date().tomorrow().ok()?;
        self.clock.minutes_at(next_day.to_datetime(Time::midnight()))
    }

    /// A deadline or a leaving time that would have passed by the start is on the next day.
    fn on_first_day(&self, field: Field, time: Time) -> Option<Minutes> {
        let start = self.clock.local(0.0)?;
        let is_past = matches!(field, Field::Due | Field::AvailableUntil) && time < start.time();
        let day = if is_past { start.date().tomorrow().ok()? } else { start.date() };
        self.clock.minutes_at(day.to_datetime(time))
    }
}
