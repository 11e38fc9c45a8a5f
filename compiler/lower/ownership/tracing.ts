// For `--check-leaks`: routines that tell runtime/core/leaks.c what each block refers to.
//
//   class Folder { Folder[] children; }      trace.Folder(p):  edge(p.children's block, ".children")
//                                            trace.Folder[](b):  for each i: edge(b[i], i)

import type { ArrayType, MapType } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { isManaged, isOpaqueReference, isReference, reaches } from '../analysis/traits.ts';
import { arrayHeader, usedOffset } from '../emit/array-layout.ts';
import { siteOf } from '../emit/checks.ts';
import { objectOrNull } from '../emit/class-layout.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { entryPart, forEachEntry } from '../emit/map-layout.ts';
import { elementAt, fieldOf, forMember, peek } from '../emit/memory.ts';
import type { Operand } from '../emit/operands.ts';
import type { ObjectKind } from './allocation.ts';
import { routineFor } from './copies.ts';

/** Something in an object that may hold references. `path` follows the name of the object. */
export interface NamedPart {
  readonly path: string;
  readonly place: Operand;
}

const noIndex = word(-1);

/** Notes a new object, which `span` made. `partsOf` lists what an object of its kind holds. */
export function trackObject(
  emitter: Emitter,
  object: ir.Value,
  { key, label }: ObjectKind,
  span: Span | undefined,
  partsOf: (emitter: Emitter, object: ir.Value) => readonly NamedPart[],
): void {
  const { lowering } = emitter;
  if (!lowering.options.checkLeaks) return;
  const described = { kind: 'trace-object', key, label: () => label, parameters: ['ptr'] } as const;
  const trace = routine(lowering, described, (inner, [block]) => {
    for (const { path, place } of partsOf(inner, block)) traceValue(inner, place, noIndex, path);
  });
  const kind = lowering.table(
    'kind',
    key,
    () => label,
    () => [lowering.text(label), ir.symbol(trace)],
  );
  const site = span ? siteOf(emitter, span) : [ir.nullPointer, word(0)];
  emitter.runtime('neat_track', [object, kind, ...site]);
}

function traceValue(emitter: Emitter, operand: Operand, index: ir.Value, path: string): void {
  const { type } = operand;
  if (!reaches([type], isOpaqueReference)) return;
  const edge = (block: ir.Value, trace: ir.Value): void => {
    emitter.runtime('neat_trace_edge', [block, trace, index, emitter.lowering.text(path)]);
  };
  if (type.kind === 'array' || type.kind === 'map') {
    const block = peek(emitter, operand).parts[type.kind === 'array' ? 2 : 0];
    edge(block, ir.symbol(blockTracer(emitter.lowering, type)));
  } else if (isReference(type)) {
    edge(objectOrNull(emitter, type, peek(emitter, operand).parts[0]), ir.nullPointer);
  } else if (type.kind === 'sum') {
    const traceMember = (member: Operand): void => traceValue(emitter, member, index, path);
    forMember(emitter, peek(emitter, operand), isManaged, traceMember);
  } else if (type.kind === 'struct' || type.kind === 'tuple') {
    for (const [at, { name }] of type.fields.entries()) {
      traceValue(emitter, fieldOf(operand, at), index, path + (name ? `.${name}` : `[${at}]`));
    }
  }
}

/** An array keeps all the elements of its block alive, also those outside a slice. */
function blockTracer(lowering: Lowering, type: ArrayType | MapType): string {
  return routine(lowering, routineFor('trace', type, ['ptr']), (emitter, [block]) => {
    if (type.kind === 'map') {
      forEachEntry(emitter, type, block, (entry) => {
        traceValue(emitter, entryPart(type, entry, 'key'), noIndex, '.keys[...]');
        traceValue(emitter, entryPart(type, entry, 'value'), noIndex, '[...]');
      });
      return;
    }
    const first = emitter.offset(block, arrayHeader);
    emitter.repeat(emitter.load('i64', block, usedOffset), (index) => {
      traceValue(emitter, elementAt(emitter, type.element, first, index, 'any'), index, '');
    });
  });
}
