// The signatures of the call that is being typed.

import type { SourceFile } from '../source/file.ts';
import { callableText, documentationOf } from './descriptions.ts';
import type { Project } from './project.ts';
import type { Signature, SignatureHelp } from './results.ts';
import { assertion } from './survey/built-ins.ts';
import { type Callable, callablesOf } from './survey/callables.ts';
import type { CallSite } from './survey/cursor.ts';
import { keyOf } from './survey/declared.ts';
import type { Recorder } from './survey/recorder.ts';
import { surveyAt } from './survey/survey.ts';
import { isAssertion } from './undeclared.ts';
import { type OpenList, openLists, spanOfToken, tokensOf } from './words.ts';

export interface OpenCall extends OpenList {
  readonly site: CallSite;
  readonly callables: readonly Callable[];
}

/** The innermost call whose arguments hold the cursor. */
export function callAt(recorder: Recorder, file: SourceFile, offset: number): OpenCall | undefined {
  const { ends } = tokensOf(file);
  for (const list of openLists(file, offset)) {
    for (const site of recorder.cursor?.calls.slice() ?? []) {
      const { node, target } = site;
      const callee = node.kind === 'call' ? node.callee : node.type;
      if (callee.span.end !== ends[list.opener - 1]) continue;
      const callables = callablesOf(recorder.declarations, target);
      if (callables.length > 0) return { ...list, site, callables };
    }
  }
  return undefined;
}

function signatureOf(callable: Callable, commas: number, name?: string): Signature {
  const { head, parameters, declared, doc, given = 0 } = callable;
  let start = head.length + '('.length;
  const ranges = parameters.map(({ text }) => {
    const range = [start, start + text.length] as const;
    start += text.length + ', '.length;
    return range;
  });
  const named = name ? parameters.findIndex((each) => each.declared?.name === name) : -1;
  const last = parameters.at(-1)?.text === '...' ? parameters.length - 1 : Infinity;
  return {
    label: callableText(callable),
    parameters: ranges,
    doc: doc ?? documentationOf(declared),
    activeParameter: named >= 0 ? named : Math.min(given + commas, last),
  };
}

export function signatureHelp(
  project: Project,
  file: SourceFile,
  offset: number,
): SignatureHelp | undefined {
  const [innermost] = openLists(file, offset);
  if (!innermost) return undefined;
  if (innermost.opener > 0 && isAssertion(spanOfToken(file, innermost.opener - 1)))
    return { signatures: [signatureOf(assertion, innermost.commas)], active: 0 };
  const cursor = { file, start: offset, end: offset };
  const hasCall = ({ recorder }: { recorder: Recorder }) => !!callAt(recorder, file, offset);
  const { recorder } = surveyAt(project, cursor, { cursor }, hasCall);
  const call = callAt(recorder, file, offset);
  if (!call) return undefined;
  const name = call.site.node.args?.[call.commas]?.name?.text;
  const signatures = call.callables.map((callable) => signatureOf(callable, call.commas, name));
  const chosen = call.site.chosen && recorder.declarations.of(call.site.chosen);
  const hasRoom = signatures.map(
    ({ parameters, activeParameter }) => activeParameter < Math.max(parameters.length, 1),
  );
  const best = call.callables.findIndex(
    ({ declared }, index) =>
      chosen && declared && keyOf(declared) === keyOf(chosen) && hasRoom[index],
  );
  return { signatures, active: best >= 0 ? best : Math.max(hasRoom.indexOf(true), 0) };
}
