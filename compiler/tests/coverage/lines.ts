// From V8's counts for ranges of a bundle to the lines of its sources.

import type { Profiler } from 'node:inspector';
import { SourceMap, type SourceMapPayload } from 'node:module';

export type Reach = 'missed' | 'partly' | 'wholly';

/** By source, and then by line, counted from 1. A line without code has no entry. */
export type Lines = Map<string, Map<number, Reach>>;

/** One byte for each character of the script: 1 if it ran in any of the runs. */
function charactersRun(length: number, runs: readonly Profiler.ScriptCoverage[]): Uint8Array {
  const inAny = new Uint8Array(length);
  for (const { functions } of runs) {
    const inThis = new Uint8Array(length);
    // Ranges nest, and the innermost decides, so the longest are laid down first.
    const ranges = functions
      .flatMap((one) => one.ranges)
      .sort((a, b) => b.endOffset - b.startOffset - (a.endOffset - a.startOffset));
    for (const { startOffset, endOffset, count } of ranges) {
      inThis.fill(count > 0 ? 1 : 0, startOffset, endOffset);
    }
    inThis.forEach((ran, index) => {
      inAny[index] |= ran;
    });
  }
  return inAny;
}

/** The start of a name, keyword, number or string. A line of brackets alone is no code. */
const tokenStart = /[\w$]+|["'`]/g;

/** The bundler's own code for loading a file is mapped to an import, or to the file's first line. */
const noCode = /^(\/[/*]|import |export (\*|\{))/;

export function linesReached(
  script: string,
  payload: SourceMapPayload,
  runs: readonly Profiler.ScriptCoverage[],
): Lines {
  const map = new SourceMap(payload);
  const texts = new Map(
    payload.sources.map((name, index) => [name, payload.sourcesContent[index].split('\n')]),
  );
  const ran = charactersRun(script.length, runs);
  const lines: Lines = new Map();
  let lineStart = 0;
  for (const [row, text] of script.split('\n').entries()) {
    for (const { index: column } of text.matchAll(tokenStart)) {
      const entry = map.findEntry(row, column);
      // The map gives the nearest entry before, also for what the bundler has added.
      if (!('generatedLine' in entry)) continue;
      if (entry.generatedLine !== row || entry.generatedColumn !== column) continue;
      if (noCode.test(texts.get(entry.originalSource)?.[entry.originalLine] ?? '')) continue;
      const source = lines.get(entry.originalSource) ?? new Map<number, Reach>();
      lines.set(entry.originalSource, source);
      const reach = ran[lineStart + column] ? 'wholly' : 'missed';
      const earlier = source.get(entry.originalLine + 1) ?? reach;
      source.set(entry.originalLine + 1, earlier === reach ? reach : 'partly');
    }
    lineStart += text.length + 1;
  }
  return lines;
}
