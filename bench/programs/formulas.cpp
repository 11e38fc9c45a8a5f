#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>
#include "support/dice.h"

struct Operation;
using Token = std::variant<long, std::string_view, char>;
using Formula = std::variant<long, std::string_view, std::unique_ptr<Operation>>;

struct Operation {
    char op;
    Formula left, right;
};

static std::vector<Token> tokenize(std::string_view text) {
    std::vector<Token> tokens;
    size_t at = 0;
    while (at < text.size()) {
        size_t start = at;
        if (text[at] >= '0' && text[at] <= '9') {
            long number = 0;
            while (at < text.size() && text[at] >= '0' && text[at] <= '9') {
                number = number * 10 + (text[at++] - '0');
            }
            tokens.emplace_back(number);
        } else if (text[at] >= 'a') {
            while (at < text.size() && text[at] >= 'a') at++;
            tokens.emplace_back(text.substr(start, at - start));
        } else {
            tokens.emplace_back(text[at++]);
        }
    }
    return tokens;
}

struct Parser {
    std::vector<Token> tokens;
    size_t at = 0;
    const char* error = nullptr;

    bool accept(char wanted) {
        if (at == tokens.size() || tokens[at] != Token(wanted)) return false;
        at++;
        return true;
    }

    Formula fail(const char* message) {
        error = message;
        return 0L;
    }

    Formula sum() {
        Formula left = product();
        while (!error && accept('+')) {
            left = std::make_unique<Operation>('+', std::move(left), product());
        }
        return left;
    }

    Formula product() {
        Formula left = operand();
        while (!error && accept('*')) {
            left = std::make_unique<Operation>('*', std::move(left), operand());
        }
        return left;
    }

    Formula operand() {
        if (accept('(')) {
            Formula inner = sum();
            if (!error && !accept(')')) return fail("expected )");
            return inner;
        }
        if (at == tokens.size()) return fail("unexpected end");
        const Token& token = tokens[at++];
        if (auto number = std::get_if<long>(&token)) return *number;
        if (auto name = std::get_if<std::string_view>(&token)) return *name;
        return fail("expected an operand");
    }
};

static long evaluate(const Formula& formula, long width) {
    if (auto number = std::get_if<long>(&formula)) return *number;
    if (auto name = std::get_if<std::string_view>(&formula)) {
        return *name == "width" ? width : width + 1;
    }
    const Operation& operation = *std::get<2>(formula);
    long left = evaluate(operation.left, width);
    long right = evaluate(operation.right, width);
    return (operation.op == '+' ? left + right : left * right) & 0xffff;
}

static std::string invent(Dice& dice, int depth) {
    int kind = dice.below(depth == 0 ? 3 : 12);
    if (kind == 0) return std::to_string(dice.below(1000));
    if (kind == 1) return "width";
    if (kind == 2) return "height";
    std::string left = invent(dice, depth - 1);
    std::string right = invent(dice, depth - 1);
    return kind < 8 ? "(" + left + "+" + right + ")" : left + "*" + right;
}

int main() {
    Dice dice{2};
    std::vector<std::string> texts;
    for (int i = 0; i < 500; i++) texts.push_back(invent(dice, 7) + (i % 50 == 0 ? "+" : ""));
    long total = 0;
    int failures = 0;
    for (int round = 0; round < 200; round++) {
        for (const auto& text : texts) {
            Parser parser{tokenize(text)};
            Formula formula = parser.sum();
            if (parser.error) failures++;
            else total += evaluate(formula, round) + evaluate(formula, round + 1);
        }
    }
    printf("%ld, %d failures\n", total, failures);
}
