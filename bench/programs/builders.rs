mod support;
use support::{both_shares, Dice};

struct Item {
    price: i32,
    amount: i32,
    next: Option<Box<Item>>,
}

struct Order {
    customer: i32,
    items: Option<Box<Item>>,
}

fn invent(dice: &mut Dice) -> Box<Order> {
    let mut items = None;
    for _ in 0..8 {
        let (price, amount) = (dice.below(1_000), dice.below(10));
        items = Some(Box::new(Item { price, amount, next: items }));
    }
    Box::new(Order { customer: dice.below(100), items })
}

fn worth(order: &Order) -> i64 {
    let mut total = order.customer as i64;
    let mut cursor = &order.items;
    while let Some(item) = cursor {
        total += (item.price * item.amount) as i64;
        cursor = &item.next;
    }
    total
}

fn trade(seed: u32) -> i64 {
    let mut dice = Dice(seed);
    let mut open: Vec<_> = (0..1_000).map(|_| invent(&mut dice)).collect();
    let mut total = 0;
    for _ in 0..2_000_000 {
        let slot = dice.below(1_000) as usize;
        total += worth(&open[slot]);
        open[slot] = invent(&mut dice);
    }
    total
}

fn main() {
    println!("{}", both_shares(trade));
}
