mod support;
use std::fmt::Write;
use support::Dice;

fn escape(text: &str) -> Vec<u8> {
    let mut escaped = Vec::new();
    for letter in text.bytes() {
        match letter {
            b'<' => escaped.extend_from_slice(b"&lt;"),
            b'>' => escaped.extend_from_slice(b"&gt;"),
            _ => escaped.push(letter),
        }
    }
    escaped
}

fn main() {
    let goods = ["bolt", "washer", "hinge <brass>", "threaded rod"];
    let mut dice = Dice(5);
    let (mut length, mut checksum) = (0, 0);
    for page in 0..6_000 {
        let mut rows = Vec::new();
        for row in 0..500 {
            let name = dice.pick(&goods);
            let amount = dice.below(100_000);
            let mut line = String::with_capacity(40);
            write!(line, "item {}: {amount} of {name}", page * 500 + row).unwrap();
            rows.push(line);
        }
        let text = escape(&(format!("<page {page}>\n") + &rows.join("\n")));
        length += text.len();
        checksum += text[dice.below(10_000) as usize] as i64;
    }
    println!("{length} bytes, checksum {checksum}");
}
