//! A user's own group, from a RON file.

use num_traits::Zero;
use ron::value::RawValue;
use serde::Deserialize;

use super::Group;
use super::basic::check_basic_invariants;
use super::diagram::rotation_order;
use super::reflection::Reflection;
use crate::arith::{Irrational, Number, Numbers, linear};
use crate::error::{Error, Result};
use crate::group::FiniteGroup;
use crate::group::text::{GroupText, MAX_GENERATORS, Rows};
use crate::group::vector::Vector;
use crate::numeric::sign;
use crate::program::{Program, numbered};
use crate::syntax::parse_expression;

const MAX_VARIABLES: usize = 32;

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
        let source = GroupText::new(text)?;
        if source.has_generators {
            return FiniteGroup::from_ron(text)?.as_reflection_group().ok_or_else(|| {
                Error::input("the file's group is no real reflection group, which is needed here")
            });
        }
        FileReader { source, field: None }.group(&source.parse()?)
    }
}

struct FileReader<'a> {
    source: GroupText<'a>,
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
            error.at(self.source.place(generators[culprit].1))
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
                return Err(self.source.error(row.first(), format!("root {k} is zero")));
            }
            generators.push((Reflection::along(n, direction.image(&gram), &direction), row[0]));
        }
        for (rows, k) in file.reflections.iter().flatten().zip(1..) {
            let matrix = self.matrix(rows, n, &format!("matrix {k}"))?;
            let refuse = |why| {
                self.source.error(rows[0].first(), format!("matrix {k} is no reflection: {why}"))
            };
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
                return Err(self.source.error(Some(start), message));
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
            Err(self.source.error(rows[0].first(), "the inner product is not symmetric"))
        } else if (1..=n).any(|k| sign(&minor(k)).is_le()) {
            let message = "the inner product is not positive definite; if it holds the angles \
                           between simple roots, their group is infinite";
            Err(self.source.error(rows[0].first(), message))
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
            return Err(self.source.error(texts.first(), message));
        }
        // The names are checked alone, so that a fault in them is not placed in an invariant.
        parse_expression("0", &names).map_err(|error| error.relocated(|_| None))?;
        let parts = texts.iter().map(|text| self.expression(text, &names));
        let invariants = Program::joined(n, &parts.collect::<Result<Vec<_>>>()?);
        check_basic_invariants(group, &invariants, &names)
            .map_err(|(index, error)| error.at(self.source.place(texts[index])))?;
        Ok(invariants)
    }

    fn matrix(&mut self, rows: &Rows, n: usize, what: &str) -> Result<Vec<Vec<Number>>> {
        let source = self.source;
        source.matrix(rows, n, what, |entry| self.entry(entry))
    }

    fn row(&mut self, row: &[&RawValue], n: usize, what: &str) -> Result<Vec<Number>> {
        let source = self.source;
        source.row(row, n, what, |entry| self.entry(entry))
    }

    fn entry(&mut self, value: &RawValue) -> Result<Number> {
        let number = self.source.entry(value, str::parse)?;
        self.adopt(value, number.irrational()).map(|()| number)
    }

    fn expression(&mut self, value: &RawValue, names: &[String]) -> Result<Program> {
        let program = self.source.read(value, |text| parse_expression(text, names))?;
        self.adopt(value, program.irrational()).map(|()| program)
    }

    /// Checks that the field of a value fits those before it.
    fn adopt(&mut self, value: &RawValue, field: Option<Irrational>) -> Result<()> {
        let message = match (self.field, field) {
            (_, Some(Irrational::Cosine(_) | Irrational::Radical(_))) => {
                "the numbers of roots and reflections are real, with at most one square root".into()
            }
            (Some(known), Some(new)) if known != new => format!(
                "the file uses {known} and {new}, but a group can have only one square root; \
                 rescale the coordinates, or use the simple roots as the basis"
            ),
            (known, new) => {
                self.field = known.or(new);
                return Ok(());
            }
        };
        Err(self.source.error(Some(&value), message))
    }
}

type Generator<'a> = (Reflection, &'a RawValue);

/// Factors I − M as a coroot times a root, or says why the matrix is no reflection.
pub(in crate::group) fn reflection_of(
    matrix: &[Vec<Number>],
) -> std::result::Result<Reflection, String> {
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
