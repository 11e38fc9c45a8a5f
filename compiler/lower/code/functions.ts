// A function's parameters are: the address for a result in memory, then `this` or the frame of a
// nested function, then the parts of each declared parameter, which it borrows.

import type { Fn } from '../../check/typed/declarations.ts';
import type { Body } from '../../check/typed/tree.ts';
import * as ir from '../../ir/index.ts';
import { ownerOf } from '../analysis/survey.ts';
import { failAt, printLine } from '../emit/checks.ts';
import { Emitter, positionOf } from '../emit/emitter.ts';
import type { Unit } from '../emit/lowering.ts';
import { makeValue, placeAt } from '../emit/operands.ts';
import { inMemory, partTypes, signatureOf, sizeOf } from '../emit/shapes.ts';
import { take } from '../ownership/ownership.ts';
import { BodyEmitter } from './expressions.ts';
import { openFrame } from './frames.ts';
import { bindMutable, bindReference, bindValue } from './variables.ts';

function hasContext(fn: Fn): boolean {
  return (fn.receiver ?? fn.parent ?? fn.lambda) !== undefined;
}

function declare(unit: Unit, fn: Fn, name: string): ir.Func {
  const params = fn.params.map((param) => param.type);
  const parameters: ir.ParameterAttributes[] = [];
  if (inMemory(fn.result)) parameters.push({ noalias: true, nonnull: true });
  if (fn.receiver?.kind === 'object') parameters.push({ nonnull: true });
  const attributes: ir.FunctionAttributes = { parameters };
  if (fn.result.kind === 'bottom') attributes.noReturn = true;
  // A lambda is mostly called from one loop, which it should become part of.
  if (fn.lambda) attributes.inline = 'hint';
  const signature = signatureOf(params, fn.result, hasContext(fn));
  const func = ir.addFunction(unit.module, name, signature, attributes);
  func.group = fn.span.file.path;
  if (fn.span.file.id >= 0) func.debug = { name: fn.qualifiedName, position: positionOf(fn.span) };
  return func;
}

function bindParameters(f: BodyEmitter, { self, params }: Body): void {
  const { fn } = f;
  const given = f.parameters.slice();
  if (inMemory(fn.result)) f.resultAddress = given.shift();
  const context = hasContext(fn) ? given.shift() : undefined;
  if (!fn.receiver) f.outerFrame = context;
  openFrame(f);
  let position = 1;
  if (self && context) {
    f.neverNull.add(context);
    if (self.byReference)
      bindReference(f, self, placeAt(self.type, context, 0, 'element'), position++);
    else bindValue(f, self, makeValue(self.type, [context], 'stable'), position++);
  }
  for (const local of params) {
    const value = makeValue(local.type, given.splice(0, partTypes(local.type).length), 'stable');
    if (local.mutable) bindMutable(f, local, take(f, value), position);
    else bindValue(f, local, value, position);
    if (local.name !== '' && sizeOf(local.type) > 0) position++;
  }
}

export function lowerFunction(unit: Unit, fn: Fn, name: string): ir.Func {
  const func = declare(unit, fn, name);
  const reached = unit.survey.functions.get(fn);
  if (!reached) throw new Error(`${fn.qualifiedName} is used, but was not found to be reached`);
  const { body } = reached;
  if (!body) {
    const f = new Emitter(unit, func);
    const method = `${ownerOf(fn)?.name}.${fn.name}`;
    f.at(fn.span);
    printLine(f, `Error: ${method}: called an unimplemented method!`);
    failAt(f, `the abstract method ${method} was called`, fn.span);
    f.finish();
    return func;
  }
  const f = new BodyEmitter(unit, func, fn, body.code);
  f.at(fn.span);
  bindParameters(f, body);
  f.attempt(() => f.discard(body.code));
  f.finish();
  return func;
}
