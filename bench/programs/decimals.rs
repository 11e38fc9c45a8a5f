mod support;
use std::fmt::Write;
use support::Dice;

fn write(dice: &mut Dice) -> String {
    let mut text = String::new();
    for _ in 0..1_000 {
        let id = dice.below(1_000_000) as i64 * dice.below(100_000) as i64;
        let price = dice.below(10_000_000) as f64 / 1_024.0;
        let weight = (1 + dice.below(1_000_000)) as f64 / 7.0;
        writeln!(text, "{id},{price:.2},{weight},{weight:.6}").unwrap();
    }
    text
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut dice = Dice(17);
    let (mut bytes, mut ids, mut sum) = (0, 0, 0.0);
    for _ in 0..800 {
        let text = write(&mut dice);
        bytes += text.len();
        for line in text.lines() {
            let mut fields = line.split(',');
            ids += fields.next().ok_or("no fields")?.parse::<i64>()?;
            for field in fields {
                sum += field.parse::<f64>()?;
            }
        }
    }
    println!("{bytes} bytes, {ids}, {sum:.6}");
    Ok(())
}
