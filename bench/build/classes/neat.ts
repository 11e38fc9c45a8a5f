// The class-heavy project in Neat.

import { type Dialect, each, type Feature, type Part, type Plan, type Variant } from './plan.ts';

const common = `module common;

interface Described {
    string describe();
}

long mix(long total, long value) => (total * 31 + value) % 1000003;

long mixText(mut long total, string text) {
    for (letter in text) total = mix(total, cast(int) letter);
    return total;
}

class Queue(T) {
    mut T[] items;
    mut size_t next;

    this() { }

    void put(T item) { items ~= item; }

    (T | :else) take() {
        if (next == items.length) return :else;
        return items[next++];
    }
}

T best(T)(T[] items, long delegate!(T) score) {
    mut T found = items[0];
    for (item in items) {
        if (score(item) > score(found)) found = item;
    }
    return found;
}
`;

function worker(n: number, { name, word, style, factor }: Variant): string {
  const members = [
    `    int hours;

    this(super, this.hours) { }

    override long pay() => hours * ${factor} + level;

    override string role() => "${word} shift of $hours hours";`,
    `    mut string[] skills;

    this(super, int count) {
        for (i in 0 .. count % 4) skills ~= "${word}$i";
    }

    override long pay() => [sum skill.length for skill in skills] * ${factor} + level;

    override string role() => "${word} expert in $(skills.length) fields";`,
    `    long bonus;

    this(super, int share) { this.bonus = share * ${factor}; }

    override long pay() {
        if (auto other = mentor) return bonus + other.pay / 2;
        return bonus;
    }

    override string role() => "${word} lead";

    override void promote() {
        super.promote;
        level += 1;
    }`,
  ];
  return `class ${name}Worker${n} : Worker${n} {\n${members[style]}\n}\n\n`;
}

function staff({ n, variants, salt }: Feature): string {
  const hire = ({ index, name, word }: Variant) =>
    `    if (kind == ${index}) return new ${name}Worker${n}("${word}-$number", number + 3);\n`;
  return `abstract class Worker${n} : Described {
    string name;
    mut int level;
    mut nullable Worker${n} mentor;

    this(this.name) { }

    abstract long pay();
    abstract string role();

    void promote() { level += 1; }

    override string describe() => "$name ($(role), level $level) earns $(pay)";
}

${each(variants, (variant) => worker(n, variant))}Worker${n} hire${n}(int kind, int number) {
${each(variants.slice(1), hire)}    return new ${variants[0].name}Worker${n}("first", number);
}

long run${n}(long seed) {
    mut Worker${n}[] team;
    for (int i in 0 .. 8) {
        auto worker = hire${n}(cast(int) ((seed + i) % ${variants.length}), i);
        if (i > 0) worker.mentor = team[i / 2];
        if (i % 3 == 0) worker.promote;
        team ~= worker;
    }
    mut long total = seed + ${salt};
    for (worker in team) {
        Described described = worker;
        total = mixText(total, described.describe);
        if (worker.instanceOf(${variants[1].name}Worker${n})) total += 1;
    }
    auto names = [worker.name for worker in team where worker.level > 0];
    auto richest = best!Worker${n}(team, worker => worker.pay);
    return mixText(total, "$(richest.name) leads $(names.length) others");
}

`;
}

function rule(n: number, { name, word, style, factor }: Variant): string {
  const bodies = [
    `        if (entry.amount % ${factor + 9} == 0) {
            return new Error("${word}: $(entry.amount) is refused for $(entry.account)");
        }`,
    `        long held = balance(entry.account)?;
        if (held > ${factor * 150}) return new Error("${word}: $(entry.account) holds $held");`,
    `        auto similar = [count old in history where old.account == entry.account];
        if (similar > ${factor}) return new Error("${word}: too many like '$(entry.note)'");`,
  ];
  return `    (void | Error) check${name}(Entry${n} entry) {\n${bodies[style]}\n    }\n\n`;
}

