// The class-heavy project in C++. It is built as one unit, so the standard headers are read only
// once, and it reports errors by exceptions. Both are the cheapest for the compiler.

import { type Dialect, each, type Feature, type Part, type Plan, type Variant } from './plan.ts';

const common = `#pragma once

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

using std::make_shared, std::shared_ptr, std::string, std::to_string, std::vector;
using Error = std::runtime_error;

struct Described {
    virtual ~Described() = default;
    virtual string describe() = 0;
};

long mix(long total, long value) { return (total * 31 + value) % 1000003; }

long mixText(long total, const string& text) {
    for (char letter : text) total = mix(total, letter);
    return total;
}

template <typename T> struct Queue {
    vector<T> items;
    size_t next = 0;

    void put(const T& item) { items.push_back(item); }

    std::optional<T> take() {
        if (next == items.size()) return std::nullopt;
        return items[next++];
    }
};

template <typename T, typename Score> T best(const vector<T>& items, Score score) {
    T found = items[0];
    for (const T& item : items) {
        if (score(item) > score(found)) found = item;
    }
    return found;
}
`;

function worker(n: number, { name, word, style, factor }: Variant): string {
  const own = `${name}Worker${n}`;
  const members = [
    `    int hours;

    ${own}(const string& name, int hours) : Worker${n}(name), hours(hours) { }

    long pay() override { return hours * ${factor} + level; }

    string role() override { return "${word} shift of " + to_string(hours) + " hours"; }`,
    `    vector<string> skills;

    ${own}(const string& name, int count) : Worker${n}(name) {
        for (int i = 0; i < count % 4; i++) skills.push_back("${word}" + to_string(i));
    }

    long pay() override {
        long sum = 0;
        for (const auto& skill : skills) sum += skill.size();
        return sum * ${factor} + level;
    }

    string role() override { return "${word} expert in " + to_string(skills.size()) + " fields"; }`,
    `    long bonus;

    ${own}(const string& name, int share) : Worker${n}(name), bonus(share * ${factor}) { }

    long pay() override {
        if (mentor) return bonus + mentor->pay() / 2;
        return bonus;
    }

    string role() override { return "${word} lead"; }

    void promote() override {
        Worker${n}::promote();
        level += 1;
    }`,
  ];
  return `struct ${own} : Worker${n} {\n${members[style]}\n};\n\n`;
}

function staff({ n, variants, salt }: Feature): string {
  const hire = ({ index, name, word }: Variant) =>
    `    if (kind == ${index}) return make_shared<${name}Worker${n}>("${word}-" + to_string(number), number + 3);\n`;
  return `struct Worker${n} : Described {
    string name;
    int level = 0;
    shared_ptr<Worker${n}> mentor;

    Worker${n}(const string& name) : name(name) { }

    virtual long pay() = 0;
    virtual string role() = 0;

    virtual void promote() { level += 1; }

    string describe() override {
        return name + " (" + role() + ", level " + to_string(level) + ") earns " + to_string(pay());
    }
};

${each(variants, (variant) => worker(n, variant))}shared_ptr<Worker${n}> hire${n}(int kind, int number) {
${each(variants.slice(1), hire)}    return make_shared<${variants[0].name}Worker${n}>("first", number);
}

long run${n}(long seed) {
    vector<shared_ptr<Worker${n}>> team;
    for (int i = 0; i < 8; i++) {
        auto worker = hire${n}((seed + i) % ${variants.length}, i);
        if (i > 0) worker->mentor = team[i / 2];
        if (i % 3 == 0) worker->promote();
        team.push_back(worker);
    }
    long total = seed + ${salt};
    for (const auto& worker : team) {
        Described& described = *worker;
        total = mixText(total, described.describe());
        if (dynamic_cast<${variants[1].name}Worker${n}*>(worker.get())) total += 1;
    }
    vector<string> names;
    for (const auto& worker : team) if (worker->level > 0) names.push_back(worker->name);
    auto richest = best(team, [](const auto& worker) { return worker->pay(); });
    return mixText(total, richest->name + " leads " + to_string(names.size()) + " others");
}

`;
}

function rule(n: number, { name, word, style, factor }: Variant): string {
  const bodies = [
    `        if (entry.amount % ${factor + 9} == 0) {
            throw Error("${word}: " + to_string(entry.amount) + " is refused for " + entry.account);
        }`,
    `        long held = balance(entry.account);
        if (held > ${factor * 150}) throw Error("${word}: " + entry.account + " holds " + to_string(held));`,
    `        long similar = 0;
        for (const auto& old : history) similar += old.account == entry.account;
        if (similar > ${factor}) throw Error("${word}: too many like '" + entry.note + "'");`,
  ];
  return `    void check${name}(const Entry${n}& entry) {\n${bodies[style]}\n    }\n\n`;
}

