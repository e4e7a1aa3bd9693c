//! KML: a row per placemark.

use super::xml::{Element, unescape};
use crate::files::import::shape::{Parts, Point, Shape};
use crate::files::import::table::{Cell, FOLDER, Records, Table, clipped};

pub fn read(root: &Element) -> Result<Table, String> {
    let mut records = Records::default();
    gather(root, "", &mut records)?;
    if records.table.rows.is_empty() && !root.find("NetworkLink").is_empty() {
        return Err("This KML only links to data on the web. Export it with the data in it.".into());
    }
    Ok(records.table)
}

fn gather(element: &Element, folder: &str, records: &mut Records) -> Result<(), String> {
    if element.name == "Placemark" {
        return records.push(fields(element, folder), shape(element));
    }
    let folder = element.child_text("name").map_or(folder, clipped);
    element.children.iter().try_for_each(|child| gather(child, folder, records))
}

fn fields(placemark: &Element, folder: &str) -> Vec<(String, Cell)> {
    let mut fields = Vec::new();
    let mut add = |name: &str, text: Option<&str>| {
        fields.extend(text.map(|text| (name.to_owned(), Cell::text(text))));
    };
    add("name", placemark.child_text("name"));
    add("address", placemark.child_text("address"));
    for data in placemark.find("Data") {
        add(data.attribute("name").unwrap_or_default(), data.child_text("value"));
    }
    for data in placemark.find("SimpleData") {
        add(data.attribute("name").unwrap_or_default(), Some(&data.text));
    }
    if let Some(description) = placemark.child_text("description") {
        let listed = listed_fields(description);
        listed.iter().for_each(|(name, value)| add(name, Some(value)));
        if listed.len() < 2 || !description.contains("</t") {
            add("description", Some(&without_tags(description)));
        }
    }
    add("placemark id", placemark.attribute("id"));
    add(FOLDER, Some(folder));
    fields
}

/// GIS programs write a feature's fields into its description, as a table or as `name: value`.
fn listed_fields(html: &str) -> Vec<(String, String)> {
    const LONGEST_NAME: usize = 30;
    let mut html = html.to_owned();
    if html.contains("</t") || html.contains("</T") {
        html = html.replace(['\n', '\r', '\t'], " ");
        for end in ["</td>", "</th>", "</TD>", "</TH>"] {
            html = html.replace(end, "\t");
        }
    }
    let field = |line: &str| {
        let (name, value) = line.trim().split_once('\t').or(line.split_once(": "))?;
        let name = name.trim().trim_end_matches(':');
        let is_name = !name.is_empty() && name.chars().count() <= LONGEST_NAME;
        (is_name && !value.trim().contains('\t')).then(|| (name.to_owned(), value.to_owned()))
    };
    without_tags(&html).lines().filter_map(field).collect()
}

fn without_tags(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_tag = piece.starts_with(|c: char| c.is_ascii_alphabetic() || "/!".contains(c));
        match piece.split_once('>').filter(|_| is_tag) {
            Some((tag, after)) => {
                let name = tag.trim_matches('/').split(' ').next().unwrap_or_default();
                if ["br", "tr", "p", "div", "li"].iter().any(|it| it.eq_ignore_ascii_case(name)) {
                    text.push('\n');
                }
                text += after;
            }
            None => text.extend(["<", piece]),
        }
    }
    unescape(&text)
}

fn shape(placemark: &Element) -> Result<Option<Shape>, String> {
    let paths = |name| {
        let texts = placemark.find(name).into_iter().filter_map(|it| it.child_text("coordinates"));
        let paths: Option<Vec<_>> = texts.map(path).collect();
        paths.ok_or("Its coordinates are not numbers. Correct them in the source.")
    };
    let (points, lines, rings) =
        (paths("Point")?.concat(), paths("LineString")?, paths("LinearRing")?);
    Ok(Parts { points, lines, rings }.finish())
}

fn path(text: &str) -> Option<Vec<Point>> {
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let point = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse().ok());
        Some([numbers.next()??, numbers.next()??])
    };
    tight.split_whitespace().map(point).collect()
}
