// Measures build time: `node --import tsx bench/build/main.ts [ROUNDS] [PART...]`.

import path from 'node:path';
import { project, singleFile } from './programs.ts';
import {
  childMilliseconds,
  clang,
  folder,
  measureParts,
  medians,
  neat,
  processorTime,
  report,
  run,
  salt,
  write,
} from './timing.ts';

function debugBuilds(): void {
  for (const lines of [0, 2000, 20_000]) {
    const [ours, theirs] = medians(() => {
      write([
        ['app.nt', singleFile('neat', lines, salt)],
        ['twin.c', singleFile('c', lines, salt)],
      ]);
      const times = [processorTime(neat, ['app.nt']), processorTime(clang, ['-O0', 'twin.c'])];
      if (run('./app') !== run('./a.out')) throw new Error('the twins print different results');
      return times;
    });
    report(`${lines ? `${lines} lines` : 'hello world'}, against clang -O0`, ours, theirs);
  }
}

function rebuild(): void {
  const [again, full] = medians(() => {
    const files = project(50, 20_000, salt);
    write(files);
    const whole = processorTime(neat, ['app.nt']);
    const edited = files
      .get('part25.nt')
      ?.replace('count += 1;', 'count += 1;\n        count %= 90;');
    write([['part25.nt', edited ?? '']]);
    return [processorTime(neat, ['app.nt']), whole];
  });
  report('rebuild after one edit, against the full build', again, full);
}

function check(): void {
  const hook = path.join(folder, 'peak.cjs');
  const peak = 'process.resourceUsage().maxRSS >> 10';
  write([
    [
      'peak.cjs',
      `process.on('exit', () => fs.writeSync(1, String(${peak})));\nconst fs = require('fs');`,
    ],
  ]);
  const measure = (lines: number) => {
    write(project(lines / 400, lines, salt));
    const [before, start] = [childMilliseconds(), Date.now()];
    const memory = run(neat, ['check', 'app.nt'], {
      NODE_OPTIONS: `--require=${JSON.stringify(hook)}`,
    });
    return [childMilliseconds() - before, Date.now() - start, Number(memory)];
  };
  const [time, , memory, largeTime, largeElapsed, largeMemory] = medians(() => [
    ...measure(20_000),
    ...measure(200_000),
  ]);
  report('check of 200000 lines, against 20000', largeTime, time);
  report('its peak memory', largeMemory, memory, 'MB');
  const rate = (milliseconds: number) => Math.round(200_000_000 / milliseconds);
  console.log(
    `\ncheck: ${rate(largeTime)} lines a second of processor time, ${rate(largeElapsed)} elapsed`,
  );
}

measureParts({ debug: debugBuilds, rebuild, check });
