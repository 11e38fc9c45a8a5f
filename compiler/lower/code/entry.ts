// The program's C `main`.

import type { Fn } from '../../check/typed/declarations.ts';
import * as ir from '../../ir/index.ts';
import { printLine } from '../emit/checks.ts';
import { Emitter, word } from '../emit/emitter.ts';
import type { Unit } from '../emit/lowering.ts';
import { census } from '../ownership/allocation.ts';
import { drop } from '../ownership/ownership.ts';
import { callNeat } from './c-calls.ts';

const censusTable = 'census.all';

function run(f: Emitter, fn: Fn, args: readonly ir.Value[] = []): void {
  drop(f, callNeat(f, f.unit.functionSymbol(fn), args, fn.result));
}

function runSelectedUnittest(f: Emitter): void {
  const { unittests } = f.unit.program;
  const done = f.block();
  const cases = unittests.map((_, index) => [index, f.block()] as const);
  f.switch(f.runtime('neat_selected_test', [word(unittests.length)], 'i64'), cases, done);
  for (const [index, block] of cases) {
    f.enter(block);
    run(f, unittests[index]);
    f.jump(done);
  }
  f.enter(done);
}

export function defineEntry(unit: Unit): void {
  const { program, options } = unit;
  const scalar = (type: ir.Type): ir.CType => ({ kind: 'scalar', type });
  const signature = { parameters: [scalar('i32'), scalar('ptr')], result: scalar('i32') };
  const flat = ir.flattenCSignature(signature);
  const func = ir.addFunction(unit.module, 'main', flat, { exported: true });
  func.cSignature = signature;
  const f = new Emitter(unit, func);
  const soleWriter = !unit.survey.facts.callsUnknownC && !options.foreignCode && !options.sanitize;
  const flags = [unit.pooled, soleWriter, unit.survey.facts.readsAddresses].map((flag) =>
    ir.int('i32', Number(flag)),
  );
  f.runtime('neat_start', [...f.parameters, ...flags]);
  if (options.entry === 'one-unittest') runSelectedUnittest(f);
  else for (const unittest of program.unittests) run(f, unittest);
  if (options.entry === 'no-main') printLine(f, 'Unittests run.');
  if (options.entry === 'main' && program.main) {
    const count = (): ir.Value => f.runtime('neat_argument_count', [], 'i64');
    const takesArguments = program.main.params.length > 0;
    const args = takesArguments ? [count(), f.runtime('neat_arguments', [], 'ptr')] : [];
    run(f, program.main, takesArguments ? [...args, ir.nullPointer] : []);
  }
  if (options.checkLeaks) f.runtime('neat_report_leaks', [ir.symbol(censusTable)]);
  if (options.sanitize) f.runtime('neat_clear_dead_stack', []);
  f.return([ir.int('i32', 0)]);
  f.finish();
}

/** Lists {name, counter} for each kind of object, and then a null. */
export function defineCensus(unit: Unit): void {
  if (!unit.options.checkLeaks) return;
  const rows = [...census(unit).values()].flatMap((it) => [unit.text(it.label), it.counter]);
  const data = [...rows, ir.nullPointer];
  unit.module.globals.set(censusTable, { name: censusTable, align: 8, constant: true, data });
}
