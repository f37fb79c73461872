//! What follows a backslash. A command is a token, a mark of layout, a decoration, or unknown.

use super::{Lexer, Relation, TokenKind};
use crate::syntax::spelling::is_greek_word;

/// Environments that only arrange formulas. A determinant's `vmatrix` is not among them.
const ENVIRONMENTS: &str = "align aligned alignat alignedat array Bmatrix bmatrix cases center \
    darray dcases dgroup displaymath dmath document eqnarray equation flalign gather gathered \
    IEEEeqnarray math matrix multline multlined pmatrix rcases smallmatrix split subequations \
    xalignat";
/// Those whose first argument describes the columns.
const WITH_COLUMNS: &str = "alignat alignedat array darray IEEEeqnarray xalignat";
const UNITS: [&str; 8] = ["pt", "mm", "cm", "in", "em", "ex", "mu", "jot"];

impl<'a> Lexer<'a> {
    /// The token of the command at `start`, or `None` if it stands for no token.
    pub(super) fn command(&mut self, start: usize) -> Option<TokenKind> {
        if !self.skip(|c| c.is_ascii_alphabetic()) {
            return self.symbol(start);
        }
        match &self.text[start + 1..self.position] {
            "cdot" | "times" | "ast" => return Some(TokenKind::Times),
            "frac" | "dfrac" | "tfrac" => return Some(TokenKind::Fraction),
            "sqrt" => return Some(TokenKind::Root),
            "lt" => return Some(TokenKind::Relation(Relation::Less)),
            "le" | "leq" | "leqslant" => return Some(TokenKind::Relation(Relation::AtMost)),
            "gt" => return Some(TokenKind::Relation(Relation::Greater)),
            "ge" | "geq" | "geqslant" => return Some(TokenKind::Relation(Relation::AtLeast)),
            "ne" | "neq" => return Some(TokenKind::Relation(Relation::Differs)),
            "not" if self.eat("=") => return Some(TokenKind::Relation(Relation::Differs)),
            "cos" | "sin" | "tan" | "cot" | "sec" | "csc" | "exp" | "sum" | "prod" => {
                return Some(TokenKind::Name);
            }
            "land" => return Some(TokenKind::Semicolon),
            word @ ("begin" | "end") => {
                return Some(self.environment(word == "begin").unwrap_or(TokenKind::Unknown));
            }
            "left" | "right" => _ = self.eat("."),
            "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "bigg" | "biggl" | "biggr"
            | "displaystyle" | "textstyle" | "limits" | "nonumber" | "notag" => {}
            "label" | "tag" if self.argument('{', '}').is_some() => {}
            "quad" | "qquad" | "hfill" => self.marks.wide = true,
            "hspace" if self.argument('{', '}').is_some() => self.marks.wide = true,
            "text" | "mbox" if self.argument_if('{', '}', |words| words.trim() == "and") => {
                self.marks.end_row();
            }
            "cr" | "newline" => self.marks.end_row(),
            word if is_greek_word(word) => {
                if self.peek() == b'_' {
                    self.name_tail(start);
                }
                return Some(TokenKind::Name);
            }
            _ => return Some(TokenKind::Unknown),
        }
        None
    }

    /// A backslash before something other than a letter.
    fn symbol(&mut self, start: usize) -> Option<TokenKind> {
        if self.eat("\\") {
            self.argument_if('[', ']', is_length);
            self.marks.end_row();
        } else if self.argument_if('[', ']', is_mathematica_letter) {
            return Some(TokenKind::Name);
        } else if self.eat("[") || self.eat("]") || self.eat("(") || self.eat(")") {
            self.marks.pass_edge();
        } else if self.rest().trim_start_matches(' ').starts_with('\n') {
            // Maple breaks long words so, and the halves must not pass for two factors.
            let is_word = |c: char| c.is_alphanumeric();
            if self.text[..start].ends_with(is_word) && self.rest()[1..].starts_with(is_word) {
                return Some(TokenKind::Unknown);
            }
            self.skip(|c| c == ' ');
            self.eat("\n");
        } else if !matches!(self.peek(), b'{' | b'}')
            && ![",", ";", ":", "!", " "].iter().any(|space| self.eat(space))
        {
            return Some(TokenKind::Unknown);
        }
        None
    }

    /// The rest of `\begin{array}[t]{rcl}` or of `\end{array}`.
    fn environment(&mut self, begins: bool) -> Option<TokenKind> {
        let name = self.argument('{', '}')?.trim_end_matches('*');
        let is_among = |names: &str| names.split(' ').any(|known| known == name);
        if begins && (is_among(WITH_COLUMNS) || name.ends_with("ed")) {
            self.argument_if('[', ']', |place| matches!(place, "t" | "c" | "b"));
        }
        if begins && is_among(WITH_COLUMNS) {
            self.argument('{', '}')?;
        }
        self.environments = self.environments.saturating_add_signed(if begins { 1 } else { -1 });
        is_among(ENVIRONMENTS).then_some(if begins { TokenKind::Begin } else { TokenKind::Finish })
    }

    /// Skips an argument that ends on its line, and gives what its brackets hold.
    fn argument(&mut self, opening: char, closing: char) -> Option<&'a str> {
        const LONGEST: usize = 200;
        let rest = self.rest().trim_start_matches(' ').strip_prefix(opening)?;
        let mut depth = 1;
        let mut line = rest.char_indices().take(LONGEST).take_while(|(_, c)| *c != '\n');
        let (length, _) = line.find(|&(_, c)| {
            depth += i32::from(c == opening) - i32::from(c == closing);
            depth == 0
        })?;
        self.position = self.text.len() - rest.len() + length + 1;
        Some(&rest[..length])
    }

    fn argument_if(&mut self, opening: char, closing: char, wanted: fn(&str) -> bool) -> bool {
        let mut ahead = self.clone();
        let found = ahead.argument(opening, closing).is_some_and(wanted);
        if found {
            *self = ahead;
        }
        found
    }
}

/// Whether a text is like `2pt` or `-0.5 em`.
fn is_length(text: &str) -> bool {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-. \\".contains(c));
    unit.len() < text.len() && UNITS.contains(&unit.trim_end())
}

/// The `Alpha` of `\[Alpha]`.
fn is_mathematica_letter(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && is_greek_word(word)
}
