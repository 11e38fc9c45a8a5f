/** The text of a program's types, and of what every program has. */
import { wrap } from '../tables/scalars.ts';
import type { Callable } from './context.ts';
import { asScalar, type Value } from './memory.ts';
import { closure, type Field, int, type Type, token } from './types.ts';

export const preamble = `import std.algorithm;
import std.stdio;
alias Closure = int delegate(int);
class Failure __errorclass {
this() { }
}
struct Token {
int id, generation;
this(Token other) {
id = other.id;
generation = other.generation + 1;
print("+$id.$generation");
}
~this() {
print("-$id.$generation");
}
}
Closure adder(int amount) => new n => n + amount;
int twice(F)(F step, int n) => step(step(n));
int twiceByDelegate(int delegate!(int) step, int n) => step(step(n));`;

export const adder: Callable = {
  name: 'adder',
  parameters: [{ name: 'amount', type: int }],
  result: closure,
  fallible: false,
  invoke: ({ memory }, [amount]) => {
    const add = (n: Value) => wrap('int', BigInt(asScalar(n)) + BigInt(asScalar(amount)));
    return memory.allocate({ items: [], call: add });
  },
};

const field = ({ name, type, mutable }: Field) => `${mutable ? 'mut ' : ''}${type.name} ${name}`;

function body(head: string, fields: readonly Field[], members: readonly string[]): string {
  return [`${head} {`, ...fields.map((each) => `${field(each)};`), ...members, '}'].join('\n');
}

/** Empty for a type that needs no declaration. */
export function declarationOf(type: Type, methods: readonly string[]): string {
  switch (type.kind) {
    case 'tuple':
      return `alias ${type.name} = (${type.fields.map(field).join(', ')});`;
    case 'sum':
      return `alias ${type.name} = (${type.members.map(({ name }) => name).join(' | ')});`;
    case 'struct': {
      if (type === token) return '';
      const destructor = `~this() {\nprint("~${type.name} $${type.fields[0].name}");\n}`;
      return body(`struct ${type.name}`, type.fields, [
        ...(type.announced ? [destructor] : []),
        ...methods,
      ]);
    }
    case 'class': {
      const { name, base, fields } = type;
      const stores = `this(${fields.map((each) => `this.${each.name}`).join(', ')}) { }`;
      const members = methods.map((text) => (base ? `override ${text}` : text));
      const head = `class ${name}${base ? ` : ${base.name}` : ''}`;
      return body(head, fields.slice(base?.fields.length), [stores, ...members]);
    }
    default:
      return '';
  }
}
