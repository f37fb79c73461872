//! How many solutions and orbits there are.

use num_bigint::BigUint;
use num_traits::One;

/// Numbers of distinct complex points, and of their orbits. `None` means unknown.
///
/// Unless the [dimension](crate::Solution::dimension) is 0, they count the regular isolated
/// solutions, or [all isolated ones](Self::isolated). Angles are counted modulo 2π.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counts {
    pub(crate) solutions: BigUint,
    pub(crate) regular: Option<BigUint>,
    pub(crate) with_multiplicity: Option<BigUint>,
    pub(crate) real: Option<BigUint>,
    pub(crate) orbits: usize,
    pub(crate) real_orbits: Option<usize>,
    pub(crate) feasible_orbits: Option<usize>,
    pub(crate) isolated: Option<BigUint>,
}

impl Counts {
    /// The distinct solutions.
    pub fn solutions(&self) -> &BigUint {
        &self.solutions
    }

    /// Those at which the Jacobian has full rank.
    pub fn regular(&self) -> Option<&BigUint> {
        self.regular.as_ref()
    }

    /// The sum of the multiplicities.
    pub fn with_multiplicity(&self) -> Option<&BigUint> {
        self.with_multiplicity.as_ref()
    }

    /// The real solutions; `None` over a prime field.
    pub fn real(&self) -> Option<&BigUint> {
        self.real.as_ref()
    }

    /// The orbits.
    pub fn orbits(&self) -> usize {
        self.orbits
    }

    /// The orbits that have a real point; `None` over a prime field.
    pub fn real_orbits(&self) -> Option<usize> {
        self.real_orbits
    }

    /// The orbits that have a real point which meets all inequalities; `None` if the system has none.
    /// The other counts ignore the inequalities.
    pub fn feasible_orbits(&self) -> Option<usize> {
        self.feasible_orbits
    }

    /// All isolated solutions, singular ones too, which the other counts then include. `None` unless the
    /// [components](crate::Options::decomposition) were asked for, and no solution was left out.
    pub fn isolated(&self) -> Option<&BigUint> {
        self.isolated.as_ref()
    }

    pub(crate) fn empty(is_complete: bool, has_reals: bool) -> Self {
        Self {
            solutions: BigUint::ZERO,
            regular: Some(BigUint::ZERO),
            with_multiplicity: is_complete.then_some(BigUint::ZERO),
            real: has_reals.then_some(BigUint::ZERO),
            orbits: 0,
            real_orbits: has_reals.then_some(0),
            feasible_orbits: None,
            isolated: None,
        }
    }

    /// Adds an orbit of which only this many points are real.
    pub(crate) fn add_partly_real(
        &mut self,
        size: &BigUint,
        multiplicity: Option<&BigUint>,
        real: &BigUint,
    ) {
        self.add(1, size, multiplicity, false);
        self.real = self.real.take().map(|sum| sum + real);
        self.real_orbits = self.real_orbits.map(|sum| sum + usize::from(*real != BigUint::ZERO));
    }

    /// Adds `orbits` orbits of `size` points each. An unknown multiplicity is one above 1.
    pub(crate) fn add(
        &mut self,
        orbits: usize,
        size: &BigUint,
        multiplicity: Option<&BigUint>,
        is_real: bool,
    ) {
        let points = size * orbits;
        self.orbits += orbits;
        self.solutions += &points;
        self.with_multiplicity =
            self.with_multiplicity.take().zip(multiplicity).map(|(sum, m)| sum + m * &points);
        if multiplicity.is_some_and(One::is_one) {
            self.regular = self.regular.take().map(|sum| sum + &points);
        }
        if is_real {
            self.real = self.real.take().map(|sum| sum + &points);
            self.real_orbits = self.real_orbits.map(|sum| sum + orbits);
        }
    }
}
