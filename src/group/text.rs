//! The text of a group file: its version, its rows of numbers, and the places of their faults.

use ron::error::SpannedError;
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Group;
use super::scalar::unquoted;
use crate::arith::Number;
use crate::error::{Error, Place, Result};
use crate::syntax::place_of;

const LAST_VERSION: u32 = 2;
pub(super) const MAX_GENERATORS: usize = 256;
/// The size of a numerator or denominator in a root or a matrix.
const MAX_BITS: u64 = 64;

pub(super) type Rows<'a> = Vec<Vec<&'a RawValue>>;

/// What tells the kinds of file apart.
#[derive(Deserialize)]
#[serde(rename = "Group")]
struct Header {
    version: u32,
    permutations: Option<IgnoredAny>,
    matrices: Option<IgnoredAny>,
}

#[derive(Clone, Copy)]
pub(super) struct GroupText<'a> {
    text: &'a str,
    /// Whether it gives any generators, and not reflections.
    pub has_generators: bool,
}

impl<'a> GroupText<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        if text.len() > Group::MAX_FILE_BYTES {
            return Err(Error::limit("a group file is limited to 1 MiB"));
        }
        let source = Self { text: text.trim_start_matches('\u{feff}'), has_generators: false };
        let Header { version, permutations, matrices } = source.parse()?;
        let has_generators = permutations.is_some() || matrices.is_some();
        match version {
            1 if has_generators => {
                Err(Error::input("`permutations` and `matrices` need `version: 2`"))
            }
            1..=LAST_VERSION => Ok(Self { has_generators, ..source }),
            _ => Err(Error::input(format!(
                "the group file has version {version}, but this release reads up to version {LAST_VERSION}"
            ))),
        }
    }

    pub fn parse<T: Deserialize<'a>>(&self) -> Result<T> {
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        options.from_str(self.text).map_err(syntax_error)
    }

    pub fn matrix<T>(
        &self,
        rows: &Rows,
        n: usize,
        what: &str,
        mut entry: impl FnMut(&RawValue) -> Result<T>,
    ) -> Result<Vec<Vec<T>>> {
        if rows.len() != n {
            let message = format!("{what} has {} rows, but there are {n} variables", rows.len());
            return Err(self.error(rows.iter().flatten().next(), message));
        }
        let numbered = rows.iter().zip(1..);
        numbered
            .map(|(row, k)| self.row(row, n, &format!("row {k} of {what}"), &mut entry))
            .collect()
    }

    pub fn row<T>(
        &self,
        row: &[&RawValue],
        n: usize,
        what: &str,
        entry: impl FnMut(&RawValue) -> Result<T>,
    ) -> Result<Vec<T>> {
        if row.len() != n {
            let message = format!("{what} has {} entries, but there are {n} variables", row.len());
            return Err(self.error(row.first(), message));
        }
        row.iter().copied().map(entry).collect()
    }

    /// A number within the limit on its size.
    pub fn entry(
        &self,
        value: &RawValue,
        read: impl FnOnce(&str) -> Result<Number>,
    ) -> Result<Number> {
        let number = self.read(value, read)?;
        if number.bits() > MAX_BITS {
            let message = format!("entries are limited to fractions of {MAX_BITS} bits");
            return Err(Error::limit(message).at(self.place(value)));
        }
        Ok(number)
    }

    /// Reads a value without its quotes, and places a fault in the file.
    pub fn read<T>(&self, value: &RawValue, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        read(unquoted(value)).map_err(|error| {
            let start = self.place(value);
            error.relocated(|inside| {
                let (line, column) = inside.map_or((1, 1), |place| (place.line(), place.column()));
                let indent = if line == 1 { start.column() - 1 } else { 0 };
                Some(Place::new(start.line() + line - 1, indent + column))
            })
        })
    }

    /// Where a value starts, inside its quotes.
    pub fn place(&self, value: &RawValue) -> Place {
        place_of(self.text, unquoted(value).as_ptr().addr() - self.text.as_ptr().addr())
    }

    pub fn error(&self, value: Option<&&RawValue>, message: impl Into<String>) -> Error {
        Error::input(message).at(value.map(|value| self.place(value)))
    }
}

fn syntax_error(error: SpannedError) -> Error {
    let hint = match error.code {
        ron::Error::ExpectedComma
        | ron::Error::UnclosedLineComment
        | ron::Error::UnexpectedChar(_) => {
            "; fractions and square roots go in quotes, as in \"sqrt(3)/2\""
        }
        _ => "",
    };
    let start = error.span.start;
    Error::input(format!("{}{hint}", error.code)).at(Place::new(start.line, start.col))
}
