mod support;
use std::fmt::Write;
use support::Dice;

// Rust's library has no JSON, so this is the tree and the recursive descent of Neat's std.json.
enum Json {
    Null,
    Bool(bool),
    Int(i32),
    Text(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    fn get(&self, wanted: &str) -> &Json {
        let Json::Object(members) = self else { panic!("not an object") };
        &members.iter().find(|(key, _)| key == wanted).expect("no such key").1
    }

    fn array(&self) -> &[Json] {
        let Json::Array(elements) = self else { panic!("not an array") };
        elements
    }

    fn print(&self, text: &mut String) {
        match self {
            Json::Null => text.push_str("null"),
            Json::Bool(truth) => text.push_str(if *truth { "true" } else { "false" }),
            Json::Int(number) => write!(text, "{number}").unwrap(),
            Json::Text(string) => quote(string, text),
            Json::Array(elements) => {
                text.push('[');
                for (i, element) in elements.iter().enumerate() {
                    if i > 0 {
                        text.push_str(", ");
                    }
                    element.print(text);
                }
                text.push(']');
            }
            Json::Object(members) => {
                text.push('{');
                for (i, (key, content)) in members.iter().enumerate() {
                    if i > 0 {
                        text.push_str(", ");
                    }
                    quote(key, text);
                    text.push_str(": ");
                    content.print(text);
                }
                text.push('}');
            }
        }
    }
}

fn quote(string: &str, text: &mut String) {
    text.push('"');
    let mut start = 0;
    for (at, letter) in string.bytes().enumerate() {
        let escape = match letter {
            b'"' => "\\\"",
            b'\\' => "\\\\",
            b'\n' => "\\n",
            b'\t' => "\\t",
            _ => continue,
        };
        text.push_str(&string[start..at]);
        text.push_str(escape);
        start = at + 1;
    }
    text.push_str(&string[start..]);
    text.push('"');
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        while self.text.as_bytes().get(self.at).is_some_and(|&letter| wanted(letter)) {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    fn peek(&mut self) -> Option<u8> {
        loop {
            let letter = *self.text.as_bytes().get(self.at)?;
            if letter > b' ' {
                return Some(letter);
            }
            self.at += 1;
        }
    }

    fn next(&mut self) -> Option<u8> {
        self.at += 1;
        self.text.as_bytes().get(self.at - 1).copied()
    }

    fn accept(&mut self, wanted: u8) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += found as usize;
        found
    }

    fn expect(&mut self, wanted: u8) -> Option<()> {
        self.accept(wanted).then_some(())
    }

    fn string(&mut self) -> Option<String> {
        self.expect(b'"')?;
        let mut result = String::new();
        loop {
            result.push_str(self.take_while(|letter| letter != b'"' && letter != b'\\'));
            if self.next()? == b'"' {
                return Some(result);
            }
            result.push(match self.next()? {
                b'n' => '\n',
                b't' => '\t',
                escaped => escaped as char,
            });
        }
    }

    fn list<T>(&mut self, end: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.at += 1;
        let mut items = Vec::new();
        while !self.accept(end) {
            if !items.is_empty() {
                self.expect(b',')?;
            }
            items.push(item(self)?);
        }
        Some(items)
    }

    fn member(&mut self) -> Option<(String, Json)> {
        let key = self.string()?;
        self.expect(b':')?;
        Some((key, self.value()?))
    }

    fn value(&mut self) -> Option<Json> {
        Some(match self.peek()? {
            b'"' => Json::Text(self.string()?),
            b'[' => Json::Array(self.list(b']', Self::value)?),
            b'{' => Json::Object(self.list(b'}', Self::member)?),
            _ => match self.take_while(|letter| letter == b'-' || letter.is_ascii_alphanumeric()) {
                "true" => Json::Bool(true),
                "false" => Json::Bool(false),
                "null" => Json::Null,
                number => Json::Int(number.parse().ok()?),
            },
        })
    }
}

fn invent(count: i32) -> String {
    let mut dice = Dice(11);
    let mut customers = Vec::new();
    for id in 0..count {
        let orders: Vec<_> = (0..dice.below(8)).map(|_| dice.below(100_000).to_string()).collect();
        let (active, orders) = (id % 3 == 0, orders.join(", "));
        customers.push(
            format!(r#"{{"id": {id}, "name": "customer number {id}", "active": {active}, "#)
                + &format!(r#""note": "says \"soon\"", "orders": [{orders}]}}"#),
        );
    }
    format!("[{}]", customers.join(", "))
}

fn main() {
    let text = invent(10_000);
    let (mut total, mut commas) = (0, 0);
    for _ in 0..30 {
        let document = Parser { text: &text, at: 0 }.value().expect("bad JSON");
        for customer in document.array() {
            let Json::Bool(true) = customer.get("active") else { continue };
            let Json::Text(name) = customer.get("name") else { panic!("not a string") };
            total += name.len() as i64;
            for order in customer.get("orders").array() {
                let Json::Int(number) = order else { panic!("not a number") };
                total += *number as i64;
            }
        }
        let mut printed = String::new();
        document.print(&mut printed);
        commas += printed.bytes().filter(|&letter| letter == b',').count();
    }
    println!("{total} {commas}");
}
