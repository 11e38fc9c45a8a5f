// A rebuild repeats the warnings of the files that it does not check.

import type { Checker } from '../../check/core/context.ts';
import { inReadingOrder } from '../../check/program.ts';
import { demand } from '../../lower/index.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { SourceFile } from '../../source/file.ts';
import type { Outlines } from './outline.ts';

export interface RecordedWarning {
  /** The diagnostic, with numbers in place of files. */
  readonly json: string;
  /** Those that it points into. One of them makes the instance, if it is in a template. */
  readonly files: readonly number[];
  /** It depends on nothing but the text of its file. */
  readonly isFromParser: boolean;
  /** The id of the template or other declaration that may draw it again for another file. */
  readonly sharedSite: string | undefined;
}

export function recordWarning(
  warning: Diagnostic,
  { options }: Checker,
  outlines: Outlines,
): RecordedWarning {
  const { span } = warning;
  const files = new Set<number>();
  const json = JSON.stringify(warning, (key, value) => {
    if (key !== 'file' || value.id < 0) return value;
    files.add(value.id);
    return value.id;
  });
  const site = outlines.around(span);
  const fromParser = options.macros.sources.get(span.file)?.parsed?.diagnostics;
  return {
    json,
    files: [...files],
    isFromParser: fromParser?.includes(warning) ?? false,
    sharedSite: site?.kind === 'named' || site?.kind === 'fixed' ? site.id : undefined,
  };
}

/** Adds to `files` those that must be checked with them for the warnings to be found again. */
export function addWarnedFiles(
  warnings: readonly RecordedWarning[],
  files: Set<number>,
  isOwn: (file: number) => boolean,
): void {
  for (const file of files) {
    for (const warning of warnings) {
      if (warning.files.includes(file))
        for (const other of warning.files.filter(isOwn)) files.add(other);
    }
  }
}

export interface Recheck {
  /** By their numbers. */
  readonly files: readonly SourceFile[];
  readonly edited: ReadonlySet<number>;
  readonly checked: ReadonlySet<number>;
  /** Whether all the code that depends on a declaration has been checked. */
  isGone(id: string): boolean;
  /** Whether no other module has the name of a declaration in its text. */
  isUsedAtHomeOnly(id: string): boolean;
}

/** Gives each warning of the program with its record. */
export function mergeWarnings(
  earlier: readonly RecordedWarning[],
  found: ReadonlyMap<Diagnostic, RecordedWarning>,
  { files, edited, checked, isGone, isUsedAtHomeOnly }: Recheck,
): Map<Diagnostic, RecordedWarning> {
  // A note names the first instance, and a whole build may come to another one first.
  for (const [{ related }, { sharedSite: site }] of found) {
    if (site === undefined || related.length === 0) continue;
    demand(related.length === 1 && isUsedAtHomeOnly(site), 'a template has a warning');
  }
  const isKept = (warning: RecordedWarning): boolean =>
    !warning.files.some((file) => (warning.isFromParser ? edited : checked).has(file));
  const revive = (key: string, value: unknown) =>
    key === 'file' && typeof value === 'number' ? files[value] : value;
  const kept = earlier.filter(isKept).map((it) => [JSON.parse(it.json, revive), it] as const);
  const all = new Map<Diagnostic, RecordedWarning>([...kept, ...found]);
  const merged = [...inReadingOrder([...all.keys()])].flatMap((warning) => {
    const recorded = all.get(warning);
    return recorded ? [[warning, recorded] as const] : [];
  });
  // Only the first instance that draws a warning is known, and others may be left.
  const now = merged.map(([, recorded]) => recorded);
  for (const { sharedSite: site } of earlier) {
    if (site === undefined || isGone(site)) continue;
    const countIn = (warnings: readonly RecordedWarning[]) =>
      warnings.filter(({ sharedSite }) => sharedSite === site).length;
    demand(countIn(now) >= countIn(earlier), 'a template may have lost a warning');
  }
  return new Map(merged);
}

/** `order` has the numbers of the files, as far as it is known in which a whole build reads them. */
export function inOrderOfFiles(
  warnings: readonly Diagnostic[],
  order: readonly number[],
): Diagnostic[] {
  const files = [...new Set(warnings.map(({ span }) => span.file.id))];
  const isKnown = files.length < 2 || files.every((file) => order.includes(file));
  demand(isKnown, 'the order of the warnings may have changed');
  return warnings.toSorted((a, b) => order.indexOf(a.span.file.id) - order.indexOf(b.span.file.id));
}
