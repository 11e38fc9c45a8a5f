// The same program in Neat and in C, at any size. A `salt` changes a constant in every function
// that has one, so that no cached object can serve.

export type Language = 'neat' | 'c';

function neatPart(n: number, salt: number): string {
  return `struct Item${n} {
    int weight;
    int value;
}

int score${n}(Item${n} item, int limit) {
    if (item.weight > limit && item.value < ${salt}) {
        return 0;
    } else if (item.weight % 2 == 0) {
        return item.value * 2 + ${n};
    }
    return item.value - item.weight;
}

int steps${n}(int start) {
    mut int number = start;
    mut int count = 0;
    while (number != 1 && count < 50) {
        if (number % 2 == 0) number /= 2;
        else number = number * 3 + 1;
        count += 1;
    }
    return count;
}

int run${n}(int seed) {
    auto items = new Item${n} mut[](8);
    for (int i in 0 .. 8) {
        items[i] = Item${n}(seed % 7 + i, steps${n}(i + 2));
    }
    mut int total = ${salt};
    for (item in items) {
        total += score${n}(item, 9);
    }
    if (seed < 0) print("part ${n} has $total after $seed");
    return total % 1000;
}

`;
}

function cPart(n: number, salt: number): string {
  return `typedef struct {
    int weight;
    int value;
} Item${n};

int score${n}(Item${n} item, int limit) {
    if (item.weight > limit && item.value < ${salt}) {
        return 0;
    } else if (item.weight % 2 == 0) {
        return item.value * 2 + ${n};
    }
    return item.value - item.weight;
}

int steps${n}(int start) {
    int number = start;
    int count = 0;
    while (number != 1 && count < 50) {
        if (number % 2 == 0) number /= 2;
        else number = number * 3 + 1;
        count += 1;
    }
    return count;
}

int run${n}(int seed) {
    Item${n} *items = calloc(8, sizeof *items);
    for (int i = 0; i < 8; i++) {
        items[i] = (Item${n}){seed % 7 + i, steps${n}(i + 2)};
    }
    int total = ${salt};
    for (int i = 0; i < 8; i++) {
        total += score${n}(items[i], 9);
    }
    if (seed < 0) printf("part ${n} has %d after %d\\n", total, seed);
    free(items);
    return total % 1000;
}

`;
}

/** A part with the line that calls it. */
const linesPerPart = neatPart(0, 0).split('\n').length;

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

function chain(language: Language, name: string, callees: readonly string[]): string {
  const calls = callees.map((callee) => `    seed = ${callee}(seed);\n`).join('');
  const mutable = language === 'neat' ? 'mut ' : '';
  return `int ${name}(${mutable}int seed) {\n${calls}    return seed;\n}\n`;
}

function parts(language: Language, first: number, lines: number, salt: number, name: string) {
  const numbers = range(Math.round(lines / linesPerPart)).map((index) => first + index);
  const write = language === 'neat' ? neatPart : cPart;
  const callees = numbers.map((n) => `run${n}`);
  return numbers.map((n) => write(n, salt)).join('') + chain(language, name, callees);
}

const neatHead = (name: string) => `module ${name};\nimport std.stdio;\n`;
const neatMain = 'void main() { print("$(all(1))"); }\n';

/** Declared here, so that the C compiler reads no header but stdio.h. */
const cAllocation = 'void *calloc(size_t, size_t);\nvoid free(void *);\n';

/** With no lines, it is hello world. */
export function singleFile(language: Language, lines: number, salt: number): string {
  const body = lines === 0 ? '' : parts(language, 0, lines, salt, 'all');
  if (language === 'neat') {
    return neatHead('app') + (body ? body + neatMain : `void main() { print("Hello ${salt}"); }\n`);
  }
  const head = `#include <stdio.h>\n${body && cAllocation}`;
  const call = body ? 'printf("%d\\n", all(1))' : `puts("Hello ${salt}")`;
  return `${head}${body}int main(void) { ${call}; }\n`;
}

/** By file name; the root is app.nt. */
export function project(modules: number, lines: number, salt: number): Map<string, string> {
  const names = range(modules).map((index) => `part${index}`);
  const files = names.map((name, index): [string, string] => [
    `${name}.nt`,
    neatHead(name) + parts('neat', index * 1000, lines / modules, salt, `${name}All`),
  ]);
  const imports = names.map((name) => `import ${name};\n`).join('');
  const all = chain(
    'neat',
    'all',
    names.map((name) => `${name}All`),
  );
  return new Map([...files, ['app.nt', neatHead('app') + imports + all + neatMain]]);
}
