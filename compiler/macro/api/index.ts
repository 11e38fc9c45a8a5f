// The compiler's answers to the functions of std/neat/ whose body is `__remote`. A method of an
// object that both sides know is listed as `Class.method`, and gets that object first. A struct or
// a tuple arrives as an array of its fields, a `LocRange` as a span, and a string as bytes.

import type { Link } from '../user/link.ts';
import type { Outgoing } from '../user/values.ts';
import { buildApi } from './build.ts';
import { checkedCodeApi } from './checked-code.ts';
import { definitionApi } from './definitions.ts';
import { expressionSyntaxApi } from './expression-syntax.ts';
import { moduleApi } from './modules.ts';
import { nodeApi } from './nodes.ts';
import { ownTypeApi } from './own-types.ts';
import { parsingApi } from './parsing.ts';
import { reflectionApi } from './reflection.ts';
import { scopeApi } from './scopes.ts';
import { statementSyntaxApi } from './statement-syntax.ts';
import { symbolApi } from './symbols.ts';
import { variableApi } from './variables.ts';

export type Api = Record<string, (...args: never[]) => Outgoing>;

/** They read more than the place at hand, or make what several places share. */
const farReaching = /\.(wholeText|methods)$|^(threadLocalVariable|toFileId)$/;

export function apiFor(link: Link): Api {
  const { regularity } = link.macros;
  const api = {
    ...buildApi(link),
    ...parsingApi(link),
    ...nodeApi(link),
    ...expressionSyntaxApi(link),
    ...statementSyntaxApi(),
    ...regularity.guard(moduleApi(link)),
    ...scopeApi(link),
    ...symbolApi(link),
    ...checkedCodeApi(link),
    ...reflectionApi(),
    ...regularity.guard(definitionApi(link), (name) => name !== 'exportFunction'),
    ...regularity.guard(ownTypeApi(link), (name) => name !== 'exportTwin'),
    ...variableApi(link),
  };
  return regularity.guard(api, (name) => farReaching.test(name));
}
