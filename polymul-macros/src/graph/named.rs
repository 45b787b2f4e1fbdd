//! The built-in schemes. They are only data, in the syntax that users write.

pub struct NamedScheme {
    pub name: &'static str,
    pub definition: &'static str,
}

pub const SCHEMES: [NamedScheme; 4] = [
    NamedScheme {
        name: "karatsuba",
        definition: "
            evaluate = |a0, a1| [a0, a0 + a1, a1],
            interpolate = |n0, n1, n2| [n0, n1 - n0 - n2, n2]",
    },
    // At 0, 1, -1, -2 and infinity, with Bodrato's sequence: one division by 3.
    NamedScheme {
        name: "toom3",
        definition: "
            evaluate = |a0, a1, a2| {
                let even = a0 + a2;
                let minus = even - a1;
                [a0, even + a1, minus, 2 * (minus + a2) - a0, a2]
            },
            interpolate = |n0, n1, n2, n3, n4| {
                let odd = (n1 - n2) / 2;
                let mixed = n2 - n0;
                let c3 = (mixed - (n3 - n1) / 3) / 2 + 2 * n4;
                [n0, odd - c3, mixed + odd - n4, c3, n4]
            }",
    },
    // At 0, 1, -1, 2, -2, 1/2 and infinity; even and odd coefficients are solved for separately.
    NamedScheme {
        name: "toom4",
        definition: "
            evaluate = |a0, a1, a2, a3| {
                let even1 = a0 + a2;
                let odd1 = a1 + a3;
                let even2 = a0 + 4 * a2;
                let odd2 = 2 * (a1 + 4 * a3);
                let half = 2 * (2 * (2 * a0 + a1) + a2) + a3;
                [a0, even1 + odd1, even1 - odd1, even2 + odd2, even2 - odd2, half, a3]
            },
            interpolate = |n0, n1, n2, n3, n4, n5, n6| {
                let odd1 = (n1 - n2) / 2;
                let even1 = n1 - odd1 - n0 - n6;
                let odd2 = (n3 - n4) / 4;
                let even2 = (n3 - 2 * odd2 - n0) / 4 - 16 * n6;
                let c4 = (even2 - even1) / 3;
                let c2 = even1 - c4;
                let half = (n5 - n6) / 2 - 2 * (4 * (4 * n0 + c2) + c4);
                let c3 = (17 * odd1 - odd2 - half) / 9;
                let ends = odd1 - c3;
                let c1 = (ends + (half - odd2) / 15) / 2;
                [n0, c1, c2, c3, c4, ends - c1, n6]
            }",
    },
    // Three pieces, six products, and no constants.
    NamedScheme {
        name: "winograd",
        definition: "
            evaluate = |a0, a1, a2| [a0, a0 + a1, a0 + a2, a1 + a2, a1, a2],
            interpolate = |n0, n1, n2, n3, n4, n5|
                [n0, n1 - n0 - n4, n2 - n0 - n5 + n4, n3 - n4 - n5, n5]",
    },
];
