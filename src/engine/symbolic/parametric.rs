//! The parametric lift: the fibres of a map g along a curve y(T). Algorithm 3 of Vu (2026).

use num_bigint::BigUint;

use super::curve::{ModularCurve, affordable};
use super::hensel::Lifting;
use super::homotopy::solve_by_homotopy;
use super::merge::Limits;
use super::remove::{ATTEMPTS, most_points};
use crate::arith::poly::{Extension, Poly, PolyRing, Series};
use crate::arith::{Field, Number, PrimeField, Ring, integers};
use crate::context::{Context, Random};
use crate::engine::refusal::Attempt;
use crate::engine::resolution::ModularResolution;
use crate::modular::{Deformation, ModularPoints};
use crate::program::Program;

/// Terms beyond those that determine a fraction. They confirm one of less than the proven degree.
const SPARE_TERMS: usize = 8;

/// Finds the regular solutions of a system modulo a prime; `None` if the prime is unlucky.
pub(crate) type RegularSolver<'a> =
    dyn Fn(&Context, &PrimeField, &Program) -> Attempt<Option<ModularResolution>> + 'a;

/// The [`RegularSolver`] that computes no Gröbner basis.
pub(crate) fn by_homotopy(
    context: &Context,
    field: &PrimeField,
    equations: &Program,
) -> Attempt<Option<ModularResolution>> {
    let found = solve_by_homotopy(context, field, equations, &equations.unit_weights())?;
    Ok(found.map(|(points, _)| points))
}

/// A polynomial map g of n variables to n values, prepared for lifting.
pub(crate) struct InnerMap {
    map: Program,
    family: Deformation,
    degrees: Vec<u64>,
}

/// The regular points of one fibre.
pub(crate) struct Fibre {
    pub value: Vec<u64>,
    pub points: ModularResolution,
}

/// A polynomial curve y(T) through given points, which lie above the roots of `base`.
pub(crate) struct Path {
    pub values: Vec<Poly>,
    pub base: Poly,
    /// The root of the points' own q is T plus this.
    pub offset: u64,
}

impl Path {
    /// The curve of least degree through the points that has the value `start` at T = 0. `None`
    /// for an unlucky prime.
    ///
    /// A generic start keeps the curve out of the discriminant, even if all the points lie in it.
    pub fn through(field: &PrimeField, start: &[u64], points: &ModularPoints) -> Option<Self> {
        let ring = PolyRing::new(*field);
        let (offset, scale) = (0..field.modulus())
            .find_map(|t| Some((t, field.inverse(&ring.evaluate(points.q(), t))?)))?;
        let base = ring.translate(points.q(), offset);
        let bend = |(y, start): (&Poly, &u64)| {
            let y = ring.translate(y, offset);
            let factor = field.mul(&field.sub(start, &y.coefficient(0)), &scale);
            ring.add(&y, &ring.scale(&base, factor))
        };
        let values = points.y.iter().zip(start).map(bend).collect();
        Some(Self { values, base, offset })
    }
}

impl InnerMap {
    pub fn new(map: &Program) -> Self {
        let degrees = map.degrees();
        Self { map: map.clone(), family: Deformation::fibres_of(map), degrees }
    }

    pub fn program(&self) -> &Program {
        &self.map
    }

    /// The product of the degrees, which no number of isolated points in a fibre passes.
    pub fn bezout(&self) -> u128 {
        self.map.bezout_number(&self.map.unit_weights()).try_into().unwrap_or(u128::MAX)
    }

    /// The weights for an outer system h: the degrees of g or ones, whichever bounds the number of
    /// its solutions lower.
    pub fn weights(&self, h: &Program) -> Vec<u32> {
        let degrees = self.degrees.iter().map(|&d| d.clamp(1, u16::MAX.into()) as u32).collect();
        let (degrees, ones): (Vec<u32>, _) = (degrees, h.unit_weights());
        let is_lower = h.bezout_number(&degrees)
            < h.bezout_number(&ones) * degrees.iter().product::<BigUint>();
        if is_lower { degrees } else { ones }
    }

    /// The equations g(x) = value.
    pub fn fibre_equations(&self, value: &[Number]) -> Program {
        Program::build(value.len(), |builder, x| {
            let value: Vec<_> = value.iter().map(|y| builder.constant(y)).collect();
            builder.call(self.family.equations(), &[x, &value].concat())
        })
    }

    /// The branch of the inverse of g along the path, through a regular point above its start.
    pub fn branch(
        &self,
        field: &PrimeField,
        start: &[u64],
        path: &[Poly],
        precision: usize,
    ) -> Option<Vec<Poly>> {
        self.family.branch(field, start, path, precision)
    }

    /// A fibre with the most regular points, among those above the values that `draw` gives. They
    /// must be random on a curve of this degree. What else `draw` gave for it comes with it.
    pub fn largest_fibre<T>(
        &self,
        context: &Context,
        field: &PrimeField,
        solve: &RegularSolver,
        degree: usize,
        draw: impl Fn(&Context) -> (Vec<u64>, T),
    ) -> Attempt<(Fibre, T)> {
        let attempt = |context: &Context| {
            let (value, data) = draw(context);
            let equations = self.fibre_equations(&integers(&value));
            let points = solve(context, field, &equations)?;
            let is_full = |points: &ModularResolution| points.q.degree() as u128 == self.bezout();
            Ok(points.map(|points| (points.clone(), is_full(&points), (value, data))))
        };
        // The fibres that lose a point lie above a hypersurface of at most this degree.
        let exceptions = self.bezout() as f64 * self.degrees.iter().sum::<u64>() as f64;
        let size = self.bezout().try_into().unwrap_or(usize::MAX);
        let (points, _, (value, data)) =
            most_points(context, field, size, exceptions * degree.max(1) as f64, attempt)?;
        Ok((Fibre { value, points }, data))
    }

