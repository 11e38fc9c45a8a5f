import type { Position } from '../ir/index.ts';

export interface Remark {
  readonly position: Position;
  readonly message: string;
}

const clangRemark = /^remark: (.+\.nt):(\d+):(\d+): (.*?)(?: \[-Rpass.*\])?$/;
const gccRemark = /^(.+\.nt):(\d+):(\d+): (?:remark|missed|optimized): +(.*?)(?: \[-Rpass.*\])?$/;

/** The vectorizer's reports on Neat lines, from what clang or gcc wrote to standard error. */
export function parseRemarks(stderr: string): Remark[] {
  const remarks = new Map<string, Remark>();
  for (const text of stderr.split(/\r?\n/)) {
    const [, file, line, column, message] = clangRemark.exec(text) ?? gccRemark.exec(text) ?? [];
    // GCC also reports on straight-line code, in terms of its own temporaries.
    if (!message || !/loop|not vectorized/.test(message)) continue;
    const position = { file, line: Number(line), column: Number(column) };
    remarks.set(`${file}:${line}:${message}`, { position, message });
  }
  return [...remarks.values()];
}
