import * as ir from '../../ir/index.ts';
import type { CallShape } from '../abi.ts';
import { shapeOfFunction } from '../abi.ts';
import { builtins, pureFunctions } from '../builtins.ts';
import { quoteBytes } from '../names.ts';
import type { Unit } from '../units.ts';
import type { CTypes } from './types.ts';

/** A thread-local variable is ours or the runtime's, so its offset is fixed at the link. */
const ownThreadLocal = '__thread __attribute__((tls_model("local-exec"))) ';

export function quote(text: string | Uint8Array): string {
  return quoteBytes(text, (byte) => `\\${byte.toString(8).padStart(3, '0')}`);
}

function floatText({ type, value }: ir.FloatConstant): string {
  const suffix = type === 'f32' ? 'f' : '';
  if (Number.isNaN(value)) return `__builtin_nan${suffix}("")`;
  const digits = `${Math.abs(value)}`;
  const finite = `${digits}${/[.e]/.test(digits) ? '' : '.0'}${suffix}`;
  const magnitude = Number.isFinite(value) ? finite : `__builtin_inf${suffix}()`;
  return value < 0 || Object.is(value, -0) ? `(-${magnitude})` : magnitude;
}

export function intText({ type, value }: ir.IntConstant): string {
  const suffix = type === 'i64' ? 'LL' : '';
  if (value >= 0n) return `${value}${suffix}`;
  const isLeast = value === -(2n ** BigInt(ir.bitsOf(type) - 1));
  return isLeast ? `(${value + 1n}${suffix} - 1)` : `(${value}${suffix})`;
}

function attributeOf(callee: string): string {
  if (ir.returnsTwice(callee)) return '__attribute__((returns_twice)) ';
  return pureFunctions.has(callee) ? '__attribute__((pure)) ' : '';
}

/**
 * The C names of a unit's functions and globals. Each is tied to its symbol by an assembler label,
 * so that it meets no keyword, builtin or other declaration of that symbol.
 */
export class Symbols {
  /** Those of the symbols that the unit uses but does not define. */
  declarations = '';
  private readonly unit: Unit;
  private readonly types: CTypes;
  private readonly defined: Set<string>;
  private readonly identifiers = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor(unit: Unit, types: CTypes) {
    this.unit = unit;
    this.types = types;
    this.defined = new Set([...unit.globals, ...unit.functions].map(({ name }) => name));
  }

  /** MinGW's emulation of thread-local variables breaks on a label, so these go without. */
  private isThreadLocal(name: string): boolean {
    return this.unit.module.globals.get(name)?.threadLocal === true;
  }

  private newIdentifier(name: string): string {
    const linkName = this.unit.linkName(name);
    if (this.isThreadLocal(name)) return linkName.replaceAll('.', '$');
    let identifier = `n_${linkName.replace(/\$.*/, '').replace(/\W/g, '_')}`;
    while (this.taken.has(identifier)) identifier += `_${this.taken.size}`;
    this.taken.add(identifier);
    return identifier;
  }

  label(name: string): string {
    return this.isThreadLocal(name) ? '' : `__asm__(${quote(this.unit.linkName(name))})`;
  }

  private declared(key: string, name: string, declare: (identifier: string) => string): string {
    let identifier = this.identifiers.get(key);
    if (identifier) return identifier;
    identifier = this.newIdentifier(name);
    this.identifiers.set(key, identifier);
    if (!this.defined.has(name))
      this.declarations += `${declare(identifier)} ${this.label(name)};\n`;
    return identifier;
  }

  identifier(name: string): string {
    return this.declared(name, name, (identifier) => {
      const { functions, globals } = this.unit.module;
      const global = globals.get(name);
      if (global) return `extern ${global.threadLocal ? ownThreadLocal : ''}char ${identifier}[]`;
      const func = functions.get(name);
      return func
        ? this.types.signature(shapeOfFunction(func), identifier)
        : `void ${identifier}()`;
    });
  }

  /** What to call for a symbol, unless the call must go through a cast of its address. */
  callee({ name, offset }: ir.SymbolAddress, shape: CallShape): string | undefined {
    const { functions, globals } = this.unit.module;
    if (offset !== 0 || globals.has(name)) return undefined;
    const func = functions.get(name);
    if (func && !shape.isC) return this.identifier(name);
    const type = this.types.signature(shape, '');
    if (func) {
      const fits = type === this.types.signature(shapeOfFunction(func), '');
      return fits ? this.identifier(name) : undefined;
    }
    if (builtins.get(name) === type) return `__builtin_${name}`;
    const declare = (identifier: string) =>
      attributeOf(name) + this.types.signature(shape, identifier);
    return this.declared(`${name}\0${type}`, name, declare);
  }

  constant(value: ir.Constant): string {
    switch (value.kind) {
      case 'int':
        return intText(value);
      case 'float':
        return floatText(value);
      case 'zero':
        return value.type === 'ptr' ? '((ptr)0)' : `((${this.types.value(value.type)}){0})`;
      case 'symbol':
        return `((ptr)&${this.identifier(value.name)}${value.offset ? ` + ${value.offset}` : ''})`;
    }
  }
}
