// Explanations for what people bring along from C, D and other languages. None of these words is
// reserved, so they are looked for only in text that has already failed to parse.

import { type Diagnostic, errorAt } from '../source/diagnostic.ts';
import type { Parser } from './parser.ts';
import type { Place } from './recovery.ts';
import { Token } from './tokens.ts';

/** A failed parse of the text from token `from` on, which went wrong at token `at`. */
export interface Failure {
  readonly place: Place;
  readonly from: number;
  readonly at: number;
}

const immutability =
  'a variable cannot change unless it is declared `mut`; for a constant, write `alias name = value;`';
const errors =
  'return errors as values, as in `(int | Error) f()`; pass them on with `f()?` or handle them with `.case`';
const inference = 'write `auto x = value;`, or `mut auto x = value;` if it changes';
const resultFirst = 'a function starts with its result type: `int twice(int n) { return n * 2; }`';
const byReference = 'take a pointer, as in `int* x`, or return the new value';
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
  ['byte', 'write `ubyte`'],
  ['boolean', 'write `bool`'],
  ['self', 'write `this`'],
]);

function explained(words: readonly string[], help: string): [string, string][] {
  return words.map((word) => [word, help]);
}

/** What to write instead of an undefined name that another language has. */
export function foreignWordHelp(name: string): string | undefined {
  return foreignKeywords.get(name) ?? foreignNames.get(name);
}

/** A failure seen from its token: `text(0)` is that token, `text(-1)` the one before it. */
class Scene {
  readonly parser: Parser;
  readonly place: Place;
  /** Where the failed text starts; zero or negative. */
  readonly first: number;

  constructor(parser: Parser, { place, from, at }: Failure) {
    parser.position = at;
    this.parser = parser;
    this.place = place;
    this.first = from - at;
  }

  text(offset: number): string {
    return offset < this.first ? '' : this.parser.textAt(offset);
  }

  isWord(offset: number): boolean {
    return offset >= this.first && this.parser.wordAt(offset) !== '';
  }

  isNumber(offset: number): boolean {
    return this.parser.tokens.kinds[this.parser.position + offset] === Token.number;
  }

  /** The word before the parenthesis that the failed text starts with, if it is a header. */
  get keyword(): string {
    return this.parser.textAt(this.place === 'header' ? this.first - 1 : this.first);
  }

  /** The offset of the bracket that matches the one at `offset`. */
  partner(offset: number): number {
    const { tokens, position } = this.parser;
    return tokens.partners[position + offset] - position;
  }

  /** The nearest `text` from `offset` back to the start of the line. */
  behind(text: string, offset = 0): number | undefined {
    for (let at = offset; at >= this.first; at--) {
      if (this.text(at) === text) return at;
      if (this.parser.startsLine(at)) break;
    }
    return undefined;
  }

  error(offset: number, count: number, message: string, help: string): Diagnostic {
    const span = this.parser.tokenSpan(this.parser.position + offset, count);
    return errorAt(span, message, { help: [help] });
  }

  lacks(offset: number, count: number, what: string, help: string): Diagnostic {
    return this.error(offset, count, `Neat has no ${what}`, help);
  }
}

type Habit = (scene: Scene) => Diagnostic | undefined;

const foreignKeyword: Habit = (scene) => {
  const { parser, place, first } = scene;
  const afterHeader = scene.text(-1) === ')' ? [scene.partner(-1) - 1] : [];
  for (const offset of [first, -2, -1, ...afterHeader, 0]) {
    const word = scene.text(offset);
    const help = foreignKeywords.get(word);
    if (help === undefined) continue;
    // Any of these words can also name a variable, which is then followed by an operator.
    const next = scene.text(offset + 1);
    const opensText = scene.isWord(offset + 1) || next === '{';
    const isCall = next === '(' && parser.pastBracket(offset + 1) > 0;
    const isStatement = isCall && (word === 'foreach' || scene.partner(offset + 1) === -1);
    const isQualifier = isCall && (word === 'const' || word === 'immutable');
    const isDeclared = place !== 'module' && place !== 'member' && scene.isWord(offset - 1);
    if (isDeclared && offset < 0 && scene.text(offset - 1) !== 'else') continue;
    if (opensText || isStatement || isQualifier) return scene.lacks(offset, 1, `\`${word}\``, help);
  }
  return undefined;
};

