// The parts of Neat 0.7's API that this compiler has no counterpart for. The facades leave them
// out, so using one is an ordinary error that names it; this adds why.

import type { Diagnostic } from '../../source/diagnostic.ts';

export const unsupported: readonly { readonly names: string; readonly reason: string }[] = [
  {
    names:
      'Generator BackendFunction BackendModule FinishedSymbol ExternCVariable emit emitLocation declare stackFrame framePointer',
    reason:
      'a macro cannot generate code itself; build a quote instead, and keep state in a `threadLocalVariable`',
  },
  {
    names:
      'workPool WorkPoolBase ITask parserHelper records uniqCounter createModule addDefaultImports resolveImport track',
    reason: 'caching and scheduling are not open to macros',
  },
  {
    names:
      'QuoteScope allocQuoteToken neat.quasiquoting neat.stuff neat.expr neat.statements neat.decl neat.templ',
    reason: 'it is internal to that compiler; keep to `neat.base` and `neat.util`',
  },
];

export function explainUnsupported(diagnostic: Diagnostic): Diagnostic {
  if (!/cannot find|no member|unknown|not declared|overrid|has no/.test(diagnostic.message))
    return diagnostic;
  for (const { names, reason } of unsupported) {
    const name = names.split(' ').find((each) => diagnostic.message.includes(`\`${each}\``));
    if (!name) continue;
    const help = `\`${name}\` of Neat 0.7's macro API is not supported: ${reason}`;
    return diagnostic.help.includes(help)
      ? diagnostic
      : { ...diagnostic, help: [help, ...diagnostic.help] };
  }
  return diagnostic;
}
