//! Exact results as code for other systems.

use super::language::Language;
use super::script::Script;
use super::value::point_text;
use super::{SHORT, expanded_if_short, text};
use crate::answer::Solution;
use crate::arith::common_field;
use crate::arith::integers;
use crate::arith::{PrimeField, joined};
use crate::program::{Polynomial, Program};

pub(super) fn solution(solution: &Solution, language: Language) -> String {
    let parts = &solution.parts;
    let fields = parts.iter().flat_map(|p| [p.resolution.irrational(), p.inner.irrational()]);
    let components = solution.components().unwrap_or_default();
    let equations = Vec::from_iter(components.iter().map(|own| {
        own.equations().map(|all| {
            Program::joined(
                solution.variables.len(),
                &Vec::from_iter(all.iter().map(Polynomial::to_program)),
            )
        })
    }));
    let mut irrational = joined(fields.flatten());
    // Equations whose numbers fit no common field stay in their comment.
    let mut fits = |program: &Program| {
        common_field(irrational.into_iter().chain(program.irrational()))
            .map(|own| irrational = own)
            .is_ok()
    };
    let equations = Vec::from_iter(equations.into_iter().map(|own| own.filter(&mut fits)));
    let field = solution.characteristic.and_then(PrimeField::new);
    let mut script = Script::new(language, &solution.coordinates(), irrational, field);
    let t = script.fresh.single("t");
    let about = [text::heading(solution)].into_iter().chain(text::answer(solution));
    about.chain(solution.notes.iter().cloned()).for_each(|line| script.comment(&line));
    script.comment(&format!("{} Seed {}.", solution.whole_guarantee(), solution.options.seed));
    if parts.is_empty() && solution.counts.orbits > 0 {
        script.comment(match solution.has_pi {
            true => "A system with pi has no exact parts.",
            false => "The exact parts were left out of this solution.",
        });
    }
    if solution.is_projective() && !parts.is_empty() {
        script
            .comment("The parts hold multiples of the points, and may hold several of one point.");
    }
    script.declare(Some(&t));

    // With a stem each, the names of one part share their number.
    let count = parts.len() + 1;
    let [g, form, q, v] = ["g", "form", "q", "v"].map(|stem| script.fresh.family(stem, count));
    for (k, part) in parts.iter().enumerate() {
        let (g, form, q, v) = (&g[k], &form[k], &q[k], &v[k]);
        script.comment(&format!(
            "Part {}: {g}[i] = {v}[i] / {q}'({t}) at each root {t} of {q}, and {t} = {form} . {g}",
            k + 1
        ));
        script.program(g, &expanded_if_short(&part.inner, SHORT));
        script.resolution([form, q, v], &part.resolution, &t);
    }
    if let Some(resolution) = &solution.resolution {
        let (form, q, v) = (&form[count - 1], &q[count - 1], &v[count - 1]);
        script.comment(&format!(
            "All solutions: variable i = {v}[i] / {q}'({t}) at each root of {q}"
        ));
        script.resolution([form, q, v], resolution, &t);
    }
    let names = script.fresh.family("component", components.len());
    for ((component, equations), name) in components.iter().zip(equations).zip(names) {
        let point = point_text(component.point(), solution.options.digits, false);
        script.comment(&format!(
            "{}, through {point}",
            super::components::summary(component, solution.is_projective())
        ));
        equations.filter(|own| own.output_count() > 0).inspect(|own| script.program(&name, own));
    }
    let orbits = solution.field_orbits().unwrap_or_default();
    super::field_orbits::summary(solution).inspect(|line| script.comment(line));
    for (orbit, name) in orbits.iter().zip(script.fresh.family("point", orbits.len())) {
        script.numbers(&name, &integers(orbit.point()));
    }
    script.take()
}
