//! Names and formulas that pdfTeX can set without any package.

use crate::syntax::{greek_word, is_greek_word};

/// The capitals that have a command. The others look like Latin ones.
const CAPITALS: &str = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";
/// TeX reads no line of more than 200,000 bytes.
const WIDTH: usize = 100;
/// TeX holds a whole paragraph in its fixed memory.
const LINES_PER_PARAGRAPH: usize = 50;

/// A name in mathematics: `x_{12}`, `\alpha`, `\mathit{rate}`; `None` if TeX lacks its letters.
pub(super) fn name(name: &str) -> Option<String> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = &name[stem.len()..];
    let stem = stem.strip_suffix('_').filter(|_| !index.is_empty()).unwrap_or(stem);
    let word = stem.parse().ok().and_then(greek_word).unwrap_or_else(|| stem.into());
    let is_command = is_greek_word(&word) && word.bytes().all(|byte| byte.is_ascii_lowercase())
        || CAPITALS.split(' ').any(|capital| capital == word);
    let letters = match stem.as_bytes() {
        _ if is_command => format!("\\{word}"),
        [letter] if letter.is_ascii_alphabetic() => word,
        _ => return name.is_ascii().then(|| format!("\\mathit{{{}}}", name.replace('_', "\\_"))),
    };
    Some(if index.is_empty() { letters } else { format!("{letters}_{{{index}}}") })
}

/// A formula as a paragraph in short lines, or as several if it is long.
pub(super) fn paragraphs(formula: &str) -> String {
    let mut text = String::from("\\par $");
    let (mut column, mut lines, mut depth, mut previous) = (text.len(), 0, 0, ' ');
    for c in formula.chars() {
        // Mathematics ignores a line break, even between two digits.
        let is_in_long_number =
            column >= 2 * WIDTH && previous.is_ascii_digit() && c.is_ascii_digit();
        let is_at_sign = previous == ' ' && matches!(c, '+' | '-');
        if is_at_sign && depth == 0 && lines >= LINES_PER_PARAGRAPH {
            text += "$\n\\par ${}";
            (column, lines) = (0, 0);
        } else if is_in_long_number || previous == ' ' && column >= WIDTH {
            text.truncate(text.trim_end().len());
            text.push('\n');
            (column, lines) = (0, lines + 1);
        }
        depth += i32::from(c == '{') - i32::from(c == '}');
        (column, previous) = (if c == '\n' { 0 } else { column + 1 }, c);
        text.push(c);
    }
    text + "$"
}
