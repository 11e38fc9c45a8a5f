// Operators, literals and punctuation as other languages write them.

import { fix, insertAfter, insertBefore, removeWord } from '../../../source/edits.ts';
import { spanText } from '../../../source/file.ts';
import { Token } from '../../lexer/tokens.ts';
import type { Habit, Rewrite } from './scene.ts';
import { byReference, inference, outerLoop } from './words.ts';

/** A name, maybe with members, indexes and plain calls. */
const operand = String.raw`[\w.]+(?:[([][^()[\]]*[)\]][\w.]*)*`;

const shiftAssignment: Rewrite = [/([\w.]+)\s*(<<|>>>?)=\s*([\w.]+);/, '$1 = $1 $2 $3;'];

/** Operators of other languages: their text, what to write instead, and the edit. */
const foreignOperators: readonly (readonly [string, string, string | Rewrite])[] = [
  ['->', 'write `.`, which also looks through a pointer; a lambda is `x => x + 1`', '.'],
  ['::', 'write `.`; the names of an imported module need no prefix', '.'],
  [':=', inference, [/(\w+)\s*:=/, 'auto $1 =']],
  ['===', 'write `==` for equal values, or `is` for the same object', '=='],
  ['!==', 'write `!=` for different values, or `!is` for different objects', '!='],
  ['>>>=', 'write `x = x >>> n;`', shiftAssignment],
  ['<<=', 'write `x = x << n;`', shiftAssignment],
  ['>>=', 'write `x = x >> n;`', shiftAssignment],
  ['<>', 'write `!=`', '!='],
  [
    '..=',
    'a range leaves out its end: write `a .. b + 1`',
    [new RegExp(String.raw`\.\.=\s*(${operand})`), '.. $1 + 1'],
  ],
];

export const foreignOperator: Habit = (scene) => {
  for (const [operator, help, spelling] of foreignOperators) {
    for (let offset = 0; offset > -operator.length && offset >= scene.first; offset--) {
      if (!scene.parser.at(operator, offset)) continue;
      const advice =
        typeof spelling === 'string'
          ? scene.replacing(help, offset, operator.length, spelling)
          : scene.rewriting(help, offset, ...spelling);
      return scene.lacks(offset, operator.length, `\`${operator}\` operator`, advice);
    }
  }
  return undefined;
};

const logicWords = new Map([
  ['and', '&&'],
  ['or', '||'],
]);

/** What to write instead, in words and with the operands as `$1` and `$2`. */
const wordOperators = new Map([
  [
    'in',
    ['for a hash map, write `map.has(key)`; to iterate, write `for (x in items)`', '$2.has($1)'],
  ],
  ['as', ['write `cast(int) x`, or `x.instanceOf(Class)`', 'cast($2) $1']],
  ['instanceof', ['write `x.instanceOf(Class)`', '$1.instanceOf($2)']],
]);

const wordOperation = new RegExp(`(${operand}|"[^"]*") (?:in|as|instanceof) (${operand})`);

export const wordOperator: Habit = (scene) => {
  if (scene.text(-1) === 'not')
    return scene.lacks(
      -1,
      1,
      '`not` operator',
      fix('write `!`', { ...removeWord(scene.span(-1)), replacement: '!' }),
    );
  const logic = logicWords.get(scene.text(0));
  const [advice, rewritten] = wordOperators.get(scene.text(0)) ?? [];
  const help = logic
    ? scene.replacing(`write \`${logic}\``, 0, 1, logic)
    : advice && scene.rewriting(advice, 0, wordOperation, rewritten ?? '');
  if (!help || scene.keyword === 'for' || scene.keyword === 'import') return undefined;
  if (scene.behind('[') !== undefined && scene.text(0) === 'in') return undefined;
  return scene.lacks(0, 1, `\`${scene.text(0)}\` operator`, help);
};

export const questionColon: Habit = (scene) => {
  let colon = 0;
  for (; scene.text(colon) !== ':'; colon++) {
    if (colon > 100 || scene.text(colon) === ';' || scene.text(colon) === '{') return undefined;
  }
  const mark = scene.behind('?');
  if (mark === undefined || scene.behind('case') !== undefined) return undefined;
  if (mark < -1 && scene.parser.touchesPrevious(mark)) return undefined;
  // Only the whole of a value or an argument, with at most one level of brackets in each part.
  const part = String.raw`(?:[^?:;,()]|\([^()]*\))+?`;
  const start = String.raw`(?<=[^=!<>]= |\breturn |=> |, |\()(?! )`;
  const choice = new RegExp(
    String.raw`${start}(${part})\s*\?\s*(${part})\s*:\s*(${part})(?=[;,)])`,
  );
  const help = scene.rewriting('write `a if condition else b`', mark, choice, '$2 if $1 else $3');
  return scene.lacks(mark, 1, '`?:` operator', help);
};

export const assignments: Habit = (scene) => {
  if (!scene.parser.atEquals() || scene.parser.textAt(-1) === '=') return undefined;
  const message = 'an assignment is a statement and has no value';
  if (scene.keyword === 'if' || scene.keyword === 'while') {
    const inCondition = scene.place === 'header' || scene.partner(scene.first + 1) > 0;
    if (inCondition)
      return scene.error(0, 1, message, scene.replacing('to compare, write `==`', 0, 1, '=='));
  }
  if (scene.place !== 'statement' || scene.behind('=', -1) === undefined) return undefined;
  return scene.error(0, 1, message, 'write one assignment after the other');
};

