mod support;
use std::ops::{AddAssign, Mul, Sub};
use support::Dice;

#[derive(Clone, Copy, Default)]
struct Vec3(f32, f32, f32);

impl Sub for Vec3 {
    type Output = Vec3;

    fn sub(self, other: Vec3) -> Vec3 {
        Vec3(self.0 - other.0, self.1 - other.1, self.2 - other.2)
    }
}

impl Mul<f32> for Vec3 {
    type Output = Vec3;

    fn mul(self, factor: f32) -> Vec3 {
        Vec3(self.0 * factor, self.1 * factor, self.2 * factor)
    }
}

impl AddAssign for Vec3 {
    fn add_assign(&mut self, other: Vec3) {
        *self = Vec3(self.0 + other.0, self.1 + other.1, self.2 + other.2);
    }
}

#[derive(Clone, Default)]
struct Body {
    position: Vec3,
    velocity: Vec3,
    mass: f32,
}

fn dot(a: Vec3, b: Vec3) -> f32 {
    a.0 * b.0 + a.1 * b.1 + a.2 * b.2
}

fn advance(bodies: &mut [Body], time: f32) {
    for i in 0..bodies.len() {
        let mut pull = Vec3::default();
        for other in bodies.iter() {
            let offset = other.position - bodies[i].position;
            let squared = dot(offset, offset) + 0.5;
            pull += offset * (other.mass / (squared * squared.sqrt()));
        }
        bodies[i].velocity += pull * time;
    }
    for body in bodies {
        body.position += body.velocity * time;
    }
}

fn main() {
    let mut dice = Dice(9);
    let mut below = |limit| dice.below(limit) as f32;
    let mut bodies = vec![Body::default(); 500];
    for body in &mut bodies {
        body.position = Vec3(below(100), below(100), below(100));
        body.mass = 1.0 + below(9);
    }
    for _ in 0..600 {
        advance(&mut bodies, 0.015625);
    }
    let mut centre = Vec3::default();
    for body in &bodies {
        centre += body.position;
    }
    println!("{:.6} {:.6} {:.6}", centre.0, centre.1, centre.2);
}
