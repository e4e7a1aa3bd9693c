//! Shifts from older datums to WGS 84, which Esri's `.prj` files leave out.

pub const NO_SHIFT: &str = "+towgs84=0,0,0";

/// Parts of a datum's name, in lower case without signs, and its Helmert parameters.
const SHIFTS: [(&str, &str); 25] = [
    ("israel1993", "-48,55,52"),
    ("osgb ordnancesurveyofgreatbritain", "446.448,-125.157,542.06,0.15,0.247,0.842,-20.489"),
    ("amersfoort", "565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725"),
    ("ch1903", "674.374,15.056,405.346"),
    ("hauptdreiecksnetz dhdn potsdam", "598.1,73.7,418.2,0.202,0.045,-2.455,6.7"),
    ("mgi militargeographische", "577.326,90.129,463.919,5.137,1.474,5.297,2.4232"),
    ("belge1972 belgium1972", "-106.869,52.2978,-103.724,0.3366,-0.457,1.8422,-1.2747"),
    ("european1950 europeandatum1950 ed50", "-87,-98,-121"),
    ("tokyo", "-146.414,507.337,680.507"),
    ("northamerican1927 northamericandatum1927 nad27", "-8,160,176"),
    ("montemario", "-104.1,-49.1,-9.9,0.971,-2.917,0.714,-11.68"),
    ("ntf nouvelletriangulation", "-168,-60,320"),
    ("rt1990 rt90 riketskoordinatsystem", "414.1,41.3,603.1,-0.855,2.141,-7.023,0"),
    ("jtsk jednotne unifiedtrigonometrical", "589,76,480"),
    ("tm65 tm75 ireland1965 datumof1965", "482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15"),
    ("ggrs greek", "-199.87,74.79,246.62"),
    ("pulkovo1942", "23.92,-141.27,-80.9,0,0.35,0.82,-0.12"),
    ("newzealand1949 geodeticdatum1949", "59.47,-5.04,187.44,0.47,-0.1,1.024,-4.5993"),
    ("southamerican1969 southamericandatum1969", "-57,1,-41"),
    ("australian19 australiangeodeticdatum", "-134,-48,149"),
    ("hungarian1972 hungariandatum1972", "52.17,-71.82,-14.9"),
    ("luzon1911", "-133,-77,-51"),
    ("philippinereference", "-127.62,-67.24,-47.04,-3.068,4.903,1.578,-1.06"),
    ("hongkong1980", "-162.619,-276.959,-161.764,0.067753,-2.24365,-1.15883,-1.09425"),
    ("kkj kartastokoordinaatti", "-96.062,-82.428,-121.753,4.801,0.345,-1.376,1.496"),
];

/// `name` is in lower case without signs.
pub fn shift(name: &str) -> Option<String> {
    let known = SHIFTS.iter().find(|(parts, _)| parts.split(' ').any(|part| name.contains(part)));
    known.map(|(_, shift)| format!("+towgs84={shift}"))
}
