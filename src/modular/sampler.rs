//! Random points at which polynomial identities are tested.

use super::confidence::rounds;
use super::primes::Primes;
use crate::arith::{Irrational, PrimeField, linear};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::program::{Evaluator, Program};

/// A given prime must exceed the degrees by this factor to offer enough points.
const ROOM: u64 = 8;
/// The rank that a search for independent outputs first allows for.
const FIRST_ROOM: usize = 32;

/// A prime field that stands for the coefficient field, and how many points make a test in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sampler {
    pub field: PrimeField,
    pub rounds: usize,
    /// Whether the field is the system's own, and not an image of Q or Q(√d).
    pub is_given: bool,
}

/// Linearly independent outputs of a program, and points at which they show it.
pub(crate) struct Independent {
    pub outputs: Vec<usize>,
    pub points: Vec<Vec<u64>>,
    /// For each point, the values of those outputs.
    pub values: Vec<Vec<u64>>,
}

impl Sampler {
    /// A random image of the exact numbers, in which all the programs can run.
    pub fn exact(context: &Context, programs: &[&Program], further: &[Irrational]) -> Self {
        let own = programs.iter().filter_map(|program| program.irrational());
        let mut primes = Primes::new(context.random("sampler"), own.chain(further.iter().copied()));
        let degree = programs.iter().map(|program| program.degree()).max().unwrap_or(0);
        loop {
            let field = primes.draw();
            if programs.iter().all(|program| Evaluator::new(program, &field).is_some()) {
                return Self { field, rounds: rounds(&field, degree), is_given: false };
            }
        }
    }

    /// The system's own field; `None` if it is too small for identities of this degree.
    pub fn given(field: PrimeField, degree: u64) -> Option<Self> {
        (field.modulus() / ROOM >= degree.max(1)).then(|| Self {
            field,
            rounds: rounds(&field, degree),
            is_given: true,
        })
    }

    pub fn evaluator<'a>(&'a self, program: &'a Program) -> Result<Evaluator<'a, PrimeField>> {
        Evaluator::new(program, &self.field).ok_or_else(|| no_image(&self.field))
    }

    /// The outputs that do not depend linearly on earlier ones; `None` if they are more than `most`.
    /// The cost follows their number, however many others there are.
    pub fn independent_outputs(
        &self,
        context: &Context,
        program: &Program,
        most: usize,
    ) -> Result<Option<Independent>> {
        let (evaluator, mut random) = (self.evaluator(program)?, context.random("span"));
        let (count, width) = (program.output_count(), program.input_count());
        let (mut points, mut values) = (Vec::new(), Vec::new());
        let mut room = count.min(most).min(FIRST_ROOM.max(2 * width));
        loop {
            while points.len() < room * (1 + usize::from(self.is_given)) + self.rounds {
                context.check()?;
                points.push(self.field.random_point(width, &mut random));
                values.push(evaluator.run(&points[points.len() - 1]));
            }
            if let Some(outputs) = linear::independent_columns(&self.field, &values, room) {
                let select = |row: &Vec<u64>| outputs.iter().map(|&i| row[i]).collect();
                let values = values.iter().map(select).collect();
                return Ok(Some(Independent { outputs, points, values }));
            } else if room >= most {
                return Ok(None);
            }
            room = count.min(most).min(2 * room);
        }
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
