//! Exact numbers in RON files: an integer, or a string such as `"1/2+1/2*sqrt(5)"`.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, Visitor};

use crate::arith::Number;

#[derive(Debug)]
pub(super) struct Scalar(pub Number);

pub(super) fn numbers(row: &[Scalar]) -> Vec<Number> {
    row.iter().map(|scalar| scalar.0.clone()).collect()
}

impl<'de> Deserialize<'de> for Scalar {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ScalarVisitor).map(Self)
    }
}

struct ScalarVisitor;

impl Visitor<'_> for ScalarVisitor {
    type Value = Number;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer, or an exact number in quotes such as \"0.5\" or \"sqrt(3)/2\"")
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Number, E> {
        Ok(value.into())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Number, E> {
        Ok(num_bigint::BigInt::from(value).into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Number, E> {
        let fraction = |text: &str| {
            text.parse::<num_rational::BigRational>().map(Number::from).map_err(E::custom)
        };
        let Some(sum) = text.strip_suffix("*sqrt(5)") else {
            return fraction(text);
        };
        let (a, b) = sum.split_at(sum.rfind(['+', '-']).unwrap_or(0));
        Ok(fraction(a)? + fraction(b)? * Number::sqrt(5))
    }
}