/** Operators of other languages: their text, and what to write instead. */
const foreignOperators: readonly (readonly [string, string])[] = [
  ['->', 'write `.`, which also looks through a pointer; a lambda is `x => x + 1`'],
  ['::', 'write `.`; the names of an imported module need no prefix'],
  [':=', inference],
  ['===', 'write `==` for equal values, or `is` for the same object'],
  ['!==', 'write `!=` for different values, or `!is` for different objects'],
  ['>>>=', 'write `x = x >>> n;`'],
  ['<<=', 'write `x = x << n;`'],
  ['>>=', 'write `x = x >> n;`'],
  ['<>', 'write `!=`'],
  ['..=', 'a range leaves out its end: write `a .. b + 1`'],
];

const foreignOperator: Habit = (scene) => {
  for (const [operator, help] of foreignOperators) {
    for (let offset = 0; offset > -operator.length && offset >= scene.first; offset--) {
      if (!scene.parser.at(operator, offset)) continue;
      return scene.lacks(offset, operator.length, `\`${operator}\` operator`, help);
    }
  }
  return undefined;
};

const wordOperators = new Map([
  ['and', 'write `&&`'],
  ['or', 'write `||`'],
  ['in', 'for a hash map, write `map.has(key)`; to iterate, write `for (x in items)`'],
  ['as', 'write `cast(int) x`, or `x.instanceOf(Class)`'],
  ['instanceof', 'write `x.instanceOf(Class)`'],
]);

const wordOperator: Habit = (scene) => {
  if (scene.text(-1) === 'not') return scene.lacks(-1, 1, '`not` operator', 'write `!`');
  const help = wordOperators.get(scene.text(0));
  if (help === undefined || scene.keyword === 'for' || scene.keyword === 'import') return undefined;
  if (scene.behind('[') !== undefined && scene.text(0) === 'in') return undefined;
  return scene.lacks(0, 1, `\`${scene.text(0)}\` operator`, help);
};

const questionColon: Habit = (scene) => {
  let colon = 0;
  for (; scene.text(colon) !== ':'; colon++) {
    if (colon > 100 || scene.text(colon) === ';' || scene.text(colon) === '{') return undefined;
  }
  const mark = scene.behind('?');
  if (mark === undefined || scene.behind('case') !== undefined) return undefined;
  if (mark < -1 && scene.parser.touchesPrevious(mark)) return undefined;
  return scene.lacks(mark, 1, '`?:` operator', 'write `a if condition else b`');
};

