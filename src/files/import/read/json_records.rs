//! Finds the lists of records in a JSON document, however it wraps them, and flattens them.

use super::{ReadOptions, grid};
use crate::files::import::guess::Header;
use crate::files::import::json::{self, Json, shapes};
use crate::files::import::shape::Shape;
use crate::files::import::table::{
    Cell, Records, Row, Table, cell_count, check_cell_count, check_size, clipped,
};

const MOST_LISTS: usize = 50;
/// Of lists within lists, as in regions, districts and outages.
const DEEPEST_GROUP: usize = 4;

pub fn read(root: &Json, options: ReadOptions) -> Result<Vec<Table>, String> {
    if root.get("type").text() == Some("Topology") {
        return Err("This is TopoJSON. Export the layer as GeoJSON.".into());
    }
    let mut tables = Vec::new();
    let is_feature = root.get("geometry").is_object() || shapes::shape(root).is_some();
    if !is_feature {
        find("", root, root, options, &mut tables)?;
    }
    if tables.is_empty() {
        if let Some(message) = root.get("error").get("message").text().or(root.get("error").text())
        {
            return Err(format!(
                "This is a server's error message: {message:?}. Download it again."
            ));
        }
        let has_list = root.fields().iter().any(|(_, value)| value.is_list());
        if is_feature || !(root.fields().is_empty() || has_list) {
            tables.push(records([(None, root)], root)?);
        }
    }
    Ok(tables)
}

fn find(
    key: &str,
    value: &Json,
    parent: &Json,
    options: ReadOptions,
    tables: &mut Vec<Table>,
) -> Result<(), String> {
    let name = if key == "features" { String::new() } else { key.to_owned() };
    let (items, fields) = (value.items(), value.fields());
    if tables.len() >= MOST_LISTS {
        return Ok(());
    }
    if items.iter().any(Json::is_object) {
        let outer = records(items.iter().map(|item| (None, item)), parent)?;
        tables.push(Table { name, is_partial: is_truncated(parent, items.len()), ..outer });
        add_grouped(items, parent, tables)?;
    } else if items.first().is_some_and(Json::is_list) {
        tables.push(Table { name, ..rows(items, parent, options)? });
    } else if value.get("features").is_list() {
        find("features", value.get("features"), value, options, tables)?;
    } else if let Some(text) = value.text().filter(|text| json::looks_like(text)) {
        // Some web services hand over their JSON inside a string.
        if let Ok(inner) = json::parse(text) {
            find(key, &inner, parent, options, tables)?;
        }
    } else if let Some(table) = by_columns(fields)? {
        tables.push(Table { name, ..table });
    } else if is_keyed_by_id(fields) {
        let keyed = fields.iter().map(|(key, record)| (Some(key.as_str()), record));
        tables.push(Table { name, ..records(keyed, parent)? });
    } else {
        // Socrata describes its columns under `meta`.
        for (key, inner) in fields.iter().filter(|(key, _)| key != "meta") {
            let before = tables.len();
            find(key, inner, value, options, tables)?;
            if tables.len() > before {
                check_cell_count(cell_count(tables))?;
            }
        }
    }
    Ok(())
}

/// Whether the server says that it has more records than it sent.
fn is_truncated(parent: &Json, count: usize) -> bool {
    let totals = ["total_count", "nhits", "totalFeatures", "numberMatched"];
    let is_cut = |it: &Json| matches!(it.get("exceededTransferLimit"), Json::Bool(true));
    is_cut(parent)
        || is_cut(parent.get("properties"))
        || totals.iter().any(|key| parent.get(key).number().is_some_and(|all| all > count as f64))
}

/// The lists that stand under one key, in one coordinate system.
struct Group<'a> {
    key: &'a str,
    crs: Option<String>,
    items: Vec<&'a Json>,
}

/// Feeds often list the outages region by region. Each group of lists makes one table.
fn add_grouped(items: &[Json], parent: &Json, tables: &mut Vec<Table>) -> Result<(), String> {
    let (mut groups, crs) = (Vec::new(), shapes::crs(parent));
    items.iter().for_each(|item| gather(item, crs.as_deref(), DEEPEST_GROUP, &mut groups));
    for Group { key, crs, items } in groups {
        let mut table = records(items.into_iter().map(|item| (None, item)), &Json::Null)?;
        let crs = table.crs.take().or(crs);
        tables.push(Table { name: key.to_owned(), is_nested: true, crs, ..table });
        check_cell_count(cell_count(tables))?;
    }
    Ok(())
}

fn gather<'a>(record: &'a Json, crs: Option<&str>, depth: usize, groups: &mut Vec<Group<'a>>) {
    if depth == 0 || !record.is_object() {
        return;
    }
    let own = shapes::crs(record);
    let crs = own.as_deref().or(crs);
    for (key, value) in record.fields().iter().filter(|(key, _)| key != "properties") {
        if !value.items().iter().any(Json::is_object) {
            gather(value, crs, depth - 1, groups);
            continue;
        }
        let items = value.items().iter();
        match groups.iter().position(|group| group.key == key && group.crs.as_deref() == crs) {
            Some(known) => groups[known].items.extend(items.clone()),
            None if groups.len() < MOST_LISTS => {
                groups.push(Group {
                    key,
                    crs: crs.map(Into::into),
                    items: items.clone().collect(),
                });
            }
            None => {}
        }
        items.for_each(|item| gather(item, crs, depth - 1, groups));
    }
}

