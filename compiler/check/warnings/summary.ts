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

export class Summary {
  /** It may do something that shows outside: store through a reference, call C, or stop. */
  acts = false;
  /** It calls code that is known only at run time. */
  callsUnknown = false;
  /** It is a method that assigns to its own struct. */
  changesSelf = false;
  /** Where it returns from. */
  exits: Reach = never;
  /** What it calls or takes the address of. */
  callees: Fn[] | undefined = undefined;
  /** The methods that it calls on its own struct, or on a field of that. */
  ownMethods: Fn[] | undefined = undefined;
  /** The methods that it calls in place on a struct that others can see. */
  sharedMethods: Fn[] | undefined = undefined;
  /** The structs that it creates, and so may destroy. */
  made: StructType[] | undefined = undefined;
  /** The positions of the map parameters that it stores entries in. */
  filledParameters: number[] | undefined = undefined;
  captures: Capture[] | undefined = undefined;
}
