//! Resolutions from power sums, and the change of the linear form.

use crate::arith::poly::{Poly, PolyRing, Quotient, Series};
use crate::arith::{PrimeField, Ring};
use crate::engine::refusal::{Attempt, small_prime};
use crate::engine::resolution::ModularResolution;

/// Refuses unless the prime passes a number of points, as Newton's identities need.
pub(crate) fn require_above(field: &PrimeField, points: usize) -> Attempt<()> {
    if field.modulus() > points as u64 { Ok(()) } else { Err(small_prime(field, points)) }
}

/// Sums over `count` points x, some of them perhaps equal, for the exponents k from 0 to `count`:
/// first Σ λ(x)^k, then Σ x_i·λ(x)^k for each coordinate.
pub(super) struct Traces {
    pub count: usize,
    pub sums: Vec<Vec<u64>>,
}

impl Traces {
    /// One point for each value of λ: the mean of the points that have it. `None` if the prime does
    /// not pass the count.
    pub fn resolve(self, field: &PrimeField, lambda: &[u64]) -> Option<ModularResolution> {
        let ring = PolyRing::new(*field);
        let sums: Vec<Poly> = self.sums.into_iter().map(Poly::new).collect();
        let slope = ring.neg(&sums[0].shifted_down(1));
        let all =
            Series::new(*field, self.count + 1).exp_integral(&slope)?.reversed(self.count + 1);
        let q = ring.div(&all, &ring.gcd(&all, &ring.derivative(&all)));
        let (degree, reversed) = (q.degree(), q.reversed(q.degree() + 1));
        let numerator = |sum: &Poly| ring.mul_low(sum, &reversed, degree).reversed(degree);
        let v: Vec<Poly> = sums[1..].iter().map(numerator).collect();
        if degree == self.count {
            return Some(ModularResolution { lambda: lambda.to_vec(), q, v });
        }
        let quotient = Quotient::new(*field, &q);
        let scale = quotient.inverse(&numerator(&sums[0]))?;
        let means: Vec<Poly> = v.iter().map(|v| quotient.mul(v, &scale)).collect();
        Some(ModularResolution::from_coordinates(field, lambda.to_vec(), q, &means))
    }
}

impl ModularResolution {
    /// [`Self::with_form`] for a form with integer coefficients.
    pub fn with_integer_form(&self, field: &PrimeField, lambda: &[i64]) -> Option<Self> {
        self.with_form(field, &lambda.iter().map(|&c| field.integer(c)).collect::<Vec<_>>())
    }

    /// Whether [`Self::with_integer_form`] succeeds, at a fraction of its cost. Missing coefficients
    /// are zero.
    pub fn is_separated_by(&self, field: &PrimeField, lambda: &[i64]) -> bool {
        let lambda = Vec::from_iter(lambda.iter().map(|&c| field.integer(c)));
        self.q.degree() == 0 || self.under_form(field, &lambda, &[]).is_some()
    }

    /// The same points under another linear form. `None` if it does not separate them, or if the
    /// prime does not pass their number.
    pub fn with_form(&self, field: &PrimeField, lambda: &[u64]) -> Option<Self> {
        if self.q.degree() == 0 || lambda == self.lambda {
            return Some(Self { lambda: lambda.to_vec(), ..self.clone() });
        }
        self.under_form(field, lambda, &self.v)
    }

    /// The coordinates with these numerators. The moments are traces, found by baby steps and giant
    /// steps.
    fn under_form(&self, field: &PrimeField, lambda: &[u64], numerators: &[Poly]) -> Option<Self> {
        let count = self.q.degree();
        let (ring, quotient) = (PolyRing::new(*field), Quotient::new(*field, &self.q));
        let slope = ring.derivative(&self.q);
        let form = quotient.mul(&ring.combination(lambda, &self.v), &quotient.inverse(&slope)?);
        let stride = (count * (numerators.len() + 1)).isqrt().min(count + 1);
        let powers = std::iter::successors(Some(ring.one()), |a| Some(quotient.mul(a, &form)));
        let mut babies: Vec<Poly> = powers.take(stride + 1).collect();
        let giant = babies.pop()?;
        let traces = |numerator: &Poly| {
            let (mut numerator, mut traces) = (numerator.clone(), Vec::new());
            while traces.len() <= count {
                let functional = quotient.expand(&numerator, count);
                traces.extend(babies.iter().map(|a| field.dot(&functional, a.coefficients())));
                numerator = quotient.mul(&numerator, &giant);
            }
            traces
        };
        let sums = [&slope].into_iter().chain(numerators).map(traces).collect();
        Traces { count, sums }.resolve(field, lambda).filter(|new| new.q.degree() == count)
    }
}
