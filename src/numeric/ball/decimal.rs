//! Points in decimal, with a radius that covers the rounding.

use std::f64::consts::{LOG2_10, LOG10_2};

use malachite_base::num::arithmetic::traits::{DivRound, Pow, ShrRound};
use malachite_base::rounding_modes::RoundingMode::{self, Ceiling, Nearest};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::float::Float;
use super::magnitude::Magnitude;
use super::ring::Balls;
use super::{Ball, point_scale};
use crate::arith::Ring;

/// The accuracy, relative to its largest coordinate, that a point needs to be printed to `digits`.
pub(crate) fn bits_for_digits(digits: usize) -> u64 {
    (digits as f64 * LOG2_10) as u64 + 8
}

/// Each coordinate of the point is within `radius` of the one written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DecimalPoint {
    /// Real and imaginary parts, such as `-0.25`, `0` or `1.5e-40`.
    pub coordinates: Vec<(String, String)>,
    pub radius: String,
}

impl DecimalPoint {
    /// Rounds to `digits` places after the leading digit of the largest coordinate.
    ///
    /// If the balls have the accuracy of [`bits_for_digits`], the radius is at most 10^-digits
    /// times the [`point_scale`]. It is `0` if the decimals are exact.
    pub fn new(point: &[Ball], digits: usize) -> Self {
        let scale = Scale::new(digits as i64 - leading_place(point_scale(point)));
        let half_unit = scale.unit().shifted(-1);
        let mut radius = Magnitude::ZERO;
        let mut write = |ball: &Ball| {
            let ((re, re_exact), (im, im_exact)) =
                (scale.write(&ball.re, Nearest), scale.write(&ball.im, Nearest));
            let rounding = match (re_exact, im_exact) {
                (true, true) => Magnitude::ZERO,
                (false, false) => half_unit * Magnitude::new(1.415, 0),
                _ => half_unit,
            };
            radius = radius.max(ball.radius + rounding);
            (re, im)
        };
        let coordinates = point.iter().map(&mut write).collect();
        let radius = Scale::new(1 - leading_place(radius)).write(&Ball::from(radius).re, Ceiling).0;
        Self { coordinates, radius }
    }

    /// Balls that contain the discs written; `None` if a text is no decimal or the radius negative.
    pub fn to_balls(&self, ring: &Balls) -> Option<Vec<Ball>> {
        let radius = ring.parse(&self.radius).filter(|_| !self.radius.starts_with('-'))?.upper();
        let ball = |(re, im): &(String, String)| {
            Some(ring.add(&ring.parse(re)?, &ring.parse(im)?.times_i()).widened(radius))
        };
        self.coordinates.iter().map(ball).collect()
    }
}

/// The floor of the decimal logarithm, or one less just above a power of ten.
fn leading_place(value: Magnitude) -> i64 {
    if value.is_zero() { 0 } else { (value.log2() * LOG10_2 - 1e-6).floor() as i64 }
}

/// Rounds to multiples of 10^-places.
struct Scale {
    places: i64,
    /// 10^|places|.
    power: Natural,
}

impl Scale {
    fn new(places: i64) -> Self {
        Self { places, power: Natural::from(10u32).pow(places.unsigned_abs()) }
    }

    fn unit(&self) -> Magnitude {
        let power = Balls::new(64).natural(false, &self.power);
        if self.places < 0 { power.upper() } else { Magnitude::ONE / power.lower() }
    }

    /// The text, and whether it is exact.
    fn write(&self, value: &Float, mode: RoundingMode) -> (String, bool) {
        let (mantissa, exponent) = value.to_dyadic();
        let power = Integer::from(&self.power);
        let (rounded, direction) = if self.places >= 0 {
            (mantissa * power).shr_round(-exponent, mode)
        } else {
            (mantissa << exponent.max(0)).div_round(power << (-exponent).max(0), mode)
        };
        (self.format(&rounded), direction.is_eq())
    }

    fn format(&self, rounded: &Integer) -> String {
        let all_digits = rounded.unsigned_abs_ref().to_string();
        let digits = all_digits.trim_end_matches('0');
        let before_point = all_digits.len() as i64 - self.places;
        let sign = if *rounded < 0 { "-" } else { "" };
        let whole = before_point.unsigned_abs() as usize;
        match before_point {
            _ if digits.is_empty() => "0".into(),
            -4..=0 => format!("{sign}0.{}{digits}", "0".repeat(whole)),
            1.. if whole < digits.len() => {
                format!("{sign}{}.{}", &digits[..whole], &digits[whole..])
            }
            1..=21 if self.places >= 0 => format!("{sign}{digits:0<whole$}"),
            _ if digits.len() == 1 => format!("{sign}{digits}e{}", before_point - 1),
            _ => format!("{sign}{}.{}e{}", &digits[..1], &digits[1..], before_point - 1),
        }
    }
}

impl Balls {
    /// Reads a decimal such as `-12.5e-3`.
    pub fn parse(&self, text: &str) -> Option<Ball> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let exponent = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
        let ring = Self::new(self.bits() + 64);
        let value = ring.natural(text.starts_with('-'), &digits.parse().ok()?);
        let power = ring.pow(&ring.integer(10), exponent.unsigned_abs());
        if exponent < 0 { ring.div(&value, &power) } else { Some(ring.mul(&value, &power)) }
    }
}
