//! A user's own group, from a RON file.

use num_traits::Zero;
use ron::error::SpannedError;
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;

use super::Group;
use super::basic::check_basic_invariants;
use super::diagram::rotation_order;
use super::reflection::Reflection;
use crate::arith::{Irrational, Number, Numbers, linear};
use crate::error::{Error, Place, Result};
use crate::group::scalar::unquoted;
use crate::group::vector::Vector;
use crate::numeric::sign;
use crate::program::{Program, numbered};
use crate::syntax::{parse_expression, place_of};

const VERSION: u32 = 1;
const MAX_VARIABLES: usize = 32;
const MAX_GENERATORS: usize = 256;
/// The size of a numerator or denominator in a root or a matrix.
const MAX_BITS: u64 = 64;

type Rows<'a> = Vec<Vec<&'a RawValue>>;

/// What every version of the format has.
#[derive(Deserialize)]
#[serde(rename = "Group")]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
#[serde(rename = "Group", deny_unknown_fields)]
struct File<'a> {
    #[serde(rename = "version")]
    _version: u32,
    variables: Option<Vec<String>>,
    #[serde(borrow)]
    simple_roots: Option<Rows<'a>>,
    inner_product: Option<Rows<'a>>,
    reflections: Option<Vec<Rows<'a>>>,
    invariants: Option<Vec<&'a RawValue>>,
}

impl Group {
    /// The largest file that [`Self::from_ron`] reads, in bytes.
    pub const MAX_FILE_BYTES: usize = 1 << 20;

    /// Reads a group from its simple roots or its reflection matrices, in any coordinates.
    ///
    /// The type is found, and basic invariants are supplied. Invariants in the file are checked,
    /// and become [`Self::preferred_invariants`]. `docs/groups.md` describes the format.
    ///
    /// ```
    /// let text = "Group(version: 1, reflections: [[[0, 1], [1, 0]], [[1, 0], [-1, -1]]])";
    /// let group = chevalley::Group::from_ron(text)?;
    /// assert_eq!((group.to_string().as_str(), group.degrees()), ("A2", &[2, 3][..]));
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for a malformed file, a matrix that is no reflection, an infinite group,
    /// two different square roots, or polynomials that are not basic invariants.
    /// [`Error::Limit`] past 32 variables, 256 generators or entries of 64 bits.
    pub fn from_ron(text: &str) -> Result<Self> {
        if text.len() > Self::MAX_FILE_BYTES {
            return Err(Error::limit("a group file is limited to 1 MiB"));
        }
        let text = text.trim_start_matches('\u{feff}');
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        let Header { version } = options.from_str(text).map_err(syntax_error)?;
        if version != VERSION {
            return Err(Error::input(format!(
                "the group file has version {version}, but this release reads version {VERSION}"
            )));
        }
        FileReader { text, field: None }.group(&options.from_str(text).map_err(syntax_error)?)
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

struct FileReader<'a> {
    text: &'a str,
    /// The square root met so far.
    field: Option<Irrational>,
}

impl FileReader<'_> {
    fn group(&mut self, file: &File) -> Result<Group> {
        let (first_row, count) = match (&file.simple_roots, &file.reflections) {
            (Some(roots), None) => (roots.first(), roots.len()),
            (None, Some(_)) if file.inner_product.is_some() => {
                return Err(Error::input("`inner_product` goes only with `simple_roots`"));
            }
            (None, Some(matrices)) => (matrices.iter().flatten().next(), matrices.len()),
            _ => return Err(Error::input("give either `simple_roots` or `reflections`")),
        };
        let n = file.variables.as_ref().map(Vec::len).or(first_row.map(Vec::len)).unwrap_or(0);
        if n == 0 {
            return Err(Error::input("the group has no variables"));
        }
        if n > MAX_VARIABLES || count > MAX_GENERATORS {
            return Err(Error::limit(format!(
                "a group file is limited to {MAX_VARIABLES} variables and {MAX_GENERATORS} \
                 generators, and this one has {n} and {count}"
            )));
        }
        let generators = self.generators(file, n)?;
        self.check_pairs(&generators)?;
        let reflections: Vec<_> = generators.iter().map(|pair| pair.0.clone()).collect();
        let generate = |count: usize| Group::generated_by(n, reflections[..count].to_vec());
        let group = generate(count).map_err(|error| {
            // The fault is placed at the first generator that makes the group infinite.
            let counts: Vec<usize> = (1..count).collect();
            let culprit = counts.partition_point(|&count| generate(count).is_ok());
            error.at(self.place(unquoted(generators[culprit].1)))
        })?;
        let own_invariants = match &file.invariants {
            Some(invariants) => Some(self.invariants(&group, invariants, &file.variables)?),
            None => None,
        };
        Ok(group.with(|data| data.own_invariants = own_invariants))
    }

