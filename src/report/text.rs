//! The report for people: the answer first, the guarantee last.

use std::fmt::Display;
use std::io::{self, Write};

use super::{Report, expanded_if_short, point_text, value_text};
use crate::arith::Number;
use crate::solve::{ExactPart, Orbit, Solution};
use crate::solver::Resolution;
use crate::syntax::{FreshNames, Listing, Notation};

const WIDTH: usize = 100;
/// Orbits that are not real are listed until the table has this many rows.
const ROWS: usize = 16;
/// The exact parts are shown if they take at most this many lines.
const EXACT_LINES: usize = 12;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let solution = report.solution;
    writeln!(out, "{}", heading(solution))?;
    answer(solution).iter().chain(&solution.notes).try_for_each(|line| paragraph(out, line))?;
    if !solution.orbits.is_empty() {
        writeln!(out)?;
        orbits(report, out)?;
    }
    if report.all_points {
        for (index, orbit) in solution.orbits.iter().enumerate() {
            writeln!(out, "\nOrbit {}", index + 1)?;
            for point in solution.points(orbit) {
                writeln!(out, "{}", point_text(&point, report.digits, false))?;
            }
        }
    }
    exact_parts(solution, out)?;
    if let Some(resolution) = solution.resolution.as_ref().filter(|all| all.degree() > 0) {
        writeln!(out, "\nAll solutions, one for each root of q:")?;
        for line in parametrization(resolution, &solution.variables, &solution.variables) {
            writeln!(out, "  {line}")?;
        }
    }
    writeln!(out)?;
    paragraph(out, &format!("{} Seed {}.", solution.guarantee(), solution.options.seed))
}

pub(super) fn heading(solution: &Solution) -> String {
    let group = &solution.group;
    let mut remarks = vec![format!("order {}", grouped(group.order()))];
    remarks.extend(group.is_mirrored().then(|| "mirrored frame".to_owned()));
    remarks.extend(solution.is_group_detected.then(|| "detected".to_owned()));
    let group = match (group.is_trivial(), solution.is_group_detected) {
        (true, true) => "No group detected".into(),
        (true, false) => "No group".into(),
        (false, _) => format!("Group {group} ({})", remarks.join(", ")),
    };
    let names = match &solution.variables[..] {
        [first, second, _, _, _, _, _, .., last] => format!("{first}, {second}, ..., {last}"),
        few => few.join(", "),
    };
    let field = solution.characteristic.map(|p| format!(", modulo {p}")).unwrap_or_default();
    format!("{group}, {} ({names}){field}", counted(solution.variables.len(), "variable"))
}

/// The counts, and what they leave out.
pub(super) fn answer(solution: &Solution) -> Vec<String> {
    let counts = &solution.counts;
    let noun = match solution.dimension {
        Some(-1) => return vec!["No solutions".into()],
        Some(1..) => "regular isolated solution",
        _ if solution.is_regular_only() => "regular solution",
        _ => "solution",
    };
    let has_orbits = !solution.group.is_trivial() && counts.orbits > 0;
    let mut line = counted(&counts.solutions, noun);
    if has_orbits {
        line += &format!(" in {}", counted(counts.orbits, "orbit"));
    }
    match &counts.with_multiplicity {
        Some(total) if *total != counts.solutions => {
            line += &format!(", {} with multiplicity", grouped(total));
        }
        _ => {}
    }
    match (&counts.real, counts.real_orbits) {
        _ if counts.orbits == 0 => {}
        (_, Some(0)) => line += "; none real",
        (Some(real), Some(orbits)) if has_orbits => {
            line += &format!("; {} real, in {}", grouped(real), counted(orbits, "orbit"));
        }
        (Some(real), _) => line += &format!("; {} real", grouped(real)),
        _ => line += " over the algebraic closure",
    }
    match solution.dimension {
        Some(dimension @ 1..) => vec![
            format!("Infinitely many solutions: they form a set of dimension {dimension}"),
            line,
            "Not listed or counted: the points of the infinite components, and singular isolated \
             solutions. So there is no total with multiplicity."
                .into(),
        ],
        None => vec![
            line,
            "There may be others, singular or infinitely many: the dimension and the total with \
             multiplicity are unknown."
                .into(),
        ],
        Some(_) => vec![line],
    }
}

fn orbits(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let solution = report.solution;
    let expressions = &solution.options.expressions;
    let real = solution.orbits.iter().filter(|orbit| orbit.is_real).count();
    let shown =
        if expressions.is_empty() && !report.all_points { real.max(ROWS) } else { usize::MAX };
    let row = |(index, orbit): (usize, &Orbit)| {
        let multiplicity = orbit.multiplicity().map_or(">1".into(), grouped);
        let mut point = point_text(&orbit.point, report.digits, true);
        if !orbit.is_real
            && !point.contains("i,")
            && !point.contains("i)")
            && !point.contains("i [")
        {
            point += " not real";
        }
        let mut cells = vec![(index + 1).to_string(), grouped(&orbit.size)];
        cells.extend([orbit.stabilizer.to_string(), multiplicity]);
        cells.extend(orbit.values.iter().map(|value| value_text(value, report.digits)));
        cells.push(point);
        cells
    };
    let mut titles = vec![">orbit", ">size", "<stabilizer", ">mult"];
    let evaluated: Vec<String> =
        expressions.iter().map(|text| format!("<{}", text.trim())).collect();
    titles.extend(evaluated.iter().map(String::as_str).chain(["<point"]));
    let mut rows: Vec<_> = solution.orbits.iter().enumerate().take(shown).map(row).collect();
    if solution.group.is_trivial() {
        titles.splice(..3, [">no."]);
        rows.iter_mut().for_each(|cells| _ = cells.drain(1..3));
    }
    out.write_all(table(&titles, &rows).as_bytes())?;
    match solution.orbits.len().saturating_sub(shown) {
        0 => Ok(()),
        rest => {
            writeln!(out, "  and {} more, not real: --format csv lists them all", grouped(rest))
        }
    }
}

