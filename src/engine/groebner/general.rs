//! The parametrization of any finite set of solutions modulo one prime, with multiplicities.
//!
//! The points come from the generating series of a random functional, as in Bostan, Salvy and
//! Schost's fast algorithms for zero-dimensional systems; this needs no shape position. The
//! multiplicities are those of the characteristic polynomial.

use super::echelon::Echelon;
use super::entry::RowEntry;
use super::multiplication::Multiplication;
use crate::arith::lanes::{LANES, LaneField, Lanes};
use crate::arith::poly::{Poly, PolyRing, Quotient};
use crate::arith::{PrimeField, Ring};
use crate::context::{Context, Random};
use crate::error::Result;

/// The values that a form t takes on the solutions, and the coordinates there.
///
/// Unless `is_cyclic`, the coordinates are right only if [`Parametrizer::confirms`] says so.
pub(super) struct Parametrized {
    /// Monic and square-free.
    pub q: Poly,
    /// Each y_i as a polynomial in t, modulo q.
    pub coordinates: Vec<Poly>,
    /// The factor of q for each multiplicity, in ascending order.
    pub factors: Vec<(Poly, usize)>,
    /// Whether t generates the quotient algebra.
    pub is_cyclic: bool,
}

pub(super) struct Parametrizer<'a> {
    pub context: &'a Context<'a>,
    pub field: PrimeField,
    pub lanes: LaneField,
    pub matrix: &'a Multiplication<u64>,
}

impl<'a> Parametrizer<'a> {
    pub fn new(
        context: &'a Context<'a>,
        field: PrimeField,
        matrix: &'a Multiplication<u64>,
    ) -> Self {
        Self { context, field, lanes: LaneField::new([field; LANES]), matrix }
    }

    /// `None` if the functional is unlucky.
    pub fn points(&self, random: &mut Random) -> Result<Option<Parametrized>> {
        let (ring, size) = (PolyRing::new(self.field), self.matrix.size());
        let functional = self.field.random_point(size, random);
        let moments = self.matrix.operator(&self.lanes).moments(self.context, functional)?;
        let reversed = |sequence: &[u64]| Poly::new(sequence.iter().rev().copied().collect());
        let minimal = ring.recurrence(&moments.powers[..2 * size]);
        let is_cyclic = minimal.degree() == size;
        let characteristic =
            if is_cyclic { minimal.clone() } else { self.characteristic_polynomial()? };
        let factors = ring.square_free_decomposition(&characteristic);
        let q = ring.product(factors.iter().map(|(factor, _)| factor.clone()));
        if !ring.rem(&minimal, &q).is_zero() {
            return Ok(None);
        }

        let (quotient, degree) = (Quotient::new(self.field, &q), minimal.degree());
        let numerator = |sequence: &[u64]| {
            quotient
                .reduce(&ring.mul(&reversed(&sequence[..degree]), &minimal).shifted_down(degree))
        };
        let Some(scale) = quotient.inverse(&numerator(&moments.powers)) else {
            return Ok(None);
        };
        let coordinate = |sequence: &Vec<u64>| quotient.mul(&numerator(sequence), &scale);
        let coordinates = moments.variables.iter().map(coordinate).collect();
        Ok(Some(Parametrized { q, coordinates, factors, is_cyclic }))
    }

    /// Whether z − `value`(t) is nilpotent on a random functional, where `other` multiplies by z.
    ///
    /// For a random form z this shows that t separates the points and that the coordinates are theirs.
    pub fn confirms(
        &self,
        other: &Multiplication<u64>,
        value: &Poly,
        power: usize,
        random: &mut Random,
    ) -> Result<bool> {
        let (field, size) = (&self.field, self.matrix.size());
        let (own, other) = (self.matrix.operator(&self.lanes), other.operator(&self.lanes));
        let mut functional = field.random_point(size, random);
        for _ in 0..power {
            let mut horner = vec![0; size];
            for coefficient in value.coefficients().iter().rev() {
                self.context.check()?;
                horner = own.apply(&horner);
                for (sum, u) in horner.iter_mut().zip(&functional) {
                    *sum = field.mul_add(coefficient, u, sum);
                }
            }
            let moved = other.apply(&functional);
            functional = moved.iter().zip(&horner[..size]).map(|(a, b)| field.sub(a, b)).collect();
            if functional.iter().all(|value| *value == 0) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The product of the minimal polynomials along a flag of Krylov subspaces.
    fn characteristic_polynomial(&self) -> Result<Poly> {
        let (ring, size) = (PolyRing::new(self.field), self.matrix.size());
        let (mut echelon, mut factors) = (Echelon::<u64>::new(&self.lanes), Vec::new());
        let operator = self.matrix.operator(&self.lanes);
        for start in (0..size).rev() {
            let first = echelon.rank();
            if first == size {
                break;
            }
            let mut vector: Vec<u64> = (0..size).map(|i| u64::from(i == start)).collect();
            loop {
                self.context.check()?;
                // Behind each vector stands a unit vector, which records the relation that ends the run.
                let position = size + echelon.rank();
                vector.truncate(size);
                let mut row = Lanes::pack(&vector);
                row.resize((2 * size + 1).div_ceil(LANES), Lanes::ZERO);
                u64::set(&mut row, position, 1);
                let Some(pivot) = echelon.reduce(&mut row).filter(|&pivot| pivot < size) else {
                    factors.push(Poly::new(
                        (size + first..=position).map(|j| u64::get(&row, j)).collect(),
                    ));
                    break;
                };
                echelon.push(row, pivot);
                vector = operator.apply(&vector);
            }
        }
        Ok(ring.product(factors))
    }
}