function ledger({ n, variants, salt }: Feature): string {
  return `struct Entry${n} {
    string account;
    string note;
    long amount;

    string toString() => "$account: $amount ($note)";
}

class Ledger${n} : Described {
    mut long[string] balances;
    mut Entry${n}[] history;

    this(string[] accounts) {
        for (account in accounts) balances[account] = ${salt} % 50 + 100;
    }

    (long | Error) balance(string account) {
        if (!balances.has(account)) return new Error("no account $account");
        return balances[account];
    }

${each(variants, (variant) => rule(n, variant))}    (long | Error) post(Entry${n} entry) {
${each(variants, ({ name }) => `        check${name}(entry)?;\n`)}        long updated = balance(entry.account)? + entry.amount;
        balances[entry.account] = updated;
        history ~= entry;
        return updated;
    }

    (string | Error) transfer(string from, string to, long amount) {
        string note = "$from to $to";
        if (balance(from)? < amount) return new Error("$from cannot pay $amount");
        auto credit = Entry${n}(to, note, amount);
        long received = post(credit)?;
        long left = post(Entry${n}(from, "fee for " ~ note, 1))?;
        return "$credit leaves $left and $received";
    }

    override string describe() {
        long large = [sum entry.amount for entry in history where entry.amount > 20];
        return "$(history.length) entries, $large in large ones";
    }
}

long run${n}(long seed) {
    auto accounts = [${each(variants, ({ word }) => `"${word}"`, ', ')}];
    auto ledger = new Ledger${n}(accounts[1 .. $]);
    mut long total = seed;
    for (i in 0 .. 10) {
        string from = accounts[(seed + i) % accounts.length];
        string to = accounts[i % accounts.length];
        ledger.transfer(from, to, (seed + i * 17) % 120).case {
            string receipt: total = mixText(total, receipt);
            Error error: total = mixText(total, error.message);
        }
    }
    return mixText(total, ledger.describe);
}

unittest {
    auto ledger = new Ledger${n}(["cash"]);
    assert(ledger.balance("cash")? >= 100);
    assert(ledger.describe == "0 entries, 0 in large ones");
}

`;
}

function formulas({ n, variants, salt }: Feature): string {
  const levels = variants.slice(1);
  const level = ({ index, word }: Variant) => {
    const next = variants[index + 1]?.word ?? 'operand';
    return `    (Formula${n} | Error) ${word}() {
        mut Formula${n} left = ${next}?;
        while (accept('${' +*&|'[index]}')) left = new Operation${n}(${index}, left, ${next}?);
        return left;
    }

`;
  };
  const operate = ({ index, factor }: Variant) =>
    `                ${index}: return mix(left * ${factor}, right);\n`;
  return `alias Token${n} = (long | string | char);
alias Formula${n} = (long | string | Operation${n});

class Operation${n} {
    int kind;
    Formula${n} left, right;

    this(this.kind, this.left, this.right) { }
}

Token${n}[] tokenize${n}(string text) {
    mut Token${n}[] tokens;
    mut size_t at = 0;
    while (at < text.length) {
        size_t start = at;
        if (text[at] >= '0' && text[at] <= '9') {
            mut long number = 0;
            while (at < text.length && text[at] >= '0' && text[at] <= '9') {
                number = number * 10 + cast(int) (text[at++] - '0');
            }
            tokens ~= number;
        } else if (text[at] >= 'a' && text[at] <= 'z') {
            while (at < text.length && text[at] >= 'a' && text[at] <= 'z') at += 1;
            tokens ~= text[start .. at];
        } else {
            tokens ~= text[at++];
        }
    }
    return tokens;
}

class Parser${n} {
    Token${n}[] tokens;
    mut size_t at;

    this(this.tokens) { }

    bool accept(char wanted) {
        if (at == tokens.length || tokens[at] != wanted) return false;
        at += 1;
        return true;
    }

${each(levels, level)}    (Formula${n} | Error) operand() {
        if (accept('(')) {
            Formula${n} inner = ${levels[0].word}?;
            if (!accept(')')) return new Error("expected ) at $at");
            return inner;
        }
        if (at == tokens.length) return new Error("unexpected end");
        return tokens[at++].case(char: return new Error("expected an operand at $at"));
    }
}

(long | Error) evaluate${n}(Formula${n} formula, long[string] names) {
    formula.case {
        long number:
            return number;
        string name:
            if (!names.has(name)) return new Error("$name is unknown");
            return names[name];
        Operation${n} operation:
            long left = evaluate${n}(operation.left, names)?;
            long right = evaluate${n}(operation.right, names)?;
            operation.kind.case {
${each(levels.slice(1), operate)}                default: return left + right;
            }
    }
}

(long | Error) compute${n}(string text, long width) {
    auto parser = new Parser${n}(tokenize${n}(text));
    return evaluate${n}(parser.${levels[0].word}?, ["width": width, "height": width + ${salt}]);
}

long run${n}(long seed) {
    mut long total = seed;
    for (text in ["(width+$seed)*height+${n}", "2*(depth+1)", "7*(width+$(seed % 9)"]) {
        compute${n}(text, seed % 100).case {
            long value: total = mix(total, value);
            Error error: total = mixText(total, "$text: $(error.message)");
        }
    }
    return total;
}

`;
}

