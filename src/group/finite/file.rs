//! Group files of version 2, which give any finite group by permutations or matrices.

use ron::value::RawValue;
use serde::Deserialize;

use super::{FiniteGroup, Substitution};
use crate::arith::Number;
use crate::error::{Error, Result};
use crate::group::text::{GroupText, MAX_GENERATORS, Rows};
use crate::group::{Group, Vector};
use crate::program::numbered;
use crate::syntax::parse_entry;

#[derive(Deserialize)]
#[serde(rename = "Group", deny_unknown_fields)]
struct GeneratorFile<'a> {
    #[serde(rename = "version")]
    _version: u32,
    variables: Option<Vec<String>>,
    #[serde(borrow, default)]
    permutations: Rows<'a>,
    #[serde(default)]
    matrices: Vec<Rows<'a>>,
}

impl FiniteGroup {
    /// Reads a group file of any version. `docs/finite-groups.md` describes the format.
    ///
    /// ```
    /// let text = r#"Group(version: 2, permutations: [[2, 1]], matrices: [[["zeta(3)", 0], [0, "zeta(3)^2"]]])"#;
    /// assert_eq!(chevalley::FiniteGroup::from_ron(text)?.order(), 6u32.into());
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::from_matrices`] and [`Group::from_ron`], with the place in the text.
    pub fn from_ron(text: &str) -> Result<Self> {
        let source = GroupText::new(text)?;
        if !source.has_generators {
            return Self::try_from(&Group::from_ron(text)?);
        }
        let GeneratorFile { variables, permutations, matrices, .. } = source.parse()?;
        let first = permutations.first().or(matrices.iter().flatten().next());
        let n = variables.as_ref().map(Vec::len).or(first.map(Vec::len)).unwrap_or(0);
        super::check_variable_count(n)?;
        if permutations.len() + matrices.len() > MAX_GENERATORS {
            return Err(Error::limit(format!(
                "a group file is limited to {MAX_GENERATORS} generators"
            )));
        }
        let (mut generators, mut starts) = (Vec::new(), Vec::new());
        for (images, k) in permutations.iter().zip(1..) {
            generators.push(permutation(&source, images, n, &format!("permutation {k}"))?);
            starts.push(images[0]);
        }
        for (rows, k) in matrices.iter().zip(1..) {
            let entry = |entry: &RawValue| source.entry(entry, parse_entry);
            let matrix: Vec<Vec<Number>> = source.matrix(rows, n, &format!("matrix {k}"), entry)?;
            generators
                .push(Substitution(matrix.iter().map(|row| Vector::from_dense(row)).collect()));
            starts.push(rows[0][0]);
        }
        Self::generated_by(generators, &variables.unwrap_or_else(|| numbered("x", n)))
            .map_err(|(index, error)| error.at(index.map(|index| source.place(starts[index]))))
    }
}

fn permutation(
    source: &GroupText,
    images: &[&RawValue],
    n: usize,
    what: &str,
) -> Result<Substitution> {
    let mut is_taken = vec![false; n];
    let image = |entry: &RawValue| {
        let image = entry.get_ron().trim().parse::<usize>().ok().and_then(|k| k.checked_sub(1));
        let is_new = |&k: &usize| k < n && !std::mem::replace(&mut is_taken[k], true);
        let message = format!("{what} must list each number from 1 to {n} once");
        image.filter(is_new).ok_or_else(|| Error::input(message).at(source.place(entry)))
    };
    Ok(Substitution::moving(n, source.row(images, n, what, image)?.into_iter().enumerate()))
}
