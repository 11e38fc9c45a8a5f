/** What a debugger needs to know about the source of a program. */

/** Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface DebugField {
  readonly name: string;
  readonly offset: number;
  readonly type: DebugType;
}

/** Make one object per source type: identity ends cycles. Fill `fields` after making a record. */
export type DebugType =
  | {
      readonly kind: 'basic';
      readonly name: string;
      readonly size: number;
      readonly encoding: 'signed' | 'unsigned' | 'float' | 'bool' | 'char';
    }
  | { readonly kind: 'pointer'; readonly target?: DebugType }
  /** The address of a variable that lies elsewhere, which a debugger shows as that variable. */
  | { readonly kind: 'reference'; readonly target: DebugType }
  | { readonly kind: 'array'; readonly element: DebugType; readonly length: number }
  | {
      readonly kind: 'enum';
      readonly name: string;
      readonly size: number;
      readonly members: readonly { readonly name: string; readonly value: bigint }[];
    }
  | {
      readonly kind: 'struct' | 'union';
      readonly name: string;
      readonly size: number;
      readonly fields: DebugField[];
    };

export interface DebugVariable {
  readonly name: string;
  readonly type: DebugType;
  readonly position: Position;
  /** The last line of its scope, which tells apart the variables of one name in a function. */
  readonly lastLine?: number;
  /** For a parameter, its place in the source's list, from 1. */
  readonly parameter?: number;
}

/** What one parameter of an IR function carries: `{name: 'text', part: 'length'}`. */
export interface DebugParameter {
  readonly name: string;
  /** Absent if it is the whole value. */
  readonly part?: string;
}

export interface DebugFunction {
  /** The name in backtraces, such as `hello.main`. */
  readonly name: string;
  readonly position: Position;
  /** Only where variables are described. */
  readonly parameters?: readonly DebugParameter[];
  /** Likewise, and only if it is returned as C would, which is where a debugger looks. */
  readonly result?: DebugType;
}

export function debugSize(type: DebugType): number {
  if (type.kind === 'pointer' || type.kind === 'reference') return 8;
  return type.kind === 'array' ? debugSize(type.element) * type.length : type.size;
}
