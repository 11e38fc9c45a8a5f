import t from 'tap';
import { parseRemarks } from '../index.ts';

function summarize(...lines: string[]): string[] {
  return parseRemarks(lines.join('\n')).map(
    ({ position, message }) => `${position.file}:${position.line}:${position.column} ${message}`,
  );
}

const cause = 'remark: a b.nt:3:5: loop not vectorized: a cause [-Rpass-analysis=loop-vectorize]';
t.same(
  summarize(cause, cause, 'remark: a b.nt:2:5: loop not vectorized [-Rpass-missed=loop-vectorize]'),
  ['a b.nt:3:5 loop not vectorized: a cause'],
  "clang's cause stands once, without the bare verdict",
);

t.same(
  summarize(
    "sum.nt:4:1: missed: couldn't vectorize loop",
    'sum.nt:5:9: missed: statement clobbers memory: _1 = n_rand ();',
    'sum.nt:6:9: missed: statement clobbers memory: n_print ();',
    "<stdin>:1:1: missed: couldn't vectorize loop",
    'sum.nt:9:1: optimized: loop vectorized using 16 byte vectors',
  ),
  [
    'sum.nt:4:1 loop not vectorized: it calls a function',
    'sum.nt:9:1 loop vectorized using 16 byte vectors',
  ],
  "GCC's cause joins its verdict, and what is about no Neat loop is dropped",
);
