// `missing-case`: a `case` on an enum that has no arm for an entry. The checker has made it a block
// that keeps the subject in a hidden variable, followed by a chain of `if`.

import { type Diagnostic, warningAt } from '../../source/diagnostic.ts';
import { spanWithin } from '../../source/file.ts';
import { armFixes } from '../statements/missing-arms.ts';
import type { Local } from '../typed/declarations.ts';
import type { Expr, ExprOf } from '../typed/tree.ts';

/** A `case` with constant labels and no `default`. */
export interface OpenCase {
  /** The test that comes last. */
  readonly last: ExprOf<'if'>;
  readonly missing: readonly string[];
}

/** Adds the labels that `test` compares `subject` with. Fails if it does anything else. */
function addLabels(test: Expr, subject: Local, labels: Set<number>): boolean {
  if (test.kind === 'logical') {
    return addLabels(test.left, subject, labels) && addLabels(test.right, subject, labels);
  }
  if (test.kind !== 'equals' || test.right.kind !== 'integer') return false;
  labels.add(Number(test.right.value));
  return test.left.kind === 'local' && test.left.local === subject;
}

export function openCaseIn({ body, result }: ExprOf<'block'>): OpenCase | undefined {
  const first = body[0];
  if (first?.kind !== 'let' || first.local.name !== '') return undefined;
  const { type } = first.local;
  if (type.kind !== 'enum' && type.kind !== 'bool') return undefined;
  const labels = new Set<number>();
  let last: ExprOf<'if'> | undefined;
  let rest: Expr | undefined = result ?? body[1];
  while (rest?.kind === 'if') {
    if (!addLabels(rest.condition, first.local, labels)) return undefined;
    last = rest;
    rest = rest.alternative;
    // A statement has each branch in a block, and an expression its failure.
    if (rest?.kind === 'block') rest = rest.body[0];
  }
  const isOpen = !rest || (rest.kind === 'fail' && rest.reason === 'unhandledCase');
  if (!last || !isOpen) return undefined;
  const entries =
    type.kind === 'enum' ? type.entries.map((entry) => `${type.name}.${entry}`) : ['false', 'true'];
  return { last, missing: entries.filter((_, index) => !labels.has(index)) };
}

export function missingCase({ span, result }: ExprOf<'block'>, { missing }: OpenCase): Diagnostic {
  const names = missing.slice(0, 5).map((name) => `\`${name}\``);
  const list = names.join(', ') + (missing.length > 5 ? ` and ${missing.length - 5} more` : '');
  const outcome = result ? 'the program stops there' : 'it does nothing there';
  const lineEnd = span.file.text.indexOf('\n', span.start);
  const head = lineEnd < 0 ? span : spanWithin(span, span.start, Math.min(span.end, lineEnd));
  return warningAt('missing-case', head, `this \`case\` has no arm for ${list}, so ${outcome}`, {
    help: ['add the missing arms, or `default:`'],
    fixes: armFixes(span, missing),
  });
}
