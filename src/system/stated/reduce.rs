//! From formulas to polynomials in the coordinates.

use std::cell::RefCell;

use malachite_q::Rational;
use rustc_hash::FxHashMap;

use super::Stated;
use super::chart::Coordinate;
use super::fractions::{Fraction, Fractions};
use crate::arith::{IntoNumber, Number, Ring, common_field};
use crate::error::Error;
use crate::program::{Atom, Formulas, Harmonic, Node, Program, Wave};
use crate::syntax::limits;

/// So many equations are reduced one by one, to find that which cannot be.
pub(super) const MAX_BLAMED: usize = 200;

/// π to 38 digits, for work that needs only a value at which nothing special happens.
pub(super) fn rough_pi() -> Number {
    Rational::from_unsigneds(31_415_926_535_897_932_384_626_433_832_795_028_841, 10u128.pow(37))
        .into_number()
}

/// Why formulas are no rational functions of the coordinates.
pub(super) enum Obstacle {
    /// A variable that occurs both as an angle and as a number.
    Mixed(usize),
    Other(Error),
}

impl Obstacle {
    pub fn error(self, variables: &[String]) -> Error {
        match self {
            Self::Other(error) => error,
            Self::Mixed(variable) => Error::input(format!(
                "`{}` occurs both inside and outside a sine or cosine, which cannot be reduced to \
                 polynomials: an angle may stand alone only in an inequality",
                variables[variable]
            )),
        }
    }
}

type Reduced<T> = Result<T, Obstacle>;

pub(super) struct Translator<'a> {
    coordinates: &'a [Coordinate],
    ring: Fractions,
    pi: Node,
    /// cos(k·a) for a variable and k.
    cosines: RefCell<FxHashMap<(usize, u64), Node>>,
}

impl<'a> Translator<'a> {
    /// Without a number for π, it is a last input.
    pub fn new(coordinates: &'a [Coordinate], pi: Option<&Number>) -> Self {
        let ring = Fractions::new(coordinates.len() + usize::from(pi.is_none()));
        (0..coordinates.len()).for_each(|i| _ = ring.builder.input(i));
        let pi = pi
            .map_or_else(|| ring.builder.input(coordinates.len()), |pi| ring.builder.constant(pi));
        Self { coordinates, ring, pi, cosines: RefCell::default() }
    }

    /// The numerators of the equations, and the factors that must not vanish.
    pub fn cleared(&self, stated: &Stated) -> Reduced<(Program, Program)> {
        let (equations, excluded) = self.with_exclusions(stated)?;
        let equations = self.program(&Vec::from_iter(equations.iter().map(|f| f.core)))?;
        match limits::first_excessive_degree(&equations)
            .or(limits::first_excessive_degree(&excluded))
        {
            Some(_) => Err(Obstacle::Other(limits::degree_too_large())),
            None => Ok((equations, excluded)),
        }
    }

    /// The equations times one even power of the product of the factors, and those factors.
    pub fn over_one_denominator(&self, stated: &Stated) -> Reduced<(Program, Program)> {
        let (equations, excluded) = self.with_exclusions(stated)?;
        let lowest = equations.iter().flat_map(|f| f.powers.values()).fold(0, |a, b| a.min(*b));
        let exponents = || (0..excluded.output_count()).map(|factor| (factor, -(lowest & !1)));
        let cleared = Vec::from_iter(equations.iter().map(|f| self.ring.times(f, exponents())));
        Ok((self.program(&cleared)?, excluded))
    }

    /// The numerator and the denominator of one formula.
    pub fn ratio(&self, formula: &Formulas) -> Reduced<Program> {
        let value = self.fractions(formula)?.remove(0);
        let denominator =
            || value.powers.iter().filter(|(_, e)| **e < 0).map(|(&factor, e)| (factor, -e));
        self.program(&[&value, &self.ring.one()].map(|part| self.ring.times(part, denominator())))
    }

