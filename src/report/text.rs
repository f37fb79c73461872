//! The report for people: the answer first, the guarantee last.

use std::io::{self, Write};

use super::layout::{counted, grouped, one_line, paragraph, table};
use super::value::{point_text, value_text};
use super::{Report, exact};
use crate::answer::{Completeness, Decomposition, Orbit, Protractor, Solution, Value};
use crate::group::{Factor, Kind};
use crate::system::Coordinate;

/// Orbits that are not real are listed until the table has this many rows.
const ROWS: usize = 16;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let solution = report.solution;
    writeln!(out, "{}", heading(solution))?;
    let remarks = [listed(solution), action(solution)].into_iter().flatten();
    for line in answer(solution).into_iter().chain(remarks).chain(solution.notes.iter().cloned()) {
        paragraph(out, &line)?;
    }
    super::field_orbits::write_text(report, out)?;
    let protractor =
        (report.degrees && solution.has_angles()).then(|| Protractor::new(solution.options.digits));
    let write_point = |point: &[Value], abridged: bool| {
        let Some(protractor) = &protractor else {
            let text = point_text(point, report.digits, abridged);
            return if solution.is_projective() { text.replace(", ", " : ") } else { text };
        };
        let in_unit = |(x, coordinate): (&Value, &Coordinate)| {
            if coordinate.is_angle() { protractor.in_degrees(x) } else { x.clone() }
        };
        point_text(
            &Vec::from_iter(point.iter().zip(&solution.coordinates).map(in_unit)),
            report.digits,
            abridged,
        )
    };
    super::components::write_text(report, &|point| write_point(point, true), out)?;
    if !solution.orbits.is_empty() {
        writeln!(out)?;
        orbits(report, &|point| write_point(point, true), out)?;
    }
    if let Some(line) = lowest(report) {
        writeln!(out)?;
        paragraph(out, &line)?;
    }
    if report.all_points {
        for (index, orbit) in solution.orbits.iter().enumerate() {
            writeln!(out, "\nOrbit {}", index + 1)?;
            for point in solution.points(orbit) {
                writeln!(out, "{}", write_point(&point, false))?;
            }
        }
    }
    exact::write(solution, out)?;
    writeln!(out)?;
    paragraph(out, &format!("{} Seed {}.", solution.whole_guarantee(), solution.options.seed))
}

/// Whether nothing joins solutions into orbits.
fn has_single_points(solution: &Solution) -> bool {
    solution.has_trivial_group() && !solution.has_cosines()
}

/// What a row of the table stands for.
fn row_noun(solution: &Solution) -> &'static str {
    if has_single_points(solution) { "solution" } else { "orbit" }
}

/// Which orbits are listed, unless all are.
fn listed(solution: &Solution) -> Option<String> {
    let (counts, noun) = (&solution.counts, row_noun(solution));
    let hidden = counts.orbits.saturating_sub(solution.orbits.len());
    Some(match counts.feasible_orbits {
        _ if counts.orbits == 0 || solution.characteristic.is_some() => return None,
        Some(0) => format!("No real {noun} meets the inequalities"),
        Some(1) => format!("1 {noun} meets the inequalities"),
        Some(feasible) => format!("{} meet the inequalities", counted(feasible, noun)),
        None if hidden == 0 => return None,
        None => format!("Not listed, as asked: {}.", counted(hidden, &format!("non-real {noun}"))),
    })
}

/// What makes an orbit of angles.
fn action(solution: &Solution) -> Option<String> {
    let (group, kinds) = (&solution.group, &solution.coordinates);
    let negated = group.negations();
    let turns_half = |factor: &Factor| {
        let has_signs = matches!(factor.kind, Kind::Signed(_) | Kind::EvenSigned(_));
        let is_turned =
            |&i: &usize| kinds[i] == Coordinate::Exponential && (has_signs || negated[i]);
        factor.variables.iter().any(is_turned)
    };
    let signs = match (solution.has_trivial_group(), kinds.contains(&Coordinate::Exponential)) {
        (true, false) => "An orbit holds both signs of each angle.",
        (false, false) => {
            "The group acts on the cosines, and an orbit holds both signs of each angle."
        }
        (_, true) => "An orbit holds both signs of each angle that occurs only in cosines.",
    };
    let turns = group
        .factors()
        .iter()
        .any(turns_half)
        .then_some("Where the group changes a sign, it turns that angle by pi.");
    let lines = Vec::from_iter(solution.has_cosines().then_some(signs).into_iter().chain(turns));
    (solution.counts.orbits > 0 && !lines.is_empty()).then(|| lines.join(" "))
}

/// The lowest critical value, and what is known about it.
fn lowest(report: &Report) -> Option<String> {
    let (solution, noun) = (report.solution, row_noun(report.solution));
    let value = value_text(&solution.lowest().first()?.values[0], report.digits);
    let place = match solution.lowest {
        1 => format!("{noun} 1"),
        2 => format!("{noun}s 1 and 2"),
        count => format!("{noun}s 1 to {count}"),
    };
    let verdict = if solution.is_global {
        "It is the global minimum"
    } else {
        "It is not proven to be a global minimum"
    };
    Some(format!("The lowest value is {value}, at {place}. {verdict}."))
}

