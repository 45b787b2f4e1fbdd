//! A series as text. It does not know its ring, so zeros, ones and signs are recognised by their text.

use super::value::Series;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter, LowerExp};

/// A series that prints in a variable of its own; made by [`Series::in_variable`].
#[derive(Debug)]
pub struct InVariable<'a, E> {
    terms: &'a [E],
    variable: &'a str,
}

impl<E> Series<E> {
    /// This series, to be printed in another variable than x.
    ///
    /// ```
    /// # use polymul_newton::series::Series;
    /// let series = Series::from(vec![1.0, -0.0025]);
    /// assert_eq!(format!("{:e}", series.in_variable("q")), "1e0 - 2.5e-3*q + O(q^2)");
    /// ```
    #[must_use]
    pub fn in_variable<'a>(&'a self, variable: &'a str) -> InVariable<'a, E> {
        InVariable { terms: self, variable }
    }
}

impl<E: Display> Display for Series<E> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.in_variable("x"), formatter)
    }
}

impl<E: LowerExp> LowerExp for Series<E> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        LowerExp::fmt(&self.in_variable("x"), formatter)
    }
}

impl<E: Display> Display for InVariable<'_, E> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.write(formatter, |term, digits| {
            digits.map_or_else(|| term.to_string(), |digits| format!("{term:.digits$}"))
        })
    }
}

impl<E: LowerExp> LowerExp for InVariable<'_, E> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.write(formatter, |term, digits| {
            digits.map_or_else(|| format!("{term:e}"), |digits| format!("{term:.digits$e}"))
        })
    }
}

impl<E> InVariable<'_, E> {
    /// `show` gives a coefficient's text, exactly or to so many digits.
    fn write(
        &self,
        formatter: &mut Formatter<'_>,
        show: impl Fn(&E, Option<usize>) -> String,
    ) -> fmt::Result {
        let (mut is_first, power) = (true, |degree| Power { variable: self.variable, degree });
        for (degree, coefficient) in self.terms.iter().enumerate() {
            let exact = show(coefficient, None);
            if is_zero(&exact) {
                continue;
            }
            let text =
                formatter.precision().map_or(exact, |digits| show(coefficient, Some(digits)));
            let unsigned = text.strip_prefix('-').unwrap_or(&text);
            let (is_negative, size) = match is_sum(unsigned) {
                true => (false, format!("({text})")),
                false => (unsigned.len() < text.len(), String::from(unsigned)),
            };
            formatter.write_str(match (is_first, is_negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            })?;
            match (degree, size.as_str()) {
                (0, _) => formatter.write_str(&size)?,
                (_, "1") => write!(formatter, "{}", power(degree))?,
                _ => write!(formatter, "{size}*{}", power(degree))?,
            }
            is_first = false;
        }
        write!(formatter, "{}O({})", if is_first { "" } else { " + " }, power(self.terms.len()))
    }
}

fn is_zero(text: &str) -> bool {
    matches!(
        text.trim_start_matches('-'),
        "0" | "0+0i" | "0-0i" | "0+-0i" | "0e0" | "0e0+0e0i" | "0e0-0e0i" | "0e0+-0e0i"
    )
}

/// The sign of an exponent makes none.
fn is_sum(unsigned: &str) -> bool {
    let is_exponent =
        |at: usize| matches!(unsigned.as_bytes()[..=at], [.., b'0'..=b'9', b'e', b'-']);
    unsigned.match_indices(['+', '-', ' ']).any(|(at, _)| !is_exponent(at))
}

struct Power<'a> {
    variable: &'a str,
    degree: usize,
}

impl Display for Power<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self.degree {
            0 => formatter.write_str("1"),
            1 => formatter.write_str(self.variable),
            degree => write!(formatter, "{}^{degree}", self.variable),
        }
    }
}
