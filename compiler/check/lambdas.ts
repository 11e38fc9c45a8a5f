// Lambdas, function literals and heap closures. A lambda is a nested function template.

import { CompileError, type Diagnostic, fail, hasErrors } from '../source/diagnostic.ts';
import { type Span, spanText } from '../source/file.ts';
import type * as syntax from '../syntax/tree.ts';
import { addressOfFunction, resultOf, singleFunction } from './calls.ts';
import { attempt, type Context, changed, recover } from './context.ts';
import { type Argument, counted, overloadsOf, typeEntity } from './entities.ts';
import { holdsStackDelegate, requireCopyable } from './escapes.ts';
import { checkEntity } from './expressions.ts';
import { declareFunction, type FunctionSymbol, functionNode } from './functions.ts';
import { syntaxFor } from './macro-hooks.ts';
import { retype } from './nodes.ts';
import { lookUp, variablesIn } from './scopes.ts';
import type { Local } from './typed/declarations.ts';
import type { Expr } from './typed/tree.ts';
import { qualifiedTypeName } from './typed/type-names.ts';
import {
  type DelegateType,
  delegateOf,
  functionOf,
  type LambdaType,
  sumOf,
  type Type,
} from './typed/types.ts';

const instanceLimit = 256;

interface Instance {
  readonly fn: FunctionSymbol;
  readonly errors: Diagnostic[];
}

class LambdaSymbol implements LambdaType {
  readonly kind = 'lambda';
  readonly heap: boolean;
  readonly owner: FunctionSymbol | undefined;
  readonly context: Context;
  readonly node: syntax.Lambda;
  /** By the function type if the result is given, else by the list of parameter types. */
  readonly tried = new Map<Type, Instance>();
  readonly number: number;

  constructor(
    context: Context,
    node: syntax.Lambda,
    heap: boolean,
    owner: FunctionSymbol | undefined,
  ) {
    this.context = context;
    this.node = node;
    this.heap = heap;
    this.owner = owner;
    this.number = ++context.fn.closures;
  }

  get instances(): FunctionSymbol[] {
    return [...this.tried.values()].filter(({ errors }) => !hasErrors(errors)).map(({ fn }) => fn);
  }

  instantiate(types: readonly Type[], result: Type | undefined): Instance {
    const key = result ? functionOf(types, result) : sumOf(types);
    const known = this.tried.get(key);
    if (known) return known;
    const { span, parameters: names, body } = this.node;
    if (this.tried.size >= instanceLimit)
      fail(span, `this lambda is used with more than ${instanceLimit} different types`);
    const written = (type: Type): syntax.Expression => syntaxFor(typeEntity(type), span);
    const parameters = types.map((type, index) => ({
      name: names[index],
      type: written(type),
      mutable: false,
      defaultValue: undefined,
      span,
    }));
    const node = functionNode(
      { text: 'lambda', span },
      parameters,
      result && written(result),
      body,
    );
    const errors: Diagnostic[] = [];
    const fn = declareFunction(this.context, node, {
      parent: this.owner,
      lambda: this,
      diagnostics: errors,
      qualifiedName: () =>
        `${this.context.prefix()}.lambda${this.number}!(${types.map(qualifiedTypeName)})`,
    });
    const instance = { fn, errors };
    this.tried.set(key, instance);
    const { checker } = this.context;
    const { failures } = checker;
    attempt(() => fn.body());
    if (this.heap)
      recover(changed(this.context, { diagnostics: errors }), () =>
        requireCopyableCaptures(fn, span),
      );
    // The instance is only tried: its errors count if a caller throws them.
    checker.failures = failures;
    return instance;
  }
}

function symbolOf(type: LambdaType): LambdaSymbol {
  if (type instanceof LambdaSymbol) return type;
  throw new Error('a lambda was not declared by the checker');
}

/** What a heap closure copies. A `delegate!` cannot be copied, so it is left out. */
function variablesToCopy(context: Context): Local[] {
  return [...variablesIn(context.scope)].filter(
    ({ owner, type }) => owner === context.fn && !holdsStackDelegate(type),
  );
}

function requireCopyableCaptures({ borrowedDelegate: variable }: FunctionSymbol, span: Span): void {
  if (variable)
    requireCopyable(variable.type, span, `a heap closure, which uses \`${variable.name}\``);
}

export function checkLambda(
  context: Context,
  node: syntax.Lambda,
  heap: boolean,
  owner: FunctionSymbol | undefined,
): Expr {
  const type = new LambdaSymbol(context, node, heap, owner);
  return { kind: 'lambda', type, span: node.span, inScope: heap ? variablesToCopy(context) : [] };
}

