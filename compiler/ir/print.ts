/** The IR as text, for people and for tests. */
import type { Edge, Instruction, Terminator } from './instructions.ts';
import type { Block, Datum, Func, Global, Module } from './module.ts';
import type { CSignature, CType } from './types.ts';
import type { Register, Value } from './values.ts';

function printName(name: string): string {
  return /^[\w.$]+$/.test(name) ? `@${name}` : `@${JSON.stringify(name)}`;
}

function plus(offset: number): string {
  if (offset === 0) return '';
  return offset > 0 ? ` + ${offset}` : ` - ${-offset}`;
}

export function printValue(value: Value): string {
  switch (value.kind) {
    case 'register':
      return `%${value.id}`;
    case 'slot':
      return `$${value.id}`;
    case 'int':
      return `${value.type} ${value.value}`;
    case 'float':
      return `${value.type} ${Object.is(value.value, -0) ? '-0' : value.value}`;
    case 'zero':
      return value.type === 'ptr' ? 'null' : `${value.type} zero`;
    case 'symbol':
      return printName(value.name) + plus(value.offset);
  }
}

function list(values: readonly Value[]): string {
  return values.map(printValue).join(', ');
}

function definitions(registers: readonly Register[]): string {
  return registers.map(({ id, type }) => `%${id}: ${type}`).join(', ');
}

/** The properties that are set, each after a space: ` cold inline=never`. */
function flags(properties: object): string {
  return Object.entries(properties)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => (value === true ? ` ${key}` : ` ${key}=${value}`))
    .join('');
}

function printCType(type: CType): string {
  if (type.kind === 'scalar') return type.type;
  const fields = type.fields.map((field) => `${field.type}@${field.offset}`);
  return `{${type.size}: ${fields.join(' ')}}`;
}

function printCSignature({ parameters, result, fixed }: CSignature): string {
  const types = parameters.map(printCType);
  if (fixed !== undefined) types.splice(fixed, 0, '...');
  return `C ${result ? printCType(result) : 'void'}(${types.join(', ')})`;
}

function printOperation(instruction: Instruction): string {
  const all = list(instruction.operands);
  const [first = '', second] = instruction.operands.map(printValue);
  switch (instruction.op) {
    case 'binary':
      return `${instruction.operator} ${all}${flags({ noSignedWrap: instruction.noSignedWrap })}`;
    case 'compare':
      return `${instruction.predicate} ${all}`;
    case 'convert':
      return `${instruction.conversion} ${all}`;
    case 'address': {
      const index = second ? ` + ${second} * ${instruction.scale}` : '';
      return `address ${first}${index}${plus(instruction.offset)}`;
    }
    case 'load':
    case 'store': {
      const alias = instruction.alias === 'any' ? '' : ` alias=${instruction.alias}`;
      const value = second ? `, ${second}` : '';
      return `${instruction.op} [${first}${plus(instruction.offset)}]${value}${alias}`;
    }
    case 'shuffle':
      return `shuffle ${all} [${instruction.lanes.join(', ')}]`;
    case 'call':
      return `call ${first}(${list(instruction.operands.slice(1))})`;
    case 'callC': {
      const args = list(instruction.operands.slice(1));
      return `call ${first}(${args}) as ${printCSignature(instruction.signature)}`;
    }
    case 'atomicUpdate':
      return `atomicUpdate ${instruction.operator} ${all} ${instruction.order}`;
    case 'retain':
    case 'release':
      return `${instruction.op} ${all} by ${printName(instruction.routine)}`;
    case 'intrinsic':
      return `intrinsic ${instruction.name}(${all})`;
    default:
      return [instruction.op, all, 'order' in instruction && instruction.order]
        .filter(Boolean)
        .join(' ');
  }
}

export function printInstruction(instruction: Instruction): string {
  const results = definitions(instruction.results);
  return `${results}${results && ' = '}${printOperation(instruction)}`;
}

function printEdge({ target, args }: Edge): string {
  return args.length > 0 ? `b${target.id}(${list(args)})` : `b${target.id}`;
}

export function printTerminator(terminator: Terminator): string {
  const edges = terminator.edges.map((edge, index) => {
    if (terminator.op !== 'switch') return printEdge(edge);
    return `${terminator.cases[index] ?? 'default'}: ${printEdge(edge)}`;
  });
  const hint = terminator.op === 'branch' ? terminator.likely : undefined;
  const parts = [...terminator.operands.map(printValue), ...edges].join(', ');
  return `${terminator.op} ${parts}${hint === undefined ? '' : ` likely=${hint}`}`.trimEnd();
}

function printBlock(block: Block, isEntry: boolean): string[] {
  const parameters = block.parameters.length > 0 ? `(${definitions(block.parameters)})` : '';
  const label = `b${block.id}${parameters}:${block.loop ? ` loop${flags(block.loop)}` : ''}`;
  const lines = [...block.instructions.map(printInstruction), printTerminator(block.terminator)];
  return [...(isEntry ? [] : [label]), ...lines.map((line) => `  ${line}`)];
}

export function printFunction(func: Func): string {
  const results = func.results.length > 0 ? ` -> ${func.results.join(', ')}` : '';
  const convention = func.cSignature ? ` as ${printCSignature(func.cSignature)}` : '';
  const attributes = flags({ ...func.attributes, parameters: undefined });
  const head = `${printName(func.name)}(${definitions(func.blocks[0].parameters)})${results}`;
  return [
    `function ${head}${convention}${attributes} {`,
    ...func.slots.map(
      ({ id, size, align, variable }) =>
        `  $${id} = slot${flags({ size, align, variable: variable?.name })}`,
    ),
    ...func.blocks.flatMap((block, index) => printBlock(block, index === 0)),
    '}\n',
  ].join('\n');
}

function printDatum(datum: Datum): string {
  if (datum.kind === 'zeros') return `zeros ${datum.size}`;
  if (datum.kind !== 'bytes') return printValue(datum);
  return JSON.stringify(new TextDecoder().decode(datum.bytes));
}

function printGlobal({ name, data, ...properties }: Global): string {
  const contents = data ? `= ${data.map(printDatum).join(', ')}` : 'external';
  return `global ${printName(name)}${flags(properties)} ${contents}\n`;
}

export function printModule(module: Module): string {
  const globals = [...module.globals.values()].map(printGlobal).join('');
  return [globals, ...[...module.functions.values()].map(printFunction)].filter(Boolean).join('\n');
}
