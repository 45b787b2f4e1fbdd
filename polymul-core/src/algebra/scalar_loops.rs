//! The slice operations of a ring that has only scalar arithmetic.

use super::{FastPaths, Ring, Sum, Workspace};
use crate::Error;
use crate::operations::{Across, Constant, Form, Lanes, Mode, Pass, ProductRange, Strip, Term};

pub fn put<R: Ring>(ring: &R, out: &mut R::Elem, value: R::Elem, mode: Mode) {
    *out = match mode {
        Mode::Set => value,
        Mode::Add => ring.add(out, &value),
        Mode::Sub => ring.sub(out, &value),
    };
}

/// One multiplication for each pair of terms, and for a square one for each unordered pair.
pub fn schoolbook<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    product: ProductRange<'_, R::Elem>,
    mode: Mode,
) {
    let ProductRange { a, b, lo, form } = product;
    for (degree, out) in (lo.min(product.total())..).zip(out) {
        let mut sum = Sum::new(ring);
        let rows = (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1);
        if form == Form::Square {
            for row in rows.start..rows.end.min(degree.div_ceil(2)) {
                sum.add_product(&a[row], &a[degree - row]);
            }
            sum.double();
            if let Some(middle) = a.get(degree / 2).filter(|_| degree % 2 == 0) {
                sum.add_product(middle, middle);
            }
        } else {
            for row in rows {
                let left = if form == Form::Reversed { a.len() - 1 - row } else { row };
                sum.add_product(&a[left], &b[degree - row]);
            }
        }
        put(ring, out, sum.finish(), mode);
    }
}

pub fn add_strip<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    Strip { product, doubled }: Strip<'_, R::Elem>,
) {
    for (lo, out) in (product.lo..).zip(out) {
        let mut term = [ring.zero()];
        schoolbook(ring, &mut term, ProductRange { lo, ..product }, Mode::Set);
        *out = ring.add(out, &if doubled { ring.add(&term[0], &term[0]) } else { term[0].clone() });
    }
}

pub fn products_across<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    across: &Across<'_, R::Elem>,
    mode: Mode,
) {
    let &Across { a, b, width, out_stride, .. } = across;
    for (index, degree) in across.degrees.clone().enumerate() {
        for (column, out) in out[index * out_stride..][..width].iter_mut().enumerate() {
            let mut sum = Sum::new(ring);
            for row in across.rows_of_a(degree) {
                sum.add_product(&a.row(row, width)[column], &b.row(degree - row, width)[column]);
            }
            put(ring, out, sum.finish(), mode);
        }
    }
}

pub fn update<R: Ring>(ring: &R, out: &mut [R::Elem], values: &[R::Elem], mode: Mode) {
    let (given, rest) = out.split_at_mut(values.len().min(out.len()));
    for (out, value) in given.iter_mut().zip(values) {
        put(ring, out, value.clone(), mode);
    }
    if mode == Mode::Set {
        rest.fill(ring.zero());
    }
}

