//! Random points at which polynomial identities are tested.

use super::confidence::rounds;
use super::primes::Primes;
use crate::arith::{Irrational, PrimeField, joined};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::program::{Evaluator, Program};

/// A given prime must exceed the degrees by this factor to offer enough points.
const ROOM: u64 = 8;

/// A prime field that stands for the coefficient field, and how many points make a test in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sampler {
    pub field: PrimeField,
    pub rounds: usize,
    /// Whether the field is the system's own, and not an image of the exact numbers.
    pub is_given: bool,
}

impl Sampler {
    /// A random image of the exact numbers, in which all the programs can run.
    pub fn exact(context: &Context, programs: &[&Program], further: &[Irrational]) -> Self {
        let own = joined(programs.iter().filter_map(|program| program.irrational())).into_iter();
        let mut primes = Primes::new(context.random("sampler"), own.chain(further.iter().copied()));
        let degree = programs.iter().map(|program| program.degree()).max().unwrap_or(0);
        loop {
            let field = primes.draw();
            if programs.iter().all(|program| program.runs_in(&field)) {
                return Self { field, rounds: rounds(&field, degree), is_given: false };
            }
        }
    }

    /// The system's own field; `None` if it is too small for identities of this degree.
    pub fn given(field: PrimeField, degree: u64) -> Option<Self> {
        let has_room = field.modulus() / ROOM >= degree.max(1);
        has_room.then(|| Self { field, rounds: rounds(&field, degree), is_given: true })
    }

    pub fn evaluator<'a>(&'a self, program: &'a Program) -> Result<Evaluator<'a, PrimeField>> {
        Evaluator::new(program, &self.field).ok_or_else(|| no_image(&self.field))
    }

    /// Whether two programs have images in the field, and the same values at the points of a test.
    pub fn agree(&self, context: &Context, a: &Program, b: &Program) -> bool {
        let evaluators = Evaluator::new(a, &self.field).zip(Evaluator::new(b, &self.field));
        let points = self.points(context, "identity", a.input_count());
        a.input_count() == b.input_count()
            && evaluators.is_some_and(|(a, b)| points.iter().all(|x| a.run(x) == b.run(x)))
    }

    /// The points of one test.
    pub fn points(&self, context: &Context, purpose: &str, length: usize) -> Vec<Vec<u64>> {
        let mut random = context.random(purpose);
        (0..self.rounds).map(|_| self.field.random_point(length, &mut random)).collect()
    }
}

pub(crate) fn no_image(field: &PrimeField) -> Error {
    Error::input(format!(
        "a coefficient that this job needs does not exist modulo {}; choose another prime",
        field.modulus()
    ))
}

pub(crate) fn too_small(field: &PrimeField) -> Error {
    Error::input(format!(
        "the prime {} is too small to rewrite these equations; choose a larger one",
        field.modulus()
    ))
}
