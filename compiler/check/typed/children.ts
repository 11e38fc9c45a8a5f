// The operands of each kind of node, for the analyses that look at a whole tree.

import { none } from '../../source/lists.ts';
import type { Expr } from './tree.ts';

/** The cases are tried in order, so the commonest kinds come first. None has a default. */
export function childrenOf(node: Expr): readonly (Expr | undefined)[] {
  switch (node.kind) {
    case 'local':
    case 'integer':
    case 'hole':
    case 'string':
      return none;
    case 'arithmetic':
    case 'order':
    case 'equals':
    case 'logical':
    case 'concat':
      return [node.left, node.right];
    case 'block':
      return node.result ? node.body.concat(node.result) : node.body;
    case 'let':
    case 'return':
    case 'once':
      return [node.value];
    case 'field':
    case 'objectField':
      return [node.base];
    case 'call':
      return node.receiver ? [node.receiver.value, ...node.args] : node.args;
    case 'assign':
    case 'modify':
    case 'append':
    case 'emplace':
      return [node.target, node.value];
    case 'if':
      return [node.setup, node.condition, node.consequent, node.alternative];
    case 'sequence':
      return node.body;
    case 'index':
      return [node.base, node.index];
    case 'loop':
      return [node.condition, node.body, node.step];
    case 'mapIndex':
      return [node.map, node.key];
    case 'aggregate':
      return node.items;
    case 'newArray':
      return [node.length];
    case 'construct':
    case 'intrinsic':
      return node.args;
    case 'format':
      return node.parts;
    case 'dispatch':
      return [node.operand, ...node.arms.map((arm) => arm.value)];
    case 'inspect':
      return [node.operand, node.body];
    case 'slice':
      return [node.base, node.from, node.to];
    case 'mapOperation':
      return [node.map, ...node.args];
    case 'newMap':
      return [node.slots];
    case 'callIndirect':
      return [node.callee, ...node.args];
    case 'delegate':
      return [node.receiver?.value];
    case 'defer':
      return [node.action];
    case 'match':
      return [node.subject, ...node.arms.map((arm) => arm.body)];
    case 'forArray':
      return [node.array, node.body];
    case 'fail':
      return [node.message];
    case 'float':
    case 'zero':
    case 'externalVariable':
    case 'functionPointer':
    case 'lambda':
    case 'closure':
    case 'jump':
      return none;
    case 'dereference':
    case 'splat':
    case 'numeric':
    case 'retype':
    case 'bitCast':
    case 'toInterface':
    case 'instanceOf':
    case 'arrayCast':
    case 'wrap':
    case 'truth':
    case 'not':
    case 'addressOf':
    case 'hash':
    case 'swizzle':
    case 'arrayProperty':
    case 'lifetime':
      return [node.operand];
  }
}

/** Whether `test` holds for `root` or anything in it. It visits parents before their children. */
export function someNode(root: Expr, test: (node: Expr) => boolean): boolean {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (test(node)) return true;
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (child) pending.push(child);
    }
  }
  return false;
}