function events({ n, variants, salt }: Feature): string {
  const fields = [
    'string user;\n    long amount;',
    'string user;\n    string[] tags;',
    'int code;',
  ];
  const declare = ({ name, style }: Variant) => `struct ${name}${n} {\n    ${fields[style]}\n}\n\n`;
  const show = ({ name, word, style }: Variant) => {
    const shown = ['$(it.user) paid $(it.amount)', '$(it.user) with $(it.tags[0])', '$(it.code)'];
    return `    ${name}${n} it: "${word} ${shown[style]}",\n`;
  };
  const weigh = ({ name, style, factor }: Variant) =>
    `    ${name}${n} it: ${['it.amount', 'it.tags.length', 'cast(long) it.code'][style]} * ${factor},\n`;
  const make = ({ index, name, word, style }: Variant) => {
    const values = ['"user$step", step * 3', `"guest", ["${word}", "t$step"]`, 'cast(int) step'];
    return `    if (step % ${variants.length + 1} == ${index}) return ${name}${n}(${values[style]});\n`;
  };
  return `${each(variants, declare)}alias Event${n} = (${each(variants, ({ name }) => `${name}${n} | `)}:idle);

string show${n}(Event${n} event) => event.case(
${each(variants, show)}    :idle: "idle");

long weigh${n}(Event${n} event) => event.case(
${each(variants, weigh)}    :idle: cast(long) 0);

Event${n} invent${n}(long step) {
${each(variants, make)}    return :idle;
}

class Bus${n} {
    Queue!Event${n} pending;
    mut void delegate(Event${n})[] listeners;
    mut string[] log;

    this() { this.pending = new Queue!Event${n}; }

    void drain() {
        while (true) {
            auto event = pending.take? else break;
            for (listener in listeners) listener(event);
            if (weigh${n}(event) > 40) continue;
            log ~= show${n}(event);
        }
    }
}

class Tally${n} {
    mut long weight;
    mut int[string] seen;

    this() { }

    void note(string text) { seen[text] = seen.get(text, 0) + 1; }
}

long run${n}(long seed) {
    auto bus = new Bus${n};
    auto tally = new Tally${n};
    bus.listeners ~= new (Event${n} event) { tally.weight += weigh${n}(event); };
    bus.listeners ~= new (Event${n} event) { tally.note(show${n}(event)); };
    for (step in 0 .. 12) bus.pending.put(invent${n}(seed % 7 + step));
    bus.drain;
    auto lengths = bus.log.filter(line => line != "idle").map(line => line.length).array;
    mut long total = mix(seed + ${salt}, [sum length for length in lengths]);
    for (line in bus.log) total = mixText(total, line);
    return mixText(total, "$(tally.seen.length) kinds weigh $(tally.weight)");
}

`;
}

function part({ name, features, uses }: Part, text: string): string {
  return `module ${name};

macro import std.macro.assert;
macro import std.macro.listcomprehension;

import common;
${uses ? `import ${uses};\n` : ''}import std.algorithm;
import std.error;

${text}long ${name}All(mut long seed) {
${uses ? `    seed = ${uses}All(seed);\n` : ''}${each(features, ({ n }) => `    seed = run${n}(seed);\n`)}    return seed;
}
`;
}

function main({ roots }: Plan): string {
  return `module app;

${each(roots, (root) => `import ${root};\n`)}import std.conv;
import std.error;
import std.stdio;

(void | Error) main(string[] args) {
    int rounds = args[1].parseInt? if args.length > 1 else 1;
    mut long seed = 1;
    for (round in 0 .. rounds) {
${each(roots, (root) => `        seed = ${root}All(seed + round);\n`)}    }
    print("$seed");
}
`;
}

export const neat: Dialect = {
  fileName: (name) => `${name}.nt`,
  common,
  topics: { staff, ledger, formulas, events },
  part,
  main,
};
