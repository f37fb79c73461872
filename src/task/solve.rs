//! Solves a system, and adds what the options ask for.

use crate::answer::{Options, Solution, check_residuals, evaluate, recognize_coordinates};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::program::Program;
use crate::route::{find_orbits, full_resolution};
use crate::syntax::limits::first_excessive_expansion;
use crate::system::System;

/// Finds every solution of a system, as a list of orbits.
///
/// ```
/// use chevalley::{Options, solve};
///
/// let system = "group: S3\nx + y + z = 6\nx^2 + y^2 + z^2 = 14\nx*y*z = 6".parse()?;
/// let solution = solve(&system, &Options::new())?;
/// let orbit = &solution.orbits()[0];
/// assert_eq!(orbit.size().to_string(), "6");
/// assert_eq!(orbit.point()[2].exact(), Some(&3.into()));
/// # Ok::<(), chevalley::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] if the group does not preserve the system, the equations lie outside the
/// subring of the inner map, a prime field is too small, or the method cannot take the system. [`Error::Limit`] if the job passes a
/// documented size. [`Error::Cancelled`] if the observer asks for it, and [`Error::GaveUp`] if
/// every retry of a random step fails.
pub fn solve(system: &System, options: &Options) -> Result<Solution> {
    system.check_expanded_size()?;
    options.run(&system.content(), |context| {
        let expressions = expressions(system, options)?;
        let mut solution = find_orbits(context, system, options)?;
        solution.notes.extend(system.note().map(String::from));
        if options.full {
            solution.resolution = Some(full_resolution(context, system, options, &solution)?);
        }
        finish(context, system.equations(), &mut solution, &expressions)?;
        Ok(solution)
    })
}

/// The expressions that the options ask to evaluate.
pub(crate) fn expressions(system: &System, options: &Options) -> Result<Vec<Program>> {
    if system.field().is_some() && !options.expressions.is_empty() {
        return Err(Error::input(
            "over a prime field there are no points to evaluate an expression at",
        ));
    }
    let read = |text: &String| {
        let within_limits = |program: Program| match first_excessive_expansion(&program) {
            Some((_, error)) => Err(error),
            None => Ok(program),
        };
        (system.expression(text).and_then(within_limits))
            .map_err(|error| Error::input(format!("in the expression `{text}`, {error}")))
    };
    options.expressions.iter().map(read).collect()
}

/// Recognises rational coordinates, tests the points in the equations, and evaluates the
/// expressions on each orbit. The exact parts are not needed after that.
pub(crate) fn finish(
    context: &Context,
    equations: &Program,
    solution: &mut Solution,
    expressions: &[Program],
) -> Result<()> {
    recognize_coordinates(context, equations, solution)?;
    check_residuals(context, equations, solution)?;
    for (index, expression) in expressions.iter().enumerate() {
        if !evaluate(&context.bound_to(expression), equations, solution, expression)? {
            let text = &solution.options.expressions[index];
            let note = format!("{text} is not invariant: its value is that at the listed point.");
            solution.notes.push(note);
        }
    }
    solution.keep_wanted_parts();
    Ok(())
}
