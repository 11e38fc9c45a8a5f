// `the Type`: the innermost unnamed variable of exactly that type.

import { resolveType } from '../../check/core/doors.ts';
import { quoted } from '../../check/core/entities.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { read } from '../../check/core/nodes.ts';
import { reaches, variablesIn } from '../../check/names/scopes.ts';
import { fail } from '../../source/diagnostic.ts';
import { tryType } from '../../syntax/grammar/types.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';

export const theMacro: SyntaxMacro = {
  firstToken: 'the',
  expression(parser) {
    const { start } = parser;
    const written = parser.accept('the') && tryType(parser);
    if (!written) return undefined;
    return macroExpression('the', parser.spanFrom(start), (context, span) => {
      const type = resolveType(context, written);
      const unnamed = [...variablesIn(context.scope)].filter(
        ({ name, owner }) => name === '' && reaches(context, owner),
      );
      const variable = unnamed.find((candidate) => candidate.type === type);
      if (!variable) {
        const types = unnamed.map((candidate) => quoted(candidate.type)).join(', ');
        fail(span, `there is no unnamed variable of type ${quoted(type)}`, {
          help: [
            types
              ? `the unnamed ones here are ${types}`
              : '`the` finds only parameters and variables without a name',
          ],
        });
      }
      return read(variable, span);
    });
  },
};
