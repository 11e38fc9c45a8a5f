// What functions do, as far as their summaries tell. A function of the library is checked and
// summarized only when a question leads to it.

import type { SourceFile } from '../../source/file.ts';
import type { Fn, Local } from '../typed/declarations.ts';
import type { Overrides } from './overrides.ts';
import type { Reach } from './reach.ts';
import type { Capture, Summary } from './summary.ts';

export interface Summaries {
  readonly overrides: Overrides;
  /** Nothing for a function without a body. */
  summaryOf(fn: Fn): Summary | undefined;
  /** The name of the library's module that declares it. */
  libraryModuleOf(fn: Fn): string | undefined;
}

/**
 * The modules that compute values. Their functions work through pointers and C, but only on memory
 * of their own, unless they are `void` or take a pointer.
 */
const calculating =
  /^std\.(algorithm|base64|collections|conv|format|hex|math|range|string|text|utf)\b/;

const endingSymbols = new Set([
  'exit',
  '_exit',
  '_Exit',
  'quick_exit',
  'abort',
  'longjmp',
  'pthread_exit',
  'ExitProcess',
  '__assert_fail',
]);

export class Knowledge {
  /** The files whose functions the answers have depended on. The asker may clear it. */
  readonly consulted = new Set<SourceFile>();
  /** The methods of which all overrides have counted. The asker may clear it. */
  readonly dispatched = new Set<Fn>();
  private readonly source: Summaries;
  private readonly captures: ReadonlyMap<Local, readonly (Capture & { by: Fn })[]>;

  constructor(source: Summaries, captures: Knowledge['captures']) {
    this.source = source;
    this.captures = captures;
  }

  summaryOf(fn: Fn): Summary | undefined {
    this.consulted.add(fn.span.file);
    return this.source.summaryOf(fn);
  }

  /** The uses of `local` by the functions and lambdas inside its owner. */
  capturesOf(local: Local): readonly (Capture & { by: Fn })[] {
    return this.captures.get(local) ?? [];
  }

  isChange({ use }: Capture): boolean {
    return use === 'change' || (typeof use !== 'string' && this.changesSelf(use));
  }

  /** Whether a method of a struct may assign to that struct. */
  changesSelf(method: Fn): boolean {
    const methods = new Set([method]);
    for (const fn of methods) {
      const summary = this.summaryOf(fn);
      if (summary?.changesSelf) return true;
      for (const other of summary?.ownMethods ?? []) methods.add(other);
      for (const inner of summary?.callees ?? []) {
        if (inner.parent !== fn) continue;
        for (const { local, use } of this.summaryOf(inner)?.captures ?? []) {
          if (local.name !== 'this' || use === 'read' || use === 'entry') continue;
          if (use === 'change') return true;
          methods.add(use);
        }
      }
    }
    return false;
  }

  /** Whether a call does no more than compute its result, and change the struct it is called on. */
  onlyComputes(called: Fn): boolean {
    return this.allOnlyCompute([called], []);
  }

  /** The same for several calls. Of a `dispatched` method, every implementation counts. */
  allOnlyCompute(callees: readonly Fn[], dispatched: readonly Fn[]): boolean {
    const { overrides } = this.source;
    const judged = new Set(callees);
    const virtual = new Set<Fn>();
    const addImplementations = (method: Fn): boolean => {
      const found = overrides.of(method);
      virtual.add(method);
      this.dispatched.add(method);
      for (const file of found?.files ?? []) this.consulted.add(file);
      for (const fn of found?.methods ?? []) judged.add(fn);
      return found !== undefined;
    };
    if (!dispatched.every(addImplementations)) return false;
    // What a calculating function of the library runs there is excused, but not the user's lambdas.
    const excused = new Set<Fn>();
    for (const fn of judged) {
      if (this.isCalculation(fn)) {
        if (!this.excuse(fn, excused, judged)) return false;
        continue;
      }
      const summary = this.summaryOf(fn);
      if (!summary || this.acts(summary)) return false;
      if (summary.dispatched && !summary.dispatched.every(addImplementations)) return false;
      for (const callee of summary.callees ?? []) judged.add(callee);
    }
    if (virtual.size > 0 && overrides.loadAllModules()) {
      return this.allOnlyCompute(callees, dispatched);
    }
    // A method that nothing implements yet is left to other programs.
    return [...virtual].every((method) => overrides.of(method)?.methods.length);
  }

  /** Sorts what `calculation` calls into the two sets. Fails at a call that may lead anywhere. */
  private excuse(calculation: Fn, excused: Set<Fn>, judged: Set<Fn>): boolean {
    const work = [calculation];
    for (let inner = work.pop(); inner; inner = work.pop()) {
      if (excused.has(inner) || inner.external) continue;
      excused.add(inner);
      const summary = this.summaryOf(inner);
      if (!summary || summary.callsUnknown || summary.dispatched) return false;
      for (const callee of summary.callees ?? []) {
        if (this.servesCalculation(callee)) work.push(callee);
        else judged.add(callee);
      }
    }
    return true;
  }

  /** Whether a point is reached, given that some functions never return. */
  reaches(reach: Reach): boolean {
    if (reach === true) return true;
    const called = new Set(reach);
    for (const fn of called) {
      if (fn.external && endingSymbols.has(fn.external.symbol)) continue;
      const exits = this.summaryOf(fn)?.exits ?? true;
      if (exits === true) return true;
      for (const last of exits) called.add(last);
    }
    return false;
  }

  private acts({ acts, callsUnknown, sharedMethods, made, captures }: Summary): boolean {
    return (
      acts ||
      callsUnknown ||
      (made?.some(({ destructor }) => destructor) ?? false) ||
      (sharedMethods?.some((method) => this.changesSelf(method)) ?? false) ||
      (captures?.some((capture) => this.isChange(capture)) ?? false)
    );
  }

  private isCalculation(fn: Fn): boolean {
    if (!calculating.test(this.source.libraryModuleOf(fn) ?? '') || fn.receiver) return false;
    const { kind } = fn.result;
    if (kind === 'void' || kind === 'pointer' || kind === 'bottom') return false;
    return fn.params.every(({ type }) => type.kind !== 'pointer');
  }

  private servesCalculation(fn: Fn): boolean {
    const module = this.source.libraryModuleOf(fn) ?? '';
    return calculating.test(module) || /^(neat\.runtime|c)\b|^std\.(machine|error)\b/.test(module);
  }
}