/// As data frames are saved: the values of each column in a list, or under the rows' numbers.
fn by_columns(fields: &[(String, Json)]) -> Result<Option<Table>, String> {
    let length = |column: &Json| column.items().len() + column.fields().len();
    let Some((_, first)) = fields.first() else { return Ok(None) };
    let is_column = |column: &Json| {
        let keys = column.fields().iter().map(|(key, _)| key);
        length(column) == length(first)
            && keys.clone().eq(first.fields().iter().map(|(key, _)| key))
            && keys.clone().all(|key| key.parse::<u64>().is_ok())
            && values(column).all(|value| !value.is_object() && !value.is_list())
    };
    if fields.len() < 2 || length(first) == 0 || !fields.iter().all(|(_, it)| is_column(it)) {
        return Ok(None);
    }
    check_size(length(first), fields.len())?;
    let mut rows: Vec<Row> =
        (1..=length(first)).map(|number| Row { number, ..Row::default() }).collect();
    for (_, column) in fields {
        rows.iter_mut().zip(values(column)).for_each(|(row, value)| row.cells.push(value.cell()));
    }
    let headers = grid::unique(fields.iter().map(|(key, _)| key.clone()).collect());
    Ok(Some(Table { headers, rows, ..Table::default() }))
}

fn values(column: &Json) -> impl Iterator<Item = &Json> {
    column.items().iter().chain(column.fields().iter().map(|(_, value)| value))
}

/// Esri's layers give readable aliases to fields that have names such as `F1`.
fn take_aliases(table: &mut Table, layer: &Json) {
    for field in layer.get("fields").items().iter().take(table.headers.len() * 2) {
        let Some((name, alias)) = field.get("name").text().zip(field.get("alias").text()) else {
            continue;
        };
        let is_better = !Header::new(name).is_known() && Header::new(alias).is_known();
        if is_better && !table.headers.iter().any(|header| header == alias) {
            table
                .headers
                .iter_mut()
                .filter(|header| *header == name)
                .for_each(|it| *it = alias.into());
        }
    }
}

fn is_keyed_by_id(fields: &[(String, Json)]) -> bool {
    let first_key = |record: &Json| record.fields().first().map(|(key, _)| key.clone());
    let is_flat = |record: &Json| record.fields().iter().any(|(_, value)| value.number().is_some());
    let Some((_, first)) = fields.first() else { return false };
    let is_alike = |record: &Json| first_key(first).is_some_and(|key| record.has(&key));
    fields.len() > 1 && is_flat(first) && fields.iter().all(|(_, record)| is_alike(record))
}

fn records<'a>(
    items: impl IntoIterator<Item = (Option<&'a str>, &'a Json)>,
    parent: &Json,
) -> Result<Table, String> {
    let mut records = Records::default();
    records.table.crs = shapes::crs(parent);
    for (key, item) in items {
        let mut record = Record { fields: Vec::new(), shape: Ok(None) };
        record.add("", item);
        record.fields.extend(key.map(|key| ("id".to_owned(), Cell::text(key))));
        if records.table.crs.is_none() {
            records.table.crs = shapes::crs(item.get("geometry"));
        }
        records.push(record.fields, record.shape)?;
    }
    take_aliases(&mut records.table, parent);
    Ok(records.table)
}

/// A list of lists, with its headers in the first or beside it.
fn rows(items: &[Json], parent: &Json, mut options: ReadOptions) -> Result<Table, String> {
    check_size(items.len(), items[0].items().len())?;
    let socrata = parent.get("meta").get("view").get("columns");
    let beside = [socrata, parent.get("columns"), parent.get("fields"), parent.get("headers")];
    let header = beside.into_iter().find(|list| !list.items().is_empty()).map(|list| {
        let name =
            |column: &Json| if column.is_object() { column.get("name") } else { column }.cell();
        list.items().iter().map(name).collect::<Vec<_>>()
    });
    if header.is_some() {
        options.header_row = Some(1);
    }
    let cells = items.iter().map(|item| item.items().iter().map(Json::cell).collect());
    let rows = header.into_iter().chain(cells).zip(1..);
    let rows = rows.map(|(cells, number)| Row { number, cells, ..Row::default() });
    grid::table(rows.filter(|row| row.filled().next().is_some()).collect(), options)
}

struct Record {
    fields: Vec<(String, Cell)>,
    shape: Result<Option<Shape>, String>,
}

impl Record {
    /// Nested fields are named by their path, such as `location.lat`.
    fn add(&mut self, path: &str, value: &Json) {
        let esri = || shapes::esri_point(value).filter(|_| path == "geometry");
        if let Some(shape) = shapes::shape(value).or_else(|| esri().map(|it| Ok(Some(it)))) {
            if self.shape == Ok(None) || path == "geometry" {
                self.shape = shape;
            }
            if !path.is_empty() {
                return;
            }
        }
        match value {
            Json::Object(fields) => {
                // A feature's own id comes last, so that one among its properties outranks it.
                let is_feature = path.is_empty() && value.has("geometry");
                for (key, inner) in fields {
                    match key.as_str() {
                        "properties" | "attributes" | "fields" if path.is_empty() => {
                            inner.fields().iter().for_each(|(key, inner)| self.add(key, inner));
                        }
                        "id" | "type" | "bbox" if is_feature && value.has("properties") => {}
                        _ if path.is_empty() => self.add(key, inner),
                        _ => self.add(clipped(&format!("{path}.{key}")), inner),
                    }
                }
                if is_feature && value.has("id") {
                    self.fields.push(("id".into(), value.get("id").cell()));
                }
            }
            Json::List(items) if items.len() == 1 && items[0].is_object() => {
                self.add(path, &items[0])
            }
            Json::Null if matches!(path, "" | "geometry") => {}
            _ => self.fields.push((path.to_owned(), value.cell())),
        }
    }
}
