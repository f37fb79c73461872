//! Which points of an orbit can be real, under a group that is not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::FiniteGroup;
use super::chain::Permutation;
use crate::arith::Ring;
use crate::context::Context;
use crate::error::{Error, Result};

const MAX_COSETS: usize = 1 << 16;

impl FiniteGroup {
    /// Whether all its matrices are real. An orbit then has only real points, or none.
    pub(crate) fn is_real(&self) -> bool {
        self.action.is_real
    }

    /// One element g from each coset R·g of the subgroup R of the real matrices, the identity first.
    /// The share of an orbit that is real is that of the points g·x.
    pub(crate) fn real_cosets(&self) -> Result<&[Permutation]> {
        self.action.real_cosets.get_or_init(|| self.find_real_cosets()).as_deref().ok_or_else(|| {
            Error::limit(format!(
                "the group has more than {MAX_COSETS} times as many elements as real ones, which \
                 is too many to count real points: use a subgroup"
            ))
        })
    }

    /// Two matrices g share a coset exactly if they share g⁻¹·conj(g). That is tested on a random
    /// vector.
    fn find_real_cosets(&self) -> Option<Vec<Permutation>> {
        let (forms, n) = (&self.action.forms, self.variable_count());
        let field = &forms.field;
        let vector = field.random_point(n, &mut Context::seeded(0).random("real cosets"));
        let conjugates =
            forms.numbers.iter().map(|(c, own)| Some((c, field.number(&own.conjugate())?)));
        let conjugates: FxHashMap<_, _> = conjugates.collect::<Option<_>>()?;
        let key = |element: &Permutation| {
            let conjugate_row = |i: usize| {
                let terms = forms.residues[element.at(i)].iter();
                terms.fold(0, |sum, (j, c)| field.mul_add(&conjugates[c], &vector[*j], &sum))
            };
            let (image, inverse) = (Vec::from_iter((0..n).map(conjugate_row)), element.inverse());
            Vec::from_iter((0..n).map(|i| forms.value(inverse.at(i), &image)))
        };
        let mut cosets = vec![Permutation::identity(forms.len())];
        let (mut seen, mut next) = (FxHashSet::from_iter([key(&cosets[0])]), 0);
        while let Some(element) = cosets.get(next).cloned() {
            let products = self.action.generators.iter().map(|generator| generator.after(&element));
            cosets.extend(products.filter(|product| seen.insert(key(product))));
            (cosets.len() <= MAX_COSETS).then_some(())?;
            next += 1;
        }
        Some(cosets)
    }
}
