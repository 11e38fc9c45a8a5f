// A project of several modules that is edited at random. All names come from a few, so that an edit
// shadows, overloads, overrides or breaks code in other files. What a program prints shows which
// functions have run, and on which lines.

import { Random } from '../../../harness/generate/random.ts';

/** A line of text, or a declaration with lines inside. */
interface Part {
  head: string;
  name?: string;
  parts?: Part[];
  /** What its parts are. */
  holds?: 'statements' | 'methods' | 'structMethods';
}

interface Module {
  imports: string[];
  parts: Part[];
}

const functionNames = ['first', 'second', 'third', 'fourth'];
const methodNames = ['walk', 'swim', 'fly'];
const moduleNames = ['north', 'south', 'east', 'west'];
const libraryImports = ['std.string', 'std.math', 'std.algorithm'];

/** It has every name, for code to fall back on. */
const common = (hasHooks: boolean) => `module common;
import neat.runtime.locrange;
class Box {
    mut string text;
    mut string[] notes;
    mut Loud loud;
    mut long steps;
    long limit;
    this(this.limit) { text = "text $limit"; loud = Loud("loud $limit"); }
}
struct Loud {
    string text;
    this(this.text) { }
    ${hasHooks ? 'this(Loud other) { text = other.text; print("copy of $text"); }' : ''}
}
void trace(Box box, string what, LocRange at = __CALLER__) {
    print("$what $(at.from.row):$(at.from.column)");
    int[] room = [0];
    if (box.steps++ == box.limit) print("$(room[box.steps])");
}
interface Mover { long move(Box box, long depth); }
class Animal {
    this() { }
${methodNames.map((name) => `    long ${name}(Box box, long depth) => ${name.length};`).join('\n')}
}
${functionNames.map((name) => `long ${name}(Box box, long depth) => ${name.length};`).join('\n')}
${methodNames.map((name) => `long ${name}(T)(T value, Box box, long depth) => -1;`).join('\n')}
`;

const doubling = `module doubling;
macro import std.macro.quasiquoting;
import neat.base;
class Doubling : Macro {
    this() { }
    override void apply(MacroArgs args) {
        if (auto args = args.instanceOf(ParseExpressionBaseArgs)) {
            if (args.parser.acceptIdentifier("doubled") != true) return;
            auto compiler = args.lexicalContext.compiler;
            args.symbol = compiler.$expr (2 * first(box, deeper));
        }
    }
}
void install(MacroState state) { state.addMacro(new Doubling); }
macro(install);
`;

export class EditedProject {
  private readonly random: Random;
  private readonly hasMacro: boolean;
  private readonly hasHooks: boolean;
  private modules: Record<string, Module> = {};
  private previous = '';
  private serial = 0;

  constructor(seed: number, hasMacro: boolean) {
    const random = new Random(seed);
    this.random = random;
    this.hasMacro = hasMacro;
    this.hasHooks = random.chance(30);
    for (const [index, name] of moduleNames.entries()) {
      const imports = random.shuffled(moduleNames.slice(0, index)).filter(() => random.chance(70));
      const parts = [
        this.animal(`${name}Animal`, 'Animal'),
        { head: `struct ${name}Point { long x; string label;`, holds: 'structMethods', parts: [] },
        this.routine(`long ${name}Run(Box box, long depth)`, `${name}Run`),
      ];
      this.modules[name] = { imports, parts };
      for (let count = 0; count < 3; count++) this.addDeclaration(name);
    }
    for (const name of moduleNames) {
      for (let count = 0; count < 8; count++) this.addStatement(name);
    }
  }

  get files(): Record<string, string> {
    const print = ({ head, parts, holds }: Part): string => {
      if (!parts) return head;
      const end = holds === 'statements' && !head.startsWith('unittest') ? ['return total;'] : [];
      return [head, ...parts.map(print), ...end, '}'].join('\n');
    };
    const modules = Object.entries(this.modules).map(([name, { imports, parts }]) => {
      const lines = [
        `module ${name};`,
        ...(this.hasMacro && name !== 'north' ? ['macro import doubling;'] : []),
        ...[...imports, 'common'].map((each) => `import ${each};`),
        ...parts.map(print),
      ];
      return [`${name}.nt`, `${lines.join('\n')}\n`];
    });
    const app = `module app;
import common; import padding; ${moduleNames.map((name) => `import ${name};`).join(' ')}
void main(string[] args) {
    auto box = new Box(args[1].length if args.length > 1 else cast(long) -1);
${moduleNames.map((name) => `    print("$(${name}Run(box, 2))");`).join('\n')}
}
`;
    const fixed = { 'app.nt': app, 'common.nt': common(this.hasHooks), 'doubling.nt': doubling };
    return { ...fixed, ...Object.fromEntries(modules) };
  }

