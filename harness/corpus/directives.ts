import { HeaderError } from './header.ts';

const kinds = ['CHECK', 'CHECK-NEXT', 'CHECK-SAME', 'CHECK-NOT', 'CHECK-LABEL'] as const;

/** One expectation on generated code, written as a `// CHECK: pattern` comment. */
export interface Directive {
  readonly kind: (typeof kinds)[number];
  readonly pattern: string;
  readonly line: number;
}

export function parseDirectives(source: string): Directive[] {
  const directives: Directive[] = [];
  for (const [index, text] of source.split('\n').entries()) {
    const match = /\/\/\s*(CHECK[-\w]*):(.*)/.exec(text);
    if (!match) continue;
    const line = index + 1;
    const count = /^CHECK-COUNT-([1-9]\d{0,3})$/.exec(match[1])?.[1];
    const kind = count ? 'CHECK' : kinds.find((known) => known === match[1]);
    const pattern = match[2].trim();
    if (!kind) throw new HeaderError(`line ${line}: unknown directive ${match[1]}`);
    if (!pattern) throw new HeaderError(`line ${line}: ${kind} has no pattern`);
    directives.push(...Array.from({ length: Number(count ?? 1) }, () => ({ kind, pattern, line })));
  }
  return directives;
}
