//! The multiplicities of known zeros, modulo a prime.
//!
//! The colength of (h) + m^(k+1) at a point grows with k until it reaches the multiplicity, and
//! then stays (Macaulay; Dayton and Zeng, 2005).

use num_bigint::BigUint;
use num_traits::One;
use rustc_hash::FxHashMap;

use crate::arith::poly::{Poly, Quotient};
use crate::arith::{Number, Ring};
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

/// Power series in several variables, cut after one degree. The monomials 1, x_1, …, x_n come first.
struct Jets<'a> {
    ring: &'a Quotient,
    /// Entry (i, j) is the index of the product of two monomials, as far as it is not cut.
    products: Vec<Vec<usize>>,
}

impl<'a> Jets<'a> {
    fn new(ring: &'a Quotient, variables: usize, order: usize) -> Self {
        // A monomial is the ascending list of its factors. They come in order of degree.
        let mut monomials: Vec<Vec<usize>> = vec![Vec::new()];
        let mut next = 0;
        while let Some(monomial) = monomials.get(next).filter(|m| m.len() < order).cloned() {
            let factors = monomial.last().copied().unwrap_or(0)..variables;
            monomials.extend(factors.map(|i| [&monomial[..], &[i]].concat()));
            next += 1;
        }
        let index: FxHashMap<_, _> = monomials.iter().zip(0..).collect();
        let product = |a: &[usize], b: &[usize]| {
            let mut factors = [a, b].concat();
            factors.sort_unstable();
            index.get(&factors).copied()
        };
        let row = |a: &Vec<usize>| monomials.iter().map_while(|b| product(a, b)).collect();
        Self { ring, products: monomials.iter().map(row).collect() }
    }

    fn constant(&self, value: Poly) -> Vec<Poly> {
        let mut series = vec![Poly::default(); self.products.len()];
        series[0] = value;
        series
    }

    fn monomial(&self, index: usize) -> Vec<Poly> {
        let mut series = self.one();
        series.swap(0, index);
        series
    }
}

impl Ring for Jets<'_> {
    type Element = Vec<Poly>;

    fn integer(&self, value: i64) -> Vec<Poly> {
        self.constant(self.ring.integer(value))
    }

    fn number(&self, value: &Number) -> Option<Vec<Poly>> {
        Some(self.constant(self.ring.number(value)?))
    }

    fn add(&self, a: &Vec<Poly>, b: &Vec<Poly>) -> Vec<Poly> {
        a.iter().zip(b).map(|(a, b)| self.ring.add(a, b)).collect()
    }

    fn sub(&self, a: &Vec<Poly>, b: &Vec<Poly>) -> Vec<Poly> {
        a.iter().zip(b).map(|(a, b)| self.ring.sub(a, b)).collect()
    }

    fn mul(&self, a: &Vec<Poly>, b: &Vec<Poly>) -> Vec<Poly> {
        let mut series = self.zero();
        for (a, products) in a.iter().zip(&self.products).filter(|(a, _)| !a.is_zero()) {
            for (b, &k) in b.iter().zip(products).filter(|(b, _)| !b.is_zero()) {
                series[k] = self.ring.add(&series[k], &self.ring.mul(a, b));
            }
        }
        series
    }
}
