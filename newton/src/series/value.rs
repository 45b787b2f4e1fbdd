//! A truncated power series.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};

/// The first terms of a power series, from degree 0 up.
///
/// It derefs to a slice, converts into a `Vec`, and prints as `x + 68*x^5 + O(x^7)`. A precision,
/// as in `{:.3}`, goes to each coefficient.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Series<E>(Vec<E>);

impl<E> Series<E> {
    /// The coefficients.
    #[must_use]
    pub fn into_vec(self) -> Vec<E> {
        self.0
    }
}

impl<E> From<Vec<E>> for Series<E> {
    fn from(coefficients: Vec<E>) -> Self {
        Self(coefficients)
    }
}

impl<E> From<Series<E>> for Vec<E> {
    fn from(series: Series<E>) -> Self {
        series.0
    }
}

impl<E> core::ops::Deref for Series<E> {
    type Target = [E];

    fn deref(&self) -> &[E] {
        &self.0
    }
}

impl<E> core::ops::DerefMut for Series<E> {
    fn deref_mut(&mut self) -> &mut [E] {
        &mut self.0
    }
}

impl<E> AsRef<[E]> for Series<E> {
    fn as_ref(&self) -> &[E] {
        &self.0
    }
}

impl<E> IntoIterator for Series<E> {
    type Item = E;
    type IntoIter = alloc::vec::IntoIter<E>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, E> IntoIterator for &'a Series<E> {
    type Item = &'a E;
    type IntoIter = core::slice::Iter<'a, E>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<E: PartialEq, const N: usize> PartialEq<[E; N]> for Series<E> {
    fn eq(&self, other: &[E; N]) -> bool {
        self.0 == other
    }
}

impl<E: PartialEq> PartialEq<Vec<E>> for Series<E> {
    fn eq(&self, other: &Vec<E>) -> bool {
        self.0 == *other
    }
}

/// A series does not know its ring, so zeros, ones and signs are recognised by their text.
impl<E: Display> Display for Series<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut first = true;
        for (degree, coefficient) in self.0.iter().enumerate() {
            let exact = coefficient.to_string();
            if is_zero(&exact) {
                continue;
            }
            let text = formatter
                .precision()
                .map_or(exact, |digits| alloc::format!("{coefficient:.digits$}"));
            let unsigned = text.strip_prefix('-').unwrap_or(&text);
            let (negative, size) = match unsigned.contains(['+', '-', ' ']) {
                true => (false, alloc::format!("({text})")),
                false => (unsigned != text, String::from(unsigned)),
            };
            formatter.write_str(match (first, negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            })?;
            match (degree, size.as_str()) {
                (0, _) => formatter.write_str(&size)?,
                (_, "1") => write!(formatter, "{}", Power(degree))?,
                _ => write!(formatter, "{size}*{}", Power(degree))?,
            }
            first = false;
        }
        write!(formatter, "{}O({})", if first { "" } else { " + " }, Power(self.0.len()))
    }
}

fn is_zero(text: &str) -> bool {
    matches!(text.trim_start_matches('-'), "0" | "0+0i" | "0-0i" | "0+-0i")
}

struct Power(usize);

impl Display for Power {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            0 => formatter.write_str("1"),
            1 => formatter.write_str("x"),
            degree => write!(formatter, "x^{degree}"),
        }
    }
}
