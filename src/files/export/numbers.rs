//! Numbers as people read them.

/// Keeps the words on either side on one line. It prints as a plain space.
pub const NO_BREAK: &str = "\u{A0}";

/// "13,537", with decimals only for a small number that needs them.
pub fn number(value: f64) -> String {
    if value.abs() < 9.95 {
        let text = format!("{:.1}", value + 0.0);
        return text.trim_end_matches(".0").replace("-0", if text == "-0.0" { "0" } else { "-0" });
    }
    let mut digits = format!("{:.0}", value.abs());
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    if value < 0.0 { format!("-{digits}") } else { digits }
}

/// "1,200.5", for a value from 0 up.
pub fn with_tenths(value: f64) -> String {
    let tenths = (value * 10.0).round();
    format!("{}.{}", number((tenths / 10.0).floor()), tenths % 10.0)
}

/// "1 spot", "1,200 spots".
pub fn counted(count: f64, noun: &str) -> String {
    format!("{}{NO_BREAK}{noun}{}", number(count), if count == 1.0 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_in_thousands() {
        let texts = [0.0, -0.01, -0.5, 2.5, 9.97, 999.5, 13537.2, -1234567.0].map(number);
        assert_eq!(texts, ["0", "0", "-0.5", "2.5", "10", "1,000", "13,537", "-1,234,567"]);
    }
}
