// Writes a C expression in Neat, with C's promotions and conversions spelt out. It gives up on what
// Neat cannot say, which is then left to the C compiler: see `helpers.ts`.

import type { COrigin, Expression } from '../../../syntax/tree.ts';
import { evaluate } from '../c/constants.ts';
import type { CExpression } from '../c/expressions.ts';
import {
  type Constant,
  type CType,
  entityOf,
  giveUp,
  type Header,
  integerType,
  intType,
  unlessSkipped,
} from '../c/model.ts';
import {
  commonType,
  decayed,
  givesTruth,
  isArithmetic,
  narrowed,
  promoted,
  signatureOf,
  typeOf,
  typeOfConstant,
} from '../c/typing.ts';
import { symbolReference } from '../neat-symbols.ts';
import { neatType, signOf } from '../neat-types.ts';
import type { Nodes } from '../nodes.ts';
import type { Scope } from '../scope.ts';
import { converted, holderOf, neatConstant, operate, originFor, wrappedTo } from './numbers.ts';

type Form<Kind extends CExpression['kind']> = Extract<CExpression, { kind: Kind }>;

export interface Translation {
  readonly value: Expression;
  /** For a computed integer, whose Neat type need not have the width of its C type. */
  readonly origin?: COrigin;
}

/** Each part of an expression is typed and evaluated once for every level above it. */
const deepestTranslation = 200;

const addressType = integerType(8, true);

/** MinGW's `setjmp` hands these its frame. Without one, `longjmp` unwinds nothing, as on Linux. */
const takesFrame = new Set(['_setjmp', '_setjmpex', '__intrinsic_setjmp', '__intrinsic_setjmpex']);

/** Whether it names, reads or calls something, and so has a Neat type already. */
function isAccess(expression: CExpression): boolean {
  if (expression.kind === 'unary') return expression.operator === '*';
  return ['name', 'member', 'index', 'call'].includes(expression.kind);
}

function isTruth(expression: CExpression): boolean {
  if (expression.kind === 'binary') return givesTruth(expression.operator);
  if (expression.kind === 'cast') return expression.type.kind === 'bool';
  return expression.kind === 'unary' && expression.operator === '!';
}

export class Translator {
  private readonly scope: Scope;
  /** With the macro's arguments. */
  private readonly header: Header;
  private readonly nodes: Nodes;
  private readonly values: ReadonlyMap<string, Expression>;
  private depth = 0;

  constructor(scope: Scope, header: Header, nodes: Nodes, values: Translator['values']) {
    this.scope = scope;
    this.header = header;
    this.nodes = nodes;
    this.values = values;
  }

  /** The whole body of a macro. A comparison is a `bool`, and a choice of strings a `string`. */
  result(expression: CExpression): Translation {
    const { nodes } = this;
    if (isTruth(expression)) return { value: this.truth(expression) };
    const constant = this.constant(expression);
    if (constant && (constant.kind !== 'integer' || constant.type.size < 8)) {
      return { value: neatConstant(nodes, constant) };
    }
    if (!constant && isAccess(expression) && this.typeOf(expression).kind !== 'function') {
      return { value: this.access(expression) };
    }
    if (expression.kind === 'conditional') {
      const value = this.plainChoice(expression);
      if (value) return { value, origin: { sign: signOf(this.typeOf(expression.consequent)) } };
    }
    const type = constant ? typeOfConstant(constant) : this.typeOf(expression);
    const value = this.value(expression);
    if (type.kind !== 'integer') return { value };
    if (this.fitsInt(expression, type.size))
      return { value: nodes.cast('int', value), origin: originFor(intType) };
    return { value, origin: originFor(type.size < 4 ? intType : type) };
  }

  /** Whether an `unsigned` can only be small, as in `flags & 0xffu`. */
  private fitsInt(expression: CExpression, size: number): boolean {
    if (size !== 4 || expression.kind !== 'binary') return false;
    const { operator, left, right } = expression;
    const isSmall = (operand: CExpression, least: bigint) => {
      const constant = this.constant(operand);
      return constant?.kind === 'integer' && constant.value >= least && constant.value < 2n ** 31n;
    };
    if (operator === '&') return isSmall(left, 0n) || isSmall(right, 0n);
    return (operator === '>>' || operator === '%') && isSmall(right, 1n);
  }