  /** Makes an edit, and tells of what kind. */
  edit(): string {
    const { random } = this;
    this.previous = JSON.stringify(this.modules);
    const edits: Record<string, [number, (module: string) => unknown]> = {
      'a new declaration': [5, (module) => this.addDeclaration(module)],
      'a new method': [4, (module) => this.addMethod(module)],
      'a new statement': [6, (module) => this.addStatement(module)],
      'a changed signature': [3, (module) => this.changeSignature(module)],
      'a removal': [4, (module) => this.remove(module)],
      'a comment': [2, (module) => this.insert(this.anyList(module), { head: '// comment' })],
      'other imports': [2, (module) => this.changeImports(module)],
    };
    const kinds = Object.entries(edits).flatMap(([kind, [weight]]) => Array(weight).fill(kind));
    const chosen = random.several(1, 2, () => random.pick(kinds));
    for (const kind of chosen) edits[kind][1](random.pick(moduleNames));
    return JSON.stringify(this.modules) === this.previous ? this.edit() : chosen.join(' and ');
  }

  undo(): void {
    this.modules = JSON.parse(this.previous);
  }

  private partsIn(module: string): Part[] {
    const all = (parts: Part[]): Part[] => parts.flatMap((it) => [it, ...all(it.parts ?? [])]);
    return all(this.modules[module].parts);
  }

  private anyList(module: string): Part[] {
    const lists = this.partsIn(module).flatMap(({ parts }) => (parts ? [parts] : []));
    return this.random.pick([this.modules[module].parts, this.modules[module].parts, ...lists]);
  }

  private insert(parts: Part[], part: Part): void {
    parts.splice(this.random.below(parts.length + 1), 0, part);
  }

  private routine(signature: string, name: string): Part {
    const number = ++this.serial;
    const start = `mut long total = ${number}; int deeper = cast(int) depth - 1;`;
    const head = `${signature} { ${start} if (deeper < 0) return total; trace(box, "${name} ${number}");`;
    return { head, name, holds: 'statements', parts: [] };
  }

  private signature(name: string): string {
    const { random } = this;
    return random.pick([
      `long ${name}(Box box, long depth)`,
      `long ${name}(Box box, int depth)`,
      `private long ${name}(Box box, long depth)`,
      `${this.previous ? 'auto' : 'long'} ${name}(Box box, long depth)`,
      `long ${name}(T)(Box box, T depth)`,
      `long ${name}(Box box, long depth, long more = [1, 2][${random.below(2)}])`,
    ]);
  }

  private animal(name: string, base: string): Part {
    const head = `class ${name} : ${base} { this() { }`;
    return { head, name, holds: 'methods', parts: [] };
  }

  /** Those of a module and of its imports. */
  private classesFor(module: string): string[] {
    const visible = [module, ...this.modules[module].imports].filter((it) => it in this.modules);
    const parts = visible.flatMap((each) => this.modules[each].parts);
    return parts.flatMap(({ holds, name }) => (holds === 'methods' && name ? [name] : []));
  }

  private addDeclaration(module: string): void {
    const { random } = this;
    const { parts } = this.modules[module];
    const free = functionNames.filter((name) => parts.every((part) => part.name !== name));
    // The first text must be free of errors.
    const mayClash = free.length === 0 || (this.previous !== '' && random.chance(15));
    const name = random.pick(mayClash ? functionNames : free);
    const other = random.pick(functionNames.filter((each) => each !== name));
    const test = 'unittest {';
    const start =
      'auto box = new Box(-1); mut long total = 0; int deeper = 1; trace(box, "test $total $deeper");';
    const kind = random.below(10);
    if (kind < 5) {
      this.insert(parts, this.routine(this.signature(name), name));
    } else if (kind < 6 && free.includes(name) && parts.every((it) => !/^alias/.test(it.head))) {
      this.insert(parts, { head: `alias ${name} = ${other};`, name });
    } else if (kind < 8) {
      this.insert(parts, { head: `${test} ${start}`, holds: 'statements', parts: [] });
    } else {
      const base = random.pick(['Animal', ...this.classesFor(module)]);
      const made = this.animal(`Kind${++this.serial}`, random.chance(30) ? `${base}, Mover` : base);
      const mover = this.routine('override long move(Box box, long depth)', 'move');
      if (/Mover/.test(made.head)) made.parts?.push(mover);
      this.insert(parts, made);
    }
  }

