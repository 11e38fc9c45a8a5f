// A function's parameters are: the address for a result in memory, then `this` or the frame of a
// nested function, then the parts of each declared parameter, which it borrows.

import type { Fn } from '../../check/typed/declarations.ts';
import type { Body } from '../../check/typed/tree.ts';
import * as ir from '../../ir/index.ts';
import { ownerOf } from '../analysis/hierarchy.ts';
import { failAt, printLine } from '../emit/checks.ts';
import { Emitter, positionOf } from '../emit/emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { makeValue } from '../emit/operands.ts';
import { inMemory, partTypes, signatureOf, sizeOf } from '../emit/shapes.ts';
import { take } from '../ownership/ownership.ts';
import { bindCursor } from './cursors.ts';
import { describeParameters, describeResult } from './debug-variables.ts';
import { BodyEmitter } from './expressions.ts';
import { openFrame } from './frames.ts';
import { bindStructSelf } from './receivers.ts';
import { bindMutable, bindValue, showOuterVariables } from './variables.ts';

function hasContext(fn: Fn): boolean {
  return (fn.receiver ?? fn.parent ?? fn.lambda) !== undefined;
}

function declare(lowering: Lowering, fn: Fn, name: string): ir.Func {
  const params = fn.params.map((param) => param.type);
  const parameters: ir.ParameterAttributes[] = [];
  if (inMemory(fn.result)) parameters.push({ noalias: true, nonnull: true });
  if (fn.receiver?.kind === 'object') parameters.push({ nonnull: true });
  const attributes: ir.FunctionAttributes = { parameters };
  if (fn.result.kind === 'bottom') attributes.noReturn = true;
  // A lambda is mostly called from one loop, which it should become part of.
  if (fn.lambda) attributes.inline = 'hint';
  // The program's C `main` has no lines, and code that became part of it would lose its own.
  const { main, unittests } = lowering.program;
  if (lowering.options.debugVariables && (fn === main || unittests.includes(fn))) {
    attributes.inline = 'never';
  }
  const signature = signatureOf(params, fn.result, hasContext(fn));
  const func = ir.addFunction(lowering.module, name, signature, attributes);
  func.group = fn.span.file.path;
  if (fn.span.file.id < 0) return func;
  func.debug = {
    name: fn.qualifiedName,
    position: positionOf(fn.span),
    parameters: lowering.options.debugVariables
      ? describeParameters(fn, hasContext(fn))
      : undefined,
    result: describeResult(lowering, fn),
  };
  return func;
}

function bindParameters(emitter: BodyEmitter, { self, params }: Body): void {
  const { fn } = emitter;
  const given = emitter.parameters.slice();
  if (inMemory(fn.result)) emitter.resultAddress = given.shift();
  const context = hasContext(fn) ? given.shift() : undefined;
  if (!fn.receiver) emitter.outerFrame = context;
  openFrame(emitter);
  let position = 1;
  if (self && context) {
    emitter.neverNull.add(context);
    if (self.byReference) bindStructSelf(emitter, self, context, position++);
    else bindValue(emitter, self, makeValue(self.type, [context], 'stable'), position++);
  }
  for (const local of params) {
    const value = makeValue(local.type, given.splice(0, partTypes(local.type).length), 'stable');
    if (!local.mutable) bindValue(emitter, local, value, position);
    else if (!bindCursor(emitter, local, value))
      bindMutable(emitter, local, take(emitter, value), position);
    if (local.name !== '' && sizeOf(local.type) > 0) position++;
  }
}

export function lowerFunction(lowering: Lowering, fn: Fn, name: string): ir.Func {
  const func = declare(lowering, fn, name);
  const reached = lowering.survey.functions.get(fn);
  if (!reached) throw new Error(`${fn.qualifiedName} is used, but was not found to be reached`);
  const { body } = reached;
  if (!body) {
    const emitter = new Emitter(lowering, func);
    const method = `${ownerOf(fn)?.name}.${fn.name}`;
    emitter.at(fn.span);
    printLine(emitter, `Error: ${method}: called an unimplemented method!`);
    failAt(emitter, `the abstract method ${method} was called`, fn.span);
    emitter.finish();
    return func;
  }
  const emitter = new BodyEmitter(lowering, func, fn, body.code);
  emitter.at(fn.span);
  bindParameters(emitter, body);
  showOuterVariables(emitter);
  emitter.attempt(() => emitter.discard(body.code));
  emitter.finish();
  return func;
}
