//! Substitutes the points of a resolution into polynomials, in exact arithmetic.
//!
//! h vanishes at the points when q divides N = q′^d·h(v/q′). Kronecker's substitution t = 2^w makes
//! that one division of numbers. If the quotient's digits are short enough, they are the
//! coefficients of a polynomial N/q; and if there is one, they are, by Mignotte's bound.

use malachite_base::num::arithmetic::traits::{Lcm, PowerOf2};
use malachite_base::num::conversion::traits::PowerOf2Digits;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use num_traits::Zero;

use crate::arith::{IntoNumber, Irrational, Number, Numbers, Ring, joined};
use crate::engine::Resolution;
use crate::numeric::ball::{Balls, Magnitude};
use crate::program::{Node, Program, Step};

/// The most bits, over all products, that an exact check may compute: a second or two of work.
const MAX_WORK: u64 = 1_000_000_000;
const MAX_DENOMINATOR_BITS: u64 = 1 << 20;

/// Whether λ·v = t·q′ − (deg q)·q, which says that λ has the value t at the point of each root t.
pub(super) fn has_its_form(resolution: &Resolution) -> bool {
    let degree = resolution.degree();
    resolution.q()[..degree].iter().enumerate().all(|(k, c)| {
        let pairs = resolution.lambda().iter().zip(resolution.v());
        let form =
            pairs.filter_map(|(l, v)| Some(l * v.get(k)?)).fold(Number::zero(), |a, b| a + b);
        form == c * &Number::from(k as i64 - degree as i64)
    })
}

/// Whether h is zero at every point of a resolution of positive degree; `None` if it is too large,
/// or has more irrationals than one square root.
pub(super) fn vanishes(h: &Program, resolution: &Resolution) -> Option<bool> {
    let (q, degree) = (resolution.q(), resolution.degree() as u64);
    let slope = Numbers.differentiate(q);
    let inputs: Vec<&[Number]> = resolution.v().iter().chain([&slope]).map(Vec::as_slice).collect();
    let (form, step_degrees) = homogenize(h);
    let length = step_degrees.iter().max().map_or(0, |d| d.saturating_mul(degree - 1)) + 1;

    let heights = form.run(&Heights, &inputs.iter().map(|a| Height::of(a)).collect::<Vec<_>>())?;
    let heights: Vec<Height> = heights.into_iter().collect::<Option<_>>()?;
    let digit_bits = heights.iter().map(Height::bits).max()?.saturating_add(length + 3);
    let field = joined(h.irrational().into_iter().chain(resolution.irrational()));
    let radicand = Height::of(&[field.map_or(1.into(), Irrational::generator)])?;
    let width = digit_bits + Height::of(q)?.bits() + radicand.bits() + 8;
    let products = (h.steps().iter().zip(&step_degrees))
        .filter(|(step, _)| matches!(step, Step::Product(..) | Step::Power(..)));
    let digits = products.map(|(_, d)| d * (degree - 1) + 1).sum::<u64>() + 8 * degree;
    if digits.saturating_add(length).saturating_mul(width) > MAX_WORK {
        return None;
    }

    let values = form.run(&Numbers, &inputs.iter().map(|a| pack(a, width)).collect::<Vec<_>>())?;
    // By Gauss's lemma this scale clears the denominators of the quotient.
    let scale = Number::from(2) * &q[q.len() - 1] / pack(q, width);
    Some(values.iter().zip(heights).all(|(value, height)| {
        let quotient = value * &height.denominator.into_number() * &scale;
        quotient.coordinates().iter().all(|c| has_short_digits(c, width, digit_bits))
    }))
}

/// The outputs made homogeneous by a last input, and the degree of each step of h.
fn homogenize(h: &Program) -> (Program, Vec<u64>) {
    let degrees = h.step_degrees(&h.unit_weights());
    let form = Program::build(h.input_count() + 1, |builder, y| {
        let mut nodes: Vec<Node> = Vec::new();
        for (step, degree) in h.steps().iter().zip(&degrees) {
            nodes.push(match step {
                Step::Input(i) => y[*i],
                Step::Constant(i) => builder.constant(&h.constants()[*i]),
                Step::Product(a, b) => builder.mul(&nodes[a.index()], &nodes[b.index()]),
                Step::Power(base, exponent) => {
                    builder.pow(&nodes[base.index()], (*exponent).into())
                }
                Step::Sum(terms) => {
                    // Horner's rule in the last input, from the terms of the lowest degree.
                    let mut terms = terms.to_vec();
                    terms.sort_by_key(|(term, _)| degrees[term.index()]);
                    let raise = |sum, gap| builder.mul(&sum, &builder.pow(&y[y.len() - 1], gap));
                    let (mut sum, mut reached) = (builder.zero(), 0);
                    for level in terms.chunk_by(|a, b| degrees[a.0.index()] == degrees[b.0.index()])
                    {
                        let next = degrees[level[0].0.index()];
                        let lower = raise(sum, next - reached);
                        let level = level.iter().map(|(term, sign)| (&nodes[term.index()], *sign));
                        (sum, reached) = (builder.signed_sum(level.chain([(&lower, false)])), next);
                    }
                    raise(sum, degree - reached)
                }
            });
        }
        h.outputs().iter().map(|output| nodes[output.index()]).collect()
    });
    (form, degrees)
}

