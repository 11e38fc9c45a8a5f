mod support;
use support::Dice;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Number(i64),
    Name(&'a [u8]),
    Sign(u8),
}

enum Formula<'a> {
    Number(i64),
    Name(&'a [u8]),
    Operation(Box<(u8, Formula<'a>, Formula<'a>)>),
}

fn tokenize(text: &[u8]) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let start = at;
        if text[at].is_ascii_digit() {
            let mut number = 0;
            while at < text.len() && text[at].is_ascii_digit() {
                number = number * 10 + (text[at] - b'0') as i64;
                at += 1;
            }
            tokens.push(Token::Number(number));
        } else if text[at] >= b'a' {
            while at < text.len() && text[at] >= b'a' {
                at += 1;
            }
            tokens.push(Token::Name(&text[start..at]));
        } else {
            tokens.push(Token::Sign(text[at]));
            at += 1;
        }
    }
    tokens
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
}

type Parsed<'a> = Result<Formula<'a>, &'static str>;

impl<'a> Parser<'a> {
    fn accept(&mut self, wanted: u8) -> bool {
        if self.tokens.get(self.at) != Some(&Token::Sign(wanted)) {
            return false;
        }
        self.at += 1;
        true
    }

    fn sum(&mut self) -> Parsed<'a> {
        let mut left = self.product()?;
        while self.accept(b'+') {
            left = Formula::Operation(Box::new((b'+', left, self.product()?)));
        }
        Ok(left)
    }

    fn product(&mut self) -> Parsed<'a> {
        let mut left = self.operand()?;
        while self.accept(b'*') {
            left = Formula::Operation(Box::new((b'*', left, self.operand()?)));
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<'a> {
        if self.accept(b'(') {
            let inner = self.sum()?;
            return if self.accept(b')') { Ok(inner) } else { Err("expected )") };
        }
        let token = *self.tokens.get(self.at).ok_or("unexpected end")?;
        self.at += 1;
        match token {
            Token::Number(number) => Ok(Formula::Number(number)),
            Token::Name(name) => Ok(Formula::Name(name)),
            Token::Sign(_) => Err("expected an operand"),
        }
    }
}

fn evaluate(formula: &Formula, width: i64) -> i64 {
    match formula {
        Formula::Number(number) => *number,
        Formula::Name(name) => width + (*name != b"width") as i64,
        Formula::Operation(operation) => {
            let (operator, left, right) = &**operation;
            let (left, right) = (evaluate(left, width), evaluate(right, width));
            (if *operator == b'+' { left + right } else { left * right }) & 0xffff
        }
    }
}

fn invent(dice: &mut Dice, depth: i32) -> String {
    match dice.below(if depth == 0 { 3 } else { 12 }) {
        0 => dice.below(1000).to_string(),
        1 => "width".into(),
        2 => "height".into(),
        3..=7 => format!("({}+{})", invent(dice, depth - 1), invent(dice, depth - 1)),
        _ => format!("{}*{}", invent(dice, depth - 1), invent(dice, depth - 1)),
    }
}

fn main() {
    let mut dice = Dice(2);
    let texts: Vec<_> =
        (0..500).map(|i| invent(&mut dice, 7) + if i % 50 == 0 { "+" } else { "" }).collect();
    let (mut total, mut failures) = (0, 0);
    for round in 0..200 {
        for text in &texts {
            match (Parser { tokens: tokenize(text.as_bytes()), at: 0 }).sum() {
                Ok(formula) => total += evaluate(&formula, round) + evaluate(&formula, round + 1),
                Err(_) => failures += 1,
            }
        }
    }
    println!("{total}, {failures} failures");
}
