// Which instructions may lower a count: by themselves, in what they call, or by letting another
// thread go on.

import { atomicIntrinsics, type Instruction } from '../instructions.ts';
import type { Func, FunctionAttributes, Module } from '../module.ts';
import type { Value } from '../values.ts';
import { calleeName, instructionsOf } from './calls.ts';
import { endsElements, runtimeTraits } from './runtime-functions.ts';

// What may be released, each including the one before.
export const releasesNothing = 0;
/** Strings, and other arrays whose elements hold no count. Their end frees nothing else. */
export const releasesPlainArrays = 1;
export const releasesAnything = 2;

export class Releases {
  private readonly module: Module;
  /** The functions that each entry read from a method table can be. */
  private readonly targets = new Map<Value, readonly string[]>();
  private readonly levels = new Map<string, number>();
  /** After a cast, an array may look plain and yet hold counts. */
  private hasDisguises = false;

  constructor(module: Module) {
    this.module = module;
    for (const func of module.functions.values()) {
      for (const instruction of instructionsOf(func)) {
        if (instruction.op === 'load' && instruction.targets) {
          this.targets.set(instruction.results[0], instruction.targets);
        }
        this.hasDisguises ||= calleeName(instruction) === 'neat_array_remember';
      }
    }
    this.findLevels(module);
  }

  /** All the functions that a `call` can run, if they are known. */
  calleesOf(call: Instruction): readonly string[] | undefined {
    const name = calleeName(call);
    return name === undefined ? this.targets.get(call.operands[0]) : [name];
  }

  levelOf(instruction: Instruction): number {
    switch (instruction.op) {
      case 'release':
        return this.levelOfEnd(this.countedBy(instruction.routine) === 'plain-arrays');
      case 'intrinsic':
        // Once two threads have synchronized, the other may release anything.
        return atomicIntrinsics.has(instruction.name) ? releasesAnything : releasesNothing;
      case 'call':
        return (
          this.calleesOf(instruction)?.reduce(
            (level, name) => Math.max(level, this.levels.get(name) ?? releasesNothing),
            releasesNothing,
          ) ?? releasesAnything
        );
      case 'callC': {
        if (!runtimeTraits(instruction).releases) return releasesNothing;
        const endsNoElements = instruction.operands.at(-1)?.kind === 'zero';
        return this.levelOfEnd(endsElements.has(calleeName(instruction)) && endsNoElements);
      }
      default:
        return releasesNothing;
    }
  }

  /** Takes `level` for that of the functions, and keeps it if `proof` then holds. */
  assume(funcs: readonly Func[], level: number, proof: () => boolean): boolean {
    const before = funcs.map(({ name }) => this.levels.get(name) ?? releasesNothing);
    for (const { name } of funcs) this.levels.set(name, level);
    if (proof()) return true;
    for (const [index, { name }] of funcs.entries()) this.levels.set(name, before[index]);
    return false;
  }

  /** Whether what a `retain` with this routine counts outlasts any release of `level`. */
  outlasts(routine: string, level: number): boolean {
    if (level === releasesPlainArrays) return this.countedBy(routine) === 'objects';
    return level === releasesNothing;
  }

  private countedBy(routine: string): FunctionAttributes['counts'] {
    return this.module.functions.get(routine)?.attributes.counts;
  }

  private levelOfEnd(isPlain: boolean): number {
    return isPlain && !this.hasDisguises ? releasesPlainArrays : releasesAnything;
  }

  private findLevels({ functions }: Module): void {
    const callers = new Map<string, Set<Func>>();
    for (const func of functions.values()) {
      let level = releasesNothing;
      for (const instruction of instructionsOf(func)) {
        level = Math.max(level, this.levelOf(instruction));
        for (const name of (instruction.op === 'call' && this.calleesOf(instruction)) || []) {
          callers.set(name, (callers.get(name) ?? new Set()).add(func));
        }
      }
      this.levels.set(func.name, level);
    }
    const changed = new Set(functions.keys());
    for (const name of changed) {
      changed.delete(name);
      const level = this.levels.get(name) ?? releasesNothing;
      for (const caller of callers.get(name) ?? []) {
        if ((this.levels.get(caller.name) ?? releasesNothing) >= level) continue;
        this.levels.set(caller.name, level);
        changed.add(caller.name);
      }
    }
  }
}
