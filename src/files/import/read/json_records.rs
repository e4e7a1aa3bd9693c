//! Finds the lists of records in a JSON document, however it wraps them, and flattens them.

use super::json::Json;
use super::{ReadOptions, grid, json_shapes};
use crate::files::import::shape::Shape;
use crate::files::import::table::{Cell, Records, Row, Table, check_size, clipped};

const MOST_LISTS: usize = 50;

pub fn read(root: &Json, options: ReadOptions) -> Result<Vec<Table>, String> {
    if root.get("type").text() == Some("Topology") {
        return Err("This is TopoJSON. Export the layer as GeoJSON.".into());
    }
    let mut tables = Vec::new();
    let is_feature = root.get("geometry").is_object() || json_shapes::shape(root).is_some();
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
        tables.push(Table { name, ..outer });
        tables.extend(grouped(items)?);
    } else if items.first().is_some_and(Json::is_list) {
        tables.push(Table { name, ..rows(items, parent, options)? });
    } else if value.get("features").is_list() {
        find("features", value.get("features"), value, options, tables)?;
    } else if is_keyed_by_id(fields) {
        let keyed = fields.iter().map(|(key, record)| (Some(key.as_str()), record));
        tables.push(Table { name, ..records(keyed, parent)? });
    } else {
        // Socrata describes its columns under `meta`.
        for (key, inner) in fields.iter().filter(|(key, _)| key != "meta") {
            find(key, inner, value, options, tables)?;
        }
    }
    Ok(())
}

/// Feeds often list the outages region by region. The lists under one key make one table.
fn grouped(groups: &[Json]) -> Result<Vec<Table>, String> {
    let mut lists: Vec<(&str, Vec<&Json>)> = Vec::new();
    let fields = groups.iter().flat_map(Json::fields);
    for (key, list) in fields.filter(|(_, list)| list.items().iter().any(Json::is_object)) {
        match lists.iter().position(|(known, _)| known == key) {
            Some(known) => lists[known].1.extend(list.items()),
            None if lists.len() < MOST_LISTS => lists.push((key, list.items().iter().collect())),
            None => {}
        }
    }
    let table = |(key, items): (&str, Vec<&Json>)| {
        let table = records(items.into_iter().map(|item| (None, item)), &Json::Null)?;
        Ok(Table { name: key.to_owned(), is_nested: true, ..table })
    };
    lists.into_iter().map(table).collect()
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
    records.table.crs = json_shapes::crs(parent);
    for (key, item) in items {
        let mut record = Record { fields: Vec::new(), shape: Ok(None) };
        record.add("", item);
        record.fields.extend(key.map(|key| ("id".to_owned(), Cell::text(key))));
        if records.table.crs.is_none() {
            records.table.crs = json_shapes::crs(item.get("geometry"));
        }
        records.push(record.fields, record.shape)?;
    }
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
        let esri = || json_shapes::esri_point(value).filter(|_| path == "geometry");
        if let Some(shape) = json_shapes::shape(value).or_else(|| esri().map(|it| Ok(Some(it)))) {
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
