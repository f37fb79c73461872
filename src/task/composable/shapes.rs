//! The exact objects that the procedures take and give, beside [`Resolution`](crate::Resolution).

use crate::arith::poly::{Bivariate, Poly, PolyRing, Quotient};
use crate::arith::{Number, PrimeField, Ring};
use crate::engine::ModularResolution;
use crate::engine::symbolic::ModularCurve;

/// A finite set of points x_i = w_i(t), for the roots t of a square-free q, where t = λ(x).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeometricResolution {
    lambda: Vec<Number>,
    q: Vec<Number>,
    w: Vec<Vec<Number>>,
    pub(super) modulus: Option<u64>,
}

impl GeometricResolution {
    /// The resolution with these parts. Each procedure that takes it checks that they fit.
    pub fn new(lambda: Vec<Number>, q: Vec<Number>, w: Vec<Vec<Number>>) -> Self {
        Self { lambda, q, w, modulus: None }
    }

    /// The coefficients of the linear form λ.
    pub fn lambda(&self) -> &[Number] {
        &self.lambda
    }

    /// The polynomial whose roots are the values of λ at the points.
    pub fn q(&self) -> &[Number] {
        &self.q
    }

    /// The polynomial of each coordinate.
    pub fn w(&self) -> &[Vec<Number>] {
        &self.w
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = &Number> {
        self.w.iter().chain([&self.q, &self.lambda]).flatten()
    }

    /// `None` if the prime is unlucky, or the parts do not form a resolution.
    pub(super) fn reduce(&self, field: &PrimeField) -> Option<ModularResolution> {
        let ring = PolyRing::new(*field);
        let quotient = Quotient::new(*field, &ring.image(&self.q).filter(|q| !q.is_zero())?);
        let lambda = field.numbers(&self.lambda)?;
        let w: Vec<Poly> = self.w.iter().map(|w| ring.image(w)).collect::<Option<_>>()?;
        let points =
            ModularResolution::from_coordinates(field, lambda, quotient.modulus().clone(), &w);
        points.is_valid(field).then_some(points)
    }
}

/// A polynomial in U and T: entry `[i][j]` is the coefficient of U^i·T^j.
type NumberTable = Vec<Vec<Number>>;

/// Points that move with a parameter T, as power series: x_i = w_i(U, T) at the roots U of the
/// monic q(U, T).
///
/// Entry `[i][j]` of a polynomial is the coefficient of U^i·T^j.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeriesResolution {
    q: NumberTable,
    w: Vec<NumberTable>,
}

impl SeriesResolution {
    pub(super) fn from_flat(flat: NumberTable, n: usize) -> Self {
        let (q, w) = unflatten(flat, n);
        Self { q, w }
    }

    /// The polynomial whose roots are the values of the linear form at the points.
    pub fn q(&self) -> &[Vec<Number>] {
        &self.q
    }

    /// The polynomial of each coordinate.
    pub fn w(&self) -> &[Vec<Vec<Number>>] {
        &self.w
    }
}

/// A curve above the T-axis: x_i = v_i(U, T)/(∂q/∂U) on q(U, T) = 0, where U = λ(x).
///
/// Entry `[i][j]` of a polynomial is the coefficient of U^i·T^j. The leading coefficient of q in U
/// is monic in T, and its roots are where a branch goes to infinity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Curve {
    lambda: Vec<Number>,
    q: NumberTable,
    v: Vec<NumberTable>,
    pub(super) modulus: Option<u64>,
}

impl Curve {
    pub(super) fn from_flat(lambda: &[i64], flat: NumberTable, modulus: Option<u64>) -> Self {
        let (q, v) = unflatten(flat, lambda.len());
        Self { lambda: lambda.iter().map(|&c| c.into()).collect(), q, v, modulus }
    }

    /// The coefficients of the linear form λ.
    pub fn lambda(&self) -> &[Number] {
        &self.lambda
    }

    /// The equation of the curve's image in the plane of U and T.
    pub fn q(&self) -> &[Vec<Number>] {
        &self.q
    }

    /// The numerator of each coordinate.
    pub fn v(&self) -> &[Vec<Vec<Number>>] {
        &self.v
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = &Number> {
        self.v.iter().chain([&self.q]).flatten().flatten()
    }

    pub(super) fn reduce(&self, field: &PrimeField) -> Option<ModularCurve> {
        let ring = PolyRing::new(*field);
        let image =
            |table: &NumberTable| table.iter().map(|row| ring.image(row)).collect::<Option<_>>();
        let (q, v) = (image(&self.q)?, self.v.iter().map(image).collect::<Option<_>>()?);
        Some(ModularCurve { lambda: field.numbers(&self.lambda)?, q, v })
    }
}

/// The coefficients of q, and then as many of each coordinate as the degree of q.
pub(super) fn flatten(q: &Bivariate, coordinates: &[Bivariate]) -> Vec<Poly> {
    let padded = |a: &Bivariate| -> Bivariate {
        (0..q.len() - 1).map(|k| a.get(k).cloned().unwrap_or_default()).collect()
    };
    q.iter().cloned().chain(coordinates.iter().flat_map(padded)).collect()
}

fn unflatten(flat: NumberTable, n: usize) -> (NumberTable, Vec<NumberTable>) {
    let degree = (flat.len() - 1) / (n + 1);
    let mut rows = flat.into_iter();
    let q = rows.by_ref().take(degree + 1).collect();
    (q, (0..n).map(|_| rows.by_ref().take(degree).collect()).collect())
}
