mod support;
use support::Dice;

#[derive(Clone)]
struct Matrix {
    size: usize,
    cells: Vec<f64>,
}

impl Matrix {
    fn new(size: usize) -> Matrix {
        Matrix { size, cells: vec![0.0; size * size] }
    }

    fn times(&self, other: &Matrix) -> Matrix {
        let size = self.size;
        let mut product = Matrix::new(size);
        for (sums, factors) in product.cells.chunks_mut(size).zip(self.cells.chunks(size)) {
            for (factor, row) in factors.iter().zip(other.cells.chunks(size)) {
                for (sum, cell) in sums.iter_mut().zip(row) {
                    *sum += factor * cell;
                }
            }
        }
        product
    }
}

fn count_primes(limit: usize) -> i32 {
    let mut composite = vec![false; limit];
    let mut count = 0;
    for n in 2..limit {
        if composite[n] {
            continue;
        }
        count += 1;
        let mut multiple = n * n;
        while multiple < limit {
            composite[multiple] = true;
            multiple += n;
        }
    }
    count
}

fn edit_distance(a: &[i32], b: &[i32]) -> i32 {
    let mut row: Vec<i32> = (0..=b.len() as i32).collect();
    for item in a {
        let mut diagonal = row[0];
        row[0] += 1;
        let mut left = row[0];
        for (cell, other) in row[1..].iter_mut().zip(b) {
            let replaced = diagonal + (item != other) as i32;
            diagonal = *cell;
            left = replaced.min(diagonal.min(left) + 1);
            *cell = left;
        }
    }
    row[b.len()]
}

fn main() {
    let mut dice = Dice(8);
    let mut step = Matrix::new(200 + dice.below(2) as usize);
    step.cells.fill_with(|| dice.below(100) as f64 / 9_900.0);
    let mut power = step.clone();
    for _ in 0..60 {
        power = power.times(&step);
    }
    println!("{:.6}", power.cells[7] * 1_000.0);
    println!("{}", (0..40).map(|round| count_primes(1_000_000 + round)).sum::<i32>());
    let (a, b): (Vec<_>, Vec<_>) = (0..9_000).map(|_| (dice.below(4), dice.below(4))).unzip();
    println!("{}", edit_distance(&a, &b));
}
