// Text that ends in a block or a literal breaks inside that, and keeps its start on one line:
//
//     names.each((name) {
//         print(name);
//     });

import type { Expression, Statement } from '../syntax/tree.ts';
import { formOf } from './built-in-macros.ts';
import type { Pieces } from './pieces.ts';

/** The opener of the block or literal in which `node` ends, if it does. */
export function hugOf(
  pieces: Pieces,
  node: Expression | Statement | undefined,
): number | undefined {
  let rest: Expression | Statement | number | undefined = node;
  while (typeof rest === 'object') rest = endOf(pieces, rest);
  return rest !== undefined && pieces.partners[rest] > rest + 1 ? rest : undefined;
}

/** The last part of `node`, or its own opener. */
function endOf(
  pieces: Pieces,
  node: Expression | Statement,
): Expression | Statement | number | undefined {
  switch (node.kind) {
    case 'block':
    case 'caseStatement':
    case 'array':
    case 'map':
      return pieces.lastOpener(node);
    case 'statementExpression':
      return pieces.first(node) + 1;
    case 'caseExpression':
      return node.arms.length === 1 ? node.arms[0].value : pieces.lastOpener(node);
    case 'call':
    case 'new':
      return node.args?.at(-1)?.value;
    case 'lambda':
    case 'functionLiteral':
    case 'parenProperty':
    case 'while':
    case 'for':
    case 'forIn':
    case 'with':
      return node.body;
    case 'if':
      return node.otherwise === undefined ? node.consequent : undefined;
    case 'expression':
      return node.expression;
    case 'variable':
      return node.initializer;
    case 'return':
    case 'cast':
    case 'assignment':
      return node.value;
    case 'assignmentBody':
      return node.assignment;
    case 'newClosure':
      return node.target;
    case 'propagate':
      return node.operand;
    case 'else':
      return node.fallback.kind === 'else' ? undefined : node.fallback;
    case 'macroExpression':
    case 'macroStatement': {
      const form = formOf(node);
      if (form === undefined || form.kind === 'comprehension') return pieces.lastOpener(node);
      if (form.kind !== 'json') return 'quoted' in form ? form.quoted : form.operand;
      return form.json.kind === 'value' ? form.json.value : pieces.first(form.json);
    }
    default:
      return undefined;
  }
}
