// Functions of every kind: their signatures and bodies are worked out when first needed.

import { CompileError, type Diagnostic, fail } from '../../source/diagnostic.ts';
import { noSpan, type Span } from '../../source/file.ts';
import { DeferredBlock } from '../../syntax/grammar/deferred.ts';
import type * as syntax from '../../syntax/tree.ts';
import {
  type Context,
  failSilently,
  insideFunction,
  recover,
  type Variable,
  withScope,
} from '../core/context.ts';
import { isInFocus } from '../core/focus.ts';
import { type Deferred, Lazy, type Part } from '../core/lazy.ts';
import { newVariable, read } from '../core/nodes.ts';
import { bind, lookUp, type Query, reaches, type Scope } from '../names/scopes.ts';
import type { Fn } from '../typed/declarations.ts';
import type { Body, Expr } from '../typed/tree.ts';
import { qualifiedTypeName } from '../typed/type-names.ts';
import { type FunctionType, type LambdaType, type Type, voidType } from '../typed/types.ts';
import { type Declaration, declareDefinition, isPublic, qualify } from './declarations.ts';
import { checkDefaults } from './defaults.ts';
import { type Signature, salvageBody, signaturePart } from './signatures.ts';

/** What a function is part of. */
export interface FunctionPlace {
  readonly parent?: FunctionSymbol | undefined;
  readonly receiver?: Type | undefined;
  readonly lambda?: LambdaType;
  readonly qualifiedName?: (() => string) | undefined;
  /** Collects the errors of the body, for a function that is only tried. */
  readonly diagnostics?: Diagnostic[];
}

export const nowhere: FunctionPlace = {};

export interface CheckedBody {
  /** Absent unless the checker `keepsBodies`, or the function is nested. */
  readonly body: Body | undefined;
  readonly result: Type;
}

const noSignature: Deferred<Signature> = { get: failSilently };

export class FunctionSymbol implements Fn {
  readonly kind = 'function';
  readonly name: string;
  readonly span: Span;
  readonly parent: FunctionSymbol | undefined;
  readonly receiver: Type | undefined;
  readonly lambda: LambdaType | undefined;
  isLocal = false;
  isConstructor = false;
  isPublic = true;
  /** It is checked only as far as other code needs it. */
  isOutOfFocus = false;
  modifier: syntax.MethodModifier | undefined;
  external: Fn['external'];
  /** How many closures its body has made so far. */
  closures = 0;
  /** Those declared so far, to explain a use after the end of a block. */
  variables: Variable[] | undefined;
  /** Its body is being checked to learn its `auto` result. */
  isInferring = false;
  deferredSignature = noSignature;
  deferredBody: Deferred<CheckedBody> | undefined;
  readonly qualify: () => string;

  constructor(name: syntax.Name, qualified: () => string, place: FunctionPlace = nowhere) {
    this.name = name.text;
    this.span = name.span;
    this.qualify = qualified;
    this.parent = place.parent;
    this.receiver = place.receiver;
    this.lambda = place.lambda;
  }

  /** Owns what is checked outside of any function. */
  static standIn(name: syntax.Name): FunctionSymbol {
    return new FunctionSymbol(name, () => name.text);
  }

  get qualifiedName(): string {
    return this.qualify();
  }

  signature(): Signature {
    return this.deferredSignature.get();
  }

  get params(): Signature['params'] {
    return this.deferredSignature.get().params;
  }

  /** Absent for `auto`. */
  declaredResult(): Type | undefined {
    return this.deferredSignature.get().result?.get();
  }

  get result(): Type {
    return this.declaredResult() ?? this.deferredBody?.get().result ?? voidType;
  }

  body(): Body | undefined {
    return this.deferredBody?.get().body;
  }

  check(): void {
    this.body();
    this.declaredResult();
    checkDefaults(this);
  }

  takesSameTypesAs(other: Fn): boolean {
    return (
      this.params.length === other.params.length &&
      this.params.every((param, index) => param.type === other.params[index]?.type)
    );
  }

  refuseIfSameAs(other: FunctionSymbol): void {
    if (this.external || other.external || this.receiver !== other.receiver) return;
    if (!this.takesSameTypesAs(other) || this.result !== other.result) return;
    fail(this.span, `\`${this.name}\` is declared twice with the same parameters`, {
      related: [{ span: other.span, message: 'the first declaration is here' }],
    });
  }
}

interface BodySource {
  readonly node: syntax.FunctionDeclaration;
  readonly body: syntax.Statement;
  readonly diagnostics: Diagnostic[];
}

const bodyPart: Part<BodySource, CheckedBody> = {
  describe: (_source, { fn }) =>
    fn.lambda ? 'the result of this lambda' : `the \`auto\` result of \`${fn.name}\``,
  compute({ node, body, diagnostics }, context) {
    const { fn, origin, checker } = context;
    try {
      fn.declaredResult();
    } catch (error) {
      // A failed signature has been reported. One that depends on this body has not.
      const hasFailed = error instanceof CompileError && error.diagnostics.length === 0;
      if (hasFailed) salvageBody(context, node, body, diagnostics);
      throw error;
    }
    const checked = checker.doors.checkBody(fn, body, diagnostics);
    // Only the code in a template or a lambda is checked more than once.
    if (body instanceof DeferredBlock && !origin && !fn.parent && !fn.lambda) body.release();
    // The escape rules read the bodies of nested functions.
    return checker.keepsBodies || fn.parent ? checked : { body: undefined, result: checked.result };
  },
};

