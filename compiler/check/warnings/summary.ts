// All that the warnings keep of a function's body once it is walked.

import type { Span } from '../../source/file.ts';
import type { Fn, Local, StructType } from '../typed/declarations.ts';
import { never, type Reach } from './reach.ts';

/** A use of a variable of an enclosing function. */
export interface Capture {
  readonly local: Local;
  readonly span: Span;
  /**
   * `entry` is a store in a map. A method stands for a call in place, which is a change if that
   * method changes its struct.
   */
  readonly use: 'read' | 'change' | 'entry' | Fn;
}

/** The position of a parameter, or the struct of a method. */
export type Holder = number | 'this';

/** The indexes of the fields that lead to a part of a value. */
export type Path = readonly number[];

/** A store of an entry in the map at `path`, or a call of `method` on the struct there. */
export interface Fill {
  readonly holder: Holder;
  readonly path: Path;
  readonly method: Fn | undefined;
}

export class Summary {
  /** It may do something that shows outside: store through a reference, call C, or stop. */
  acts = false;
  /** It calls a delegate or a function pointer. */
  callsUnknown = false;
  /** It is a method that assigns to its own struct. */
  changesSelf = false;
  /** Where it returns from. */
  exits: Reach = never;
  /** What it calls or takes the address of. */
  callees: Fn[] | undefined = undefined;
  /** The methods that it calls virtually. They are not among the `callees`. */
  dispatched: Fn[] | undefined = undefined;
  /** The methods that it calls on its own struct, or on a field of that. */
  ownMethods: Fn[] | undefined = undefined;
  /** The methods that it calls in place on a struct that others can see. */
  sharedMethods: Fn[] | undefined = undefined;
  /** The structs that it creates, and so may destroy. */
  made: StructType[] | undefined = undefined;
  /** What may store entries in the maps that it was given. */
  fills: Fill[] | undefined = undefined;
  captures: Capture[] | undefined = undefined;
}
