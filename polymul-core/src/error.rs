//! The one error type.

use alloc::string::String;

/// Why a ring could not be made, or a series not computed.
///
/// Each message names the cause and the way out. Ring elements appear in the fields as text, so
/// that one type serves every ring.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is 0 or 1.
    #[error("the modulus {modulus} is too small; use one from 2 up")]
    #[non_exhaustive]
    ModulusTooSmall {
        /// The modulus given.
        modulus: u64,
    },

    /// A big modulus is even.
    #[error("the modulus is even, and BigZp needs an odd one; below 2^64, Zp takes any")]
    EvenModulus,

    /// A big modulus does not fit its limbs.
    #[error("the modulus has {bits} bits, too wide for {limbs} limbs of 64; use BigZp::<{}>", bits.div_ceil(64))]
    #[non_exhaustive]
    ModulusTooWide {
        /// The width of the modulus.
        bits: u64,
        /// The limbs of the ring.
        limbs: usize,
    },

    /// A text is not a residue.
    #[error("{text:?} is not an integer; write decimal digits with an optional sign")]
    #[non_exhaustive]
    NotAnInteger {
        /// The text.
        text: String,
    },

    /// A shape disagrees with its data, or with another shape.
    #[error("mismatched shape: {reason}")]
    #[non_exhaustive]
    ShapeMismatch {
        /// What disagrees.
        reason: String,
    },

    /// A shape has more terms than a `usize` can count.
    #[error("the number of terms in the shape {shape:?} overflows; use a smaller shape")]
    #[non_exhaustive]
    ShapeOverflow {
        /// The shape.
        shape: alloc::vec::Vec<usize>,
    },

    /// A value has to be inverted, and has no inverse in the ring.
    #[error("{what} is {value}, {}", if value == "0" {
        "and nothing can be divided by zero; change it"
    } else {
        "which is no unit: it has no inverse in this ring; change it, or use a ring that can divide by it"
    })]
    #[non_exhaustive]
    NotInvertible {
        /// The value's role, such as "the constant term of the divisor".
        what: String,
        /// The value.
        value: String,
    },

    /// In a ring such as the integers, a division leaves a remainder.
    #[error("{dividend} is not divisible by {divisor} in this ring; use a ring with fractions")]
    #[non_exhaustive]
    InexactDivision {
        /// What was divided.
        dividend: String,
        /// What it was divided by.
        divisor: String,
    },

    /// The term of degree k needs a division by k, which this ring cannot do.
    #[error(
        "{requested} terms were asked for, but {most} terms is the most in this ring: the next one needs a division by {most}; ask for fewer, or use a modulus without small factors"
    )]
    #[non_exhaustive]
    CharacteristicTooSmall {
        /// The number of terms asked for.
        requested: usize,
        /// The number of terms that exist.
        most: usize,
    },

    /// The length is past the library's limit.
    #[error("{requested} terms were asked for, but the limit is {limit}; ask for fewer")]
    #[non_exhaustive]
    TooManyTerms {
        /// The number of terms asked for.
        requested: usize,
        /// The limit.
        limit: usize,
    },

    /// The memory that the computation needs is not there.
    #[error("there is not enough memory for {terms} terms{}; ask for fewer", bytes.map(about_bytes).unwrap_or_default())]
    #[non_exhaustive]
    OutOfMemory {
        /// The number of terms asked for.
        terms: usize,
        /// The estimated need, if the request was refused before the work began.
        bytes: Option<usize>,
    },

    /// A value does not fit a type that is built on fixed-width integers.
    #[error("{what} overflows `{integer}`; use `BigInt` in its place")]
    #[non_exhaustive]
    Overflow {
        /// The value's role.
        what: String,
        /// The integer type.
        integer: &'static str,
    },

    /// The answer could depend on a nonzero element whose power is 0, such as 3 modulo 9.
    #[error(
        "{what} is {value}, which divides zero; {task} needs a ring without nilpotents, or a unit there"
    )]
    #[non_exhaustive]
    ZeroDivisor {
        /// The value's role.
        what: String,
        /// The value.
        value: String,
        /// What was asked for.
        task: &'static str,
    },

    /// A function has no value in the ring at the constant term of its argument.
    #[error("{what} needs {function}({argument}), which has no value in this ring; {remedy}")]
    #[non_exhaustive]
    NoValue {
        /// Where the function is used.
        what: String,
        /// The function.
        function: &'static str,
        /// The constant term of its argument.
        argument: String,
        /// What would work.
        remedy: &'static str,
    },

    /// The leading coefficient under a square root is no square.
    #[error(
        "{what} is {value}, which is no square in this ring; scale it to a square, or use a ring that has its root"
    )]
    #[non_exhaustive]
    NotASquare {
        /// The value's role.
        what: String,
        /// The value.
        value: String,
    },

    /// The result would need negative or fractional powers of x.
    #[error("the result is no power series: {reason}")]
    #[non_exhaustive]
    NotAPowerSeries {
        /// Why, and what to change.
        reason: String,
    },

    /// A polynomial of odd degree is not near a square.
    #[error(
        "the polynomial has the odd degree {degree}, so it has no square root with a smaller remainder; give one of even degree"
    )]
    #[non_exhaustive]
    OddDegree {
        /// Its degree.
        degree: usize,
    },

    /// The divisor is zero.
    #[error(
        "division by zero: every coefficient of the divisor is 0; give a divisor with a nonzero term"
    )]
    DivisionByZero,

    /// Two points of an interpolation are the same.
    #[error(
        "points {first} and {second} are both {value}; a point must not be repeated, so leave one out"
    )]
    #[non_exhaustive]
    RepeatedPoint {
        /// The index of one.
        first: usize,
        /// That of a later one.
        second: usize,
        /// Their value.
        value: String,
    },

    /// A polynomial has no inverse modulo another.
    #[error(
        "the polynomial has no inverse: it shares a factor of degree {degree} with the modulus, which `poly::gcd` gives"
    )]
    #[non_exhaustive]
    NotCoprime {
        /// The degree of their greatest common divisor.
        degree: usize,
    },

    /// No fraction of these degrees starts like the series.
    #[error(
        "the Pade approximant of degrees {numerator} over {denominator} does not exist: no such fraction, with a denominator that starts with 1, matches the series that far; ask for other degrees"
    )]
    #[non_exhaustive]
    NoApproximant {
        /// The most that the numerator's degree may be.
        numerator: usize,
        /// The same for the denominator.
        denominator: usize,
    },

    /// The roots of this polynomial, or in this ring, cannot be listed.
    #[error("the roots cannot be listed: {reason}")]
    #[non_exhaustive]
    CannotListRoots {
        /// Why, and what to change.
        reason: &'static str,
    },

    /// A float is NaN or infinite.
    #[error("{what} is {value}; {remedy}")]
    #[non_exhaustive]
    NotFinite {
        /// The value's role.
        what: String,
        /// The value.
        value: String,
        /// What would work.
        remedy: &'static str,
    },

    /// The text of an equation, or one of its arguments, cannot be read.
    #[error("{message}")]
    #[non_exhaustive]
    InvalidEquation {
        /// The cause and the way out, and under them the line of the text with carets at the fault.
        message: String,
        /// The bytes of the text that are at fault, if the fault lies there.
        place: Option<core::ops::Range<usize>>,
    },

    /// There are too few or too many initial values.
    #[error("too {} initial values: {given} given, but this takes {expected}", if given < fewest { "few" } else { "many" })]
    #[non_exhaustive]
    InitialValueCount {
        /// How many were given.
        given: usize,
        /// The fewest that will do.
        fewest: usize,
        /// The count and the names of the values that are needed.
        expected: &'static str,
    },

    /// The initial values do not satisfy the equation at x = 0.
    #[error(
        "the initial values do not satisfy `{equation}`: at the start, the left side minus the right is {residual}, not 0; check them, and note that they are derivatives, not coefficients"
    )]
    #[non_exhaustive]
    InitialValuesMismatch {
        /// The equation.
        equation: &'static str,
        /// Its left side minus its right side, at x = 0.
        residual: String,
    },

    /// The equation does not determine the next term at these initial values.
    #[error(
        "the start is singular: dG/d{derivative} {} at the initial values, so the equation G = 0 does not determine the next term; start at another point",
        if slope.is_empty() { String::from("vanishes") } else { alloc::format!("is {slope}, which has no inverse,") }
    )]
    #[non_exhaustive]
    SingularStart {
        /// The highest derivative, as the equation names it.
        derivative: &'static str,
        /// The slope of the equation in that derivative; empty if it is zero.
        slope: String,
    },

    /// The equation has no solution in power series, or none with these initial values.
    #[error("no power series solves it: {reason}")]
    #[non_exhaustive]
    NoSolution {
        /// Which term is at fault.
        reason: String,
    },

    /// The equation and the initial values do not single out one series.
    #[error("the series is not determined: {reason}")]
    #[non_exhaustive]
    Undetermined {
        /// Which term is open, and what would settle it.
        reason: String,
    },

    /// The equation cannot be expanded at the point given to `at`.
    #[error("`at` cannot move this equation: {reason}")]
    #[non_exhaustive]
    UnsupportedPoint {
        /// What in the equation is tied to its own point.
        reason: &'static str,
    },

    /// The method that was asked for cannot take this equation.
    #[error(
        "Method::{method} cannot solve this equation: {reason}; use Method::Auto or Method::Relaxed"
    )]
    #[non_exhaustive]
    UnsupportedMethod {
        /// The method.
        method: &'static str,
        /// What in the equation is beyond it.
        reason: &'static str,
    },

    /// The integrator cannot take this equation, or this setting.
    #[error("this cannot be integrated: {reason}")]
    #[non_exhaustive]
    CannotIntegrate {
        /// Why, and what to change.
        reason: String,
    },

    /// No step leads on from a time: the solution blows up, or the equation has no value or is singular.
    #[error("the integration stopped at time {time}: {cause}")]
    #[non_exhaustive]
    Singularity {
        /// That of the last good state.
        time: String,
        /// What happens there.
        cause: String,
    },

    /// An integration has used up its steps.
    #[error(
        "the integration stopped at time {time}, after {limit} steps; the equation may be stiff, which keeps a Taylor method's steps short; if not, raise `StepControl::max_steps`"
    )]
    #[non_exhaustive]
    TooManySteps {
        /// That of the last state.
        time: String,
        /// The most steps.
        limit: u64,
    },

    /// Some of the states given to `integrate_many` did not reach the end. The others did.
    #[error("{}", describe_failures(failures))]
    #[non_exhaustive]
    FailedStates {
        /// The number of each such state, from 0 and ascending, with its own error.
        failures: alloc::vec::Vec<(usize, Error)>,
    },
}