pub fn combine<R: Ring>(ring: &R, out: &mut [R::Elem], terms: &[Term<'_, R::Elem>], mode: Mode) {
    let one = ring.one();
    for (index, out) in out.iter_mut().enumerate() {
        let mut sum = Sum::new(ring);
        for term in terms {
            match index.checked_add_signed(term.start).and_then(|at| term.values.get(at)) {
                Some(value) if *term.weight == one => sum.add(value),
                Some(value) => sum.add_product(term.weight, value),
                None => {}
            }
        }
        put(ring, out, sum.finish(), mode);
    }
}

pub fn deinterleave<R: Ring, const K: usize>(
    ring: &R,
    from: &[R::Elem],
    classes: [&mut [R::Elem]; K],
) {
    for (first, class) in classes.into_iter().enumerate() {
        for (index, out) in class.iter_mut().enumerate() {
            *out = from.get(index * K + first).cloned().unwrap_or_else(|| ring.zero());
        }
    }
}

pub fn interleave<E: Clone, const K: usize>(classes: [&[E]; K], to: &mut [E]) {
    for (index, row) in to.chunks_mut(K).enumerate() {
        for (out, class) in row.iter_mut().zip(classes) {
            out.clone_from(&class[index]);
        }
    }
}

pub fn times_counts<R: Ring>(ring: &R, out: &mut [R::Elem], values: &[R::Elem]) {
    ring.fast_paths().fill_progression(out, &ring.one(), &ring.one());
    ring.fast_paths().mul_each(out, values);
}

pub fn fill_progression<R: Ring>(ring: &R, out: &mut [R::Elem], first: &R::Elem, step: &R::Elem) {
    for index in 0..out.len() {
        out[index] = if index == 0 { first.clone() } else { ring.add(&out[index - 1], step) };
    }
}

/// `FastPaths::invert_all`, one inverse at a time.
pub fn invert_each<R: Ring>(ring: &R, values: &mut [R::Elem]) -> Option<usize> {
    values.iter_mut().position(|value| ring.inv(value).map(|inverse| *value = inverse).is_none())
}

/// The same by Montgomery's trick as a tree, so that all but one inversion become pointwise products. For
/// rings whose elements do not grow. If one is no unit, `values` are unchanged. The units by which
/// the products are off cancel on the way down.
pub fn invert_together<R: Ring>(
    ring: &R,
    values: &mut [R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<usize>, Error> {
    /// These are multiplied sooner than the kernels are entered.
    const FEW: usize = 16;

    fn invert_by_prefixes<R: Ring>(
        ring: &R,
        values: &mut [R::Elem],
        prefixes: &mut [R::Elem],
    ) -> Option<()> {
        let (first, others) = values.split_first_mut()?;
        let mut product = first.clone();
        for (prefix, value) in prefixes.iter_mut().zip(&*others) {
            let longer = ring.mul(&product, value);
            *prefix = core::mem::replace(&mut product, longer);
        }
        let mut inverse = ring.inv(&product)?;
        for (prefix, value) in prefixes.iter().zip(others).rev() {
            (*value, inverse) = (ring.mul(&inverse, prefix), ring.mul(&inverse, value));
        }
        *first = inverse;
        Some(())
    }

    fn invert<R: Ring>(ring: &R, values: &mut [R::Elem], scratch: &mut [R::Elem]) -> Option<()> {
        if values.len() <= FEW {
            return invert_by_prefixes(ring, values, scratch);
        }
        let (low, high) = values.split_at_mut(values.len().div_ceil(2));
        let (products, deeper) = scratch.split_at_mut(low.len());
        let paired = high.len();
        products.clone_from_slice(low);
        ring.fast_paths().mul_each_up_to_unit(&mut products[..paired], high);
        invert(ring, products, deeper)?;
        low[..paired].swap_with_slice(high);
        ring.fast_paths().mul_each_up_to_unit(&mut low[..paired], products);
        ring.fast_paths().mul_each_up_to_unit(high, products);
        low[paired..].clone_from_slice(&products[paired..]);
        Some(())
    }
    let len = values.len();
    workspace.with(ring, [len + usize::BITS as usize], |[scratch], _| {
        if len == 0 || invert(ring, values, scratch).is_some() {
            return Ok(None);
        }
        // The product of a prefix is a unit until it takes in the first value that is none.
        let prefixes = &mut scratch[..len];
        let mut product = ring.one();
        for (prefix, value) in prefixes.iter_mut().zip(&*values) {
            product = ring.mul(&product, value);
            prefix.clone_from(&product);
        }
        Ok(Some(prefixes.partition_point(|prefix| ring.inv(prefix).is_some())))
    })
}

struct ScalarLanes<'a, R: Ring, const I: usize, const O: usize> {
    ring: &'a R,
    constants: &'a [Constant<R::Elem>],
    inputs: [&'a [R::Elem]; I],
    outputs: [&'a mut [R::Elem]; O],
    at: usize,
}

impl<R: Ring, const I: usize, const O: usize> Lanes for ScalarLanes<'_, R, I, O> {
    type Value = R::Elem;

    fn load(&self, input: usize) -> R::Elem {
        self.inputs[input].get(self.at).cloned().unwrap_or_else(|| self.zero())
    }

    fn load_output(&self, output: usize) -> R::Elem {
        self.outputs[output].get(self.at).cloned().unwrap_or_else(|| self.zero())
    }

    fn store(&mut self, output: usize, value: &R::Elem) {
        if let Some(place) = self.outputs[output].get_mut(self.at) {
            place.clone_from(value);
        }
    }

    fn zero(&self) -> R::Elem {
        self.ring.zero()
    }

    fn add(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.ring.add(a, b)
    }

    fn sub(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.ring.sub(a, b)
    }

    fn scale(&self, a: &R::Elem, constant: usize) -> R::Elem {
        self.ring.mul(a, &self.constants[constant].value)
    }
}

pub fn run_pass<R: Ring, P: Pass, const I: usize, const O: usize>(
    ring: &R,
    constants: &[Constant<R::Elem>],
    inputs: [&[R::Elem]; I],
    outputs: [&mut [R::Elem]; O],
) {
    let end = outputs.iter().map(|output| output.len()).max().unwrap_or(0);
    let mut lanes = ScalarLanes { ring, constants, inputs, outputs, at: 0 };
    while lanes.at < end {
        P::run(&mut lanes);
        lanes.at += 1;
    }
}
