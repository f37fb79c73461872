//! Solutions modulo one prime, and their split into parts.

use super::resolution::{ModularResolution, Resolution};
use crate::arith::PrimeField;
use crate::arith::poly::{Poly, PolyRing};
use crate::modular::Image;

/// Splits a square-free monic q into coprime monic factors with distinct labels, given the
/// coordinates modulo q. `None` marks an unlucky prime.
pub(crate) type Classify<'a> =
    dyn Fn(&PrimeField, &Poly, &[Poly]) -> Option<Vec<(Poly, Vec<usize>)>> + Sync + 'a;

/// What either engine finds modulo one prime.
pub(super) struct ModularSolutions {
    pub resolution: ModularResolution,
    /// The factor of q for each multiplicity.
    pub factors: Vec<(Poly, usize)>,
}

/// Solutions that share a multiplicity and a label.
#[derive(Clone, Debug)]
pub(crate) struct Part<R = Resolution> {
    pub resolution: R,
    pub multiplicity: usize,
    pub label: Vec<usize>,
}

impl ModularSolutions {
    pub fn simple(resolution: ModularResolution) -> Self {
        Self { factors: vec![(resolution.q.clone(), 1)], resolution }
    }

    /// The nonempty parts, by multiplicity and then by label; `None` for an unlucky prime.
    pub fn split(
        self,
        field: &PrimeField,
        classify: Option<&Classify>,
    ) -> Option<Vec<Part<ModularResolution>>> {
        let Self { resolution, factors } = self;
        let classes = match classify {
            _ if resolution.q.degree() == 0 => Vec::new(),
            Some(classify) => classify(field, &resolution.q, &resolution.coordinates(field)?)?,
            None => vec![(resolution.q.clone(), Vec::new())],
        };
        if let ([(_, multiplicity)], [(_, label)]) = (factors.as_slice(), classes.as_slice()) {
            return Some(vec![Part {
                resolution,
                multiplicity: *multiplicity,
                label: label.clone(),
            }]);
        }
        let mut parts = Vec::new();
        for (factor, multiplicity) in factors {
            for (class, label) in &classes {
                let q = PolyRing::new(*field).gcd(&factor, class);
                if q.degree() > 0 {
                    parts.push(Part {
                        resolution: resolution.restrict(field, &q)?,
                        multiplicity,
                        label: label.clone(),
                    });
                }
            }
        }
        parts.sort_by(|a, b| (a.multiplicity, &a.label).cmp(&(b.multiplicity, &b.label)));
        Some(parts)
    }
}

/// The parts as one image: a block for each, and their multiplicities and labels as the shape.
pub(super) fn image(parts: &[Part<ModularResolution>]) -> Image {
    let shape = parts
        .iter()
        .flat_map(|part| [&[part.multiplicity], part.label.as_slice()].concat())
        .collect();
    Image { shape, blocks: parts.iter().map(|part| part.resolution.flatten()).collect() }
}
