//! Words that are runs of shorter names, such as `xy`.

/// No longer word is read as a product of names.
pub const MAX_JOINED: usize = 32;

/// Functions that papers use and equations do not have. They are never taken for unknowns, or for
/// products of names.
pub const OTHER_FUNCTIONS: [&str; 8] =
    ["arccot", "abs", "sgn", "sign", "erf", "erfc", "max", "min"];

/// The ways to write `word` as a run of `known` names; at most two are found.
pub fn splittings<'a>(word: &str, known: &[&'a str]) -> Vec<Vec<&'a str>> {
    if let Some(whole) = known.iter().find(|name| **name == word) {
        return vec![vec![whole]];
    } else if word.len() > MAX_JOINED {
        return Vec::new();
    }
    let mut ways = vec![Vec::new(); word.len() + 1];
    ways[0].push(Vec::new());
    for (at, _) in word.char_indices() {
        for &name in known.iter().filter(|name| word[at..].starts_with(**name)) {
            for way in ways[at].clone() {
                let (way, later) = ([way, vec![name]].concat(), &mut ways[at + name.len()]);
                if later.len() < 2 && !later.contains(&way) {
                    later.push(way);
                }
            }
        }
    }
    ways.swap_remove(word.len())
}

/// The `known` names that `word` is a run of, or else the word itself.
pub fn parts<'a>(word: &'a str, known: &[&'a str]) -> Vec<&'a str> {
    splittings(word, known).into_iter().next().unwrap_or_else(|| vec![word])
}

/// Whether `word` is a run of `known` names, or of `taken` names and one other letter.
pub fn may_be_product(word: &str, taken: &[&str], known: &[&str]) -> bool {
    let with_letter = |(at, letter): (usize, char)| {
        let names = [taken, &[&word[at..at + letter.len_utf8()]]].concat();
        letter.is_alphabetic() && parts(word, &names).len() > 1
    };
    parts(word, known).len() > 1 || word.char_indices().take(MAX_JOINED).any(with_letter)
}

/// A word that may be known names, and then one letter more.
pub struct Prefixed<'a> {
    pub prefix: &'a str,
    pub letter: &'a str,
}

impl<'a> Prefixed<'a> {
    pub fn of(word: &'a str, known: &[&str]) -> Option<Self> {
        let (at, letter) = word.char_indices().next_back()?;
        let (prefix, rest) = word.split_at(at);
        (at > 0 && letter.is_alphabetic() && !splittings(prefix, known).is_empty())
            .then_some(Self { prefix, letter: rest })
    }

    pub fn both_readings(&self) -> String {
        let Self { prefix, letter } = self;
        format!(
            "`{prefix}{letter}` could be one name or the product `{prefix}*{letter}`; write the `*`, or rename the unknown"
        )
    }
}

/// Whether `word` is `name` in other case, or with its letters out of order. A name that is merely near,
/// as `cosh` is to `cos`, may be another function.
pub fn same_but_for_typing(word: &str, name: &str) -> bool {
    let letters = |text: &str| {
        let mut letters: Vec<char> = text.to_lowercase().chars().collect();
        letters.sort_unstable();
        letters
    };
    letters(word) == letters(name)
}
