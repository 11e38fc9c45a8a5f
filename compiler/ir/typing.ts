/** The operand and result types that each instruction allows. */
import type { Conversion, Instruction } from './instructions.ts';
import type { Module } from './module.ts';
import { signatureOf } from './module.ts';
import type { Signature, Type } from './types.ts';
import {
  bitsOf,
  elementOf,
  flattenCSignature,
  isFloat,
  isInt,
  isVector,
  lanesOf,
  withElement,
} from './types.ts';

function converts(conversion: Conversion, from: Type, to: Type): boolean {
  if (conversion === 'bitcast') {
    const width = (type: Type) => bitsOf(type) * lanesOf(type);
    const plain = (type: Type) => type !== 'ptr' && elementOf(type) !== 'i1';
    return plain(from) && plain(to) && width(from) === width(to);
  }
  if (lanesOf(from) !== lanesOf(to) || isVector(from) !== isVector(to)) return false;
  const widens = bitsOf(to) > bitsOf(from);
  switch (conversion) {
    case 'trunc':
      return isInt(from) && isInt(to) && bitsOf(to) < bitsOf(from);
    case 'zext':
    case 'sext':
      return isInt(from) && isInt(to) && widens;
    case 'fptrunc':
    case 'fpext':
      return isFloat(from) && isFloat(to) && from !== to && widens === (conversion === 'fpext');
    case 'fptosi':
    case 'fptoui':
      return isFloat(from) && isInt(to) && bitsOf(to) > 1;
    case 'sitofp':
    case 'uitofp':
      return isInt(from) && isFloat(to) && (bitsOf(from) > 1 || conversion === 'uitofp');
    case 'ptrtoint':
      return from === 'ptr' && to === 'i64';
    case 'inttoptr':
      return from === 'i64' && to === 'ptr';
  }
}

function takes(parameters: readonly Type[], ...results: Type[]): Signature {
  return { parameters, results };
}

function ofCallee(module: Module, name: string): Signature | string {
  const callee = module.functions.get(name);
  return callee ? signatureOf(callee) : `${name} is not defined`;
}

/** The types that the instruction must have, going by its first ones, or why none would do. */
export function expectedTypes(module: Module, instruction: Instruction): Signature | string {
  const actual = instruction.operands.map(({ type }) => type);
  const results = instruction.results.map(({ type }) => type);
  const [first = 'ptr', second = 'ptr'] = actual;
  const [result = 'ptr'] = results;
  const unfit = `it is not defined on ${actual.join(', ')}`;
  switch (instruction.op) {
    case 'binary': {
      const { operator } = instruction;
      const isLogic = operator === 'and' || operator === 'or' || operator === 'xor';
      const fitsInt = isInt(first) && (isLogic || bitsOf(first) > 1);
      return (operator[0] === 'f' ? isFloat(first) : fitsInt)
        ? takes([first, first], first)
        : unfit;
    }
    case 'compare': {
      const [family] = instruction.predicate;
      if ((family === 'f') !== isFloat(first)) return unfit;
      if (family === 's' && bitsOf(first) === 1) return unfit;
      return takes([first, first], withElement(first, 'i1'));
    }
    case 'convert':
      return converts(instruction.conversion, first, result) ? takes([first], result) : unfit;
    case 'select':
      return takes([isVector(first) ? withElement(second, 'i1') : 'i1', second, second], second);
    case 'address':
      return takes(actual.length > 1 ? ['ptr', 'i64'] : ['ptr'], 'ptr');
    case 'load':
    case 'atomicLoad':
      return takes(['ptr'], result);
    case 'store':
    case 'atomicStore':
      return takes(['ptr', second]);
    case 'copy':
      return takes(['ptr', 'ptr', 'i64']);
    case 'clear':
      return takes(['ptr', 'i64']);
    case 'vector':
      return takes(new Array<Type>(lanesOf(result)).fill(elementOf(result)), result);
    case 'extract':
      return isVector(first) && isInt(second) ? takes([first, second], elementOf(first)) : unfit;
    case 'shuffle':
      if (instruction.lanes.some((lane) => lane < 0 || lane >= 2 * lanesOf(first))) return unfit;
      return isVector(first) ? takes([first, first], result) : unfit;
    case 'call': {
      const [callee] = instruction.operands;
      const isUnknown = callee?.kind !== 'symbol' || module.imports.has(callee.name);
      if (isUnknown) return takes(['ptr', ...actual.slice(1)], ...results);
      const signature = ofCallee(module, callee.name);
      if (typeof signature === 'string') return signature;
      if (module.functions.get(callee.name)?.cSignature) return 'the callee has the C convention';
      return takes(['ptr', ...signature.parameters], ...signature.results);
    }
    case 'callC': {
      const signature = flattenCSignature(instruction.signature);
      return takes(['ptr', ...signature.parameters], ...signature.results);
    }
    case 'atomicUpdate':
      return isFloat(second) ? unfit : takes(['ptr', second], second);
    case 'compareExchange':
      return isFloat(second) ? unfit : takes(['ptr', second, second], second, 'i1');
    case 'fence':
      return takes([]);
    case 'retain':
    case 'release':
      return ofCallee(module, instruction.routine);
    case 'assume':
      return takes(['i1']);
    case 'intrinsic':
      return takes(actual, ...results);
  }
}
