/** A piece of a program is its text together with a function that does what the text means. */

import { copyShows, type Type } from '../types.ts';
import type { Block, Memory, Value } from './memory.ts';

/**
 * The manual's classes of expressions, and `fragile` for a part of a traced container that can
 * change. Whether such a part is copied to keep it alive is the compiler's choice.
 */
export type Ownership = 'owned' | 'stable' | 'volatile' | 'fragile';

export interface Expression {
  readonly type: Type;
  /** Parenthesized where needed, so that it can be any operand. */
  readonly text: string;
  readonly ownership: Ownership;
  run(scope: Scope): Value;
}

/** An expression that may also be a path: a variable, or fields and plain indexes below one. */
export interface Target extends Expression {
  /** Absent if the expression cannot be assigned. Finding the place has no effect. */
  readonly locate?: (scope: Scope) => Place;
  /** For a struct that its methods change in place, although it cannot be assigned. */
  readonly locateReceiver?: (scope: Scope) => Place;
  /** For an element of an array or a part of one: see `follow`. */
  readonly follow?: (scope: Scope) => () => Place;
  /** Where the place lies. Absent if that depends on the caller, as for the `this` of a struct. */
  readonly home?: 'heap' | 'frame';
  /** The places on the way to a path, and those of its indexes. */
  readonly supports?: readonly Target[];
  /** Another path that led to the same object or elements when this one was declared. */
  readonly twin?: Target;
  /** Whether its members are in scope. The subject of a `with` has no name of its own. */
  readonly opens?: 'this' | 'with';
}

export interface Assignable extends Target {
  readonly locate: (scope: Scope) => Place;
}

export function isAssignable(target: Target): target is Assignable {
  return target.locate !== undefined;
}

/**
 * Finds the place and keeps it valid until the scope ends. The result gives it again, in the new
 * block if an array on the way has grown into one.
 */
export function follow(scope: Scope, target: Assignable): () => Place {
  if (target.follow) return target.follow(scope);
  const place = scope.pin(target.locate(scope));
  return () => place;
}

export interface Statement {
  readonly text: string;
  run(scope: Scope): void;
}

export interface Place {
  get(): Value;
  set(value: Value): void;
  /** The object or the elements that it lies in, if it is not in a variable. */
  readonly holder?: { readonly block: Block; readonly traced: boolean };
}

export function cell(initial: Value): Place {
  let content = initial;
  return {
    get: () => content,
    set: (value) => {
      content = value;
    },
  };
}

export function slot(items: Value[], index: number): Place {
  return { get: () => items[index], set: (value) => items.splice(index, 1, value) };
}

type JumpKind = 'break' | 'continue' | 'breakelse' | 'return';

/** Thrown, so that each scope on the way cleans up. */
export class Jump {
  constructor(
    readonly kind: JumpKind,
    readonly value: Value = null,
  ) {}
}

/** Runs `body`, and `landing` if the body is left by this kind of jump. */
export function catching<T>(kind: JumpKind, body: () => T, landing: (value: Value) => T): T {
  try {
    return body();
  } catch (thrown) {
    if (thrown instanceof Jump && thrown.kind === kind) return landing(thrown.value);
    throw thrown;
  }
}

/** The variables of a block, or the temporaries of an operation. */
export class Scope {
  private readonly variables = new Map<string, Place>();
  private readonly endings: (() => void)[] = [];

  constructor(
    readonly memory: Memory,
    private readonly parent?: Scope,
  ) {}

  /** Runs `body` in a new scope, and then destroys what that owns, the latest first. */
  nested<T>(body: (inner: Scope) => T): T {
    const inner = new Scope(this.memory, this);
    this.memory.descend();
    let result: T;
    try {
      result = body(inner);
    } catch (thrown) {
      if (thrown instanceof Jump) inner.end();
      throw thrown;
    }
    inner.end();
    return result;
  }

  private end(): void {
    for (const ending of this.endings.reverse()) ending();
    this.memory.ascend();
  }

  atEnd(ending: () => void): void {
    this.endings.push(ending);
  }

  find(name: string): Place {
    const place = this.variables.get(name) ?? this.parent?.find(name);
    if (!place) throw new Error(`the generator lost the variable ${name}`);
    return place;
  }

  bind(name: string, place: Place): void {
    this.variables.set(name, place);
  }

  own(value: Value): Place {
    const place = cell(value);
    this.atEnd(() => this.memory.destroy(place.get()));
    return place;
  }

  /** Keeps a place valid until this scope ends, whatever happens to the way there. */
  pin(place: Place): Place {
    if (!place.holder) return place;
    const { block, traced } = place.holder;
    if (traced) {
      block.pins++;
      this.atEnd(() => block.pins--);
    } else {
      this.own(this.memory.copy(block));
    }
    return place;
  }

  /** The old value is destroyed last, so that a destructor finds the new one. */
  replace(place: Place, value: Value): void {
    const old = place.get();
    place.set(value);
    this.memory.destroy(old);
  }

  take(expression: Expression): Value {
    const value = expression.run(this);
    return expression.ownership === 'owned' ? value : this.memory.copy(value);
  }

  /** Takes each in turn. A jump out of a later one destroys the earlier ones. */
  takeAll(expressions: readonly Expression[]): Value[] {
    return this.nested((inner) => {
      const values = expressions.map((expression) => inner.own(inner.take(expression)).get());
      inner.endings.length = 0;
      return values;
    });
  }

  /** Keeps the value alive until this scope ends. */
  hold(expression: Expression): Value {
    // An untraced value is copied instead of borrowed, which nothing can tell apart.
    if (expression.ownership === 'stable' && expression.type.traced) return expression.run(this);
    return this.own(this.take(expression)).get();
  }

  /** Uses the value where it is. It is destroyed afterwards if it was made for this. */
  inspect<T>(expression: Expression, use: (value: Value) => T): T {
    if (expression.ownership !== 'owned') return use(expression.run(this));
    return this.nested((inner) => use(inner.hold(expression)));
  }
}

export function owned(type: Type, text: string, run: (scope: Scope) => Value): Expression {
  return { type, text, ownership: 'owned', run };
}

/** The same value, as something that is no path. */
export function rvalue({ type, text, ownership, run }: Expression): Expression {
  return { type, text, ownership, run };
}

export function discarding(value: Expression): Statement {
  return { text: `${value.text};`, run: (scope) => scope.inspect(value, () => {}) };
}

export function copied(expression: Expression): Expression {
  return owned(expression.type, `({ ${expression.text}; })`, (scope) => scope.take(expression));
}

/** The same text. Without a trace, nothing shows whether the value is copied to keep it alive. */
export function secured(expression: Expression): Expression {
  if (expression.type.traced) return expression;
  return owned(expression.type, expression.text, (scope) => scope.take(expression));
}

/** For a variable or an argument. */
export function holdable(expression: Expression): Expression {
  const loose = expression.ownership === 'fragile' && copyShows(expression.type);
  return loose ? copied(expression) : expression;
}

/** For where the manual only promises that a value which can be overwritten stays valid. */
export function steady(expression: Expression): Expression {
  const loose = ['volatile', 'fragile'].includes(expression.ownership) && expression.type.traced;
  return loose ? copied(expression) : expression;
}

export function texts(pieces: readonly { readonly text: string }[], separator = ', '): string {
  return pieces.map(({ text }) => text).join(separator);
}
