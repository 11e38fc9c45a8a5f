/** For `-g`: source variables as C variables of the same name and shape, which GCC describes. */
import * as ir from '../../ir/index.ts';

const keywords = new Set(
  `asm auto break case char const continue default do double else enum extern float for goto if
  inline int long register restrict return short signed sizeof static struct switch typedef typeof
  union unsigned void volatile while linux unix WIN32 WIN64 WINNT`.split(/\s+/),
);
/** The shapes of the names that the generated code uses itself. */
const generated =
  /^(_[_A-Z]|_[a-z]+call$|_cdecl$|[nrgd]_|_[vst]\d+$|[iuf](1|8|16|32|64)(x\d+)?$|(m\d+|any|unaligned|stack\d+)_|\d|$)/;

const encoder = new TextEncoder();

/** `ö` is `\U000000f6`, which GCC reads whatever the locale. */
function universalName(letter: string): string {
  return `\\U${letter.codePointAt(0)?.toString(16).padStart(8, '0')}`;
}

function identifier(name: string, taken: Set<string>): string {
  const plain = name.replace(/[^\w\p{XID_Start}]/gu, '_');
  const base = generated.test(plain) ? `V${plain}` : plain;
  let unique = keywords.has(base) ? `${base}_` : base;
  for (let count = 2; taken.has(unique); count++) unique = `${base}_${count}`;
  taken.add(unique);
  return unique.replace(/\W/gu, universalName);
}

/**
 * An identifier from which runtime/gdb/neat_values.py gets the name back: `int[]` is `int$5b$5d`.
 * What follows `$$` only tells it from a keyword or an earlier one.
 */
function spelled(name: string, taken: Set<string>): string {
  const base = name.replace(/\W/gu, (mark) =>
    Array.from(encoder.encode(mark), (byte) => `$${byte.toString(16).padStart(2, '0')}`).join(''),
  );
  let unique = keywords.has(base) || generated.test(base) ? `${base}$$` : base;
  for (let count = 2; taken.has(unique); count++) unique = `${base}$$${count}`;
  taken.add(unique);
  return unique;
}

/** Neat's `bool` has four bytes, which C's has not. */
const wideBool: ir.DebugType = {
  kind: 'enum',
  name: 'bool',
  size: 4,
  members: [
    { name: 'false', value: 0n },
    { name: 'true', value: 1n },
  ],
};

function basicType({ size, encoding }: ir.DebugType & { kind: 'basic' }): string {
  if (encoding === 'float') return size === 4 ? 'float' : 'double';
  if (size === 1 && encoding !== 'signed' && encoding !== 'unsigned') {
    return encoding === 'bool' ? '_Bool' : 'char';
  }
  return `${encoding === 'signed' ? 'i' : 'u'}${size * 8}`;
}

export class DebugTypes {
  private text = '';
  private readonly names = new Map<ir.DebugType, string>();
  private readonly references = new Map<ir.DebugType, string>();
  private readonly complete = new Set<ir.DebugType>();
  private readonly tags = new Set<string>();
  private readonly enumerators = new Set<string>();

  /** A record behind a pointer may stay incomplete until `print`. */
  name(type: ir.DebugType, isComplete = true): string {
    if (type.kind === 'basic' && type.encoding === 'bool' && type.size === 4)
      return this.name(wideBool);
    if (type.kind === 'reference') return this.reference(type.target);
    if (type.kind === 'basic') return type.size === 0 ? 'struct {}' : basicType(type);
    if (type.kind === 'pointer') return `${type.target ? this.name(type.target, false) : 'void'} *`;
    if (type.kind === 'array') return `__typeof__(${this.name(type.element)}[${type.length}])`;
    let name = this.names.get(type);
    if (!name) {
      name = `${type.kind} ${spelled(type.name, this.tags)}`;
      this.names.set(type, name);
      if (type.kind !== 'enum') this.text += `${name};\n`;
    }
    if ((isComplete || type.kind === 'enum') && !this.complete.has(type)) {
      this.complete.add(type);
      const body = type.kind === 'enum' ? this.enumBody(type) : this.recordBody(type);
      this.text += `${name} ${body};\n`;
    }
    return name;
  }

