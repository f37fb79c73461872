//! Scales variables and equations by powers of two, so that the coefficients come near 1.
//!
//! The exponents minimise the squared logarithms of the coefficients.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use crate::arith::{IntoNumber, Number, Ring, Sparse};
use crate::context::Context;
use crate::numeric::FloatForm;
use crate::numeric::ball::{Ball, Balls, Magnitude};
use crate::program::{Builder, Node, Program};

/// Scaling rebuilds the programs, so variables are left alone within this many bits of their size.
const VARIABLE_BITS: f64 = 3.0;
/// And equations within this many.
const EQUATION_BITS: i64 = 100;

/// A square system in scaled variables.
pub(super) struct Balanced {
    pub form: FloatForm,
    /// Each given variable is the scaled one times this power of two.
    exponents: Vec<i64>,
    /// About the size of each equation where the variables have modulus 1.
    pub sizes: Vec<f64>,
}

impl Balanced {
    pub fn new(context: &Context, equations: &Program) -> Self {
        let n = equations.input_count();
        let mut form = FloatForm::new(equations);
        let exponents = form.expansion.as_deref().and_then(variable_exponents);
        if let Some(exponents) = &exponents {
            form = FloatForm::new(&substituted(equations, exponents));
        }
        let mut sizes = sizes_on_torus(context, &form.values);
        if sizes.iter().any(|size| size.exponent().abs() > EQUATION_BITS) {
            let exponents = Vec::from_iter(sizes.iter().map(|size| -size.exponent()));
            (form, sizes) = (with_scaled_rows(form, &exponents), vec![Magnitude::ONE; n]);
        }
        let sizes = sizes.into_iter().map(Magnitude::to_f64).collect();
        Self { form, exponents: exponents.unwrap_or_else(|| vec![0; n]), sizes }
    }

    /// A program of the given variables, in the scaled ones.
    pub fn rescaled(&self, program: &Program) -> Program {
        substituted(program, &self.exponents)
    }

    pub fn scaled(&self, ring: &Balls, given: Vec<Ball>) -> Vec<Ball> {
        self.shift(ring, given, -1)
    }

    pub fn unscaled(&self, ring: &Balls, scaled: Vec<Ball>) -> Vec<Ball> {
        self.shift(ring, scaled, 1)
    }

    /// [`Self::unscaled`] in the precision of the point, for a caller that cannot borrow.
    pub fn unscaling(&self) -> impl Fn(&[Ball]) -> Vec<Ball> + use<> {
        let exponents = self.exponents.clone();
        move |point| {
            let ring = |x: &Ball| Balls::new(x.accuracy().clamp(64, 1 << 12) as u64 + 32);
            let shift =
                |(x, &e): (&Ball, &i64)| if e == 0 { x.clone() } else { ring(x).shifted(x, e) };
            point.iter().zip(&exponents).map(shift).collect()
        }
    }

    fn shift(&self, ring: &Balls, point: Vec<Ball>, sign: i64) -> Vec<Ball> {
        let shift = |(x, &e): (Ball, &i64)| if e == 0 { x } else { ring.shifted(&x, sign * e) };
        point.into_iter().zip(&self.exponents).map(shift).collect()
    }
}

/// Expanded equations take the factors into their coefficients, where they cannot overflow.
fn with_scaled_rows(form: FloatForm, exponents: &[i64]) -> FloatForm {
    let n = exponents.len();
    let scaled = |program: &Program, exponents: &[i64]| {
        Program::build(n, |builder, z| shifted(builder, &builder.call(program, z), exponents))
    };
    let values = scaled(&form.values, exponents);
    if form.is_expanded {
        return FloatForm::new(&values);
    }
    let rows = exponents.iter().chain(exponents.iter().flat_map(|e| std::iter::repeat_n(e, n)));
    FloatForm {
        values,
        linearized: scaled(&form.linearized, &Vec::from_iter(rows.copied())),
        ..form
    }
}

fn substituted(program: &Program, exponents: &[i64]) -> Program {
    Program::build(exponents.len(), |builder, z| {
        builder.call(program, &shifted(builder, z, exponents))
    })
}

fn shifted(builder: &Builder, values: &[Node], exponents: &[i64]) -> Vec<Node> {
    let power = |&e: &i64| builder.constant(&(malachite_q::Rational::from(1) << e).into_number());
    values.iter().zip(exponents).map(|(value, e)| builder.mul(&power(e), value)).collect()
}

/// `None` if they are all small.
fn variable_exponents(equations: &[Sparse<Number>]) -> Option<Vec<i64>> {
    let (n, ring) = (equations.len(), Balls::new(32));
    // The normal equations. Centring each equation's terms takes out its own scale.
    let (mut normal, mut right) = (DMatrix::<f64>::identity(n, n) * 1e-6, DVector::<f64>::zeros(n));
    for terms in equations.iter().map(Sparse::terms).filter(|terms| !terms.is_empty()) {
        let mean =
            |j: usize| terms.iter().map(|t| f64::from(t.0[j])).sum::<f64>() / terms.len() as f64;
        let means = Vec::from_iter((0..n).map(mean));
        for (monomial, coefficient) in terms {
            let (log, centred) = (ring.embed(coefficient).size().log2(), |j: usize| {
                f64::from(monomial[j]) - means[j]
            });
            for i in 0..n {
                right[i] -= log * centred(i);
                (0..n).for_each(|j| normal[(i, j)] += centred(i) * centred(j));
            }
        }
    }
    let exponents = normal.cholesky()?.solve(&right);
    (exponents.amax() > VARIABLE_BITS).then(|| exponents.iter().map(|e| e.round() as i64).collect())
}

/// The larger of two random values of each equation, or 1 if they vanish.
fn sizes_on_torus(context: &Context, equations: &Program) -> Vec<Magnitude> {
    let mut random = context.random("sizes of the equations");
    let [first, second] = [(); 2].map(|()| {
        let point =
            (0..equations.input_count()).map(|_| Ball::from(Complex64::cis(4.0 * random.real())));
        Balls::new(128).evaluate(equations, &Vec::from_iter(point))
    });
    let size =
        |(a, b): (&Ball, &Ball)| Some(a.upper().max(b.upper())).filter(|size| !size.is_zero());
    first.iter().zip(&second).map(|pair| size(pair).unwrap_or(Magnitude::ONE)).collect()
}
