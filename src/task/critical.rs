//! Critical points of an invariant function, under invariant constraints.

use crate::answer::{Options, Solution};
use crate::error::Result;
use crate::route::CriticalPoints;
use crate::system::System;

/// The critical orbits of the system's first equation, where the others vanish.
///
/// The result solves Lagrange's equations, so it has one more variable for each constraint: its
/// multiplier. Each orbit carries the function's value as the first of its
/// [values](crate::Orbit::values), and a real one its [nature](crate::Orbit::nature).
/// Real orbits come first, by ascending value. [`Solution::lowest`] says which have the least, and
/// [`Solution::is_global_minimum`] whether no other point has less.
///
/// ```
/// use chevalley::{Nature, Options, System, critical};
///
/// let system: System = "group: B3\n x^4 + y^4 + z^4\n x^2 + y^2 + z^2 = 3".parse()?;
/// let points = critical(&system, &Options::new())?;
/// let lowest = &points.orbits()[0];
/// assert_eq!(lowest.values()[0].exact(), Some(&3.into()));
/// assert_eq!(lowest.nature(), Some(Nature::Minimum));
/// assert!(points.is_global_minimum());
/// # Ok::<(), chevalley::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`](crate::Error::Input) if the group changes the function or a constraint, if the
/// constraints are as many as the variables, for complex coefficients, or over a prime field.
/// Otherwise as [`solve`](crate::solve).
pub fn critical(system: &System, options: &Options) -> Result<Solution> {
    system.check_expanded_size()?;
    options.run(&system.content(), |context| {
        CriticalPoints::new(context, system, None)?.solve(
            context,
            options,
            &options.formulas(system)?,
        )
    })
}
