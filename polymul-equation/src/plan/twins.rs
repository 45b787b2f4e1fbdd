//! The list of the types that have twins, for the two crates that turn a plan into a program.

/// Calls the macro `$structs` with each struct and its fields, and `$enums` with each enum and its variants. A
/// lifetime marks the types whose twins borrow.
#[macro_export]
macro_rules! for_twins {
    ($structs:ident, $enums:ident) => {
        $structs! {
            Assignment<'p> { to, value, place }
            InitialValues<'p> { count, expected, layouts, checks, highest }
            Check<'p> { text, residual, terms }
            Highest<'p> { name, slope, optional }
            Quotient { divisor, reciprocal }
            Phase<'p> { rules, convolutions }
            Convolutions<'p> { sums, online, known }
            Rule<'p> { formula, stream }
            Addend { weight, operand }
            NewtonStep<'p> { slots, updates, orders, residual, slopes, convolutions }
            Slope { equation, of, source }
            Update<'p> { slot, begin, end, value }
            Begin { from_last_step, back }
            Summand { weight, shift, source }
            Monomial { weight, degree }
            Recurrence<'p> { scalars, rows, forcing, first, order }
            RecurrenceRow<'p> { back, weights }
            Conditions<'p> { scalars, point, values }
            Condition { slot, value }
            Slot { unknown, order }
            General<'p> { scalars, variable, unknowns, nodes, equations, divisors, vanishing, convolutions, is_linear }
            Marked<'p> { node, text }
            Step<'p> { operation, place }
            Part { weight, shift, node }
            Start { function, of }
            Weight { power, alternates, has_totient }
        }

        $enums! {
            Scalar<'p> {
                Number(value), Argument(index), SeriesStart(index), Initial(index), Add(a, b), Mul(a, b), Div(a, b),
                Reciprocal(a), Call(function, a), Point, SlopeInverse
            }
            Formula<'p> { Linear { direct, over_degree, over }, TimesDegree(operand) }
            Operand { Rule(index), Stream { stream, back, first }, Monomial(degree), Convolution(index) }
            Elementary { Exp, Log, Sin, Cos, Atan, Root(degree) }
            Operation<'p> {
                Unknown, Series(index), Sum(parts), Product(a, b), Quotient(a, b), Sqrt(a),
                Growth { rate, partner, negated, start }, Derivative(a), Theta(a), InverseTheta { of, start },
                Scaled { of, factor, power }, OverPowers { of, weight }
            }
            Pair { Online(a, b), Square(a), Known(a, b) }
            Node<'p> { Product(a, b), Square(a), Sum(summands, monomials) }
            End { Fixed(len), Valid(extra), Target }
            Source { Slot(slot, end), Series(index) }
        }
    };
}
