//! Binary floating-point numbers, and the fixed-point accumulator that does all their arithmetic.
//!
//! Exponents count whole limbs, so nothing is ever shifted. Sums of products are collected in one
//! window of columns and rounded once, and what falls below the window is never computed.

use std::cmp::Ordering;

use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use smallvec::SmallVec;

use super::magnitude::{binary_exponent, power_of_two};
use crate::arith::array_of;

/// From this length on, a full subquadratic product beats the upper half of a schoolbook one.
const LONG_PRODUCT: usize = 200;

/// ±Σ limbs[i]·2^(64·(low + i)). The first and last limbs are not zero.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Float {
    limbs: SmallVec<[u64; 4]>,
    low: i64,
    negative: bool,
}

impl Clone for Float {
    fn clone(&self) -> Self {
        Self { limbs: SmallVec::from_slice(&self.limbs), ..*self }
    }
}

impl Float {
    #[inline]
    pub fn new(negative: bool, limbs: &[u64], low: i64) -> Self {
        let Some(first) = limbs.iter().position(|&limb| limb != 0) else {
            return Self::default();
        };
        let last = limbs.iter().rposition(|&limb| limb != 0).unwrap_or(first);
        let limbs = SmallVec::from_slice(&limbs[first..=last]);
        Self { limbs, low: low + first as i64, negative }
    }

    /// `value`·2^exponent. Subnormal and non-finite values count as zero.
    pub fn from_f64(value: f64, exponent: i64) -> Self {
        if !value.is_normal() {
            return Self::default();
        }
        let exponent = exponent + binary_exponent(value) - 52;
        let wide = u128::from(value.to_bits() & ((1 << 52) - 1) | 1 << 52) << (exponent & 63);
        Self::new(value < 0.0, &[wide as u64, (wide >> 64) as u64], exponent >> 6)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    pub fn negated(&self) -> Self {
        Self { negative: !self.negative && !self.is_zero(), ..self.clone() }
    }

    /// The position of the lowest limb; huge for zero.
    #[inline]
    pub fn low(&self) -> i64 {
        if self.is_zero() { i64::MAX / 8 } else { self.low }
    }

    /// The least e with |self| < 2^e; hugely negative for zero.
    #[inline]
    pub fn top(&self) -> i64 {
        self.limbs.last().map_or(i64::MIN / 8, |limb| {
            64 * (self.low + self.limbs.len() as i64) - i64::from(limb.leading_zeros())
        })
    }

    /// self·2^-exponent, within two roundings unless it underflows.
    #[inline]
    pub fn scaled(&self, exponent: i64) -> f64 {
        let leading = match self.limbs[..] {
            [] => return 0.0,
            [only] => only as f64,
            [.., second, first] => first as f64 + second as f64 * power_of_two(-64),
        };
        let scale = power_of_two(64 * (self.low + self.limbs.len() as i64 - 1) - exponent);
        if self.negative { -leading * scale } else { leading * scale }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let by_size = (self.top().cmp(&other.top()))
            .then_with(|| self.limbs.iter().rev().cmp(other.limbs.iter().rev()));
        other.negative.cmp(&self.negative).then(if self.negative {
            by_size.reverse()
        } else {
            by_size
        })
    }

    /// The pair (m, e) with self = m·2^e.
    pub fn to_dyadic(&self) -> (Integer, i64) {
        let magnitude = Natural::from_limbs_asc(&self.limbs);
        (Integer::from_sign_and_abs(!self.negative, magnitude), 64 * self.low)
    }

    pub fn to_rational(&self) -> Rational {
        let (mantissa, exponent) = self.to_dyadic();
        Rational::from(mantissa) << exponent
    }
}

/// A sum in progress. Column i has the weight 2^(64·(base + i)); carries wait until the end.
pub(super) struct Accumulator<'a> {
    columns: &'a mut [i128],
    base: i64,
    /// A bound on what has been left out, in units of the second column.
    lost: usize,
}

impl<'a> Accumulator<'a> {
    /// The columns must be zero, and reach two beyond the highest limb of any term.
    #[inline]
    pub fn new(columns: &'a mut [i128], base: i64) -> Self {
        Self { columns, base, lost: 0 }
    }

    #[inline]
    pub fn add(&mut self, term: &Float, subtract: bool) {
        if !term.is_zero() {
            self.add_limbs(&term.limbs, term.low, term.negative != subtract);
        }
    }

