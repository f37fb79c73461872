//! The values of further expressions on the listed orbits.

use num_traits::Zero;

use super::{Decided, Doubt, PATIENT_DIGITS, Request};
use crate::answer::{Protractor, Solution, Spot, Value, evaluate};
use crate::context::Context;
use crate::error::Error;
use crate::numeric::ball::Magnitude;
use crate::program::{Formulas, Program};
use crate::system::System;

/// Up to this degree, a fraction is exact where its numerator and its denominator are.
const MAX_RATIO_DEGREE: u64 = 24;

/// Appends the value of each expression to each orbit. The orbits are in the coordinates of `system`,
/// and `places` has the variables at each, unless those are the same.
pub(super) fn append(
    context: &Context,
    request: Request,
    system: &System,
    solution: &mut Solution,
    places: &[(Vec<Spot>, bool)],
) -> Decided<()> {
    for (formula, text) in request.values.iter().zip(&request.options.expressions) {
        let context = &context.bound_to(formula);
        let polynomial = if places.is_empty() { system.polynomial(formula) } else { None };
        let is_invariant = match &polynomial {
            Some(polynomial) => evaluate(context, system.equations(), solution, polynomial)?,
            None => {
                let (exact, is_invariant) = exact_values(context, system, solution, formula)?;
                let protractor = Protractor::new(solution.options.digits);
                for (index, (orbit, exact)) in solution.orbits.iter_mut().zip(exact).enumerate() {
                    let own =
                        || (orbit.point.iter().cloned().map(Spot::from).collect(), orbit.is_real);
                    let digits = solution.options.digits;
                    let approximate = || {
                        let (spots, is_real) = places.get(index).cloned().unwrap_or_else(own);
                        Some(Value::approximate(
                            protractor.values(formula, &spots, is_real)?.swap_remove(0),
                            digits,
                        ))
                    };
                    let value = match exact.or_else(approximate) {
                        Some(value) => value,
                        None if digits < PATIENT_DIGITS => return Err(Doubt::Rough),
                        None => Err(Error::input(format!(
                            "the expression `{text}` divides by zero at a solution"
                        )))?,
                    };
                    let allowed = value
                        .ball
                        .size()
                        .max(Magnitude::ONE)
                        .shifted(-(request.options.bits() as i64));
                    if value.ball.radius() > allowed
                        && digits < PATIENT_DIGITS.max(4 * request.options.digits)
                    {
                        return Err(Doubt::Rough);
                    }
                    orbit.values.push(value);
                }
                is_invariant
            }
        };
        if !is_invariant && !formula.support().is_empty() {
            let reason =
                if polynomial.is_some() { "is not invariant" } else { "may not be invariant" };
            solution.notes.push(format!("{text} {reason}: its value is that at the listed point."));
        }
    }
    Ok(())
}

/// The polynomials whose exact values [`append`] will ask for.
pub(super) fn polynomials(request: Request, system: &System) -> Vec<Program> {
    let own =
        |formula: &Formulas| match system.polynomial(formula).filter(|_| !request.has_way_back()) {
            Some(polynomial) => vec![polynomial],
            None => cheap_ratio(system, formula)
                .iter()
                .flat_map(|ratio| [0, 1].map(|k| ratio.select([k])))
                .collect(),
        };
    request.values.iter().flat_map(own).collect()
}

/// The numerator and the denominator of a formula, if their exact values are worth finding.
fn cheap_ratio(system: &System, formula: &Formulas) -> Option<Program> {
    let is_cheap = |degrees: Vec<u64>| {
        degrees[1] == 0 || degrees.iter().all(|&degree| degree <= MAX_RATIO_DEGREE)
    };
    let ratio = (!formula.has_pi()).then(|| system.ratio(formula, None)).flatten();
    ratio.filter(|ratio| is_cheap(ratio.degrees()))
}

/// The value on each orbit where it is found to be exact, and whether it is shown to be invariant.
fn exact_values(
    context: &Context,
    system: &System,
    solution: &mut Solution,
    formula: &Formulas,
) -> Decided<(Vec<Option<Value>>, bool)> {
    let Some(ratio) = cheap_ratio(system, formula) else {
        return Ok((vec![None; solution.orbits.len()], false));
    };
    let mut is_invariant = true;
    for part in 0..2 {
        is_invariant &= evaluate(context, system.equations(), solution, &ratio.select([part]))?;
    }
    let exact = solution.orbits.iter_mut().map(|orbit| {
        let (denominator, numerator) = (orbit.values.pop(), orbit.values.pop());
        let (numerator, denominator) =
            (numerator?.exact?, denominator?.exact.filter(|c| !c.is_zero())?);
        Some(Value::exactly(numerator / denominator, solution.options.digits))
    });
    Ok((exact.collect(), is_invariant))
}
