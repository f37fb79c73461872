//! The last check of an answer: its points, in the equations as they were given.
//!
//! It uses no prime, so it catches what an unlucky one let through.

use super::orbit::Orbit;
use super::solution::Solution;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::numeric::ball::{Ball, Balls, Disc, Discs};
use crate::parallel::try_par_map;
use crate::program::{Evaluator, Program};

/// So many of the points without an exact part are checked.
const SAMPLE: usize = 16;

/// Gives up if an equation is proven not to vanish at a listed point.
pub(crate) fn check_residuals(
    context: &Context,
    equations: &Program,
    solution: &Solution,
) -> Result<()> {
    if solution.orbits.is_empty() {
        return Ok(());
    }
    let in_doubles = Evaluator::new(equations, &Discs).expect("discs hold every number");
    let check = |orbit: &Orbit| {
        context.check()?;
        let point: Vec<Disc> = orbit.point.iter().map(|x| Disc::from(&x.ball)).collect();
        // Balls are far slower, so they decide only what doubles do not let pass.
        let passes = in_doubles.run(&point).iter().all(|value| value.contains_zero() == Some(true))
            || (equations.run(&Balls::new(solution.options.bits() + 32), &orbit.balls()))
                .is_some_and(|values| values.iter().all(Ball::contains_zero));
        match passes {
            true => Ok(()),
            false => Err(Error::gave_up("a point that was found does not satisfy the equations")),
        }
    };
    // Points without a part are proven to solve h. A false h would fail at nearly all of them.
    let stride = solution.orbits.len().div_ceil(SAMPLE);
    let chosen = solution
        .orbits
        .iter()
        .enumerate()
        .filter(|(k, orbit)| orbit.part.is_some() || k % stride == 0);
    try_par_map(chosen.map(|(_, orbit)| orbit), check).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, System, solve};

    #[test]
    fn the_points_of_a_nearby_system_fail() {
        let system = |text: &str| text.parse::<System>().unwrap();
        let solution = solve(&system("x + y = 1\nx*y = -1"), &Options::new()).unwrap();
        let check =
            |text| check_residuals(&Context::seeded(1), system(text).equations(), &solution);
        assert_eq!(check("x + y = 1\nx*y = -1"), Ok(()));
        assert!(matches!(check("x + y = 1\nx*y = -1 + 1e-12"), Err(Error::GaveUp { .. })));
    }
}
