// C's `_Bool` behind a pointer. It has one byte, where Neat's `bool` has four.

import type { BehavingType, TypeBehaviour } from '../core/macro-hooks.ts';
import { retype } from '../core/nodes.ts';
import type { Expr } from '../typed/tree.ts';
import { boolType, stringType, ubyteType } from '../typed/types.ts';
import { plainNumeric } from './c-values.ts';

/** Whether an integer is not zero. */
export function isNonZero(operand: Expr): Expr {
  return { kind: 'truth', type: boolType, span: operand.span, operand };
}

function asBool(value: Expr): Expr {
  return isNonZero(retype(value, ubyteType));
}

const declines = () => undefined;

/** That of a type which does nothing of its own. */
export const plainBehaviour: TypeBehaviour = {
  member: declines,
  callMember: declines,
  assignMember: declines,
  convertTo: declines,
  convertFrom: declines,
  truth: declines,
  index: declines,
  assignIndex: declines,
  binary: declines,
  call: declines,
};

export const cBoolType: BehavingType = {
  kind: 'macro',
  name: '_Bool',
  representation: ubyteType,
  zeroInitializable: true,
  behaviour: {
    ...plainBehaviour,
    truth: (_context, value) => asBool(value),
    convertTo(_context, value, target) {
      const converts = target === boolType || target.kind === 'integer';
      return converts ? plainNumeric(asBool(value), target) : undefined;
    },
    convertFrom(_context, value) {
      const isBit = value.kind === 'integer' && (value.value === 0n || value.value === 1n);
      if (value.type !== boolType && !isBit) return undefined;
      return retype(plainNumeric(value, ubyteType), cBoolType);
    },
    member(_context, base, name, span) {
      if (!base || name !== 'toString') return undefined;
      return { kind: 'format', type: stringType, span, parts: [asBool(base)] };
    },
  },
};
