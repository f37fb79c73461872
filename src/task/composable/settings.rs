//! The field and the random choices of a procedure, and the driver that runs its modular core.

use std::fmt;

use crate::arith::poly::Poly;
use crate::arith::{Irrational, Number, PrimeField, Ring, common_field, integers};
use crate::context::{Context, Observer};
use crate::error::{Error, Result};
use crate::modular::{Image, Primes, recover};

/// The coefficient field, the seed and the observer of a procedure.
#[derive(Clone, Copy, Default)]
pub struct Settings<'a> {
    seed: u64,
    field: Option<PrimeField>,
    observer: Option<&'a dyn Observer>,
}

impl<'a> Settings<'a> {
    /// Characteristic zero, the seed 0 and no observer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the seed of all random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Works modulo a prime.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] unless it is a prime of at most 62 bits.
    pub fn modulus(self, prime: u64) -> Result<Self> {
        let field = PrimeField::new(prime)
            .ok_or_else(|| Error::input(format!("{prime} is not a prime of at most 62 bits")))?;
        Ok(Self { field: Some(field), ..self })
    }

    /// Reports progress to the observer, which may cancel.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Checks that the inputs, given by their numbers and moduli, lie in one field.
    pub(super) fn job<'n>(
        &self,
        numbers: impl IntoIterator<Item = &'n Number>,
        modulus: Option<u64>,
    ) -> Result<Procedure<'a>> {
        if let Some(p) = modulus.filter(|&p| self.field.is_none_or(|field| field.modulus() != p)) {
            return Err(Error::input(format!("the input is modulo {p}; set that modulus")));
        }
        let numbers: Vec<&Number> = numbers.into_iter().collect();
        let is_missing = |c: &&&Number| self.field.is_some_and(|field| field.number(c).is_none());
        if let Some(number) = numbers.iter().find(is_missing) {
            return Err(Error::input(format!("{number} has no value modulo the prime")));
        }
        let irrational = common_field(numbers.iter().filter_map(|number| number.irrational()))?;
        let embedded = |field: PrimeField| irrational.and_then(|own| field.embedding(own));
        let field = self.field.map(|field| embedded(field).unwrap_or(field));
        let context = Context::new(self.seed, self.observer).bound_to(&numbers);
        Ok(Procedure { context, field, irrational })
    }
}

impl fmt::Debug for Settings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modulus = self.field.map(|field| field.modulus());
        f.debug_struct("Settings").field("seed", &self.seed).field("modulus", &modulus).finish()
    }
}

/// One call of a procedure.
pub(super) struct Procedure<'a> {
    pub context: Context<'a>,
    field: Option<PrimeField>,
    irrational: Option<Irrational>,
}

impl Procedure<'_> {
    pub fn modulus(&self) -> Option<u64> {
        self.field.map(|field| field.modulus())
    }

    /// The result modulo the job's prime, or else modulo one of two random primes. If there is
    /// none, the input has the `fault`.
    pub fn sample<T>(
        &self,
        fault: &str,
        core: impl Fn(&PrimeField) -> Result<Option<T>>,
    ) -> Result<(PrimeField, T)> {
        let mut primes = Primes::new(self.context.random("sample"), self.irrational);
        let fields = self.field.map_or_else(|| vec![primes.draw(), primes.draw()], |f| vec![f]);
        for field in fields {
            if let Some(result) = core(&field)? {
                return Ok((field, result));
            }
        }
        Err(Error::input(fault))
    }

    /// The exact polynomials whose images `core` computes.
    pub fn run(
        &self,
        fault: &str,
        core: impl Fn(&PrimeField) -> Result<Option<Vec<Poly>>> + Sync,
    ) -> Result<Vec<Vec<Number>>> {
        self.finish(self.sample(fault, &core)?.1, core)
    }

    /// Like [`Self::run`], given the result of [`Self::sample`].
    pub fn finish(
        &self,
        sample: Vec<Poly>,
        core: impl Fn(&PrimeField) -> Result<Option<Vec<Poly>>> + Sync,
    ) -> Result<Vec<Vec<Number>>> {
        if self.field.is_some() {
            return Ok(sample.iter().map(|a| integers(a.coefficients())).collect());
        }
        let image = |polynomials: Vec<Poly>| Image {
            shape: polynomials.iter().map(|a| a.coefficients().len()).collect(),
            blocks: vec![polynomials.iter().flat_map(Poly::coefficients).copied().collect()],
        };
        let (stage, image) = ("lifting the coefficients", |field: &_| Ok(core(field)?.map(image)));
        let recovered = recover(&self.context, stage, self.irrational, image)?;
        let mut values = recovered.blocks[0].values().into_iter();
        Ok(recovered.shape.iter().map(|&length| values.by_ref().take(length).collect()).collect())
    }
}
