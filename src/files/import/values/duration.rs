//! Lengths of time: `90`, `1:30`, `1.5 h`, `1h30`, `2 days 4 hours` and `PT1H30M`.

use super::{fold, is_among, number, starts_with_digit, tokens};
use crate::files::import::notation::{DecimalMark, Unit};
use crate::model::Minutes;

const UNITS: [(Unit, &str); 4] = [
    (Unit::Seconds, "s sec secs second seconds sek sekunden segundos secondes сек 秒"),
    (
        Unit::Minutes,
        "m mn min mins minute minutes minuten minuter minutos minuti minuty minut dk dakika menit \
         мин минут минуты хв 分 分間 分钟 분",
    ),
    (
        Unit::Hours,
        "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur uren tim timmar \
         godz godziny saat jam ч час часа часов часы 時間 小时 小時 시간",
    ),
    (
        Unit::Days,
        "d day days tag tage jour jours dia dias giorni dagen dagar dni gun дн днеи 日 天 일",
    ),
];

/// The word must be folded.
pub fn unit_named(word: &str) -> Option<Unit> {
    UNITS.iter().find(|(_, words)| is_among(word, words)).map(|&(unit, _)| unit)
}

/// A bare number is in `unit`.
pub fn parse(text: &str, unit: Unit, mark: DecimalMark) -> Option<Minutes> {
    if let Some(amount) = number::parse(text, mark) {
        return Some(unit.minutes(amount));
    }
    let text = fold(text);
    if text.contains(':') {
        return on_a_clock(text.trim_end_matches(['h', ' ']));
    }
    let text = match text.strip_prefix('p') {
        // Before the T, an M would be months.
        Some(iso) if !iso.split('t').next()?.contains('m') => iso.replace('t', ""),
        _ => text.replace(" and ", " "),
    };
    let tokens = tokens(&text);
    let (mut total, mut last) = (0.0, None);
    for pair in tokens.chunks(2) {
        let amount = number::parse(pair[0], mark).filter(|_| starts_with_digit(pair[0]))?;
        let unit = match pair.get(1) {
            Some(word) => unit_named(word.trim_end_matches(['.', ',']))?,
            None => (last == Some(Unit::Hours)).then_some(Unit::Minutes)?,
        };
        total += unit.minutes(amount);
        last = Some(unit);
    }
    last.map(|_| total)
}

/// Hours and minutes, and perhaps seconds.
fn on_a_clock(text: &str) -> Option<Minutes> {
    let part = |text: &str| text.parse::<f64>().ok().filter(|_| starts_with_digit(text));
    let parts: Vec<f64> = text.split(':').map(part).collect::<Option<_>>()?;
    match parts[..] {
        [hours, minutes] if minutes < 60.0 => Some(hours * 60.0 + minutes),
        [hours, minutes, seconds] if minutes < 60.0 && seconds < 60.0 => {
            Some(hours * 60.0 + minutes + seconds / 60.0)
        }
        _ => None,
    }
}
