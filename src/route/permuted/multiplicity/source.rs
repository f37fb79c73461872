//! From multiplicities modulo primes to the exact pieces of a part.

use num_bigint::BigUint;

use crate::arith::PrimeField;
use crate::arith::poly::Poly;
use crate::context::Context;
use crate::engine::Part;
use crate::error::Result;
use crate::modular::ModularPoints;
use crate::route::job::Job;

/// A part, split by the multiplicity in the system. `None` is one above 1.
pub(in crate::route::permuted) type Pieces = Vec<(Part, Option<BigUint>)>;

/// The same for the q of some points modulo a prime. No multiplicity comes twice.
pub(super) type FactorMultiplicities = Vec<(Poly, Option<BigUint>)>;

type Compute<'a, T> = dyn Fn(&PrimeField) -> Result<Option<T>> + Sync + 'a;

/// Something that is computed modulo primes, and tells multiplicities. One prime serves every part
/// whose orbits agree in theirs.
pub(super) struct ModularSource<'a, T> {
    job: Job<'a>,
    sample: PrimeField,
    first: T,
    compute: Box<Compute<'a, T>>,
}

impl<'a, T: Sync> ModularSource<'a, T> {
    /// `None` if `compute` gives nothing for the first prime. For a later one that is bad luck.
    pub fn new(
        context: &Context,
        job: Job<'a>,
        compute: impl Fn(&PrimeField) -> Result<Option<T>> + Sync + 'a,
    ) -> Result<Option<Self>> {
        let (sample, compute) = (first_prime(context, job), Box::new(compute));
        Ok(compute(&sample)?.map(|first| Self { job, sample, first, compute }))
    }

    /// `None` if `classify` gives nothing for the first prime, or by bad luck.
    pub fn split(
        &self,
        context: &Context,
        part: &Part,
        classify: impl Fn(&T, &ModularPoints) -> Option<FactorMultiplicities> + Sync,
    ) -> Result<Option<Pieces>> {
        split_part(context, self.job, &self.sample, part, |field, points| {
            Ok(match *field == self.sample {
                true => classify(&self.first, points),
                false => (self.compute)(field)?.and_then(|known| classify(&known, points)),
            })
        })
    }
}

pub(super) fn first_prime(context: &Context, job: Job) -> PrimeField {
    job.prime(&context.bound_to("census"))
}

/// `None` if `classify` gives nothing for the prime `sample`, or by bad luck.
pub(super) fn split_part(
    context: &Context,
    job: Job,
    sample: &PrimeField,
    part: &Part,
    classify: impl Fn(&PrimeField, &ModularPoints) -> Result<Option<FactorMultiplicities>> + Sync,
) -> Result<Option<Pieces>> {
    // A label holds the digits of a multiplicity, so that of an unknown one is empty.
    let labelled = |(q, multiplicity): (Poly, Option<BigUint>)| {
        let digits = multiplicity.iter().flat_map(BigUint::iter_u32_digits);
        (q, digits.map(|digit| digit as usize).collect())
    };
    let pieces = job.engine().split(context, sample, part, |field, points| {
        Ok(classify(field, points)?.map(|all| all.into_iter().map(labelled).collect()))
    })?;
    let with_multiplicity = |piece: Part| {
        let digits = Vec::from_iter(piece.label.iter().map(|&digit| digit as u32));
        let multiplicity = (!digits.is_empty()).then(|| BigUint::new(digits));
        (Part { label: part.label.clone(), ..piece }, multiplicity)
    };
    Ok(pieces.map(|pieces| pieces.into_iter().map(with_multiplicity).collect()))
}

/// From the number of points that each orbit of this size stands for; `None` if it does not divide.
pub(super) fn per_point(
    totals: Vec<(Poly, BigUint)>,
    size: &BigUint,
) -> Option<FactorMultiplicities> {
    let divided = |(q, total): (Poly, BigUint)| {
        (total >= *size && &total % size == BigUint::ZERO).then(|| (q, Some(total / size)))
    };
    totals.into_iter().map(divided).collect()
}
