//! A start system that the group moves as it moves the equations, so that one path serves each orbit.
//!
//! If a generator takes x_i to c·x_j, it takes x_i^d − 1 to x_j^d − 1 when c^d = 1, and x_i^d − x_i
//! to c·(x_j^d − x_j) when c^d = c. The equations must pair with the variables in the same way.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use crate::arith::{Field, PrimeField, Ring};
use crate::context::Context;
use crate::engine::numerical::{StartEquation, SymmetricStart};
use crate::error::Result;
use crate::group::FiniteGroup;
use crate::modular::Signatures;
use crate::program::Program;
use crate::symmetry::Trial;
use crate::system::System;

/// The most solutions of a start system, which are all visited, and the most orbits of those.
const MAX_STARTS: u64 = 1 << 27;
const MAX_ORBITS: usize = 1 << 20;

/// The index that each one goes to under a generator, with a factor modulo a prime.
type Moves = Vec<(usize, u64)>;

/// The equations in the order of the variables, and their start. `None` unless the group permutes
/// both, up to factors, in a way that fits.
pub(super) fn symmetric_start(
    context: &Context,
    system: &System,
    group: &FiniteGroup,
) -> Result<Option<(Program, SymmetricStart)>> {
    let (f, trial) = (system.equations(), Trial::new(context, system, group.substitutions()));
    let Some(pairing) = StartPairing::new(context, f, group, &trial)? else { return Ok(None) };
    let Some(partners) = pairing.partners(&f.degrees()) else { return Ok(None) };
    let ordered = Program::build(f.input_count(), |builder, x| {
        let values = builder.call(f, x);
        let signed = |own: &Partner| {
            builder.signed_sum([(&values[own.equation], own.is_negated)].into_iter())
        };
        partners.iter().map(signed).collect()
    });
    let equations = Vec::from_iter(partners.iter().map(|partner| partner.start));
    let numbers = representatives(context, group, &equations)?;
    Ok(numbers.map(|numbers| (ordered, SymmetricStart { equations, numbers })))
}

/// How each generator moves the variables, and the equations.
struct StartPairing {
    field: PrimeField,
    generators: Vec<[Moves; 2]>,
}

/// The equation of a variable.
#[derive(Clone, Copy)]
struct Partner {
    equation: usize,
    is_negated: bool,
    start: StartEquation,
}

impl StartPairing {
    fn new(
        context: &Context,
        f: &Program,
        group: &FiniteGroup,
        trial: &Trial,
    ) -> Result<Option<Self>> {
        let (field, n) = (trial.sampler.field, f.input_count());
        let (signatures, evaluator) =
            (Signatures::new(context, field, n), trial.sampler.evaluator(f)?);
        let places = FxHashMap::from_iter(signatures.of(f).into_iter().zip(0..));
        let point = field.random_point(n, &mut context.random("pairing"));
        let (values, mut generators) = (evaluator.run(&point), Vec::new());
        for (index, substitution) in group.substitutions().iter().enumerate() {
            let variables = substitution.0.iter().map(|row| match row.entries() {
                [(j, c)] => Some((*j, field.number(c)?)),
                _ => None,
            });
            let images = signatures.moved(|x| trial.moved(index, x))?.of(f);
            let equations = images.iter().zip(evaluator.run(&trial.moved(index, &point)?)).map(
                |(own, value)| {
                    let place: usize = *places.get(own)?;
                    Some((place, field.mul(&value, &field.inverse(&values[place])?)))
                },
            );
            let Some(moves) = variables.collect::<Option<_>>().zip(equations.collect()) else {
                return Ok(None);
            };
            generators.push(moves.into());
        }
        Ok(Some(Self { field, generators }))
    }