  /** C has no references, so the name of a pointer type marks one. */
  private reference(target: ir.DebugType): string {
    let name = this.references.get(target);
    if (!name) {
      name = `reference$$${this.references.size}`;
      this.references.set(target, name);
      const pointer = this.name({ kind: 'pointer', target });
      this.text += `typedef ${pointer}${name};\n`;
    }
    return name;
  }

  private enumBody({ members }: ir.DebugType & { kind: 'enum' }): string {
    const entries = (members.length > 0 ? members : [{ name: 'none', value: 0n }]).map(
      ({ name, value }) => `${spelled(name, this.enumerators)} = ${value}`,
    );
    return `{ ${entries.join(', ')} }`;
  }

  private recordBody(type: ir.DebugType & { kind: 'struct' | 'union' }): string {
    const taken = new Set<string>();
    const lines: string[] = [];
    let end = 0;
    // Unnamed bit fields pad without showing in the debugger.
    const padTo = (offset: number) => {
      for (; end < offset; end++) lines.push('char : 8;');
    };
    for (const field of type.fields.toSorted((a, b) => a.offset - b.offset)) {
      if (type.kind === 'struct' && field.offset < end) continue;
      if (type.kind === 'struct') padTo(field.offset);
      lines.push(`${this.name(field.type)} ${identifier(field.name, taken)};`);
      end = Math.max(end, field.offset + ir.debugSize(field.type));
    }
    if (type.kind === 'struct') padTo(type.size);
    else if (end < type.size) lines.push(`char ${identifier('bytes', taken)}[${type.size}];`);
    return `{ ${lines.join(' ')} } __attribute__((packed))`;
  }

  print(): string {
    for (const type of this.names.keys()) this.name(type);
    return this.text;
  }
}

function areApart(a: ir.DebugVariable, b: ir.DebugVariable): boolean {
  const endsBefore = (x: ir.DebugVariable, y: ir.DebugVariable) =>
    x.lastLine !== undefined && x.position.line <= x.lastLine && x.lastLine < y.position.line;
  return a.position.file === b.position.file && (endsBefore(a, b) || endsBefore(b, a));
}

/**
 * Names the slots that hold source variables. C has one scope for all of them, so a repeated name
 * gets a number, unless `share` lets variables of one type in separate scopes be one C variable.
 */
export function nameVariables(slots: readonly ir.Slot[], share: boolean): Map<ir.Slot, string> {
  const names = new Map<ir.Slot, string>();
  const taken = new Set(['ptr']);
  const first = new Map<string, { name: string; variables: ir.DebugVariable[] }>();
  for (const slot of slots) {
    const { variable } = slot;
    if (!variable || ir.debugSize(variable.type) !== slot.size || slot.size === 0) continue;
    const earlier = first.get(variable.name);
    const fits = (other: ir.DebugVariable) =>
      other.type === variable.type && areApart(other, variable);
    if (share && earlier?.variables.every(fits)) {
      earlier.variables.push(variable);
      names.set(slot, earlier.name);
      continue;
    }
    const name = identifier(variable.name, taken);
    if (!earlier) first.set(variable.name, { name, variables: [variable] });
    names.set(slot, name);
  }
  return names;
}

/** A parameter of the C function, under a name that a debugger can show. */
export interface NamedParameter {
  readonly name: string;
  /** The variable that it is. Without one, it is a part of a variable, named as `text$length`. */
  readonly slot?: ir.Slot;
}

const scalarKinds: readonly ir.DebugType['kind'][] = ['basic', 'enum', 'pointer', 'reference'];

/** Only a scalar travels in C as it does in the IR, so any other value comes in its parts. */
export function nameParameters(
  func: ir.Func,
  names: ReadonlyMap<ir.Slot, string>,
): NamedParameter[] | undefined {
  return func.debug?.parameters?.map(({ name, part }, index) => {
    const [slot, variableName = ''] =
      [...names].find(([{ variable }]) => variable?.parameter && variable.name === name) ?? [];
    const type = slot?.variable?.type;
    // A `mut` parameter that a closure shares is a reference, though its value is passed.
    const isPassed = type && (type.kind !== 'reference' || name === 'this');
    if (!part && isPassed && scalarKinds.includes(type.kind)) return { name: variableName, slot };
    return { name: slot ? `${variableName}$${part ?? 0}` : `$${part ?? 'unnamed'}${index}` };
  });
}
