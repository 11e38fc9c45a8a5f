// The compiler's values as a macro's process sees them, and the other way round.

import { type Context, withScope } from '../../check/core/context.ts';
import type { Scope } from '../../check/names/scopes.ts';
import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import { CompileError } from '../../source/diagnostic.ts';
import { offsetAt, positionAt, type SourceFile, type Span } from '../../source/file.ts';
import { deliberateError, type Site } from './expansion.ts';
import type { MessageReader, MessageWriter } from './messages.ts';

/** An object of the compiler, for which the macro gets a stand-in of the class that `kind` names. */
export class Shared {
  readonly value: object;
  readonly kind: string;
  /** What the stand-in's `__adopt` reads. */
  readonly fields: (() => readonly Outgoing[]) | undefined;

  constructor(value: object, kind = '', fields?: () => readonly Outgoing[]) {
    this.value = value;
    this.kind = kind;
    this.fields = fields;
  }
}

/** The symbol in a sum type that also has a nullable member. */
export const symbolMember = Symbol('symbol');

/** Strings are bytes, arrays also stand for tuples and structs, and `undefined` for null or `:else`. */
export type Outgoing =
  | undefined
  | boolean
  | number
  | bigint
  | string
  | typeof symbolMember
  | Span
  | Shared
  | CompileError
  | readonly Outgoing[];

/** Thrown when a macro uses the API in a way that it does not allow. */
export class Misuse {
  /** Completes "the macro `M` ...". */
  readonly deed: string;

  constructor(deed: string) {
    this.deed = deed;
  }
}

export function misuse(deed: string): never {
  throw new Misuse(deed);
}

type Point = readonly [row: number, column: number];

/** Far above the numbers that compiled code can hold. */
const firstLaterFile = 1_000_000;

/** The numbers by which one process knows objects, files and errors. */
export class Values {
  /** 0 is no handle, and 1 is the program itself. */
  private readonly objects: (object | undefined)[] = [undefined, undefined];
  private readonly handles = new Map<object, number>();
  private readonly madeByMacro = new Set<object>();
  private readonly causes: (CompileError | undefined)[] = [undefined];
  private readonly files: Map<number, SourceFile>;
  private readonly fileIds: Map<SourceFile, number>;

  constructor(files: ReadonlyMap<number, SourceFile>) {
    this.files = new Map(files);
    this.fileIds = new Map([...files].map(([id, file]) => [file, id]));
  }

  /** Gives a handle for an object that the macro has made. `make` gives the compiler's side of it. */
  own(make: (handle: number) => object): number {
    const handle = this.objects.push(undefined) - 1;
    const value = make(handle);
    this.objects[handle] = value;
    this.madeByMacro.add(value);
    if (!this.handles.has(value)) this.handles.set(value, handle);
    return handle;
  }

  isOwn(value: object): boolean {
    return this.madeByMacro.has(value);
  }

  objectAt(handle: number): object | undefined {
    return this.objects[handle];
  }

  fileId(file: SourceFile): number {
    const id = this.fileIds.get(file) ?? firstLaterFile + this.files.size;
    this.fileIds.set(file, id);
    this.files.set(id, file);
    return id;
  }

  fileAt(id: number): SourceFile | undefined {
    return this.files.get(id);
  }

  write(out: MessageWriter, value: Outgoing): void {
    if (value === undefined) out.put('n', 0);
    else if (value === symbolMember) out.put('y', 0);
    else if (typeof value === 'string') out.putText(value);
    else if (typeof value !== 'object') out.put('i', BigInt(value));
    else if (value instanceof Shared) this.writeShared(out, value);
    else if (value instanceof CompileError) this.writeError(out, value);
    else if ('file' in value) this.write(out, this.rangeOf(value));
    else {
      out.put('a', value.length);
      for (const item of value) this.write(out, item);
    }
  }

  /** Under a new handle, even if the macro has one for the object already. */
  writeFresh(out: MessageWriter, { value, kind, fields }: Shared): void {
    const handle = this.objects.push(value) - 1;
    if (!this.handles.has(value)) this.handles.set(value, handle);
    out.put('N', handle);
    out.putText(kind);
    for (const field of fields?.() ?? []) this.write(out, field);
  }

  private writeShared(out: MessageWriter, shared: Shared): void {
    const handle = this.handles.get(shared.value);
    if (handle === undefined) this.writeFresh(out, shared);
    else out.put('o', handle);
  }

  private writeError(out: MessageWriter, error: CompileError): void {
    const [first] = error.diagnostics;
    out.put('e', this.causes.push(error) - 1);
    this.write(out, first ? [first.span] : []);
    out.putText(bytesOfText(first?.message ?? 'this depends on code that has an error'));
  }

  private rangeOf({ file, start, end }: Span): Outgoing {
    const point = (offset: number): Point => {
      const { line, column } = positionAt(file, offset);
      return [line - 1, column - 1];
    };
    return [this.fileId(file), point(start), point(end)];
  }

  /** The Neat signature on the other side decides what the value is. */
  read(from: MessageReader, site: Site): unknown {
    const { tag } = from;
    if (tag === 's') return from.text();
    const number = from.integer();
    const next = () => this.read(from, site);
    switch (tag) {
      case 'i':
        return number;
      case 'b':
        return number !== 0;
      case 'n':
        return undefined;
      case 'o':
        return this.objects[Number(number)];
      case 'a':
        return Array.from({ length: Number(number) }, next);
      case 'r':
        return this.spanOf(next() as number, next() as Point, next() as Point) ?? site.span;
      case 'c': {
        const [scope, , cold] = [next(), next(), next()];
        return withScope(cold as Context, scope as Scope);
      }
      case 'e': {
        const [stack, message] = [next() as Span[], textOfBytes(from.text())];
        return this.causes[Number(number)] ?? deliberateError(site, stack, message);
      }
      default:
        return misuse('handed null to the compiler where it needs an object');
    }
  }

  /** A node whose `locRange` is never set has all zeros. */
  private spanOf(id: number, from: Point, to: Point): Span | undefined {
    const file = this.files.get(id);
    if (!file || (id === 0 && to[0] === 0 && to[1] === 0)) return undefined;
    const offset = ([row, column]: Point) => offsetAt(file, { line: row + 1, column: column + 1 });
    const start = offset(from);
    return { file, start, end: Math.max(start, offset(to)) };
  }
}
