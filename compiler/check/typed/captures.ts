// Which stack variables a value needs. A plain lambda points into the frame of its function, and its
// type says which lambda it is. So the type of any value tells what must outlive it:
//
//   auto f = x => x + n;     needs `n`
//   [f], new Box!F(f)        need `n` as well
//   new () => f(1)           needs nothing: a heap closure copies `f`, and `n` with it
//   new () => list[0](1)     needs `n`: the `f` in the array is not copied
//   new () => f              needs `n`: the `f` that it hands out must not point into the closure

import { someNode } from './children.ts';
import type { Fn, Local } from './declarations.ts';
import type { Body } from './tree.ts';
import type { LambdaType, Type } from './types.ts';

export type BodyOf = (fn: Fn) => Body | undefined;

export interface Need {
  readonly variable: Local;
  /** The plain lambda that uses it. Absent if `variable` is a `delegate!`, which may use anything. */
  readonly lambda: LambdaType | undefined;
}

export function holdsStackDelegate(type: Type): boolean {
  const { kind } = type;
  if (kind === 'delegate') return !type.copyable;
  if (kind === 'tuple') return type.fields.some((field) => holdsStackDelegate(field.type));
  return kind === 'sum' && type.members.some(holdsStackDelegate);
}

/**
 * The variables of the functions around `code` that it names, itself or through the nested functions
 * and lambdas that it runs. `lambdasIn` gives the lambdas in a variable that count as run too.
 */
export function outerVariables(
  code: readonly Fn[],
  bodyOf: BodyOf,
  lambdasIn?: (variable: Local) => readonly LambdaType[],
): Set<Local> {
  const around = new Set<Fn>();
  for (let fn = code[0]?.parent; fn; fn = fn.parent) around.add(fn);
  const used = new Set<Local>();
  const visited = new Set(code);
  const follow = ({ instances }: LambdaType): void => {
    for (const instance of instances) visited.add(instance);
  };
  for (const fn of visited) {
    const body = bodyOf(fn);
    if (!body) continue;
    someNode(body.code, (node) => {
      if (node.kind === 'local' && node.local.owner !== fn) {
        if (around.has(node.local.owner)) used.add(node.local);
        lambdasIn?.(node.local).forEach(follow);
      } else if (node.kind === 'lambda' && node.type.kind === 'lambda') {
        follow(node.type);
      } else if (node.kind === 'closure' || node.kind === 'call' || node.kind === 'delegate') {
        if (node.fn.parent && !node.fn.lambda) visited.add(node.fn);
      }
      return false;
    });
  }
  return used;
}

/** Collects the needs of the values and code that it is shown. */
export class Needs {
  readonly found: Need[] = [];
  private readonly bodyOf: BodyOf;
  private readonly shared = new Set<Type>();
  private readonly copied = new Set<Type>();

  constructor(bodyOf: BodyOf) {
    this.bodyOf = bodyOf;
  }

  ofValue(type: Type): this {
    this.visit(type, false);
    return this;
  }

  /** Of a heap closure that runs `code`. */
  ofClosure(code: readonly Fn[]): this {
    for (const variable of outerVariables(code, this.bodyOf)) {
      if (holdsStackDelegate(variable.type)) this.found.push({ variable, lambda: undefined });
      // What a reference stands for is shared, not copied.
      this.visit(variable.type, !variable.byReference);
    }
    const signatures = code.flatMap((fn) => [fn.result, ...fn.params.map((param) => param.type)]);
    for (const type of typesWithin(signatures)) {
      if (type.kind === 'lambda' && this.copied.has(type)) this.visit(type, false);
    }
    return this;
  }

  /** Whether a plain lambda that a closure copies must go on pointing at the original frames. */
  staysOnStack(lambda: LambdaType): boolean {
    return this.shared.has(lambda);
  }

  /** Of `code` when it runs on the frames that it was written in. */
  ofStackCode(code: readonly Fn[], lambda?: LambdaType): this {
    for (const variable of outerVariables(code, this.bodyOf)) {
      this.found.push({ variable, lambda });
      this.visit(variable.type, false);
    }
    return this;
  }

  /** `isCopied`: a heap closure has a copy of the value, and of the frames of the lambdas in it. */
  private visit(type: Type, isCopied: boolean): void {
    const seen = isCopied ? this.copied : this.shared;
    if (seen.has(type)) return;
    seen.add(type);
    if (type.kind !== 'lambda') {
      const isInline = type.kind === 'struct' || type.kind === 'tuple' || type.kind === 'sum';
      for (const part of contentsOf(type)) this.visit(part, isCopied && isInline);
    } else if (type.heap || isCopied) {
      this.ofClosure(type.instances);
    } else {
      this.ofStackCode(type.instances, type);
    }
  }
}

function typesWithin(roots: readonly Type[]): Set<Type> {
  const all = new Set(roots);
  for (const type of all) for (const part of contentsOf(type)) all.add(part);
  return all;
}

/** The types that a value holds or refers to, as far as they could be lambdas of a function. */
function contentsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'struct':
    case 'union':
      return type.isLocal ? type.fields.map((field) => field.type) : [];
    case 'object': {
      const classes = type.decl.isLocal ? type.decl.lineage() : [];
      return classes.flatMap(({ fields }) => fields.map((field) => field.type));
    }
    case 'tuple':
      return type.fields.map((field) => field.type);
    case 'sum':
      return type.members;
    case 'array':
    case 'vector':
      return [type.element];
    case 'map':
      return [type.key, type.value];
    // A delegate, and an object seen as a base class, are refused unless they need nothing.
    case 'delegate':
    case 'lambda':
    case 'pointer':
    case 'function':
    case 'macro':
    case 'integer':
    case 'float':
    case 'bool':
    case 'enum':
    case 'symbol':
    case 'void':
    case 'null':
    case 'bottom':
    case 'emptyArray':
      return [];
  }
}
