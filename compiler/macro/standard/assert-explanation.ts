// Checks an assertion's condition so that each operand is evaluated once and can be shown later.

import { toValue } from '../../check/calls/calls.ts';
import type { Context } from '../../check/core/context.ts';
import { checkEntity, checkValue } from '../../check/core/doors.ts';
import { isExpr } from '../../check/core/entities.ts';
import { block, choose, emplace, not, temporary, zero } from '../../check/core/nodes.ts';
import { format } from '../../check/expressions/formatting.ts';
import { binary, negate } from '../../check/expressions/operators.ts';
import type { Expr } from '../../check/typed/tree.ts';
import {
  boolType,
  charType,
  floatType,
  intType,
  stringType,
  type Type,
  ubyteType,
} from '../../check/typed/types.ts';
import { cast, truthOf } from '../../check/types/casts.ts';
import { isMapLiteral } from '../../check/types/map-literals.ts';
import { isSimplePlace } from '../../check/types/places.ts';
import { hasVisibleCopies } from '../../check/types/properties.ts';
import { textOfBytes } from '../../source/bytes.ts';
import { spanText } from '../../source/file.ts';
import type { Binary, Expression } from '../../syntax/tree.ts';
import { losesDetail, withTellingTexts, words } from './assert-exact.ts';

/** The parts of a format string. Making them fails for a value that cannot be shown. */
type Why = () => Expr[];

interface Explained {
  readonly value: Expr;
  readonly why: Why | undefined;
}

/** `value` evaluates an operand, and `again` gives the same value afterwards. */
interface Kept {
  readonly value: Expr;
  readonly again: Expr;
}

export class Explainer {
  readonly declarations: Expr[] = [];
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  explain(node: Expression, negated: boolean): Explained {
    const { context } = this;
    const { span } = node;
    if (node.kind === 'binary') {
      return node.operator === '&&' || node.operator === '||'
        ? this.explainLogic(node, negated)
        : this.explainOperator(node);
    }
    if (node.kind === 'unary' && node.operator === '!') {
      const { value, why } = this.explain(node.operand, !negated);
      return {
        value: not(truthOf(context, value)),
        why: why && (() => [...why(), words(' was true', span)]),
      };
    }
    if (node.kind === 'unary' && node.operator === '-') {
      const { value, again } = this.keep(checkValue(context, node.operand));
      return {
        value: negate(context, value, span),
        why: () => [words(`0 = 0 and ${spell(node.operand)} = `, span), again],
      };
    }
    if (node.kind !== 'identifier' && node.kind !== 'member')
      return { value: checkValue(context, node), why: undefined };
    const { value, again } = this.keep(checkValue(context, node));
    return {
      value,
      why: () => [words(`${spell(node)} = `, span), cast(context, again, intType, span)],
    };
  }

  private explainLogic({ operator, left, right, span }: Binary, negated: boolean): Explained {
    const { context } = this;
    const [a, b] = [this.explain(left, negated), this.explain(right, negated)];
    const first = this.keep(truthOf(context, a.value));
    const value = binary(context, operator, first.value, b.value, span);
    const [whyLeft, whyRight] = [a.why, b.why];
    if (!whyLeft || !whyRight) return { value, why: undefined };
    const blame = (node: Expression, why: Why): Expr =>
      format(context, [words(`${spell(node)} failed, because `, span), ...why()], span);
    const aside = (node: Expression, why: Why): Expr[] => [
      words(`${spell(node)} failed (because `, span),
      ...why(),
      words(')', span),
    ];
    const why = (): Expr[] => {
      if (operator === '||' && !negated)
        return [...aside(left, whyLeft), words(' and ', span), ...aside(right, whyRight)];
      // A true left side of `||` has skipped the right one, whose values are wanted now.
      const rightText = block(operator === '||' ? [b.value] : [], span, blame(right, whyRight));
      return [choose(first.again, rightText, blame(left, whyLeft))];
    };
    return { value, why };
  }

