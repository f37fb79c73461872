//! The fibres of a map above given points, where they are full.
//!
//! A fibre is full if it has as many regular points as a generic one. By Zariski's main theorem it
//! then has no other points, whether or not the map is proper.

use super::basis::FreeBasis;
use super::recurrence::shortest_recurrence;
use crate::arith::poly::{Bivariate, Branch, Coefficients, Poly, PolyRing, Quotient};
use crate::arith::{Field, PrimeField, Ring};
use crate::context::Context;
use crate::engine::symbolic::{Fibre, InnerMap, Limits, ModularCurve};
use crate::engine::{Attempt, Engine, ModularResolution, small_prime};
use crate::modular::ModularPoints;
use crate::program::Program;

/// A map modulo one prime, ready to be inverted.
pub(crate) struct Cover<'a> {
    field: PrimeField,
    map: &'a InnerMap,
    inverse: Inversion,
}

enum Inversion {
    Free(FreeBasis),
    /// The start of the parametric lift.
    Lifted(Fibre),
}

/// The fibres above the roots of a modulus. At the roots of q, the variables are the quotients
/// of the first numerators by the last.
struct Sheets {
    ring: Quotient,
    q: Bivariate,
    numerators: Vec<Bivariate>,
}

impl<'a> Cover<'a> {
    /// The engine finds a generic fibre, if one is needed.
    pub fn new(
        context: &Context,
        engine: &Engine,
        field: &PrimeField,
        map: &'a InnerMap,
    ) -> Attempt<Self> {
        let solve = |context: &Context, field: &PrimeField, equations: &Program| {
            let parts = engine.modulo(*field).solve_plain(context, equations)?.parts;
            match Vec::from_iter(parts.iter().filter(|part| part.multiplicity == 1))[..] {
                [] => Ok(Some(ModularResolution::empty(vec![0; equations.input_count()]))),
                [regular] => Ok(regular.resolution.reduce(field)),
                // The lift needs the whole fibre under one form.
                _ => Err(small_prime(field, parts.iter().map(|p| p.resolution.degree()).sum())),
            }
        };
        let inverse = match FreeBasis::new(context, field, map.program())? {
            Some(basis) => Inversion::Free(basis),
            None => Inversion::Lifted(map.generic_fibre(context, field, &solve)?),
        };
        Ok(Self { field: *field, map, inverse })
    }

    /// The number of points in a full fibre.
    pub fn degree(&self) -> usize {
        match &self.inverse {
            Inversion::Free(basis) => basis.rank(),
            Inversion::Lifted(fibre) => fibre.points.q.degree(),
        }
    }

    /// The factor of q above whose roots the fibres are proven full. A random form that fails to
    /// separate a fibre makes it smaller. `None` for an unlucky prime.
    pub fn full_factor(&self, context: &Context, outer: &ModularPoints) -> Attempt<Option<Poly>> {
        let (field, ring) = (&self.field, PolyRing::new(self.field));
        let lambda = field.random_point(outer.y.len(), &mut context.random("form"));
        if let Inversion::Free(basis) = &self.inverse
            && basis.is_unramified(context, outer, &lambda)?
        {
            return Ok(Some(outer.q().clone()));
        }
        let Some(sheets) = self.sheets(context, outer, &lambda)? else { return Ok(None) };
        if matches!(self.inverse, Inversion::Free(_)) {
            return Ok(Some(ring.product(sheets.iter().map(|s| s.ring.modulus().clone()))));
        }
        // Branches may have distinct ends on a curve that the map contracts. Those are singular.
        let mut factors = Vec::new();
        for sheets in sheets {
            let ends = self.merge(context, &sheets, &lambda)?;
            let singular = ends.and_then(|ends| {
                Some(ring.div(&ends.q, &ends.points(field)?.regular_factor(self.map.program())?))
            });
            let Some(singular) = singular else { return Ok(None) };

            let coprime = sheets
                .ring
                .split(|ring| ring.gcd(ring.classes(&sheets.q), singular.constants()).len() == 1);
            factors.extend(coprime.into_iter().filter_map(|(factor, is)| is.then_some(factor)));
        }
        Ok(Some(ring.product(factors)))
    }

