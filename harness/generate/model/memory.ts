/** Values while the generator runs a program, and what copying and destroying them does. */
import { apply, type Scalar } from '../../tables/scalars.ts';
import { type Type, type TypeOf, token } from '../types.ts';

export type Value = Scalar | string | null | Fields | Member | View | Block;

/** A struct or a tuple. */
export interface Fields {
  readonly kind: 'fields';
  readonly type: TypeOf<'struct' | 'tuple'>;
  readonly items: readonly Value[];
}

export interface Member {
  readonly kind: 'member';
  readonly type: Type;
  readonly value: Value;
}

/** An array, which ends at `end` of the block's items. */
export interface View {
  readonly kind: 'view';
  readonly block: Block;
  readonly start: number;
  readonly end: number;
}

/** Whatever is counted: an object, a closure, a map, or the elements of arrays. */
export interface Block {
  readonly kind: 'block';
  count: number;
  /** How many operations are working inside it, for which a compiler may or may not count. */
  pins: number;
  /** In the order in which they are destroyed. */
  readonly items: Value[];
  readonly capacity?: number;
  readonly objectClass?: TypeOf<'class'>;
  readonly keys?: Value[];
  /** Every key that has left a map, in order. */
  readonly removed?: Value[];
  readonly call?: (argument: Value) => Value;
  /** It is a closure that may keep the `this` of a struct alive. */
  readonly sharesThis?: boolean;
}

/** Whether such a closure can be reached from `value`. */
export function leadsToSharedThis(value: Value, seen = new Set<Value>()): boolean {
  if (typeof value !== 'object' || value === null || seen.has(value)) return false;
  seen.add(value);
  if (value.kind === 'member') return leadsToSharedThis(value.value, seen);
  if (value.kind === 'view') return leadsToSharedThis(value.block, seen);
  if (value.kind === 'block' && value.sharesThis) return true;
  return value.items.some((item) => leadsToSharedThis(item, seen));
}

type Compound = Fields | Member | View | Block;

export function as<Kind extends Compound['kind']>(kind: Kind, value: Value) {
  if (typeof value === 'object' && value?.kind === kind) {
    return value as Extract<Compound, { kind: Kind }>;
  }
  throw new Error(`the generator expected ${kind}`);
}

export function asScalar(value: Value): Scalar {
  if (typeof value === 'bigint' || typeof value === 'number') return value;
  throw new Error('the generator expected a number');
}

export function elements(value: Value): Value[] {
  const { block, start, end } = as('view', value);
  return block.items.slice(start, end);
}

export function callDelegate(delegate: Value, argument: Value): Value {
  const { call } = as('block', delegate);
  if (!call) throw new Error('the generator expected a delegate');
  return call(argument);
}

/** The program runs too long, leaks a cycle, or does something whose effect is not specified. */
export class Unsuitable extends Error {}

export class Memory {
  readonly output: string[] = [];
  private liveBlocks = 0;
  private fuel = 20_000;
  private depth = 0;

  /** `callBack` is what the destructor of a hook does to its hub. */
  constructor(private readonly callBack?: (memory: Memory, hub: Value) => void) {}

  descend(): void {
    this.spend(1);
    if (++this.depth > 150) throw new Unsuitable('calls nest too deeply');
  }

  ascend(): void {
    this.depth--;
  }

  spend(amount: number): void {
    this.fuel -= amount;
    if (this.fuel < 0) throw new Unsuitable('it runs too long');
  }

  print(line: string): void {
    this.spend(1 + line.length / 8);
    this.output.push(line);
  }

  allocate(content: Omit<Block, 'kind' | 'count' | 'pins'>): Block {
    this.liveBlocks++;
    return { kind: 'block', count: 1, pins: 0, ...content };
  }

  array(items: Value[], capacity = items.length): View {
    this.spend(items.length);
    return { kind: 'view', block: this.allocate({ items, capacity }), start: 0, end: items.length };
  }

  copy(value: Value): Value {
    if (typeof value !== 'object' || value === null) return value;
    switch (value.kind) {
      case 'fields': {
        if (value.type !== token) return { ...value, items: this.copyAll(value.items) };
        const items = [value.items[0], apply('+', 'int', asScalar(value.items[1]), 1n)];
        this.print(`+${items.join('.')}`);
        return { ...value, items };
      }
      case 'member':
        return { ...value, value: this.copy(value.value) };
      case 'view':
        this.copy(value.block);
        return value;
      case 'block':
        if (value.count++ <= 0) throw new Error('the generator used a freed block');
        return value;
    }
  }

  copyAll(values: readonly Value[]): Value[] {
    return values.map((value) => this.copy(value));
  }

  destroy(value: Value): void {
    if (typeof value !== 'object' || value === null) return;
    if (value.kind === 'member') this.destroy(value.value);
    else if (value.kind === 'view') this.destroy(value.block);
    else if (value.kind === 'fields') this.destroyRecord(value);
    else if (--value.count === 0) {
      if (value.pins > 0) throw new Unsuitable('it shows whether a block in use is kept alive');
      this.liveBlocks--;
      for (const item of value.items) this.destroy(item);
    }
  }

  private destroyRecord({ type, items }: Fields): void {
    if (type === token) this.print(`-${items.join('.')}`);
    else if (type.kind === 'struct' && type.announced) {
      this.print(`~${type.name} ${items[0]}`);
      if (type.callsBack && items[1] !== null) this.callBack?.(this, items[1]);
    }
    for (const item of items) this.destroy(item);
  }

  /**
   * A new reference to `array ~ added`. With `replacing`, the caller is about to destroy `array`,
   * whose elements can then move. `added` runs after the old elements have been copied.
   */
  append(array: View, count: number, added: () => Value[], replacing: boolean): View {
    const { block, start, end } = array;
    const atEnd = end === block.items.length;
    if (atEnd && end + count <= (block.capacity ?? 0)) {
      block.items.push(...added());
      this.copy(block);
      return { ...array, end: end + count };
    }
    const moves = replacing && block.count === 1 && start === 0 && atEnd;
    const kept = moves ? block.items.splice(0) : this.copyAll(elements(array));
    return this.array([...kept, ...added()], 2 * kept.length + count);
  }

  checkNothingLeaked(): void {
    if (this.liveBlocks > 0) throw new Unsuitable('it leaks a cycle');
  }
}

/** Negative if `a` comes first, and 0 if they are equal. */
export function order(a: Value, b: Value): number {
  if (typeof a !== 'object' && typeof b !== 'object') return Number(a > b) - Number(a < b);
  const partsOf = (value: Value) =>
    typeof value === 'object' && value?.kind === 'fields' ? value.items : elements(value);
  const [left, right] = [partsOf(a), partsOf(b)];
  const common = left.slice(0, right.length).map((part, at) => order(part, right[at]));
  return common.find((sign) => sign !== 0) ?? left.length - right.length;
}

/** The text of a printable value in a format string. */
export function format(type: Type, value: Value): string {
  switch (type.kind) {
    case 'array':
      return `[${elements(value)
        .map((item) => format(type.element, item))
        .join(', ')}]`;
    case 'tuple': {
      const { items } = as('fields', value);
      const parts = type.fields.map(
        (field, at) => `${field.name}=${format(field.type, items[at])}`,
      );
      return `(${parts.join(', ')})`;
    }
    case 'sum':
      return format(as('member', value).type, as('member', value).value);
    case 'symbol':
      return type.name;
    default:
      return `${type.name === 'bool' ? value === 1n : value}`;
  }
}