    /// Each reflection, with the text of its first entry.
    fn generators<'a>(&mut self, file: &File<'a>, n: usize) -> Result<Vec<Generator<'a>>> {
        let mut generators = Vec::new();
        let gram = match &file.inner_product {
            Some(rows) => self.inner_product(rows, n)?,
            None => linear::identity(&Numbers, n),
        };
        for (row, k) in file.simple_roots.iter().flatten().zip(1..) {
            let direction = Vector::from_dense(&self.row(row, n, &format!("root {k}"))?);
            if direction.is_zero() {
                return Err(self.error(row.first(), format!("root {k} is zero")));
            }
            generators.push((Reflection::along(n, direction.image(&gram), &direction), row[0]));
        }
        for (rows, k) in file.reflections.iter().flatten().zip(1..) {
            let matrix = self.matrix(rows, n, &format!("matrix {k}"))?;
            let refuse =
                |why| self.error(rows[0].first(), format!("matrix {k} is no reflection: {why}"));
            generators.push((reflection_of(&matrix).map_err(refuse)?, rows[0][0]));
        }
        Ok(generators)
    }

    fn check_pairs(&self, generators: &[Generator]) -> Result<()> {
        for (j, (t, start)) in generators.iter().enumerate() {
            let is_endless =
                |(s, _): &Generator| rotation_order(s, t).is_none() && !s.is_same_map(t);
            if let Some(i) = generators[..j].iter().position(is_endless) {
                let message = format!(
                    "the group is infinite: the product of reflections {} and {} has infinite \
                     order; entries are exact, so write \"sqrt(3)/2\" and not 0.866",
                    i + 1,
                    j + 1
                );
                return Err(self.error(Some(start), message));
            }
        }
        Ok(())
    }

    fn inner_product(&mut self, rows: &Rows, n: usize) -> Result<Vec<Vec<Number>>> {
        let gram = self.matrix(rows, n, "the inner product")?;
        let minor = |k: usize| {
            linear::determinant(&Numbers, gram[..k].iter().map(|row| row[..k].to_vec()).collect())
        };
        if gram != linear::transpose(&gram) {
            Err(self.error(rows[0].first(), "the inner product is not symmetric"))
        } else if (1..=n).any(|k| sign(&minor(k)).is_le()) {
            let message = "the inner product is not positive definite; if it holds the angles \
                           between simple roots, their group is infinite";
            Err(self.error(rows[0].first(), message))
        } else {
            Ok(gram)
        }
    }

    fn invariants(
        &mut self,
        group: &Group,
        texts: &[&RawValue],
        variables: &Option<Vec<String>>,
    ) -> Result<Program> {
        let n = group.variable_count();
        let names = variables.clone().unwrap_or_else(|| numbered("x", n));
        if texts.len() != n {
            let message = format!("{n} variables need {n} basic invariants, not {}", texts.len());
            return Err(self.error(texts.first(), message));
        }
        // The names are checked alone, so that a fault in them is not placed in an invariant.
        parse_expression("0", &names).map_err(|error| error.relocated(|_| None))?;
        let parts = texts.iter().map(|text| self.expression(text, &names));
        let invariants = Program::joined(n, &parts.collect::<Result<Vec<_>>>()?);
        check_basic_invariants(group, &invariants, &names)
            .map_err(|(index, error)| error.at(self.place(unquoted(texts[index]))))?;
        Ok(invariants)
    }

    fn matrix(&mut self, rows: &Rows, n: usize, what: &str) -> Result<Vec<Vec<Number>>> {
        if rows.len() != n {
            let message = format!("{what} has {} rows, but there are {n} variables", rows.len());
            return Err(self.error(rows.iter().flatten().next(), message));
        }
        let numbered = rows.iter().zip(1..);
        numbered.map(|(row, k)| self.row(row, n, &format!("row {k} of {what}"))).collect()
    }

    fn row(&mut self, row: &[&RawValue], n: usize, what: &str) -> Result<Vec<Number>> {
        if row.len() != n {
            let message = format!("{what} has {} entries, but there are {n} variables", row.len());
            return Err(self.error(row.first(), message));
        }
        let number = |entry: &&RawValue| {
            let value = self.expression(entry, &[])?.constants()[0].clone();
            if value.bits() > MAX_BITS {
                let message = format!("entries are limited to fractions of {MAX_BITS} bits");
                return Err(Error::limit(message).at(self.place(unquoted(entry))));
            }
            Ok(value)
        };
        row.iter().map(number).collect()
    }

    fn expression(&mut self, value: &RawValue, names: &[String]) -> Result<Program> {
        let text = unquoted(value);
        let program = parse_expression(text, names).map_err(|error| {
            let start = self.place(text);
            error.relocated(|inside| {
                let (line, column) = inside.map_or((1, 1), |place| (place.line(), place.column()));
                let indent = if line == 1 { start.column() - 1 } else { 0 };
                Some(Place::new(start.line() + line - 1, indent + column))
            })
        })?;
        match (self.field, program.irrational()) {
            (_, Some(Irrational::Cosine(_) | Irrational::Radical(_))) => Err(self.error(
                Some(&value),
                "the numbers of a group file are real, with at most one square root",
            )),
            (Some(known), Some(new)) if known != new => Err(self.error(
                Some(&value),
                format!(
                    "the file uses {known} and {new}, but a group can have only one square root; \
                     rescale the coordinates, or use the simple roots as the basis"
                ),
            )),
            (known, new) => {
                self.field = known.or(new);
                Ok(program)
            }
        }
    }

    /// Where a slice of the file starts.
    fn place(&self, slice: &str) -> Place {
        place_of(self.text, slice.as_ptr().addr() - self.text.as_ptr().addr())
    }

    fn error(&self, value: Option<&&RawValue>, message: impl Into<String>) -> Error {
        Error::input(message).at(value.map(|value| self.place(unquoted(value))))
    }
}

