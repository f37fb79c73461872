//! Rational univariate representations of finite sets of points, exact and modular.

use num_traits::Zero;

use crate::arith::poly::{Poly, PolyRing, Quotient};
use crate::arith::{Field, Irrational, Number, PrimeField, Ring, integers, joined};
use crate::modular::{Block, ModularPoints};

/// A finite set of points as a rational univariate representation.
///
/// The points are y_i = v_i(t)/q′(t) for the roots t of the square-free polynomial q, and t is the
/// value of the linear form λ at the point. Coefficients run from the constant term up. A common
/// factor of q and the v_i changes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolution {
    lambda: Vec<Number>,
    q: Vec<Number>,
    v: Vec<Vec<Number>>,
    modulus: Option<u64>,
}

impl Resolution {
    /// The resolution with these parts. Each function that takes it checks that they fit.
    pub fn new(lambda: Vec<Number>, q: Vec<Number>, v: Vec<Vec<Number>>) -> Self {
        Self::from_parts(lambda, q, v, None)
    }

    /// Drops trailing zeros and checks nothing. With a modulus, the numbers are residues.
    pub(crate) fn from_parts(
        lambda: Vec<Number>,
        mut q: Vec<Number>,
        mut v: Vec<Vec<Number>>,
        modulus: Option<u64>,
    ) -> Self {
        for polynomial in v.iter_mut().chain([&mut q]) {
            while polynomial.pop_if(|c| c.is_zero()).is_some() {}
        }
        Self { lambda, q, v, modulus }
    }

    /// The resolution whose images [`ModularResolution::flatten`] gave, with integer coefficients.
    pub(crate) fn from_block(lambda: &[i64], block: Block) -> Self {
        let mut coefficients = block.numerators.into_iter();
        let degree = coefficients.len() / (lambda.len() + 1);
        let mut q: Vec<Number> = coefficients.by_ref().take(degree).collect();
        q.push(block.denominator);
        let v = lambda.iter().map(|_| coefficients.by_ref().take(degree).collect()).collect();
        Self::from_parts(lambda.iter().map(|&c| c.into()).collect(), q, v, None)
    }

    /// The coefficients of the linear form λ, which separates the points.
    pub fn lambda(&self) -> &[Number] {
        &self.lambda
    }

    /// The polynomial whose roots are the values of λ at the points.
    pub fn q(&self) -> &[Number] {
        &self.q
    }

    /// The numerator of each coordinate. The zero polynomial has no coefficients.
    pub fn v(&self) -> &[Vec<Number>] {
        &self.v
    }

    /// The number of points, which is the degree of q.
    pub fn degree(&self) -> usize {
        self.q.len().saturating_sub(1)
    }

    /// The prime, if the coefficients are residues modulo one.
    pub fn modulus(&self) -> Option<u64> {
        self.modulus
    }

    /// The linear form of a resolution that a solver made in characteristic zero.
    pub(crate) fn integer_form(&self) -> Vec<i64> {
        self.lambda.iter().map(|c| c.to_f64() as i64).collect()
    }

    /// The field of the coefficients, unless they are all rational.
    pub(crate) fn irrational(&self) -> Option<Irrational> {
        joined(self.numbers().filter_map(Number::irrational))
    }

    pub(crate) fn numbers(&self) -> impl Iterator<Item = &Number> {
        self.v.iter().chain([&self.q, &self.lambda]).flatten()
    }

    /// The points modulo a prime; `None` if it is unlucky.
    pub(crate) fn points(&self, field: &PrimeField) -> Option<ModularPoints> {
        self.reduce(field)?.points(field)
    }

    /// The image modulo a prime; `None` if there is none of the same degree.
    ///
    /// For an unlucky prime q is not square-free, which [`ModularResolution::coordinates`] detects.
    pub(crate) fn reduce(&self, field: &PrimeField) -> Option<ModularResolution> {
        let ring = PolyRing::new(*field);
        let scale = field.inverse(&field.number(self.q.last()?)?)?;
        let image = |a: &Vec<Number>| Some(ring.scale(&ring.image(a)?, scale));
        let (q, v) = (image(&self.q)?, self.v.iter().map(image).collect::<Option<_>>()?);
        Some(ModularResolution { lambda: field.numbers(&self.lambda)?, q, v })
    }
}

/// A [`Resolution`] over a prime field, with q monic and each v_i of lower degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ModularResolution {
    pub lambda: Vec<u64>,
    pub q: Poly,
    pub v: Vec<Poly>,
}

impl ModularResolution {
    /// The resolution of no points.
    pub fn empty(lambda: Vec<u64>) -> Self {
        Self { q: Poly::constant(1), v: vec![Poly::default(); lambda.len()], lambda }
    }

