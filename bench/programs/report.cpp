#include <cstdio>
#include <string>
#include <string_view>
#include <vector>
#include "support/dice.h"
#include "support/numbers.h"

static std::string escape(std::string_view text) {
    std::string escaped;
    for (char letter : text) {
        if (letter == '<') escaped += "&lt;";
        else if (letter == '>') escaped += "&gt;";
        else escaped += letter;
    }
    return escaped;
}

int main() {
    const std::string_view goods[] = {"bolt", "washer", "hinge <brass>", "threaded rod"};
    Dice dice{5};
    long length = 0, checksum = 0;
    for (int page = 0; page < 6000; page++) {
        std::vector<std::string> rows;
        for (int row = 0; row < 500; row++) {
            std::string_view name = goods[dice.below(4)];
            int amount = dice.below(100000);
            std::string line;
            line.reserve(40);
            appendNumber(line += "item ", page * 500 + row);
            appendNumber(line += ": ", amount);
            line.append(" of ").append(name);
            rows.push_back(std::move(line));
        }
        std::string joined = "<page " + std::to_string(page) + ">";
        for (const auto& row : rows) joined.append(1, '\n').append(row);
        std::string text = escape(joined);
        length += text.size();
        checksum += text[dice.below(10000)];
    }
    printf("%ld bytes, checksum %ld\n", length, checksum);
}
