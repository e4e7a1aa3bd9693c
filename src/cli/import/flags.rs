//! The flags that take the place of a guess or answer a question.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::builder::BoolishValueParser;
use encoding_rs::Encoding;

use crate::files::import::{
    self, Answer, DateOrder, DecimalMark, Field, Kind, Mapping, ReadOptions, Table, Unit,
};
use crate::files::{FileError, read_text};
use crate::model::{Minutes, nearest_name};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub struct ReadFlags {
    /// The encoding of its text, such as windows-1252 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The character between its columns, or tab
    #[arg(long, value_name = "CHAR", value_parser = separator)]
    separator: Option<char>,
    /// The row with the headers; 0 if there is none
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
}

impl ReadFlags {
    pub fn tables(&self, file: &Path) -> Result<Vec<Table>, FileError> {
        let Self { encoding, separator, header_row } = *self;
        let options = ReadOptions { encoding, separator, header_row };
        if file != Path::new("-") {
            return import::read_file(file, options);
        }
        let mut bytes = Vec::new();
        let read = std::io::stdin()
            .take(import::MOST_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| error.to_string());
        let tables = read.and_then(|_| import::read_contents("Standard input", &bytes, options));
        tables.map_err(|message| FileError::new(file, message))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading its rows")]
pub struct MappingFlags {
    /// What the rows are
    #[arg(long = "as", value_enum, value_name = "KIND")]
    pub kind: Option<Kind>,
    /// The column for a field, by header or number, such as customers=custAffected; FIELD= for none
    #[arg(long, value_name = "FIELD=HEADER", value_parser = column)]
    column: Vec<(Field, String)>,
    /// The repair time of spots that have none, such as 90, 1:30 or 1.5h [default: 60]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    work: Option<Minutes>,
    /// The repair time of spots that have none and this kind of damage, such as "pole down=4h"
    #[arg(long, value_name = "VALUE=TIME", value_parser = work_for)]
    work_for: Vec<(String, Minutes)>,
    /// The column that --work-for looks in
    #[arg(long, value_name = "HEADER")]
    work_by: Option<String>,
    /// The unit of repair or travel times that are bare numbers
    #[arg(long, value_enum)]
    unit: Option<Unit>,
    /// The decimal mark, for numbers such as 1,200
    #[arg(long, value_enum, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The order in dates such as 03/04/2026
    #[arg(long, value_enum, value_name = "ORDER")]
    dates: Option<DateOrder>,
    /// Whether numbers in columns of times are a spreadsheet's dates rather than minutes
    #[arg(long, value_name = "YES|NO", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    serial_dates: Option<bool>,
    /// Whether latitude and longitude have changed places
    #[arg(long, value_name = "YES|NO", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    swap: Option<bool>,
    /// The coordinate system: EPSG:CODE, a .prj file, a PROJ string, degrees, or plane for kilometres
    #[arg(long, value_parser = crs)]
    crs: Option<Crs>,
    /// Whether the polygons in a file of points come in too
    #[arg(long, value_name = "YES|NO", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    polygons: Option<bool>,
    /// Put this before each id, to keep apart two lists that number their rows alike
    #[arg(long, value_name = "TEXT")]
    id_prefix: Option<String>,
    /// Count the customers of spots on a line in addition to those that the network has
    #[arg(long)]
    own_customers: bool,
}

#[derive(Clone)]
struct Crs {
    definition: String,
    file: Option<PathBuf>,
}

impl MappingFlags {
    pub fn crs_file(&self) -> Option<&Path> {
        self.crs.as_ref()?.file.as_deref()
    }

    pub fn is_for_one_table(&self) -> bool {
        self.kind.is_some() || !self.column.is_empty()
    }

    pub fn apply(&self, table: &Table, mapping: &mut Mapping) -> Result<(), String> {
        for (field, wanted) in &self.column {
            if !mapping.kind.fields().contains(field) {
                let (field, noun) = (field.key(), mapping.kind.noun());
                return Err(format!("A {noun} has no {field}. Say what the rows are with --as."));
            } else if wanted.is_empty() {
                mapping.columns.remove(field);
            } else {
                mapping.assign(header(table, wanted)?, Some(*field));
            }
        }
        if mapping.kind == Kind::Spots {
            self.apply_work(table, mapping)?;
        }
        let answers = [
            self.unit.map(Answer::WorkUnit),
            self.decimal.map(Answer::Decimal),
            self.dates.map(Answer::Dates),
            self.serial_dates.map(Answer::SerialDates),
            self.swap.map(Answer::Swap),
            self.crs.clone().map(|crs| Answer::Crs(crs.definition)),
        ];
        answers.into_iter().flatten().for_each(|answer| mapping.answer(answer));
        mapping.skip_polygons = self.polygons.map_or(mapping.skip_polygons, |wanted| !wanted);
        mapping.own_customers |= self.own_customers;
        if let Some(prefix) = &self.id_prefix {
            mapping.id_prefix.clone_from(prefix);
        }
        Ok(())
    }

    fn apply_work(&self, table: &Table, mapping: &mut Mapping) -> Result<(), String> {
        if let Some(wanted) = &self.work_by {
            mapping.work_by = Some(header(table, wanted)?.to_owned());
        }
        if mapping.work_by.is_none() && !self.work_for.is_empty() {
            return Err("Found no column for the kind of damage. Name it with --work-by.".into());
        }
        mapping.default_work = self.work.or(mapping.default_work);
        for (value, work) in &self.work_for {
            mapping.work_for.retain(|known, _| known.to_lowercase() != value.to_lowercase());
            mapping.work_for.insert(value.clone(), *work);
        }
        Ok(())
    }
}

fn header<'a>(table: &'a Table, wanted: &str) -> Result<&'a str, String> {
    let column = table.column(wanted).or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1));
    column.and_then(|column| table.headers.get(column)).map(String::as_str).ok_or_else(|| {
        let nearest = nearest_name(wanted, table.headers.iter().map(String::as_str));
        format!("It has no column {wanted:?}. The nearest is {:?}.", nearest.unwrap_or_default())
    })
}

fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    import::encoding_named(text).ok_or("use a name such as utf-8, windows-1252 or shift_jis")
}

fn separator(text: &str) -> Result<char, &'static str> {
    let named = matches!(text, "tab" | "\\t").then_some('\t');
    let single = text.parse().ok().filter(|it| !matches!(it, '"' | '\r' | '\n'));
    named.or(single).ok_or("give one character, or tab")
}

fn column(text: &str) -> Result<(Field, String), String> {
    let (key, header) = text.split_once('=').ok_or("write it like customers=custAffected")?;
    let field = Field::ALL.iter().find(|field| field.key().eq_ignore_ascii_case(key.trim()));
    let known = || Field::ALL.iter().map(|field| field.key()).collect::<Vec<_>>().join(", ");
    Ok((*field.ok_or_else(|| format!("the fields are {}", known()))?, header.trim().to_owned()))
}

fn duration(text: &str) -> Result<Minutes, &'static str> {
    import::parse_duration(text).ok_or("write a time such as 90, 1:30 or 1.5h")
}

fn work_for(text: &str) -> Result<(String, Minutes), &'static str> {
    let (value, time) = text.rsplit_once('=').ok_or("write it like \"pole down=4h\"")?;
    Ok((value.trim().to_owned(), duration(time)?))
}

fn crs(text: &str) -> Result<Crs, FileError> {
    let file = text.to_lowercase().ends_with(".prj").then(|| PathBuf::from(text));
    Ok(Crs { definition: file.as_deref().map_or_else(|| Ok(text.into()), read_text)?, file })
}
