// Whether a macro's program gives the same for the same text. If so, a rebuild need not run it again
// for the code that has not changed.

import { someNode } from '../../check/typed/children.ts';
import type { Fn } from '../../check/typed/declarations.ts';
import type { Program } from '../../check/typed/program.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { Survey } from '../../lower/analysis/survey.ts';

/** The C functions that only compute, talk to the compiler, or end the build with an error. */
const computing = new RegExp(
  `^(${[
    'neat_macro_\\w+|neat_system_parse_double|neat_(decimal|format|parse)_\\w+|toStringz|assert|exit',
    'malloc|calloc|realloc|free|mem(chr|cmp|cpy|move|set|mem)|str(chr|cmp|len|ncmp|rchr|str)',
    'snprintf|strto(d|f|l|ll)|ato(f|i|l|ll)|(sqrt|sin|cos|tan|atan2?|exp|log|pow|floor|ceil|fmod)f?',
  ].join('|')})$`,
);

export function isPure(program: Program): boolean {
  const modules = new Map(program.modules.map(({ file, name }) => [file, name]));
  // The API keeps its tables in `once`, and prints only before it gives up.
  const isApi = ({ span: { file } }: Fn): boolean =>
    program.isLibrary(file) && /^(neat|backend|helpers)\b/.test(modules.get(file) ?? '');
  const reachesOut = (fn: Fn, node: Expr): boolean => {
    if (node.kind === 'externalVariable') return true;
    if (node.kind === 'once') return !isApi(fn);
    const symbol = 'fn' in node ? node.fn.external?.symbol : undefined;
    return symbol !== undefined && !computing.test(symbol) && !(symbol === 'print' && isApi(fn));
  };
  const { functions } = new Survey(program, program.main ? [program.main] : []);
  return ![...functions].some(
    ([fn, { body }]) => body && someNode(body.code, (node) => reachesOut(fn, node)),
  );
}
