//! Number-theoretic transforms for any prime field, with their tables cached.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use tfhe_ntt::prime64::Plan;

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

/// A table is built once schoolbook products have wasted about as much time as building it takes.
/// Most primes of a multi-modular computation see only a few small products, and never get one.
enum CachedPlan {
    Wasted(usize),
    Built(Rc<Plan>),
}

thread_local! {
    static CACHE: RefCell<FxHashMap<(u64, usize), CachedPlan>> = RefCell::default();
}

fn cached_plan(modulus: u64, size: usize, saving: usize) -> Option<Rc<Plan>> {
    CACHE.with_borrow_mut(|cache| {
        if cache.len() >= CACHE_ENTRIES {
            cache.clear();
        }
        let entry = cache.entry((modulus, size)).or_insert(CachedPlan::Wasted(0));
        if let CachedPlan::Wasted(wasted) = entry {
            *wasted = wasted.saturating_add(saving);
            if *wasted >= 30_000 + 60 * size {
                *entry = CachedPlan::Built(Rc::new(Plan::try_new(size, modulus)?));
            }
        }
        match entry {
            CachedPlan::Built(plan) => Some(Rc::clone(plan)),
            CachedPlan::Wasted(_) => None,
        }
    })
}

/// A polynomial's values at roots of unity, modulo each prime of its transform in turn.
pub(super) struct Spectrum(Vec<u64>);

/// Evaluation and interpolation for sums of products that have at most `size` coefficients.
pub(super) struct Transform {
    field: PrimeField,
    size: usize,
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
        let (size, p) = (length.next_power_of_two().max(32), field.modulus());
        let is_native = (p - 1).is_multiple_of(2 * size as u64);
        let bits = 2 * (p.ilog2() + 1) + (size * terms.max(1)).ilog2() + 1;
        let count = if is_native { 1 } else { bits.div_ceil(49).min(3) as usize };
        let per_pass = if is_native { size * 4 + 100 } else { (size * 7 + 100) * count };
        let saving = schoolbook.checked_sub(passes * per_pass)?;
        let plans = (0..count)
            .map(|i| cached_plan(if is_native { p } else { AUXILIARY[i].modulus() }, size, saving));
        Some(Self { field: *field, size, plans: plans.collect::<Option<_>>()? })
    }

    pub fn forward(&self, coefficients: &[u64]) -> Spectrum {
        let mut values = vec![0; self.size * self.plans.len()];
        let blocks = values.chunks_mut(self.size).zip(&self.plans);
        for (index, (block, plan)) in blocks.enumerate() {
            block[..coefficients.len()].copy_from_slice(coefficients);
            if plan.modulus() < self.field.modulus() {
                let auxiliary = &AUXILIARY[index];
                block.iter_mut().for_each(|c| *c = auxiliary.reduce((*c).into()));
            }
            plan.fwd(block);
        }
        Spectrum(values)
    }

    /// The first `length` coefficients of the sum of the products of the pairs.
    pub fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Spectrum, &'a Spectrum)>,
        length: usize,
    ) -> Vec<u64> {
        let size = self.size;
        let mut sum = vec![0; size * self.plans.len()];
        for (a, b) in pairs {
            let blocks = sum.chunks_mut(size).zip(a.0.chunks(size).zip(b.0.chunks(size)));
            blocks
                .zip(&self.plans)
                .for_each(|((sum, (a, b)), plan)| plan.mul_accumulate(sum, a, b));
        }
        for (block, plan) in sum.chunks_mut(size).zip(&self.plans) {
            plan.normalize(block);
            plan.inv(block);
        }
        let length = length.min(size);
        if self.plans[0].modulus() != self.field.modulus() {
            self.recombine(&mut sum, length);
        }
        sum.truncate(length);
        sum
    }

    /// Garner's algorithm, from the auxiliary primes to the field. The result is in the first block.
    fn recombine(&self, residues: &mut [u64], length: usize) {
        static INVERSES: LazyLock<[[u64; 3]; 3]> = LazyLock::new(|| {
            AUXILIARY.map(|field| {
                AUXILIARY.map(|p| field.inverse(&field.reduce(p.modulus().into())).unwrap_or(0))
            })
        });
        let (primes, inverses, count) = (&*AUXILIARY, &*INVERSES, self.plans.len());
        for k in 0..length {
            let mut digits = [0; 3];
            for (i, prime) in primes.iter().enumerate().take(count) {
                // The primes increase, so earlier digits are already reduced.
                digits[i] = (0..i).fold(residues[i * self.size + k], |rest, j| {
                    prime.mul(&prime.sub(&rest, &digits[j]), &inverses[i][j])
                });
            }
            residues[k] = (0..count).rev().fold(0, |high, i| {
                let shifted = u128::from(high) * u128::from(primes[i].modulus());
                self.field.reduce(shifted + u128::from(digits[i]))
            });
        }
    }
}
