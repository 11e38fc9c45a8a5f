/** Leaves statements out of a generated program, whose expected output is worked out anew. */
import { Unsuitable } from './model/memory.ts';
import type { Draft, Program } from './programs.ts';

/** The smallest version found for which `fails` holds. It must hold for the usual one. */
export function shrinkDraft(draft: Draft, fails: (program: Program) => boolean): Program {
  let omitted = draft.idle;
  let smallest = draft.without(omitted);
  const tryWithout = (numbers: readonly number[]) => {
    const more = new Set([...omitted, ...numbers]);
    try {
      const program = draft.without(more);
      if (program.source === smallest.source || fails(program))
        [omitted, smallest] = [more, program];
    } catch (error) {
      if (!(error instanceof Unsuitable)) throw error;
    }
  };
  for (let length = draft.optional.length; length > 1; ) {
    length = Math.ceil(length / 3);
    // From the end, since what comes after the failure can all go.
    const left = draft.optional.filter((number) => !omitted.has(number)).reverse();
    for (let at = 0; at < left.length; at += length) tryWithout(left.slice(at, at + length));
  }
  return smallest;
}