  private explainOperator({ operator, left, right, span }: Binary): Explained {
    const { context } = this;
    const [x, y] = [checkEntity(context, left), checkEntity(context, right)];
    const operands = [toValue(context, x, left.span), toValue(context, y, right.span)] as const;
    if (!isExpr(x) || !isExpr(y) || !operands.every(canKeep)) {
      return { value: binary(context, operator, ...operands, span), why: undefined };
    }
    const [a, b] = [this.keep(x), this.keep(y)];
    const integers = isShownAsInteger(x.type) && isShownAsInteger(y.type);
    const quote = integers || (x.type === floatType && y.type === floatType) ? '' : '"';
    const show = (node: Expression, again: Expr): Expr[] => [
      words(`${spell(node)} = ${quote}`, span),
      integers && again.type === charType ? cast(context, again, intType, span) : again,
      words(quote, span),
    ];
    const isObvious = integers
      ? right.kind === 'integer'
      : right.kind === 'string' && x.type === stringType;
    const both = (first: Expr, second: Expr): Expr[] => [
      ...show(left, first),
      words(' and ', span),
      ...show(right, second),
    ];
    const why = (): Expr[] => {
      if (isObvious) return show(left, a.again);
      if (!losesDetail(x.type) && !losesDetail(y.type)) return both(a.again, b.again);
      const line = (first: Expr, second: Expr) => format(context, both(first, second), span);
      return [withTellingTexts(context, [a.again, b.again], span, line)];
    };
    return { value: binary(context, operator, a.value, b.value, span), why };
  }

  private keep(value: Expr): Kept {
    const { type, span } = value;
    const isScalar = type.kind === 'integer' || type.kind === 'float' || type === boolType;
    // Reading a variable again costs no copy, which a program could see.
    if (isConstant(value) || (!isScalar && isSimplePlace(value))) return { value, again: value };
    const slot = temporary(this.context, zero(type, span), true);
    this.declarations.push(slot.declaration);
    return { value: block([emplace(slot.value, value)], span, slot.value), again: slot.value };
  }
}

function isConstant(value: Expr): boolean {
  if (isMapLiteral(value)) {
    const parts = value.entries.flatMap((entry) => [entry.key, entry.value]);
    return parts.every((part) => isConstant(part) || isSimplePlace(part));
  }
  if (value.kind === 'aggregate')
    return (
      value.type.kind !== 'struct' &&
      value.items.every((item) => isConstant(item) || isSimplePlace(item))
    );
  return (
    value.kind === 'integer' ||
    value.kind === 'float' ||
    value.kind === 'string' ||
    value.kind === 'zero'
  );
}

/** A literal must stay one in order to convert, and keeping a value must not run a destructor. */
function canKeep(value: Expr): boolean {
  if (isConstant(value) || isSimplePlace(value)) return true;
  const isLiteral =
    isMapLiteral(value) || (value.kind === 'aggregate' && value.type.kind === 'tuple');
  return !isLiteral && value.type.kind !== 'bottom' && !hasVisibleCopies(value.type);
}

function isShownAsInteger(type: Type): boolean {
  return type.kind === 'integer' && type !== ubyteType;
}

/** A normalized spelling, with every operator in parentheses. */
function spell(node: Expression): string {
  switch (node.kind) {
    case 'identifier':
      return node.name;
    case 'member':
      return `${spell(node.base)}.${node.name.text}`;
    case 'binary':
      return `(${spell(node.left)} ${node.operator} ${spell(node.right)})`;
    case 'unary':
      if (node.operator === '-') return `(0 - ${spell(node.operand)})`;
      return `${node.operator}${spell(node.operand)}`;
    case 'cast':
      return `cast(${spell(node.type)}) ${spell(node.value)}`;
    case 'instantiation': {
      const args = node.args.map(spell).join(', ');
      return `${spell(node.template)}!${node.args.length === 1 ? args : `(${args})`}`;
    }
    case 'integer':
      return `${node.value}`;
    case 'string':
      return `"${textOfBytes(node.bytes)}"`;
    case 'call': {
      const args = node.args.map(
        ({ name, value }) => `${name ? `${name.text}=` : ''}${spell(value)}`,
      );
      return `${spell(node.callee)}(${args.join(', ')})`;
    }
    default:
      return spanText(node.span);
  }
}