  /** `MIN` of two bytes is a byte, and a choice between string literals a `string`. */
  private plainChoice({
    condition,
    consequent,
    otherwise,
  }: Form<'conditional'>): Expression | undefined {
    const [first, second] = [consequent, otherwise].map((branch) => {
      const constant = this.constant(branch);
      if (constant?.kind === 'string')
        return { key: 'string', value: neatConstant(this.nodes, constant) };
      const nested = !constant && branch.kind === 'conditional' && this.plainChoice(branch);
      const type = constant ? intType : decayed(this.typeOf(branch));
      if (nested && type.kind === 'pointer') return { key: 'string', value: nested };
      if (type.kind !== 'integer' || type.size >= 4 || !isAccess(branch)) return undefined;
      return { key: `${type.size} ${type.signed}`, value: this.access(branch) };
    });
    if (!first || first.key !== second?.key) return undefined;
    return this.nodes.conditional(this.truth(condition), first.value, second.value);
  }

  private constant(expression: CExpression): Constant | undefined {
    return unlessSkipped(() => evaluate(expression, this.header));
  }

  private typeOf(expression: CExpression): CType {
    const type = typeOf(expression, this.header);
    return expression.kind === 'call' || expression.kind === 'cast' ? narrowed(type) : type;
  }

  /** The type of `value(expression)`. */
  private valueType(expression: CExpression): CType {
    const constant = this.constant(expression);
    const type = decayed(constant ? typeOfConstant(constant) : this.typeOf(expression));
    return isArithmetic(type) ? promoted(type) : type;
  }

  /** A number in its holder (see `numbers.ts`), a pointer, or a struct. */
  private value(expression: CExpression): Expression {
    const { nodes } = this;
    const constant = this.constant(expression);
    if (constant?.kind === 'string') return nodes.member(neatConstant(nodes, constant), 'ptr');
    if (constant) {
      return nodes.cast(
        holderOf(promoted(typeOfConstant(constant))),
        neatConstant(nodes, constant),
      );
    }
    if (++this.depth > deepestTranslation) giveUp();
    const value = isTruth(expression)
      ? nodes.cast('int', this.truth(expression))
      : this.compute(expression);
    this.depth--;
    return value;
  }

  private compute(expression: CExpression): Expression {
    switch (expression.kind) {
      case 'unary':
        return expression.operator === '*' ? this.load(expression) : this.unary(expression);
      case 'binary':
        return this.binary(expression);
      case 'cast':
        return this.convert(expression.operand, narrowed(expression.type));
      case 'conditional': {
        const type = this.valueType(expression);
        if (type.kind === 'void') giveUp();
        const branches = [expression.consequent, expression.otherwise];
        const [consequent, otherwise] = branches.map((branch) => this.convert(branch, type));
        return this.nodes.conditional(this.truth(expression.condition), consequent, otherwise);
      }
      default:
        return this.load(expression);
    }
  }

  private load(expression: CExpression): Expression {
    const { nodes } = this;
    const type = this.typeOf(expression);
    const value = this.access(expression);
    switch (type.kind) {
      case 'integer':
        return wrappedTo(nodes, value, type);
      case 'bool':
        return nodes.cast('int', value);
      case 'function':
        return expression.kind === 'name' ? nodes.unary('&', value) : value;
      case 'array':
        if (type.length === undefined && expression.kind === 'name') return value;
        return nodes.cast(neatType(this.scope, decayed(type)), nodes.unary('&', value));
      case 'longDouble':
        return giveUp();
      default:
        return value;
    }
  }

  /** In the Neat type that holds it in memory. */
  private access(expression: CExpression): Expression {
    const { nodes } = this;
    const base = (operand: CExpression) =>
      isAccess(operand) ? this.access(operand) : this.value(operand);
    switch (expression.kind) {
      case 'name':
        return this.values.get(expression.name) ?? symbolReference(this.scope, expression.name);
      case 'member':
        return nodes.member(base(expression.base), expression.name);
      case 'index':
        return nodes.index(base(expression.base), this.value(expression.index));
      case 'call':
        return this.call(expression);
      default: {
        if (expression.kind !== 'unary' || expression.operator !== '*') return giveUp();
        const pointer = this.value(expression.operand);
        return this.typeOf(expression).kind === 'function' ? pointer : nodes.unary('*', pointer);
      }
    }
  }

