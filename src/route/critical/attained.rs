//! Proofs that a function takes a least value under its constraints.
//!
//! It does if it grows without bound in the variables that stay free. An angle is not free, and
//! neither is a variable of a constraint that grows without bound.

use std::f64::consts::PI;

use num_bigint::BigUint;

use super::CriticalPoints;
use crate::answer::{Exactness, Options};
use crate::arith::{Monomial, Number, Numbers, Ring, Sparse};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::numeric::approximate;
use crate::program::{Atom, Formulas, Program};
use crate::system::System;

/// The most terms of a function whose growth is examined.
const MAX_TERMS: usize = 5000;
/// The most orbits, by Bézout's number, with which its leading form is minimised on the sphere.
const MAX_SPHERE_ORBITS: u32 = 2000;
/// Covers the rounding of the coefficients.
const MARGIN: f64 = 1e-9;

impl CriticalPoints<'_> {
    /// `true` proves that the function has a global minimum, if the constraints can be met.
    pub fn attains_minimum(&self, context: &Context) -> Result<bool> {
        let (given, stated) = (self.problem.given(), self.problem.given().stated());
        let has_denominators = stated.equations.denominators().any(|own| !own.support().is_empty());
        let has_holes = has_denominators || !stated.exclusions.support().is_empty();
        if has_holes || given.has_inequalities() {
            return Ok(false);
        }
        let mut is_free = Vec::from_iter(given.coordinates().iter().map(|own| !own.is_angle()));
        for constraint in (1..stated.equations.len()).map(|k| stated.equations.select([k])) {
            let own = Vec::from_iter(constraint.support().into_iter().filter(|&i| is_free[i]));
            if [1.0, -1.0].iter().any(|&sign| grows(&constraint, sign, &own)) {
                own.into_iter().for_each(|i| is_free[i] = false);
            }
        }
        let (function, free) =
            (stated.equations.select([0]), (0..is_free.len()).filter(|&i| is_free[i]));
        let free = Vec::from_iter(free);
        Ok(free.is_empty()
            || grows(&function, 1.0, &free)
            || has_positive_form(context, given, &function)?)
    }
}

/// `true` proves that sign·formula grows without bound with the free variables, while the others
/// stay bounded.
///
/// Each free variable needs an even power x^d of its own. A monomial of the weight Σ e/d = 1 is at
/// most Σ (e/d)·x^d in size, by the inequality of the means, and lighter ones do not matter.
fn grows(formula: &Formulas, sign: f64, free: &[usize]) -> bool {
    let Some(sum) =
        formula.program().select([0]).expand_exactly(MAX_TERMS).and_then(|mut all| all.pop())
    else {
        return false;
    };
    let mut terms = Vec::new();
    for (monomial, coefficient) in sum.terms() {
        let mut term = Growth {
            coefficient: sign * approximate(coefficient),
            powers: vec![0; free.len()],
            ..Growth::ONE
        };
        for (input, &exponent) in monomial.iter().enumerate().filter(|(_, exponent)| **exponent > 0)
        {
            match formula.atom(input) {
                Atom::Pi => term.coefficient *= PI.powi(exponent as i32),
                Atom::Variable(variable) if free.contains(variable) => {
                    term.powers[free.partition_point(|i| i < variable)] = exponent
                }
                _ => term.is_alone = false,
            }
            term.is_square &= exponent % 2 == 0 || *formula.atom(input) == Atom::Pi;
        }
        terms.push(term);
    }
    let is_power = |term: &&Growth, k: usize| {
        term.is_alone && term.powers.iter().sum::<u32>() == term.powers[k]
    };
    let degree = |k: usize| {
        terms.iter().filter(|term| is_power(term, k)).map(|term| term.powers[k]).max().unwrap_or(0)
    };
    let degrees = Vec::from_iter((0..free.len()).map(degree));
    if degrees.iter().any(|&degree| degree == 0 || degree % 2 == 1) {
        return false;
    }
    let mut room = vec![0.0; free.len()];
    for term in &terms {
        let shares =
            || term.powers.iter().zip(&degrees).map(|(&e, &d)| f64::from(e) / f64::from(d));
        let (weight, is_harmless) =
            (shares().sum::<f64>(), term.is_square && term.coefficient > 0.0);
        match (0..free.len()).find(|&k| is_power(&term, k) && term.powers[k] == degrees[k]) {
            Some(k) => room[k] += term.coefficient - MARGIN * term.coefficient.abs(),
            None if is_harmless || weight < 1.0 - MARGIN => {}
            None if !term.is_alone || weight > 1.0 + f64::EPSILON => return false,
            None => room
                .iter_mut()
                .zip(shares())
                .for_each(|(room, share)| *room -= share * term.coefficient.abs()),
        }
    }
    room.iter().all(|room| room.is_normal() && *room > 0.0)
}

/// One term of a formula.
struct Growth {
    coefficient: f64,
    /// Those of the free variables.
    powers: Vec<u32>,
    /// Whether it has no other factor that varies, and whether all its exponents are even.
    is_alone: bool,
    is_square: bool,
}

impl Growth {
    const ONE: Self =
        Self { coefficient: 1.0, powers: Vec::new(), is_alone: true, is_square: true };
}

/// `true` proves that the terms of the highest degree are positive on the sphere.
fn has_positive_form(context: &Context, given: &System, function: &Formulas) -> Result<bool> {
    let n = given.variables().len();
    let expanded = function.to_polynomials(n).and_then(|f| f.expand_exactly(MAX_TERMS)?.pop());
    let Some(expanded) = expanded.filter(|_| n > 1) else { return Ok(false) };
    let degree = expanded.degree(&vec![1; n]).unwrap_or(0);
    if degree == 0 || degree % 2 == 1 {
        return Ok(false);
    }
    let is_leading = |term: &&(Monomial, Number)| u64::from(term.0.iter().sum::<u32>()) == degree;
    let form = Sparse::from_terms(&Numbers, expanded.terms().iter().filter(is_leading).cloned());
    let equations =
        Program::build(n, |b, x| vec![b.expanded(&form, x), b.sub(&b.dot(x, x), &b.one())]);
    let system = System::from_programs(given.variables().to_vec(), equations, None, None);
    let on_sphere = CriticalPoints::new(context, &system, None)?;
    if BigUint::from(degree).pow(n as u32 - 1) > on_sphere.group.order() * MAX_SPHERE_ORBITS {
        return Ok(false);
    }
    match on_sphere.solve(context, &Options::new().real_only(true).exactness(Exactness::Never), &[])
    {
        Ok(found) => Ok(found.is_global && found.orbits[0].values[0].ball.is_positive()),
        Err(Error::Limit { .. }) => Ok(false),
        Err(error) => Err(error),
    }
}
