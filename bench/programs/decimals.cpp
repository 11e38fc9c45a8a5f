#include <charconv>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>
#include "support/dice.h"
#include "support/numbers.h"

static std::string write(Dice& dice) {
    std::string text;
    for (int i = 0; i < 1000; i++) {
        long id = dice.below(1000000);
        id *= dice.below(100000);
        double price = dice.below(10000000) / 1024.0;
        double weight = (1 + dice.below(1000000)) / 7.0;
        appendNumber(text, id);
        appendNumber(text += ',', price, std::chars_format::fixed, 2);
        appendNumber(text += ',', weight, std::chars_format::fixed);
        appendNumber(text += ',', weight, std::chars_format::fixed, 6);
        text += '\n';
    }
    return text;
}

// Takes what comes before the next `separator` off the text.
static std::string_view cut(std::string_view& text, char separator) {
    size_t end = text.find(separator);
    std::string_view piece = text.substr(0, end);
    text.remove_prefix(end == text.npos ? text.size() : end + 1);
    return piece;
}

template <class Number>
static Number parse(std::string_view text) {
    Number number;
    auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    if (error != std::errc() || end != text.end()) throw std::runtime_error("not a number");
    return number;
}

int main() {
    Dice dice{17};
    long bytes = 0, ids = 0;
    double sum = 0;
    for (int round = 0; round < 800; round++) {
        std::string text = write(dice);
        bytes += text.size();
        for (std::string_view rest = text; !rest.empty();) {
            std::string_view line = cut(rest, '\n');
            ids += parse<long>(cut(line, ','));
            while (!line.empty()) sum += parse<double>(cut(line, ','));
        }
    }
    printf("%ld bytes, %ld, %f\n", bytes, ids, sum);
}
