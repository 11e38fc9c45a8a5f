import type { Span } from '../../source/file.ts';
import type {
  Alias,
  BinaryOperator,
  Expression,
  FunctionDeclaration,
  Name,
  Parameter,
  Unary,
} from '../../syntax/tree.ts';

/** Builds pieces of Neat that all have one place: that of the import, or of a macro's use. */
export class Nodes {
  readonly span: Span;

  constructor(span: Span) {
    this.span = span;
  }

  name(text: string): Name {
    return { text, span: this.span };
  }

  /** The part that all declarations share. */
  declared(name: string) {
    return {
      name: this.name(name),
      visibility: 'public',
      doc: undefined,
      span: this.span,
    } as const;
  }

  alias(name: string, target: Expression): Alias {
    return { kind: 'alias', ...this.declared(name), target };
  }

  parameter(name: string | undefined, type: Expression): Parameter {
    const named = name === undefined ? undefined : this.name(name);
    return { name: named, type, mutable: false, defaultValue: undefined, span: this.span };
  }

  /** `result name(parameters) => value;` */
  function(
    name: string,
    result: Expression | undefined,
    parameters: readonly Parameter[],
    value: Expression,
  ): FunctionDeclaration {
    const { span } = this;
    const body = { kind: 'expression', expression: { kind: 'return', value, span }, span } as const;
    const signature = { role: 'function', modifier: undefined, result, parameters } as const;
    return { kind: 'function', ...this.declared(name), ...signature, body };
  }

  identifier(name: string): Expression {
    return { kind: 'identifier', name, moduleLevel: false, span: this.span };
  }

  integer(value: bigint | number): Expression {
    return { kind: 'integer', value: BigInt(value), prefixed: false, span: this.span };
  }

  pointer(target: Expression): Expression {
    return { kind: 'pointerType', target, span: this.span };
  }

  cast(type: Expression | string, value: Expression): Expression {
    const target = typeof type === 'string' ? this.identifier(type) : type;
    return { kind: 'cast', type: target, value, span: this.span };
  }

  unary(operator: Unary['operator'], operand: Expression): Expression {
    return { kind: 'unary', operator, operand, span: this.span };
  }

  binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
    return { kind: 'binary', operator, left, right, span: this.span };
  }

  conditional(condition: Expression, consequent: Expression, otherwise: Expression): Expression {
    return { kind: 'conditional', condition, consequent, otherwise, span: this.span };
  }

  member(base: Expression, name: string): Expression {
    return { kind: 'member', base, name: this.name(name), span: this.span };
  }

  index(base: Expression, index: Expression): Expression {
    return { kind: 'index', base, index, span: this.span };
  }

  call(callee: Expression, values: readonly Expression[]): Expression {
    const args = values.map((value) => ({ name: undefined, value }));
    return { kind: 'call', callee, args, span: this.span };
  }
}
