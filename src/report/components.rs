//! The components of an infinite set, in words.

use std::io::{self, Write};

use super::Report;
use super::layout::{counted, grouped, listing};
use super::value::value_text;
use crate::answer::{Component, Value};
use crate::arith::{Number, Numbers, Sparse};
use crate::program::Polynomial;

/// What holds of the components, beside what holds of the isolated solutions.
pub(super) const GUARANTEE: &str = "Each component's point is certified. The number, degrees and \
    equations of the components agree with checks modulo a random prime. Their orbits, and which one \
    a point lies on, rest on paths that are not certified.";

/// `x = y`, or `x^2 + y^2 = 1`: the constant and the negative terms stand on the right.
pub(super) fn equation(polynomial: &Polynomial) -> String {
    let is_left = |(exponents, c): &(&[u32], &Number)| {
        exponents.iter().any(|&e| e > 0) && !c.to_string().starts_with('-')
    };
    let (left, right): (Vec<_>, Vec<_>) = polynomial.terms().partition(is_left);
    let side = |terms: Vec<(&[u32], &Number)>, sign: i64| {
        let terms = terms.into_iter().map(|(exponents, c)| (exponents.into(), c * &sign.into()));
        polynomial.with_sum(Sparse::from_terms(&Numbers, terms))
    };
    format!("{} = {}", side(left, 1), side(right, -1))
}

/// `3 planes like x = y`, or `1 curve of degree 16`.
pub(super) fn summary(component: &Component, is_projective: bool) -> String {
    let Component { dimension, degree, size, .. } = *component;
    let (noun, rest) = match (dimension, degree) {
        _ if dimension + usize::from(is_projective) == component.point().len() => {
            return "The whole space".into();
        }
        (1, 1) => ("line", String::new()),
        (2, 1) => ("plane", String::new()),
        (_, 1) => ("linear space", format!(" of dimension {dimension}")),
        (1, 2) => ("conic", String::new()),
        (1, _) => ("curve", format!(" of degree {}", grouped(degree))),
        (2, _) => ("surface", format!(" of degree {}", grouped(degree))),
        _ => ("component", format!(" of dimension {dimension} and degree {}", grouped(degree))),
    };
    let equations =
        component.equations().map(|all| Vec::from_iter(all.iter().map(equation)).join(", "));
    let link = if size == 1 { ":" } else { " like" };
    format!(
        "{}{rest}{}",
        counted(size, noun),
        equations.map(|text| format!("{link} {text}")).unwrap_or_default()
    )
}

/// One entry for each orbit of components.
pub(super) fn write_text(
    report: &Report,
    write_point: &dyn Fn(&[Value]) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let solution = report.solution;
    let components = solution.components().unwrap_or_default();
    if !components.is_empty() {
        writeln!(out)?;
    }
    for component in components {
        listing(out, &summary(component, solution.is_projective()))?;
        let kind = if component.is_real() { "real point" } else { "no real point found; point" };
        let value = |(text, value): (&String, &Value)| {
            format!("; {} = {}", text.trim(), value_text(value, report.digits))
        };
        let values: String =
            solution.options.expressions.iter().zip(component.values()).map(value).collect();
        listing(out, &format!("  {kind} {}{values}", write_point(component.point())))?;
    }
    Ok(())
}