function ledger({ n, variants, salt }: Feature): string {
  return `struct Entry${n} {
    string account;
    string note;
    long amount;

    string toString() const { return account + ": " + to_string(amount) + " (" + note + ")"; }
};

struct Ledger${n} : Described {
    std::unordered_map<string, long> balances;
    vector<Entry${n}> history;

    Ledger${n}(const vector<string>& accounts) {
        for (const auto& account : accounts) balances[account] = ${salt} % 50 + 100;
    }

    long balance(const string& account) {
        if (!balances.count(account)) throw Error("no account " + account);
        return balances[account];
    }

${each(variants, (variant) => rule(n, variant))}    long post(const Entry${n}& entry) {
${each(variants, ({ name }) => `        check${name}(entry);\n`)}        long updated = balance(entry.account) + entry.amount;
        balances[entry.account] = updated;
        history.push_back(entry);
        return updated;
    }

    string transfer(const string& from, const string& to, long amount) {
        string note = from + " to " + to;
        if (balance(from) < amount) throw Error(from + " cannot pay " + to_string(amount));
        Entry${n} credit{to, note, amount};
        long received = post(credit);
        long left = post({from, "fee for " + note, 1});
        return credit.toString() + " leaves " + to_string(left) + " and " + to_string(received);
    }

    string describe() override {
        long large = 0;
        for (const auto& entry : history) if (entry.amount > 20) large += entry.amount;
        return to_string(history.size()) + " entries, " + to_string(large) + " in large ones";
    }
};

long run${n}(long seed) {
    vector<string> accounts{${each(variants, ({ word }) => `"${word}"`, ', ')}};
    auto ledger = make_shared<Ledger${n}>(vector<string>(accounts.begin() + 1, accounts.end()));
    long total = seed;
    for (long i = 0; i < 10; i++) {
        const string& from = accounts[(seed + i) % accounts.size()];
        const string& to = accounts[i % accounts.size()];
        try {
            total = mixText(total, ledger->transfer(from, to, (seed + i * 17) % 120));
        } catch (const Error& error) {
            total = mixText(total, error.what());
        }
    }
    return mixText(total, ledger->describe());
}

`;
}

function formulas({ n, variants, salt }: Feature): string {
  const levels = variants.slice(1);
  const level = ({ index, word }: Variant) => {
    const next = variants[index + 1]?.word ?? 'operand';
    return `    Formula${n} ${word}() {
        Formula${n} left = ${next}();
        while (accept('${' +*&|'[index]}')) left = make_shared<Operation${n}>(${index}, left, ${next}());
        return left;
    }

`;
  };
  const operate = ({ index, factor }: Variant) =>
    `        case ${index}: return mix(left * ${factor}, right);\n`;
  return `struct Operation${n};
using Token${n} = std::variant<long, string, char>;
using Formula${n} = std::variant<long, string, shared_ptr<Operation${n}>>;

struct Operation${n} {
    int kind;
    Formula${n} left, right;
};

vector<Token${n}> tokenize${n}(const string& text) {
    vector<Token${n}> tokens;
    size_t at = 0;
    while (at < text.size()) {
        size_t start = at;
        if (text[at] >= '0' && text[at] <= '9') {
            long number = 0;
            while (at < text.size() && text[at] >= '0' && text[at] <= '9') {
                number = number * 10 + (text[at++] - '0');
            }
            tokens.push_back(number);
        } else if (text[at] >= 'a' && text[at] <= 'z') {
            while (at < text.size() && text[at] >= 'a' && text[at] <= 'z') at += 1;
            tokens.push_back(text.substr(start, at - start));
        } else {
            tokens.push_back(text[at++]);
        }
    }
    return tokens;
}

struct Parser${n} {
    vector<Token${n}> tokens;
    size_t at = 0;

    bool accept(char wanted) {
        if (at == tokens.size() || tokens[at] != Token${n}(wanted)) return false;
        at += 1;
        return true;
    }

${each(levels, level)}    Formula${n} operand() {
        if (accept('(')) {
            Formula${n} inner = ${levels[0].word}();
            if (!accept(')')) throw Error("expected ) at " + to_string(at));
            return inner;
        }
        if (at == tokens.size()) throw Error("unexpected end");
        const Token${n}& token = tokens[at++];
        if (auto number = std::get_if<long>(&token)) return *number;
        if (auto name = std::get_if<string>(&token)) return *name;
        throw Error("expected an operand at " + to_string(at));
    }
};

long evaluate${n}(const Formula${n}& formula, const std::unordered_map<string, long>& names) {
    if (auto number = std::get_if<long>(&formula)) return *number;
    if (auto name = std::get_if<string>(&formula)) {
        if (!names.count(*name)) throw Error(*name + " is unknown");
        return names.at(*name);
    }
    const auto& operation = std::get<2>(formula);
    long left = evaluate${n}(operation->left, names);
    long right = evaluate${n}(operation->right, names);
    switch (operation->kind) {
${each(levels.slice(1), operate)}        default: return left + right;
    }
}

long compute${n}(const string& text, long width) {
    Parser${n} parser{tokenize${n}(text)};
    return evaluate${n}(parser.${levels[0].word}(), {{"width", width}, {"height", width + ${salt}}});
}

long run${n}(long seed) {
    long total = seed;
    vector<string> texts{"(width+" + to_string(seed) + ")*height+${n}", "2*(depth+1)", "7*(width+" + to_string(seed % 9)};
    for (const auto& text : texts) {
        try {
            total = mix(total, compute${n}(text, seed % 100));
        } catch (const Error& error) {
            total = mixText(total, text + ": " + error.what());
        }
    }
    return total;
}

`;
}

