import type { Position } from '../ir/index.ts';

export interface Remark {
  readonly position: Position;
  readonly message: string;
}

const clangRemark = /^remark: (.+):(\d+):(\d+): (.*?)(?: \[-Rpass.*\])?$/;
const gccRemark = /^(.+):(\d+):(\d+): (?:remark|missed|optimized): +(.*?)(?: \[-Rpass.*\])?$/;
const failed = 'loop not vectorized';

function parseLine(text: string): Remark[] {
  const [, file, line, column, message] = clangRemark.exec(text) ?? gccRemark.exec(text) ?? [];
  return message
    ? [{ position: { file, line: Number(line), column: Number(column) }, message }]
    : [];
}

/** GCC follows a cause with the statement in its own notation, which says nothing about Neat. */
function gccCause(message: string): string {
  const [cause] = message.replace(/^not vectorized: */, '').split(/[:.]/);
  return cause === 'statement clobbers memory' ? 'it calls a function' : cause;
}

/** One message for each verdict: clang gives its causes before it, and GCC gives one after. */
function messageOf({ message }: Remark, before?: Remark, after?: Remark): string | undefined {
  if (message === "couldn't vectorize loop") {
    return after ? `${failed}: ${gccCause(after.message)}` : failed;
  }
  const isVague = message === failed || message === `${failed}: instruction cannot be vectorized`;
  if (isVague && before?.message.startsWith(`${failed}: `)) return undefined;
  return /^(loop (not )?vectorized|vectorized loop|the cost-model.* vectoriz)/.test(message)
    ? message
    : undefined;
}

/** The vectorizer's reports on Neat lines, from what clang or gcc wrote to standard error. */
export function parseRemarks(stderr: string): Remark[] {
  const all = stderr.split(/\r?\n/).flatMap(parseLine);
  const remarks = new Map<string, Remark>();
  for (const [index, remark] of all.entries()) {
    const { position } = remark;
    const message = messageOf(remark, all[index - 1], all[index + 1]);
    if (!message || !position.file.endsWith('.nt')) continue;
    remarks.set(`${position.file}:${position.line}:${message}`, { position, message });
  }
  return [...remarks.values()];
}
