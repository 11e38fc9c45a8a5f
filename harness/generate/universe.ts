/** Invents the types of a program. */
import type { Types } from './context.ts';
import type { Features } from './features.ts';
import type { Random } from './random.ts';
import {
  absent,
  bool,
  copyShows,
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

export class Universe implements Types {
  readonly types: Type[];
  readonly numbers: readonly TypeOf<'scalar'>[];
  readonly rich: Type[] = [string];
  readonly subclasses: TypeOf<'class'>[] = [];
  readonly closure: Type;
  readonly step: Type;
  readonly hub?: TypeOf<'class'>;
  private names = 0;

  constructor(
    private readonly random: Random,
    private readonly features: Features,
  ) {
    const traced = features.tokens || features.callbacks;
    this.closure = { kind: 'delegate', name: 'Closure', traced };
    this.step = { kind: 'step', name: 'Step', traced };
    this.numbers = numbers.filter(
      ({ name }) =>
        features.numbers ||
        ['int', 'long'].includes(name) ||
        (features.ordering && name === 'double'),
    );
    this.types = [...this.numbers, bool, string];
    if (features.tokens) this.add(token);
    if (features.closures) this.add(this.closure);
    if (features.callbacks) this.hub = this.callbacks();
    else this.record([this.field(int), this.field(string), ...this.fields(0, 1)], 5);
    const inventions = [
      features.unions && (() => this.union()),
      features.classes && (() => this.class()),
      features.interfaces && (() => this.interface()),
      features.sums && (() => this.sum()),
      features.maps && (() => this.map()),
      features.constructors && (() => this.record()),
      (features.patterns || features.ordering) && (() => this.record(undefined, 100)),
      (!features.callbacks || features.freeze) && (() => this.array()),
      random.chance(30) && random.pick([() => this.record(), () => this.array()]),
    ].filter((invent) => invent !== false);
    for (const invent of random.shuffled(inventions)) invent();
  }

  freshName = (prefix: string): string => `${prefix}${++this.names}`;

  /** Gives the type of that name, if there is one already. */
  private add<T extends Type>(type: T): T {
    const known = this.types.find((each): each is T => each.name === type.name);
    if (known) return known;
    this.types.push(type);
    this.rich.push(type);
    return type;
  }

  private part(): Type {
    const { random, types, rich } = this;
    const struct = rich.find((type) => type.kind === 'struct' && type !== token) ?? string;
    return random.pick([string, struct, struct, random.pick(types), ...rich.slice(-2)]);
  }

  private field(type: Type, mutable = false): Field {
    return { name: this.freshName('field'), type, mutable };
  }

  private fields(least: number, most: number, mutable = false): Field[] {
    return this.random.several(least, most, () =>
      this.field(this.part(), mutable && this.random.chance(70)),
    );
  }

  private record(fields = [this.field(int), ...this.fields(1, 2)], tuples = 25): Type {
    const { random, features } = this;
    const traced = anyTraced(fields);
    if (random.chance(tuples)) {
      return this.add({ kind: 'tuple', name: this.freshName('Tuple'), fields, traced });
    }
    const announced = features.tokens && random.chance(35);
    return this.add({
      kind: 'struct',
      name: this.freshName('Struct'),
      fields,
      announced,
      constructed: features.constructors && random.chance(70),
      guard: features.with && random.chance(25),
      traced: traced || announced,
    });
  }

  private union(): Type {
    const { random } = this;
    const member = (): Type => {
      const number = this.add(random.pick(numbers));
      if (random.chance(50)) return number;
      const fields = random.several(1, 2, () => this.field(number));
      return this.add({ kind: 'struct', name: this.freshName('Struct'), fields, traced: false });
    };
    const fields = random.several(2, 3, () => this.field(member()));
    return this.add({ kind: 'union', name: this.freshName('Union'), fields, traced: false });
  }

  private class(fields = this.fields(1, 2, true)): TypeOf<'class'> {
    const { random, features } = this;
    const extras = random.several(0, features.classes ? 1 : 0, () => this.fields(0, 1));
    // The last field decides whether the size is a multiple of 8.
    if (features.large) fields.push(this.field(random.pick([int, int, long]), true));
    const base: TypeOf<'class'> = this.add({
      kind: 'class',
      name: this.freshName('Class'),
      fields,
      interfaces: [],
      ballast: features.large ? 18 + random.below(8) : 0,
      traced: anyTraced([...fields, ...extras.flat()]),
    });
    const nullable = this.add(nullableOf(base));
    if (random.chance(30)) fields.unshift(this.field(nullable, true));
    for (const extra of extras) {
      const name = this.freshName('Subclass');
      // Storing a field twice would show, if that copied a `Token`.
      const hidden = fields.every(({ type }) => !copyShows(type));
      const forwards = features.constructors && hidden && random.pick(['super', 'twice'] as const);
      this.subclasses.push({ ...base, name, base, fields: [...fields, ...extra], forwards });
    }
    return base;
  }

  private interface(): Type {
    const known = this.types.filter((type) => type.kind === 'class');
    const fresh = known.length === 0 || this.random.chance(40) ? [this.class()] : [];
    const classes = [...known, ...fresh];
    const traced = classes.some((each) => each.traced);
    const name = this.freshName('Interface');
    for (const each of classes) each.interfaces.push(name);
    return this.add({ kind: 'interface', name, classes, traced });
  }

  /** Gives the mutable form, if it makes that too. */
  private array(element = this.part()): Type {
    const { freeze, stacks } = this.features;
    const arrayOf = (mutable: boolean): Type => {
      const name = `${element.name}${mutable ? ' mut' : ''}[]`;
      const changing = mutable || freeze;
      return this.add({ kind: 'array', name, element, mutable, changing, traced: element.traced });
    };
    const mutable = freeze || stacks || this.random.chance(60);
    const plain = mutable && !freeze ? undefined : arrayOf(false);
    return mutable || !plain ? arrayOf(true) : plain;
  }

  private sum(parts = this.random.several(1, 2, () => this.part())): Type {
    const values = [...new Set(parts)].filter(({ kind }) => kind !== 'sum');
    const optional = values.length === 1 && !this.types.some((type) => holds(type, values[0]));
    // A symbol of its own keeps the sum from being another name for an earlier one.
    const last = optional ? absent : symbol(this.freshName('none'));
    const members = [...(values.length > 0 ? values : [int]), last];
    const traced = members.some((member) => member.traced);
    return this.add({ kind: 'sum', name: this.freshName('Sum'), members, traced });
  }

  /**
   * How often a map copies its values is not specified, so a traced one is a reference. Its key is
   * a `long`, because such entries are destroyed in the order of insertion.
   */
  private map(value = this.random.pick(this.types.filter((type) => !copyShows(type)))): Type {
    const { traced } = value;
    const key = traced ? long : this.random.pick([int, long, string]);
    return this.add({ kind: 'map', name: `${value.name}[${key.name}]`, key, value, traced });
  }

  /** `Hook`, whose destructor calls a method of `Hub`, and the containers of hooks in that class. */
  private callbacks(): TypeOf<'class'> {
    const fields = [{ name: 'budget', type: int, mutable: true }];
    const hub: TypeOf<'class'> = {
      kind: 'class',
      name: 'Hub',
      fields,
      interfaces: [],
      traced: true,
    };
    const boxed = this.random.chance(60);
    const hook = this.add({
      kind: 'struct',
      name: 'Hook',
      fields: [
        { name: 'serial', type: int },
        { name: 'owner', type: nullableOf(hub) },
      ],
      announced: true,
      callsBack: true,
      traced: true,
    });
    const item = boxed ? this.class([this.field(hook, true)]) : hook;
    const container = () =>
      this.random.choose<Type>([
        [4, () => this.array(item)],
        [boxed ? 4 : 0, () => this.map(item)],
        [1, () => this.sum([item])],
        [1, () => item],
      ]);
    hub.fields.push(...this.random.several(1, 2, () => this.field(container(), true)));
    return hub;
  }
}

function nullableOf(target: TypeOf<'class'>): Type {
  return { kind: 'nullable', name: `nullable ${target.name}`, target, traced: target.traced };
}

function holds(type: Type, member: Type): boolean {
  return type.kind === 'sum' && type.members.includes(member);
}
