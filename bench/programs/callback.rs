mod support;
use std::mem::size_of;
use std::rc::Rc;
use support::Dice;

type Compare = extern "C" fn(&i32, &i32) -> i32;

extern "C" {
    fn qsort(base: *mut i32, count: usize, size: usize, compare: Compare);
}

extern "C" fn ascending(a: &i32, b: &i32) -> i32 {
    a - b
}

type Heap = Option<Rc<Node>>;

struct Node {
    key: i32,
    left: Heap,
    right: Heap,
}

fn heap(key: i32, left: Heap, right: Heap) -> Heap {
    Some(Rc::new(Node { key, left, right }))
}

fn merge(first: &Heap, second: &Heap) -> Heap {
    let Some(a) = first else { return second.clone() };
    let Some(b) = second else { return first.clone() };
    if a.key <= b.key {
        return heap(a.key, merge(&a.right, second), a.left.clone());
    }
    heap(b.key, merge(&b.right, first), b.left.clone())
}

fn main() {
    let mut dice = Dice(14);
    let mut delays: Vec<i32> = (0..1_000).map(|_| dice.below(1_000)).collect();
    unsafe { qsort(delays.as_mut_ptr(), delays.len(), size_of::<i32>(), ascending) };
    let mut events = None;
    for &delay in &delays {
        events = merge(&events, &heap(delay, None, None));
    }
    let mut total = 0;
    for _ in 0..1_000_000 {
        let Some(next) = &events else { break };
        total += next.key as i64;
        let later = heap(next.key + delays[dice.below(1_000) as usize], None, None);
        events = merge(&merge(&next.left, &next.right), &later);
    }
    println!("{total}");
}
