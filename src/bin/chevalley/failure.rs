//! Why a command ends without an answer, as a message and an exit status.

use std::fmt;
use std::process::ExitCode;

use chevalley::{Error, Place};

/// The characters that are shown on each side of the place of an error.
const CONTEXT: usize = 48;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The input or the arguments are wrong, or pass a limit.
    Input(String),
    /// Anything else.
    Other(String),
    /// The reader of the output has seen enough.
    ClosedPipe,
}

impl Failure {
    /// An error of the library, with the line of the named text that it points to.
    pub fn in_text(error: Error, name: &str, bytes: &[u8]) -> Self {
        let Some(place) = error.place() else { return error.into() };
        let excerpt = excerpt(&chevalley::decode_text(bytes), place);
        Self::Input(format!("{name}: {error}\n{excerpt}"))
    }

    pub fn status(&self) -> ExitCode {
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Other(_) => 1,
            Self::Input(_) => 2,
        })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Input { .. } | Error::Limit { .. } => Self::Input(error.to_string()),
            _ => Self::Other(error.to_string()),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Input(message) | Self::Other(message)) = self else { return Ok(()) };
        // A message may quote the input, which must not steer the terminal.
        let printable = message.replace(|c: char| c.is_control() && c != '\n', " ");
        writeln!(f, "error: {printable}")
    }
}

/// The part of a line around a place, with a caret under it.
fn excerpt(text: &str, place: Place) -> String {
    let line = text.split('\n').nth(place.line().saturating_sub(1)).unwrap_or_default();
    let column = place.column().saturating_sub(1);
    let skipped = column.saturating_sub(CONTEXT);
    let mut characters = line.chars().skip(skipped);
    let shown: String = characters.by_ref().take(2 * CONTEXT).collect();
    let before = if skipped > 0 { "..." } else { "" };
    let after = if characters.next().is_some() { "..." } else { "" };
    let indent = " ".repeat(before.len() + column - skipped);
    format!("  | {before}{shown}{after}\n  | {indent}^")
}
