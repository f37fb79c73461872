//! The products of S_n, B_n and D_n that exchanges and sign changes of variables generate.

use super::kind::Kind;
use crate::error::Result;

/// Among more blocks than this, the pairs are not tried for x_i ↔ −x_j.
const MAX_JOINED_BLOCKS: usize = 64;

pub(crate) type Blocks = Vec<(Kind, Vec<usize>)>;

/// What a group holds of the reflections x_i ↔ ±x_j.
pub(crate) struct Exchanges<'a> {
    /// Whether it holds x_i ↔ sign·x_j, for (i, j, sign). The variables may be the same.
    pub holds: &'a dyn Fn(usize, usize, i64) -> Result<bool>,
    /// `false` rules out x_i ↔ x_j.
    pub is_alike: &'a dyn Fn(usize, usize) -> bool,
    /// Whether only the likeliest are still to be tried.
    pub is_exhausted: &'a dyn Fn() -> bool,
}

impl Exchanges<'_> {
    /// The blocks that it acts on once some of these many variables are negated, and those.
    pub fn blocks(&self, count: usize) -> Result<(Blocks, Vec<usize>)> {
        let Self { holds: exchanges, is_alike, is_exhausted } = self;
        // Being exchangeable is an equivalence, so one member can stand for its block.
        let mut blocks: Vec<Vec<usize>> = Vec::new();
        'variables: for variable in 0..count {
            let tried = if is_exhausted() { 1 } else { blocks.len() };
            let is_alike = |block: &&mut Vec<usize>| is_alike(block[0], variable);
            for block in blocks.iter_mut().rev().filter(is_alike).take(tried) {
                if exchanges(block[0], variable, 1)? {
                    block.push(variable);
                    continue 'variables;
                }
            }
            blocks.push(vec![variable]);
        }
        // x_i ↔ −x_j joins two blocks. It cannot join a third, which would be one with the first.
        let (mut negated, mut next) = (Vec::new(), 0);
        while next < blocks.len() && blocks.len() <= MAX_JOINED_BLOCKS {
            for other in (next + 1..blocks.len()).take_while(|_| !is_exhausted()) {
                if exchanges(blocks[next][0], blocks[other][0], -1)? {
                    let joined = blocks.remove(other);
                    negated.extend(&joined);
                    blocks[next].extend(joined);
                    blocks[next].sort_unstable();
                    break;
                }
            }
            next += 1;
        }
        let with_kind = |block: Vec<usize>| {
            let kind = match block[..] {
                _ if block.iter().any(|i| negated.contains(i)) => Kind::Symmetric(block.len()),
                [i, ..] if exchanges(i, i, -1)? => Kind::Signed(block.len()),
                [i, j, ..] if exchanges(i, j, -1)? => Kind::EvenSigned(block.len()),
                [_] => Kind::Fixed,
                _ => Kind::Symmetric(block.len()),
            };
            Ok((kind, block))
        };
        Ok((blocks.into_iter().map(with_kind).collect::<Result<_>>()?, negated))
    }
}
