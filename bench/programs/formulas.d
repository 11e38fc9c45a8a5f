import std.array : appender;
import std.conv : text;
import std.stdio;
import std.sumtype;
import support.dice;

alias Token = SumType!(long, string, char);
alias Formula = SumType!(long, string, Operation*);

struct Operation {
    char operator;
    Formula left, right;
}

Token[] tokenize(string text) {
    auto tokens = appender!(Token[]);
    size_t at = 0;
    while (at < text.length) {
        size_t start = at;
        if (text[at] >= '0' && text[at] <= '9') {
            long number = 0;
            while (at < text.length && text[at] >= '0' && text[at] <= '9') {
                number = number * 10 + (text[at++] - '0');
            }
            tokens ~= Token(number);
        } else if (text[at] >= 'a') {
            while (at < text.length && text[at] >= 'a') at++;
            tokens ~= Token(text[start .. at]);
        } else {
            tokens ~= Token(cast(char) text[at++]);
        }
    }
    return tokens[];
}

struct Parser {
    Token[] tokens;
    size_t at;
    string error;

    bool accept(char wanted) {
        if (at == tokens.length || tokens[at] != Token(wanted)) return false;
        at++;
        return true;
    }

    Formula fail(string message) {
        error = message;
        return Formula(0L);
    }

    Formula sum() {
        Formula left = product;
        while (!error && accept('+')) left = Formula(new Operation('+', left, product));
        return left;
    }

    Formula product() {
        Formula left = operand;
        while (!error && accept('*')) left = Formula(new Operation('*', left, operand));
        return left;
    }

    Formula operand() {
        if (accept('(')) {
            Formula inner = sum;
            if (!error && !accept(')')) return fail("expected )");
            return inner;
        }
        if (at == tokens.length) return fail("unexpected end");
        return tokens[at++].match!(
            (char _) => fail("expected an operand"),
            (long number) => Formula(number),
            (string name) => Formula(name));
    }
}

long evaluate(ref Formula formula, long width) {
    return formula.match!(
        (long number) => number,
        (string name) => name == "width" ? width : width + 1,
        (Operation* operation) {
            long left = evaluate(operation.left, width);
            long right = evaluate(operation.right, width);
            return (operation.operator == '+' ? left + right : left * right) & 0xffff;
        });
}

string invent(ref Dice dice, int depth) {
    int kind = dice.below(depth == 0 ? 3 : 12);
    if (kind == 0) return text(dice.below(1000));
    if (kind == 1) return "width";
    if (kind == 2) return "height";
    string left = invent(dice, depth - 1);
    string right = invent(dice, depth - 1);
    return kind < 8 ? "(" ~ left ~ "+" ~ right ~ ")" : left ~ "*" ~ right;
}

void main() {
    auto dice = Dice(2);
    string[] texts;
    foreach (i; 0 .. 500) texts ~= invent(dice, 7) ~ (i % 50 == 0 ? "+" : "");
    long total = 0;
    int failures = 0;
    foreach (round; 0 .. 200) {
        foreach (source; texts) {
            auto parser = Parser(tokenize(source));
            Formula formula = parser.sum;
            if (parser.error) failures++;
            else total += evaluate(formula, round) + evaluate(formula, round + 1);
        }
    }
    writeln(total, ", ", failures, " failures");
}
