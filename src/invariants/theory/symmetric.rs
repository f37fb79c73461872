//! The three classical bases of the symmetric polynomials.

use crate::arith::{Number, Ring};
use crate::group::elementary;
use crate::program::{Builder, Node, Program};

/// A set of basic invariants of S_n, of the degrees 1 to n.
///
/// ```
/// use chevalley::{Number, SymmetricBasis::{Complete, Elementary, PowerSums}};
///
/// let newton = Elementary.in_terms_of(PowerSums, 3).expand(10)?.remove(1);
/// assert_eq!(newton.renamed(&["p1", "p2", "p3"])?.to_string(), "1/2*p1^2 - 1/2*p2");
/// let values = Complete.polynomials(2).evaluate(&[1, 2].map(Number::from))?;
/// assert_eq!(values, [3, 7].map(Number::from));
/// # Ok::<(), chevalley::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymmetricBasis {
    /// e_k, the sum of the products of k different variables. The catalogue uses these.
    Elementary,
    /// p_k, the sum of the k-th powers.
    PowerSums,
    /// h_k, the sum of all monomials of degree k.
    Complete,
}

impl SymmetricBasis {
    /// The n polynomials in n variables.
    pub fn polynomials(self, n: usize) -> Program {
        Program::build(n, |builder, x| self.convert(builder, &elementary(builder, x), false))
    }

    /// The n polynomials of this basis, in those of the other.
    pub fn in_terms_of(self, other: Self, n: usize) -> Program {
        Program::build(n, |builder, y| {
            self.convert(builder, &other.convert(builder, y, true), false)
        })
    }

    /// This basis b from the elementary one, or the reverse, by the recurrence
    /// b_k − e_1·b_(k−1) + … ± w·e_k = 0. Power sums have w = k, and complete polynomials w = 1.
    fn convert(self, builder: &Builder, given: &[Node], to_elementary: bool) -> Vec<Node> {
        if self == Self::Elementary {
            return given.to_vec();
        }
        let mut found: Vec<Node> = Vec::new();
        for (k, value) in (1..).zip(given) {
            let before = &given[..found.len()];
            let (e, b) = if to_elementary { (&found[..], before) } else { (before, &found[..]) };
            let products: Vec<_> =
                e.iter().zip(b.iter().rev()).map(|(e, b)| builder.mul(e, b)).collect();
            let middle = builder.signed_sum(products.iter().zip([false, true].into_iter().cycle()));
            let weight = if self == Self::PowerSums { k } else { 1 };
            let weight = Number::from(if k % 2 == 1 { weight } else { -weight });
            found.push(if to_elementary {
                let scale = builder.constant(&(Number::from(1) / weight));
                builder.mul(&scale, &builder.sub(value, &middle))
            } else {
                builder.add(&middle, &builder.mul(&builder.constant(&weight), value))
            });
        }
        found
    }
}
