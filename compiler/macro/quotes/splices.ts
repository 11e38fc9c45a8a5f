// Quoted text is read twice: where it is written, to find its splices, and each time the macro
// evaluates it, with their values.

import { expectType, quoted } from '../../check/core/entities.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { checkValue } from '../../check/dispatch/expressions.ts';
import { libraryEntity } from '../../check/modules/modules.ts';
import { tryConvert } from '../../check/types/conversions.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { Splicer } from '../../syntax/hooks.ts';
import type * as syntax from '../../syntax/tree.ts';
import { misuse } from '../user/values.ts';

/** In the order in which the API takes their values. */
const spliceKinds = {
  symbol: [
    'ASTSymbol',
    'wrap it: `compiler.astStringLiteral(text)`, `compiler.astNumberLiteral(n)` or `new ASTSymbolHelper(symbol)`',
  ],
  statement: ['ASTStatement', 'splice an expression without `stmt`, as `$name;`'],
  identifier: ['ASTIdentifierSymbol', 'make a name with `compiler.astIdentifier(text)`'],
} as const;

type SpliceKind = keyof typeof spliceKinds;

interface Splice {
  readonly kind: SpliceKind;
  readonly name: syntax.Name;
  readonly span: Span;
}

export type SpliceValues = readonly [
  symbols: readonly syntax.Expression[],
  statements: readonly syntax.Statement[],
  identifiers: readonly syntax.Identifier[],
];

/** Collects the splices of one quote. */
export class Splices implements Splicer {
  /** The parser tries several readings of a splice, of which the last one holds. */
  private readonly byOffset = new Map<number, Splice>();

  symbol(name: syntax.Name, span: Span): syntax.Expression {
    this.byOffset.set(span.start, { kind: 'symbol', name, span });
    return { kind: 'void', span };
  }

  identifier(name: syntax.Name, span: Span): syntax.Name {
    this.byOffset.set(span.start, { kind: 'identifier', name, span });
    return name;
  }

  statement(name: syntax.Name, span: Span): syntax.Statement {
    this.byOffset.set(span.start, { kind: 'statement', name, span });
    return { kind: 'sequence', span, statements: [] };
  }

  /** The parser may have looked beyond the quote's `end`. */
  private ofKind(kind: SpliceKind, end: number): Splice[] {
    return [...this.byOffset.values()]
      .filter((splice) => splice.kind === kind && splice.span.start < end)
      .sort((a, b) => a.span.start - b.span.start);
  }

  /** The macro code that gives the `SpliceValues` for the quote at `span`. */
  arguments(span: Span): syntax.Expression[] {
    return (['symbol', 'statement', 'identifier'] as const).map((kind) => {
      return { kind: 'array', span, elements: this.ofKind(kind, span.end).map(evaluation) };
    });
  }

  /** The splicer for reading the quote at `span` again. */
  filledWith({ end }: Span, [symbols, statements, identifiers]: SpliceValues): Splicer {
    const pair = <Node>(kind: SpliceKind, nodes: readonly Node[]): [number, Node][] => {
      const splices = this.ofKind(kind, end);
      if (splices.length > nodes.length) misuse('gave a quote fewer values than it has splices');
      return splices.map(({ span }, index) => [span.start, nodes[index]]);
    };
    const names = new Map(pair('identifier', identifiers));
    const operands = new Map([...pair('symbol', symbols), ...names]);
    const bodies = new Map(pair('statement', statements));
    // A splice that has no value of the kind asked for belongs to a reading that will be dropped.
    return {
      symbol: (_name, span) => operands.get(span.start) ?? { kind: 'void', span },
      identifier: ({ text }, span) => ({ text: names.get(span.start)?.name ?? text, span }),
      statement: (_name, span) =>
        bodies.get(span.start) ?? { kind: 'sequence', span, statements: [] },
    };
  }
}

function evaluation({ kind, name, span }: Splice): syntax.Expression {
  const [className, advice] = spliceKinds[kind];
  return macroExpression('splice', span, (context) => {
    const value = checkValue(context, {
      kind: 'identifier',
      span: name.span,
      name: name.text,
      moduleLevel: false,
    });
    const wanted = expectType(libraryEntity(context, 'neat.api.syntax', className, span), span);
    const isNullable = value.type.kind === 'object' && value.type.nullable;
    const help = [
      isNullable ? 'rule out null first, as in `auto node = found? else return ...;`' : advice,
    ];
    return (
      tryConvert(context, value, wanted) ??
      fail(
        span,
        `this splice needs an \`${className}\`, but \`${name.text}\` is ${quoted(value.type)}`,
        { help },
      )
    );
  });
}
