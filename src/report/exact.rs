//! The exact parts of the text report, shown where they are short.

use std::io::{self, Write};

use num_traits::Zero;

use super::expanded_if_short;
use super::layout::{WIDTH, grouped, paragraph};
use crate::answer::{Completeness, ExactPart, Exactness, Orbit, Solution};
use crate::arith::{Number, Numbers, Ring, linear};
use crate::engine::{Method, Resolution};
use crate::syntax::{FreshNames, Listing, Notation};

/// The exact parts are shown if they take at most this many lines.
const MAX_LINES: usize = 12;
/// Up to this degree, polynomials in the root are tried in place of fractions.
const SMALL_DEGREE: usize = 8;

pub(super) fn write(solution: &Solution, out: &mut dyn Write) -> io::Result<()> {
    parts(solution, out)?;
    let Some(all) = solution.resolution.as_ref().filter(|all| all.degree() > 0) else {
        return Ok(());
    };
    block(out, "All solutions", all, &fractions(all, &solution.coordinates(), &solution.variables))
}

/// Writes the parts that say more than the points do, or else how to get them.
fn parts(solution: &Solution, out: &mut dyn Write) -> io::Result<()> {
    let Solution { parts, orbits, variables, .. } = solution;
    let is_exact = |orbit: &&Orbit| orbit.point.iter().all(|value| value.exact.is_some());
    // Under inequalities, the orbits that are not listed are not wanted.
    let wanted = solution.counts.feasible_orbits.unwrap_or(solution.counts.orbits);
    if orbits.iter().filter(is_exact).count() == wanted {
        return Ok(());
    } else if parts.is_empty() {
        let is_unasked = solution.options.exactness == Exactness::IfQuick
            && solution.options.method != Method::Numeric
            && solution.completeness < Some(Completeness::Open)
            && !solution.has_pi;
        let line = "The exact parametrization would be slow, and was left out: ask for it with --format json.";
        return if is_unasked { writeln!(out, "\n{line}") } else { Ok(()) };
    }
    let is_needed = |&index: &usize| {
        let known =
            orbits.iter().filter(|orbit| orbit.part == Some(index)).filter(is_exact).count();
        parts[index].to_catalogue.is_none() || known < parts[index].resolution.degree()
    };
    let needed: Vec<usize> = (0..parts.len()).filter(is_needed).collect();
    let short = (needed.len() * (variables.len() + 1) <= MAX_LINES)
        .then(|| needed.iter().map(|&index| short_part(&parts[index], solution)).collect());
    let Some(blocks): Option<Vec<Vec<String>>> = short.flatten() else {
        let degree = grouped(parts.iter().map(|part| part.resolution.degree()).sum::<usize>());
        writeln!(out)?;
        let line = format!(
            "The exact parametrization has degree {degree}: print it with --format json, sympy, \
             singular, maple, mathematica or latex."
        );
        return paragraph(out, &line);
    };
    for (&index, lines) in needed.iter().zip(&blocks) {
        block(out, &title(solution, index), &parts[index].resolution, lines)?;
    }
    Ok(())
}

/// Among several parts, a title names the rows of the table that its part describes.
fn title(solution: &Solution, part: usize) -> String {
    let rows = solution.orbits.iter().zip(1usize..).filter(|(orbit, _)| orbit.part == Some(part));
    let rows: Vec<String> = rows.map(|(_, number)| number.to_string()).collect();
    match rows.len() {
        _ if solution.parts.len() == 1 => "Exactly".into(),
        0 => "Exactly (not listed above)".into(),
        1 => format!("Exactly (row {})", rows[0]),
        _ => format!("Exactly (rows {})", rows.join(", ")),
    }
}

fn block(out: &mut dyn Write, title: &str, of: &Resolution, lines: &[String]) -> io::Result<()> {
    writeln!(out, "\n{title}{}:", if of.degree() > 1 { ", for each root of q" } else { "" })?;
    lines.iter().try_for_each(|line| writeln!(out, "  {line}"))
}

