// `once expression`: evaluated the first time that a thread gets there.

import { checkValue } from '../../check/core/doors.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import type { Scope } from '../../check/names/scopes.ts';
import { refuseEscape, requireCopyable } from '../../check/types/escapes.ts';
import { parseExpression } from '../../syntax/grammar/expressions.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';

export const onceMacro: SyntaxMacro = {
  firstToken: 'once',
  expression(parser) {
    const { start } = parser;
    if (!parser.accept('once')) return undefined;
    const operand = parseExpression(parser);
    // An alias is checked at each use, yet its `once` is one place. Each template instance has its own.
    const sites = new WeakMap<Scope, object>();
    return macroExpression('once', parser.spanFrom(start), (context, span) => {
      const value = checkValue(context, operand);
      requireCopyable(value.type, span, '`once`');
      refuseEscape(context, value.type, span, '`once`');
      const site = sites.get(context.scope) ?? {};
      sites.set(context.scope, site);
      return { kind: 'once', type: value.type, span, site, value };
    });
  },
};
