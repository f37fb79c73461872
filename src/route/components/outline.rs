//! The polynomials from which a picture draws the curves of a system in two variables.

use crate::answer::generic_form;
use crate::arith::common_field;
use crate::numeric::ball::{Ball, Balls};
use crate::program::Program;

/// The images of a curve's equation under a group, one for each curve. `None` if their numbers do not
/// fit one field.
pub(super) fn images(equation: Program, generators: &[Program]) -> Option<Vec<Program>> {
    common_field(generators.iter().chain([&equation]).filter_map(Program::irrational)).ok()?;
    // The ratio of two values is the same for the multiples of a polynomial, and else differs.
    let (ring, points) = (Balls::new(256), generic_form(4));
    let ratio = |curve: &Program| {
        ring.div(&ring.evaluate(curve, &points[..2])[0], &ring.evaluate(curve, &points[2..])[0])
    };
    let (mut ratios, mut curves, mut pending) = (Vec::<Ball>::new(), Vec::new(), vec![equation]);
    while let Some(curve) = pending.pop() {
        let own = ratio(&curve)?;
        if !ratios.iter().any(|known| known.overlaps(&own)) {
            pending.extend(generators.iter().map(|generator| curve.compose(generator)));
            ratios.push(own);
            curves.push(curve);
        }
    }
    Some(curves)
}