export const numbers: Habit = (scene) => {
  if (scene.text(0) === '.' && scene.isNumber(1)) {
    return scene.error(
      0,
      2,
      'a number needs a digit before its point',
      scene.replacing('write `0.5`, not `.5`', 0, 1, '0.'),
    );
  }
  if (scene.text(-1) === '.' && scene.isNumber(-2) && !scene.isWord(0)) {
    return scene.error(
      -2,
      2,
      'a number needs a digit after its point',
      scene.replacing('write `1.0`, not `1.`', -1, 1, '.0'),
    );
  }
  if (scene.text(-1) === '.' && scene.isNumber(0)) {
    return scene.error(
      0,
      1,
      'a member cannot be a number',
      scene.replacing('index a tuple with `t[0]`', -1, 2, `[${spanText(scene.span(0))}]`),
    );
  }
  if (scene.isNumber(-1) && scene.parser.touchesPrevious() && /^[uUlL]+$/.test(scene.text(0))) {
    return scene.lacks(
      0,
      1,
      'integer suffixes',
      scene.replacing('remove it, or write `cast(long) 1`', 0, 1, ''),
    );
  }
  return undefined;
};

export const punctuation: Habit = (scene) => {
  const { parser } = scene;
  const text = scene.text(0);
  const previous = parser.textAt(-1);
  if (text === ';' && (scene.first === 0 || /^(if|for|while)$/.test(scene.keyword))) {
    if (scene.first === 0 && previous === '}') {
      return scene.error(
        0,
        1,
        'no `;` follows a closing brace',
        scene.replacing('remove it', 0, 1, ''),
      );
    }
    if (scene.first === 0 || (previous === ')' && scene.partner(-1) === scene.first + 1)) {
      return scene.lacks(
        0,
        1,
        'empty statement',
        scene.replacing('remove the `;`, or write `{ }`', 0, 1, scene.first === 0 ? '' : ' { }'),
      );
    }
    if (previous === '(' && scene.parser.textAt(-2) === 'for')
      return scene.lacks(
        -1,
        2,
        '`for` without a variable',
        scene.rewriting(
          'for an endless loop, write `while (true)`',
          0,
          /for\s*\(\s*;\s*;\s*\)/,
          'while (true)',
        ),
      );
  }
  const isOperand = scene.isWord(0) || scene.isNumber(0);
  if (isOperand && previous === ')' && scene.text(-3) === '(' && !scene.isWord(-4)) {
    if (scene.isWord(-2) && !parser.startsLine()) {
      return scene.lacks(
        -3,
        3,
        'casts in this form',
        scene.replacing(`write \`cast(${scene.text(-2)}) value\``, -3, 1, 'cast('),
      );
    }
  }
  if (text === ')' && previous === '*' && scene.text(-3) === '(' && !scene.isWord(-4)) {
    return scene.lacks(
      -3,
      4,
      'casts in this form',
      scene.replacing(`write \`cast(${scene.text(-2)}*) value\``, -3, 1, 'cast('),
    );
  }
  if (text === '~' && /^[=(,&|]$/.test(previous)) {
    const inverted = new RegExp(`~(${operand}|\\([^()]*\\))`);
    const help = scene.rewriting('to invert bits, write `x ^ -1`', 0, inverted, '($1 ^ -1)');
    return scene.lacks(0, 1, 'prefix `~`', help);
  }
  if (text === '&' && scene.place === 'header' && scene.isWord(-1)) {
    return scene.lacks(0, 1, 'reference parameters', byReference);
  }
  if (text === '{' && parser.at('=>', -2)) {
    const help = 'drop the arrow before a block: `(x) { return x; }`';
    return scene.error(
      -2,
      2,
      '`=>` must be followed by an expression',
      scene.replacing(help, -2, 2, ''),
    );
  }
  if (text === '.' && scene.text(1) === 'case' && scene.text(2) === '{') {
    const help = 'for a value, write `x.case(int i: a, string s: b)`';
    return scene.error(2, 1, 'a `.case` with braces is a statement and has no value', help);
  }
  for (const offset of [0, -1]) {
    if (!/^[\u2010-\u2015\u2212]/.test(scene.text(offset))) continue;
    return scene.error(
      offset,
      1,
      'this is a typographic dash, not a minus sign',
      scene.replacing('write `-`', offset, 1, `-${scene.text(offset).slice(1)}`),
    );
  }
  const { kinds } = parser.tokens;
  if (parser.kind === Token.stringStart && kinds[parser.position - 1] === Token.stringEnd) {
    return scene.error(
      0,
      1,
      'neighbouring strings are not joined',
      fix('put `~` or `,` between them', insertBefore(scene.span(0), '~ ')),
    );
  }
  return undefined;
};

/** `outer: for (...)` */
export const labels: Habit = (scene) => {
  const isLabel = scene.text(0) === ':' && scene.first === -1 && scene.isWord(-1);
  const isLoop = /^(for|while|do|foreach)$/.test(scene.text(1));
  return isLabel && isLoop ? scene.lacks(-1, 2, 'labels', outerLoop) : undefined;
};

/** Without its `;`, a lone name takes the first word of the next line for a variable's name. */
export const unfinishedCall: Habit = (scene) => {
  const { first, parser } = scene;
  const second = first + 1;
  if (scene.place !== 'statement' || second >= 0 || !scene.isWord(first)) return undefined;
  if (!scene.isWord(second) || !parser.startsLine(second)) return undefined;
  const message = `expected \`;\`, found \`${scene.text(second)}\``;
  return scene.error(
    second,
    1,
    message,
    fix(`add \`;\` after \`${scene.text(first)}\``, insertAfter(scene.span(first), ';')),
  );
};