export function declareFunction(
  outer: Context,
  node: syntax.FunctionDeclaration | syntax.ExternFunction,
  place: FunctionPlace,
): FunctionSymbol {
  const qualified = qualify(outer, node.name.text, place.qualifiedName);
  const fn = new FunctionSymbol(node.name, qualified, place);
  fn.isLocal = outer.declaresLocals || fn.lambda !== undefined;
  outer.checker.options.tracker?.function(fn);
  outer.checker.observer?.function(outer, node, fn);
  const context = insideFunction(outer, fn);
  const { span, text } = node.name;
  fn.isPublic = isPublic(node);
  fn.isOutOfFocus = !isInFocus(outer.checker, node.span) && !outer.origin && !fn.isLocal;
  fn.deferredSignature = new Lazy(context, span, signaturePart, node);
  if (node.kind === 'externFunction') {
    fn.external = { symbol: node.linkName ?? text, variadic: node.variadic, cSigns: node.cSigns };
    return fn;
  }
  fn.isConstructor = node.role === 'constructor';
  fn.modifier = node.modifier;
  const { body } = node;
  if (!body) return fn;
  const diagnostics = place.diagnostics ?? (place.parent ? outer : outer.checker).diagnostics;
  fn.deferredBody = new Lazy(context, span, bodyPart, { node, body, diagnostics });
  return fn;
}

export function functionNode(
  name: syntax.Name,
  parameters: readonly syntax.Parameter[],
  result: syntax.Expression | undefined,
  body: syntax.Statement,
): syntax.FunctionDeclaration {
  return {
    kind: 'function',
    name,
    visibility: undefined,
    doc: undefined,
    role: 'function',
    modifier: undefined,
    result,
    parameters,
    body,
    span: name.span,
  };
}

export function declareUnittest(
  context: Context,
  { span, body }: syntax.Unittest,
  index: number,
): FunctionSymbol {
  const result = { kind: 'identifier', name: 'void', moduleLevel: false, span } as const;
  const node = functionNode({ text: 'unittest', span }, [], result, body);
  return declareFunction(context, node, {
    qualifiedName: () => `${context.prefix()}.unittest${index + 1}`,
  });
}

/** Neighbouring nested functions, which all see each other. */
export function bindNestedFunctions(context: Context, node: syntax.NestedFunctions): Scope {
  const isIn = ({ context: use }: Query, group: readonly Declaration[]): boolean =>
    group.some(({ candidate }) => candidate === use.fn);
  let scope = context.scope;
  for (const [index, { name }] of node.functions.entries()) {
    scope = bind(scope, name.text, (query) => {
      if (!reaches(query.context, context.fn)) return undefined;
      // An `auto` function of Neat 0.7 sees only what precedes its group, so that comes first.
      const outerFirst = query.context.returns?.inferred && isIn(query, declarations);
      return (
        (outerFirst ? lookUp(query, context.scope) : undefined) ??
        declarations[index]?.resolve(query)
      );
    });
  }
  const inner = withScope(context, scope);
  const declarations = node.functions.map((declaration) =>
    declareDefinition(inner, declaration, { parent: context.fn }),
  );
  context.fn.closures++;
  for (const declaration of declarations) recover(context, declaration.check);
  return scope;
}

/**
 * A function that the checker writes itself, once for each `type`, to keep a loop out of every
 * place that needs it. `write` gives the body, which must return.
 */
export function synthesize(
  outer: Context,
  name: syntax.Name,
  type: FunctionType,
  write: (context: Context, args: readonly Expr[]) => Expr,
): FunctionSymbol {
  const known = outer.checker.synthesized.get(type);
  if (known) return known;
  // It serves many places, so a backtrace shows none of them as its own.
  const qualified = () => `${name.text}!(${type.params.map(qualifiedTypeName)})`;
  const fn = new FunctionSymbol({ text: name.text, span: noSpan }, qualified);
  const context = insideFunction(outer, fn);
  const locals = type.params.map((param) => newVariable(context, '', param, name.span));
  const params = locals.map((variable) => ({
    name: '',
    type: variable.type,
    mutable: false,
    variable,
    defaultValue: undefined,
  }));
  const code = write(
    context,
    locals.map((local) => read(local)),
  );
  const { result } = type;
  const signature = {
    context,
    self: undefined,
    params,
    baseConstructor: undefined,
    result: { get: () => result },
  };
  fn.deferredSignature = { get: () => signature };
  fn.deferredBody = { get: () => ({ body: { self: undefined, params: locals, code }, result }) };
  outer.checker.synthesized.set(type, fn);
  return fn;
}
