//! GPX: its waypoints, or else the stops of its routes, or else its tracks.

use super::xml::Element;
use crate::files::import::question::{Note, counted};
use crate::files::import::shape::{Parts, Point, Shape};
use crate::files::import::table::{Cell, Records, Table};

pub fn read(root: &Element) -> Result<Table, String> {
    let kinds = [("wpt", "waypoint"), ("rtept", "route point"), ("trk", "track")];
    let mut present = (kinds.iter().map(|(tag, noun)| (root.find(tag), noun)))
        .filter(|(elements, _)| !elements.is_empty());
    let mut records = Records::default();
    for element in present.next().map(|(elements, _)| elements).unwrap_or_default() {
        let mut fields = Vec::new();
        add_fields(element, &mut fields);
        let shape = shape(element).ok_or("Its lat or lon is not a number. Correct it.".to_owned());
        records.push(fields, shape.map(Some))?;
    }
    let passed_over =
        present.map(|(rest, noun)| format!("Passed over {}.", counted(rest.len(), noun)));
    records.table.notes.extend(passed_over.map(Note::new));
    Ok(records.table)
}

fn add_fields(element: &Element, fields: &mut Vec<(String, Cell)>) {
    for child in element.children.iter().filter(|child| child.name != "trkseg") {
        if child.children.is_empty() {
            fields.push((child.name.clone(), Cell::text(&child.text)));
        } else {
            add_fields(child, fields);
        }
    }
}

fn shape(element: &Element) -> Option<Shape> {
    if element.name != "trk" {
        return point(element).map(Shape::Point);
    }
    let line = element.find("trkpt").into_iter().map(point).collect::<Option<_>>()?;
    Parts { lines: vec![line], ..Parts::default() }.finish()
}

fn point(element: &Element) -> Option<Point> {
    let number = |name| element.attribute(name)?.trim().replace(',', ".").parse().ok();
    Some([number("lon")?, number("lat")?])
}
