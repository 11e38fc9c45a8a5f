// The class-heavy project in D. It reports errors by exceptions, and its sums are tagged unions,
// since `std.sumtype` would cost the compiler much more.

import { type Dialect, each, type Feature, type Part, type Plan, type Variant } from './plan.ts';

const common = `module common;

import std.conv : to;

interface Described {
    string describe();
}

string str(long number) => number.to!string;

long mix(long total, long value) => (total * 31 + value) % 1000003;

long mixText(long total, string text) {
    foreach (char letter; text) total = mix(total, letter);
    return total;
}

class Queue(T) {
    T[] items;
    size_t next;

    void put(T item) { items ~= item; }

    T* take() {
        if (next == items.length) return null;
        return &items[next++];
    }
}

T best(T)(T[] items, scope long delegate(T) score) {
    T found = items[0];
    foreach (item; items) {
        if (score(item) > score(found)) found = item;
    }
    return found;
}
`;

function worker(n: number, { name, word, style, factor }: Variant): string {
  const members = [
    `    int hours;

    this(string name, int hours) { super(name); this.hours = hours; }

    override long pay() => hours * ${factor} + level;

    override string role() => "${word} shift of " ~ hours.str ~ " hours";`,
    `    string[] skills;

    this(string name, int count) {
        super(name);
        foreach (i; 0 .. count % 4) skills ~= "${word}" ~ i.str;
    }

    override long pay() => skills.map!(skill => skill.length).sum * ${factor} + level;

    override string role() => "${word} expert in " ~ skills.length.str ~ " fields";`,
    `    long bonus;

    this(string name, int share) { super(name); bonus = share * ${factor}; }

    override long pay() {
        if (mentor) return bonus + mentor.pay / 2;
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
    `    if (kind == ${index}) return new ${name}Worker${n}("${word}-" ~ number.str, number + 3);\n`;
  return `abstract class Worker${n} : Described {
    string name;
    int level;
    Worker${n} mentor;

    this(string name) { this.name = name; }

    abstract long pay();
    abstract string role();

    void promote() { level += 1; }

    override string describe() => name ~ " (" ~ role ~ ", level " ~ level.str ~ ") earns " ~ pay.str;
}

${each(variants, (variant) => worker(n, variant))}Worker${n} hire${n}(int kind, int number) {
${each(variants.slice(1), hire)}    return new ${variants[0].name}Worker${n}("first", number);
}

long run${n}(long seed) {
    Worker${n}[] team;
    foreach (i; 0 .. 8) {
        auto worker = hire${n}(cast(int) ((seed + i) % ${variants.length}), i);
        if (i > 0) worker.mentor = team[i / 2];
        if (i % 3 == 0) worker.promote;
        team ~= worker;
    }
    long total = seed + ${salt};
    foreach (worker; team) {
        Described described = worker;
        total = mixText(total, described.describe);
        if (cast(${variants[1].name}Worker${n}) worker) total += 1;
    }
    auto names = team.filter!(worker => worker.level > 0).map!(worker => worker.name).array;
    auto richest = best!Worker${n}(team, worker => worker.pay);
    return mixText(total, richest.name ~ " leads " ~ names.length.str ~ " others");
}

`;
}

function rule(n: number, { name, word, style, factor }: Variant): string {
  const bodies = [
    `        if (entry.amount % ${factor + 9} == 0) {
            throw new Exception("${word}: " ~ entry.amount.str ~ " is refused for " ~ entry.account);
        }`,
    `        long held = balance(entry.account);
        if (held > ${factor * 150}) throw new Exception("${word}: " ~ entry.account ~ " holds " ~ held.str);`,
    `        auto similar = history.count!(old => old.account == entry.account);
        if (similar > ${factor}) throw new Exception("${word}: too many like '" ~ entry.note ~ "'");`,
  ];
  return `    void check${name}(Entry${n} entry) {\n${bodies[style]}\n    }\n\n`;
}

function ledger({ n, variants, salt }: Feature): string {
  return `struct Entry${n} {
    string account;
    string note;
    long amount;

    string toString() => account ~ ": " ~ amount.str ~ " (" ~ note ~ ")";
}

class Ledger${n} : Described {
    long[string] balances;
    Entry${n}[] history;

    this(string[] accounts) {
        foreach (account; accounts) balances[account] = ${salt} % 50 + 100;
    }

    long balance(string account) {
        if (account !in balances) throw new Exception("no account " ~ account);
        return balances[account];
    }

${each(variants, (variant) => rule(n, variant))}    long post(Entry${n} entry) {
${each(variants, ({ name }) => `        check${name}(entry);\n`)}        long updated = balance(entry.account) + entry.amount;
        balances[entry.account] = updated;
        history ~= entry;
        return updated;
    }

    string transfer(string from, string to, long amount) {
        string note = from ~ " to " ~ to;
        if (balance(from) < amount) throw new Exception(from ~ " cannot pay " ~ amount.str);
        auto credit = Entry${n}(to, note, amount);
        long received = post(credit);
        long left = post(Entry${n}(from, "fee for " ~ note, 1));
        return credit.toString ~ " leaves " ~ left.str ~ " and " ~ received.str;
    }

    override string describe() {
        long large = history.filter!(entry => entry.amount > 20).map!(entry => entry.amount).sum;
        return history.length.str ~ " entries, " ~ large.str ~ " in large ones";
    }
}

long run${n}(long seed) {
    auto accounts = [${each(variants, ({ word }) => `"${word}"`, ', ')}];
    auto ledger = new Ledger${n}(accounts[1 .. $]);
    long total = seed;
    foreach (i; 0 .. 10) {
        string from = accounts[(seed + i) % accounts.length];
        string to = accounts[i % accounts.length];
        try {
            total = mixText(total, ledger.transfer(from, to, (seed + i * 17) % 120));
        } catch (Exception error) {
            total = mixText(total, error.msg);
        }
    }
    return mixText(total, ledger.describe);
}

unittest {
    auto ledger = new Ledger${n}(["cash"]);
    assert(ledger.balance("cash") >= 100);
    assert(ledger.describe == "0 entries, 0 in large ones");
}

`;
}

function formulas({ n, variants, salt }: Feature): string {
  const levels = variants.slice(1);
  const level = ({ index, word }: Variant) => {
    const next = variants[index + 1]?.word ?? 'operand';
    return `    Formula${n} ${word}() {
        Formula${n} left = ${next};
        while (accept('${' +*&|'[index]}')) left = Formula${n}(new Operation${n}(${index}, left, ${next}));
        return left;
    }

`;
  };
  const operate = ({ index, factor }: Variant) =>
    `                case ${index}: return mix(left * ${factor}, right);\n`;
  const tagged = (name: string, other: string) => `struct ${name}${n} {
    enum Kind { number, name, other }
    Kind kind;
    union { long number; string name; ${other} other; }

    this(long number) { kind = Kind.number; this.number = number; }
    this(string name) { kind = Kind.name; this.name = name; }
    this(${other} other) { kind = Kind.other; this.other = other; }
}
`;
  return `${tagged('Token', 'char')}
${tagged('Formula', `Operation${n}`)}
class Operation${n} {
    int kind;
    Formula${n} left, right;

    this(int kind, Formula${n} left, Formula${n} right) {
        this.kind = kind;
        this.left = left;
        this.right = right;
    }
}

Token${n}[] tokenize${n}(string text) {
    Token${n}[] tokens;
    size_t at = 0;
    while (at < text.length) {
        size_t start = at;
        if (text[at] >= '0' && text[at] <= '9') {
            long number = 0;
            while (at < text.length && text[at] >= '0' && text[at] <= '9') {
                number = number * 10 + (text[at++] - '0');
            }
            tokens ~= Token${n}(number);
        } else if (text[at] >= 'a' && text[at] <= 'z') {
            while (at < text.length && text[at] >= 'a' && text[at] <= 'z') at += 1;
            tokens ~= Token${n}(text[start .. at]);
        } else {
            tokens ~= Token${n}(text[at++]);
        }
    }
    return tokens;
}

class Parser${n} {
    Token${n}[] tokens;
    size_t at;

    this(Token${n}[] tokens) { this.tokens = tokens; }

    bool accept(char wanted) {
        if (at == tokens.length || tokens[at].kind != Token${n}.Kind.other || tokens[at].other != wanted) return false;
        at += 1;
        return true;
    }

${each(levels, level)}    Formula${n} operand() {
        if (accept('(')) {
            Formula${n} inner = ${levels[0].word};
            if (!accept(')')) throw new Exception("expected ) at " ~ at.str);
            return inner;
        }
        if (at == tokens.length) throw new Exception("unexpected end");
        auto token = tokens[at++];
        final switch (token.kind) {
            case Token${n}.Kind.number: return Formula${n}(token.number);
            case Token${n}.Kind.name: return Formula${n}(token.name);
            case Token${n}.Kind.other: throw new Exception("expected an operand at " ~ at.str);
        }
    }
}

long evaluate${n}(Formula${n} formula, long[string] names) {
    final switch (formula.kind) {
        case Formula${n}.Kind.number:
            return formula.number;
        case Formula${n}.Kind.name:
            if (formula.name !in names) throw new Exception(formula.name ~ " is unknown");
            return names[formula.name];
        case Formula${n}.Kind.other:
            long left = evaluate${n}(formula.other.left, names);
            long right = evaluate${n}(formula.other.right, names);
            switch (formula.other.kind) {
${each(levels.slice(1), operate)}                default: return left + right;
            }
    }
}

long compute${n}(string text, long width) {
    auto parser = new Parser${n}(tokenize${n}(text));
    return evaluate${n}(parser.${levels[0].word}, ["width": width, "height": width + ${salt}]);
}

long run${n}(long seed) {
    long total = seed;
    foreach (text; ["(width+" ~ seed.str ~ ")*height+${n}", "2*(depth+1)", "7*(width+" ~ (seed % 9).str]) {
        try {
            total = mix(total, compute${n}(text, seed % 100));
        } catch (Exception error) {
            total = mixText(total, text ~ ": " ~ error.msg);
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
  const arms = (value: (variant: Variant) => string) =>
    each(
      variants,
      (it) => `        case Kind${n}.${it.word}: with (event.${it.word}) return ${value(it)};\n`,
    );
  const shown = ['user ~ " paid " ~ amount.str', 'user ~ " with " ~ tags[0]', 'code.str'];
  const weights = ['amount', 'tags.length', 'code'];
  const make = ({ index, name, word, style }: Variant) => {
    const values = [
      '"user" ~ step.str, step * 3',
      `"guest", ["${word}", "t" ~ step.str]`,
      'cast(int) step',
    ];
    return `    if (step % ${variants.length + 1} == ${index}) {
        event.kind = Kind${n}.${word};
        event.${word} = ${name}${n}(${values[style]});
    }
`;
  };
  return `${each(variants, declare)}enum Kind${n} { idle, ${each(variants, ({ word }) => word, ', ')} }

struct Event${n} {
    Kind${n} kind;
    union { ${each(variants, ({ name, word }) => `${name}${n} ${word}; `)}}
}

string show${n}(Event${n} event) {
    final switch (event.kind) {
${arms(({ word, style }) => `"${word} " ~ ${shown[style]}`)}        case Kind${n}.idle: return "idle";
    }
}

long weigh${n}(Event${n} event) {
    final switch (event.kind) {
${arms(({ style, factor }) => `${weights[style]} * ${factor}`)}        case Kind${n}.idle: return 0;
    }
}

Event${n} invent${n}(long step) {
    Event${n} event;
${each(variants, make)}    return event;
}

class Bus${n} {
    Queue!Event${n} pending;
    void delegate(Event${n})[] listeners;
    string[] log;

    this() { pending = new Queue!Event${n}; }

    void drain() {
        while (true) {
            auto event = pending.take;
            if (!event) break;
            foreach (listener; listeners) listener(*event);
            if (weigh${n}(*event) > 40) continue;
            log ~= show${n}(*event);
        }
    }
}

class Tally${n} {
    long weight;
    int[string] seen;

    void note(string text) { seen[text] = seen.get(text, 0) + 1; }
}

long run${n}(long seed) {
    auto bus = new Bus${n};
    auto tally = new Tally${n};
    bus.listeners ~= (Event${n} event) { tally.weight += weigh${n}(event); };
    bus.listeners ~= (Event${n} event) { tally.note(show${n}(event)); };
    foreach (step; 0 .. 12) bus.pending.put(invent${n}(seed % 7 + step));
    bus.drain;
    auto lengths = bus.log.filter!(line => line != "idle").map!(line => line.length).array;
    long total = mix(seed + ${salt}, lengths.sum);
    foreach (line; bus.log) total = mixText(total, line);
    return mixText(total, tally.seen.length.str ~ " kinds weigh " ~ tally.weight.str);
}

`;
}

function part({ name, features, uses }: Part, text: string): string {
  return `module ${name};

import common;
${uses ? `import ${uses};\n` : ''}import std.algorithm : count, filter, map, sum;
import std.array : array;

${text}long ${name}All(long seed) {
${uses ? `    seed = ${uses}All(seed);\n` : ''}${each(features, ({ n }) => `    seed = run${n}(seed);\n`)}    return seed;
}
`;
}

function main({ roots }: Plan): string {
  return `module app;

${each(roots, (root) => `import ${root};\n`)}import core.stdc.stdio : printf;
import std.conv : to;

void main(string[] args) {
    int rounds = args.length > 1 ? args[1].to!int : 1;
    long seed = 1;
    foreach (round; 0 .. rounds) {
${each(roots, (root) => `        seed = ${root}All(seed + round);\n`)}    }
    printf("%ld\\n", seed);
}
`;
}

export const d: Dialect = {
  fileName: (name) => `${name}.d`,
  common,
  topics: { staff, ledger, formulas, events },
  part,
  main,
};
