/** A mistake that someone could make in the compiler, as one replacement of text. */
export interface Fault {
  readonly name: string;
  readonly file: string;
  readonly right: string;
  readonly wrong: string;
  /** The cases that are expected to notice, which spares running the others. */
  readonly slice: readonly string[];
}

export const faults: readonly Fault[] = [
  {
    // `a >= b` becomes `a > b`.
    name: 'c-backend',
    file: 'compiler/backend/c/arithmetic.ts',
    right: "ge: '>=',",
    wrong: "ge: '>',",
    slice: ['operations/bool_operators', 'operations/mixed_with_float'],
  },
  {
    // A struct of eight bytes travels by address, and not in a register.
    name: 'windows-abi',
    file: 'compiler/backend/abi.ts',
    right: 'const type = integerOfSize[size];',
    wrong: 'const type = size < 8 ? integerOfSize[size] : undefined;',
    slice: ['c-headers/[b-c]*', 'c-headers/struct*'],
  },
  {
    // A retain is dropped although the value may be freed before its release.
    name: 'cancel-counts',
    file: 'compiler/ir/passes/cancel-counts.ts',
    right: 'else if (mayRelease(instruction, search.releasing)) lowering.add(block);',
    wrong: '',
    slice: ['lifetimes/[a-c]*'],
  },
];