type Generator<'a> = (Reflection, &'a RawValue);

/// Factors I − M as a coroot times a root, or says why the matrix is no reflection.
fn reflection_of(matrix: &[Vec<Number>]) -> std::result::Result<Reflection, String> {
    let (n, one) = (matrix.len(), Number::from(1));
    let rows = matrix.iter().enumerate();
    let moved: Vec<Vector> =
        rows.map(|(i, row)| Vector::unit(i).minus(&one, &Vector::from_dense(row))).collect();
    let root = moved.iter().find(|row| !row.is_zero()).ok_or("it is the identity")?;
    let (pivot, scale) = &root.entries()[0];
    let ratio = |row: &Vector| row.get(*pivot).map_or_else(Number::zero, |entry| entry / scale);
    if moved.iter().any(|row| *row != root.scaled(&ratio(row))) {
        return Err("it fixes less than a hyperplane, as a rotation does".to_owned());
    }
    let coroot = Vector::new(moved.iter().map(ratio).enumerate());
    let determinant = &one - &root.dot(&coroot);
    if determinant != -one {
        return Err(format!("it fixes a hyperplane, but its determinant is {determinant}, not -1"));
    }
    Ok(Reflection::new(n, root.clone(), coroot))
}

impl Error {
    /// The same error at another place.
    fn relocated(mut self, change: impl FnOnce(Option<Place>) -> Option<Place>) -> Self {
        if let Self::Input { place, .. } | Self::Limit { place, .. } = &mut self {
            *place = change(*place);
        }
        self
    }
}
