//! The names of one text and what they stand for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arithmetic::{Operations, Subexpression};
use super::lexer::{Lexer, TokenKind};
use super::limits;
use super::spelling::{key, not_polynomial, objection, plain_name};
use crate::error::{Error, Result};
use crate::program::Atom;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Variable,
    /// One of `g1`, `g2`, …, counted from 0.
    Invariant(usize),
    /// Defined by `inner`. It is an atom, so that equations in it stay short.
    Inner,
    /// Defined by `let`.
    Shorthand,
    /// Defined by `const` or `param`.
    Constant,
}

pub(crate) struct NameEntry {
    pub name: String,
    pub role: Role,
    pub value: Subexpression,
    /// Where the name first occurs.
    pub offset: usize,
    /// Whether it was first spelled as an identifier. Programs tell `x1` from `x_1`.
    is_identifier: bool,
}

/// What a word in an expression means.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Value(Subexpression),
    /// Names run together, as in `xy`; the first has this length.
    Product(usize),
}

/// The variables are numbered in the order of their entries.
#[derive(Default)]
pub(crate) struct Scope {
    entries: Vec<NameEntry>,
    constants: FxHashSet<String>,
    variables: usize,
    /// Every spelling met so far.
    spellings: FxHashMap<Box<str>, Meaning>,
    /// The entry of each key; `None` if two entries share it.
    keys: FxHashMap<String, Option<usize>>,
    longest_key: usize,
    /// Whether an unknown name becomes a variable.
    open: bool,
    /// Whether `g1`, `g2`, … are invariants.
    pub has_invariants: bool,
    /// Whether `i` is the imaginary unit.
    pub has_small_i: bool,
    /// Whether `zeta(n)` is exp(2πi/n).
    pub has_zeta: bool,
}

/// `_{` and `}` add the most to a short name.
const DECORATION: usize = 8;

impl Scope {
    pub fn closed() -> Self {
        Self::default()
    }

    pub fn open() -> Self {
        Self { open: true, ..Self::default() }
    }

    /// From now on, an unknown name is an error.
    pub fn close(&mut self) {
        self.open = false;
    }

    pub fn entries(&self) -> &[NameEntry] {
        &self.entries
    }

    /// Whether a name is in use, in this spelling.
    pub fn contains(&self, spelling: &str) -> bool {
        self.spellings.contains_key(spelling)
    }

    /// Whether a name is in use, in any spelling.
    pub fn has_name(&self, spelling: &str) -> bool {
        self.keys.contains_key(&key(spelling))
    }

    /// Whether a name is in use, or is names run together.
    pub(super) fn claims(&self, spelling: &str) -> bool {
        self.has_name(spelling) || !self.open && self.splits(spelling).0 > 0
    }

    /// Whether a name in use is these letters, perhaps with indices.
    pub(super) fn has_stem(&self, stem: &str) -> bool {
        let is_numbered = |rest: &str| !rest.starts_with(char::is_alphabetic);
        self.keys.keys().any(|key| key.strip_prefix(stem).is_some_and(is_numbered))
    }

    pub(super) fn is_open(&self) -> bool {
        self.open
    }

    pub(super) fn is_constant(&self, spelling: &str) -> bool {
        self.constants.contains(spelling)
    }

    pub(super) fn has_constants(&self) -> bool {
        !self.constants.is_empty()
    }

    pub(super) fn value(&self, spelling: &str) -> Option<Subexpression> {
        if let Meaning::Value(value) = self.known(spelling)? { Some(value) } else { None }
    }

    pub fn declare(
        &mut self,
        name: &str,
        offset: usize,
        arithmetic: &Operations,
    ) -> Result<Subexpression> {
        limits::check_variable_count(self.variables + 1)?;
        let node = arithmetic.builder.node(Atom::Variable(self.variables));
        self.variables += 1;
        self.add(name, Role::Variable, Subexpression::Polynomial(node), offset)
    }

    pub fn add(
        &mut self,
        spelling: &str,
        role: Role,
        value: Subexpression,
        offset: usize,
    ) -> Result<Subexpression> {
        check_length(spelling)?;
        let name = plain_name(spelling);
        let token = Lexer::new(&name, 0).next_token();
        if token.kind != TokenKind::Name || token.end - token.start != name.len() {
            return Err(Error::input(format!("`{spelling}` cannot be a name")));
        }
        if self.spellings.insert(name.as_str().into(), Meaning::Value(value)).is_some() {
            return Err(Error::input(format!(
                "`{name}` is already in use: a name is declared or defined once, before its use"
            )));
        }
        self.spellings.insert(spelling.into(), Meaning::Value(value));
        self.constants.extend((role == Role::Constant).then(|| name.clone()));
        self.longest_key = self.longest_key.max(name.len());
        let index = self.entries.len();
        self.keys.entry(key(&name)).and_modify(|entry| *entry = None).or_insert(Some(index));
        self.entries.push(NameEntry { is_identifier: name == spelling, name, role, value, offset });
        Ok(value)
    }