/// The polynomial at 2^width.
fn pack(coefficients: &[Number], width: u64) -> Number {
    if coefficients.len() < 2 {
        return coefficients.first().cloned().unwrap_or_else(Number::zero);
    }
    let (low, high) = coefficients.split_at(coefficients.len() / 2);
    let (high, shift) = (pack(high, width), width * low.len() as u64);
    let mut shifted: Vec<Rational> = high.coordinates().iter().map(|c| c << shift).collect();
    pack(low, width)
        + match high.irrational() {
            Some(irrational) => Number::in_field(irrational, shifted),
            None => shifted.remove(0).into_number(),
        }
}

/// Whether the number is an integer whose signed digits in base 2^width have about `bits` bits.
fn has_short_digits(value: &Rational, width: u64, bits: u64) -> bool {
    let base = Natural::power_of_2(width);
    let is_short = |digit: &Natural| {
        digit.significant_bits() <= bits || (&base - digit).significant_bits() <= bits + 1
    };
    let digits: Vec<Natural> = value.numerator_ref().to_power_of_2_digits_asc(width);
    *value.denominator_ref() == 1u32 && digits.iter().all(is_short)
}

/// For a polynomial with the coefficients a + b√d: a bound on Σ |a| + |b|·d, and a common
/// denominator.
#[derive(Clone)]
struct Height {
    norm: Magnitude,
    denominator: Natural,
}

impl Height {
    fn of(coefficients: &[Number]) -> Option<Self> {
        coefficients
            .iter()
            .try_fold(Heights.zero()?, |sum, c| Heights.add(&Some(sum), &Heights.number(c)?))
    }

    fn new(norm: Magnitude, denominator: Natural) -> Option<Self> {
        (denominator.significant_bits() <= MAX_DENOMINATOR_BITS)
            .then_some(Self { norm, denominator })
    }

    /// A bound on the bits of the norm, once the denominator is cleared.
    fn bits(&self) -> u64 {
        (self.norm.exponent() + 2).max(0) as u64 + self.denominator.significant_bits()
    }
}

/// Follows heights through a program. `None` stands for one that is too large.
struct Heights;

impl Ring for Heights {
    type Element = Option<Height>;

    fn integer(&self, value: i64) -> Option<Height> {
        self.number(&value.into())?
    }

    fn number(&self, value: &Number) -> Option<Option<Height>> {
        let radicand = match value.irrational() {
            Some(Irrational::Cosine(_) | Irrational::Radical(_)) => return None,
            Some(Irrational::Sqrt(d)) => d,
            None => 1,
        };
        let size = |c: &Rational| Balls::new(64).rational(c).upper();
        let parts = value.coordinates().iter();
        let weights = [Magnitude::ONE, size(&radicand.into())];
        let norm = parts.clone().zip(weights).map(|(c, weight)| size(c) * weight).sum();
        let denominator = parts.fold(1u32.into(), |lcm: Natural, c| lcm.lcm(c.denominator_ref()));
        Some(Height::new(norm, denominator))
    }

    fn add(&self, a: &Option<Height>, b: &Option<Height>) -> Option<Height> {
        let (a, b) = a.as_ref().zip(b.as_ref())?;
        Height::new(a.norm + b.norm, (&a.denominator).lcm(&b.denominator))
    }

    fn sub(&self, a: &Option<Height>, b: &Option<Height>) -> Option<Height> {
        self.add(a, b)
    }

    fn mul(&self, a: &Option<Height>, b: &Option<Height>) -> Option<Height> {
        let (a, b) = a.as_ref().zip(b.as_ref())?;
        Height::new(a.norm * b.norm, &a.denominator * &b.denominator)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_zero_from_a_tiny_value() {
        // The points (t, t²/3) at the roots of 2t³ − (1 + √5)/7.
        let numbers = |texts: &[&str]| texts.iter().map(|c| c.parse().unwrap()).collect::<Vec<_>>();
        let v = vec![numbers(&["3(1+sqrt(5))/7"]), numbers(&["0", "(1+sqrt(5))/7"])];
        let q = numbers(&["-(1+sqrt(5))/7", "0", "0", "2"]);
        let points = Resolution::new(numbers(&["1", "0"]), q.clone(), v.clone());
        assert!(has_its_form(&points));
        assert!(!has_its_form(&Resolution::new(numbers(&["1", "1"]), q, v)));
        for (text, is_zero) in [
            ("(x^2 - 3y)*(x + y/11 - sqrt(5))^5", true),
            ("42 x y - 1 - sqrt(5)", true),
            ("42 x y - 1 + sqrt(5)", false),
            ("x^2 - 3y + 1e-60", false),
            ("x^2 - 3y + 1e60 x", false),
            ("0", true),
        ] {
            let h = Program::parse(&[text], &["x", "y"]).unwrap();
            assert_eq!(vanishes(&h, &points), Some(is_zero), "{text}");
        }
    }
}
