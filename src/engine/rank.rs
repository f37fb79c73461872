//! Conditions that say where some polynomials do not vanish, as the ranks of matrices.

use crate::arith::poly::Poly;
use crate::arith::{Ring, linear};
use crate::modular::ModularPoints;
use crate::numeric::ball::{Ball, Balls};
use crate::program::Program;

/// A point passes if the matrix has independent columns there.
#[derive(Clone, Debug)]
pub(crate) struct RankTest {
    /// Row by row.
    pub entries: Program,
    pub width: usize,
}

impl RankTest {
    /// The test at the values of a map.
    pub fn after(&self, map: &Program) -> Self {
        Self { entries: self.entries.compose(map), width: self.width }
    }

    /// The factor of `q` whose points pass all the tests; `None` for an unlucky prime.
    pub fn passing(tests: &[Self], points: &ModularPoints, q: &Poly) -> Option<Poly> {
        tests.iter().filter(|test| test.width > 0).try_fold(q.clone(), |q, test| match q.degree() {
            0 => Some(q),
            _ => points.restrict(&q).full_rank_factor(&test.entries, test.width),
        })
    }

    /// `true` proves that every point in the balls passes all the tests.
    pub fn are_passed(tests: &[Self], ring: &Balls, point: &[Ball]) -> bool {
        tests
            .iter()
            .all(|test| test.width == 0 || ring.has_full_rank(&test.entries, test.width, point))
    }

    /// The equations in further unknowns, which have one value at a solution that passes the tests
    /// and none at any other. Each matrix must be that of a product in a ring whose first basis
    /// vector is 1, and its unknowns are the inverse (Rabinowitsch's trick).
    pub(super) fn saturation(tests: &[Self], equations: &Program) -> Program {
        let count = equations.input_count();
        let further: usize = tests.iter().map(|test| test.width).sum();
        Program::build(count + further, |builder, all| {
            let (y, mut rest) = all.split_at(count);
            let mut outputs = builder.call(equations, y);
            for Self { entries, width } in tests {
                let columns = linear::transpose(&linear::rows(&builder.call(entries, y), *width));
                let mut product = builder.apply(&columns, &rest[..*width]);
                product[0] = builder.sub(&product[0], &builder.one());
                outputs.extend(product);
                rest = &rest[*width..];
            }
            outputs
        })
    }
}
