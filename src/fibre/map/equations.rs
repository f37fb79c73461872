//! The equations of the fibres above exact points.

use num_traits::Zero;

use crate::arith::{Number, Numbers, Ring};
use crate::engine::Resolution;
use crate::program::Program;

/// A square system whose ideal is that of the points, pulled back by the map.
pub(crate) fn fibre_equations(map: &Program, points: &Resolution) -> Program {
    // On the roots of q, the form gives one coordinate from the others.
    let implied = points.lambda().iter().position(|c| !c.is_zero());
    let slope = Numbers.differentiate(points.q());
    Program::build(map.input_count(), |builder, x| {
        let y = builder.call(map, x);
        let t = builder.linear_form(points.lambda(), &y);
        let at_t = |a: &[Number]| builder.polynomial(a, &t);
        let coordinates = (0..y.len())
            .filter(|&i| Some(i) != implied)
            .map(|i| builder.sub(&builder.mul(&y[i], &at_t(&slope)), &at_t(&points.v()[i])));
        coordinates.chain([at_t(points.q())]).collect()
    })
}