const missingMacro: Habit = (scene) => {
  const needs = (offset: number, what: string, module: string) =>
    scene.error(
      offset,
      1,
      `${what} needs a macro that this file has not imported`,
      `add \`macro import std.macro.${module};\` at the top of the file`,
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
  const candidates = [
    [isComprehension, 0, 'a list comprehension', 'listcomprehension'],
    [scene.text(-1) === 'c_header', -1, '`c_header`', 'cimport'],
    [scene.text(-1) === 'once', -1, '`once`', 'once'],
    [scene.text(-1) === 'the', -1, '`the`', 'the'],
    [scene.text(-1) === 'macro' && scene.place === 'statement', -1, '`macro`', 'easymacro'],
  ] as const;
  const found = candidates.find(([matches, , , module]) => matches && !imported(module));
  return found && needs(found[1], found[2], found[3]);
};

const preprocessor: Habit = (scene) => {
  if (scene.text(scene.first) !== '#') return undefined;
  const directive = scene.text(scene.first + 1);
  let help = 'a comment starts with `//`';
  if (directive === 'define') help = 'for a constant, write `alias name = value;`';
  else if (directive.startsWith('if')) help = 'write `version (name) { ... }`';
  else if (directive === 'include') {
    help =
      'write `import std.stdio;` for a module, or `import c_header("stdio.h");` after `macro import std.macro.cimport;`';
  }
  return scene.lacks(scene.first, 1, '`#` lines', help);
};

const arrays: Habit = (scene) => {
  const sized = 'for an array of a given length, write `auto a = new int mut[](10);`';
  if (scene.text(0) === '[' && scene.isWord(-1) && (scene.isWord(-2) || scene.text(-2) === '*')) {
    const help = scene.text(1) === ']' ? `write \`int[] ${scene.text(-1)}\`` : sized;
    return scene.error(0, 1, 'the brackets of an array belong to its type', help);
  }
  const afterLength = scene.isWord(0) && scene.text(-1) === ']' && scene.isNumber(-2);
  const atLength = scene.isNumber(0) && scene.text(-1) === '[' && scene.text(1) === ']';
  if ((afterLength && !scene.parser.startsLine()) || atLength) {
    return scene.error(atLength ? 0 : -2, 1, 'an array type has no length', sized);
  }
  if (scene.text(0) === '{' && scene.text(-1) === '=') {
    const help = 'write `[1, 2]` for an array, or `Point(1, 2)` for a struct';
    return scene.lacks(0, 1, 'initializers in braces', help);
  }
  return undefined;
};

const assignments: Habit = (scene) => {
  if (!scene.parser.atEquals() || scene.parser.textAt(-1) === '=') return undefined;
  const message = 'an assignment is a statement and has no value';
  if (scene.keyword === 'if' || scene.keyword === 'while') {
    const inCondition = scene.place === 'header' || scene.partner(scene.first + 1) > 0;
    if (inCondition) return scene.error(0, 1, message, 'to compare, write `==`');
  }
  if (scene.place !== 'statement' || scene.behind('=', -1) === undefined) return undefined;
  return scene.error(0, 1, message, 'write one assignment after the other');
};

const declarations: Habit = (scene) => {
  const { place, first } = scene;
  const inFunction = place === 'statement' || place === 'arm';
  if (inFunction && first === -1 && scene.text(-1) === 'mut' && scene.text(1) === '=') {
    const help = `write \`mut auto ${scene.text(0)} = ...\``;
    return scene.error(0, 1, `\`${scene.text(0)}\` needs a type or \`auto\``, help);
  }
  if (scene.keyword === 'for' && scene.text(-1) === '(' && scene.text(0) === 'mut') {
    const help = 'copy it inside the loop: `mut auto y = x;`';
    return scene.error(0, 1, 'the variable of a `for ... in` loop cannot be `mut`', help);
  }
  if (scene.text(first) === 'static' && place !== 'member') {
    if (scene.text(first + 1) === 'if') {
      const message = '`static if` is not allowed at module level';
      return inFunction ? undefined : scene.error(first, 2, message, 'use `version (name)`');
    }
    const help = inFunction
      ? 'to compute a value only once, write `once value` with `std.macro.once`'
      : 'to hide a declaration from other modules, write `private`';
    return scene.error(first, 1, 'only a method can be `static`', help);
  }
  if (place === 'member' && scene.text(0) === ':' && /^(public|private)$/.test(scene.text(-1))) {
    return scene.lacks(-1, 2, 'visibility sections', `write \`${scene.text(-1)}\` on each member`);
  }
  if (
    place === 'member' &&
    scene.text(0) === '(' &&
    scene.isWord(-1) &&
    scene.parser.at('{', scene.parser.pastBracket())
  ) {
    const help =
      'a constructor is written `this(...)`; any other method starts with its result type';
    return scene.error(-1, 1, `\`${scene.text(-1)}\` has no result type`, help);
  }
  if (place === 'module' && first === -1 && scene.isWord(-1) && /^[(.=]$/.test(scene.text(0))) {
    if (scene.text(0) === '(' && scene.parser.at('{', scene.parser.pastBracket())) {
      if (!/^(if|for|while)$/.test(scene.text(-1))) {
        return scene.error(-1, 1, `\`${scene.text(-1)}\` has no result type`, resultFirst);
      }
    }
    return scene.error(
      -1,
      1,
      'a statement must be inside a function',
      'put it in `void main() { }`',
    );
  }
  if (scene.text(0) === ':' && scene.isWord(-1) && scene.isWord(1) && scene.keyword !== 'for') {
    if (place === 'header' || place === 'member' || first === -1 || scene.text(-2) === 'auto') {
      const help = `write \`${scene.text(1)} ${scene.text(-1)}\``;
      return scene.error(0, 2, 'a type stands before the name that it declares', help);
    }
  }
  const angle = scene.behind('<');
  if (angle !== undefined && (!inFunction || angle === first + 1) && scene.isWord(angle - 1)) {
    if (scene.text(angle + 2) === '>' || scene.text(angle + 2) === ',') {
      const help = 'declare `struct Box(T)` or `T pick(T)(T a)`, and use `Box!int`';
      return scene.error(angle, 1, 'templates do not take angle brackets', help);
    }
  }
  return undefined;
};

const numbers: Habit = (scene) => {
  if (scene.text(0) === '.' && scene.isNumber(1)) {
    return scene.error(0, 2, 'a number needs a digit before its point', 'write `0.5`, not `.5`');
  }
  if (scene.text(-1) === '.' && scene.isNumber(-2) && !scene.isWord(0)) {
    return scene.error(-2, 2, 'a number needs a digit after its point', 'write `1.0`, not `1.`');
  }
  if (scene.text(-1) === '.' && scene.isNumber(0)) {
    return scene.error(0, 1, 'a member cannot be a number', 'index a tuple with `t[0]`');
  }
  if (scene.isNumber(-1) && scene.parser.touchesPrevious() && /^[uUlL]+$/.test(scene.text(0))) {
    return scene.lacks(0, 1, 'integer suffixes', 'remove it, or write `cast(long) 1`');
  }
  return undefined;
};

const punctuation: Habit = (scene) => {
  const { parser } = scene;
  const text = scene.text(0);
  const previous = parser.textAt(-1);
  if (text === ';' && (scene.first === 0 || /^(if|for|while)$/.test(scene.keyword))) {
    if (scene.first === 0 && previous === '}') {
      return scene.error(0, 1, 'no `;` follows a closing brace', 'remove it');
    }
    if (scene.first === 0 || (previous === ')' && scene.partner(-1) === scene.first + 1)) {
      return scene.lacks(0, 1, 'empty statement', 'remove the `;`, or write `{ }`');
    }
    if (previous === '(')
      return scene.lacks(
        -1,
        2,
        '`for` without a variable',
        'for an endless loop, write `while (true)`',
      );
  }
  const isOperand = scene.isWord(0) || scene.isNumber(0);
  if (isOperand && previous === ')' && scene.text(-3) === '(' && !scene.isWord(-4)) {
    if (scene.isWord(-2) && !parser.startsLine()) {
      return scene.lacks(-3, 3, 'casts in this form', `write \`cast(${scene.text(-2)}) value\``);
    }
  }
  if (text === '~' && /^[=(,&|]$/.test(previous)) {
    return scene.lacks(0, 1, 'prefix `~`', 'to invert bits, write `x ^ -1`');
  }
  if (text === '&' && scene.place === 'header' && scene.isWord(-1)) {
    return scene.lacks(0, 1, 'reference parameters', byReference);
  }
  if (text === '{' && parser.at('=>', -2)) {
    const help = 'drop the arrow before a block: `(x) { return x; }`';
    return scene.error(-2, 2, '`=>` must be followed by an expression', help);
  }
  if (text === '.' && scene.text(1) === 'case' && scene.text(2) === '{') {
    const help = 'for a value, write `x.case(int i: a, string s: b)`';
    return scene.error(2, 1, 'a `.case` with braces is a statement and has no value', help);
  }
  for (const offset of [0, -1]) {
    if (!/^[\u2010-\u2015\u2212]/.test(scene.text(offset))) continue;
    return scene.error(offset, 1, 'this is a typographic dash, not a minus sign', 'write `-`');
  }
  const { kinds } = parser.tokens;
  if (parser.kind === Token.stringStart && kinds[parser.position - 1] === Token.stringEnd) {
    return scene.error(0, 1, 'neighbouring strings are not joined', 'put `~` or `,` between them');
  }
  return undefined;
};

const habits: readonly Habit[] = [
  preprocessor,
  missingMacro,
  foreignOperator,
  foreignKeyword,
  questionColon,
  wordOperator,
  numbers,
  arrays,
  declarations,
  assignments,
  punctuation,
];

/** A better error than the parser's own, if the text shows a known habit. Moves the cursor. */
export function explainHabit(parser: Parser, failure: Failure): Diagnostic | undefined {
  const scene = new Scene(parser, failure);
  for (const habit of habits) {
    const explanation = habit(scene);
    if (explanation !== undefined) return explanation;
  }
  return undefined;
}
