//! Cuts text into lexemes, and gives each spelling of an operator one form.

use super::MAX_LEXEMES;
use crate::rational::{self, Rational};
pub use crate::syntax::Operator;
use crate::syntax::{Fault, Place};
use num_traits::ToPrimitive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Equals,
    Semicolon,
    Comma,
    Prime,
    /// With the bracket that closes it.
    Open(char),
    Close(char),
    // The dialects' passes use up the rest.
    Above,
    AtLeast,
    At,
    Dollar,
    Dot,
    UpTo,
    Factorial,
    Integral,
    Sum,
    /// Ends a derivative that was a fraction, so that a power after it is not read as its order.
    End,
}

/// A name, with the derivative that is taken of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub name: String,
    pub order: usize,
    /// The variable, if the derivative names it as `dy/dx` does.
    pub variable: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Number(Rational),
    Word(Word),
    Symbol(Symbol),
    /// LaTeX's, without the backslash.
    Command(String),
    /// With the variable, if it names that.
    Operator(Operator, Option<String>),
    Sum {
        skips_first: bool,
    },
    Index,
    Totient,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub item: Item,
    pub place: Place,
}

impl Lexeme {
    pub fn is(&self, symbol: Symbol) -> bool {
        self.item == Item::Symbol(symbol)
    }

    /// 1 for an opening bracket, and -1 for a closing one.
    pub fn nesting(&self) -> isize {
        match self.item {
            Item::Symbol(Symbol::Open(_)) => 1,
            Item::Symbol(Symbol::Close(_)) => -1,
            _ => 0,
        }
    }

    /// Whether a `+` or `-` after it has a left operand.
    pub fn ends_operand(&self) -> bool {
        !matches!(self.item, Item::Symbol(_) | Item::Sum { .. }) || self.nesting() < 0
    }

    /// A whole number.
    pub fn count(&self) -> Option<usize> {
        match &self.item {
            Item::Number(number) if number.is_integer() => number.to_usize(),
            _ => None,
        }
    }

    pub fn word(&self) -> Option<&Word> {
        if let Item::Word(word) = &self.item { Some(word) } else { None }
    }

    /// The name, if no derivative is taken of it.
    pub fn plain_name(&self) -> Option<&str> {
        self.word().filter(|word| word.order == 0).map(|word| word.name.as_str())
    }
}

/// One, two and three dots over the letter before.
pub const COMBINING_DOTS: [char; 3] = ['\u{307}', '\u{308}', '\u{20db}'];

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn symbols(character: char) -> Option<&'static [Symbol]> {
    Some(match character {
        '+' => &[Symbol::Plus],
        '-' | '−' | '–' | '‐' | '‑' => &[Symbol::Minus],
        '*' | '·' | '⋅' | '×' | '∙' | '∗' => &[Symbol::Times],
        '/' | '÷' | '∕' | '⁄' => &[Symbol::Over],
        '^' | 'ˆ' => &[Symbol::Power],
        '=' => &[Symbol::Equals],
        ';' => &[Symbol::Semicolon],
        ',' => &[Symbol::Comma],
        '\'' | '′' | '’' | '´' | 'ʹ' => &[Symbol::Prime],
        '″' | '”' => &[Symbol::Prime; 2],
        '‴' => &[Symbol::Prime; 3],
        '⁗' => &[Symbol::Prime; 4],
        '>' => &[Symbol::Above],
        '≥' => &[Symbol::AtLeast],
        '@' => &[Symbol::At],
        '$' => &[Symbol::Dollar],
        '!' => &[Symbol::Factorial],
        '∫' => &[Symbol::Integral],
        '∑' => &[Symbol::Sum],
        '(' => &[Symbol::Open(')')],
        '[' => &[Symbol::Open(']')],
        '{' => &[Symbol::Open('}')],
        ')' => &[Symbol::Close(')')],
        ']' => &[Symbol::Close(']')],
        '}' => &[Symbol::Close('}')],
        '\u{200b}' | '\u{2060}' | '\u{feff}' => &[],
        _ if character.is_whitespace() => &[],
        _ => return None,
    })
}

fn in_name(character: char) -> bool {
    (character.is_alphanumeric() || character == '_' || COMBINING_DOTS.contains(&character))
        && !SUPERSCRIPTS.contains(&character)
        && symbols(character).is_none()
}

/// Some items, and the characters that they take.
struct Spelling {
    items: Vec<Item>,
    len: usize,
}