  private addMethod(module: string): void {
    const { random } = this;
    const types = this.partsIn(module).filter(({ holds }) => /methods/i.test(holds ?? ''));
    const { holds, parts = [] } = random.pick(types);
    // A method with the name of a function hides that in the others.
    const name = random.pick([...methodNames, ...methodNames, ...functionNames, 'toString']);
    if (parts.some((part) => part.name === name)) return;
    const overrides = holds === 'methods' && methodNames.includes(name);
    const method =
      name === 'toString'
        ? { head: `string toString() => "shown ${++this.serial}";`, name }
        : this.routine(`${overrides ? 'override ' : ''}long ${name}(Box box, long depth)`, name);
    if (holds === 'structMethods' && random.chance(30)) method.parts?.push({ head: 'x += 1;' });
    this.insert(parts, method);
  }

  private statement(module: string): string {
    const { random } = this;
    const call = `${random.pick(functionNames)}(box, deeper)`;
    const method = random.pick(methodNames);
    const [made, tested] = [0, 1].map(() => random.pick(['Animal', ...this.classesFor(module)]));
    const point = `${module}Point`;
    return random.pick([
      `total += ${call};`,
      `total += box.${random.pick(functionNames)}(deeper);`,
      `${call};`,
      `{ Animal it = new ${made}; total += it.${method}(box, deeper); }`,
      `total += (new ${made}).${method}(box, deeper);`,
      `{ Animal it = new ${made}; print("$(!!it.instanceOf(${tested}))"); }`,
      `{ Animal it = new ${made}; if (auto mover = it.instanceOf(Mover)) total += mover.move(box, deeper); }`,
      `{ mut auto it = ${point}(total, "p"); total += it.${method}(box, deeper) + it.x; }`,
      `print("$(${point}(1, "q")) $(__traits(hasMember, ${point}(1, ""), "${method}"))");`,
      `{ auto kept = box.text; total += ${call}; string other = "other $total"; print(kept ~ other); }`,
      `{ auto kept = box.loud; total += ${call}; print(kept.text); }`,
      `{ for (note in box.notes) total += note.length + ${call}; }`,
      `box.text = "text $total";`,
      `box.loud = Loud("loud $total");`,
      `box.notes = ["note $total"];`,
      `{ auto add = more => more + ${call}; total += add(1); }`,
      `{ long delegate() later = new () => ${call}; total += later(); }`,
      `{ import std.algorithm; print("$([1, 2].map(n => n + ${call}).array)"); }`,
      `{ import std.string; print("a b".split(" ").join("$total")); }`,
      `{ int unused${++this.serial} = 1; }`,
      `trace(box, "step");`,
      this.hasMacro && module !== 'north' ? 'total += doubled;' : 'total *= 3;',
    ]);
  }

  private addStatement(module: string): void {
    const bodies = this.partsIn(module).filter(({ holds }) => holds === 'statements');
    const runs = bodies.filter(({ name }) => name === `${module}Run`);
    const { parts = [] } = this.random.pick([...bodies, ...runs, ...runs]);
    this.insert(parts, { head: this.statement(module) });
  }

  private changeSignature(module: string): void {
    const isFree = ({ name = '', holds }: Part) => holds && functionNames.includes(name);
    const candidates = this.modules[module].parts.filter(isFree);
    if (candidates.length === 0) return;
    const part = this.random.pick(candidates);
    part.head = part.head.replace(/^[^{]*/, `${this.signature(part.name ?? '')} `);
  }

  private remove(module: string): void {
    const parts = this.anyList(module);
    const index = this.random.below(parts.length || 1);
    const { name = '', holds = '' } = parts[index] ?? {};
    if (!name.endsWith('Run') && !/methods/i.test(holds)) parts.splice(index, 1);
  }

  private changeImports(module: string): void {
    const { imports } = this.modules[module];
    const wanted = this.random.pick(
      [...moduleNames, ...libraryImports].filter((it) => it !== module),
    );
    const index = imports.indexOf(wanted);
    if (index >= 0) imports.splice(index, 1);
    if (index < 0 || this.random.chance(50)) {
      imports.splice(this.random.below(imports.length + 1), 0, wanted);
    }
  }
}
