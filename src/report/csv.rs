//! Points as comma-separated values (RFC 4180).

use std::io::{self, Write};

use super::Report;
use super::value::decimals;
use crate::answer::Value;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let solution = report.solution;
    // A value belongs to the orbit's own point, which need not come first among all its points.
    let expressions = if report.all_points { &[][..] } else { &solution.options.expressions };
    write!(out, "orbit,size,stabilizer,multiplicity,real")?;
    let has_natures = solution.has_natures();
    let has_shares = solution.has_complex_group();
    if has_shares {
        write!(out, ",real_points")?;
    }
    if has_natures {
        write!(out, ",nature")?;
    }
    let components = solution.components().unwrap_or_default();
    if !components.is_empty() {
        write!(out, ",dimension,degree")?;
    }
    for name in &solution.variables {
        write!(out, ",re({name}),im({name})")?;
    }
    write!(out, ",radius")?;
    for text in expressions.iter().map(|text| text.replace('"', "\"\"")) {
        write!(out, ",\"re({text})\",\"im({text})\",\"radius({text})\"")?;
    }
    writeln!(out)?;

    // A component has a row too, with its point.
    let rows = solution
        .orbits
        .iter()
        .map(|orbit| (orbit, None))
        .chain(components.iter().map(|own| (&own.point, Some(own))));
    for (index, (orbit, component)) in rows.enumerate() {
        let multiplicity = orbit.multiplicity().map(ToString::to_string).unwrap_or_default();
        let (number, size, stabilizer) = (index + 1, &orbit.size, &orbit.stabilizer);
        let mut lead = match component {
            Some(component) => format!("{number},{},,,{}", component.size, orbit.is_real),
            None => format!("{number},{size},{stabilizer},{multiplicity},{}", orbit.is_real),
        };
        if has_shares {
            lead += &component.map_or(format!(",{}", orbit.real_points()), |_| ",".into());
        }
        if has_natures {
            lead += &orbit.nature().map_or(",".into(), |nature| format!(",{nature}"));
        }
        if !components.is_empty() {
            lead += &component
                .map_or(",0,1".into(), |own| format!(",{},{}", own.dimension, own.degree));
        }
        let mut row = |point: &[Value]| {
            let point = decimals(point, solution.options.digits);
            write!(out, "{lead}")?;
            point.coordinates.iter().try_for_each(|(re, im)| write!(out, ",{re},{im}"))?;
            write!(out, ",{}", point.radius)?;
            for value in orbit.values.iter().take(expressions.len()) {
                write!(out, ",{}", value.to_decimals().join(","))?;
            }
            writeln!(out)
        };
        if report.all_points && component.is_none() {
            solution.points(orbit).try_for_each(|point| row(&point))?;
        } else {
            row(&orbit.point)?;
        }
    }
    super::field_orbits::write_csv(report, out)
}
