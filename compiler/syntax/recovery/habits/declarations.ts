// Declarations as other languages write them.

import {
  fix,
  insertAfter,
  insertBefore,
  remove,
  removeWord,
  replace,
} from '../../../source/edits.ts';
import type { Habit } from './scene.ts';
import { resultFirst } from './words.ts';

export const arrays: Habit = (scene) => {
  const sized = 'for an array of a given length, write `auto a = new int mut[](10);`';
  if (scene.text(0) === '[' && scene.isWord(-1) && (scene.isWord(-2) || scene.text(-2) === '*')) {
    const [type, name] = [scene.text(-2), scene.text(-1)];
    const moved = fix(
      `write \`${type}[] ${name}\``,
      insertAfter(scene.span(-2), '[]'),
      remove(scene.span(0, 2)),
    );
    const help =
      scene.text(1) === ']'
        ? moved
        : scene.rewriting(sized, 0, /(\w+\**) (\w+)\[([^\]]+)\];/, 'auto $2 = new $1 mut[]($3);');
    return scene.error(0, 1, 'the brackets of an array belong to its type', help);
  }
  // In `[n for n in [1, 2] base 0]`, the brackets are a literal: no type stands before them.
  const afterLength =
    scene.isWord(0) &&
    scene.text(-1) === ']' &&
    scene.isNumber(-2) &&
    scene.text(-3) === '[' &&
    scene.text(-4) !== 'in';
  const atLength = scene.isNumber(0) && scene.text(-1) === '[' && scene.text(1) === ']';
  if ((afterLength && !scene.parser.startsLine()) || atLength) {
    const help =
      scene.text(-3) === 'new'
        ? scene.rewriting(sized, 0, /\[(\d+)\]/, ' mut[]($1)')
        : scene.rewriting(sized, 0, /(\w+\**)\[(\d+)\] (\w+);/, 'auto $3 = new $1 mut[]($2);');
    return scene.error(atLength ? 0 : -2, 1, 'an array type has no length', help);
  }
  if (scene.text(0) === '{' && scene.text(-1) === '=') {
    const help = 'write `[1, 2]` for an array, or `Point(1, 2)` for a struct';
    const type = scene.text(-3);
    const [open, close] = scene.isWord(-3) && type !== 'auto' ? [`${type}(`, ')'] : '[]';
    const edits = [replace(scene.span(0), open), replace(scene.span(scene.partner(0)), close)];
    return scene.lacks(
      0,
      1,
      'initializers in braces',
      scene.partner(0) > 0 ? fix(help, ...edits) : help,
    );
  }
  return undefined;
};

export const declarations: Habit = (scene) => {
  const { place, first } = scene;
  const inFunction = place === 'statement' || place === 'arm';
  if (inFunction && first === -1 && scene.text(-1) === 'mut' && scene.text(1) === '=') {
    const help = scene.replacing(`write \`mut auto ${scene.text(0)} = ...\``, -1, 1, 'mut auto');
    return scene.error(0, 1, `\`${scene.text(0)}\` needs a type or \`auto\``, help);
  }
  if (scene.keyword === 'for' && scene.text(first + 1) === 'mut' && scene.text(-1) === 'in') {
    const help = 'copy it inside the loop: `mut auto y = x;`';
    return scene.error(first + 1, 1, 'the variable of a `for ... in` loop cannot be `mut`', help);
  }
  if (scene.text(first) === 'static' && place !== 'member' && scene.text(first + 1) !== 'if') {
    const help = inFunction
      ? 'to compute a value only once, write `once value` with `std.macro.once`'
      : scene.replacing(
          'to hide a declaration from other modules, write `private`',
          first,
          1,
          'private',
        );
    return scene.error(first, 1, 'only a method can be `static`', help);
  }
  if (
    inFunction &&
    /^(else|for|typeof)$/.test(scene.text(first + 1)) &&
    scene.text(first + 2) === '='
  ) {
    const message = `a variable cannot be named \`${scene.text(first + 1)}\``;
    return scene.error(first + 1, 1, message, 'choose another name');
  }
  if (place === 'member' && scene.text(-2) === 'final') {
    return scene.error(
      -2,
      1,
      'only a class can be `final`',
      fix('for a field or a method, remove it', removeWord(scene.span(-2))),
    );
  }
  if (place === 'member' && scene.text(-1) === 'override' && scene.text(-2) === ')') {
    return scene.error(
      -1,
      1,
      '`override` stands before the result type',
      scene.rewriting('move it to the front', -1, /(\S.*\)) override/, 'override $1'),
    );
  }
  if (place === 'module' && scene.text(first) === 'module') {
    const help = 'only comments can stand above it, and a file has one';
    return scene.error(first, 1, 'the `module` line must come first', help);
  }
  if (place !== 'header' && scene.isWord(0) && scene.isWord(-1) && scene.text(-2) === ',') {
    if (
      scene.isWord(first + 1) &&
      /^[,=]$/.test(scene.text(first + 2)) &&
      /^[;,=}]$/.test(scene.text(1))
    ) {
      const message = 'each type needs a declaration of its own';
      return scene.error(
        -2,
        1,
        message,
        scene.replacing('write `;` instead of this `,`', -2, 1, ';'),
      );
    }
  }
  if (
    place === 'member' &&
    scene.text(0) === '(' &&
    scene.isWord(-1) &&
    scene.parser.at('{', scene.parser.pastBracket())
  ) {
    const help =
      'a constructor is written `this(...)`; any other method starts with its result type';
    return scene.error(
      -1,
      1,
      `\`${scene.text(-1)}\` has no result type`,
      scene.replacing(help, -1, 1, 'this'),
    );
  }
  if (place === 'module' && first === -1 && scene.isWord(-1) && /^[(.=]$/.test(scene.text(0))) {
    if (scene.text(0) === '(' && scene.parser.at('{', scene.parser.pastBracket())) {
      if (!/^(if|for|while)$/.test(scene.text(-1))) {
        return scene.error(
          -1,
          1,
          `\`${scene.text(-1)}\` has no result type`,
          fix(resultFirst, insertBefore(scene.span(-1), 'void ')),
        );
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
      const swapped = `${scene.text(1)} ${scene.text(-1)}`;
      const start = scene.text(-2) === 'auto' ? -2 : -1;
      const advice = `write \`${swapped}\``;
      const isWholeType = /^[,;=)]$/.test(scene.text(2));
      const help = isWholeType ? scene.replacing(advice, start, 2 - start, swapped) : advice;
      return scene.error(0, 2, 'a type stands before the name that it declares', help);
    }
  }
  const angle = scene.behind('<');
  if (angle !== undefined && (!inFunction || angle === first + 1) && scene.isWord(angle - 1)) {
    if (scene.text(angle + 2) === '>' || scene.text(angle + 2) === ',') {
      const help = 'declare `struct Box(T)` or `T pick(T)(T a)`, and use `Box!int`';
      const declares =
        /^(struct|class|interface)$/.test(scene.text(angle - 2)) || scene.text(angle + 3) === '(';
      const advice = scene.rewriting(help, angle, /<([\w, [\]*]+)>/, declares ? '($1)' : '!($1)');
      return scene.error(angle, 1, 'templates do not take angle brackets', advice);
    }
  }
  return undefined;
};
