//! Gauss's elimination on floats, in place.

/// A square matrix row by row, and after `factor` its triangular factors.
pub struct Matrix<'a> {
    pub entries: &'a mut [f64],
    /// The row that each step swapped in. It is a float, as is all of an expansion's memory.
    pub pivots: &'a mut [f64],
}

impl Matrix<'_> {
    /// Returns the sign of the determinant: 1, -1, or NaN for a singular matrix.
    pub fn factor(&mut self) -> f64 {
        let (size, entries, mut sign) = (self.pivots.len(), &mut *self.entries, 1.0);
        for step in 0..size {
            let weight = |&row: &usize| entries[row * size + step].abs().to_bits();
            let pivot_row = (step..size).max_by_key(weight).unwrap_or(step);
            self.pivots[step] = pivot_row as f64;
            for column in step..size {
                entries.swap(step * size + column, pivot_row * size + column);
            }
            let pivot = entries[step * size + step];
            sign *= if pivot_row == step { pivot } else { -pivot } / pivot.abs();
            for row in step + 1..size {
                let multiple = entries[row * size + step] / pivot;
                entries[row * size + step] = multiple;
                for column in step + 1..size {
                    entries[row * size + column] -= multiple * entries[step * size + column];
                }
            }
        }
        sign
    }

    /// Divides a vector by the matrix that has been factored.
    pub fn solve(&self, vector: &mut [f64]) {
        let (size, entries) = (self.pivots.len(), &*self.entries);
        for step in 0..size {
            vector.swap(step, self.pivots[step] as usize);
            for row in step + 1..size {
                vector[row] -= entries[row * size + step] * vector[step];
            }
        }
        for row in (0..size).rev() {
            let known: f64 =
                (row + 1..size).map(|column| entries[row * size + column] * vector[column]).sum();
            vector[row] = (vector[row] - known) / entries[row * size + row];
        }
    }
}
