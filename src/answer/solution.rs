//! The answer to a system.

use std::fmt;
use std::sync::Arc;

use super::counts::Counts;
use super::options::Options;
use super::orbit::Orbit;
use crate::context::Context;
use crate::engine::Resolution;
use crate::error::Result;
use crate::fibre::Enclosures;
use crate::group::Group;
use crate::program::Program;
use crate::system::System;

/// An exact description of some of the orbits: their images under a polynomial map.
#[derive(Clone)]
pub struct ExactPart {
    pub(crate) inner: Program,
    /// The names of the inner polynomials, if the system gave them.
    pub(crate) names: Option<Vec<String>>,
    pub(crate) resolution: Resolution,
    /// The group's catalogue invariants in the inner values. `None` for a system's own inner map,
    /// whose values do not determine an orbit.
    pub(crate) to_catalogue: Option<Program>,
    /// `None` over a prime field.
    pub(crate) enclosures: Option<Arc<Enclosures>>,
}

impl ExactPart {
    /// Isolates the roots of the resolution, unless it lies over a prime field.
    pub(crate) fn new(
        context: &Context,
        inner: Program,
        resolution: Resolution,
        to_catalogue: Option<Program>,
    ) -> Result<Self> {
        let enclosures = resolution
            .modulus()
            .is_none()
            .then(|| Enclosures::new(context, &resolution))
            .transpose()?;
        Ok(Self {
            inner,
            names: None,
            resolution,
            to_catalogue,
            enclosures: enclosures.map(Arc::new),
        })
    }

    /// The map from the variables to the coordinates of the resolution.
    pub fn inner(&self) -> &Program {
        &self.inner
    }

    /// The values of [`Self::inner`] at the points of this part's orbits.
    pub fn resolution(&self) -> &Resolution {
        &self.resolution
    }
}

impl fmt::Debug for ExactPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExactPart").field("resolution", &self.resolution).finish_non_exhaustive()
    }
}

/// All solutions of a system, as orbits.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) group: Group,
    pub(crate) is_group_detected: bool,
    /// Whether it solves Lagrange's equations of the system.
    pub(crate) is_critical: bool,
    pub(crate) variables: Vec<String>,
    pub(crate) characteristic: Option<u64>,
    pub(crate) options: Options,
    pub(crate) dimension: Option<isize>,
    pub(crate) counts: Counts,
    pub(crate) orbits: Vec<Orbit>,
    pub(crate) parts: Vec<ExactPart>,
    pub(crate) resolution: Option<Resolution>,
    pub(crate) notes: Vec<String>,
}

impl Solution {
    /// A solution with nothing counted yet.
    pub(crate) fn empty(
        system: &System,
        group: &Group,
        options: &Options,
        dimension: Option<isize>,
    ) -> Self {
        Self {
            group: group.clone(),
            is_group_detected: false,
            is_critical: false,
            variables: system.variables().to_vec(),
            characteristic: system.characteristic(),
            options: Options { observer: None, ..options.clone() },
            dimension,
            counts: Counts::empty(dimension.is_some_and(|d| d <= 0), system.field().is_none()),
            orbits: Vec::new(),
            parts: Vec::new(),
            resolution: None,
            notes: Vec::new(),
        }
    }

    /// Whether singular solutions are left out of the orbits, the parts and the counts.
    pub(crate) fn is_regular_only(&self) -> bool {
        self.options.regular_only || self.dimension.is_none_or(|dimension| dimension > 0)
    }

    /// Adds a part and counts its orbits. It lists those that the options ask for, real ones first.
    pub(crate) fn push(&mut self, part: ExactPart, orbits: Vec<Orbit>) {
        for orbit in orbits {
            self.counts.add(1, &orbit.size, orbit.multiplicity(), orbit.is_real);
            if orbit.is_real || !self.options.real_only {
                self.orbits.push(Orbit { part: self.parts.len(), ..orbit });
            }
        }
        self.orbits.sort_by_key(|orbit| !orbit.is_real);
        self.parts.push(part);
    }

    /// The group whose orbits these are: the one named, its mirror image, or the one detected.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The names of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The dimension of the solution set, −1 if it is empty.
    ///
    /// It is `None` if the homotopy could not rule out singular solutions. Then, and above
    /// dimension 0, only the regular isolated solutions are listed and counted.
    pub fn dimension(&self) -> Option<isize> {
        self.dimension
    }

    /// The numbers of solutions and orbits, whether or not they are listed.
    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// The orbits. Over a prime field there are counts and parts, but no orbits.
    pub fn orbits(&self) -> &[Orbit] {
        &self.orbits
    }

    /// The exact description of every orbit counted.
    pub fn parts(&self) -> &[ExactPart] {
        &self.parts
    }

    /// Every solution counted, in the variables, if [`Options::full`] asked for it.
    pub fn resolution(&self) -> Option<&Resolution> {
        self.resolution.as_ref()
    }

    /// What a reader should know about how this answer was found, and about what it leaves out.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What is proven, and what holds with high probability.
    pub fn guarantee(&self) -> &'static str {
        match self.characteristic {
            Some(_) => {
                "Exact over the prime field; any rewriting and the absence of further solutions rest on random checks."
            }
            None if self.parts.is_empty() => {
                "Found modulo two independent random primes, so right with high probability."
            }
            None => {
                "Points and real flags are proven from the exact parts. Those, with their completeness, multiplicities and mirrors, were found modulo random primes and checked modulo a fresh one, so are right with high probability."
            }
        }
    }
}
