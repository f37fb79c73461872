//! An orbit of irreducible components of an infinite set of solutions.

use super::{Orbit, Value};
use crate::program::{Polynomial, Program};

/// When a solution gets its [components](crate::Solution::components).
///
/// It then also has all its isolated solutions, singular ones too.
///
/// ```
/// use chevalley::{Decomposition, Options, solve};
///
/// let system = "(x - y)*(y - z)*(z - x)".parse()?;
/// let solution = solve(&system, &Options::new().decomposition(Decomposition::Always))?;
/// let planes = &solution.components().unwrap()[0];
/// assert_eq!((planes.size(), planes.dimension(), planes.degree()), (3, 2, 1));
/// # Ok::<(), chevalley::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decomposition {
    /// They are left out.
    #[default]
    Never,
    /// Unless the system is so large that they could be slow.
    IfQuick,
    /// Unless they pass a limit, which a note then names.
    Always,
}

/// The irreducible components over the complex numbers that the group takes one to.
///
/// The number, degrees and equations of all components agree with checks modulo a random prime. Their
/// orbits, and which one a point lies on, rest on paths that are not certified.
#[derive(Clone, Debug)]
pub struct Component {
    pub(crate) dimension: usize,
    pub(crate) degree: usize,
    pub(crate) size: usize,
    /// As an isolated solution on a slice.
    pub(crate) point: Orbit,
    pub(crate) equations: Option<Vec<Polynomial>>,
    /// For a plane curve: a polynomial that changes its sign across it, and then the system. The
    /// first may have further zeros.
    pub(crate) curve: Option<Program>,
}

impl Component {
    /// The dimension of each, which is at least 1.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of points in which one of them meets a generic affine space of the complementary
    /// dimension.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// How many they are.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The variables at a certified smooth point of one of them.
    pub fn point(&self) -> &[Value] {
        self.point.point()
    }

    /// Whether [`Self::point`] is real. If not, a search found no real smooth point, and there may
    /// still be one.
    pub fn is_real(&self) -> bool {
        self.point.is_real()
    }

    /// The value at [`Self::point`] of each expression that was [asked for](crate::Options::evaluate).
    pub fn values(&self) -> &[Value] {
        self.point.values()
    }

    /// Polynomials in the [coordinates](crate::Solution::coordinates) whose common zeros are the
    /// component of [`Self::point`], if short ones were found. They are as many as its codimension.
    pub fn equations(&self) -> Option<&[Polynomial]> {
        self.equations.as_deref()
    }
}
