//! Our cyclic product modulo one prime, beside tfhe-ntt's negacyclic one of the same length. Both start
//! from operands that are kept and end with reduced coefficients; they compute different things, so each
//! is checked against a fold of the plain product.

use crate::inputs::residues;
use crate::timing::race_of;
use polymul::__private::{Line, Mode, Times, Transform};
use polymul::{Ring, Zp, poly};

pub const PRIME_30: u64 = 998_244_353;
pub const PRIME_50: u64 = 0x3_f000_0000_0001;

pub fn measure() -> String {
    let mut table = String::from("| prime | 1024 | 8192 | 65536 |\n|---|---|---|---|\n");
    macro_rules! row {
        ($bits:literal, $prime:expr, $plan:ty, $word:ty) => {
            let cell = |n: usize| {
                let (ring, peer) =
                    (Zp::new($prime).unwrap(), <$plan>::try_new(n, $prime as $word).unwrap());
                let (transform, [a, b]) = (
                    Transform::new(&ring, n, n).unwrap().unwrap(),
                    [1, 2].map(|seed| residues($prime, n, seed)),
                );
                let [mut left, mut right] =
                    [(); 2].map(|()| vec![Line::default(); transform.plan.lines()]);
                let narrow = [&a, &b]
                    .map(|terms| terms.iter().map(|&term| term as $word).collect::<Vec<_>>());
                let (mut cyclic, [mut negacyclic, mut other]) = (vec![0; n], narrow.clone());
                let [theirs, ours] = race_of!(
                    {
                        negacyclic.copy_from_slice(&narrow[0]);
                        other.copy_from_slice(&narrow[1]);
                        peer.fwd(&mut negacyclic);
                        peer.fwd(&mut other);
                        peer.mul_assign_normalize(&mut negacyclic, &other);
                        peer.inv(&mut negacyclic);
                    },
                    {
                        transform.forward(&mut left, &a).unwrap();
                        transform.forward(&mut right, &b).unwrap();
                        transform
                            .backward(&mut left, Times::Other(&right), 0, &mut cyclic, Mode::Set)
                            .unwrap();
                    },
                );
                let whole = poly::mul_short(&ring, &a, &b, 2 * n);
                assert!((0..n).all(|i| cyclic[i] == ring.add(&whole[i], &whole[n + i])
                    && u64::from(negacyclic[i]) == ring.sub(&whole[i], &whole[n + i])));
                format!("{:.2}", theirs / ours)
            };
            table +=
                &format!("| {} bits | {} |\n", $bits, [1024, 8192, 65536].map(cell).join(" | "));
        };
    }
    row!(30, PRIME_30, tfhe_ntt::prime32::Plan, u32);
    row!(50, PRIME_50, tfhe_ntt::prime64::Plan, u64);
    table
}
