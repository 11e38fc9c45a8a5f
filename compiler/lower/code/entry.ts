// The program's C `main`.

import type { Fn } from '../../check/typed/declarations.ts';
import { voidType } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { printLine } from '../emit/checks.ts';
import { Emitter, word } from '../emit/emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { drop } from '../ownership/ownership.ts';
import { callNeat } from './c-calls.ts';

function run(emitter: Emitter, fn: Fn, args: readonly ir.Value[] = []): void {
  drop(emitter, callNeat(emitter, emitter.lowering.functionSymbol(fn), args, fn.result));
}

function runUnittest(emitter: Emitter, unittest: ir.SymbolAddress): void {
  callNeat(emitter, unittest, [], voidType);
  emitter.runtime('neat_end_unittest', []);
}

function runSelectedUnittest(emitter: Emitter): void {
  const unittests = emitter.lowering.unittests();
  const done = emitter.block();
  const cases = unittests.map((_, index) => [index, emitter.block()] as const);
  emitter.switch(
    emitter.runtime('neat_selected_test', [word(unittests.length)], 'i64'),
    cases,
    done,
  );
  for (const [index, block] of cases) {
    emitter.enter(block);
    runUnittest(emitter, unittests[index]);
    emitter.jump(done);
  }
  emitter.enter(done);
}

export function defineEntry(lowering: Lowering): void {
  const { program, options } = lowering;
  const scalar = (type: ir.Type): ir.CType => ({ kind: 'scalar', type });
  const signature = { parameters: [scalar('i32'), scalar('ptr')], result: scalar('i32') };
  const flat = ir.flattenCSignature(signature);
  const func = ir.addFunction(lowering.module, 'main', flat, { exported: true });
  if (options.patchable) func.attributes.replaceable = true;
  func.cSignature = signature;
  const emitter = new Emitter(lowering, func);
  const soleWriter =
    !lowering.survey.facts.callsUnknownC && !options.foreignCode && !options.sanitize;
  const { pooled, threaded, survey } = lowering;
  const flags = [pooled, threaded, soleWriter, survey.facts.readsAddresses].map((flag) =>
    ir.int('i32', Number(flag)),
  );
  emitter.runtime('neat_start', [...emitter.parameters, ...flags]);
  if (options.entry === 'one-unittest') runSelectedUnittest(emitter);
  else for (const unittest of lowering.unittests()) runUnittest(emitter, unittest);
  if (options.entry === 'no-main') printLine(emitter, 'Unittests run.');
  if (options.entry === 'main' && program.main) {
    const count = (): ir.Value => emitter.runtime('neat_argument_count', [], 'i64');
    const takesArguments = program.main.params.length > 0;
    const args = takesArguments ? [count(), emitter.runtime('neat_arguments', [], 'ptr')] : [];
    run(emitter, program.main, takesArguments ? [...args, ir.nullPointer] : []);
  }
  let status = emitter.runtime('neat_exit_status', [], 'i32');
  if (options.checkLeaks) {
    const foundCycle = emitter.runtime('neat_report_leaks', [], 'i32');
    // A cycle fails a test. The status of a program stays its own.
    if (options.entry === 'one-unittest') status = emitter.binary('or', status, foundCycle);
  }
  if (options.sanitize) emitter.runtime('neat_clear_dead_stack', []);
  emitter.return([status]);
  emitter.finish();
}