fn describe_failures(failures: &[(usize, Error)]) -> String {
    match failures {
        [] => "no state failed".into(),
        [(state, error)] => alloc::format!("state {state} failed: {error}"),
        [(state, error), ..] => {
            alloc::format!("{} states failed, and first state {state}: {error}", failures.len())
        }
    }
}

fn about_bytes(bytes: usize) -> String {
    let units = [("TB", 1e12), ("GB", 1e9)].into_iter().find(|&(_, size)| bytes as f64 >= size);
    let (unit, size) = units.unwrap_or(("MB", 1e6));
    alloc::format!(", which need about {:.1} {unit}", bytes as f64 / size)
}

/// Constructors for the solvers' crate, which cannot name the fields of a non-exhaustive variant.
#[allow(missing_docs, reason = "each builds the variant of the same name")]
pub mod errors {
    use super::{Error, String};

    macro_rules! constructors {
        ($($name:ident => $variant:ident { $($field:ident: $type:ty),* })*) => {$(
            #[cold]
            pub fn $name($($field: $type),*) -> Error {
                Error::$variant { $($field),* }
            }
        )*};
    }

    constructors! {
        not_invertible => NotInvertible { what: String, value: String }
        inexact_division => InexactDivision { dividend: String, divisor: String }
        characteristic_too_small => CharacteristicTooSmall { requested: usize, most: usize }
        no_value => NoValue { what: String, function: &'static str, argument: String, remedy: &'static str }
        not_a_square => NotASquare { what: String, value: String }
        not_a_power_series => NotAPowerSeries { reason: String }
        zero_divisor => ZeroDivisor { what: String, value: String, task: &'static str }
        repeated_point => RepeatedPoint { first: usize, second: usize, value: String }
        not_coprime => NotCoprime { degree: usize }
        no_approximant => NoApproximant { numerator: usize, denominator: usize }
        cannot_list_roots => CannotListRoots { reason: &'static str }
        invalid_equation => InvalidEquation { message: String, place: Option<core::ops::Range<usize>> }
        odd_degree => OddDegree { degree: usize }
        not_finite => NotFinite { what: String, value: String, remedy: &'static str }
        initial_value_count => InitialValueCount { given: usize, fewest: usize, expected: &'static str }
        initial_values_mismatch => InitialValuesMismatch { equation: &'static str, residual: String }
        singular_start => SingularStart { derivative: &'static str, slope: String }
        no_solution => NoSolution { reason: String }
        undetermined => Undetermined { reason: String }
        unsupported_point => UnsupportedPoint { reason: &'static str }
        cannot_integrate => CannotIntegrate { reason: String }
        singularity => Singularity { time: String, cause: String }
        too_many_steps => TooManySteps { time: String, limit: u64 }
        failed_states => FailedStates { failures: alloc::vec::Vec<(usize, Error)> }
        shape_mismatch => ShapeMismatch { reason: String }
        unsupported_method => UnsupportedMethod { method: &'static str, reason: &'static str }
    }
}