/// Shows the exact parts if they are short and say more than the points do.
fn exact_parts(solution: &Solution, out: &mut dyn Write) -> io::Result<()> {
    let is_exact = |orbit: &Orbit| orbit.point.iter().all(|value| value.exact.is_some());
    if solution.orbits.iter().filter(|orbit| is_exact(orbit)).count() == solution.counts.orbits {
        return Ok(());
    }
    let parts = &solution.parts;
    let short = (parts.len() * (solution.variables.len() + 1) <= EXACT_LINES)
        .then(|| parts.iter().map(|part| short_part(part, &solution.variables)).collect())
        .and_then(|blocks: Option<Vec<Vec<String>>>| blocks);
    writeln!(out)?;
    let Some(blocks) = short else {
        let degree = parts.iter().map(|part| part.resolution.degree()).sum::<usize>();
        let line = format!(
            "The exact parametrization has degree {}: print it with --format json, sympy, \
             singular, maple, mathematica or latex.",
            grouped(degree)
        );
        return paragraph(out, &line);
    };
    for (index, lines) in blocks.iter().enumerate() {
        let each = if parts[index].resolution.degree() > 1 { ", for each root of q" } else { "" };
        writeln!(out, "{}{each}:", if index == 0 { "Exactly" } else { "Or" })?;
        lines.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    Ok(())
}

fn short_part(part: &ExactPart, variables: &[String]) -> Option<Vec<String>> {
    let resolution = &part.resolution;
    let is_long =
        |list: &[Number]| list.iter().map(|c| c.bits() + 8).sum::<u64>() > 4 * WIDTH as u64;
    if is_long(resolution.q()) || part.inner.steps().len() > 4 * WIDTH {
        return None;
    }
    let inner = expanded_if_short(&part.inner, WIDTH / 4);
    let listing =
        Listing::new(&inner, variables, Notation::PLAIN, &mut FreshNames::avoiding(variables));
    let lines = parametrization(resolution, &listing.outputs, variables);
    (listing.definitions.is_empty() && lines.iter().all(|line| line.len() < WIDTH - 1))
        .then_some(lines)
}

/// `q(t) = …`, then `name = v(t)/q'(t)` for each coordinate; or just the values of a single point.
fn parametrization(resolution: &Resolution, names: &[String], variables: &[String]) -> Vec<String> {
    let coordinates = names.iter().zip(resolution.v());
    if let [_, slope] = resolution.q() {
        let value = |v: &[Number]| v.first().map_or(0.into(), |c| c / slope);
        return coordinates.map(|(name, v)| format!("{name} = {}", value(v))).collect();
    }
    let t = FreshNames::avoiding(variables).single("t");
    let text = |coefficients| Notation::PLAIN.polynomial(coefficients, &t);
    let lines = coordinates.map(|(name, v)| match &v[..] {
        [] => format!("{name} = 0"),
        _ => format!("{name} = ({})/q'({t})", text(v)),
    });
    [format!("q({t}) = {}", text(resolution.q()))].into_iter().chain(lines).collect()
}

/// A count with its thousands marked, from five digits up.
pub(crate) fn grouped(count: impl Display) -> String {
    let mut digits = count.to_string();
    if digits.len() > 4 {
        (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    }
    digits
}

/// `1 orbit`, `12 orbits`.
pub(crate) fn counted(count: impl Display, noun: &str) -> String {
    let count = grouped(count);
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// Aligns rows under titles that start with `<` or `>` for their side. The last column wraps
/// after commas.
pub(crate) fn table(titles: &[&str], rows: &[Vec<String>]) -> String {
    let heading: Vec<String> = titles.iter().map(|title| title[1..].to_owned()).collect();
    let all = || [&heading].into_iter().chain(rows);
    let width = |column: usize| all().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..titles.len() - 1).map(width).collect();
    let mut text = String::new();
    for row in all() {
        let mut line = String::from(" ");
        for ((cell, title), &width) in row.iter().zip(titles).zip(&widths) {
            let padding = " ".repeat(width - cell.chars().count());
            let (left, right) =
                if title.starts_with('>') { (&padding, cell) } else { (cell, &padding) };
            line += &format!("{left}{right}  ");
        }
        let indent = line.chars().count();
        let pieces = wrap(row[widths.len()].split_inclusive(", "), WIDTH.saturating_sub(indent));
        text += &(line + &pieces.join(&format!("\n {}", " ".repeat(indent))) + "\n");
    }
    text
}

fn paragraph(out: &mut dyn Write, text: &str) -> io::Result<()> {
    wrap(text.split_inclusive(' '), WIDTH).iter().try_for_each(|line| writeln!(out, "{line}"))
}

/// Fills lines with pieces, which bring their own trailing spaces.
fn wrap<'a>(pieces: impl Iterator<Item = &'a str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.len() + piece.len() <= width => line.push_str(piece),
            _ => lines.push(piece.into()),
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_read_easily() {
        assert_eq!([9999, 10_000, 696_729_600].map(grouped), ["9999", "10,000", "696,729,600"]);
        assert_eq!([0, 1].map(|count| counted(count, "orbit")), ["0 orbits", "1 orbit"]);
    }
}