pub(super) fn heading(solution: &Solution) -> String {
    let group = &solution.group;
    let order = format!("order {}", grouped(solution.group_order()));
    let (name, mut remarks) =
        match solution.finite.as_ref().map_or_else(|| Some(group.to_string()), |own| own.name()) {
            Some(name) => (name, vec![order]),
            None => (format!("of {order}"), Vec::new()),
        };
    remarks.extend(group.is_mirrored().then(|| "mirrored frame".to_owned()));
    remarks.extend(solution.is_group_detected.then(|| "detected".to_owned()));
    let group = match (solution.has_trivial_group(), solution.is_group_detected) {
        (true, true) => "No reflection group detected".into(),
        (true, false) => "No group".into(),
        (false, _) if remarks.is_empty() => format!("Group {name}"),
        (false, _) => format!("Group {name} ({})", remarks.join(", ")),
    };
    let names = match &solution.variables[..] {
        [first, second, _, _, _, _, _, .., last] => format!("{first}, {second}, ..., {last}"),
        few => few.join(", "),
    };
    let space = solution.is_projective().then(|| ", in projective space".into());
    let field =
        solution.characteristic.map(|p| format!(", modulo {p}")).or(space).unwrap_or_default();
    let noun =
        if solution.coordinates.iter().all(|own| own.is_angle()) { "angle" } else { "variable" };
    format!("{group}, {} ({names}){field}", counted(solution.variables.len(), noun))
}

/// The counts, and what they leave out.
pub(super) fn answer(solution: &Solution) -> Vec<String> {
    let counts = &solution.counts;
    let noun = match solution.dimension {
        Some(-1) => return vec!["No solutions".into()],
        Some(1..) if solution.is_regular_only() => "regular isolated solution",
        Some(1..) => "isolated solution",
        _ if solution.is_regular_only() => "regular solution",
        _ => "solution",
    };
    let has_orbits = !has_single_points(solution) && counts.orbits > 0;
    let is_lower_bound = solution.completeness > Some(Completeness::Counted);
    let mut line = match solution.dimension {
        _ if !is_lower_bound => counted(&counts.solutions, noun),
        Some(1..) if counts.orbits == 0 => "The number of isolated solutions is unknown".into(),
        Some(1..) => format!("There are at least {}", counted(&counts.solutions, noun)),
        _ => format!("There are at least {}", counted(&counts.solutions, "solution")),
    };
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
    if let (Some(Completeness::Infinite(dimension)), None) =
        (solution.completeness, solution.dimension)
    {
        return vec![
            line,
            format!("Modulo a prime there is a set of solutions of dimension {dimension}."),
        ];
    }
    match solution.dimension {
        Some(dimension @ 1..) => {
            let lines = [
                format!("Infinitely many solutions: they form a set of dimension {dimension}"),
                line,
            ];
            lines.into_iter().chain(left_out(solution)).collect()
        }
        None => vec![
            line,
            "There may be others, singular or infinitely many: the dimension and the total with \
             multiplicity are unknown."
                .into(),
        ],
        Some(_) if solution.is_regular_only() => {
            vec![line, "Singular solutions, if any, are not listed or counted.".into()]
        }
        Some(_) => vec![line],
    }
}

/// In projective space, `S2.Z3` has the stabilizer S2 of the vector, and multiplies that by cube roots of 1.
fn stabilizer(orbit: &Orbit) -> String {
    match orbit.scalars {
        1 => orbit.stabilizer.to_string(),
        scalars if orbit.stabilizer.is_trivial() => format!("Z{scalars}"),
        scalars => format!("{}.Z{scalars}", orbit.stabilizer),
    }
}

/// What the answer to an infinite set lacks.
fn left_out(solution: &Solution) -> Option<String> {
    let missing = match (solution.components.is_some(), solution.is_regular_only()) {
        (true, false) => return None,
        (true, true) => "singular isolated solutions",
        (false, false) => "the infinite components",
        (false, true) => "the infinite components, and singular isolated solutions",
    };
    let can_ask = solution.options.decomposition != Decomposition::Always
        && solution.components.is_none()
        && solution.characteristic.is_none()
        && !solution.has_pi;
    Some(format!(
        "Not listed or counted: {missing}.{}",
        if can_ask { " --components describes them." } else { "" }
    ))
}

fn orbits(
    report: &Report,
    write_point: &dyn Fn(&[Value]) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let solution = report.solution;
    let expressions = &solution.options.expressions;
    let real = solution.orbits.iter().filter(|orbit| orbit.is_real).count();
    let shown =
        if expressions.is_empty() && !report.all_points { real.max(ROWS) } else { usize::MAX };
    let has_natures = solution.has_natures();
    let row = |(index, orbit): (usize, &Orbit)| {
        let multiplicity = orbit.multiplicity().map_or(">1".into(), grouped);
        let mut point = write_point(&orbit.point);
        if !orbit.is_real
            && !point.contains("i,")
            && !point.contains("i :")
            && !point.contains("i)")
            && !point.contains("i [")
        {
            point += " not real";
        }
        if let Some(count) = &orbit.real_points {
            point += &format!(" [{} real]", grouped(count));
        }
        let mut cells = vec![(index + 1).to_string(), grouped(&orbit.size)];
        cells.extend([stabilizer(orbit), multiplicity]);
        cells.extend(orbit.values.iter().map(|value| value_text(value, report.digits)));
        cells
            .extend(has_natures.then(|| orbit.nature().map(|n| n.to_string()).unwrap_or_default()));
        cells.push(point);
        cells
    };
    let mut titles = vec![">orbit", ">size", "<stabilizer", ">mult"];
    let evaluated: Vec<String> =
        expressions.iter().map(|text| format!("<{}", one_line(text).trim())).collect();
    titles.extend(evaluated.iter().map(String::as_str));
    titles.extend(has_natures.then_some("<nature"));
    titles.push(match (solution.has_angles(), report.degrees) {
        (false, _) => "<point",
        (true, false) => "<point (angles in radians)",
        (true, true) => "<point (angles in degrees)",
    });
    let mut rows: Vec<_> = solution.orbits.iter().enumerate().take(shown).map(row).collect();
    if has_single_points(solution) {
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
