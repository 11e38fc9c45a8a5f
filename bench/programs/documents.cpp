#include <algorithm>
#include <charconv>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>
#include "support/dice.h"
#include "support/numbers.h"

// C++ has no JSON of its own, so this is the tree and the recursive descent of Neat's std.json.
struct Json {
    struct Member;
    using Array = std::vector<Json>;
    using Object = std::vector<Member>;
    std::variant<std::nullptr_t, bool, int, std::string, Array, Object> value;

    const Json& get(std::string_view key) const;
};

struct Json::Member {
    std::string key;
    Json content;
};

const Json& Json::get(std::string_view key) const {
    for (const Member& member : std::get<Object>(value)) {
        if (member.key == key) return member.content;
    }
    throw std::out_of_range("no such key");
}

struct Parser {
    std::string_view text;
    size_t at = 0;

    char peek() {
        while (at < text.size() && static_cast<unsigned char>(text[at]) <= ' ') at++;
        return at < text.size() ? text[at] : '\0';
    }

    bool accept(char wanted) { return peek() == wanted && ++at; }

    void expect(char wanted) {
        if (!accept(wanted)) throw std::runtime_error("bad JSON");
    }

    bool word(std::string_view wanted) {
        return text.substr(at).starts_with(wanted) && (at += wanted.size());
    }

    std::string string() {
        expect('"');
        std::string result;
        while (true) {
            size_t start = at;
            while (at < text.size() && text[at] != '"' && text[at] != '\\') at++;
            result.append(text, start, at - start);
            if (text.at(at++) == '"') return result;
            char escaped = text.at(at++);
            result += escaped == 'n' ? '\n' : escaped == 't' ? '\t' : escaped;
        }
    }

    Json value() {
        if (peek() == '"') return {string()};
        if (accept('[')) {
            Json::Array elements;
            if (accept(']')) return {std::move(elements)};
            do elements.push_back(value());
            while (accept(','));
            expect(']');
            return {std::move(elements)};
        }
        if (accept('{')) {
            Json::Object members;
            if (accept('}')) return {std::move(members)};
            do {
                std::string key = string();
                expect(':');
                members.emplace_back(std::move(key), value());
            } while (accept(','));
            expect('}');
            return {std::move(members)};
        }
        if (word("true")) return {true};
        if (word("false")) return {false};
        if (word("null")) return {nullptr};
        int number;
        auto [end, error] = std::from_chars(text.data() + at, text.data() + text.size(), number);
        if (error != std::errc()) throw std::runtime_error("bad JSON");
        at = end - text.data();
        return {number};
    }
};

struct Printer {
    std::string text;

    void operator()(std::nullptr_t) { text += "null"; }
    void operator()(bool truth) { text += truth ? "true" : "false"; }
    void operator()(int number) { appendNumber(text, number); }

    void operator()(const std::string& string) {
        text += '"';
        for (char letter : string) {
            if (letter == '"' || letter == '\\' || letter == '\n' || letter == '\t') text += '\\';
            text += letter == '\n' ? 'n' : letter == '\t' ? 't' : letter;
        }
        text += '"';
    }

    void operator()(const Json::Array& elements) {
        text += '[';
        for (const Json& element : elements) {
            if (&element != elements.data()) text += ", ";
            std::visit(*this, element.value);
        }
        text += ']';
    }

    void operator()(const Json::Object& members) {
        text += '{';
        for (const auto& member : members) {
            if (&member != members.data()) text += ", ";
            (*this)(member.key);
            text += ": ";
            std::visit(*this, member.content.value);
        }
        text += '}';
    }
};

static std::string invent(int count) {
    Dice dice{11};
    std::string text = "[";
    for (int id = 0; id < count; id++) {
        std::string orders, number = std::to_string(id);
        for (int left = dice.below(8); left > 0; left--) {
            orders += std::to_string(dice.below(100000)) + (left > 1 ? ", " : "");
        }
        text += R"({"id": )" + number + R"(, "name": "customer number )" + number
            + R"(", "active": )" + (id % 3 == 0 ? "true" : "false")
            + R"(, "note": "says \"soon\"", "orders": [)" + orders + "]}";
        text += id + 1 < count ? ", " : "]";
    }
    return text;
}

int main() {
    std::string text = invent(10000);
    long total = 0, commas = 0;
    for (int round = 0; round < 30; round++) {
        Json document = Parser{text}.value();
        for (const Json& customer : std::get<Json::Array>(document.value)) {
            if (!std::get<bool>(customer.get("active").value)) continue;
            total += std::get<std::string>(customer.get("name").value).size();
            for (const Json& order : std::get<Json::Array>(customer.get("orders").value)) {
                total += std::get<int>(order.value);
            }
        }
        Printer printer;
        std::visit(printer, document.value);
        commas += std::count(printer.text.begin(), printer.text.end(), ',');
    }
    printf("%ld %ld\n", total, commas);
}