function events({ n, variants, salt }: Feature): string {
  const fields = [
    'string user;\n    long amount;',
    'string user;\n    vector<string> tags;',
    'int code;',
  ];
  const declare = ({ name, style }: Variant) =>
    `struct ${name}${n} {\n    ${fields[style]}\n};\n\n`;
  const arm = ({ name }: Variant) => `    if (auto it = std::get_if<${name}${n}>(&event)) return`;
  const shown = [
    'it->user + " paid " + to_string(it->amount)',
    'it->user + " with " + it->tags[0]',
    'to_string(it->code)',
  ];
  const weights = ['it->amount', 'it->tags.size()', 'it->code'];
  const make = ({ index, name, word, style }: Variant) => {
    const values = [
      '"user" + to_string(step), step * 3',
      `"guest", {"${word}", "t" + to_string(step)}`,
      'int(step)',
    ];
    return `    if (step % ${variants.length + 1} == ${index}) return ${name}${n}{${values[style]}};\n`;
  };
  return `${each(variants, declare)}using Event${n} = std::variant<${each(variants, ({ name }) => `${name}${n}, `)}std::monostate>;

string show${n}(const Event${n}& event) {
${each(variants, (it) => `${arm(it)} "${it.word} " + ${shown[it.style]};\n`)}    return "idle";
}

long weigh${n}(const Event${n}& event) {
${each(variants, (it) => `${arm(it)} ${weights[it.style]} * ${it.factor};\n`)}    return 0;
}

Event${n} invent${n}(long step) {
${each(variants, make)}    return std::monostate();
}

struct Bus${n} {
    Queue<Event${n}> pending;
    vector<std::function<void(const Event${n}&)>> listeners;
    vector<string> log;

    void drain() {
        while (auto event = pending.take()) {
            for (const auto& listener : listeners) listener(*event);
            if (weigh${n}(*event) > 40) continue;
            log.push_back(show${n}(*event));
        }
    }
};

struct Tally${n} {
    long weight = 0;
    std::unordered_map<string, int> seen;

    void note(const string& text) { seen[text] += 1; }
};

long run${n}(long seed) {
    Bus${n} bus;
    Tally${n} tally;
    bus.listeners.push_back([&](const Event${n}& event) { tally.weight += weigh${n}(event); });
    bus.listeners.push_back([&](const Event${n}& event) { tally.note(show${n}(event)); });
    for (long step = 0; step < 12; step++) bus.pending.put(invent${n}(seed % 7 + step));
    bus.drain();
    vector<long> lengths;
    for (const auto& line : bus.log) if (line != "idle") lengths.push_back(line.size());
    long sum = 0;
    for (long length : lengths) sum += length;
    long total = mix(seed + ${salt}, sum);
    for (const auto& line : bus.log) total = mixText(total, line);
    return mixText(total, to_string(tally.seen.size()) + " kinds weigh " + to_string(tally.weight));
}

`;
}

function part({ name, features, uses }: Part, text: string): string {
  return `#pragma once

#include "common.hpp"
${uses ? `#include "${uses}.hpp"\n` : ''}
${text}long ${name}All(long seed) {
${uses ? `    seed = ${uses}All(seed);\n` : ''}${each(features, ({ n }) => `    seed = run${n}(seed);\n`)}    return seed;
}
`;
}

function main({ roots }: Plan): string {
  return `${each(roots, (root) => `#include "${root}.hpp"\n`)}
int main(int count, char** args) {
    int rounds = count > 1 ? atoi(args[1]) : 1;
    long seed = 1;
    for (int round = 0; round < rounds; round++) {
${each(roots, (root) => `        seed = ${root}All(seed + round);\n`)}    }
    printf("%ld\\n", seed);
}
`;
}

export const cpp: Dialect = {
  fileName: (name) => `${name}.${name === 'app' ? 'cpp' : 'hpp'}`,
  common,
  topics: { staff, ledger, formulas, events },
  part,
  main,
};