    /// A fibre with as many regular points as any.
    pub fn generic_fibre(
        &self,
        context: &Context,
        field: &PrimeField,
        solve: &RegularSolver,
    ) -> Attempt<Fibre> {
        let draw =
            |c: &Context| (field.random_point(self.degrees.len(), &mut c.random("value")), ());
        Ok(self.largest_fibre(context, field, solve, 1, draw)?.0)
    }

    /// The curve g(x) = y(T) through all regular points of the fibre at T = 0, which must have as
    /// many as any fibre along the path. `None` by bad luck.
    ///
    /// The paper's precision 2·deg y is too low. By Perron's theorem the degree in T is at most
    /// deg y · ∏ d_i / min d_i, and a full fibre proves that there are no denominators.
    pub fn lift(
        &self,
        context: &Context,
        field: &PrimeField,
        start: &ModularResolution,
        path: &[Poly],
    ) -> Attempt<Option<ModularCurve>> {
        let (count, n) = (start.q.degree(), path.len());
        if count == 0 {
            let ones = vec![vec![Poly::constant(1)]; n + 1];
            return Ok(Some(ModularCurve::from_reversed(&start.lambda, ones, 0)));
        }
        let lowest = self.degrees.iter().copied().min().unwrap_or(1).max(1);
        let path_degree = path.iter().map(Poly::degree).max().unwrap_or(0);
        let bound = (self.bezout() / u128::from(lowest)).saturating_mul(path_degree as u128);
        let is_proper = count as u128 == self.bezout();
        let terms =
            if is_proper { bound + 1 } else { bound.min(1 << 40) * 2 + SPARE_TERMS as u128 };
        let afford =
            |terms| affordable("a resolution of all points", (count * n * (n + 1)) as u128, terms);
        if is_proper {
            afford(terms)?;
        }
        let Some(mut lifting) = Lifting::along(field, &self.family, path, start) else {
            return Ok(None);
        };
        let curve = |lifting: &Lifting<Extension>, precision| ModularCurve {
            lambda: start.lambda.clone(),
            q: lifting.q.clone(),
            v: lifting.numerators(precision).0,
        };
        let mut random = context.random("denominator");
        for (known, next) in Series::doublings(terms as usize) {
            context.check()?;
            afford(next as u128)?;
            lifting.advance(known, next);
            if !is_proper && next >= SPARE_TERMS {
                let (series, degree) = (Series::new(*field, next), (next - SPARE_TERMS) / 2);
                let curve = curve(&lifting, next).clear_denominators(&series, degree, &mut random);
                if let Some(curve) =
                    curve.filter(|curve| self.contains(field, curve, path, &mut random))
                {
                    return Ok(Some(curve));
                }
            }
        }
        Ok(is_proper.then(|| curve(&lifting, terms as usize)))
    }

    /// Whether the curve lies in g(x) = y(T) above a random T. This guards against series with long
    /// gaps, which look like fractions of too low a degree.
    fn contains(
        &self,
        field: &PrimeField,
        curve: &ModularCurve,
        path: &[Poly],
        random: &mut Random,
    ) -> bool {
        let ring = PolyRing::new(*field);
        let verdicts = (0..ATTEMPTS).filter_map(|_| {
            let t = field.random(random);
            let at = |a: &[Poly]| a.iter().map(|c| ring.evaluate(c, t)).collect::<Vec<_>>();
            let scale = field.inverse(&ring.evaluate(curve.q.last()?, t))?;
            let monic = |a: &Vec<Poly>| ring.scale(&Poly::new(at(a)), scale);
            let (q, v) = (monic(&curve.q), curve.v.iter().map(monic).collect());
            let points = ModularResolution { lambda: curve.lambda.clone(), q, v };
            let value = integers(&at(path));
            Some(points.solutions_of(field, &self.fibre_equations(&value))? == points)
        });
        verdicts.take(2).filter(|&holds| holds).count() == 2
    }

    /// The ends of the branches above the points `outer`: every isolated point of their fibres is
    /// one. The start must be a generic fibre. `None` for a bad form or an unlucky prime.
    pub fn preimage(
        &self,
        context: &Context,
        field: &PrimeField,
        start: &Fibre,
        outer: &ModularPoints,
        lambda: &[u64],
    ) -> Attempt<Option<Limits>> {
        match self.curve(context, field, start, outer, lambda)? {
            Some((curve, path)) => curve.above(context, field, &path.base),
            None => Ok(None),
        }
    }

    /// The lift of a path from the generic fibre `start` through the points `outer`, and the path.
    pub fn curve(
        &self,
        context: &Context,
        field: &PrimeField,
        start: &Fibre,
        outer: &ModularPoints,
        lambda: &[u64],
    ) -> Attempt<Option<(ModularCurve, Path)>> {
        let path = Path::through(field, &start.value, outer);
        let Some((path, points)) = path.zip(start.points.with_form(field, lambda)) else {
            return Ok(None);
        };
        Ok(self.lift(context, field, &points, &path.values)?.map(|curve| (curve, path)))
    }
}
