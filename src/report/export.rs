//! Exact results as code for other systems.

use super::language::Language;
use super::script::Script;
use super::{SHORT, expanded_if_short, text};
use crate::answer::Solution;
use crate::arith::integers;
use crate::arith::{PrimeField, joined};

pub(super) fn solution(solution: &Solution, language: Language) -> String {
    let parts = &solution.parts;
    let fields = parts.iter().flat_map(|p| [p.resolution.irrational(), p.inner.irrational()]);
    let irrational = joined(fields.flatten());
    let field = solution.characteristic.and_then(PrimeField::new);
    let mut script = Script::new(language, &solution.coordinates(), irrational, field);
    let t = script.fresh.single("t");
    let about = [text::heading(solution)].into_iter().chain(text::answer(solution));
    about.chain(solution.notes.iter().cloned()).for_each(|line| script.comment(&line));
    script.comment(&format!("{} Seed {}.", solution.guarantee(), solution.options.seed));
    if parts.is_empty() && solution.counts.orbits > 0 {
        script.comment(match solution.has_pi {
            true => "A system with pi has no exact parts.",
            false => "The exact parts were left out of this solution.",
        });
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
    let orbits = solution.field_orbits().unwrap_or_default();
    super::field_orbits::summary(solution).inspect(|line| script.comment(line));
    for (orbit, name) in orbits.iter().zip(script.fresh.family("point", orbits.len())) {
        script.numbers(&name, &integers(orbit.point()));
    }
    script.take()
}
