// Code that a macro has produced: whom its errors are blamed on, and what it looks like.

import { type Context, changed, type Origin, originAfter } from '../../check/core/context.ts';
import type { Entity } from '../../check/core/entities.ts';
import { ExpressionPayload, StatementPayload, syntaxFor } from '../../check/core/macro-hooks.ts';
import { forward } from '../../check/core/strictly.ts';
import { noteExpansion } from '../../check/core/warnings.ts';
import { checkEntity } from '../../check/dispatch/expressions.ts';
import { checkStatement } from '../../check/dispatch/statements.ts';
import { checkAssignment } from '../../check/expressions/assignments.ts';
import { typeName } from '../../check/typed/type-names.ts';
import { CompileError, type Diagnostic, errorAt, type Related } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { isWithin } from '../../source/file.ts';
import type { Expansions } from '../../syntax/print/source.ts';
import type * as syntax from '../../syntax/tree.ts';
import { noteTypeUse } from '../api/counted-types.ts';

/** One use of a macro. */
export interface Site {
  /** The user's text. */
  readonly span: Span;
  /** As in "the macro `Shout`". */
  readonly subject: string;
  /** Tells the macro's own text, which means little to its user. */
  isMacroText(span: Span): boolean;
  /** Called whenever its result becomes part of a program. */
  noteUse(): void;
}

interface SiteOrigin extends Origin {
  readonly site: Site;
}

function isSiteOrigin(origin: Origin): origin is SiteOrigin {
  return 'site' in origin;
}

/** The innermost use of a macro that leads to `context`. */
export function siteAround(context: Context): Site | undefined {
  for (let step = context.origin; step; step = step.parent)
    if (isSiteOrigin(step)) return step.site;
  return undefined;
}

// ---- Errors

/** The places that macros have chosen for their own errors, which stay there. */
const chosenPlaces = new WeakSet<Span>();

const usePrefix = 'in this use of ';

function useNote({ span, subject }: Site): Related {
  return { span, message: `${usePrefix}${subject}` };
}

/** For an `Error` that a macro has made. */
export function deliberateError(site: Site, stack: readonly Span[], message: string): CompileError {
  const span = { ...(stack.at(-1) ?? site.span) };
  chosenPlaces.add(span);
  const path = stack.slice(0, -1).map((step) => ({ span: step, message: 'reached from here' }));
  return new CompileError([
    errorAt(span, message, { related: [...path.reverse(), useNote(site)] }),
  ]);
}

function blame(site: Site, diagnostic: Diagnostic): Diagnostic {
  const { span, message } = diagnostic;
  const isUse = (note: Related) => note.message.startsWith(usePrefix);
  const related = diagnostic.related.filter((note) => !isUse(note));
  if (!chosenPlaces.has(span) && !isWithin(span, site.span) && site.isMacroText(span)) {
    const moved = { ...site.span };
    chosenPlaces.add(moved);
    return {
      ...diagnostic,
      span: moved,
      message: `${message}, in the code that ${site.subject} produced`,
      related:
        span.file.text === ''
          ? related
          : [{ span, message: 'that code comes from here' }, ...related],
    };
  }
  if (message.includes(site.subject)) return { ...diagnostic, related };
  // Of nested uses, the innermost says the most.
  const use = diagnostic.related.find(isUse) ?? useNote(site);
  if (!isWithin(use.span, span) || !isWithin(span, use.span))
    return { ...diagnostic, related: [use, ...related] };
  // A note would only show the same text again.
  const help = `this is a use of ${use.message.slice(usePrefix.length)}`;
  return { ...diagnostic, related, help: [...new Set([...diagnostic.help, help])] };
}

/** Runs `work` on code that the macro at `site` has produced. */
export function inExpansion<T>(outer: Context, site: Site, work: (context: Context) => T): T {
  const { span, message } = useNote(site);
  const origin: SiteOrigin = {
    ...originAfter(outer.origin, span, message),
    site,
    isExpansion: true,
  };
  noteExpansion(outer.checker, span);
  const blamed = (found: readonly Diagnostic[]) => found.map((each) => blame(site, each));
  const diagnostics = forward([], (found) => outer.diagnostics.push(...blamed(found)));
  try {
    return work(changed(outer, { origin, diagnostics }));
  } catch (error) {
    throw error instanceof CompileError ? new CompileError(blamed(error.diagnostics)) : error;
  }
}