fn short_part(part: &ExactPart, solution: &Solution) -> Option<Vec<String>> {
    let (resolution, variables) = (&part.resolution, &solution.variables);
    let size = resolution.q().iter().map(|c| c.bits() + 8).sum::<u64>();
    if size > 4 * WIDTH as u64 || part.inner.steps().len() > 4 * WIDTH {
        return None;
    }
    let (inner, mut fresh) =
        (expanded_if_short(&part.inner, WIDTH / 4), FreshNames::avoiding(variables));
    let Listing { definitions, outputs } =
        Listing::new(&inner, &solution.coordinates(), Notation::PLAIN, &mut fresh);
    let forms = polynomials(resolution, &outputs, variables).into_iter();
    let lines = forms
        .chain([fractions(resolution, &outputs, variables)])
        .min_by_key(|lines| lines.iter().map(String::len).sum::<usize>())?;
    (definitions.is_empty() && lines.iter().all(|line| line.len() < WIDTH - 1)).then_some(lines)
}

/// `q(t) = …`, then `name = v(t)/q'(t)` for each coordinate; or just the values of a single point.
fn fractions(resolution: &Resolution, names: &[String], variables: &[String]) -> Vec<String> {
    let coordinates = names.iter().zip(resolution.v());
    if let [_, slope] = resolution.q() {
        let value = |v: &[Number]| v.first().map_or(0.into(), |c| c / slope);
        return coordinates.map(|(name, v)| format!("{name} = {}", value(v))).collect();
    }
    let t = FreshNames::avoiding(variables).single("t");
    let text = |coefficients| Notation::PLAIN.polynomial(coefficients, &t);
    let lines = coordinates.map(|(name, v)| match text(v) {
        zero if zero == "0" => format!("{name} = 0"),
        sum if sum.contains([' ', '/']) => format!("{name} = ({sum})/q'({t})"),
        term => format!("{name} = {term}/q'({t})"),
    });
    [format!("q({t}) = {}", text(resolution.q()))].into_iter().chain(lines).collect()
}

/// `q(t) = …`, then `name = w(t)` with w = v/q' modulo q, for a small q in characteristic zero.
fn polynomials(of: &Resolution, names: &[String], variables: &[String]) -> Option<Vec<String>> {
    let (q, degree) = (of.q(), of.degree());
    if of.modulus().is_some() || !(2..=SMALL_DEGREE).contains(&degree) {
        return None;
    }
    let monic: Vec<Number> = q.iter().map(|c| c / &q[degree]).collect();
    let times_t = |row: &Vec<Number>| {
        let shifted = [Number::zero()].into_iter().chain(row.iter().cloned());
        Some(shifted.zip(&monic[..degree]).map(|(c, m)| c - m * &row[degree - 1]).collect())
    };
    let derivative = Numbers.differentiate(q);
    let multiples: Vec<_> = std::iter::successors(Some(derivative), times_t).take(degree).collect();
    // Row k of the inverse is t^k/q'.
    let inverse = linear::inverse(&Numbers, &multiples)?;
    let t = FreshNames::avoiding(variables).single("t");
    let lines = names.iter().zip(of.v()).map(|(name, v)| {
        let column =
            |j: usize| inverse[..v.len()].iter().map(|row| row[j].clone()).collect::<Vec<_>>();
        let w: Vec<Number> = (0..degree).map(|j| Numbers.dot(v, &column(j))).collect();
        format!("{name} = {}", Notation::PLAIN.polynomial(&w, &t))
    });
    let is_whole = |c: &Number| c.coordinates().iter().all(|c| *c.denominator_ref() == 1u32);
    let q = Notation::PLAIN.polynomial(if monic.iter().all(is_whole) { &monic } else { q }, &t);
    Some([format!("q({t}) = {q}")].into_iter().chain(lines).collect())
}
