/** A piece of a program is its text together with a function that does what the text means. */
import type { Memory, Value } from './memory.ts';
import type { Type } from './types.ts';

/**
 * The manual's classes of expressions, and `fragile` for a part of a traced container that can
 * change. How such a part is kept alive is the compiler's choice, so programs only copy it.
 */
export type Ownership = 'owned' | 'stable' | 'volatile' | 'fragile';

export interface Expression {
  readonly type: Type;
  /** Parenthesized where needed, so that it can be any operand. */
  readonly text: string;
  readonly ownership: Ownership;
  run(scope: Scope): Value;
}

export interface Statement {
  readonly text: string;
  run(scope: Scope): void;
}

export interface Place {
  get(): Value;
  set(value: Value): void;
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
  private readonly owned: Place[] = [];

  constructor(
    readonly memory: Memory,
    private readonly parent?: Scope,
  ) {}

  /** Runs `body` in a new scope, and then destroys what that owns, the latest first. */
  nested<T>(body: (inner: Scope) => T): T {
    const inner = new Scope(this.memory, this);
    this.memory.spend(1);
    try {
      return body(inner);
    } finally {
      for (const place of inner.owned.reverse()) this.memory.destroy(place.get());
    }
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
    this.owned.push(place);
    return place;
  }

  take(expression: Expression): Value {
    const value = expression.run(this);
    return expression.ownership === 'owned' ? value : this.memory.copy(value);
  }

  /** Takes each in turn. A jump out of a later one destroys the earlier ones. */
  takeAll(expressions: readonly Expression[]): Value[] {
    return this.nested((inner) => {
      const values = expressions.map((expression) => inner.own(inner.take(expression)).get());
      inner.owned.length = 0;
      return values;
    });
  }

  /** Keeps the value alive until this scope ends. */
  hold(expression: Expression): Value {
    if (expression.ownership === 'stable') return expression.run(this);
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

export function copied(expression: Expression): Expression {
  return owned(expression.type, `({ ${expression.text}; })`, (scope) => scope.take(expression));
}

/** The same text. Without a trace, nothing shows whether the value is copied to keep it alive. */
export function secured(expression: Expression): Expression {
  if (expression.type.traced || expression.ownership === 'fragile') return expression;
  return owned(expression.type, expression.text, (scope) => scope.take(expression));
}

/** For a variable or an argument. */
export function holdable(expression: Expression): Expression {
  const loose = expression.ownership === 'fragile' && expression.type.kind !== 'scalar';
  return loose ? copied(expression) : expression;
}

/** For where the manual only promises that a value which can be overwritten stays valid. */
export function steady(expression: Expression): Expression {
  const loose = expression.ownership === 'volatile' && expression.type.traced;
  return loose ? copied(expression) : holdable(expression);
}

export function texts(pieces: readonly { readonly text: string }[], separator = ', '): string {
  return pieces.map(({ text }) => text).join(separator);
}
