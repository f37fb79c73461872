//! The regular solutions of f = h∘g modulo one prime: Algorithm 4 of Vu (2026).

use super::homotopy::solve_by_homotopy;
use super::parametric::{InnerMap, by_homotopy};
use super::remove::regular_ends;
use crate::arith::PrimeField;
use crate::context::Context;
use crate::engine::refusal::Attempt;
use crate::engine::resolution::ModularResolution;
use crate::program::Program;

/// The homotopy for h under its weights, the parametric lift through g, the merge, and the removal
/// of singular points. The result is as for [`solve_by_homotopy`] on h∘g.
pub(crate) fn solve_composition(
    context: &Context,
    field: &PrimeField,
    h: &Program,
    g: &InnerMap,
) -> Attempt<Option<(ModularResolution, bool)>> {
    let Some((outer, is_all)) = solve_by_homotopy(context, field, h, &g.weights(h))? else {
        return Ok(None);
    };
    let Some(outer) = outer.points(field) else { return Ok(None) };
    let start = g.generic_fibre(context, field, &by_homotopy)?;
    let branches = outer.q().degree() * start.points.q.degree();
    let ends = |context: &Context, form: &[u64]| g.preimage(context, field, &start, &outer, form);
    let points = regular_ends(context, field, &h.compose(g.program()), branches, ends)?;
    // A fibre with as many regular points as a generic one has no other points.
    let are_full = start.points.q.degree() > 0 && points.q.degree() == branches;
    Ok(Some((points, is_all && are_full)))
}
