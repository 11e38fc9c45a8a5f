/** Invents the types of a program. */
import type { Random } from './random.ts';
import {
  absent,
  bool,
  closure,
  type Field,
  int,
  long,
  numbers,
  string,
  symbol,
  type Type,
  type TypeOf,
  token,
} from './types.ts';

const anyTraced = (fields: readonly Field[]) => fields.some(({ type }) => type.traced);

export class Universe {
  readonly types: Type[] = [...numbers, bool, string, token, closure];
  readonly subclasses: TypeOf<'class'>[] = [];
  private names = 0;

  constructor(private readonly random: Random) {
    random.several(5, 9, () => this.invent());
  }

  freshName = (prefix: string): string => `${prefix}${++this.names}`;

  private invent(): void {
    const type = this.random.choose<Type>([
      [2, () => this.record()],
      [2, () => this.class()],
      [3, () => this.array()],
      [2, () => this.sum()],
      [1, () => this.map()],
    ]);
    if (!this.types.some(({ name }) => name === type.name)) this.types.push(type);
  }

  private part(): Type {
    const { random, types } = this;
    return random.pick([int, string, token, random.pick(types), random.pick(types.slice(-4))]);
  }

  private fields(least: number, most: number, mutable = false): Field[] {
    return this.random.several(least, most, () => ({
      name: this.freshName('field'),
      type: this.part(),
      mutable: mutable && this.random.chance(60),
    }));
  }

  private record(): Type {
    const fields = [{ name: this.freshName('field'), type: int }, ...this.fields(1, 2)];
    if (this.random.chance(35)) {
      return { kind: 'tuple', name: this.freshName('Tuple'), fields, traced: anyTraced(fields) };
    }
    const announced = this.random.chance(35);
    const traced = announced || anyTraced(fields);
    return { kind: 'struct', name: this.freshName('Struct'), fields, announced, traced };
  }

  /** Adds a class, and gives its nullable form. */
  private class(): Type {
    const fields = this.fields(1, 3, true);
    const extras = this.random.several(0, 2, () => this.fields(0, 1));
    const traced = anyTraced([...fields, ...extras.flat()]);
    const base: TypeOf<'class'> = { kind: 'class', name: this.freshName('Class'), fields, traced };
    const nullable: Type = {
      kind: 'nullable',
      name: `nullable ${base.name}`,
      target: base,
      traced,
    };
    if (this.random.chance(50)) {
      fields.push({ name: this.freshName('field'), type: nullable, mutable: true });
    }
    for (const extra of extras) {
      const name = this.freshName('Subclass');
      this.subclasses.push({ ...base, name, base, fields: [...fields, ...extra] });
    }
    this.types.push(base);
    return nullable;
  }

  private array(): Type {
    const element = this.part();
    const arrayOf = (mutable: boolean): Type => {
      const name = `${element.name}${mutable ? ' mut' : ''}[]`;
      return { kind: 'array', name, element, mutable, traced: element.traced };
    };
    const plain = arrayOf(false);
    if (this.random.chance(50)) return plain;
    if (!this.types.some(({ name }) => name === plain.name)) this.types.push(plain);
    return arrayOf(true);
  }

  private sum(): Type {
    const parts = this.random.several(1, 3, () => this.part());
    const values = [...new Set(parts)].filter(({ kind }) => kind !== 'sum');
    const optional = values.length === 1 && !this.types.some((type) => holds(type, values[0]));
    // A symbol of its own keeps the sum from being another name for an earlier one.
    const last = optional ? absent : symbol(this.freshName('none'));
    const members = [...(values.length > 0 ? values : [int]), last];
    const traced = members.some((member) => member.traced);
    return { kind: 'sum', name: this.freshName('Sum'), members, traced };
  }

  /** How often a map copies its values is not specified, so these are never traced. */
  private map(): Type {
    const key = this.random.pick([int, long, string]);
    const value = this.random.pick(this.types.filter(({ traced }) => !traced));
    return { kind: 'map', name: `${value.name}[${key.name}]`, key, value, traced: false };
  }
}

function holds(type: Type, member: Type): boolean {
  return type.kind === 'sum' && type.members.includes(member);
}
