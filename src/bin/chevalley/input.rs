//! Reads systems, groups and saved results from where the arguments point.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use chevalley::{Error, Reader, System};

use crate::arguments::Source;
use crate::failure::{Failure, Result};

/// An input, with the name that errors call it by.
pub struct Text {
    name: String,
    bytes: Vec<u8>,
}

impl Text {
    /// Reads a file, or standard input for `-`. It stops one byte past the limit, which is enough
    /// for the library to refuse it.
    pub fn read(path: &Path, limit: usize) -> Result<Self> {
        let (mut bytes, most) = (Vec::new(), limit as u64 + 1);
        let (name, outcome) = if path == Path::new("-") {
            if io::stdin().is_terminal() {
                let _ = writeln!(io::stderr(), "Type one equation a line, then Ctrl-D.");
            }
            ("standard input".into(), io::stdin().take(most).read_to_end(&mut bytes))
        } else {
            let outcome = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
            (path.display().to_string(), outcome)
        };
        let hint = if name.contains(['=', '^']) { "; equations go after -e" } else { "" };
        outcome.map_err(|error| Failure::Input(format!("cannot read {name}: {error}{hint}")))?;
        Ok(Self { name, bytes })
    }

    /// Turns an error whose place lies in this text into a failure that shows it.
    pub fn explain<T>(&self, outcome: std::result::Result<T, Error>) -> Result<T> {
        outcome.map_err(|error| Failure::in_text(error, &self.name, &self.bytes))
    }
}

/// The system of a file or of `-e` arguments, and its text.
pub fn system(source: &Source, group: Option<&str>) -> Result<(System, Text)> {
    let reader = match group {
        Some(name) => Reader::new().group_name(name),
        None => Reader::new(),
    };
    let text = match &source.file {
        Some(path) => Text::read(path, System::MAX_FILE_BYTES)?,
        None => Text { name: "-e".into(), bytes: source.equations.join("\n\n").into() },
    };
    Ok((text.explain(reader.read(&text.bytes))?, text))
}
