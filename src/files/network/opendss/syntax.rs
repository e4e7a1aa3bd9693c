//! One line of an OpenDSS script as its parameters.

/// `name=value`, or a value by itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter<'a> {
    pub name: Option<&'a str>,
    pub value: &'a str,
}

/// Up to a comment. Spaces and commas part them, and quotes or brackets hold one together.
pub fn parameters(line: &str) -> Vec<Parameter<'_>> {
    let (mut rest, mut parameters) = (line, Vec::new());
    while let Some((first, is_name)) = token(&mut rest) {
        parameters.push(match is_name {
            true => Parameter { name: Some(first), value: token(&mut rest).map_or("", |it| it.0) },
            false => Parameter { name: None, value: first },
        });
    }
    parameters
}

/// The items of a value such as `[a, b c]`.
pub fn items(value: &str) -> impl Iterator<Item = &str> {
    parameters(value).into_iter().map(|parameter| parameter.value).filter(|it| !it.is_empty())
}

/// The next token, and whether `=` follows it.
fn token<'a>(rest: &mut &'a str) -> Option<(&'a str, bool)> {
    let text = rest.trim_start();
    let is_comment = |text: &str| text.starts_with('!') || text.starts_with("//");
    let closing = match text.chars().next().filter(|_| !is_comment(text))? {
        quote @ ('"' | '\'') => Some(quote),
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        _ => None,
    };
    let (token, after) = match closing {
        Some(closing) => text[1..].split_once(closing).unwrap_or((&text[1..], "")),
        None => {
            let is_end = |&(at, sign): &(usize, char)| match sign {
                ',' | '=' | '!' => true,
                '/' => is_comment(&text[at..]),
                _ => sign.is_whitespace(),
            };
            text.split_at(text.char_indices().find(is_end).map_or(text.len(), |(at, _)| at))
        }
    };
    let after = after.trim_start();
    *rest = after.strip_prefix([',', '=']).unwrap_or(after);
    Some((token.trim(), after.starts_with('=')))
}

/// A number, or arithmetic in reverse Polish notation such as `8 1000 /`.
pub fn number(value: &str) -> Option<f64> {
    let mut stack: Vec<f64> = Vec::new();
    for word in value.split([' ', '\t', ',']).filter(|word| !word.is_empty()) {
        let result = match word.to_ascii_lowercase().as_str() {
            operator @ ("+" | "-" | "*" | "/" | "^") => {
                let (right, left) = (stack.pop()?, stack.pop()?);
                match operator {
                    "+" => left + right,
                    "-" => left - right,
                    "*" => left * right,
                    "/" => left / right,
                    _ => left.powf(right),
                }
            }
            "sqr" => stack.pop()?.powi(2),
            "sqrt" => stack.pop()?.sqrt(),
            "inv" => stack.pop()?.recip(),
            "pi" => std::f64::consts::PI,
            number => number.parse().ok()?,
        };
        stack.push(result);
    }
    stack.pop().filter(|number| number.is_finite() && stack.is_empty())
}

pub fn starts_with_any(value: &str, letters: &str) -> bool {
    value.starts_with(|first: char| letters.contains(first.to_ascii_lowercase()))
}
