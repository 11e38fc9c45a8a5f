// Variables that a macro makes and ends by hand. Neat 0.7 gives them a slot in the frame and leaves
// the rest to the macro. Here they become ordinary declarations and blocks in the macro's result.

import type { Context, Variable } from '../../check/core/context.ts';
import { type Entity, isExpr, type TypeEntity } from '../../check/core/entities.ts';
import * as nodes from '../../check/core/nodes.ts';
import { bindVariable, type Scope, variablesIn } from '../../check/names/scopes.ts';
import { someNode } from '../../check/typed/children.ts';
import type { Local } from '../../check/typed/declarations.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { arrayOf, longType, type Type } from '../../check/typed/types.ts';
import { requireCopyable } from '../../check/types/escapes.ts';
import { asValue } from '../../check/types/places.ts';
import { textOfBytes } from '../../source/bytes.ts';
import type { Span } from '../../source/file.ts';
import { noteStatement, statementSource } from '../user/expansion.ts';
import type { Link } from '../user/link.ts';
import type { Results } from '../user/protocol.ts';
import { misuse, Shared } from '../user/values.ts';
import type { Api } from './index.ts';
import { shareScope } from './scopes.ts';
import { shareValue } from './symbols.ts';

/** The variables of `variableDeclaration` that no `assignStatement` has been built for yet. */
const unassigned = new WeakSet<Local>();
/** The statements of `unwindScope`, and the variables that end there. */
const endings = new WeakMap<Expr, readonly Local[]>();
/** By name and type, what identifies the slot of a `threadLocalVariable`. */
const slots = new WeakMap<Type, Map<string, object>>();

export function variableApi(link: Link): Api {
  return {
    variableDeclaration(
      parent: Scope | undefined,
      name: string,
      context: Context,
      { type }: TypeEntity,
      mutable: boolean,
      _borrowed: boolean,
      hidden: boolean,
    ) {
      const { span } = link.site;
      requireCopyable(type, span, 'a variable of `variableDeclaration`');
      const variable = nodes.newVariable(context, textOfBytes(name), type, span, true);
      unassigned.add(variable);
      link.madeVariables.push(variable);
      return shareScope(scopeOf(parent ?? context.scope, variable, mutable, hidden));
    },
    unwindScope({ scope }: Context, target: Scope, next: Expr) {
      const ending = nodes.sequence([], next.span);
      endings.set(ending, variablesBetween(scope, target));
      return new Shared(nodes.sequence([ending, next], next.span));
    },
    // The slot of a `once` cannot be assigned, but an array in it can.
    threadLocalVariable(name: string, { type }: TypeEntity) {
      const { span } = link.site;
      requireCopyable(type, span, 'a thread-local variable');
      const byName = slots.get(type) ?? new Map<string, object>();
      const site = byName.get(name) ?? {};
      slots.set(type, byName.set(name, site));
      const array = arrayOf(type, true);
      const value: Expr = {
        kind: 'newArray',
        type: array,
        span,
        length: nodes.integer(longType, 1, span),
      };
      const base: Expr = { kind: 'once', type: array, span, site, value };
      return shareValue({
        kind: 'index',
        type,
        span,
        base,
        index: nodes.integer(longType, 0, span),
      });
    },
  };
}

/** The variable itself is mutable, since the macro stores its first value after declaring it. */
function scopeOf(parent: Scope, variable: Variable, mutable: boolean, hidden: boolean): Scope {
  const bound = bindVariable(parent, variable);
  if (mutable && !hidden) return bound;
  // Without a `name`, the link is asked by `find` and not read directly.
  const find: Scope['find'] = (query) => {
    if (hidden || query.name !== variable.name || !bound.find(query)) return undefined;
    return asValue(nodes.read(variable, query.span), query.span);
  };
  return { parent, name: undefined, variable, find };
}

function variablesBetween(inner: Scope, outer: Scope): Local[] {
  const variables: Local[] = [];
  for (let scope: Scope | undefined = inner; scope !== outer; scope = scope.parent) {
    if (!scope) misuse('gave `unwindScope` a target that is not around its context');
    if (scope.variable) variables.push(scope.variable);
  }
  return variables;
}

/** The first store into a variable of `variableDeclaration` has no old value to destroy. */
export function asInitialization(store: Expr): Expr {
  if (store.kind !== 'assign' || store.target.kind !== 'local') return store;
  return unassigned.delete(store.target.local) ? nodes.emplace(store.target, store.value) : store;
}

/** The `result` of a call of a macro, with the `variables` that the call has made declared in it. */
export function declaring(
  method: keyof Results,
  result: unknown,
  variables: readonly Variable[],
): unknown {
  const declarations = variables.map((variable) =>
    nodes.declare(variable, nodes.zero(variable.type, variable.span)),
  );
  if (method === 'compileStatement') {
    const [code, scope] = result as Results[typeof method];
    return [withLifetimes(code, scope, declarations), scope];
  }
  if (variables.length === 0 || result === undefined) return result;
  const entity = result as Entity;
  if (!('span' in entity) || !isExpr(entity))
    misuse('used `variableDeclaration` for something that is neither a value nor a statement');
  return nodes.block(declarations, entity.span, entity);
}

/** A macro's statement with its variables declared, and a block wherever it has unwound a scope. */
function withLifetimes(code: Expr, scope: Scope, declarations: readonly Expr[]): Expr {
  const written = flattened(code);
  const unwindings = written.filter((step) => endings.has(step));
  if (declarations.length + unwindings.length === 0) return code;
  const steps = withDeclarations(written, declarations);
  const visible = new Set<Local>(variablesIn(scope));
  for (const ending of unwindings) closeScope(steps, ending, visible, code.span);
  const statement = nodes.sequence(steps, code.span);
  noteStatement(statement, statementSource(code));
  return statement;
}

function flattened(code: Expr): Expr[] {
  return code.kind === 'sequence' && !endings.has(code) ? code.body.flatMap(flattened) : [code];
}

function uses(step: Expr, local: Local): boolean {
  if (endings.get(step)?.includes(local)) return true;
  return someNode(step, (node) => node.kind === 'local' && node.local === local);
}

/** A lambda or a nested function can use any variable without `step` naming it. */
function runsNestedCode(step: Expr): boolean {
  return someNode(step, (node) => node.kind === 'lambda' || ('fn' in node && !!node.fn.parent));
}

/** Each stands just before the first use of its variable, so that variables end in reverse order. */
function withDeclarations(steps: readonly Expr[], declarations: readonly Expr[]): Expr[] {
  const all = [...steps];
  for (const declaration of declarations) {
    const isNeeded = (step: Expr) =>
      declaration.kind === 'let' && (runsNestedCode(step) || uses(step, declaration.local));
    all.splice(Math.max(0, all.findIndex(isNeeded)), 0, declaration);
  }
  return all;
}

/** A variable that is still needed after `ending` lasts to the end of the block around instead. */
function closeScope(steps: Expr[], ending: Expr, visible: ReadonlySet<Local>, span: Span): void {
  const end = steps.indexOf(ending);
  const ended = endings.get(ending) ?? [];
  const start = steps.findIndex((step) => step.kind === 'let' && ended.includes(step.local));
  if (start < 0 || start > end) return;
  const [inside, after] = [steps.slice(start, end), steps.slice(end + 1)];
  const isNeededLater = (local: Local) =>
    visible.has(local) || after.some((step) => !endings.has(step) && uses(step, local));
  if (inside.some((step) => step.kind === 'let' && isNeededLater(step.local))) return;
  steps.splice(start, inside.length, nodes.block(inside, span));
}
