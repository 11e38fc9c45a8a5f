// Numbers onto the end of a string, without a string of their own.
#pragma once
#include <charconv>
#include <string>

template <class Number, class... Format>
void appendNumber(std::string& text, Number number, Format... format) {
    char digits[64];
    char* end = std::to_chars(digits, digits + sizeof digits, number, format...).ptr;
    text.append(digits, end - digits);
}
