//! Algorithms for fields, run at all the roots of a square-free polynomial q at once.
//!
//! The polynomials modulo q are treated as a field. If an element that was taken to be nonzero
//! vanishes at some roots, q is split there and both factors start again (Della Dora, Dicrescenzo
//! and Duval, 1985).

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::bivariate::Coefficients;
use super::quotient::Quotient;
use super::{Poly, PolyRing, inherit_addition};
use crate::arith::linear;
use crate::arith::linear::Matrix;
use crate::arith::ring::{Field, Ring};

/// The functions on some roots of q. Its answers mean nothing if it has met a zero divisor.
pub(crate) struct Branch {
    ring: Quotient,
    /// The elements that were taken to vanish nowhere.
    assumed: RefCell<Vec<Poly>>,
}

impl Quotient {
    /// Factors of the square-free modulus on which `job` meets no zero divisor, with its results.
    pub fn cases<T>(&self, job: impl Fn(&Branch) -> T) -> Vec<(Self, T)> {
        let (mut pending, mut results) = (vec![self.clone()], Vec::new());
        while let Some(ring) = pending.pop_if(|ring| ring.modulus().degree() > 0) {
            let branch = Branch { ring, assumed: RefCell::default() };
            let result = job(&branch);
            match branch.proper_factor() {
                Some(factor) => {
                    let factors = [self.ring.div(branch.ring.modulus(), &factor), factor];
                    pending.extend(factors.map(|factor| Self::new(self.ring.field, &factor)));
                }
                None => results.push((branch.ring, result)),
            }
        }
        results
    }

    /// One monic factor for each answer of `decide`, in the order of the answers.
    pub fn split<T: Ord>(&self, decide: impl Fn(&Branch) -> T) -> Vec<(Poly, T)> {
        let mut classes: BTreeMap<T, Vec<Poly>> = BTreeMap::new();
        for (ring, answer) in self.cases(decide) {
            classes.entry(answer).or_default().push(ring.modulus().clone());
        }
        classes.into_iter().map(|(answer, factors)| (self.ring.product(factors), answer)).collect()
    }

    /// Splits the modulus by the rank of the matrix at its roots.
    pub fn split_by_rank(&self, matrix: &[Vec<Poly>]) -> Vec<(Poly, usize)> {
        self.split(|branch| linear::rank(branch, &branch.matrix(matrix)))
    }

    /// The inverse of a square matrix; `None` if it is singular at some root of the modulus.
    pub fn inverse_matrix(&self, matrix: &[Vec<Poly>]) -> Option<Matrix<Poly>> {
        let mut sum = vec![vec![self.zero(); matrix.len()]; matrix.len()];
        for (ring, inverse) in self.cases(|branch| linear::inverse(branch, &branch.matrix(matrix)))
        {
            // This is one at the roots of the factor, and zero at the others.
            let cofactor = self.ring.div(self.modulus(), ring.modulus());
            let indicator = self.mul(&cofactor, &ring.inverse(&cofactor)?);
            for (entry, own) in sum.iter_mut().flatten().zip(inverse?.iter().flatten()) {
                *entry = self.mul_add(own, &indicator, entry);
            }
        }
        Some(sum)
    }
}

impl Branch {
    fn matrix(&self, rows: &[Vec<Poly>]) -> Matrix<Poly> {
        rows.iter().map(|row| self.classes(row)).collect()
    }

    /// Where the first zero divisor vanishes. It takes one gcd to see that there is none.
    fn proper_factor(&self) -> Option<Poly> {
        let assumed = self.assumed.take();
        let vanishing = |a: &Poly| {
            Some(self.cover().gcd(self.ring.modulus(), a)).filter(|factor| factor.degree() > 0)
        };
        vanishing(&assumed.iter().cloned().reduce(|a, b| self.mul(&a, &b))?)?;
        assumed.iter().find_map(vanishing)
    }
}

impl Coefficients for Branch {
    fn cover(&self) -> &PolyRing {
        self.ring.cover()
    }

    fn class(&self, a: &Poly) -> Poly {
        self.ring.reduce(a)
    }
}

impl Ring for Branch {
    inherit_addition!();

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.ring.mul(a, b)
    }

    fn dot(&self, a: &[Poly], b: &[Poly]) -> Poly {
        self.ring.dot(a, b)
    }
}

impl Field for Branch {
    fn is_zero(&self, a: &Poly) -> bool {
        if a.degree() > 0 {
            self.assumed.borrow_mut().push(a.clone());
        }
        a.is_zero()
    }

    fn inverse(&self, a: &Poly) -> Option<Poly> {
        let inverse = if a.is_zero() { None } else { self.ring.inverse(a) };
        inverse.or_else(|| {
            self.is_zero(a);
            None
        })
    }
}
