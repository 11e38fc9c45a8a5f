/** Tables of the language's own operators and conversions. */
import { boundaries, type Domain, divisors, edges, type Lanes, vectors } from './domains.ts';
import {
  apply,
  bitOperators,
  type Comparison,
  cast,
  compare,
  comparisons,
  divides,
  floatTypes,
  implicitConversions,
  integerTypes,
  isFloat,
  type Operator,
  operatorsOf,
  type Scalar,
  type ScalarType,
  scalarTypes,
  shiftOperators,
  truth,
  widths,
} from './scalars.ts';
import { laneWise, type Operation, sampled, type Table } from './table.ts';

export const laneTypes = scalarTypes.filter((type) => type !== 'bool');
export const vectorWidths = [2, 3, 4, 8];

const among = (operators: readonly Operator[], operator: Operator) => operators.includes(operator);

function rightOperands(operator: Operator, type: ScalarType, common = type): Domain {
  return divides(operator) && !isFloat(common) ? divisors(boundaries(type)) : boundaries(type);
}

function binary(operator: Operator, operands: Domain[], common: ScalarType): Operation {
  const type = common === 'bool' && !among(bitOperators, operator) ? 'int' : common;
  const evaluate = (a: Scalar, b: Scalar) => apply(operator, type, cast(type, a), cast(type, b));
  return laneWise(`A ${operator} B`, operands, type, evaluate);
}

function comparison(relation: Comparison, operands: Domain[], common: ScalarType): Operation {
  const form = `A ${relation} B`;
  const lanes = laneWise(form, operands, 'bool', (a, b) =>
    truth(compare(relation, cast(common, a), cast(common, b))),
  );
  // `!=` negates `==`; every other comparison of vectors must hold in all lanes.
  const combine = (each: Lanes) => (relation === '!=' ? each.some(Boolean) : each.every(Boolean));
  return { ...lanes, evaluate: (a, b) => [truth(combine(lanes.evaluate(a, b)))] };
}

function pairOperations(left: ScalarType, right: ScalarType, common: ScalarType): Operation[] {
  return [
    ...operatorsOf(common).map((operator) =>
      binary(operator, [boundaries(left), rightOperands(operator, right, common)], common),
    ),
    ...comparisons.map((each) => comparison(each, [boundaries(left), boundaries(right)], common)),
  ];
}

function negation(operand: Domain, type: ScalarType): Operation {
  return laneWise('-A', [operand], type, (a) => apply('-', type, cast(type, 0n), a));
}

function assignments(type: ScalarType): Operation[] {
  const inCell = (statements: string) => `({ mut auto cell = A; ${statements}; })`;
  const all = boundaries(type);
  const operators = type === 'bool' ? bitOperators : operatorsOf(type);
  const compound = operators
    .filter((operator) => !among(shiftOperators, operator))
    .map((operator) => ({
      ...binary(operator, [all, rightOperands(operator, type)], type),
      form: inCell(`cell ${operator}= B; cell`),
    }));
  const steps = (type === 'bool' ? [] : (['+', '-'] as const)).flatMap((sign) => {
    const stepped = (a: Scalar) => apply(sign, type, a, cast(type, 1n));
    return [
      laneWise(inCell(`${sign}${sign}cell`), [all], type, stepped),
      laneWise(inCell(`cell${sign}${sign}`), [all], type, (a) => a),
      laneWise(inCell(`cell${sign}${sign}; cell`), [all], type, stepped),
    ];
  });
  return [...compound, ...steps].map(sampled);
}

function logic(type: ScalarType): Operation[] {
  if (!['bool', 'int', 'long'].includes(type)) return [];
  const all = boundaries(type);
  return [
    laneWise('!A', [edges(type)], 'bool', (a) => truth(!a)),
    laneWise('A && B', [all, all], 'bool', (a, b) => truth(Boolean(a && b))),
    laneWise('A || B', [all, all], 'bool', (a, b) => truth(Boolean(a || b))),
  ].map(sampled);
}

function scalarTable(type: ScalarType): Table {
  const all = boundaries(type);
  return {
    name: `${type}_operators`,
    about: `Every operator and comparison on the boundary values of \`${type}\`.`,
    section: 'language/expressions#arithmetic',
    operations: [
      ...pairOperations(type, type, type),
      sampled({ ...comparison('==', [all, all], type), form: 'A is B' }),
      negation(all, widths[type] < 32 ? 'int' : type),
      ...logic(type),
      ...assignments(type),
    ],
  };
}

function mixedTable(wide: ScalarType): Table {
  const narrower = scalarTypes.filter((type) => implicitConversions[type].includes(wide));
  const operations = narrower.flatMap((narrow) => [
    ...pairOperations(narrow, wide, wide),
    ...pairOperations(wide, narrow, wide),
  ]);
  return {
    name: `mixed_with_${wide}`,
    about: `A narrower operand, on either side of any operator, is converted to \`${wide}\`.`,
    section: 'language/expressions#implicit-conversions',
    operations: operations.map(sampled),
  };
}

function conversions(from: ScalarType): Operation[] {
  const conversion = (form: string, to: ScalarType) =>
    laneWise(form, [edges(from)], to, (a) => cast(to, a));
  return [
    ...scalarTypes.map((to) => conversion(`cast(${to}) A`, to)),
    ...implicitConversions[from].map((to) => conversion(`({ ${to} wide = A; wide; })`, to)),
  ];
}

function conversionTable(kind: string, types: readonly ScalarType[]): Table {
  return {
    name: `${kind}_conversions`,
    about: `Every cast and implicit conversion of ${kind}s, where ranges end and rounding starts.`,
    section: 'language/expressions#casts',
    operations: types.flatMap(conversions),
  };
}

function vectorOperations(type: ScalarType, width: number): Operation[] {
  const all = vectors(boundaries(type), width);
  // One width is enough to show that a scalar is repeated in every lane.
  const mixes = width === 3;
  const few = (domain: Domain) => ({
    ...domain,
    name: `${domain.name}Few`,
    values: domain.values.slice(2, 6),
  });
  const pairs = (right: Domain) => [
    [all, vectors(right, width)],
    ...(mixes ? [[all, few(right)]] : []),
  ];
  return [
    ...operatorsOf(type).flatMap((operator) => {
      const right = rightOperands(operator, type);
      const scalarFirst = mixes ? [[few(boundaries(type)), vectors(right, width)]] : [];
      return [...pairs(right), ...scalarFirst].map((pair) => binary(operator, pair, type));
    }),
    ...comparisons.flatMap((relation) =>
      pairs(boundaries(type)).map((pair) => comparison(relation, pair, type)),
    ),
    negation(all, type),
  ].map(sampled);
}

function vectorTable(type: ScalarType): Table {
  return {
    name: `${type}_vector_operators`,
    about: `Every operator and comparison on vectors of \`${type}\` with ${vectorWidths.join(', ')} lanes.`,
    section: 'language/data-types#vectors',
    operations: vectorWidths.flatMap((width) => vectorOperations(type, width)),
  };
}

export function operatorTables(): Table[] {
  return [
    ...scalarTypes.map(scalarTable),
    conversionTable('integer', ['bool', ...integerTypes]),
    conversionTable('float', floatTypes),
    ...[...new Set(Object.values(implicitConversions).flat())].map(mixedTable),
    ...laneTypes.map(vectorTable),
  ];
}
