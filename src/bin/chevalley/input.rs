//! Reads systems, groups and saved results from where the arguments point.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use chevalley::{Error, FiniteGroup, Group, Reader, SavedResult, System, decode_text};

use crate::arguments::{Settings, Source};
use crate::failure::{Failure, Result};

/// An input, with the name that errors call it by.
pub struct Text {
    name: String,
    bytes: Vec<u8>,
}

impl Text {
    /// Reads a file, or standard input for `-`. It stops one byte past the limit, which is enough
    /// for the library to refuse it.
    fn read(path: &Path, limit: usize) -> Result<Self> {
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

impl From<&[String]> for Text {
    /// The arguments of `-e`, one a line. The semicolons keep a sign from continuing a line.
    fn from(lines: &[String]) -> Self {
        Self { name: "-e".into(), bytes: lines.join(";\n").into() }
    }
}

/// The system of a file or of `-e` arguments, and its text.
pub fn system(source: &Source, group: Option<&str>, settings: &Settings) -> Result<(System, Text)> {
    let reader = match group {
        Some(file) if is_group_file(file) => match any_group(file)? {
            AnyGroup::Reflections(group) => Reader::new().group(group),
            AnyGroup::Finite(group) => Reader::new().finite_group(group),
        },
        Some(name) => Reader::new().group_name(name),
        None => Reader::new(),
    };
    let reader = settings.set.iter().fold(reader, |reader, (name, value)| reader.set(name, value));
    let text = match &source.file {
        Some(path) => Text::read(path, System::MAX_FILE_BYTES)?,
        None => Text::from(&source.equations[..]),
    };
    Ok((text.explain(reader.read(&text.bytes))?, text))
}

pub enum AnyGroup {
    Reflections(Group),
    Finite(FiniteGroup),
}

/// The reflection group of a name or of a RON file.
pub fn group(argument: &str) -> Result<Group> {
    match any_group(argument)? {
        AnyGroup::Reflections(group) => Ok(group),
        AnyGroup::Finite(_) => Err(Failure::Input(format!(
            "{argument} is no real reflection group, which is needed here"
        ))),
    }
}

/// The group of a name or of a RON file.
pub fn any_group(argument: &str) -> Result<AnyGroup> {
    if !is_group_file(argument) {
        return Ok(argument
            .parse()
            .map(AnyGroup::Reflections)
            .or_else(|_| argument.parse().map(AnyGroup::Finite))?);
    }
    let text = Text::read(argument.as_ref(), Group::MAX_FILE_BYTES)?;
    if text.bytes.len() > Group::MAX_FILE_BYTES {
        // Decoding may shorten the text, and hide that it was cut off.
        let limit = Group::MAX_FILE_BYTES >> 20;
        return Err(Failure::Input(format!("{argument} passes the limit of {limit} MiB")));
    }
    let content = decode_text(&text.bytes);
    let group = Group::from_ron(&content).map(AnyGroup::Reflections);
    text.explain(group.or_else(|_| FiniteGroup::from_ron(&content).map(AnyGroup::Finite)))
}

pub fn result(path: &Path) -> Result<SavedResult> {
    let text = Text::read(path, SavedResult::MAX_BYTES)?;
    text.explain(SavedResult::from_bytes(&text.bytes))
}

fn is_group_file(argument: &str) -> bool {
    Path::new(argument).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
}
