//! Points whose coordinates are polynomials modulo a square-free q: one point for each root.

use super::confidence::rounds;
use crate::arith::poly::{Coefficients, Poly, Quotient};
use crate::arith::{PrimeField, Ring, integers, linear};
use crate::context::Context;
use crate::program::Program;

/// The points y_i(t), for the roots t of the modulus of the ring.
#[derive(Clone)]
pub(crate) struct ModularPoints {
    pub ring: Quotient,
    pub y: Vec<Poly>,
}

impl ModularPoints {
    pub fn new(field: &PrimeField, q: &Poly, y: Vec<Poly>) -> Self {
        Self { ring: Quotient::new(*field, q), y }
    }

    pub fn q(&self) -> &Poly {
        self.ring.modulus()
    }

    /// The values of a program at the points; `None` if a constant has no image.
    pub fn map(&self, program: &Program) -> Option<Self> {
        Some(Self { y: program.run(&self.ring, &self.y)?, ring: self.ring.clone() })
    }

    /// The points at the roots of a factor of q.
    pub fn restrict(&self, factor: &Poly) -> Self {
        let ring = Quotient::new(*self.ring.cover().field(), factor);
        Self { y: ring.classes(&self.y), ring }
    }

    /// Splits q by the rank of the matrix of this width whose entries the program gives.
    pub fn ranks(&self, entries: &Program, width: usize) -> Option<Vec<(Poly, usize)>> {
        Some(self.ring.split_by_rank(&linear::rows(&self.map(entries)?.y, width)))
    }

    /// The factor of q at whose points that matrix has independent columns.
    pub fn full_rank_factor(&self, entries: &Program, width: usize) -> Option<Poly> {
        let full = self.ranks(entries, width)?.pop().filter(|(_, rank)| *rank == width);
        Some(full.map_or(Poly::constant(1), |(factor, _)| factor))
    }

    /// The factor of q at whose points the Jacobian of the map has independent columns.
    pub fn regular_factor(&self, map: &Program) -> Option<Poly> {
        self.full_rank_factor(&map.jacobian(), map.input_count())
    }

    /// The monic polynomial whose roots are the values of a linear form, which must be at most
    /// `most`. By chance it is a proper factor of that one (Wiedemann, 1986).
    pub fn minimal_polynomial(&self, context: &Context, form: &[u64], most: usize) -> Poly {
        let (quotient, ring, mut random) =
            (&self.ring, self.ring.cover(), context.random("functionals"));
        let (field, element) = (ring.field(), ring.combination(form, &self.y));
        let powers =
            std::iter::successors(Some(quotient.one()), |a| Some(quotient.mul(a, &element)));
        let functional = |_| field.random_point(self.q().degree(), &mut random);
        let functionals: Vec<_> = (0..rounds(field, most as u64)).map(functional).collect();
        let values = powers.take(2 * most).map(|a| field.apply(&functionals, a.coefficients()));
        let found =
            linear::transpose(&Vec::from_iter(values)).into_iter().map(|s| ring.recurrence(&s));
        found.fold(ring.one(), |known, next| {
            ring.mul(&known, &ring.div(&next, &ring.gcd(&next, &known)))
        })
    }

    /// The equations of the points that a map takes to these, with weights for their unknowns. Those
    /// are the inputs of the map, and last the root of q.
    pub fn pulled_back(&self, map: &Program) -> (Program, Vec<u32>) {
        let dimension = map.input_count();
        let equations = Program::build(dimension + 1, |builder, unknowns| {
            let (z, root) = unknowns.split_at(dimension);
            let at_root = |a: &Poly| builder.polynomial(&integers(a.coefficients()), &root[0]);
            let pairs = builder.call(map, z).into_iter().zip(&self.y);
            let differences = pairs.map(|(own, y)| builder.sub(&own, &at_root(y)));
            [at_root(self.q())].into_iter().chain(differences).collect()
        });
        (equations, [vec![self.q().degree() as u32; dimension], vec![1]].concat())
    }
}