    pub fn add_limbs(&mut self, limbs: &[u64], low: i64, negative: bool) {
        let skipped = (self.base - low).clamp(0, limbs.len() as i64) as usize;
        self.lost += usize::from(skipped > 0);
        let columns = &mut self.columns[(low - self.base).max(0) as usize..];
        for (column, &limb) in columns.iter_mut().zip(&limbs[skipped..]) {
            *column += if negative { -i128::from(limb) } else { i128::from(limb) };
        }
    }

    #[inline]
    pub fn add_product(&mut self, a: &Float, b: &Float, subtract: bool) {
        if !a.is_zero() && !b.is_zero() {
            let negative = (a.negative != b.negative) != subtract;
            self.add_limb_product(&a.limbs, &b.limbs, a.low + b.low, negative);
        }
    }

    fn add_limb_product(&mut self, x: &[u64], y: &[u64], low: i64, negative: bool) {
        let (count, shorter) = (x.len() + y.len() - 1, x.len().min(y.len()));
        let skipped = (self.base - low).clamp(0, count as i64) as usize;
        if shorter.min(count - skipped) >= LONG_PRODUCT {
            let product = Natural::from_limbs_asc(x) * Natural::from_limbs_asc(y);
            return self.add_limbs(product.as_limbs_asc(), low, negative);
        }
        if skipped > 0 {
            self.lost += shorter + 1;
        }
        let columns = &mut self.columns[(low - self.base).max(0) as usize..];
        let sign = -i128::from(negative);
        match count - skipped {
            0 => {}
            1 => add_top_columns::<1>(columns, x, y, sign),
            2 => add_top_columns::<2>(columns, x, y, sign),
            3 => add_top_columns::<3>(columns, x, y, sign),
            4 => add_top_columns::<4>(columns, x, y, sign),
            5 => add_top_columns::<5>(columns, x, y, sign),
            6 => add_top_columns::<6>(columns, x, y, sign),
            7 => add_top_columns::<7>(columns, x, y, sign),
            8 => add_top_columns::<8>(columns, x, y, sign),
            kept => add_columns(&mut columns[..=kept], sign, |column| {
                let k = skipped + column;
                let (first, last) = (k.saturating_sub(y.len() - 1), k.min(x.len() - 1));
                x[first..=last].iter().zip(y[k - last..=k - first].iter().rev())
            }),
        }
    }

    /// The sum without its lowest column, and a bound on its error in units of the second one.
    pub fn finish(self, limbs: &mut [u64]) -> (Float, usize) {
        let mut carry = 0;
        for (limb, column) in limbs.iter_mut().zip(self.columns.iter()) {
            carry += column;
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        let negative = carry < 0;
        if negative {
            let mut borrow = true;
            for limb in limbs.iter_mut() {
                (*limb, borrow) = (!*limb).overflowing_add(borrow.into());
            }
        }
        (Float::new(negative, &limbs[1..], self.base + 1), self.lost + usize::from(limbs[0] != 0))
    }
}

/// The highest `N` columns of a product, by loops that the compiler unrolls.
#[inline(always)]
fn add_top_columns<const N: usize>(columns: &mut [i128], x: &[u64], y: &[u64], sign: i128) {
    let leading = |limbs: &[u64]| -> [u64; N] {
        array_of(|i| limbs.get(limbs.len().wrapping_sub(i + 1)).copied().unwrap_or(0))
    };
    let (x, y) = (leading(x), leading(y));
    add_columns(&mut columns[..=N], sign, |k| x[..N - k].iter().zip(y[..N - k].iter().rev()));
}

/// Adds the products of `pairs(k)` to column k, and the last carry to the last column.
/// A `sign` of −1 subtracts them.
#[inline(always)]
fn add_columns<'a, Pairs: Iterator<Item = (&'a u64, &'a u64)>>(
    columns: &mut [i128],
    sign: i128,
    pairs: impl Fn(usize) -> Pairs,
) {
    let Some((last, columns)) = columns.split_last_mut() else { return };
    let mut carry = 0u128;
    for (k, column) in columns.iter_mut().enumerate() {
        let mut overflow = 0u64;
        for (&p, &q) in pairs(k) {
            let (sum, wrapped) = carry.overflowing_add(u128::from(p) * u128::from(q));
            (carry, overflow) = (sum, overflow + u64::from(wrapped));
        }
        *column += (i128::from(carry as u64) ^ sign) - sign;
        carry = carry >> 64 | u128::from(overflow) << 64;
    }
    *last += (carry as i128 ^ sign) - sign;
}
