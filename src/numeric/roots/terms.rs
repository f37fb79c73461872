//! The inner loop of Aberth's iteration on a secular equation.
//!
//! In plain doubles it takes four terms at once. Their number is fixed and no operation is fused,
//! so the result is the same on every instruction set.

use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;

use super::scalar::{Complexes, Scalar, Wide};
use crate::arith::array_of;
use crate::arith::lanes::vectorized;

/// Numbers whose secular terms can be summed.
pub(super) trait Terms: Scalar {
    /// [`add_term`] for each of the other nodes.
    fn add_terms(sums: &mut [Self; 4], own: Self, others: [&[Self]; 3]);
}

/// Given b_i − b_j, x_j − b_j and W_j, and with `own` = x − b_i, adds to the four sums:
/// W_j/(x − b_j), W_j/(x − b_j)², 1/(x − b_j) − 1/(x − x_j), and the size of the first.
#[inline(always)]
fn add_term<T: Complexes>(sums: &mut [T; 4], own: T, [difference, other, correction]: [T; 3]) {
    let to_node = (difference + own).inverse();
    let term = correction * to_node;
    sums[0] = sums[0] + term;
    sums[1] = sums[1] + term * to_node;
    sums[2] = sums[2] + (to_node - (difference + own - other).inverse());
    sums[3] = sums[3] + term.folded();
}

#[inline]
fn add_one_by_one<T: Complexes>(sums: &mut [T; 4], own: T, [a, b, c]: [&[T]; 3]) {
    a.iter().zip(b).zip(c).for_each(|((&a, &b), &c)| add_term(sums, own, [a, b, c]));
}

impl Terms for Wide {
    fn add_terms(sums: &mut [Self; 4], own: Self, others: [&[Self]; 3]) {
        add_one_by_one(sums, own, others);
    }
}

impl Terms for Complex64 {
    fn add_terms(sums: &mut [Self; 4], own: Self, others: [&[Self]; 3]) {
        let [(a, a_rest), (b, b_rest), (c, c_rest)] = others.map(<[_]>::as_chunks::<4>);
        add_one_by_one(sums, own, [a_rest, b_rest, c_rest]);
        if a.is_empty() {
            return;
        }
        let partial = vectorized(
            #[inline(always)]
            || {
                let (own, mut partial) = (Four::new(&[own; 4]), [Four::default(); 4]);
                for ((a, b), c) in a.iter().zip(b).zip(c) {
                    add_term(&mut partial, own, [Four::new(a), Four::new(b), Four::new(c)]);
                }
                partial
            },
        );
        for (sum, Four { re, im }) in sums.iter_mut().zip(partial) {
            *sum += Self::new(re.iter().sum(), im.iter().sum());
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Four {
    re: [f64; 4],
    im: [f64; 4],
}

impl Four {
    #[inline(always)]
    fn new(values: &[Complex64; 4]) -> Self {
        Self { re: array_of(|k| values[k].re), im: array_of(|k| values[k].im) }
    }

    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(Complex64, Complex64) -> Complex64) -> Self {
        let lane = |four: &Self, k: usize| Complex64::new(four.re[k], four.im[k]);
        Self::new(&array_of(|k| operation(lane(&self, k), lane(&other, k))))
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident::$method:ident),*) => {$(
        impl $operator for Four {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, $operator::$method)
            }
        }
    )*};
}

lane_by_lane!(Add::add, Sub::sub, Mul::mul);

impl Complexes for Four {
    #[inline(always)]
    fn inverse(self) -> Self {
        self.zip(self, |a, _| a.inverse())
    }

    #[inline(always)]
    fn folded(self) -> Self {
        self.zip(self, |a, _| a.folded())
    }
}