    /// The points of full fibres; `None` if the form does not separate those of one fibre.
    pub fn points(
        &self,
        context: &Context,
        outer: &ModularPoints,
        lambda: &[u64],
    ) -> Attempt<Option<ModularResolution>> {
        let mut pieces = Vec::new();
        for sheets in self.sheets(context, outer, lambda)?.unwrap_or_default() {
            pieces.extend(self.merge(context, &sheets, lambda)?);
        }
        let count = outer.q().degree() * self.degree();
        Ok(ModularResolution::join(&self.field, pieces).filter(|all| all.q.degree() == count))
    }

    /// `None` if the form does not separate the points.
    fn merge(
        &self,
        context: &Context,
        Sheets { ring, q, numerators }: &Sheets,
        lambda: &[u64],
    ) -> Attempt<Option<ModularResolution>> {
        let curve = ModularCurve { lambda: lambda.to_vec(), q: q.clone(), v: numerators.clone() };
        let limits = curve.above(context, &self.field, ring.modulus())?;
        Ok(limits.filter(Limits::are_simple).and_then(|limits| {
            let ModularResolution { lambda, q, mut v } = limits.points;
            let ring = Quotient::new(self.field, &q);
            let scale = ring.mul(&ring.inverse(&v.pop()?)?, &ring.cover().derivative(&q));
            let v = v.iter().map(|v| ring.mul(v, &scale)).collect();
            Some(ModularResolution { lambda, q, v })
        }))
    }

    /// The fibres in which the form has as many distinct values as a full one has points.
    fn sheets(
        &self,
        context: &Context,
        outer: &ModularPoints,
        lambda: &[u64],
    ) -> Attempt<Option<Vec<Sheets>>> {
        let (field, degree) = (&self.field, self.degree());

        let cases = match &self.inverse {
            Inversion::Free(basis) => {
                let sequences = basis.sequences(context, outer, lambda)?;
                outer.ring.cases(|ring| {
                    let reversed =
                        shortest_recurrence(ring, &ring.classes(&sequences[outer.y.len()]));
                    let q: Bivariate = reversed.iter().rev().cloned().collect();
                    let numerator = |sequence: &Bivariate| {
                        let mut a = ring.bivariate_mul(&ring.classes(sequence), &reversed, degree);
                        a.resize(degree, ring.zero());
                        a.into_iter().rev().collect()
                    };
                    let is_full = q.len() == degree + 1 && is_separable(ring, &q);
                    is_full.then(|| (q, sequences.iter().map(numerator).collect()))
                })
            }
            Inversion::Lifted(start) => {
                let Some((curve, path)) = self.map.curve(context, field, start, outer, lambda)?
                else {
                    return Ok(None);
                };
                let (cover, above) = (PolyRing::new(*field), Quotient::new(*field, &path.base));
                let curve =
                    curve.map(|c| cover.translate(&above.reduce(c), field.neg(&path.offset)));
                outer.ring.cases(|ring| {
                    let q = ring.classes(&curve.q);
                    let scale = ring.inverse(&q[degree])?;
                    let monic = |a: &Bivariate| a.iter().map(|c| ring.mul(c, &scale)).collect();
                    let q: Bivariate = monic(&q);
                    let slope = ring.differentiate(&q);
                    let numerators: Vec<Bivariate> =
                        curve.v.iter().map(monic).chain([slope]).collect();
                    is_separable(ring, &q).then_some((q, numerators))
                })
            }
        };
        let sheets = |(ring, full): (_, Option<_>)| {
            full.map(|(q, numerators)| Sheets { ring, q, numerators })
        };
        Ok(Some(cases.into_iter().filter_map(sheets).collect()))
    }
}

fn is_separable(ring: &Branch, monic: &Bivariate) -> bool {
    ring.gcd(monic.clone(), ring.differentiate(monic)).len() == 1
}
