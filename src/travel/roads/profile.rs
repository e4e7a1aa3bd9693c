//! What the tags of ways, nodes and relations mean to a car.

use serde::{Deserialize, Serialize};

use super::osm::{Member, NODES, Tags, WAYS};
use super::speed;

/// The most specific comes first.
const ACCESS_KEYS: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];

/// From the most open to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Public,
    /// Only to leave the place of departure or to reach the destination.
    LastStretch,
    Closed,
}

/// Which places may snap to a road.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SnapRule {
    Any,
    /// Only a place on the road itself, as with a tunnel.
    OnlyOnIt,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Road {
    /// Along the way and against it; `None` where that is not allowed.
    pub kmh: [Option<f32>; 2],
    pub is_last_stretch: bool,
    pub snap_rule: SnapRule,
    /// For the whole way. It overrides the speed.
    pub minutes: Option<f32>,
}

pub fn road(tags: Tags) -> Option<Road> {
    let is_ferry = matches!(tags.get("route"), Some("ferry" | "shuttle_train"));
    let (usual_kmh, access) = if is_ferry { ferry(tags) } else { highway(tags)? };
    let unusable = [("impassable", "yes"), ("smoothness", "impassable")];
    if access == Access::Closed || unusable.iter().any(|tag| tags.0.contains(tag)) {
        return None;
    }
    let allowed = directions(tags)?;
    Some(Road {
        kmh: [0, 1].map(|side| allowed[side].then(|| speed::kmh(tags, usual_kmh, side == 0))),
        is_last_stretch: access == Access::LastStretch,
        snap_rule: if is_ferry { SnapRule::Never } else { snap_rule(tags) },
        minutes: tags.get("duration").filter(|_| is_ferry).and_then(speed::duration_minutes),
    })
}

fn highway(tags: Tags) -> Option<(f32, Access)> {
    let class = tags.get("highway")?;
    let Some(usual_kmh) = speed::usual_kmh(class, tags) else {
        let access = match class {
            // A path is for cars only if a tag for motor vehicles says so.
            "footway" | "path" | "cycleway" | "busway" => access(tags, &ACCESS_KEYS[..2])?,
            // Old towns have streets that are entered across a square and in no other way.
            "pedestrian" => access(tags, &ACCESS_KEYS).unwrap_or(Access::LastStretch),
            _ => return None,
        };
        return Some((speed::CRAWL_KMH, access.max(Access::LastStretch)));
    };
    let at_best = if class == "track" || tags.get("service") == Some("emergency_access") {
        Access::LastStretch
    } else {
        Access::Public
    };
    Some((usual_kmh, access(tags, &ACCESS_KEYS).unwrap_or(Access::Public).max(at_best)))
}

fn snap_rule(tags: Tags) -> SnapRule {
    let is_for_walkers =
        tags.get("highway") == Some("pedestrian") && access(tags, &ACCESS_KEYS[..3]).is_none();
    match tags.get("tunnel") {
        _ if is_for_walkers => SnapRule::Never,
        Some("yes") => SnapRule::OnlyOnIt,
        _ => SnapRule::Any,
    }
}

/// A ferry that names only walkers or cyclists takes no cars.
fn ferry(tags: Tags) -> (f32, Access) {
    let for_people = tags.first(&["foot", "bicycle"]).is_some_and(|value| value != "no");
    let usual = if for_people { Some(Access::Closed) } else { access(tags, &["access"]) };
    (speed::FERRY_KMH, access(tags, &ACCESS_KEYS[..3]).or(usual).unwrap_or(Access::Public))
}

/// By the first of `keys` that has a known value; of a list such as `no;delivery`, the most open.
fn access(tags: Tags, keys: &[&str]) -> Option<Access> {
    let meaning = |value: &str| match value.trim() {
        "yes" | "permissive" | "designated" | "official" | "public" => Some(Access::Public),
        "private" | "destination" | "delivery" | "customers" | "permit" | "residents"
        | "agricultural" | "forestry" | "restricted" | "discouraged" | "service" | "emergency" => {
            Some(Access::LastStretch)
        }
        "no" | "military" | "psv" | "bus" => Some(Access::Closed),
        _ => None,
    };
    keys.iter().find_map(|key| tags.get(key)?.split(';').filter_map(meaning).min())
}

