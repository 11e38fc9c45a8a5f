// What has an address, and what may be assigned.

import { type DiagnosticDetails, fail, type Help } from '../../source/diagnostic.ts';
import { type Span, spanText } from '../../source/file.ts';
import { isVariable } from '../core/context.ts';
import { quoted } from '../core/entities.ts';
import { withoutLiteral } from '../core/nodes.ts';
import type { Expr, ExprOf } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { pointerTo } from '../typed/types.ts';
import { declareMutable, withWritableElements } from './help-edits.ts';

/** The value that `value` is a field or a lane of, by value. */
function container(value: Expr): Expr | undefined {
  const { kind } = value;
  const isPart = kind === 'field' || (kind === 'index' && value.base.type.kind === 'vector');
  return isPart ? value.base : undefined;
}

export function outermost(value: Expr): Expr {
  const outer = container(value);
  return outer ? outermost(outer) : value;
}

/** Whether it is the value of a map's entry, or a field or lane of one. */
export function liesInEntry(value: Expr): boolean {
  return outermost(value).kind === 'mapIndex';
}

/** Whether writing through its address would change the original. */
export function isAddressable(value: Expr): boolean {
  const root = outermost(value);
  if (root.kind === 'local') return root.local.mutable;
  if (root.kind === 'index') return root.base.type.kind !== 'array' || root.base.type.mutable;
  if (root.kind === 'objectField') return !isTemporary(root.base) || root.field.mutable;
  return root.kind === 'dereference';
}

/** Whether reading it twice is the same as reading it once. */
export function isSimplePlace(value: Expr): boolean {
  if (value.kind === 'field' || value.kind === 'objectField') return isSimplePlace(value.base);
  if (value.kind === 'dereference') return isSimplePlace(value.operand);
  return value.kind === 'local' || value.kind === 'hole';
}

const lastingKinds = new Set<Expr['kind']>([
  'local',
  'hole',
  'dereference',
  'externalVariable',
  'bitCast',
  'zero',
  'string',
  'once',
]);

/** Whether it is a new value, which nothing else keeps alive. */
export function isTemporary(value: Expr): boolean {
  switch (value.kind) {
    case 'field':
    case 'objectField':
      return isTemporary(value.base);
    case 'index':
    case 'slice':
      return value.base.type.kind !== 'pointer' && isTemporary(value.base);
    case 'retype':
    case 'toInterface':
    case 'instanceOf':
    case 'wrap':
    case 'dispatch':
      return isTemporary(value.operand);
    case 'if':
      return value.alternative?.type.kind !== 'bottom' || isTemporary(value.consequent);
    case 'lifetime':
      return value.action === 'leak' ? isTemporary(value.operand) : value.action !== 'borrow';
    default:
      return !lastingKinds.has(value.kind);
  }
}

const placeKinds = new Set<Expr['kind']>([
  'local',
  'field',
  'objectField',
  'index',
  'dereference',
  'mapIndex',
]);

/** The same value, but neither a place nor a literal. */
export function asValue(value: Expr, span: Span): Expr {
  if (value.kind === 'integer' || value.kind === 'float') return withoutLiteral(value, span);
  const isPlace = placeKinds.has(value.kind);
  return isPlace ? { kind: 'retype', type: value.type, span, operand: value } : value;
}

interface Refusal extends DiagnosticDetails {
  readonly cause: string;
}

function whyNotAssignable(target: Expr, root = outermost(target)): Refusal | undefined {
  switch (root.kind) {
    case 'dereference':
      return undefined;
    case 'local':
      return whyImmutable(root, root === target);
    case 'objectField':
      return whyFieldIsFixed(root);
    case 'index':
      if (isAddressable(root)) return undefined;
      return {
        cause: `the elements of ${quoted(root.base.type)} are read-only`,
        help: [writableElements(root, '; `.dup` makes one from any array')],
      };
    case 'mapIndex':
      return whyNotAssignable(root.map);
    case 'externalVariable':
      return { cause: 'an `extern(C)` variable is read-only' };
    case 'hole':
      return { cause: 'the subject of `.( )` is read-only' };
    default:
      return { cause: 'it is a value, not a variable, field or element' };
  }
}

export function writableElements({ type, base }: ExprOf<'index'>, addition = ''): Help {
  const help = `use \`${typeName(type)} mut[]\`${addition}`;
  return base.kind === 'local' ? withWritableElements(help, base.local) : help;
}

function whyImmutable({ local, span }: ExprOf<'local'>, whole: boolean): Refusal | undefined {
  if (local.mutable) return undefined;
  if (local.name === 'this') return { cause: '`this` always means the same object' };
  if (local.name === '') return { cause: 'it is part of a value that is not mutable' };
  return {
    cause: `${spanText(span) === local.name && whole ? 'it' : `\`${local.name}\``} is not mutable`,
    help: [declareMutable(local)],
  };
}

function whyFieldIsFixed({ base, field }: ExprOf<'objectField'>): Refusal | undefined {
  const underConstruction =
    base.kind === 'local' && base.local.name === 'this' && base.local.owner.isConstructor;
  if (field.mutable || underConstruction) return undefined;
  return {
    cause: `the field \`${field.name}\` is not mutable`,
    help: [declareMutable(field)],
  };
}

export function requireAssignable(target: Expr, action = 'assign to'): void {
  const root = outermost(target);
  const refusal = whyNotAssignable(target, root);
  if (refusal) fail(target.span, `cannot ${action} ${spelling(target)}: ${refusal.cause}`, refusal);
  if (root.kind === 'local' && isVariable(root.local)) root.local.onAssignment?.(target.span);
}

/** As `requireAssignable`, for what needs the storage itself and so cannot use a map's entry. */
export function requirePlace(target: Expr, action: string): void {
  if (liesInEntry(target)) {
    fail(target.span, `cannot ${action} an entry of a map, which moves when the map grows`, {
      help: ['copy the entry to a variable, and store it back afterwards'],
    });
  }
  requireAssignable(target, action);
}

function spelling({ span }: Expr): string {
  const text = spanText(span);
  return text.length > 0 && text.length <= 40 && !text.includes('\n') ? `\`${text}\`` : 'this';
}

export function addressOf(operand: Expr, span: Span): Expr {
  const record = operand.kind === 'field' ? operand.base.type : undefined;
  if (
    operand.kind === 'field' &&
    (record?.kind === 'struct' || record?.kind === 'union') &&
    record.fields[operand.index]?.bits
  ) {
    fail(span, 'a bit-field has no address');
  }
  if (!isAddressable(operand) && outermost(operand).kind !== 'externalVariable') {
    requirePlace(operand, 'take the address of');
  }
  return { kind: 'addressOf', type: pointerTo(operand.type), span, operand };
}
