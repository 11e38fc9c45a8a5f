// Syntax nodes in a macro's hands: compiling them, taking them apart, and those of its own classes.

import { type Context, failSilently, recover, withScope } from '../../check/core/context.ts';
import type { Entity } from '../../check/core/entities.ts';
import { ExpressionPayload, StatementPayload } from '../../check/core/macro-hooks.ts';
import { sequence } from '../../check/core/nodes.ts';
import { strictly } from '../../check/core/strictly.ts';
import { bindLocalDeclaration } from '../../check/declarations/declarations.ts';
import { checkEntity } from '../../check/dispatch/expressions.ts';
import { checkStatement } from '../../check/dispatch/statements.ts';
import type { Checked } from '../../check/statements/blocks.ts';
import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import type { Span } from '../../source/file.ts';
import { printExpression } from '../../syntax/print/expressions.ts';
import { createPrinter, printStatement } from '../../syntax/print/source.ts';
import type * as syntax from '../../syntax/tree.ts';
import {
  expansions,
  expressionSource,
  noteExpression,
  noteStatement,
  siteAround,
  statementSource,
  unwrapped,
} from '../user/expansion.ts';
import type { Frame, Link } from '../user/link.ts';
import { type Outgoing, Shared } from '../user/values.ts';
import type { Api } from './index.ts';
import { shareContext, shareScope } from './scopes.ts';
import { shareSymbol } from './symbols.ts';

export type ArgumentFields = readonly [value: syntax.Expression, name: string, span: Span];

const opaqueNodes = new WeakSet<object>();

/** A copy that the `destructAst` methods do not look into. */
export function opaque<Node extends object>(node: Node): Node {
  const copy = { ...node };
  opaqueNodes.add(copy);
  return copy;
}

/** The node, if a macro may take it apart. */
function shapeOf(written: syntax.Expression): syntax.Expression | undefined {
  const node = written.kind === 'macroExpression' ? unwrapped(written) : written;
  return opaqueNodes.has(node) ? undefined : node;
}

/** Which class stands in for the node. */
export function nodeKind(node: syntax.Expression): string {
  const kind = shapeOf(node)?.kind;
  return kind === 'identifier' || kind === 'member' ? kind : '';
}

export function nameFrom(bytes: string, span: Span): syntax.Name {
  return { text: textOfBytes(bytes), span };
}

export function identifierFor({ text, span }: syntax.Name, moduleLevel = false): syntax.Identifier {
  return { kind: 'identifier', span, name: text, moduleLevel };
}

/** A hook may have given the identifier. */
export function nameOf(node: syntax.Expression): syntax.Name {
  const inner = unwrapped(node);
  return { text: inner.kind === 'identifier' ? inner.name : '', span: node.span };
}

export function argumentsFrom(fields: readonly ArgumentFields[]): syntax.Argument[] {
  return fields.map(([value, name, span]) => ({
    name: name ? nameFrom(name, span) : undefined,
    value,
  }));
}

export function shareNode(link: Link, node: syntax.Expression): Shared {
  const inner = unwrapped(node);
  return new Shared(link.values.isOwn(inner) ? inner : node, nodeKind(node), () => [node.span]);
}

export function shareStatementNode(node: syntax.Statement): Shared {
  return new Shared(node, '', () => [node.span]);
}

export function shareDeclaration(link: Link, node: syntax.LocalDeclaration): Shared {
  if (node.kind === 'import') return new Shared(node, 'import', () => [node.span]);
  return new Shared(node, '', () => [node.span, shareNode(link, identifierFor(node.name))]);
}

export function shareArguments(link: Link, args: readonly syntax.Argument[]): Outgoing {
  return args.map(({ name, value }) => [
    shareNode(link, value),
    bytesOfText(name?.text ?? ''),
    value.span,
  ]);
}

/** Asks a macro for a `StatementCompileResult`. */
export function callForStatement(
  link: Link,
  frame: Frame & { context: Context },
  handle: number,
  payload: syntax.MacroPayload,
  ...more: Outgoing[]
): Checked {
  const { context, site } = frame;
  const result = recover(context, () =>
    link.call(frame, handle, 'compileStatement', [...more, shareContext(context)]),
  );
  if (!result) return abandonedStatement(context, site.span);
  const [code, scope] = result;
  noteStatement(payload, statementSource(code));
  return { code, scope };
}

/** A statement that has failed might have declared any name, so none is reported as missing. */
export function abandonedStatement({ scope: parent }: Context, span: Span): Checked {
  return {
    code: sequence([], span),
    scope: { parent, name: '', find: () => undefined, findLast: failSilently },
  };
}

/** Syntax for something that a macro has compiled. */
export function checkedNode(entity: Entity, span: Span): syntax.Expression {
  const payload = new ExpressionPayload('value', () => entity);
  noteExpression(payload, expressionSource(entity, span));
  return { kind: 'macroExpression', span, payload };
}

