//! Systems with π among their coefficients.
//!
//! π is transcendental, so the system has the counts of a random fraction near it, which is solved.
//! Each regular point is then enclosed for all values from that fraction to π.

use malachite_q::Rational;

use super::{Decided, Doubt};
use crate::answer::{Orbit, Solution};
use crate::arith::{IntoNumber, Number, linear};
use crate::context::Context;
use crate::numeric::ball::{Ball, Balls, Elimination, hulls, point_scale};
use crate::numeric::{Linearization, certify};
use crate::parallel::par_map;
use crate::program::Program;

/// The fraction has this many more correct bits than the points, and then as many random ones.
const SPARE_BITS: u64 = 48;

/// Its denominator is odd, so that no ball holds it exactly.
pub(super) fn fraction_near_pi(context: &Context, bits: u64) -> Number {
    let scale = Rational::from(1) << (bits + 2 * SPARE_BITS);
    let scaled = Balls::new(bits + 2 * SPARE_BITS).pi().to_rationals().0 * &scale;
    let noise = Rational::from(context.random("pi").below(1 << SPARE_BITS));
    let whole = scaled.numerator_ref() / scaled.denominator_ref();
    ((Rational::from(whole) + noise) / (scale + Rational::from(1))).into_number()
}

/// Widens the points for the `fraction` to hold those for π. The last input of `family` is π.
pub(super) fn enclose(
    context: &Context,
    family: &Program,
    fraction: &Number,
    solution: &mut Solution,
) -> Decided<()> {
    let (n, bits) = (family.input_count() - 1, solution.options.bits());
    let (ring, count) = (Balls::new(2 * bits + 64), family.output_count());
    let values = ring.embed(fraction).hull(&ring.pi());
    let entries = (0..count * (n + 1)).filter(|k| k % (n + 1) < n).map(|k| count + k);
    let linearized = family.with_jacobian().select((0..count).chain(entries));
    let map = |ring: &Balls, x: &[Ball]| {
        let mut outputs = ring.evaluate(&linearized, &[x, std::slice::from_ref(&values)].concat());
        let jacobian = linear::rows(&outputs.split_off(count), n);
        Linearization { values: outputs, jacobian }
    };
    let widened = |orbit: &Orbit| {
        let point = orbit.balls();
        if !orbit.is_regular() {
            let error = point_scale(&point).shifted(-(bits as i64));
            return Some(point.into_iter().map(|x| x.widened(error)).collect());
        }
        context.check().ok()?;
        let moving = certify(map, false, &point, [ring.bits(); 3], bits)?.point;
        let hull = hulls(&point, &moving);
        Elimination::new(&ring, &map(&ring, &hull).jacobian).map(|_| hull)
    };
    let points: Vec<Option<Vec<Ball>>> = par_map(&solution.orbits, widened);
    context.check()?;
    for (orbit, point) in solution.orbits.iter_mut().zip(points) {
        // A coordinate that is a short fraction for a random value is so for all.
        let pairs = orbit.point.iter_mut().zip(point.ok_or(Doubt::Rough)?);
        pairs.filter(|(x, _)| x.exact.is_none()).for_each(|(x, ball)| x.ball = ball);
    }
    Ok(())
}
