//! The orbits that have a point over the prime field itself, in each format.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::Report;
use super::layout::{counted, grouped, paragraph, table};
use crate::answer::{FieldOrbit, Solution};

/// A wider column of sizes would leave no room for the points.
const MAX_SIZE_WIDTH: usize = 40;

fn residues(orbit: &FieldOrbit) -> Vec<String> {
    orbit.point.iter().map(u64::to_string).collect()
}

/// How many there are; `None` if there is nothing to say.
pub(super) fn summary(solution: &Solution) -> Option<String> {
    let (prime, count) = (solution.characteristic?, solution.field_orbits()?.len());
    let (noun, verb) = match (solution.has_trivial_group(), count) {
        (true, 0 | 1) => ("solution", "lies in"),
        (true, _) => ("solution", "lie in"),
        (false, 0 | 1) => ("orbit", "has a point in"),
        (false, _) => ("orbit", "have a point in"),
    };
    let noun = if solution.is_regular_only() { format!("counted {noun}") } else { noun.into() };
    let subject = if count == 0 { format!("No {noun}") } else { counted(count, &noun) };
    (solution.counts.orbits > 0).then(|| format!("{subject} {verb} the field of {prime} elements"))
}

pub(super) fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let Some(summary) = summary(report.solution) else { return Ok(()) };
    paragraph(out, &summary)?;
    let row = |(orbit, number): (&FieldOrbit, usize)| {
        vec![number.to_string(), grouped(&orbit.size), format!("({})", residues(orbit).join(", "))]
    };
    let rows = Vec::from_iter(report.solution.field_orbits.iter().flatten().zip(1..).map(row));
    if rows.iter().any(|row| row[1].len() > MAX_SIZE_WIDTH) {
        return rows.iter().try_for_each(|row| {
            writeln!(out, "\nOrbit {}, of size {}:", row[0], row[1])?;
            paragraph(out, &row[2])
        });
    }
    match rows.is_empty() {
        true => Ok(()),
        false => write!(out, "\n{}", table(&[">orbit", ">size", "<point"], &rows)),
    }
}

pub(super) fn json(solution: &Solution) -> Json {
    let entry =
        |orbit: &FieldOrbit| json!({"size": orbit.size.to_string(), "point": residues(orbit)});
    json!(solution.field_orbits().map(|all| Vec::from_iter(all.iter().map(entry))))
}

/// A residue stands as the real part of an exact number. The columns that do not apply are empty.
pub(super) fn write_csv(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let solution = report.solution;
    let before = ",".repeat(4 + usize::from(solution.has_complex_group()));
    for (orbit, number) in solution.field_orbits.iter().flatten().zip(1..) {
        writeln!(out, "{number},{}{before}{},0,0", orbit.size, residues(orbit).join(",0,"))?;
    }
    Ok(())
}