export function callLambda(
  value: Expr,
  type: LambdaType,
  args: readonly Argument[],
  span: Span,
): Expr {
  const lambda = symbolOf(type);
  const { parameters } = lambda.node;
  const related = [{ span: lambda.node.span, message: 'the lambda is written here' }];
  if (args.length !== parameters.length) {
    fail(
      span,
      `the lambda takes ${counted(parameters.length, 'argument')}, but got ${args.length}`,
      { related },
    );
  }
  for (const [index, { name, value }] of args.entries()) {
    if (name !== undefined && name !== parameters[index]?.text) {
      fail(value.span, `parameter ${index + 1} of the lambda is not \`${name}\``, { related });
    }
  }
  const values = args.map((argument) => argument.value);
  const { fn, errors } = lambda.instantiate(
    values.map((argument) => argument.type),
    undefined,
  );
  if (hasErrors(errors)) throw new CompileError(errors);
  const receiver = { value, virtual: false, inPlace: false };
  return { kind: 'call', type: resultOf(fn, span), span, fn, receiver, args: values };
}

export function lambdaToDelegate(
  value: Expr,
  from: LambdaType,
  type: DelegateType,
): Expr | undefined {
  const lambda = symbolOf(from);
  const outlivesFrame = type.copyable && !lambda.heap && lambda.owner;
  if (outlivesFrame || lambda.node.parameters.length !== type.params.length) return undefined;
  const { fn, errors } = lambda.instantiate(type.params, type.result);
  if (hasErrors(errors)) return undefined;
  const own = delegateOf(type.params, type.result, lambda.heap || type.copyable);
  const delegate: Expr = {
    kind: 'delegate',
    type: own,
    span: value.span,
    fn,
    receiver: { value, virtual: false, inPlace: false },
  };
  return retype(delegate, type);
}

/** The errors in a lambda's body that kept it from becoming a `type`. */
export function lambdaErrors(from: Type, type: Type): readonly Diagnostic[] | undefined {
  if (type.kind === 'sum')
    return type.members.map((member) => lambdaErrors(from, member)).find(Boolean);
  if (from.kind !== 'lambda' || type.kind !== 'delegate') return undefined;
  const errors = symbolOf(from).tried.get(functionOf(type.params, type.result))?.errors;
  return errors && hasErrors(errors) ? errors : undefined;
}

/** Whether a plain lambda mentions anything of the function around it, judged by names alone. */
export function borrowsFrame(type: Type): boolean {
  if (type.kind !== 'lambda' || type.heap || !type.owner) return false;
  const { context, node } = symbolOf(type);
  const own = node.parameters.map(({ text }) => text);
  const words = spanText(node.body.span).match(/[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/g) ?? [];
  return words.some((name) => {
    if (own.includes(name)) return false;
    const found = attempt(() => lookUp({ name, purpose: 'any', context, span: node.span }));
    if (!found || ['type', 'integer', 'float', 'string', 'zero'].includes(found.kind)) return false;
    return (
      found.kind !== 'overloads' ||
      !!found.receiver ||
      found.candidates.some(({ parent }) => parent)
    );
  });
}

function declareLiteral(
  context: Context,
  { span, parameters, body }: syntax.FunctionLiteral,
): FunctionSymbol {
  const node = functionNode(
    { text: `function${++context.fn.closures}`, span },
    parameters,
    undefined,
    body,
  );
  const fn = declareFunction(context, node, { parent: context.fn });
  fn.check();
  return fn;
}

export function checkFunctionLiteral(context: Context, node: syntax.FunctionLiteral): Expr {
  return addressOfFunction(overloadsOf('function', [declareLiteral(context, node)]), node.span);
}

export function checkNewClosure(context: Context, { target, span }: syntax.NewClosure): Expr {
  if (target.kind === 'lambda') return { ...checkLambda(context, target, true, context.fn), span };
  const named =
    target.kind === 'identifier'
      ? checkEntity(context, target)
      : overloadsOf('function', [declareLiteral(context, target)]);
  const fn = named.kind === 'overloads' ? singleFunction(named, span) : undefined;
  if (!fn?.parent) {
    fail(target.span, '`new &name` needs a nested function', {
      help: fn ? [`its address is \`&${fn.name}\``] : [],
    });
  }
  requireCopyableCaptures(fn, span);
  const type = delegateOf(
    fn.params.map((param) => param.type),
    resultOf(fn, span),
    true,
  );
  return { kind: 'closure', type, span, fn, inScope: variablesToCopy(context) };
}