    fn with_exclusions(&self, stated: &Stated) -> Reduced<(Vec<Fraction>, Program)> {
        let equations = self.fractions(&stated.equations)?;
        for value in self.fractions(&stated.exclusions)? {
            self.inverse(&value)?;
        }
        for (i, _) in
            self.coordinates.iter().enumerate().filter(|(_, c)| **c == Coordinate::Exponential)
        {
            self.inverse(&self.ring.builder.input(i).into())?;
        }
        Ok((equations, self.program(&self.ring.factors())?))
    }

    fn program(&self, outputs: &[Node]) -> Reduced<Program> {
        match self.ring.is_exhausted.get() {
            true => Err(Obstacle::Other(limits::constant_too_large())),
            false => Ok(self.ring.builder.program(self.ring.inputs, outputs)),
        }
    }

    fn fractions(&self, formulas: &Formulas) -> Reduced<Vec<Fraction>> {
        let needs_i = formulas.atoms().any(|atom| matches!(atom, Atom::Wave(Wave::Sin, _)));
        let fields = formulas
            .program()
            .irrational()
            .into_iter()
            .chain(Number::i().irrational().filter(|_| needs_i));
        let field = common_field(fields).map_err(Obstacle::Other)?;
        formulas.run(&self.ring, |atom, operand| match (atom, operand) {
            (Atom::Variable(i), _) if self.coordinates[*i].is_angle() => Err(Obstacle::Mixed(*i)),
            (Atom::Variable(i), _) => Ok(self.ring.builder.input(*i).into()),
            (Atom::Wave(wave, harmonic), _) => {
                self.wave(*wave, harmonic, &Number::i().in_tower(field))
            }
            (_, Some(operand)) => self.inverse(operand),
            _ => Ok(self.pi.into()),
        })
    }

    fn inverse(&self, value: &Fraction) -> Reduced<Fraction> {
        let inverse = self.ring.inverse(value).ok_or_else(|| {
            Obstacle::Other(Error::input(
                "a denominator, or the difference of the sides of `!=`, is zero",
            ))
        })?;
        if inverse.powers.keys().any(|&factor| factor >= limits::DENOMINATORS) {
            let message = format!("the denominators pass the limit of {}", limits::DENOMINATORS);
            return Err(Obstacle::Other(Error::limit(message)));
        }
        Ok(inverse)
    }

    fn wave(&self, wave: Wave, harmonic: &Harmonic, i: &Number) -> Reduced<Fraction> {
        if let (Wave::Cos, &[(variable, k)]) = (wave, &harmonic[..])
            && self.coordinates[variable] == Coordinate::Cosine
        {
            return Ok(self.cosine(variable, k.unsigned_abs()).into());
        }
        let (ring, mut forward) = (&self.ring, self.ring.one());
        for &(variable, k) in harmonic {
            if self.coordinates[variable] != Coordinate::Exponential {
                return Err(Obstacle::Mixed(variable));
            }
            // Inverted twice, the coordinate is a factor, and can cancel.
            let back = self.inverse(&ring.builder.input(variable).into())?;
            let base = if k < 0 { back } else { self.inverse(&back)? };
            forward = ring.mul(&forward, &ring.pow(&base, k.unsigned_abs()));
        }
        let (back, two) = (self.inverse(&forward)?, Number::from(2));
        let over = |sum: Fraction, divisor: Number| {
            ring.mul(&sum, &ring.builder.constant(&(Number::from(1) / divisor)).into())
        };
        Ok(match wave {
            Wave::Cos => over(ring.add(&forward, &back), two),
            Wave::Sin => over(ring.sub(&forward, &back), two * i),
            Wave::Exp => forward,
        })
    }

    /// Chebyshev's polynomial, from those of half the degree.
    fn cosine(&self, variable: usize, k: u64) -> Node {
        let builder = &self.ring.builder;
        match k {
            0 => return builder.one(),
            1 => return builder.input(variable),
            _ => {}
        }
        if let Some(&node) = self.cosines.borrow().get(&(variable, k)) {
            return node;
        }
        let product = builder.mul(&self.cosine(variable, k / 2), &self.cosine(variable, k - k / 2));
        let node =
            builder.sub(&builder.mul(&builder.integer(2), &product), &self.cosine(variable, k % 2));
        self.cosines.borrow_mut().insert((variable, k), node);
        node
    }
}
