// Macros that stand for a member of a struct, such as `#define st_mtime st_mtim.tv_sec`.

import { evaluate } from './constants.ts';
import { expand } from './expansion.ts';
import { type CExpression, parseConditional } from './expressions.ts';
import { giveUp, type Header, unlessSkipped } from './model.ts';
import { readWhole } from './reader.ts';

/** The names and constant indexes that `record.name` goes through, if `name` is such a macro. */
export function memberPath(header: Header, name: string): (string | number)[] | undefined {
  if (!header.defines.has(name)) return undefined;
  const steps = (expression: CExpression): (string | number)[] => {
    if (expression.kind === 'name') return [expression.name];
    if (expression.kind === 'member') return [...steps(expression.base), expression.name];
    if (expression.kind !== 'index') return giveUp();
    const index = evaluate(expression.index, header);
    return index.kind === 'integer' ? [...steps(expression.base), Number(index.value)] : giveUp();
  };
  return unlessSkipped(() => steps(readWhole(header, expand(header, [name]), parseConditional)));
}
