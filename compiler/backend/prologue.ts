import type * as ir from '../ir/index.ts';

/** The first instructions, which put the parameters where a debugger looks for them. */
export function prologue({ blocks: [entry], debug }: ir.Func): ir.Instruction[] {
  const start = debug?.position;
  const end = entry.instructions.findIndex(
    ({ position }) =>
      position && (position.line !== start?.line || position.column !== start.column),
  );
  return entry.instructions.slice(0, end < 0 ? undefined : end);
}