    fn partners(&self, degrees: &[u64]) -> Option<Vec<Partner>> {
        let mut partners = vec![None; degrees.len()];
        while let Some(class) = partners.iter().position(Option::is_none) {
            let choices = (0..degrees.len())
                .flat_map(|equation| [false, true].map(|has_zero| (equation, has_zero)));
            partners = choices.into_iter().find_map(|(equation, has_zero)| {
                let start =
                    StartEquation { degree: degrees[equation].try_into().ok()?, has_zero, class };
                self.extended(
                    partners.clone(),
                    Partner { equation, is_negated: false, start },
                    degrees,
                )
            })?;
        }
        partners.into_iter().collect()
    }

    /// Gives a partner to the first variable of its class, and carries that through the class.
    fn extended(
        &self,
        mut partners: Vec<Option<Partner>>,
        first: Partner,
        degrees: &[u64],
    ) -> Option<Vec<Option<Partner>>> {
        let (field, StartEquation { degree, has_zero, class }) = (&self.field, first.start);
        let mut pending = vec![(class, first)];
        while let Some((variable, own)) = pending.pop() {
            if let Some(known) = partners[variable] {
                ((known.equation, known.is_negated) == (own.equation, own.is_negated))
                    .then_some(())?;
                continue;
            }
            let is_free = partners.iter().flatten().all(|other| other.equation != own.equation);
            (is_free && degrees[own.equation] == u64::from(degree)).then_some(())?;
            partners[variable] = Some(own);
            for [variables, equations] in &self.generators {
                let ((image, c), (equation, factor)) =
                    (variables[variable], equations[own.equation]);
                let wanted = Some(field.pow(&c, degree.into()))
                    .filter(|power| *power == if has_zero { c } else { 1 })?;
                (factor == wanted || factor == field.neg(&wanted)).then_some(())?;
                pending.push((
                    image,
                    Partner { equation, is_negated: own.is_negated ^ (factor != wanted), ..own },
                ));
            }
        }
        Some(partners)
    }
}

/// The least number in each orbit of the start's solutions; `None` past the limits.
fn representatives(
    context: &Context,
    group: &FiniteGroup,
    equations: &[StartEquation],
) -> Result<Option<Vec<u64>>> {
    let (mut units, mut total) = (Vec::new(), 1u64);
    for equation in equations {
        units.push(total);
        total = total.saturating_mul(equation.degree.into());
    }
    if total > MAX_STARTS {
        return Ok(None);
    }
    // For each generator and variable: what each of its digits adds to the number of the image.
    let mut shares = vec![vec![Vec::new(); equations.len()]; group.substitutions().len()];
    for (substitution, shares) in group.substitutions().iter().zip(&mut shares) {
        for ((row, equation), unit) in substitution.0.iter().zip(equations).zip(&units) {
            let ((source, c), roots) = (&row.entries()[0], equation.roots());
            let turn = (c.to_complex64().arg() / TAU * f64::from(roots)).round() as i64;
            let image = |digit: u32| {
                if digit < roots {
                    (i64::from(digit) + turn).rem_euclid(roots.into()) as u64
                } else {
                    digit.into()
                }
            };
            shares[*source] = (0..equation.degree).map(|digit| image(digit) * unit).collect();
        }
    }
    let (mut is_seen, mut numbers, mut digits) =
        (vec![false; total as usize], Vec::new(), vec![0; equations.len()]);
    for first in 0..total {
        if std::mem::replace(&mut is_seen[first as usize], true) {
            continue;
        } else if numbers.len() == MAX_ORBITS {
            return Ok(None);
        }
        context.check()?;
        numbers.push(first);
        let mut pending = vec![first as u32];
        while let Some(mut rest) = pending.pop() {
            for (digit, equation) in digits.iter_mut().zip(equations) {
                (*digit, rest) = ((rest % equation.degree) as usize, rest / equation.degree);
            }
            for shares in &shares {
                let image: u64 = (0..digits.len()).map(|i| shares[i][digits[i]]).sum();
                pending.extend(
                    (!std::mem::replace(&mut is_seen[image as usize], true))
                        .then_some(image as u32),
                );
            }
        }
    }
    Ok(Some(numbers))
}
