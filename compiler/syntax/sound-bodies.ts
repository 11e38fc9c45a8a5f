// The bodies that were free of errors in earlier texts of one file. After an edit the parser skips
// those that it meets again, so a keystroke costs little more than the tokens of the file.

import type { SyntaxMacro } from './hooks.ts';

/** For how many parses a body is remembered. An unclosed string may hide it for a while. */
const lifetime = 64;

export class SoundBodies {
  private readonly known = new Map<string, { macros: readonly SyntaxMacro[]; seen: number }>();
  private parses = 0;

  startParse(): void {
    if (++this.parses % lifetime !== 0) return;
    for (const [text, { seen }] of this.known) {
      if (seen < this.parses - lifetime) this.known.delete(text);
    }
  }

  has(text: string, macros: readonly SyntaxMacro[]): boolean {
    const body = this.known.get(text);
    if (body?.macros.length !== macros.length) return false;
    body.seen = this.parses;
    return body.macros.every((macro, index) => macro === macros[index]);
  }

  add(text: string, macros: readonly SyntaxMacro[]): void {
    // A mere slice would keep the whole of its file alive.
    this.known.set(` ${text}`.slice(1), { macros, seen: this.parses });
  }
}