    /// The points y_i = `coordinates[i]`(t) at the roots of the monic q.
    pub fn from_coordinates(
        field: &PrimeField,
        lambda: Vec<u64>,
        q: Poly,
        coordinates: &[Poly],
    ) -> Self {
        let (quotient, slope) = (Quotient::new(*field, &q), PolyRing::new(*field).derivative(&q));
        Self { lambda, v: coordinates.iter().map(|y| quotient.mul(y, &slope)).collect(), q }
    }

    /// The coordinates as polynomials modulo q; `None` if q is not square-free.
    pub fn coordinates(&self, field: &PrimeField) -> Option<Vec<Poly>> {
        let quotient = Quotient::new(*field, &self.q);
        let scale = quotient.inverse(&PolyRing::new(*field).derivative(&self.q))?;
        Some(self.v.iter().map(|v| quotient.mul(v, &scale)).collect())
    }

    /// The same points by their [coordinates](Self::coordinates).
    pub fn points(&self, field: &PrimeField) -> Option<ModularPoints> {
        Some(ModularPoints::new(field, &self.q, self.coordinates(field)?))
    }

    /// Whether q is square-free and its roots are the values of the linear form.
    pub fn is_valid(&self, field: &PrimeField) -> bool {
        let ring = PolyRing::new(*field);
        let form = ring.combination(&self.lambda, &self.v);
        let defect = ring.sub(&form, &ring.derivative(&self.q).shifted_up(1));
        self.lambda.len() == self.v.len()
            && ring.is_square_free(&self.q)
            && ring.rem(&defect, &self.q).is_zero()
    }

    /// The points at the roots of a monic factor of q; `None` if it meets its cofactor.
    pub fn restrict(&self, field: &PrimeField, factor: &Poly) -> Option<Self> {
        if *factor == self.q {
            return Some(self.clone());
        }
        let quotient = Quotient::new(*field, factor);
        let scale = quotient.inverse(&PolyRing::new(*field).div(&self.q, factor))?;
        let v = self.v.iter().map(|v| quotient.mul(&quotient.reduce(v), &scale)).collect();
        Some(Self { lambda: self.lambda.clone(), q: factor.clone(), v })
    }

    /// The points of both, which share their linear form. Its q is square-free only if the form
    /// separates them all.
    pub fn union(&self, field: &PrimeField, other: &Self) -> Self {
        let ring = PolyRing::new(*field);
        let cross = |(a, b)| ring.add(&ring.mul(a, &other.q), &ring.mul(b, &self.q));
        let v = self.v.iter().zip(&other.v).map(cross).collect();
        Self { lambda: self.lambda.clone(), q: ring.mul(&self.q, &other.q), v }
    }

    /// The [union](Self::union) of all, by a product tree; `None` if there are none.
    pub fn join(field: &PrimeField, mut pieces: Vec<Self>) -> Option<Self> {
        if pieces.len() <= 1 {
            return pieces.pop();
        }
        let upper = pieces.split_off(pieces.len() / 2);
        Some(Self::join(field, pieces)?.union(field, &Self::join(field, upper)?))
    }

    /// The coefficients below the degree of q, of q and then of each v_i: one block to recover.
    pub fn flatten(&self) -> Vec<u64> {
        [&self.q].into_iter().chain(&self.v).flat_map(|a| a.padded(self.q.degree())).collect()
    }

    /// The answer to a system over this prime field.
    pub fn to_resolution(&self, field: &PrimeField) -> Resolution {
        let v = self.v.iter().map(|v| integers(v.coefficients())).collect();
        let q = integers(self.q.coefficients());
        Resolution::from_parts(integers(&self.lambda), q, v, Some(field.modulus()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_are_joined_and_restricted() {
        let field = PrimeField::new(101).unwrap();
        let ring = PolyRing::new(field);
        let point = |x: u64, y: u64| {
            let coordinates = [x, y].map(Poly::constant);
            let q = ring.linear(x + 3 * y);
            ModularResolution::from_coordinates(&field, vec![1, 3], q, &coordinates)
        };
        let all = point(1, 0).union(&field, &point(0, 1)).union(&field, &point(5, 7));
        let coordinates = all.coordinates(&field).unwrap();
        assert_eq!([0, 1].map(|i| ring.evaluate(&coordinates[i], 26)), [5, 7]);
        assert_eq!(all.restrict(&field, &ring.linear(3)), Some(point(0, 1)));
        assert_eq!(all.to_resolution(&field).reduce(&field).as_ref(), Some(&all));
        assert_eq!(all.union(&field, &point(3, 0)).coordinates(&field), None);
    }
}
