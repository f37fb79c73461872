//! The one error type of the crate.

use std::fmt;

/// The result of every fallible function in this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a job has no answer. Bad luck in a random choice is retried inside and never surfaces.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, or does not have the structure that it claims.
    #[error("{}{message}", prefix(*place))]
    #[non_exhaustive]
    Input {
        /// What is wrong, and what to do about it.
        message: String,
        /// Where in the text, when the input was text.
        place: Option<Place>,
    },
    /// The input is valid, but passes one of the documented limits.
    #[error("{}{message}", prefix(*place))]
    #[non_exhaustive]
    Limit {
        /// The limit, and the size that passed it.
        message: String,
        /// Where in the text, when the input was text.
        place: Option<Place>,
    },
    /// Every retry failed. No partial answer is given.
    #[error("gave up: {message}")]
    #[non_exhaustive]
    GaveUp {
        /// The step that failed.
        message: String,
    },
    /// The [`Observer`](crate::Observer) asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::Input { message: message.into(), place: None }
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::Limit { message: message.into(), place: None }
    }

    pub(crate) fn gave_up(message: impl Into<String>) -> Self {
        Self::GaveUp { message: message.into() }
    }

    /// Attaches a place to an error that has none yet.
    pub(crate) fn at(mut self, location: impl Into<Option<Place>>) -> Self {
        if let Self::Input { place, .. } | Self::Limit { place, .. } = &mut self {
            *place = place.or(location.into());
        }
        self
    }

    /// The same error at another place.
    pub(crate) fn relocated(mut self, change: impl FnOnce(Option<Place>) -> Option<Place>) -> Self {
        if let Self::Input { place, .. } | Self::Limit { place, .. } = &mut self {
            *place = change(*place);
        }
        self
    }

    /// The place in the input text that caused the error.
    pub fn place(&self) -> Option<Place> {
        match self {
            Self::Input { place, .. } | Self::Limit { place, .. } => *place,
            Self::GaveUp { .. } | Self::Cancelled => None,
        }
    }
}

/// Fails unless `given` of something fit `needed` variables.
pub(crate) fn check_count(needed: usize, given: usize, what: &str) -> Result<()> {
    if needed == given {
        return Ok(());
    }
    Err(Error::input(format!("expected {needed} {what}, but there are {given}")))
}

fn prefix(place: Option<Place>) -> String {
    place.map(|place| format!("{place}: ")).unwrap_or_default()
}

/// A position in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    line: usize,
    column: usize,
}

impl Place {
    pub(crate) fn new(line: usize, column: usize) -> Self {
        Self { line, column }
    }

    /// The line, counted from 1.
    pub fn line(self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(self) -> usize {
        self.column
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
