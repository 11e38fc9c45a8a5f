// How code ends: `missing-return`, `main-result` and `unreachable-code`.

import { type Diagnostic, warningAt } from '../../source/diagnostic.ts';
import { appendLines, fix, remove, rewriting } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { withImport } from '../../syntax/recovery/import-edits.ts';
import { restOfBlock } from '../../syntax/recovery/places.ts';
import { quoted } from '../core/entities.ts';
import type { Fn } from '../typed/declarations.ts';
import type { Expr, ExprOf } from '../typed/tree.ts';
import type { Suspicion } from './findings.ts';
import type { Reach } from './reach.ts';

export function isMain({ name, parent, receiver }: Fn): boolean {
  return name === 'main' && !parent && !receiver;
}

/** Whether the checker has put `last` at the end of the body `span`, for want of a `return`. */
export function isImpliedEnd(last: Expr, span: Span): boolean {
  const isEnding = last.kind === 'return' || last.kind === 'fail';
  return isEnding && last.span.end === span.end && last.span.start >= span.end - 1;
}

export function missingReturn(fn: Fn, end: Expr, reach: Reach): Suspicion | undefined {
  const value = end.kind === 'return' ? end.value : undefined;
  // Anything else is the `void` that the result allows.
  if (value && (value.kind !== 'zero' || value.type.kind === 'void')) return undefined;
  if (isMain(fn)) return undefined;
  const { span } = end;
  return (knowledge) => {
    if (!knowledge.reaches(reach)) return undefined;
    const isNamed = !fn.lambda && spanText(fn.span) === fn.name;
    const subject = isNamed ? `\`${fn.name}\`` : 'this function';
    const { result } = fn;
    const zero = result.kind === 'sum' ? 'a sum that holds nothing' : `a zero ${quoted(result)}`;
    const outcome = value ? `it then returns ${zero}` : 'the program then stops';
    const message = `${subject} can reach its end without a result, and ${outcome}`;
    const help = 'add a `return`, or `unreachable;` if it cannot get there';
    return warningAt('missing-return', fn.span, message, {
      related: [{ span, message: 'it ends here' }],
      help: [spanText(span) === '}' ? fix(help, appendLines(span, ['unreachable;'])) : help],
    });
  };
}

export function resultOfMain({ value, span }: ExprOf<'return'>): Diagnostic | undefined {
  const number = value.kind === 'wrap' ? value.operand : value;
  if (number.type.kind !== 'integer' || number.kind === 'zero') return undefined;
  if (number.kind === 'integer' && number.value === 0n) return undefined;
  return warningAt('main-result', span, 'the result of `main` is ignored: the exit status is 0', {
    help: [
      withImport(
        rewriting(
          'call `exit(status)` from `c.stdlib`, or return an `Error`',
          span,
          /return ([^;]+);/,
          'exit($1);',
        ),
        'import c.stdlib : exit;',
      ),
    ],
  });
}

/** `statement` follows `previous`, which never ends in the ordinary way. */
export function unreachableAfter(previous: Expr, statement: Expr): Diagnostic | undefined {
  const [before, span] = [previous.span, statement.span];
  // What the checker adds to a block has the place of something that stands earlier.
  if (span.file !== before.file || span.start < before.end) return undefined;
  // Other compilers ask for these after an endless loop, and they do no harm.
  const isJump = previous.kind === 'return' || previous.kind === 'jump';
  if (
    statement.kind === 'fail' ||
    (statement.kind === 'return' && !isJump && previous.kind !== 'if')
  ) {
    return undefined;
  }
  const help = 'remove it, or move it up';
  const rest = restOfBlock(span);
  return warningAt('unreachable-code', span, 'this code never runs', {
    related: [{ span: before, message: 'nothing goes on after this' }],
    help: [rest ? fix(help, remove(rest)) : help],
  });
}

/** `a else b`, where nothing in `a` goes to the `else`. */
export function unusedFallback(node: ExprOf<'if'>): Diagnostic | undefined {
  const { condition, consequent, alternative, label, span } = node;
  if (condition.span !== span || label.used || !alternative || node.setup) return undefined;
  if (consequent.kind === 'block' && !consequent.result) return undefined;
  const isCase = /\.\s*case\s*\(/.test(spanText(consequent.span));
  const help = isCase
    ? 'for the values that a `case` does not list, add the arm `default: value`'
    : 'write `?` after the value that may be `null` or `:else`';
  const message = 'this fallback never runs: no `?` or `breakelse` before the `else` leads to it';
  return warningAt('unreachable-code', alternative.span, message, { help: [help] });
}
