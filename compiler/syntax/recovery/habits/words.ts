// Keywords and names that other languages have.

import type { Help } from '../../../source/diagnostic.ts';
import { fix, replace, rewriting } from '../../../source/edits.ts';
import type { Span } from '../../../source/file.ts';
import { addImport } from '../import-edits.ts';
import type { Habit, Rewrite } from './scene.ts';

const immutability =
  'a variable cannot change unless it is declared `mut`; for a constant, write `alias name = value;`';
const errors =
  'return errors as values, as in `(int | Error) f()`; pass them on with `f()?` or handle them with `.case`';
export const inference = 'write `auto x = value;`, or `mut auto x = value;` if it changes';
export const resultFirst =
  'a function starts with its result type: `int twice(int n) { return n * 2; }`';
export const byReference = 'take a pointer, as in `int* x`, or return the new value';
export const outerLoop =
  'to leave an outer loop, set a `mut bool` that it tests, or `return` from a nested function';
const cleanup = 'clean up in the destructor of a struct, which runs when its scope ends';
const inheritance = 'name base classes and interfaces after a colon: `class Dog : Animal`';

/** Keywords of other languages, with what to write instead. */
const foreignKeywords = new Map<string, string>([
  ['switch', 'write `x.case(1: a, 2: b)` for values, `x.case { int i: ... }` for types, or `if`'],
  ['match', 'write `x.case(1: a, 2: b)` for values, or `x.case { int i: ... }` for types'],
  ['foreach', 'write `for (x in items)`, `for (i, x in items)` or `for (i in 0 .. n)`'],
  ['do', 'write `while (true) { ...; if (!condition) break; }`'],
  ['goto', 'use a loop with `break` or `continue`, or a nested function with `return`'],
  ['elif', 'write `else if`'],
  ['elseif', 'write `else if`'],
  ['typedef', 'write `alias Name = Type;`'],
  ['using', 'write `import std.stdio;` for a module, or `alias Name = Type;`'],
  ['namespace', 'each file is a module, and its own namespace'],
  ['delete', 'an object is freed when the last reference to it goes away'],
  ['unsigned', 'the integer types are `ubyte`, `short`, `int` and `long`'],
  ['virtual', 'remove it: every method of a class can be overridden'],
  ['inline', 'remove it: the optimizer decides what to inline'],
  ['mixin', 'generate code with a `macro { }` block from `std.macro.easymacro`'],
  ...explained(['const', 'immutable', 'constexpr', 'readonly'], immutability),
  ...explained(['try', 'catch', 'throw', 'throws'], errors),
  ...explained(['var', 'let'], inference),
  ...explained(['fn', 'func', 'def', 'function'], resultFirst),
  ...explained(['ref', 'out', 'inout'], byReference),
  ...explained(['scope', 'defer', 'finally'], cleanup),
  ...explained(['extends', 'implements'], inheritance),
  ...explained(['pure', 'nothrow'], 'remove it: functions have no attributes'),
]);

/** Names that other languages predefine. */
const foreignNames = new Map<string, string>([
  ...explained(
    ['uint', 'ulong', 'ushort'],
    'the integer types are `ubyte`, `short`, `int` and `long`',
  ),
  ...explained(['NULL', 'nullptr', 'nil', 'None'], 'write `null`'),
  ...explained(['True', 'False'], 'write `true` or `false`'),
  ...explained(['String', 'str'], 'the type of text is `string`'),
  ...explained(
    ['writeln', 'println', 'cout'],
    'write `print("x is $x");` after `import std.stdio;`',
  ),
  // `break outer;` reads as the declaration of a variable.
  ...explained(['break', 'continue'], `Neat has no labels: ${outerLoop}`),
  ['byte', 'write `ubyte`'],
  ['boolean', 'write `bool`'],
  ['auto', 'a tuple is taken apart by `auto (a, b) = value;`'],
  ['self', 'write `this`'],
]);

/** The foreign words that another text can simply replace. */
const respellings = new Map<string, string>([
  ...explained(['NULL', 'nullptr', 'nil', 'None'], 'null'),
  ...explained(['String', 'str'], 'string'),
  ...explained(['elif', 'elseif'], 'else if'),
  ...explained(['extends'], ':'),
  ...explained(['virtual', 'inline', 'pure', 'nothrow'], ''),
  ...explained(['writeln', 'println'], 'print'),
  ...explained(['var', 'let'], 'auto'),
  ['True', 'true'],
  ['False', 'false'],
  ['byte', 'ubyte'],
  ['boolean', 'bool'],
  ['self', 'this'],
]);

