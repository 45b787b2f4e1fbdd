//! A number on its own, in the grammar of equations.

use super::lex::{Item, Lexeme, Symbol};
use super::names::{Meaning, Token};
use super::{dialects, grammar, lex};
use crate::rational::{MAX_BITS, Rational, bits, integer};
use crate::syntax::{Expr, Fault, Form, Leaf, Operand};
use num_traits::{ToPrimitive, Zero};

const EXPECTED: &str = "expected a number, such as `3`, `-1/2`, `0.25` or `2^61 - 1`";

/// The exact value of an expression of numbers alone.
///
/// # Errors
///
/// It has a name, divides by zero, or is too wide.
pub fn number(chars: &[char]) -> Result<Rational, Fault> {
    let token = |Lexeme { item, place }| match item {
        Item::Number(number) => Ok(Token { meaning: Meaning::Leaf(Leaf::Number(number)), place }),
        Item::Symbol(symbol) if symbol != Symbol::Semicolon => {
            Ok(Token { meaning: Meaning::Symbol(symbol), place })
        }
        _ => Err(place.fault(EXPECTED)),
    };
    let lexemes = dialects::normalize(lex::lex(chars)?, chars, &[])?;
    let tokens: Vec<Token> = lexemes.into_iter().map(token).collect::<Result<_, _>>()?;
    value(&grammar::expression(&tokens, chars)?)
}

fn value(expr: &Expr) -> Result<Rational, Fault> {
    let too_wide = || expr.place.fault(format!("a number may have at most {MAX_BITS} bits"));
    let narrow =
        |value: Rational| if bits(&value) <= MAX_BITS { Ok(value) } else { Err(too_wide()) };
    let inverse = |value: Rational| {
        if value.is_zero() { Err(expr.place.fault("division by zero")) } else { Ok(value.recip()) }
    };
    match &expr.form {
        Form::Leaf(Leaf::Number(number)) => Ok(number.clone()),
        Form::Sum(terms) => terms.iter().try_fold(integer(0), |sum, Operand { inverted, expr }| {
            narrow(if *inverted { sum - value(expr)? } else { sum + value(expr)? })
        }),
        Form::Product(factors) => {
            factors.iter().try_fold(integer(1), |product, Operand { inverted, expr }| {
                narrow(product * if *inverted { inverse(value(expr)?)? } else { value(expr)? })
            })
        }
        Form::Power { base, exponent } => {
            let (base, power) = (value(base)?, value(exponent)?);
            if !power.is_integer() {
                return Err(exponent.place.fault("the exponent of a number on its own is whole"));
            }
            let fits =
                |power: &i32| (bits(&base) - 1) * u64::from(power.unsigned_abs()) <= MAX_BITS;
            let power = power
                .to_i32()
                .filter(|power| *power != i32::MIN)
                .filter(fits)
                .ok_or_else(too_wide)?;
            narrow(if power < 0 { inverse(base)? } else { base }.pow(power.abs()))
        }
        _ => Err(expr.place.fault(EXPECTED)),
    }
}
