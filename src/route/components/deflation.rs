//! Equations on which a component is regular, however singular the given ones are there.
//!
//! Where the Jacobian has too low a rank r along a component, r of the equations define a vector
//! field that is tangent to them. The derivatives of the others along it vanish on the component
//! too. The field leaves the solutions, so some derivative raises the rank.

use crate::arith::poly::Poly;
use crate::arith::{Number, Ring, linear};
use crate::context::{Context, Random};
use crate::engine::Classes;
use crate::modular::ModularPoints;
use crate::program::{Builder, Node, Program};

/// The bound on the random integers in combinations and directions.
const SPREAD: i64 = 1 << 10;
/// Derivatives of at most this many terms are kept expanded.
const SHORT: usize = 64;
/// The most steps of a derivative.
const MAX_STEPS: usize = 200_000;

/// The equations after some ranks have been seen.
#[derive(Clone)]
pub(super) struct Deflation {
    codimension: usize,
    /// Their gradients are independent.
    kept: Program,
    /// With those, they define the component.
    others: Program,
    /// The latest derivative of the others.
    latest: Program,
    field: Program,
    ranks: Vec<usize>,
}

impl Deflation {
    pub fn new(equations: &Program, codimension: usize) -> Self {
        let (none, latest) = (equations.select([]), equations.clone());
        Self {
            codimension,
            kept: none.clone(),
            others: none.clone(),
            latest,
            field: none,
            ranks: Vec::new(),
        }
    }

    /// Splits points on components of the codimension by the ranks that they go through. `None` if
    /// one is a special point of its component, or the derivatives grow too long.
    pub fn classify(&self, context: &Context, points: &ModularPoints) -> Option<Classes> {
        let (mut classes, mut pending): (Classes, Vec<(Poly, Self)>) =
            (Vec::new(), vec![(points.q().clone(), self.clone())]);
        while let Some((factor, stage)) = pending.pop() {
            let all = joined(&stage.kept, &stage.latest);
            for (factor, rank) in
                points.restrict(&factor).ranks(&all.jacobian(), all.input_count())?
            {
                if rank == self.codimension {
                    classes.push((factor, [&stage.ranks[..], &[rank]].concat()));
                } else if (stage.kept.output_count()..self.codimension).contains(&rank)
                    && all.steps().len() <= MAX_STEPS
                    && !stage.is_stuck()
                {
                    pending.push((factor, stage.next(context, rank)));
                } else {
                    return None;
                }
            }
        }
        Some(classes)
    }

    /// Whether further derivatives cannot help, or are more than a generic point needs.
    fn is_stuck(&self) -> bool {
        self.latest.degree() == 0 || self.ranks.len() > MAX_STEPS.isqrt()
    }

    /// As many equations as the codimension, for the points that [`Self::classify`] gave this label.
    pub fn equations(&self, context: &Context, label: &[usize]) -> Program {
        label.iter().fold(self.clone(), |stage, &rank| stage.next(context, rank)).kept
    }

    fn next(&self, context: &Context, rank: usize) -> Self {
        let mut next = self.clone();
        next.ranks.push(rank);
        let gain = rank - self.kept.output_count();
        if gain > 0 || self.ranks.is_empty() {
            let random = &mut context.bound_to(&next.ranks).random("deflation");
            next.kept = joined(&self.kept, &combinations(&self.latest, gain, random));
            if rank == self.codimension {
                return next;
            }
            next.others =
                combinations(&joined(&self.others, &self.latest), self.codimension - rank, random);
            (next.latest, next.field) = (next.others.clone(), tangent_field(&next.kept, random));
        }
        next.latest = next.latest.derivative_along(&next.field);
        if let Some(short) = next.latest.expand_exactly(SHORT) {
            next.latest = Program::from_expanded(next.latest.input_count(), &short);
        }
        next
    }
}

fn joined(a: &Program, b: &Program) -> Program {
    Program::joined(a.input_count(), &[a.clone(), b.clone()])
}

fn random_vector(length: usize, random: &mut Random) -> Vec<Number> {
    (0..length).map(|_| (random.within(SPREAD) | 1).into()).collect()
}

/// This many random combinations, or the polynomials themselves if they are as many.
fn combinations(polynomials: &Program, count: usize, random: &mut Random) -> Program {
    let given = polynomials.output_count();
    if count == given {
        return polynomials.clone();
    }
    let rows = Vec::from_iter((0..count).map(|_| random_vector(given, random)));
    Program::linear(given, &rows).compose(polynomials)
}

/// The combination of r + 1 random directions along which r equations are constant, by Cramer's rule.
fn tangent_field(equations: &Program, random: &mut Random) -> Program {
    let (n, rank) = (equations.input_count(), equations.output_count());
    let directions = Vec::from_iter((0..=rank).map(|_| random_vector(n, random)));
    Program::build(n, |builder, x| {
        let gradients = builder.gradients(equations, x);
        let slopes = |direction: &Vec<Number>| {
            Vec::from_iter(
                gradients.iter().map(|gradient| builder.linear_form(direction, gradient)),
            )
        };
        let matrix = linear::transpose(&Vec::from_iter(directions[..rank].iter().map(slopes)));
        let weights = kernel_vector(builder, &matrix, &slopes(&directions[rank]));
        linear::transpose(&directions)
            .iter()
            .map(|row| builder.linear_form(row, &weights))
            .collect()
    })
}

/// ±(−adj(A)·b, det A), which (A | b) annihilates, by Faddeev and LeVerrier's recurrence.
fn kernel_vector(builder: &Builder, matrix: &[Vec<Node>], last: &[Node]) -> Vec<Node> {
    let size = matrix.len();
    let (mut coefficient, mut columns) = (builder.one(), vec![vec![builder.zero(); size]; size]);
    let mut adjugate = Vec::new();
    for k in 1..=size {
        columns
            .iter_mut()
            .enumerate()
            .for_each(|(j, column)| column[j] = builder.add(&column[j], &coefficient));
        adjugate = linear::transpose(&columns);
        columns = columns.iter().map(|column| builder.apply(matrix, column)).collect();
        let trace = builder.sum(&Vec::from_iter((0..size).map(|j| columns[j][j])));
        coefficient =
            builder.mul(&builder.constant(&(Number::from(-1) / Number::from(k as i64))), &trace);
    }
    builder.apply(&adjugate, last).into_iter().chain([coefficient]).collect()
}
