//! The numerical data of a group.

use malachite_base::num::arithmetic::traits::Lcm;
use malachite_nz::natural::Natural;
use nalgebra::DMatrix;
use num_bigint::BigUint;

use super::Group;
use super::diagram::bond;
use crate::arith::{Number, export_natural};

impl Group {
    /// The number of simple reflections: the variables less the fixed directions.
    pub fn rank(&self) -> usize {
        self.exponents().len()
    }

    /// Each degree above 1, less one, in ascending order. They add up to the number of reflections.
    ///
    /// ```
    /// let h3: chevalley::Group = "H3".parse()?;
    /// assert_eq!((h3.rank(), h3.exponents()), (3, vec![1, 5, 9]));
    /// assert_eq!((h3.reflection_count(), h3.reflections().len()), (15, 15));
    /// assert_eq!(h3.coxeter_number(), 10u32.into());
    /// assert_eq!(h3.coxeter_matrix().as_slice(), [1, 5, 2, 5, 1, 3, 2, 3, 1]);
    /// assert_eq!(h3.cartan_matrix()[(0, 1)].to_string(), "-1/2-1/2*sqrt(5)");
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    pub fn exponents(&self) -> Vec<u32> {
        let mut exponents: Vec<u32> =
            self.degrees().iter().filter(|&&d| d > 1).map(|d| d - 1).collect();
        exponents.sort_unstable();
        exponents
    }

    /// The number of reflections, without listing them.
    pub fn reflection_count(&self) -> usize {
        self.exponents().iter().map(|&exponent| exponent as usize).sum()
    }

    /// The order of the product of the simple reflections. For an irreducible group it is the
    /// largest degree.
    pub fn coxeter_number(&self) -> BigUint {
        let numbers = self.factors().iter().filter_map(|f| f.kind.degrees().into_iter().max());
        export_natural(&numbers.fold(Natural::from(1u32), |lcm, h| lcm.lcm(Natural::from(h))))
    }

    /// Entry (i, j) is the order of the product of the simple reflections i and j.
    pub fn coxeter_matrix(&self) -> DMatrix<u32> {
        let simple = self.simple_reflections();
        DMatrix::from_fn(simple.len(), simple.len(), |i, j| {
            if i == j { 1 } else { bond(&simple[i], &simple[j]).expect("the roots are simple") }
        })
    }

    /// Entry (i, j) is the value of the simple root i at the coroot j.
    pub fn cartan_matrix(&self) -> DMatrix<Number> {
        let simple = self.simple_reflections();
        DMatrix::from_fn(simple.len(), simple.len(), |i, j| simple[i].cartan(&simple[j]))
    }
}
