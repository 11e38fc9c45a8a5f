/** The text of a program's types. */
import { type Field, type Type, type TypeOf, token } from './types.ts';

const field = ({ name, type, mutable }: Field) => `${mutable ? 'mut ' : ''}${type.name} ${name}`;

export function fieldParameters(fields: readonly Field[]): string[] {
  return fields.map(({ name }) => `this.${name}`);
}

function body(head: string, fields: readonly Field[], members: readonly string[]): string {
  const declared = fields.map((each) => `${field(each)};`).join(' ');
  if (members.length === 0) return `${head} { ${declared} }`;
  return [`${head} {`, declared, ...members, '}'].join('\n');
}

function structMembers(type: TypeOf<'struct'>): string[] {
  const first = type.fields[0].name;
  const callBack = type.callsBack ? ' if (auto hub = owner) hub.react();' : '';
  return [
    type.constructed && `this(${fieldParameters(type.fields).join(', ')}) { }`,
    type.announced && `~this() { print("~${type.name} $${first}");${callBack} }`,
    type.guard && `void onEnter() { ${first} += 1; }\nvoid onExit() { print("exit $${first}"); }`,
  ].filter((member) => typeof member === 'string');
}

function classConstructor({ fields, base, forwards }: TypeOf<'class'>): string {
  const inherited = base?.fields.map(({ name }) => name) ?? [];
  const parameters = fieldParameters(fields);
  if (forwards === 'super') parameters.splice(0, inherited.length, 'super');
  const again = forwards === 'twice' ? `super(${inherited.join(', ')}); ` : '';
  return `this(${parameters.join(', ')}) { ${again}}`;
}

function classDeclaration(type: TypeOf<'class'>, members: readonly string[]): string {
  const { name, base, fields, interfaces, ballast = 0 } = type;
  const parents = base ? [base.name] : interfaces;
  const head = `class ${name}${parents.length > 0 ? ` : ${parents.join(', ')}` : ''}`;
  const unused = Array.from({ length: base ? 0 : ballast }, (_, at) => `unused${at}`);
  const own = body(head, fields.slice(base?.fields.length), [classConstructor(type), ...members]);
  return unused.length > 0 ? own.replace('\n', `\nstring ${unused.join(', ')};\n`) : own;
}

/** Empty for a type that needs no declaration. */
export function declarationOf(type: Type, members: readonly string[]): string {
  switch (type.kind) {
    case 'tuple':
      return `alias ${type.name} = (${type.fields.map(field).join(', ')});`;
    case 'sum':
      return `alias ${type.name} = (${type.members.map(({ name }) => name).join(' | ')});`;
    case 'union':
      return body(`union ${type.name}`, type.fields, []);
    case 'interface':
      return body(`interface ${type.name}`, [], members);
    case 'struct':
      if (type === token) return '';
      return body(`struct ${type.name}`, type.fields, [...structMembers(type), ...members]);
    case 'class':
      return classDeclaration(type, members);
    default:
      return '';
  }
}