/// The lexemes of the dialects that take more than one character, or depend on what follows.
fn spelling(chars: &[char], start: usize, is_latex: bool) -> Option<Spelling> {
    let word = |name: &str| Item::Word(Word { name: name.into(), order: 0, variable: None });
    let (item, len) = match chars[start..] {
        ['\\', ref rest @ ..] => {
            let letters = rest.iter().take_while(|own| own.is_ascii_alphabetic()).count().max(1);
            (Item::Command(rest.get(..letters)?.iter().collect()), 1 + letters)
        }
        ['$' | '&' | '~', ..] if is_latex => return Some(Spelling { items: Vec::new(), len: 1 }),
        ['%', 'e', ref rest @ ..] if !rest.first().is_some_and(|&next| in_name(next)) => {
            (word("%e"), 2)
        }
        ['∞', ..] => (word("infinity"), 1),
        ['>', '=', ..] => (Item::Symbol(Symbol::AtLeast), 2),
        ['.', '.', ..] => (Item::Symbol(Symbol::UpTo), 2),
        ['.', ref rest @ ..] if !rest.first().is_some_and(char::is_ascii_digit) => {
            (Item::Symbol(Symbol::Dot), 1)
        }
        _ => return None,
    };
    Some(Spelling { items: vec![item], len })
}

pub fn lex(chars: &[char]) -> Result<Vec<Lexeme>, Fault> {
    let run = |from: usize, wanted: &dyn Fn(char) -> bool| {
        from + chars[from..].iter().take_while(|&&character| wanted(character)).count()
    };
    let is_latex = chars.contains(&'\\') || chars.first() == Some(&'$');
    let (mut lexemes, mut start) = (Vec::new(), 0);
    while let Some(&first) = chars.get(start) {
        let mut place = Place { start, end: start + 1 };
        let items = if let Some(Spelling { items, len }) = spelling(chars, start, is_latex) {
            place.end = start + len;
            items
        } else if let Some(symbols) = symbols(first) {
            let doubled = matches!(first, '*' | '=') && chars.get(place.end) == Some(&first);
            place.end += usize::from(doubled);
            if doubled && first == '*' {
                vec![Item::Symbol(Symbol::Power)]
            } else {
                symbols.iter().copied().map(Item::Symbol).collect()
            }
        } else if first.is_ascii_digit()
            || (first == '.' && chars.get(place.end).is_some_and(char::is_ascii_digit))
        {
            place.end = run(start, &|character| {
                character.is_ascii_digit() || matches!(character, '.' | '_')
            });
            let range = chars[start..place.end].windows(2).position(|pair| pair == ['.'; 2]);
            place.end = range.map_or(place.end, |at| start + at);
            let digits =
                place.end + 1 + usize::from(matches!(chars.get(place.end + 1), Some('+' | '-')));
            if let (Some('e' | 'E'), Some('0'..='9')) = (chars.get(place.end), chars.get(digits)) {
                place.end = run(digits, &|character| character.is_ascii_digit());
            }
            vec![number(&place.text(chars), place)?]
        } else if first == '⁻' || SUPERSCRIPTS.contains(&first) {
            let negative = first == '⁻';
            place.end = run(place.end, &|character| SUPERSCRIPTS.contains(&character));
            let next = chars[place.end..].iter().find(|next| !next.is_whitespace());
            if matches!(next, Some('^' | 'ˆ' | '⁻')) || chars[place.end..].starts_with(&['*'; 2])
            {
                return Err(place
                    .fault("a power of a power is ambiguous here; write `(a^b)^c` or `a^(b^c)`"));
            }
            let digits = chars[start..place.end]
                .iter()
                .filter_map(|digit| SUPERSCRIPTS.iter().position(|other| other == digit));
            let exponent =
                number(&digits.map(|digit| digit.to_string()).collect::<String>(), place)?;
            [
                Some(Item::Symbol(Symbol::Power)),
                negative.then_some(Item::Symbol(Symbol::Minus)),
                Some(exponent),
            ]
            .into_iter()
            .flatten()
            .collect()
        } else if in_name(first) && !first.is_numeric() {
            place.end = run(start, &in_name);
            vec![Item::Word(Word { name: place.text(chars), order: 0, variable: None })]
        } else {
            let shown = first.escape_debug();
            return Err(place.fault(format!("`{shown}` has no meaning in an equation; the operators are `+`, `-`, `*`, `/`, `^` and `=`")));
        };
        lexemes.extend(items.into_iter().map(|item| Lexeme { item, place }));
        if lexemes.len() > MAX_LEXEMES {
            return Err(place.fault(format!("an equation may have at most {MAX_LEXEMES} names, numbers and operators; pass a long polynomial as a series argument")));
        }
        start = place.end;
    }
    Ok(lexemes)
}

fn number(text: &str, place: Place) -> Result<Item, Fault> {
    let value = rational::from_decimal(text).map(Item::Number);
    value.ok_or_else(|| {
        place.fault(format!(
            "expected a number such as `12`, `0.5` or `1e-3`, of at most {} bits",
            rational::MAX_BITS
        ))
    })
}
