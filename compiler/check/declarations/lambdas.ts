// Lambdas. A lambda is a nested function template, with an instance for each way it is called.

import { type Diagnostic, fail, hasErrors } from '../../source/diagnostic.ts';
import { noSpan } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { attempt, type Context } from '../core/context.ts';
import { typeEntity } from '../core/entities.ts';
import { syntaxFor } from '../core/macro-hooks.ts';
import { retype } from '../core/nodes.ts';
import { variablesIn } from '../names/scopes.ts';
import { holdsStackDelegate } from '../typed/captures.ts';
import type { Local } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';
import { qualifiedTypeName } from '../typed/type-names.ts';
import {
  type DelegateType,
  delegateOf,
  functionOf,
  type LambdaType,
  sumOf,
  type Type,
} from '../typed/types.ts';
import { refuseCapturedDelegates, refuseEscapingClosure } from '../types/escapes.ts';
import type { ConvertibleLambda } from '../types/lambda-types.ts';
import { declareFunction, type FunctionSymbol, functionNode } from './functions.ts';

const instanceLimit = 256;

interface Instance {
  readonly fn: FunctionSymbol;
  readonly errors: Diagnostic[];
}

class LambdaSymbol implements ConvertibleLambda {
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
    const { span } = this.node;
    if (this.tried.size >= instanceLimit)
      fail(span, `this lambda is used with more than ${instanceLimit} different types`);
    const written = (type: Type): syntax.Expression => syntaxFor(typeEntity(type), span);
    const instance = this.declare(types.map(written), result && written(result), types);
    this.tried.set(key, instance);
    this.tryBody(instance.fn);
    return instance;
  }

  /** If it was never called, the errors in it that do not depend on the types of its parameters. */
  untriedErrors(): readonly Diagnostic[] {
    if (this.tried.size > 0) return [];
    const unknown = { kind: 'missing', span: noSpan } as const;
    const { fn, errors } = this.declare(
      this.node.parameters.map(() => unknown),
      unknown,
      [],
    );
    this.tryBody(fn);
    return errors.filter(({ severity }) => severity === 'error');
  }

  private declare(
    written: readonly syntax.Expression[],
    result: syntax.Expression | undefined,
    types: readonly Type[],
  ): Instance {
    const { span, parameters: names, body } = this.node;
    const parameters = written.map((type, index) => ({
      name: names[index],
      type,
      mutable: false,
      defaultValue: undefined,
      span,
    }));
    const node = functionNode({ text: 'lambda', span }, parameters, result, body);
    const errors: Diagnostic[] = [];
    const fn = declareFunction(this.context, node, {
      parent: this.owner,
      lambda: this,
      diagnostics: errors,
      qualifiedName: () =>
        `${this.context.prefix()}.lambda${this.number}!(${types.map(qualifiedTypeName)})`,
    });
    return { fn, errors };
  }

  private tryBody(fn: FunctionSymbol): void {
    const { checker } = this.context;
    const { failures } = checker;
    attempt(() => fn.body());
    // The instance is only tried: its errors count if a caller throws them.
    checker.failures = failures;
  }

  toDelegate(value: Expr, type: DelegateType): Expr | undefined {
    const outlivesFrame = type.copyable && !this.heap && this.owner;
    if (outlivesFrame || this.node.parameters.length !== type.params.length) return undefined;
    const { fn, errors } = this.instantiate(type.params, type.result);
    if (hasErrors(errors)) return undefined;
    if (this.heap && type.copyable) refuseEscapingClosure(this.context, fn, this.node.span);
    const own = delegateOf(type.params, type.result, this.heap || type.copyable);
    const receiver = { value, virtual: false, inPlace: false };
    return retype({ kind: 'delegate', type: own, span: value.span, fn, receiver }, type);
  }

  errorsAs(type: DelegateType): readonly Diagnostic[] | undefined {
    const errors = this.tried.get(functionOf(type.params, type.result))?.errors;
    return errors && hasErrors(errors) ? errors : undefined;
  }
}

export function symbolOf(type: LambdaType): LambdaSymbol {
  if (type instanceof LambdaSymbol) return type;
  throw new Error('a lambda was not declared by the checker');
}

/** What a heap closure copies. A `delegate!` cannot be copied, so it is left out. */
export function variablesToCopy(context: Context): Local[] {
  return [...variablesIn(context.scope)].filter(
    ({ owner, type }) => owner === context.fn && !holdsStackDelegate(type),
  );
}

export function checkLambda(
  context: Context,
  node: syntax.Lambda,
  heap: boolean,
  owner: FunctionSymbol | undefined,
): Expr {
  const type = new LambdaSymbol(context, node, heap, owner);
  context.checker.observer?.lambda(type);
  if (heap) refuseCapturedDelegates(context, type, node.span);
  return { kind: 'lambda', type, span: node.span, inScope: heap ? variablesToCopy(context) : [] };
}
