// Measures what macros add to a build: `node --import tsx bench/macros/main.ts [ROUNDS] [PART...]`.

import fs from 'node:fs';
import path from 'node:path';
import { singleFile } from '../build/programs.ts';
import {
  folder,
  measureParts,
  medians,
  neat,
  processorTime,
  report,
  run,
  salt,
  write,
} from '../build/timing.ts';

const source = (name: string) => fs.readFileSync(new URL(`${name}.nt`, import.meta.url), 'utf8');

/** Builds `text`, and gives the processor time and what the program prints. */
function build(text: string, environment = {}): { time: number; output: string } {
  write([['app.nt', text]]);
  return { time: processorTime(neat, ['app.nt'], environment), output: run('./app') };
}

let copies = 0;

/** The environment for builds that must not leave anything behind for later ones. */
function copyOfCache(): { NEAT_CACHE_DIR: string } {
  const copy = path.join(folder, `.cache${++copies}`);
  fs.cpSync(path.join(folder, '.cache'), copy, { recursive: true });
  return { NEAT_CACHE_DIR: copy };
}

function expectOutput(found: string, wanted: string): void {
  if (found !== wanted) throw new Error(`the program prints ${found} instead of ${wanted}`);
}

const smallPrograms = {
  'a hook': (n: number) =>
    `${source('clamping').replace('module clamping;', 'module app;\nimport std.stdio;')}
     void main() { print("$(clamp ${n} to 0 .. 10)"); }`,
  'a `macro` statement': (n: number) =>
    `module app;\nmacro import std.macro.easymacro;\nimport std.stdio;\nvoid main() {
       mut int total;
       macro for (i in 0 .. 5) { auto term = compiler.astNumberLiteral(i); code { total += $term; } }
       print("$(total % ${n})");
     }`,
};

function small(): void {
  for (const [kind, program] of Object.entries(smallPrograms)) {
    const [hello, cold, warm] = medians(() => {
      const cache = copyOfCache();
      const plain = build(singleFile('neat', 0, salt), cache);
      // The second program differs from the first, so only the macro is found in the cache.
      const builds = [salt, salt + 1000].map((n) => build(program(n), cache));
      for (const { output } of builds) expectOutput(output, '10\n');
      return [plain, ...builds].map(({ time }) => time);
    });
    report(`${kind}, empty macro cache, against hello world`, cold, hello);
    report(`${kind}, warm macro cache, against hello world`, warm, hello);
  }
}

/** For each macro: a use of it, and the same without it. */
const uses = {
  clamping: ['clamp seed to 0 .. 500', '(0 if seed < 0 else 500 if seed > 500 else seed)'],
  counting: ['seed + 0 * ticket', 'seed + 0 * 1'],
  measuring: ['seed + nameLength(seed)', 'seed + 4'],
};

/** 5,000 lines, with `use` at ten places that are spread evenly over them. */
function largeModule(head: string, use: string): string {
  const pieces = singleFile('neat', 5000, salt).split('(seed % 7');
  const gap = Math.floor(pieces.length / 10);
  const text = pieces.reduce(
    (above, piece, at) =>
      `${above}(${at % gap === 0 && at <= 10 * gap ? `(${use})` : 'seed'} % 7${piece}`,
  );
  return text.replace('\n', `\n${head}\n`);
}

function large(): void {
  for (const [name, [withMacro, without]] of Object.entries(uses)) {
    write([[`${name}.nt`, source(name)]]);
    build(`module app;\nmacro import ${name};\nvoid main() { }`);
    const [macro, plain] = medians(() => {
      const first = build(largeModule(`macro import ${name};`, withMacro), copyOfCache());
      const second = build(largeModule('', without), copyOfCache());
      expectOutput(first.output, second.output);
      return [first.time, second.time];
    });
    report(`5,000 lines that use \`${name}.nt\` ten times, against none`, macro, plain);
  }
}

measureParts({ small, large });