  private truth(expression: CExpression): Expression {
    const { nodes } = this;
    if (expression.kind === 'unary' && expression.operator === '!')
      return nodes.unary('!', this.truth(expression.operand));
    if (!isTruth(expression)) return nodes.cast('bool', this.value(expression));
    if (expression.kind !== 'binary')
      return this.truth(expression.kind === 'cast' ? expression.operand : giveUp());
    const { operator, left, right } = expression;
    if (operator === '&&' || operator === '||')
      return nodes.binary(operator, this.truth(left), this.truth(right));
    const [a, b] = [left, right].map((operand) => this.valueType(operand));
    const type = a.kind === 'pointer' || b.kind === 'pointer' ? addressType : commonType(a, b);
    return operate(nodes, operator, this.convert(left, type), this.convert(right, type), type);
  }

  private unary({ operator, operand }: Form<'unary'>): Expression {
    const { nodes } = this;
    if (operator === '&') {
      const entity = operand.kind === 'name' ? entityOf(this.header, operand.name) : undefined;
      if (entity && ('constant' in entity || (entity.kind === 'variable' && entity.isValue)))
        giveUp();
      return nodes.unary('&', this.access(operand));
    }
    const type = promoted(this.valueType(operand));
    const value = this.value(operand);
    if (operator === '+') return value;
    // Neat's `-x` is `0 - x`, which is never the negative zero.
    if (type.kind !== 'integer') return nodes.binary('*', value, nodes.integer(-1));
    return operate(nodes, '-', nodes.integer(operator === '~' ? -1 : 0), value, type);
  }

  private binary(expression: Form<'binary'>): Expression {
    const { nodes } = this;
    const { operator, left, right } = expression;
    // Two constants that did not fold are a division by zero or the like.
    if (this.constant(left) && this.constant(right)) giveUp('its arithmetic is undefined in C');
    const type = this.valueType(expression);
    if (type.kind !== 'pointer') {
      if (this.valueType(left).kind === 'pointer') giveUp();
      const common = promoted(type);
      return operate(
        nodes,
        operator,
        this.convert(left, common),
        this.convert(right, common),
        common,
      );
    }
    if (type.target.kind === 'void' || this.valueType(left).kind !== 'pointer') giveUp();
    const steps = this.convert(right, addressType);
    const index = operator === '-' ? nodes.unary('-', steps) : steps;
    return nodes.unary('&', nodes.index(this.value(left), index));
  }

  /** As a cast converts. */
  private convert(expression: CExpression, to: CType): Expression {
    const { nodes } = this;
    if (to.kind === 'bool') return this.truth(expression);
    const from = this.valueType(expression);
    const value = this.value(expression);
    if (to.kind === 'void') {
      if (expression.kind === 'call') return this.access(expression);
      return expression.kind === 'name' || this.constant(expression)
        ? { kind: 'void', span: nodes.span }
        : giveUp();
    }
    if (to.kind === 'pointer') {
      if (to.target.kind === 'void' && this.isZero(expression)) return nodes.identifier('null');
      const address = from.kind === 'pointer' ? value : nodes.cast('long', value);
      return nodes.cast(
        neatType(this.scope, to),
        nodes.cast(nodes.pointer(nodes.identifier('void')), address),
      );
    }
    if (to.kind === 'record' && from.kind === 'record') return value;
    if (from.kind === 'pointer' && to.kind === 'integer')
      return wrappedTo(nodes, nodes.cast('long', value), to);
    return converted(nodes, value, promoted(from), to.kind === 'integer' ? to : promoted(to));
  }

  private isZero(expression: CExpression): boolean {
    const constant = this.constant(expression);
    return constant?.kind === 'integer' && constant.value === 0n;
  }

  private call({ callee, args }: Form<'call'>): Expression {
    const { nodes } = this;
    const { parameters, variadic } = signatureOf(callee, this.header);
    if (args.length < parameters.length || (args.length > parameters.length && !variadic)) giveUp();
    const name = callee.kind === 'name' ? callee.name : '';
    const isDirect = entityOf(this.header, name)?.kind === 'function';
    if (variadic && !isDirect) giveUp();
    const values = args.map((argument, index) => {
      if (index === 1 && takesFrame.has(name)) return nodes.identifier('null');
      const constant = this.constant(argument);
      if (constant?.kind === 'string') return neatConstant(nodes, constant);
      const type = index < parameters.length ? narrowed(parameters[index].type) : undefined;
      if (type && isArithmetic(type))
        return nodes.cast(neatType(this.scope, type), this.convert(argument, type));
      // Any other argument is checked against the parameter as one that a program passes.
      return type?.kind === 'pointer' && this.isZero(argument)
        ? nodes.identifier('null')
        : this.value(argument);
    });
    return nodes.call(isDirect ? this.access(callee) : this.value(callee), values);
  }
}
