//! The roots of unity c for which x_i → c_i·x_j keeps a span, for a given permutation.

use malachite_base::num::basic::traits::Zero;
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use rustc_hash::FxHashMap;

use super::congruences::{Congruence, Congruences, fractional};
use super::table::SpanTable;
use crate::arith::{Field, Ring};
use crate::partition::DisjointSets;

/// The scalings of the variables that are considered.
pub(super) struct Scalings<'a> {
    table: &'a SpanTable,
    /// The angle of each root of unity among the coefficients' field, by its residue.
    logarithms: &'a FxHashMap<u64, Rational>,
    /// The limits on their orders, as congruences.
    limits: Congruences,
    edges: Vec<(usize, usize)>,
    /// The edges whose congruences imply those of the others, as far as those can hold.
    deciding: Vec<usize>,
    /// The congruences of those that keep the span with no permutation.
    pub kernel: Congruences,
}

impl<'a> Scalings<'a> {
    /// The scaling of each variable must have an order that divides its limit. That may be 0.
    pub fn new(
        table: &'a SpanTable,
        logarithms: &'a FxHashMap<u64, Rational>,
        orders: &[u64],
    ) -> Self {
        let mut limits = Congruences::new(orders.len());
        for (i, &order) in orders.iter().enumerate() {
            let coefficients =
                (0..orders.len()).map(|j| Integer::from(if i == j { order } else { 0 }));
            limits
                .insert(Congruence { coefficients: coefficients.collect(), value: Rational::ZERO });
        }
        let (kernel, edges) = (limits.clone(), Vec::from_iter(table.edges()));
        let mut all = Self { table, logarithms, limits, edges, deciding: Vec::new(), kernel };
        // An edge that closes a cycle adds nothing, and neither does any once no scaling is left.
        let mut joined = DisjointSets::new(table.columns.len());
        for (index, &(a, b)) in all.edges.iter().enumerate() {
            let [a, b] = [a, b].map(|column| joined.least(column));
            joined.join(a, b);
            if a != b && all.kernel.insert(all.congruence(index, Rational::ZERO, orders.len())) {
                all.deciding.push(index);
                if all.kernel.choices().is_some_and(|own| own.iter().all(|count| *count == 1)) {
                    break;
                }
            }
        }
        all
    }

    /// The angles of one scaling that gives the edges these [ratios](SpanTable::ratios).
    pub fn solve(&self, ratios: &[[u64; 2]], variables: usize) -> Option<Vec<Rational>> {
        let (field, half) = (&self.table.field, Rational::from_signeds(1, 2));
        let angle = |[above, below]: &[u64; 2]| match above {
            _ if above == below => Some(Rational::ZERO),
            _ if *above == field.neg(below) => Some(half.clone()),
            _ => self.logarithms.get(&field.mul(above, &field.inverse(below)?)).cloned(),
        };
        let wanted: Vec<Rational> = ratios.iter().map(angle).collect::<Option<_>>()?;
        if wanted.iter().all(|angle| *angle == 0) {
            return Some(vec![Rational::ZERO; variables]);
        }
        let mut all = self.limits.clone();
        for &edge in &self.deciding {
            all.insert(self.congruence(edge, wanted[edge].clone(), variables));
        }
        let angles = all.solution(None);
        let turn = |powers: &[(usize, u32)]| {
            powers.iter().map(|&(i, e)| &angles[i] * Rational::from(e)).sum()
        };
        let turns: Vec<Rational> =
            self.table.columns.iter().map(|column| turn(&column.powers)).collect();
        let holds = |(&(pivot, column), wanted): (&(usize, usize), &Rational)| {
            fractional(&turns[column] - &turns[pivot]) == *wanted
        };
        let is_allowed = self.limits.are_met_by(&angles);
        (is_allowed && self.edges.iter().zip(&wanted).all(holds)).then_some(angles)
    }

    fn congruence(&self, edge: usize, value: Rational, variables: usize) -> Congruence {
        let (mut coefficients, (pivot, column)) =
            (vec![Integer::ZERO; variables], self.edges[edge]);
        self.table.columns[column]
            .powers
            .iter()
            .for_each(|&(i, e)| coefficients[i] += Integer::from(e));
        self.table.columns[pivot]
            .powers
            .iter()
            .for_each(|&(i, e)| coefficients[i] -= Integer::from(e));
        Congruence { coefficients, value }
    }
}