/** The foreign constructs that are rewritten as a whole. */
const rewrites = new Map<string, Rewrite>([
  ['foreach', [/foreach\s*\(([^;:()]+?)\s*(?:[;:]| in)\s*/, 'for ($1 in ']],
  ['typedef', [/typedef ([^;{]+?)\s*\b(\w+);/, 'alias $2 = $1;']],
  ['using', [/using (\w+ =)/, 'alias $1']],
  ['implements', [/(?<=class \w+) implements/, ' :']],
  ...['const', 'immutable', 'readonly'].map((word): [string, Rewrite] => [
    word,
    [new RegExp(String.raw`\b${word}(?: (?=\S+ \w)|\((\w+)\))`), '$1'],
  ]),
]);

/** Makes an alias of the declaration with a value whose name is at `name`. */
export function asAlias(help: string, name: Span): Help {
  const declaration = /(?<!\bmut .*)\b(?!public|private|mut )\w[\w [\]*]* (\w+\s*=)/;
  return rewriting(help, name, declaration, 'alias $1');
}

function explained(words: readonly string[], help: string): [string, string][] {
  return words.map((word) => [word, help]);
}

/** What to write instead of an undefined name that another language has. */
export function foreignWordHelp(name: string, span: Span): Help | undefined {
  const help = foreignKeywords.get(name) ?? foreignNames.get(name);
  const spelling = respellings.get(name);
  const rewrite = rewrites.get(name);
  if (help && rewrite) return rewriting(help, span, ...rewrite);
  return help && spelling !== undefined ? fix(help, replace(span, spelling)) : help;
}

export const foreignKeyword: Habit = (scene) => {
  const { place, first } = scene;
  const afterHeader = scene.text(-1) === ')' ? [scene.partner(-1) - 1] : [];
  for (const offset of [first, -2, -1, ...afterHeader, 0]) {
    const word = scene.text(offset);
    const help = foreignKeywords.has(word) && foreignWordHelp(word, scene.span(offset));
    if (!help) continue;
    // Any of these words can also name a variable, which is then followed by an operator.
    const next = scene.text(offset + 1);
    const opensText = scene.isWord(offset + 1) || next === '{';
    const isCall = next === '(' && scene.partner(offset + 1) > offset;
    const isStatement = isCall && (word === 'foreach' || scene.partner(offset + 1) === -1);
    const isQualifier = isCall && (word === 'const' || word === 'immutable');
    const isDeclared = place !== 'module' && place !== 'member' && scene.isWord(offset - 1);
    if (isDeclared && offset < 0 && scene.text(offset - 1) !== 'else') continue;
    if (opensText || isStatement || isQualifier) return scene.lacks(offset, 1, `\`${word}\``, help);
  }
  return undefined;
};

export const missingMacro: Habit = (scene) => {
  const needs = (offset: number, what: string, module: string) =>
    scene.error(
      offset,
      1,
      `${what} needs a macro that this file has not imported`,
      addImport(
        `add \`macro import std.macro.${module};\` at the top of the file`,
        scene.parser.file,
        `macro import std.macro.${module};`,
      ),
    );
  const imported = (module: string) =>
    new RegExp(`macro\\s+import[^;]{0,80}\\b${module}\\s*;`).test(
      scene.parser.file.text.slice(0, scene.parser.start),
    );
  const isComprehension =
    scene.behind('[') !== undefined &&
    (scene.text(0) === 'for' ||
      (scene.text(-2) === '[' &&
        /^(any|all|first|sum|min|max|count|join|argmin|argmax)$/.test(scene.text(-1))));
  // After a dot, as in `std.macro.once`, the word is only a name.
  const word = scene.text(-2) === '.' ? '' : scene.text(-1);
  const candidates = [
    [isComprehension, 0, 'a list comprehension', 'listcomprehension'],
    [word === 'c_header', -1, '`c_header`', 'cimport'],
    [word === 'once', -1, '`once`', 'once'],
    [word === 'the', -1, '`the`', 'the'],
    [word === 'macro' && scene.place === 'statement', -1, '`macro`', 'easymacro'],
  ] as const;
  const found = candidates.find(([matches, , , module]) => matches && !imported(module));
  return found && needs(found[1], found[2], found[3]);
};

export const preprocessor: Habit = (scene) => {
  if (scene.text(scene.first) !== '#') return undefined;
  const directive = scene.text(scene.first + 1);
  return scene.lacks(
    scene.first,
    1,
    '`#` lines',
    directiveHelp(directive, scene.span(scene.first)),
  );
};

function directiveHelp(directive: string, hash: Span): Help {
  if (directive.startsWith('if')) return 'write `version (name) { ... }`';
  if (directive === 'define') {
    const help = 'for a constant, write `alias name = value;`';
    return rewriting(help, hash, /#define (\w+) +([^/]*[^/\s])/, 'alias $1 = $2;');
  }
  if (directive === 'include') {
    const help =
      'write `import std.stdio;` for a module, or `import c_header("stdio.h");` after `macro import std.macro.cimport;`';
    const imported = 'macro import std.macro.cimport;\nimport c_header("$1");';
    return rewriting(help, hash, /#include\s*[<"](.+\.h)[>"]/, imported);
  }
  return fix('a comment starts with `//`', replace(hash, '//'));
}
