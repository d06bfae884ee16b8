//! The tokens of DOT.

use crate::error::{Origin, quote};
use crate::input::{Cursor, Text};
use crate::limits::LINE_BYTES;
use crate::{Error, Label, Result};

#[derive(Clone, PartialEq, Eq)]
pub enum Token {
    /// A name, a number, a string or an HTML string.
    Id(Label),
    Keyword(&'static str),
    /// `->` if true, and `--` if false.
    Edge(bool),
    Sign(char),
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

/// The tokens of a text, with one of look-ahead.
pub struct Lexer {
    cursor: Cursor,
    ahead: Option<Token>,
}

impl Lexer {
    pub fn new(text: Text) -> Self {
        Self {
            cursor: Cursor::new(text),
            ahead: None,
        }
    }

    pub fn origin(&self) -> &Origin {
        self.cursor.text().origin()
    }

    pub fn line(&self) -> usize {
        self.cursor.line()
    }

    pub fn peek(&mut self) -> Result<&Token> {
        let token = self.next()?;
        Ok(self.ahead.insert(token))
    }

    /// Takes the next token if it is this one.
    pub fn eat(&mut self, token: &Token) -> Result<bool> {
        let found = self.peek()? == token;
        self.ahead.take_if(|_| found);
        Ok(found)
    }

    pub fn id(&mut self) -> Result<Option<Label>> {
        match self.next()? {
            Token::Id(id) => return Ok(Some(id)),
            other => self.ahead = Some(other),
        }
        Ok(None)
    }

    /// The fault of finding the next token in place of another.
    pub fn expected(&mut self, what: &str) -> Error {
        let found = match self.next() {
            Err(error) => return error,
            Ok(Token::End) => return self.malformed("the file is cut short, or a `}` is missing"),
            Ok(Token::Id(text)) => text.into(),
            Ok(Token::Keyword(word)) => word.into(),
            Ok(Token::Edge(is_arc)) => if is_arc { "->" } else { "--" }.into(),
            Ok(Token::Sign(sign)) => String::from(sign),
        };
        self.malformed(&format!("{} stands where {what} should", quote(&found)))
    }

    fn malformed(&self, cause: &str) -> Error {
        self.origin().malformed(self.cursor.line(), cause)
    }

    pub fn next(&mut self) -> Result<Token> {
        if let Some(token) = self.ahead.take() {
            return Ok(token);
        }
        if !self.skip_space()? {
            return Ok(Token::End);
        }
        let rest = self.cursor.rest();
        let is_letter =
            |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && !c.is_whitespace();
        let (token, length) = match rest.as_bytes() {
            [b'"', ..] => return self.strings(),
            [b'<', ..] => return self.html(),
            [b'-', second @ (b'>' | b'-'), ..] => (Token::Edge(*second == b'>'), 2),
            [b'-' | b'.' | b'0'..=b'9', ..] => {
                let end = rest[1..].find(|c: char| !is_letter(c) && c != '.');
                let word = &rest[..end.map_or(rest.len(), |end| end + 1)];
                // Graphviz would split `2a` into two names, which no one means.
                if word.contains(|c: char| is_letter(c) && !c.is_ascii_digit())
                    || word.parse::<f64>().is_err()
                {
                    return Err(
                        self.malformed(&format!("{} must be in double quotes", quote(word)))
                    );
                }
                (Token::Id(word.into()), word.len())
            }
            _ if rest.starts_with(is_letter) => {
                let word = &rest[..rest.find(|c| !is_letter(c)).unwrap_or(rest.len())];
                let keyword = KEYWORDS
                    .into_iter()
                    .find(|keyword| keyword.eq_ignore_ascii_case(word));
                (
                    keyword.map_or_else(|| Token::Id(word.into()), Token::Keyword),
                    word.len(),
                )
            }
            bytes => (Token::Sign(bytes[0].into()), 1),
        };
        self.cursor.advance(length);
        Ok(token)
    }

    /// Passes over space and comments, and tells whether a token follows.
    fn skip_space(&mut self) -> Result<bool> {
        loop {
            let rest = self.cursor.trimmed();
            if rest.starts_with("/*") {
                self.cursor.advance(2);
                let first = self.cursor.line();
                while !self.cursor.rest().contains("*/") {
                    if !self.cursor.next_line()? {
                        return Err(self.origin().malformed(first, "a comment is never closed"));
                    }
                }
                self.cursor
                    .advance(self.cursor.rest().find("*/").map_or(0, |end| end + 2));
            } else if !rest.is_empty() && !rest.starts_with('#') && !rest.starts_with("//") {
                return Ok(true);
            } else if !self.cursor.next_line()? {
                return Ok(false);
            }
        }
    }

    /// A string in double quotes, and those that `+` joins to it.
    fn strings(&mut self) -> Result<Token> {
        let (mut text, first) = (String::new(), self.cursor.line());
        loop {
            self.cursor.advance(1);
            loop {
                match self.character(first, text.len())? {
                    '"' => break,
                    '\\' => match self.character(first, text.len())? {
                        '"' => text.push('"'),
                        '\n' => {}
                        other => text.extend(['\\', other]),
                    },
                    other => text.push(other),
                }
            }
            if !self.skip_space()? || !self.cursor.rest().starts_with('+') {
                return Ok(Token::Id(text.into()));
            }
            self.cursor.advance(1);
            if !self.skip_space()? || !self.cursor.rest().starts_with('"') {
                return Err(self.malformed("a string must follow `+`"));
            }
        }
    }

    fn html(&mut self) -> Result<Token> {
        let (mut text, first, mut depth) = (String::new(), self.cursor.line(), 1_usize);
        self.cursor.advance(1);
        loop {
            let next = self.character(first, text.len())?;
            depth = depth + usize::from(next == '<') - usize::from(next == '>');
            if depth == 0 {
                return Ok(Token::Id(text.into()));
            }
            text.push(next);
        }
    }

    /// The next character of a string that began on line `first` and has `length` bytes so far.
    fn character(&mut self, first: usize, length: usize) -> Result<char> {
        if let Some(next) = self.cursor.rest().chars().next() {
            self.cursor.advance(next.len_utf8());
            return Ok(next);
        }
        if length > LINE_BYTES || !self.cursor.next_line()? {
            return Err(self.origin().malformed(first, "a string is never closed"));
        }
        Ok('\n')
    }
}
