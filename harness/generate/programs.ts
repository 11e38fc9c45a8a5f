/** Random programs, each with the output that it must have. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Block, type Context, read, sequence, type World } from './context.ts';
import { declarationOf } from './declarations.ts';
import { Edits } from './edits.ts';
import { call } from './expressions/calls.ts';
import { expression } from './expressions/expressions.ts';
import { chooseFeatures, type Features, listFeatures } from './features.ts';
import { aroundHub, reaction } from './functions/callbacks.ts';
import { Definitions } from './functions/definitions.ts';
import { Scope } from './model/code.ts';
import { Memory, Unsuitable } from './model/memory.ts';
import { Random } from './random.ts';
import { disturbance } from './statements/interference.ts';
import { observation } from './statements/observations.ts';
import { block } from './statements/statements.ts';
import { declaration } from './statements/variables.ts';
import { adderOf, repeaterOf, supportFor } from './support.ts';
import { int } from './types.ts';
import { Universe } from './universe.ts';

export interface Program {
  readonly source: string;
  readonly output: string;
}

/** A program of which any of some statements can be left out. */
export interface Draft {
  readonly optional: readonly number[];
  /** What the usual version leaves out: most of the statements that never run. */
  readonly idle: ReadonlySet<number>;
  /** Throws `Unsuitable` if that version has no specified output. */
  without(omitted: ReadonlySet<number>): Program;
}

/** Starting a compiler costs much, and so does each line with `-O` and a sanitizer. */
const size = { aim: 100, leastLines: 90, mostLines: 170, mostCharacters: 9000 };

const lineCount = (text: string) => text.split('\n').length;

function worldOf(random: Random, features: Features): World {
  const universe = new Universe(random, features);
  const { types, numbers, rich, subclasses, closure, step, hub, freshName } = universe;
  return {
    types,
    numbers,
    rich,
    subclasses,
    closure,
    step,
    hub,
    freshName,
    random,
    features,
    edits: new Edits(),
    adder: adderOf(universe),
    expression,
    block,
    disturbance,
  };
}

/** Declares variables of most types, works on them, calls every function and shows the rest. */
function mainBody(context: Context, { callables, text }: Definitions): Block {
  const { random, rich } = context.world;
  const types = [int, ...rich.filter(({ kind }) => random.chance(kind === 'nullable' ? 30 : 75))];
  // Methods treat a struct in a `mut` variable and one in an immutable variable differently.
  const again = types.filter(({ kind }) => kind === 'struct' && random.chance(50));
  const opening = sequence(
    { ...context, depth: 2 },
    [...types, ...again].map(
      (type, at) => (inside) => declaration(inside, type, at < types.length ? 80 : 0),
    ),
  );
  let room = size.aim - lineCount(text) - 2 * lineCount(opening.text);
  const work = (inside: Context) => {
    const made = block(inside, 2, 3);
    room -= lineCount(made.text);
    return made;
  };
  return sequence(context, [
    () => ({ ...opening, context: { ...opening.context, depth: context.depth } }),
    work,
    ...random.several(6, 6, () => (inside: Context) => (room > 0 ? work(inside) : undefined)),
    ...callables.map(
      (callee) => (inside: Context) => observation(inside, call({ ...inside, depth: 2 }, callee)),
    ),
    ...opening.context.variables.map(
      (variable) => (inside: Context) => observation(inside, read(variable)),
    ),
  ]);
}

function attempt(seed: number, random: Random, features: Features): Draft {
  const world = worldOf(random, features);
  const { types, subclasses, hub, edits } = world;
  const callables = features.delegates ? [repeaterOf(world)] : [];
  const definitions = new Definitions({ world, variables: [], callables, depth: 3 });
  const { context } = definitions;
  const react = hub && reaction(context, hub);
  const body = (inside: Context) => mainBody(inside, definitions);
  const main = hub ? aroundHub(context, hub, body) : body(context);

  const marked = [
    ...[...types, ...subclasses].map((each) => declarationOf(each, definitions.membersOf(each))),
    hub && react ? declarationOf(hub, [react.text]) : '',
    ...definitions.functions,
    `void main() {\n${main.text}\n}`,
  ].join('\n');
  const about = `The random program of seed ${seed}, with ${listFeatures(features).join(', ')}.`;
  const head = `/*---\nabout: ${about}\nbeyond: true\n---*/\nmodule seed${seed};\n`;
  const outputWithout = (omitted: ReadonlySet<number>) => {
    edits.omitted = omitted;
    const memory = new Memory(react?.run);
    new Scope(memory).nested(main.run);
    memory.checkNothingLeaked();
    return memory.output.map((line) => `${line}\n`).join('');
  };
  const without = (omitted: ReadonlySet<number>): Program => {
    const output = outputWithout(omitted);
    return { source: head + indented(supportFor(marked) + edits.apply(marked).trim()), output };
  };
  outputWithout(new Set());
  const optional = edits.numbersIn(marked);
  const idle = optional.filter((number) => !edits.reached.has(number) && random.chance(75));
  return { optional, idle: new Set(idle), without };
}

function indented(source: string): string {
  let depth = 0;
  const lines = source.split('\n').map((line) => {
    const margin = '    '.repeat(line.startsWith('}') ? depth - 1 : depth);
    depth += line.split('{').length - line.split('}').length;
    return margin + line;
  });
  return `${lines.join('\n')}\n`;
}

/** Tries again until `make` gives something whose meaning is specified. */
function suitable<T>(make: () => T): T {
  for (;;) {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof Unsuitable)) throw error;
    }
  }
}

/** The same seed always gives the same draft. */
export function generateDraft(seed: number): Draft & { readonly usual: Program } {
  const random = new Random(seed);
  const features = chooseFeatures(random);
  return suitable(() => {
    const draft = attempt(seed, random, features);
    const usual = draft.without(draft.idle);
    const lines = lineCount(usual.source);
    const fits = lines <= size.mostLines && usual.source.length <= size.mostCharacters;
    if (!fits || lines < size.leastLines) throw new Unsuitable('it is too long or too short');
    return { ...draft, usual };
  });
}

export function generateProgram(seed: number): Program {
  return generateDraft(seed).usual;
}

/** Versions of a seed's program. Each gains or loses a few statements of the one before. */
export function generateVersions(seed: number, count: number): Program[] {
  const { optional, idle, without } = generateDraft(seed);
  const random = new Random(seed);
  let omitted = idle;
  const edit = (toggled: readonly number[]): Program => {
    const next = new Set(omitted);
    for (const number of toggled) if (!next.delete(number)) next.add(number);
    const version = without(next);
    omitted = next;
    return version;
  };
  const versions = [suitable(() => edit(optional.filter(() => random.chance(15))))];
  const someStatement = () =>
    random.pick(omitted.size > 0 && random.chance(50) ? [...omitted] : optional);
  while (versions.length < count) {
    const version = suitable(() => edit(random.several(1, 3, someStatement)));
    if (version.source !== versions.at(-1)?.source) versions.push(version);
  }
  return versions;
}

/** Writes programs as cases named `seed1`, `seed2` and so on. */
export function writePrograms(folder: string, firstSeed: number, count: number): void {
  mkdirSync(folder, { recursive: true });
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const { source, output } = generateProgram(seed);
    writeFileSync(join(folder, `seed${seed}.nt`), source);
    writeFileSync(join(folder, `seed${seed}.out`), output);
  }
}
