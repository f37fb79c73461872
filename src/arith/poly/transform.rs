//! Number-theoretic transforms for any prime field, with their tables cached.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::arith::lanes::{PRIME_BITS, Plan, Run};
use crate::arith::prime::PrimeField;
use crate::arith::ring::{Field, Ring};

/// Primes that are 1 modulo 2^30. A field without roots of unity multiplies over the integers,
/// through as many of them as the coefficients need.
static AUXILIARY: LazyLock<[PrimeField; 3]> = LazyLock::new(|| {
    [0x3ffeec0000001, 0x3fff300000001, 0x3fff340000001]
        .map(|p| PrimeField::new(p).expect("the auxiliary moduli are prime"))
});

/// The cache is emptied when it holds this many sizes and moduli.
const CACHE_ENTRIES: usize = 48;

thread_local! {
    static CACHE: RefCell<FxHashMap<(u64, usize), Rc<Plan>>> = RefCell::default();
}

fn cached_plan(field: &PrimeField, size: usize) -> Option<Rc<Plan>> {
    CACHE.with_borrow_mut(|cache| {
        if cache.len() >= CACHE_ENTRIES {
            cache.clear();
        }
        Some(match cache.entry((field.modulus(), size)) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(slot) => slot.insert(Plan::new(*field, size)?.into()).clone(),
        })
    })
}

/// A polynomial's values at roots of unity, modulo each prime of its transform in turn.
pub(crate) struct Spectrum(SmallVec<[Vec<Run>; 1]>);

/// Evaluation and interpolation for sums of products that have at most as many coefficients as
/// its plans.
pub(super) struct Transform {
    field: PrimeField,
    plans: Vec<Rc<Plan>>,
}

impl Transform {
    /// A transform for sums of `terms` products of `length` coefficients, if running it `passes`
    /// times beats `schoolbook` multiplications.
    pub fn if_faster(
        field: &PrimeField,
        length: usize,
        terms: usize,
        passes: usize,
        schoolbook: usize,
    ) -> Option<Self> {
        let (size, p) = (length.next_power_of_two().max(Plan::MIN_SIZE), field.modulus());
        let is_native = p >> PRIME_BITS == 0 && (p - 1).is_multiple_of(size as u64);
        let bits = 2 * (p.ilog2() + 1) + (size * terms.max(1)).ilog2() + 1;
        let count = if is_native { 1 } else { bits.div_ceil(49).min(3) as usize };
        let per_pass = if is_native { size * 4 + 100 } else { (size * 7 + 100) * count };
        schoolbook.checked_sub(passes * per_pass)?;
        let plan = |i: usize| cached_plan(if is_native { field } else { &AUXILIARY[i] }, size);
        Some(Self { field: *field, plans: (0..count).map(plan).collect::<Option<_>>()? })
    }

    pub fn forward(&self, coefficients: &[u64]) -> Spectrum {
        let forward = |plan: &Rc<Plan>| match plan.field.modulus() < self.field.modulus() {
            true => plan.forward(&Vec::from_iter(
                coefficients.iter().map(|&c| plan.field.reduce(c.into())),
            )),
            false => plan.forward(coefficients),
        };
        Spectrum(self.plans.iter().map(forward).collect())
    }

    /// The first `length` coefficients of the sum of the products of the pairs.
    pub fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Spectrum, &'a Spectrum)> + Clone,
        length: usize,
    ) -> Vec<u64> {
        let residues = |k: usize| {
            let pairs = pairs.clone().map(|(a, b)| (&a.0[k][..], &b.0[k][..]));
            let mut residues = self.plans[k].dot(&Vec::from_iter(pairs));
            residues.truncate(length);
            residues
        };
        match self.plans[0].field.modulus() == self.field.modulus() {
            true => residues(0),
            false => self.recombine(&Vec::from_iter((0..self.plans.len()).map(residues))),
        }
    }

    /// Garner's algorithm, from the auxiliary primes to the field.
    fn recombine(&self, residues: &[Vec<u64>]) -> Vec<u64> {
        static INVERSES: LazyLock<[[u64; 3]; 3]> = LazyLock::new(|| {
            AUXILIARY.map(|field| {
                AUXILIARY.map(|p| field.inverse(&field.reduce(p.modulus().into())).unwrap_or(0))
            })
        });
        let (primes, inverses) = (&*AUXILIARY, &*INVERSES);
        let coefficient = |k: usize| {
            let mut digits = [0; 3];
            for (i, (prime, residues)) in primes.iter().zip(residues).enumerate() {
                // The primes increase, so earlier digits are already reduced.
                digits[i] = (0..i).fold(residues[k], |rest, j| {
                    prime.mul(&prime.sub(&rest, &digits[j]), &inverses[i][j])
                });
            }
            (0..residues.len()).rev().fold(0, |high, i| {
                let shifted = u128::from(high) * u128::from(primes[i].modulus());
                self.field.reduce(shifted + u128::from(digits[i]))
            })
        };
        (0..residues[0].len()).map(coefficient).collect()
    }
}
