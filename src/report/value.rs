//! Numbers and points for people to read.

use std::f64::consts::LOG10_2;

use crate::answer::Value;
use crate::numeric::ball::DecimalPoint;

/// Points with more coordinates than this have their runs of equal ones counted.
const LONG_POINT: usize = 8;

/// The number itself if it is known, else its leading digits: `29/3`, `1.414`, `0.5-0.866i`.
///
/// A real decimal has a point or an exponent, so that it never passes for an exact integer.
pub(crate) fn value_text(value: &Value, digits: usize) -> String {
    if let Some(exact) = &value.exact {
        return exact.to_string();
    }
    if value.ball.contains_zero() {
        return "0.0".into();
    }
    let known = (value.ball.accuracy().max(0) as f64 * LOG10_2) as usize;
    let places = digits.min(known).saturating_sub(1);
    let (re, im) =
        DecimalPoint::new(std::slice::from_ref(&value.ball), places).coordinates.remove(0);
    match (re.as_str(), im.as_str()) {
        (_, "0") if re.contains(['.', 'e']) => re,
        (_, "0") => re + ".0",
        ("0", _) => im + "i",
        _ if im.starts_with('-') => format!("{re}{im}i"),
        _ => format!("{re}+{im}i"),
    }
}

/// `(1, 1, 0)`. In a long point, `0.25 [18 times]` stands for 18 equal coordinates if `abridged`.
pub(crate) fn point_text(point: &[Value], digits: usize, abridged: bool) -> String {
    let texts: Vec<String> = point.iter().map(|value| value_text(value, digits)).collect();
    let runs = texts.chunk_by(|a, b| a == b).map(|run| match run.len() {
        count @ 3.. if abridged && point.len() > LONG_POINT => {
            format!("{} [{count} times]", run[0])
        }
        _ => run.join(", "),
    });
    format!("({})", runs.collect::<Vec<_>>().join(", "))
}

/// A point in decimal, with one radius for all its coordinates.
pub(super) fn decimals(point: &[Value], digits: usize) -> DecimalPoint {
    DecimalPoint::new(&point.iter().map(|value| value.ball.clone()).collect::<Vec<_>>(), digits)
}
