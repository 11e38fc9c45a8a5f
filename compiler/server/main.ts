// The entry of the server's bundle, which is loaded in three roles. The process of `neat lsp` speaks
// the protocol. It starts an analyser for each project, whose first thread guards the one that checks.

import v8 from 'node:v8';
import { isMainThread } from 'node:worker_threads';
import { guardAnalyser } from './analyser/guard.ts';
import { analyse } from './analyser/loop.ts';
import { analyserWord } from './protocol/analyser-process.ts';

export { serve } from './protocol/connection.ts';

// By default V8 lets garbage grow to several times what is alive.
if (isMainThread) v8.setFlagsFromString('--heap-growing-percent=50');

if (!isMainThread) analyse();
else if (process.argv[2] === analyserWord) guardAnalyser(process.argv[1]);
