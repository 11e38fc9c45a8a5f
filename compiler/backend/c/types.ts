import * as ir from '../../ir/index.ts';
import type { CallShape } from '../abi.ts';

const scalarTypes = `typedef _Bool i1;
typedef signed char i8;
typedef short i16;
typedef int i32;
typedef long long i64;
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned u32;
typedef unsigned long long u64;
typedef float f32;
typedef double f64;
typedef char *ptr;
`;

/** GCC's vectors have a power of two of lanes. The extra ones hold anything. */
export function paddedLanes(type: ir.Type): number {
  return 2 ** Math.ceil(Math.log2(ir.lanesOf(type)));
}

/** A lane of `i1` is all ones or zero, as wide as a comparison of 128 bits makes it. */
export function laneType(type: ir.Type): ir.ScalarType {
  const element = ir.elementOf(type);
  if (element !== 'i1' || !ir.isVector(type)) return element;
  return `i${Math.min(64, Math.max(8, 128 / paddedLanes(type)))}` as ir.IntType;
}

/** Names the C types of one unit, and declares each when it is first used. */
export class CTypes {
  private readonly names = new Map<string, string>();
  private text = scalarTypes;

  /** `declare` gets the new name, and may itself ask for types. */
  private named(key: string, name: string, declare: (name: string) => string): string {
    const known = this.names.get(key);
    if (known) return known;
    this.names.set(key, name);
    const declaration = declare(name);
    this.text += `${declaration}\n`;
    return name;
  }

  private vector(element: string, type: ir.Type): string {
    const name = `${element}x${paddedLanes(type)}`;
    const size = paddedLanes(type) * ir.sizeOf(laneType(type));
    const attribute = `__attribute__((vector_size(${size})))`;
    return this.named(name, name, () => `typedef ${element} ${name} ${attribute};`);
  }

  value(type: ir.Type): string {
    return ir.isVector(type) ? this.vector(laneType(type), type) : type;
  }

  /** The unsigned integer, or vector of them, of the same width. */
  unsigned(type: ir.Type): string {
    const element = `u${Math.max(8, ir.bitsOf(laneType(type)))}`;
    return ir.isVector(type) ? this.vector(element, type) : element;
  }

  results(types: readonly ir.Type[]): string {
    if (types.length < 2) return types.length === 0 ? 'void' : this.value(types[0]);
    const name = `r_${types.join('_')}`;
    return this.named(name, name, () => {
      const fields = types.map((type, index) => `${this.value(type)} r${index};`);
      return `typedef struct { ${fields.join(' ')} } ${name};`;
    });
  }

  /**
   * A struct with the one field `v`, through which memory is read and written. GCC takes fields of
   * different structs to be different memory, which is what an alias class says.
   */
  cell(type: ir.Type, alias: ir.AliasClass, align: number): string {
    const isNatural = align >= ir.sizeOf(type) && !ir.isVector(type);
    const declare = (attributes: string) => (name: string) =>
      `typedef struct ${attributes}{ ${this.value(type)} v; } ${name};`;
    if (alias !== 'any' && isNatural) {
      return this.named(`${type} ${alias}`, `m${this.names.size}_${type}`, declare(''));
    }
    const name = `${isNatural ? 'any' : 'unaligned'}_${type}`;
    const attributes = isNatural ? 'may_alias' : 'may_alias, packed';
    return this.named(name, name, declare(`__attribute__((${attributes})) `));
  }

  /** The misaligned field makes System V pass it on the stack whatever its size. */
  onStack({ size, align }: ir.CAggregate): string {
    const name = `stack${size}_${align}`;
    const attributes = `__attribute__((may_alias, packed, aligned(${align})))`;
    const fields = `char a; short b; char c[${size - 3}];`;
    return this.named(name, name, () => `typedef struct ${attributes} { ${fields} } ${name};`);
  }

  parameter(shape: CallShape, index: number): string {
    const type = shape.parameters[index];
    if (type.kind === 'aggregate') return this.onStack(type);
    const isNarrow = type.type === 'i8' || type.type === 'i16';
    return shape.isC && isNarrow && !type.signed ? this.unsigned(type.type) : this.value(type.type);
  }

  /** `RESULT declarator(PARAMETERS)`. A definition passes the text after each parameter's type. */
  signature(shape: CallShape, declarator: string, names: readonly string[] = []): string {
    const parameters = shape.parameters
      .slice(0, shape.fixed)
      .map((_, index) => this.parameter(shape, index) + (names[index] ?? ''));
    // Before C23 a `...` needs a parameter in front; an empty list means the same to a caller.
    if (shape.fixed) parameters.push('...');
    const list = parameters.join(', ') || (shape.fixed === 0 ? '' : 'void');
    return `${this.results(shape.results)} ${declarator}(${list})`;
  }

  print(): string {
    return this.text;
  }
}
