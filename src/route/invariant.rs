//! The main route: solve h in the invariants, then find one point over each of its solutions.

use num_bigint::BigUint;
use num_traits::One;
use rayon::prelude::*;

use crate::answer::{ExactPart, Options, Orbit, Solution, Value};
use crate::arith::PrimeField;
use crate::arith::poly::{Poly, Quotient};
use crate::context::Context;
use crate::engine::{Outer, Part, Solved, solve_outer};
use crate::error::Result;
use crate::fibre::{Enclosures, Fibres, Located};
use crate::group::{Group, Stabilizer};
use crate::invariants::Rewritten;
use crate::numeric::ball::{Ball, Balls};
use crate::program::Program;
use crate::system::System;

/// An invariant system as h∘g, with the means to invert g.
pub(crate) struct Reduction<'a> {
    pub group: &'a Group,
    pub rewritten: &'a Rewritten,
    pub fibres: Fibres,
    pub options: &'a Options,
}

impl<'a> Reduction<'a> {
    pub fn new(
        context: &Context,
        group: &'a Group,
        rewritten: &'a Rewritten,
        options: &'a Options,
    ) -> Result<Self> {
        Ok(Self { group, rewritten, fibres: Fibres::new(context, group)?, options })
    }

    /// Every orbit of the system that `self` rewrites.
    pub fn solve(&self, context: &Context, system: &System) -> Result<Solution> {
        let classify = |field: &PrimeField, q: &Poly, y: &[Poly]| self.classify(field, q, y);
        let Solved { dimension, parts } =
            solve_outer(context, &self.outer(system.field()), Some(&classify))?;
        let mut solution = Solution::empty(system, self.group, self.options, dimension);
        for (index, part) in parts.into_iter().enumerate() {
            let (size, multiplicity) = self.size_and_multiplicity(&part);
            if solution.is_regular_only() && !multiplicity.is_one() {
                continue;
            }
            if system.field().is_some() {
                solution.counts.add(part.resolution.degree(), &size, Some(&multiplicity), false);
            }
            let (exact, orbits) = self.orbits(&context.fork(index), part)?;
            solution.push(exact, orbits);
        }
        Ok(solution)
    }

    pub fn outer(&self, field: Option<PrimeField>) -> Outer<'a> {
        let Rewritten { outer, weights, inner, .. } = self.rewritten;
        Outer {
            equations: outer,
            weights,
            field,
            method: self.options.method,
            irrational: inner.irrational(),
        }
    }

    /// Splits solutions of h by the mirrors that their orbits lie on.
    pub fn classify(
        &self,
        field: &PrimeField,
        q: &Poly,
        y: &[Poly],
    ) -> Option<Vec<(Poly, Vec<usize>)>> {
        self.fibres.classify(
            field,
            q,
            &self.rewritten.to_catalogue.run(&Quotient::new(*field, q), y)?,
        )
    }

    /// The size of each orbit of a part that [`Self::classify`] labelled, and its multiplicity in f.
    pub fn size_and_multiplicity(&self, part: &Part) -> (BigUint, BigUint) {
        let stabilizer = self.fibres.stabilizer_order(&part.label);
        (self.group.order() / &stabilizer, stabilizer * part.multiplicity)
    }

    /// The part with its roots isolated, and the orbit over each root; none over a prime field.
    ///
    /// An orbit that the options do not list has no point and no true stabilizer.
    pub fn orbits(&self, context: &Context, part: Part) -> Result<(ExactPart, Vec<Orbit>)> {
        let (size, multiplicity) = self.size_and_multiplicity(&part);
        let Rewritten { inner, to_catalogue, .. } = self.rewritten;
        let exact =
            ExactPart::new(context, inner.clone(), part.resolution, Some(to_catalogue.clone()))?;
        let Some(enclosures) = exact.enclosures.as_deref() else {
            return Ok((exact, Vec::new()));
        };
        let locate = |root: usize| {
            context.report("certifying points", root, Some(enclosures.len()))?;
            self.locate(&context.fork(root), enclosures, root, &part.label)
        };
        let found: Vec<_> =
            (0..enclosures.len()).into_par_iter().map(locate).collect::<Result<_>>()?;
        let orbit = |root: usize| {
            let located = found[root]
                .clone()
                .or_else(|| found[enclosures.conjugate(root)].as_ref().map(Located::conjugate));
            let unlisted =
                || Located { point: Vec::new(), real: false, stabilizer: Stabilizer::trivial(0) };
            let Located { point, real, stabilizer } = located.unwrap_or_else(unlisted);
            Orbit {
                size: size.clone(),
                stabilizer,
                multiplicity: Some(multiplicity.clone()),
                is_real: real,
                part: 0,
                root,
                point: point
                    .into_iter()
                    .map(|ball| Value::approximate(ball, self.options.digits))
                    .collect(),
                values: Vec::new(),
                nature: None,
            }
        };
        let orbits = (0..found.len()).map(orbit).collect();
        Ok((exact, orbits))
    }

    /// `None` for an orbit that is not listed, and for the second of two conjugate roots.
    fn locate(
        &self,
        context: &Context,
        enclosures: &Enclosures,
        root: usize,
        label: &[usize],
    ) -> Result<Option<Located>> {
        let y = |bits| catalogue_values(&self.rewritten.to_catalogue, enclosures, root, bits);
        let (is_real, bits) = (enclosures.is_real(root), self.options.bits());
        match self.options.real_only {
            true if is_real => self.fibres.locate_if_real(context, &y, label, bits),
            false if root <= enclosures.conjugate(root) => {
                self.fibres.locate(context, &y, label, is_real, bits).map(Some)
            }
            _ => Ok(None),
        }
    }
}

fn catalogue_values(
    to_catalogue: &Program,
    enclosures: &Enclosures,
    root: usize,
    bits: u64,
) -> Vec<Ball> {
    to_catalogue
        .run(&Balls::new(bits), &enclosures.values(root, bits))
        .expect("balls hold every number")
}
