mod support;
use support::Dice;

trait Shape {
    fn area(&self) -> i64;
    fn grow(&mut self, amount: i32);
}

struct Square {
    side: i32,
}

impl Shape for Square {
    fn area(&self) -> i64 {
        (self.side * self.side) as i64
    }

    fn grow(&mut self, amount: i32) {
        self.side = (self.side + amount) & 1023;
    }
}

struct Rectangle {
    width: i32,
    height: i32,
}

impl Shape for Rectangle {
    fn area(&self) -> i64 {
        (self.width * self.height) as i64
    }

    fn grow(&mut self, amount: i32) {
        self.width = (self.width + amount) & 1023;
    }
}

struct Triangle {
    base: i32,
    height: i32,
}

impl Shape for Triangle {
    fn area(&self) -> i64 {
        (self.base * self.height / 2) as i64
    }

    fn grow(&mut self, amount: i32) {
        self.height = (self.height + amount) & 1023;
    }
}

struct Frame {
    outer: Box<dyn Shape>,
    inner: Box<dyn Shape>,
}

impl Shape for Frame {
    fn area(&self) -> i64 {
        self.outer.area() - self.inner.area()
    }

    fn grow(&mut self, amount: i32) {
        self.outer.grow(amount);
    }
}

fn invent(kind: i32, size: i32) -> Box<dyn Shape> {
    match kind {
        0 => Box::new(Square { side: size }),
        1 => Box::new(Rectangle { width: size, height: size + 3 }),
        2 => Box::new(Triangle { base: size, height: size + 7 }),
        _ => Box::new(Frame {
            outer: Box::new(Square { side: size + 9 }),
            inner: Box::new(Triangle { base: size, height: size }),
        }),
    }
}

fn main() {
    let mut dice = Dice(1);
    let mut shapes: Vec<_> = (0..2_000).map(|i| invent(i / 8 % 4, dice.below(500))).collect();
    let mut total = 0;
    for round in 0..40_000 {
        for shape in &mut shapes {
            shape.grow(round & 7);
            total += shape.area();
        }
    }
    println!("{total}");
}
