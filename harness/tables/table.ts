/** Writes operations as a conformance case and its expected output. */
import type { Domain, Lanes } from './domains.ts';
import { toBits } from './ieee.ts';
import { isFloat, type Scalar, type ScalarType, spell } from './scalars.ts';

export interface Operation {
  /** An expression in which `A`, `B` and `C` stand for the operands. */
  readonly form: string;
  readonly operands: readonly Domain[];
  /** The type of the result, or of its lanes. */
  readonly result: ScalarType;
  evaluate(...operands: Lanes[]): Lanes;
  /** Has only a sample of the combinations written out as constants, to keep the case small. */
  readonly sampled?: boolean;
}

export interface Table {
  readonly name: string;
  readonly about: string;
  readonly section: string;
  readonly imports?: readonly string[];
  readonly operations: readonly Operation[];
}

/** An operation that works on each lane alone, and repeats a scalar operand for every lane. */
export function laneWise(
  form: string,
  operands: readonly Domain[],
  result: ScalarType,
  evaluate: (...operands: Scalar[]) => Scalar,
): Operation {
  const width = Math.max(...operands.map(widthOf));
  const lane = (values: Lanes[], at: number) => values.map((lanes) => lanes[at % lanes.length]);
  return {
    form,
    operands,
    result,
    evaluate: (...values) =>
      Array.from({ length: width }, (_, at) => evaluate(...lane(values, at))),
  };
}

export function sampled(operation: Operation): Operation {
  return { ...operation, sampled: true };
}

function widthOf(domain: Domain): number {
  return domain.values[0].length;
}

export function typeName(domain: Domain): string {
  return widthOf(domain) === 1 ? domain.element : `${domain.element}${widthOf(domain)}`;
}

/** One operand of one evaluation: its value, and its text in the case. */
interface Choice {
  readonly text: string;
  readonly value: Lanes;
}

/** A statement of the case, and the operands behind each value of each line that it prints. */
interface Statement {
  readonly text: string;
  readonly rows: readonly (readonly Choice[][])[];
}

function combinations(lists: readonly (readonly Choice[])[]): Choice[][] {
  return lists.reduce<Choice[][]>(
    (heads, list) => heads.flatMap((head) => list.map((choice) => [...head, choice])),
    [[]],
  );
}

function show(type: ScalarType, lanes: Lanes): string {
  const texts = lanes.map((value) => {
    if (!isFloat(type)) return `${value}`;
    if (Number.isNaN(value)) return 'nan';
    const digits = toBits(type, Number(value)).toString(16);
    return digits.padStart(type === 'float' ? 8 : 16, '0').replace(/(?<=.)0+$/, '');
  });
  return texts.join(',');
}

/** Gives each value that a case uses a short alias, and each domain an array. */
class Declarations {
  private readonly aliases = new Map<string, string>();
  private readonly arrays = new Map<string, string>();

  choices(domain: Domain): Choice[] {
    const { element, name, values } = domain;
    const type = typeName(domain);
    if (type !== element) this.aliases.set(`Vector(${element}, ${widthOf(domain)})`, type);
    const choices = values.map((value) => {
      const lanes = value.map((lane) => this.alias(element[0], constant(element, lane)));
      const text = type === element ? lanes[0] : this.alias('v', `${type}(${lanes.join(', ')})`);
      return { text, value };
    });
    this.arrays.set(name, choices.map((choice) => choice.text).join(', '));
    return choices;
  }

  private alias(prefix: string, expression: string): string {
    const name = this.aliases.get(expression) ?? `${prefix}${this.aliases.size}`;
    this.aliases.set(expression, name);
    return name;
  }

  get moduleLines(): string[] {
    return [...this.aliases].map(([expression, name]) => `alias ${name} = ${expression};`);
  }

  arrayLines(domains: readonly Domain[]): string[] {
    const names = new Set(domains.map((domain) => domain.name));
    return [...names].map((name) => `auto ${name} = opaque([${this.arrays.get(name)}]);`);
  }
}

/** A bare literal would convert to the type of the other operand. */
function constant(type: ScalarType, value: Scalar): string {
  const text = spell(type, value);
  return type === 'int' ? `${text} + 0` : type === 'double' ? `${text} / 1.0` : text;
}

function statementsOf(operation: Operation, declarations: Declarations): Statement[] {
  const { form, operands } = operation;
  const lists = operands.map((domain) => declarations.choices(domain));
  const variables = ['x', 'y', 'z'].slice(0, lists.length);
  const fill = (texts: readonly string[]) =>
    form.replace(/\b[ABC]\b/g, (letter) => texts['ABC'.indexOf(letter)]);
  const isVector = operation.evaluate(...lists.map(([first]) => first.value)).length > 1;
  const print = (items: string) => `${isVector ? 'vectorRow' : 'row'}([${items}]);`;
  const loops = operands.slice(0, -1).map(({ name }, at) => `for (${variables[at]} in ${name}) `);
  const last = lists[lists.length - 1];
  const rows = combinations(lists.slice(0, -1)).map((head) => last.map((end) => [...head, end]));
  const atRunTime = `${fill(variables)} for ${variables.at(-1)} in ${operands.at(-1)?.name}`;
  const constants = (row: Choice[][]) => ({
    text: print(row.map((choices) => fill(choices.map(({ text }) => text))).join(', ')),
    rows: [row],
  });
  const statements: Statement[] = [{ text: loops.join('') + print(atRunTime), rows }];
  if (operation.sampled) {
    const pick = (at: number) => lists.map((list, n) => list[(at + n) % list.length]);
    return [...statements, constants(lists[0].map((_, at) => pick(at)))];
  }
  if (lists.length === 2) {
    // A constant on one side only, which is where compilers reduce the strength of an operation.
    const items = last.map(({ text }) => fill(['x', text])).join(', ');
    statements.push({ text: loops[0] + print(items), rows });
  }
  return [...statements, ...rows.map(constants)];
}

export function renderTable(table: Table): { source: string; output: string } {
  const declarations = new Declarations();
  const functions: string[] = [];
  const output: string[] = [];
  for (const [index, operation] of table.operations.entries()) {
    const { form, operands, result, evaluate } = operation;
    const statements = statementsOf(operation, declarations);
    const title = `${form} of ${operands.map(typeName).join(', ')}`;
    const body = [`print("${title}");`, ...declarations.arrayLines(operands)];
    body.push(...statements.map(({ text }) => text));
    functions.push(`void table${index}() {`, ...body.map((line) => `    ${line}`), '}', '');
    output.push(title);
    for (const row of statements.flatMap(({ rows }) => rows)) {
      const values = row.map((choices) => evaluate(...choices.map(({ value }) => value)));
      output.push(`${result}: ${values.map((lanes) => show(result, lanes)).join(' ')}`);
    }
  }
  const imports = [...(table.imports ?? []), 'std.stdio', 'support.rows'];
  const pointers = table.operations.map((_, index) => `&table${index}`);
  const source = [
    '/*---',
    `about: ${table.about}`,
    `section: ${table.section}`,
    'beyond: true',
    '---*/',
    '// Written by `node --import tsx harness/tables/main.ts`.',
    `module ${table.name};`,
    '',
    'macro import std.macro.listcomprehension;',
    '',
    ...imports.map((module) => `import ${module};`),
    '',
    ...declarations.moduleLines,
    '',
    ...functions,
    'void main() {',
    // Inlined into one function, the tables would take far longer to optimize.
    `    for (table in opaque([${pointers.join(', ')}])) table();`,
    '}',
  ];
  return { source: `${source.join('\n')}\n`, output: `${output.join('\n')}\n` };
}
