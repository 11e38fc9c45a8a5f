mod support;

#[derive(Clone, Copy)]
enum Instruction {
    Push(i64),
    Load(usize),
    Store(usize),
    Jump(usize),
    JumpIfZero(usize),
    Add,
    Multiply,
    Halve,
    Odd,
    Less,
    Stop,
}
use Instruction::*;

fn run(code: &[Instruction]) -> i64 {
    let mut stack = vec![0; 16];
    let mut slots = vec![0; 3];
    let (mut top, mut next) = (0, 0);
    loop {
        next += 1;
        match code[next - 1] {
            Push(value) => {
                stack[top] = value;
                top += 1;
            }
            Load(slot) => {
                stack[top] = slots[slot];
                top += 1;
            }
            Store(slot) => {
                top -= 1;
                slots[slot] = stack[top];
            }
            Jump(target) => next = target,
            JumpIfZero(target) => {
                top -= 1;
                if stack[top] == 0 {
                    next = target;
                }
            }
            Add => {
                top -= 1;
                stack[top - 1] += stack[top];
            }
            Multiply => {
                top -= 1;
                stack[top - 1] *= stack[top];
            }
            Halve => stack[top - 1] >>= 1,
            Odd => stack[top - 1] &= 1,
            Less => {
                top -= 1;
                stack[top - 1] = (stack[top - 1] < stack[top]) as i64;
            }
            Stop => return stack[top - 1],
        }
    }
}

fn main() {
    let code = vec![
        Load(0), Push(120_000), Less, JumpIfZero(33),
        Load(0), Push(1), Add, Store(0), Load(0), Store(1),
        Push(1), Load(1), Less, JumpIfZero(0),
        Load(2), Push(1), Add, Store(2),
        Load(1), Odd, JumpIfZero(29),
        Load(1), Push(3), Multiply, Push(1), Add, Halve, Store(1), Jump(10),
        Load(1), Halve, Store(1), Jump(10),
        Load(2), Stop,
    ];
    println!("{}", run(&code));
}
