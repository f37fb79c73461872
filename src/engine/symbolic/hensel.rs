//! Global Newton–Hensel lifting: a whole set of points gains precision at once, without its roots.
//!
//! This is Algorithm 1 of Vu (2026), after Giusti, Lecerf and Salvy (2001). The precision doubles
//! before each Newton step. It is a power of a parameter T, or of the prime.

use crate::arith::poly::{Extension, Poly, Quotient};
use crate::arith::{Number, PrimeField, integers};
use crate::engine::resolution::ModularResolution;
use crate::modular::{Algebra, Deformation, Newton};

/// The points x_i = w_i(U) at the roots U of the monic q, to some precision.
pub(crate) struct Lifting<'a, R: Algebra> {
    field: PrimeField,
    lambda: Vec<Number>,
    parameters: Vec<R::Element>,
    newton: Newton<'a, R>,
    pub q: R::Element,
    pub w: Vec<R::Element>,
}

impl<'a, R: Algebra> Lifting<'a, R> {
    /// Starts from one or more points, where the parameters have the values `origin`. `lambda` is
    /// their linear form. `None` unless they are all regular solutions.
    pub fn new(
        field: &PrimeField,
        family: &'a Deformation,
        origin: &[u64],
        start: &ModularResolution,
        lambda: Vec<Number>,
    ) -> Option<Self> {
        let (quotient, w) = (Quotient::new(*field, &start.q), start.coordinates(field)?);
        let inputs = [&w[..], &Vec::from_iter(origin.iter().map(|&y| Poly::constant(y)))].concat();
        if !family.equations().run(&quotient, &inputs)?.iter().all(Poly::is_zero) {
            return None;
        }
        let inverse = quotient.inverse_matrix(&family.jacobian_at(&quotient, &inputs)?)?;
        let widen = |row: &Vec<Poly>| row.iter().map(R::from_residues).collect();
        let (newton, q) =
            (Newton::new(family, inverse.iter().map(widen).collect()), R::from_residues(&start.q));
        Some(Self { field: *field, lambda, parameters: Vec::new(), newton, q, w: widen(&w) })
    }

    /// Takes one of the steps of [`Series::doublings`]. Those of the prime must double exactly.
    pub fn advance(&mut self, known: usize, next: usize) {
        let rings = |precision| R::modulo(self.field, precision, &self.q);
        let inputs = [&self.w[..], &self.parameters].concat();
        let (step, [long, ring]) =
            self.newton.step(rings, &inputs, known, next).expect("the constants have images");
        // The step moves λ(w) away from U, as do p-adic carries. A change of U brings it back.
        let form = |ring: &R, w| ring.dot(&ring.numbers(&self.lambda).expect("integers"), w);
        let variable = long.mul(&R::from_residues(&Poly::variable()), &long.one());
        let carry = long.terms_from(&long.sub(&form(&long, &self.w), &variable), known);
        let drift = ring.sub(&form(&ring, &step), &carry);
        let slopes: Vec<_> = self.w.iter().chain([&self.q]).map(|a| vec![ring.slope(a)]).collect();
        let moves = ring.products(&slopes, &[vec![drift]]);
        let steps = step.into_iter().chain([ring.zero()]);
        for ((a, step), moved) in self.w.iter_mut().chain([&mut self.q]).zip(steps).zip(moves) {
            *a = ring.corrected(a, known, &ring.sub(&step, &moved[0]));
        }
    }

    /// The v_i = w_i·∂q/∂U, which are far shorter than the w_i, and their ring.
    pub fn numerators(&self, precision: usize) -> (Vec<R::Element>, R) {
        let ring = R::modulo(self.field, precision, &self.q);
        let columns: Vec<_> = self.w.iter().map(|w| vec![w.clone()]).collect();
        (ring.products(&[vec![ring.slope(&self.q)]], &columns).remove(0), ring)
    }
}

impl<'a> Lifting<'a, Extension> {
    /// Starts from solutions at T = 0, for parameters that move along a path.
    pub fn along(
        field: &PrimeField,
        family: &'a Deformation,
        path: &[Poly],
        start: &ModularResolution,
    ) -> Option<Self> {
        let origin: Vec<u64> = path.iter().map(|y| y.coefficient(0)).collect();
        let lifting = Self::new(field, family, &origin, start, integers(&start.lambda))?;
        Some(Self { parameters: path.iter().map(|y| vec![y.clone()]).collect(), ..lifting })
    }
}