export function nodeApi(link: Link): Api {
  const { values } = link;
  const share = (node: syntax.Expression) => shareNode(link, node);
  return {
    ...ownNodeApi(link),
    ...destructuringApi(link),
    compileNode(node: syntax.Expression, context: Context) {
      const entity = strictly(context, (inner) => checkEntity(inner, node));
      noteExpression(entity, node);
      return shareSymbol(entity);
    },
    'StatementNode.compile'(node: syntax.Statement, context: Context) {
      const { code, scope } = strictly(context, (inner) => checkStatement(inner, node));
      const statement = sequence([code], node.span);
      noteStatement(statement, node);
      return [new Shared(statement), shareScope(scope)];
    },
    compileDeclaration: (node: syntax.LocalDeclaration, context: Context) =>
      shareScope(strictly(context, (inner) => bindLocalDeclaration(inner, node))),
    'DeclarationNode.compileSymbol': (
      node: Exclude<syntax.LocalDeclaration, syntax.Import>,
      context: Context,
    ) =>
      shareSymbol(
        strictly(context, (inner) =>
          checkEntity(
            withScope(inner, bindLocalDeclaration(inner, node)),
            identifierFor(node.name),
          ),
        ),
      ),
    printNode: (node: syntax.Expression) =>
      bytesOfText(printExpression(createPrinter(expansions), node)),
    'StatementNode.repr': (node: syntax.Statement) =>
      bytesOfText(printStatement(createPrinter(expansions), node)),
    'new ASTIdentifier': (name: string, moduleLevel: boolean, span: Span) =>
      share(identifierFor(nameFrom(name, span), moduleLevel)),
    exportIdentifier: (name: string, moduleLevel: boolean, span: Span) =>
      values.own(() => identifierFor(nameFrom(name, span), moduleLevel)),
    exportHelper: (entity: Entity, span: Span) => values.own(() => checkedNode(entity, span)),
  };
}

/** Nodes that compile themselves, in the macro's process. */
function ownNodeApi(link: Link): Api {
  const frameAt = (context: Context, made: Frame['site']) => ({
    site: siteAround(context) ?? made,
    context,
  });
  return {
    exportSymbolNode: (span: Span) =>
      link.values.own((handle): syntax.Expression => {
        const { site } = link;
        const payload: ExpressionPayload = new ExpressionPayload(
          site.subject,
          (context) => {
            const entity = link.call(frameAt(context, site), handle, 'compileSymbol', [
              shareContext(context),
            ]);
            noteExpression(payload, expressionSource(entity, span));
            return entity;
          },
          (context, value) =>
            link.call(frameAt(context, site), handle, 'assign', [
              shareContext(context),
              shareSymbol(value),
            ]),
        );
        return { kind: 'macroExpression', span, payload };
      }),
    exportStatementNode: (span: Span) =>
      link.values.own((handle): syntax.Statement => {
        const { site } = link;
        const payload: StatementPayload = new StatementPayload(site.subject, (context) =>
          callForStatement(link, frameAt(context, site), handle, payload),
        );
        return { kind: 'macroStatement', span, payload };
      }),
  };
}

type NodeOf<Kind> = Extract<syntax.Expression, { kind: Kind }>;

function matching<Kind extends syntax.Expression['kind']>(
  kind: Kind,
  parts: (node: NodeOf<Kind>) => Outgoing,
) {
  return (written: syntax.Expression): Outgoing => {
    const node = shapeOf(written);
    return node?.kind === kind ? parts(node as NodeOf<Kind>) : undefined;
  };
}

function destructuringApi(link: Link): Api {
  const share = (node: syntax.Expression) => shareNode(link, node);
  const name = matching('identifier', (node) => bytesOfText(node.name));
  const binary = matching('binary', ({ left, operator, right }) => [
    share(left),
    operator,
    share(right),
  ]);
  const minus = matching('unary', ({ operator, operand, span }) =>
    operator === '-'
      ? [share({ kind: 'integer', span, value: 0n, prefixed: false }), '-', share(operand)]
      : undefined,
  );
  return {
    'ASTIdentifier.name_': name,
    'ASTIdentifier.moduleLevel': matching('identifier', (node) => node.moduleLevel),
    'ASTMemberBase.base': matching('member', (node) => share(node.base)),
    'ASTMemberBase.member': matching('member', (node) => share(identifierFor(node.name))),
    destructAstIdentifier: name,
    destructAstNumberLiteral: matching('integer', (node) => node.value),
    destructAstStringLiteral: matching('string', (node) => node.bytes),
    destructAstNegation: matching('unary', (node) =>
      node.operator === '!' ? share(node.operand) : undefined,
    ),
    destructAstBinaryOp: (node: syntax.Expression) => binary(node) ?? minus(node),
    destructAstMember: matching('member', (node) => [
      share(node.base),
      share(identifierFor(node.name)),
    ]),
    destructAstIndex: matching('index', (node) => [share(node.base), share(node.index)]),
    destructAstCall: matching('call', (node) => [
      share(node.callee),
      shareArguments(link, node.args),
    ]),
    destructAstCast: matching('cast', (node) => [share(node.type), share(node.value)]),
    destructAstTemplateInstance: matching('instantiation', (node) => [
      share(node.template),
      node.args.map(share),
    ]),
    destructAstSequence: (node: syntax.Statement) =>
      node.kind === 'sequence' && !opaqueNodes.has(node)
        ? node.statements.map(shareStatementNode)
        : undefined,
  };
}