    #[inline]
    pub(super) fn known(&self, spelling: &str) -> Option<Meaning> {
        self.spellings.get(spelling).copied()
    }

    /// The meaning of a spelling met for the first time. `called`: a bracket follows at once.
    pub(super) fn learn(
        &mut self,
        spelling: &str,
        offset: usize,
        called: bool,
        arithmetic: &Operations,
    ) -> Result<Meaning> {
        check_length(spelling)?;
        let (name, key) = (plain_name(spelling), key(spelling));
        let meaning = if let Some(&Some(index)) = self.keys.get(&key) {
            let entry = &self.entries[index];
            if self.open && entry.is_identifier && name == spelling && entry.name != name {
                return Err(Error::input(format!(
                    "are `{name}` and `{}` one variable? Spell it one way, or list the variables \
                     in a `vars:` line",
                    entry.name
                )));
            }
            Meaning::Value(entry.value)
        } else if let Some(index) = self.invariant(&key) {
            let value = Subexpression::Polynomial(arithmetic.builder.node(Atom::Invariant(index)));
            Meaning::Value(self.add(&key, Role::Invariant(index), value, offset)?)
        } else if let Some(objection) = objection(&name) {
            return Err(Error::input(objection));
        } else if self.open {
            Meaning::Value(self.declare(spelling, offset, arithmetic)?)
        } else {
            match self.splits(spelling) {
                (1, first) => Meaning::Product(first),
                (0, _) if called => return Err(Error::input(not_polynomial(spelling))),
                (0, _) => return Err(self.unknown(spelling)),
                _ => {
                    return Err(Error::input(format!(
                        "`{spelling}` splits into names in several ways: write `*` between them"
                    )));
                }
            }
        };
        self.spellings.insert(spelling.into(), meaning);
        Ok(meaning)
    }

    fn invariant(&self, key: &str) -> Option<usize> {
        let digits =
            key.strip_prefix('g').filter(|d| self.has_invariants && !d.starts_with('0'))?;
        Some(digits.parse::<usize>().ok().filter(|&k| k <= limits::VARIABLES)? - 1)
    }

    /// In how many ways (0, 1, or 2 for more) a word is two or more names run together, and the
    /// length of the first name.
    pub fn splits(&self, word: &str) -> (u8, usize) {
        let is_name = |piece: &str| {
            let key = key(piece);
            !piece.ends_with(['[', '(', '{', ',', ' '])
                && (self.keys.contains_key(&key) || self.invariant(&key).is_some())
        };
        let mut ways = vec![0; word.len() + 1];
        ways[word.len()] = 1;
        let mut first = 0;
        for (start, _) in word.char_indices().rev().filter(|(_, c)| c.is_alphabetic()) {
            let last = word.len().min(start + 4 * self.longest_key + DECORATION);
            for end in (start + 1..=last).filter(|&end| end - start < word.len()) {
                if ways[end] > 0 && is_name(&word[start..end]) {
                    ways[start] = (ways[start] + ways[end]).min(2);
                    first = end;
                }
            }
        }
        (ways[0], first)
    }

    fn unknown(&self, spelling: &str) -> Error {
        let head = spelling.split(|c: char| c.is_ascii_digit()).next().unwrap_or_default();
        let similar = self.entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(spelling));
        let advice = match similar {
            Some(entry) => format!("did you mean `{}`?", entry.name),
            None if head != spelling && (self.contains(head) || self.splits(head).0 > 0) => {
                "a power needs `^` (in Singular, set `short = 0;` before printing)".into()
            }
            None if self.variables == 0 => {
                "only a number, or a name that `const` or `param` defines above, may stand here"
                    .into()
            }
            None => "list it in `vars:`, or define it earlier with `let`".into(),
        };
        Error::input(format!("unknown name `{spelling}`: {advice}"))
    }
}

fn check_length(spelling: &str) -> Result<()> {
    if spelling.len() > limits::NAME_BYTES {
        return Err(Error::limit(format!(
            "this name passes the limit of {} bytes",
            limits::NAME_BYTES
        )));
    }
    Ok(())
}