// ---- The results of hooks

const hookResults = new WeakMap<object, syntax.Expression>();
const expressionSources = new WeakMap<object, syntax.Expression>();
const statementSources = new WeakMap<object, syntax.Statement>();

export function expandedExpression(site: Site, node: syntax.Expression): syntax.Expression {
  const within = <T>(context: Context, work: (inner: Context) => T): T => {
    site.noteUse();
    expressionSources.set(payload, node);
    return inExpansion(context, site, work);
  };
  const { span } = site;
  const payload: ExpressionPayload = new ExpressionPayload(
    site.subject,
    (context) => {
      const entity = within(context, (inner) => checkEntity(inner, node));
      if ('type' in entity) noteTypeUse(context, entity.type);
      return entity;
    },
    (context, value) => {
      const assignment = { kind: 'assignment', span, target: node, operator: undefined } as const;
      return within(context, (inner) =>
        checkAssignment(inner, { ...assignment, value: syntaxFor(value, value.span) }),
      );
    },
  );
  hookResults.set(payload, node);
  return { kind: 'macroExpression', span, payload };
}

export function expandedStatement(site: Site, node: syntax.Statement): syntax.Statement {
  const payload: StatementPayload = new StatementPayload(site.subject, (context) => {
    site.noteUse();
    statementSources.set(payload, node);
    return inExpansion(context, site, (inner) => checkStatement(inner, node));
  });
  return { kind: 'macroStatement', span: site.span, payload };
}

/** The node as its hook gave it. */
export function unwrapped(node: syntax.Expression): syntax.Expression {
  const inner = node.kind === 'macroExpression' && hookResults.get(node.payload);
  return inner ? unwrapped(inner) : node;
}

// ---- For `--emit=expanded`

/** `result` is a payload, a call, or something checked. */
export function noteExpression(result: object, source: syntax.Expression | undefined): void {
  if (source && !expressionSources.has(result)) expressionSources.set(result, source);
}

export function noteStatement(result: object, source: syntax.Statement | undefined): void {
  if (source) statementSources.set(result, source);
}

export function statementSource(code: object): syntax.Statement | undefined {
  return statementSources.get(code);
}

/** The syntax that a macro compiled to get `entity`, or else the closest spelling of it. */
export function expressionSource(entity: Entity, span: Span): syntax.Expression {
  const word = (name: string): syntax.Expression => ({
    kind: 'identifier',
    span,
    name,
    moduleLevel: false,
  });
  if (entity.kind === 'type') return word(typeName(entity.type));
  const known = expressionSources.get(entity);
  if (known) return known;
  switch (entity.kind) {
    case 'overloads':
    case 'builtin':
      return word(entity.name);
    case 'uniformCall':
      return {
        kind: 'call',
        span,
        callee: expressionSource(entity.target, span),
        args: [{ name: undefined, value: expressionSource(entity.first, span) }],
      };
    case 'string':
      return { kind: 'string', span, bytes: entity.bytes };
    case 'integer':
      return word(entity.type.kind === 'bool' ? `${entity.value !== 0n}` : `${entity.value}`);
    case 'local':
      return word(entity.local.name || '__temporary');
    case 'retype':
    case 'numeric':
      return {
        kind: 'cast',
        span,
        type: word(typeName(entity.type)),
        value: expressionSource(entity.operand, span),
      };
    case 'call': {
      const args = entity.args.map((value) => ({
        name: undefined,
        value: expressionSource(value, span),
      }));
      const base = entity.receiver && expressionSource(entity.receiver.value, span);
      const { name } = entity.fn;
      return {
        kind: 'call',
        span,
        args,
        callee: base ? { kind: 'member', span, base, name: { text: name, span } } : word(name),
      };
    }
    default:
      return word(`__compiled!(${typeName(entity.type)})`);
  }
}

/** In a template, a macro is shown as it came out for one of the instances. */
export const expansions: Expansions = {
  expression: (payload) => expressionSources.get(payload),
  statement: (payload) => statementSources.get(payload),
  call: (node) => expressionSources.get(node.args),
};
