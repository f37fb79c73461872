//! The multiplicities of known zeros, modulo a prime.
//!
//! The colength of (h) + m^(k+1) at a point grows with k until it reaches the multiplicity, and
//! then stays (Macaulay; Dayton and Zeng, 2005).

use num_bigint::BigUint;
use num_traits::One;

use crate::arith::poly::Poly;
use crate::arith::{Jets, Ring};
use crate::modular::ModularPoints;
use crate::program::Program;

/// The most entries in the Macaulay matrix, times its columns, times the degree of q.
const MAX_WORK: usize = 30_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Multiplicity {
    Exactly(BigUint),
    AboveOne,
    Unknown,
}

impl Multiplicity {
    pub fn value(&self) -> Option<&BigUint> {
        match self {
            Self::Exactly(value) => Some(value),
            Self::AboveOne | Self::Unknown => None,
        }
    }

    pub fn is_one(&self) -> bool {
        self.value().is_some_and(One::is_one)
    }

    pub fn is_above_one(&self) -> bool {
        !self.is_one() && *self != Self::Unknown
    }

    pub fn lower_bound(&self) -> BigUint {
        self.value().cloned().unwrap_or_else(|| (1 + u32::from(self.is_above_one())).into())
    }

    /// Whether an orbit may claim this multiplicity, where `None` claims one above 1.
    pub fn admits(&self, claimed: Option<&BigUint>) -> bool {
        match (self, claimed) {
            (Self::Exactly(value), Some(claimed)) => value == claimed,
            (_, Some(claimed)) => *claimed >= self.lower_bound(),
            (_, None) => !self.is_one(),
        }
    }

    pub fn times(self, factor: &BigUint) -> Self {
        if let Self::Exactly(value) = self { Self::Exactly(value * factor) } else { self }
    }
}

/// Splits q by the multiplicity of its points as zeros of h; `None` if h has no image.
pub(super) fn split(h: &Program, points: &ModularPoints) -> Option<Vec<(Poly, Multiplicity)>> {
    let (n, mut found, mut pending) = (h.input_count(), Vec::new(), Vec::new());
    for (factor, rank) in points.ranks(&h.jacobian(), n)? {
        match n - rank {
            0 => found.push((factor, Multiplicity::Exactly(BigUint::one()))),
            corank => pending.push((factor, 1, 1 + corank)),
        }
    }
    while let Some((factor, order, colength)) = pending.pop() {
        let Some(colengths) = colengths(h, &points.restrict(&factor), order + 1) else {
            found.push((factor, Multiplicity::AboveOne));
            continue;
        };
        for (factor, next) in colengths {
            match next == colength {
                true => found.push((factor, Multiplicity::Exactly(next.into()))),
                false => pending.push((factor, order + 1, next)),
            }
        }
    }
    Some(found)
}

/// Splits q by the colength of (h) + m^(order+1); `None` if that is too much work.
fn colengths(h: &Program, points: &ModularPoints, order: usize) -> Option<Vec<(Poly, usize)>> {
    let n = h.input_count();
    let columns = (1..=order).fold(1, |count: usize, k| count.saturating_mul(n + k) / k);
    let work = columns.saturating_pow(3).saturating_mul(h.output_count() * points.q().degree());
    if work > MAX_WORK {
        return None;
    }
    let jets = Jets::new(&points.ring, n, order);
    let displaced =
        |(i, y): (usize, &Poly)| jets.add(&jets.constant(y.clone()), &jets.monomial(1 + i));
    let series = h.run(&jets, &points.y.iter().enumerate().map(displaced).collect::<Vec<_>>())?;
    let multiples = |a| (0..columns).map(move |k| (a, k));
    let rows = series.iter().flat_map(multiples).map(|(a, k)| jets.mul(&jets.monomial(k), a));
    let rows: Vec<_> = rows.filter(|row| !row.iter().all(Poly::is_zero)).collect();
    Some(
        points.ring.split_by_rank(&rows).into_iter().map(|(q, rank)| (q, columns - rank)).collect(),
    )
}
