//! The parametrization of any finite set of solutions modulo one prime, with multiplicities.
//!
//! Unless the powers of t are a basis, the points come from the generating series of a random
//! functional, as in Bostan, Salvy and Schost's fast algorithms for zero-dimensional systems. The
//! multiplicities are those of the characteristic polynomial.

use super::chains::{Chains, Closed};
use super::multiplication::{Multiplication, Operator};
use crate::arith::lanes::LaneField;
use crate::arith::poly::{Poly, PolyRing, Quotient};
use crate::arith::{PrimeField, Ring};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::modular::trials;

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

impl Parametrized {
    /// No points, in this many variables.
    pub fn none(variables: usize) -> Self {
        Self {
            q: Poly::constant(1),
            coordinates: vec![Poly::default(); variables],
            factors: Vec::new(),
            is_cyclic: true,
        }
    }
}

pub(super) struct Parametrizer {
    field: PrimeField,
    lanes: LaneField,
    matrix: Multiplication<u64>,
    chains: Chains<u64>,
    /// The polynomials of the chains that have closed. The first is the minimal polynomial of t, if
    /// the basis starts with 1.
    closed: Vec<Poly>,
    /// Each y_i as a polynomial in t, if its powers are a basis.
    coordinates: Option<Vec<Poly>>,
}

impl Parametrizer {
    pub fn new(context: &Context, field: PrimeField, matrix: Multiplication<u64>) -> Result<Self> {
        let lanes = LaneField::single(field);
        let chains = Chains::new(&lanes, &matrix);
        let mut own = Self { field, lanes, matrix, chains, closed: Vec::new(), coordinates: None };
        if own.matrix.starts_with_one() {
            let variables = own.close_chain(context)?;
            own.coordinates = variables.filter(|_| own.closed[0].degree() == own.matrix.size());
        }
        Ok(own)
    }

    /// Gives what the variables are in the chain; `None` if no chain is left.
    fn close_chain(&mut self, context: &Context) -> Result<Option<Vec<Poly>>> {
        let Some(Closed { relation, variables }) = self.chains.close(context)? else {
            return Ok(None);
        };
        let lower = relation.iter().map(|c| self.field.neg(c));
        self.closed.push(Poly::new(lower.chain([1]).collect()));
        Ok(Some(variables.into_iter().map(Poly::new).collect()))
    }

    /// Whether t is known to generate the quotient algebra.
    pub fn is_cyclic(&self) -> bool {
        self.coordinates.is_some()
    }

    /// The number of values that t takes on the solutions. The basis must start with 1.
    pub fn value_count(&self) -> usize {
        PolyRing::new(self.field).square_free_part(&self.closed[0]).degree()
    }

    /// `None` if the functional is unlucky.
    pub fn points(
        &mut self,
        context: &Context,
        random: &mut Random,
    ) -> Result<Option<Parametrized>> {
        let (ring, size) = (PolyRing::new(self.field), self.matrix.size());
        let split = |characteristic: &Poly| {
            let factors = ring.square_free_decomposition(characteristic);
            (ring.product(factors.iter().map(|(factor, _)| factor.clone())), factors)
        };
        if let Some(coordinates) = &self.coordinates {
            let (q, factors) = split(&self.closed[0]);
            let coordinates = coordinates.iter().map(|y| ring.rem(y, &q)).collect();
            return Ok(Some(Parametrized { q, coordinates, factors, is_cyclic: true }));
        }
        let functional = self.field.random_point(size, random);
        let terms = 2 * self.closed.first().map_or(size, Poly::degree);
        let moments = self.matrix.operator(&self.lanes).moments(context, functional, terms)?;
        let minimal = ring.recurrence(&moments.powers);
        let is_cyclic = minimal.degree() == size;
        while !is_cyclic && self.close_chain(context)?.is_some() {}
        let (q, factors) =
            split(&if is_cyclic { minimal.clone() } else { ring.product(self.closed.clone()) });
        if !ring.rem(&minimal, &q).is_zero() {
            return Ok(None);
        }

        let (quotient, degree) = (Quotient::new(self.field, &q), minimal.degree());
        let numerator = |sequence: &[u64]| {
            let reversed = Poly::new(sequence[..degree].iter().rev().copied().collect());
            quotient.reduce(&ring.mul(&reversed, &minimal).shifted_down(degree))
        };
        let Some(scale) = quotient.inverse(&numerator(&moments.powers)) else {
            return Ok(None);
        };
        let coordinate = |sequence: &Vec<u64>| quotient.mul(&numerator(sequence), &scale);
        let coordinates = moments.variables.iter().map(coordinate).collect();
        Ok(Some(Parametrized { q, coordinates, factors, is_cyclic }))
    }

    /// Whether t separates the points and the coordinates are theirs. `multiplication` gives the
    /// matrix of any other form.
    pub fn confirms(
        &self,
        context: &Context,
        points: &Parametrized,
        mut multiplication: impl FnMut(&[i64]) -> Result<Multiplication<u64>>,
        random: &mut Random,
    ) -> Result<bool> {
        if points.is_cyclic {
            return Ok(true);
        }
        let (field, ring) = (&self.field, PolyRing::new(self.field));
        let powers =
            Vec::from_iter(points.factors.iter().map(|(factor, m)| ring.pow(factor, *m as u64)));
        let characteristic = ring.product(powers.clone());
        let cofactors = Vec::from_iter(powers.iter().map(|power| ring.div(&characteristic, power)));
        let own = self.matrix.operator(&self.lanes);
        // A trial is blind if the form or the functional is.
        let exceptions = 2.0 - (field.modulus() as f64).recip();
        for _ in 0..trials(field, exceptions).expect("every prime is at least 2") {
            let weights = field.random_point(points.coordinates.len(), random);
            let other =
                multiplication(&Vec::from_iter(weights.iter().map(|&weight| weight as i64)))?;
            let (other, value) =
                (other.operator(&self.lanes), ring.combination(&weights, &points.coordinates));
            // On the points of each multiplicity, the other form minus its value must be nilpotent.
            let shares = self.multiples(
                context,
                &own,
                field.random_point(self.matrix.size(), random),
                &cofactors,
            )?;
            for (mut functional, (factor, multiplicity)) in shares.into_iter().zip(&points.factors)
            {
                let value = [ring.rem(&value, factor)];
                for _ in 0..*multiplicity {
                    let moved = other.apply(&functional);
                    let expected =
                        self.multiples(context, &own, functional, &value)?.swap_remove(0);
                    functional =
                        moved.iter().zip(&expected).map(|(a, b)| field.sub(a, b)).collect();
                }
                if functional.iter().any(|entry| *entry != 0) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The functional a ↦ L(p(t)·a) for each polynomial p.
    fn multiples(
        &self,
        context: &Context,
        t: &Operator,
        mut functional: Vec<u64>,
        polynomials: &[Poly],
    ) -> Result<Vec<Vec<u64>>> {
        let mut sums = vec![vec![0; self.matrix.size()]; polynomials.len()];
        for power in 0..polynomials.iter().map(|p| p.coefficients().len()).max().unwrap_or(0) {
            context.check()?;
            if power > 0 {
                functional = t.apply(&functional);
            }
            for (sum, polynomial) in sums.iter_mut().zip(polynomials) {
                self.field.add_multiple(sum, polynomial.coefficient(power), &functional);
            }
        }
        Ok(sums)
    }
}
