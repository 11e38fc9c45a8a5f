/** Random programs, each with the output that it must have. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { binary, constant, converted } from './arithmetic.ts';
import { call } from './calls.ts';
import { cell, Scope, type Statement, texts } from './code.ts';
import { type Callable, type Context, operand, read, type World } from './context.ts';
import { adder, declarationOf, preamble } from './declarations.ts';
import { expression } from './expressions.ts';
import { closureFactory, freeFunction, structMethod, virtualMethod } from './functions.ts';
import { Memory, Unsuitable } from './memory.ts';
import { observation } from './observations.ts';
import { Random } from './random.ts';
import { block } from './statements.ts';
import { int, long, type Type, token } from './types.ts';
import { Universe } from './universe.ts';

export interface Program {
  readonly source: string;
  readonly output: string;
}

/** Each function can call only those before it, so that every program ends. */
function defineFunctions(start: Context) {
  const { random, types } = start.world;
  const callables = [...start.callables];
  const functions: string[] = [];
  const methods = new Map<Type, string[]>();
  const addMethod = (owner: Type, text: string) =>
    methods.set(owner, [...(methods.get(owner) ?? []), text]);
  random.several(4, 7, () => {
    const context = { ...start, callables: [...callables] };
    const owner = random.pick(types.slice(6));
    if (owner.kind === 'class') {
      const { bodies, callable } = virtualMethod(context, owner);
      for (const body of bodies) addMethod(body.owner, body.text);
      callables.push(callable);
    } else if (owner.kind === 'struct' && owner !== token) {
      const { text, callable } = structMethod(context, owner);
      addMethod(owner, text);
      callables.push(callable);
    } else {
      const { text, callable } = (owner.kind === 'delegate' ? closureFactory : freeFunction)(
        context,
      );
      functions.push(text);
      callables.push(callable);
    }
  });
  return { callables, functions, methods };
}

/** Calls a function, shows the result, and mixes a number into the checksum. */
function exercise(context: Context, callable: Callable): Statement {
  const shown = observation(context, call({ ...context, depth: 2 }, callable));
  const checksum = read({ name: 'checksum', type: long, mutable: true });
  const shifted = binary('*', long, checksum, constant(long, 31n));
  const mixed = binary('+', long, shifted, converted(long, operand({ ...context, depth: 2 }, int)));
  return {
    text: `${shown.text}\nchecksum = ${mixed.text};`,
    run: (scope) => {
      shown.run(scope);
      scope.find('checksum').set(mixed.run(scope));
    },
  };
}

function attempt(random: Random): Program {
  const { types, subclasses, freshName } = new Universe(random);
  const world: World = { random, types, subclasses, freshName, expression, block };
  const start: Context = { world, variables: [], callables: [adder], depth: 3 };
  const { callables, functions, methods } = defineFunctions(start);
  const opening = block({ ...start, callables }, 6, 9);
  const steps = [opening, ...callables.slice(1).map((each) => exercise(opening.context, each))];

  const memory = new Memory();
  new Scope(memory).nested((scope) => {
    scope.bind('checksum', cell(0n));
    for (const step of steps) step.run(scope);
    memory.print(`checksum ${scope.find('checksum').get()}`);
  });
  memory.checkNothingLeaked();

  const declarations = [...types, ...subclasses].map((each) =>
    declarationOf(each, methods.get(each) ?? []),
  );
  const main = `void main() {\nmut long checksum;\n${texts(steps, '\n')}\nprint("checksum $checksum");\n}`;
  const source = [preamble, ...declarations.filter(Boolean), ...functions, main].join('\n');
  return { source: indented(source), output: `${memory.output.join('\n')}\n` };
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

/** The same seed always gives the same program. */
export function generateProgram(seed: number): Program {
  const random = new Random(seed);
  for (;;) {
    try {
      const { source, output } = attempt(random);
      const header = `/*---\nabout: The random program of seed ${seed}.\nbeyond: true\n---*/`;
      return { source: `${header}\nmodule seed${seed};\n${source}`, output };
    } catch (error) {
      if (!(error instanceof Unsuitable)) throw error;
    }
  }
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
