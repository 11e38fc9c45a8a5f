// What some code of the program does, where that bears on how all of it is compiled.

export const noFacts = {
  /** A reference is given up to a pointer, for a later cast to take it back. */
  handsOutReferences: false,
  /** Its own code calls a C function that could write around the buffer of `stdout`. */
  callsUnknownC: false,
  /** `__destroy` or `__take` gives up a count that a variable may have only borrowed. */
  releasesByHand: false,
  /** An array is cast to larger elements, so that its block counts other ones. */
  widensArrays: false,
  /** Its own code reads the `ptr` or `base` of an array. */
  readsAddresses: false,
  /** Its own code gets at the address of a counted block. */
  exposesBlocks: false,
  /** Its own code makes a pointer through which it could read a count. */
  readsWords: false,
  givesCodeToC: false,
  pointsToFunctions: false,
  callsFree: false,
  comparesPointers: false,
  /** It compares two delegates, or has them in the keys of a map. */
  comparesDelegates: false,
  /** An array of structs with hooks is seen both as mutable and as immutable. */
  freezesNoisyElements: false,
  /** It uses a struct with a copy constructor or a destructor. */
  hasHooks: false,
  /** The end of an object can show through `std.weak`. */
  usesWeakReferences: false,
};

export type Facts = typeof noFacts;
