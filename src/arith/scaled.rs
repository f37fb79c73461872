//! Polynomials with whole coefficients over one denominator, whose arithmetic takes no gcd of them.

use malachite_base::num::arithmetic::traits::Lcm;
use malachite_nz::natural::Natural;

use super::number::{IntoNumber, Number, Numbers};
use super::ring::Ring;
use super::sparse::{Sparse, SparseRing};

/// A polynomial as a fraction, which need not be in lowest terms.
#[derive(Clone, Debug)]
pub(crate) struct ScaledPolynomial {
    numerator: Sparse<Number>,
    denominator: Natural,
}

impl From<&Sparse<Number>> for ScaledPolynomial {
    fn from(polynomial: &Sparse<Number>) -> Self {
        Self { numerator: polynomial.without_denominators(), denominator: polynomial.denominator() }
    }
}

impl ScaledPolynomial {
    pub fn to_sparse(&self) -> Sparse<Number> {
        let scale = Number::from(1) / self.denominator.clone().into_number();
        self.numerator.map(|c| c * &scale)
    }
}

/// It shares the budget of the ring of its numerators.
pub(crate) struct ScaledRing<'a>(pub &'a SparseRing<Numbers>);

impl Ring for ScaledRing<'_> {
    type Element = ScaledPolynomial;

    fn integer(&self, value: i64) -> ScaledPolynomial {
        (&self.0.integer(value)).into()
    }

    fn number(&self, value: &Number) -> Option<ScaledPolynomial> {
        Some((&self.0.number(value)?).into())
    }

    fn add(&self, a: &ScaledPolynomial, b: &ScaledPolynomial) -> ScaledPolynomial {
        self.signed_sum([(a, false), (b, false)].into_iter())
    }

    fn sub(&self, a: &ScaledPolynomial, b: &ScaledPolynomial) -> ScaledPolynomial {
        self.signed_sum([(a, false), (b, true)].into_iter())
    }

    fn mul(&self, a: &ScaledPolynomial, b: &ScaledPolynomial) -> ScaledPolynomial {
        let numerator = self.0.mul(&a.numerator, &b.numerator);
        ScaledPolynomial { numerator, denominator: &a.denominator * &b.denominator }
    }

    fn signed_sum<'a>(
        &self,
        terms: impl Iterator<Item = (&'a ScaledPolynomial, bool)>,
    ) -> ScaledPolynomial {
        let terms = Vec::from_iter(terms);
        let denominator =
            terms.iter().map(|term| &term.0.denominator).fold(Natural::from(1u32), Lcm::lcm);
        let raised = terms.iter().flat_map(|&(own, negated)| {
            let scale = (&denominator / &own.denominator).into_number();
            let scale = if negated { -scale } else { scale };
            own.numerator.terms().iter().map(move |(m, c)| (m.clone(), c * &scale))
        });
        ScaledPolynomial { numerator: Sparse::from_terms(&Numbers, raised), denominator }
    }
}

#[cfg(test)]
mod tests {
    use super::super::ring::check_axioms;
    use super::*;

    #[test]
    fn agrees_with_fractions_in_each_term() {
        let plain = SparseRing::new(Numbers, 2, 100);
        let (x, ring) = (plain.variables(), ScaledRing(&plain));
        let fraction = |a: i64, b: i64| plain.constant(Number::from(a) / Number::from(b));
        let samples = [
            plain.dot(&x, &[fraction(3, 4), fraction(-5, 6)]),
            plain.mul_add(&x[0], &plain.constant(Number::sqrt(2)), &fraction(1, 10)),
        ];
        let [a, b] = samples.each_ref().map(ScaledPolynomial::from);
        let expected = plain.sub(&plain.pow(&samples[0], 3), &samples[1]);
        assert_eq!(ring.sub(&ring.pow(&a, 3), &b).to_sparse(), expected);
        check_axioms(&ring, &[a, b], |a, b| a.to_sparse() == b.to_sparse());
    }
}
