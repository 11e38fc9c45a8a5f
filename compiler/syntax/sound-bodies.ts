// The bodies of functions, structs and classes that were free of errors in earlier texts of one
// file. After an edit the parser skips those that it meets again.

import type { SyntaxMacro } from './hooks.ts';

/** For how many parses a body is remembered. An unclosed string may hide it for a while. */
const lifetime = 64;

interface Known {
  /** The rule of the grammar that has read it: `{ return; }` is no body of a class. */
  readonly rule: object;
  readonly macros: readonly SyntaxMacro[];
  seen: number;
}

export class SoundBodies {
  private readonly known = new Map<string, Known>();
  private parses = 0;

  startParse(): void {
    if (++this.parses % lifetime !== 0) return;
    for (const [text, { seen }] of this.known) {
      if (seen < this.parses - lifetime) this.known.delete(text);
    }
  }

  has(text: string, rule: object, macros: readonly SyntaxMacro[]): boolean {
    const body = this.known.get(text);
    if (body?.rule !== rule || body.macros.length !== macros.length) return false;
    body.seen = this.parses;
    return body.macros.every((macro, index) => macro === macros[index]);
  }

  add(text: string, rule: object, macros: readonly SyntaxMacro[]): void {
    // A mere slice would keep the whole of its file alive.
    this.known.set(` ${text}`.slice(1), { rule, macros, seen: this.parses });
  }
}
