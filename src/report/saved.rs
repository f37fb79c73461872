//! Reads back the JSON of a result. Only the form is checked here; `verify` checks the content.

use std::hash::Hash;

use malachite_nz::natural::Natural;
use malachite_q::Rational;
use num_bigint::BigUint;
use serde::Deserialize;

use crate::arith::{IntoNumber, Irrational, Number, common_field, export_natural, joined};
use crate::engine::Resolution;
use crate::error::{Error, Result};
use crate::numeric::ball::DecimalPoint;
use crate::syntax::{decode_text, place_of};
use crate::system::System;

/// The version of the JSON format.
pub(super) const SCHEMA: u32 = 1;

/// A result that was saved as JSON. Nothing in it is trusted until it is verified.
#[derive(Clone, Debug, Deserialize)]
pub struct SavedResult {
    #[serde(rename = "schema")]
    _schema: Schema,
    command: Option<Command>,
    pub(crate) group: Option<String>,
    pub(crate) group_order: Option<Count>,
    pub(crate) group_generators: Option<Vec<String>>,
    #[serde(default)]
    pub(crate) mirrored: bool,
    pub(crate) variables: Vec<String>,
    pub(crate) field: Option<Count>,
    pub(crate) dimension: Option<isize>,
    pub(crate) digits: Option<usize>,
    #[serde(default)]
    pub(crate) real_only: bool,
    #[serde(default)]
    pub(crate) regular_only: bool,
    #[serde(default)]
    pub(crate) projective: bool,
    completeness: Option<String>,
    #[serde(default)]
    pub(crate) lowest: Vec<usize>,
    #[serde(default)]
    pub(crate) global_minimum: bool,
    pub(crate) counts: SavedCounts,
    pub(crate) components: Option<Vec<SavedComponent>>,
    pub(crate) orbits: Vec<SavedOrbit>,
    pub(crate) field_orbits: Option<Vec<SavedFieldOrbit>>,
    pub(crate) exact: Vec<SavedPart>,
    pub(crate) resolution: Option<SavedResolution>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Command {
    Solve,
    Critical,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedCounts {
    pub solutions: Option<Count>,
    pub regular: Option<Count>,
    pub with_multiplicity: Option<Count>,
    pub real: Option<Count>,
    pub orbits: Option<Count>,
    pub real_orbits: Option<Count>,
    pub feasible_orbits: Option<Count>,
    pub isolated: Option<Count>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedOrbit {
    pub size: Count,
    pub stabilizer: String,
    pub stabilizer_generators: Option<Vec<String>>,
    pub multiplicity: Option<Count>,
    pub real: bool,
    pub real_points: Option<Count>,
    pub scalars: Option<Count>,
    pub part: Option<usize>,
    pub nature: Option<String>,
    pub point: Vec<SavedCoordinate>,
    radius: Decimal,
    #[serde(default)]
    pub values: Vec<SavedValue>,
    pub points: Option<Vec<SavedPoint>>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedFieldOrbit {
    pub size: Count,
    pub point: Vec<Count>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedComponent {
    pub dimension: usize,
    pub degree: Count,
    pub size: Count,
    pub real: bool,
    pub equations: Option<Vec<String>>,
    pub point: Vec<SavedCoordinate>,
    radius: Decimal,
    #[serde(default)]
    pub values: Vec<SavedValue>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedPoint {
    pub point: Vec<SavedCoordinate>,
    radius: Decimal,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedValue {
    pub expression: String,
    re: Decimal,
    im: Decimal,
    radius: Decimal,
    pub exact: Option<SavedNumber>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedCoordinate {
    re: Decimal,
    im: Decimal,
    pub exact: Option<SavedNumber>,
}

type SavedList = Vec<SavedNumber>;

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedPart {
    /// `let` and `inner` lines.
    pub inner: Vec<String>,
    lambda: SavedList,
    q: SavedList,
    v: Vec<SavedList>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SavedResolution {
    lambda: SavedList,
    q: SavedList,
    v: Vec<SavedList>,
}

impl SavedResult {
    /// The largest result that is read, in bytes.
    pub const MAX_BYTES: usize = 1 << 30;

    /// Reads the JSON of a result, in any of the encodings of [`decode_text`].
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with its place, for text that does not follow the format, and
    /// [`Error::Limit`] past [`Self::MAX_BYTES`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        if bytes.len() > Self::MAX_BYTES {
            return Err(Error::limit("the result passes the limit of 1 GiB"));
        }
        let text = decode_text(bytes);
        let saved: Self = serde_json::from_str(&text).map_err(|error| locate(&text, &error))?;
        common_field(saved.roots())?;
        Ok(saved)
    }

    /// Whether it is a result of `critical`; `None` if it may be either.
    ///
    /// A file without `command` shows that by the multipliers that it adds to the variables, or by
    /// a value that the system does not define. A bare "no solutions" is taken as one of `solve`.
    pub(crate) fn is_critical(&self, system: &System) -> Option<bool> {
        if self.command.is_some() || self.variables.len() > system.variables().len() {
            return Some(self.command != Some(Command::Solve));
        }
        let Some(first) = self.orbits.first() else {
            return (self.dimension == Some(-1)).then_some(false);
        };
        let has_function_value = first.values.first().is_some_and(|v| v.expression == "value");
        Some(has_function_value && system.expression("value").is_err())
    }

    /// Whether it counts solutions without giving their exact parts.
    pub(crate) fn lacks_parts(&self) -> bool {
        let counts_some =
            self.counts.solutions.as_ref().is_some_and(|count| count.0 > BigUint::ZERO);
        self.exact.is_empty() && (counts_some || !self.orbits.is_empty() || self.is_numerical())
    }

    pub(crate) fn is_numerical(&self) -> bool {
        self.completeness.is_some()
    }

    /// Whether it says that regular solutions may be missing.
    pub(crate) fn is_open(&self) -> bool {
        self.dimension.is_none_or(|dimension| dimension > 0)
            && self.completeness.as_deref() == Some("open")
    }

    /// Whether it lists singular solutions beside an infinite set.
    pub(crate) fn has_all_isolated(&self) -> bool {
        self.dimension > Some(0) && self.counts.isolated.is_some()
    }

    /// Its exact numbers, for [`Context::bound_to`](crate::context::Context::bound_to).
    pub(crate) fn content(&self) -> impl Hash {
        let inner: Vec<&[String]> = self.exact.iter().map(|part| &part.inner[..]).collect();
        (inner, self.numbers().map(Number::coordinates).collect::<Vec<_>>())
    }

    /// The field of the exact numbers, unless they are all rational.
    pub(crate) fn irrational(&self) -> Option<Irrational> {
        joined(self.roots())
    }

    fn roots(&self) -> impl Iterator<Item = Irrational> {
        self.numbers().filter_map(Number::irrational)
    }

    fn numbers(&self) -> impl Iterator<Item = &Number> {
        let lists = self.exact.iter().map(|part| (&part.lambda, &part.q, &part.v));
        let lists = lists.chain(self.resolution.iter().map(|all| (&all.lambda, &all.q, &all.v)));
        let coordinates = self.orbits.iter().flat_map(|orbit| &orbit.point);
        (lists.flat_map(|(lambda, q, v)| v.iter().chain([lambda, q]).flatten()))
            .chain(coordinates.filter_map(|coordinate| coordinate.exact.as_ref()))
            .map(|coefficient| &coefficient.0)
    }
}

impl std::str::FromStr for SavedResult {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_bytes(text.as_bytes())
    }
}

/// Restates an error of `serde_json`, whose columns count bytes.
fn locate(text: &str, error: &serde_json::Error) -> Error {
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let offset = (0..=offset).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0);
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let message: String = message.chars().take(200).collect();
    Error::input(format!("not a result of `solve --format json`: {message}"))
        .at(place_of(text, offset))
}

impl SavedOrbit {
    pub fn decimals(&self) -> DecimalPoint {
        decimals(self.point.iter().map(|x| [&x.re, &x.im]), &self.radius)
    }
}

impl SavedComponent {
    pub fn decimals(&self) -> DecimalPoint {
        decimals(self.point.iter().map(|x| [&x.re, &x.im]), &self.radius)
    }
}

impl SavedPoint {
    pub fn decimals(&self) -> DecimalPoint {
        decimals(self.point.iter().map(|x| [&x.re, &x.im]), &self.radius)
    }
}

impl SavedValue {
    pub fn decimals(&self) -> DecimalPoint {
        decimals([[&self.re, &self.im]].into_iter(), &self.radius)
    }
}

fn decimals<'a>(parts: impl Iterator<Item = [&'a Decimal; 2]>, radius: &Decimal) -> DecimalPoint {
    let coordinates = parts.map(|[re, im]| (re.0.clone(), im.0.clone())).collect();
    DecimalPoint { coordinates, radius: radius.0.clone() }
}

impl SavedPart {
    /// Its lengths and degrees are as they were written.
    pub fn resolution(&self, modulus: Option<u64>) -> Resolution {
        resolution([&self.lambda, &self.q], &self.v, modulus)
    }
}

impl SavedResolution {
    /// Its lengths and degrees are as they were written.
    pub fn resolution(&self, modulus: Option<u64>) -> Resolution {
        resolution([&self.lambda, &self.q], &self.v, modulus)
    }
}

fn resolution([lambda, q]: [&SavedList; 2], v: &[SavedList], modulus: Option<u64>) -> Resolution {
    let numbers = |list: &[SavedNumber]| list.iter().map(|c| c.0.clone()).collect();
    let v = v.iter().map(|list| numbers(list)).collect();
    Resolution::from_parts(numbers(lambda), numbers(q), v, modulus)
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "u32")]
struct Schema;

impl TryFrom<u32> for Schema {
    type Error = String;

    fn try_from(version: u32) -> std::result::Result<Self, String> {
        (version == SCHEMA).then_some(Self).ok_or(format!("schema {version} is unknown"))
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Count(pub BigUint);

impl TryFrom<String> for Count {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
        Ok(Self(export_natural(&natural(&text).ok_or("a count must be a string of digits")?)))
    }
}

/// A text such as `-1.25e-40`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
struct Decimal(String);

/// A power of ten with this many digits covers the most digits that can be asked for.
const EXPONENT_DIGITS: usize = 7;

impl TryFrom<String> for Decimal {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
        let unsigned = text.strip_prefix('-').unwrap_or(&text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        let is_valid = mantissa.splitn(2, '.').chain([exponent]).all(is_digits)
            && exponent.len() <= EXPONENT_DIGITS;
        is_valid.then_some(Self(text)).ok_or("expected a decimal such as \"-1.25e-40\"")
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct SavedNumber(pub Number);

impl TryFrom<String> for SavedNumber {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
        number(&text).map(Self).ok_or("expected a number such as \"-3/7\" or \"1/2+3/2*sqrt(5)\"")
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn natural(text: &str) -> Option<Natural> {
    is_digits(text).then(|| text.parse().ok())?
}

fn fraction(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (numerator, denominator) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
    let denominator = natural(denominator).filter(|denominator| *denominator != 0u32)?;
    let (is_positive, numerator) = (!text.starts_with('-'), natural(numerator)?);
    Some(Rational::from_sign_and_naturals(is_positive, numerator, denominator).into_number())
}

/// The inverse of a [`Number`]'s `Display`. A result's fractions may pass the limits of a system's.
fn number(text: &str) -> Option<Number> {
    let (mut depth, mut starts) = (0, vec![0]);
    for (offset, byte) in text.bytes().enumerate() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        starts.extend((depth == 0 && offset > 0 && matches!(byte, b'+' | b'-')).then_some(offset));
    }
    starts.push(text.len());
    let term = |text: &str| {
        let scaled = text.split_once('*').and_then(|(head, rest)| Some((fraction(head)?, rest)));
        let (scale, factors) = scaled.unwrap_or((1.into(), text));
        let is_irrational = |factors: &Number| factors.irrational().is_some();
        fraction(text).or_else(|| Some(scale * factors.parse().ok().filter(is_irrational)?))
    };
    starts.windows(2).try_fold(Number::from(0), |sum, ends| {
        let term = term(&text[ends[0]..ends[1]])?;
        sum.is_compatible(&term).then(|| sum + term)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_back() {
        for text in [
            "0",
            "-3/7",
            "sqrt(5)",
            "-sqrt(2)",
            "-2/3*sqrt(5)",
            "1/2+3/2*sqrt(5)",
            "-1-sqrt(3)",
            "1/2-3*I",
            "sqrt(2)+sqrt(3)",
            "-1+1/2*(2*cos(pi/7))^2",
            "5*2^(2/3)",
        ] {
            assert_eq!(number(text).unwrap().to_string(), text);
        }
        for text in ["", "1/0", "1.5", "--1", "1+", "sqrt(x)", "2*pi"] {
            assert_eq!(number(text), None, "{text}");
        }
    }
}
