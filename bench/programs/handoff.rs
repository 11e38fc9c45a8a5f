mod support;
use std::sync::mpsc::{sync_channel, Receiver};
use support::Dice;

struct Message {
    sender: i32,
    amount: i64,
}

fn consume(batches: Receiver<Vec<Box<Message>>>) -> i64 {
    let mut total = 0;
    for batch in batches {
        for message in batch {
            total += message.amount * message.sender as i64;
        }
    }
    total
}

fn main() {
    let (batches, received) = sync_channel(16);
    let consumer = std::thread::spawn(|| consume(received));
    let mut dice = Dice(13);
    for _ in 0..6_000 {
        let mut batch = Vec::new();
        for _ in 0..2_000 {
            let (sender, amount) = (dice.below(100), dice.below(10_000) as i64);
            batch.push(Box::new(Message { sender, amount }));
        }
        batches.send(batch).unwrap();
    }
    drop(batches);
    println!("{}", consumer.join().unwrap());
}