/// Whether one may drive along the way, and against it.
fn directions(tags: Tags) -> Option<[bool; 2]> {
    let is_implied = tags.get("highway") == Some("motorway")
        || matches!(tags.get("junction"), Some("roundabout" | "circular"));
    let keys = ["oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"];
    let [along, against] = match tags.first(&keys) {
        Some("yes" | "true" | "1") => [true, false],
        Some("-1" | "reverse") => [false, true],
        Some("no" | "false" | "0" | "alternating") => [true, true],
        // Its direction changes with the hour, so no plan can count on it.
        Some("reversible") => return None,
        _ => [true, !is_implied],
    };
    let is_open = |keys: [&str; 3]| access(tags, &keys) != Some(Access::Closed);
    let allowed = [
        along && is_open(["motorcar:forward", "motor_vehicle:forward", "vehicle:forward"]),
        against && is_open(["motorcar:backward", "motor_vehicle:backward", "vehicle:backward"]),
    ];
    allowed.contains(&true).then_some(allowed)
}

/// How a car gets through a node.
pub fn passage(tags: Tags) -> Access {
    let Some(barrier) = tags.get("barrier") else {
        return Access::Public;
    };
    let stated = access(tags, &ACCESS_KEYS);
    match barrier {
        // Crews can get a gate opened, whatever its sign says.
        "gate" | "lift_gate" | "swing_gate" | "sliding_gate" | "hampshire_gate" | "chain" => {
            let is_shut = tags.get("locked") == Some("yes") || barrier == "chain";
            let usual = if is_shut { Access::LastStretch } else { Access::Public };
            stated.unwrap_or(usual).min(Access::LastStretch)
        }
        "bollard" if matches!(tags.get("bollard"), Some("rising" | "removable" | "foldable")) => {
            stated.unwrap_or(Access::LastStretch)
        }
        "bollard"
        | "block"
        | "bus_trap"
        | "cycle_barrier"
        | "debris"
        | "fence"
        | "guard_rail"
        | "jersey_barrier"
        | "kissing_gate"
        | "log"
        | "motorcycle_barrier"
        | "planter"
        | "stile"
        | "sump_buster"
        | "turnstile"
        | "full-height_turnstile"
        | "wall" => stated.unwrap_or(Access::Closed),
        _ => stated.unwrap_or(Access::Public),
    }
}

/// A turn restriction, by OpenStreetMap ids.
#[derive(Clone, Debug)]
pub struct Restriction {
    pub from: Vec<i64>,
    pub via_node: Option<i64>,
    pub via_ways: Vec<i64>,
    pub to: Vec<i64>,
    /// It bans every other turn, and not this one.
    pub is_only: bool,
    pub is_u_turn: bool,
}

pub fn restriction(members: &[Member], tags: Tags) -> Option<Restriction> {
    let keys =
        ["restriction:motorcar", "restriction:motor_vehicle", "restriction:vehicle", "restriction"];
    let sign = tags.first(&keys).filter(|sign| !sign.ends_with("_on_red"))?;
    let is_for_cars = |name: &str| ACCESS_KEYS[..3].contains(&name.trim());
    let for_others =
        tags.get("type")?.strip_prefix("restriction:").is_some_and(|v| !is_for_cars(v));
    if for_others || tags.get("except").is_some_and(|list| list.split(';').any(is_for_cars)) {
        return None;
    }
    let ids = |role: &str, kind: u8| -> Vec<i64> {
        let matching = members.iter().filter(|member| member.kind == kind && member.role == role);
        matching.map(|member| member.id).collect()
    };
    let is_only = sign.starts_with("only_");
    (is_only || sign.starts_with("no_")).then(|| Restriction {
        from: ids("from", WAYS),
        via_node: ids("via", NODES).first().copied(),
        via_ways: ids("via", WAYS),
        to: ids("to", WAYS),
        is_only,
        is_u_turn: sign.ends_with("_u_turn"),
    })
}
