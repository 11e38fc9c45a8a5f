// How soon the language server answers on a large project, as a ratio to a cold `neat check`, and
// how its memory grows: `node --import tsx bench/editor/main.ts [--processor] [EDITS] [LINES] [ROUNDS]`.
// `--processor` counts processor time, for a machine that is not idle.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import type * as lsp from 'vscode-languageserver';
import { Client, neat, processFile } from '../../compiler/server/tests/client.ts';
import { type LargeProject, largeProjects } from './projects.ts';

const { values, positionals } = parseArgs({
  options: { processor: { type: 'boolean' } },
  allowPositionals: true,
});
const [edits = 1000, lines = 30_000, rounds = 9] = positionals.map(Number);

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Of all the threads of `processes`, and of the children of this one that have ended. */
function processorMilliseconds(processes: readonly number[]): number {
  const threads = processes.flatMap((id) => fs.readdirSync(`/proc/${id}/task`).map(Number));
  const running = threads.map(
    (id) => Number.parseInt(processFile(id, `task/${id}/schedstat`), 10) / 1e6,
  );
  const ended = processFile(process.pid, 'stat').split(') ')[1].split(' ').slice(13, 15);
  return [...running, ...ended.map((ticks) => Number(ticks) * 10)].reduce((a, b) => a + b);
}

async function timed(processes: readonly number[], work: () => unknown): Promise<number> {
  const now = () => (values.processor ? processorMilliseconds(processes) : performance.now());
  const start = now();
  await work();
  return now() - start;
}

function megabytesOf(client: Client): number {
  const resident = (id: number) =>
    Number(/^VmRSS:\s*(\d+)/m.exec(processFile(id, 'status'))?.[1] ?? 0);
  return Math.round(client.processIds().reduce((sum, id) => sum + resident(id), 0) / 1024);
}

function demand(holds: unknown, what: string): void {
  if (!holds) throw new Error(`the server has given no ${what}`);
}

/** The time of a step runs from the sending of its edit. */
function stepsFor(client: Client, { edited, number }: LargeProject) {
  const hiring = `auto worker = hire${number}(`;
  const errors = (pattern: RegExp) =>
    client.diagnostics(edited, (list) => list.some(({ message }) => pattern.test(`${message}`)));
  const hover = async () => {
    const found = await client.askAt<lsp.Hover | null>(
      'hover',
      edited,
      hiring.replace('wor', 'wor|'),
    );
    demand(JSON.stringify(found).includes(`Worker${number}`), 'type');
  };
  const complete = async (marked: string, label: string) => {
    const { items } = await client.askAt<lsp.CompletionList>('completion', edited, marked);
    demand(
      items.some((item) => item.label === label),
      `completion \`${label}\``,
    );
  };
  const typing = (text: string) => [hiring, `${text}\n${hiring}`] as const;
  const step = (
    name: string,
    edit: readonly [string, string] | undefined,
    wait: () => unknown,
  ) => ({ name, edit, wait });
  return [
    step('Errors after an edit in a body', typing('unknown;'), () => errors(/`unknown`/)),
    step('Errors after an edit of a signature', [` hire${number}(int`, ` hired${number}(int`], () =>
      errors(/`hire\d+`/),
    ),
    step('Hover', undefined, hover),
    step('Hover right after an edit', typing(''), hover),
    step('Completion right after typing `x.`', typing('team[0].'), () =>
      complete('team[0].|\n', 'promote'),
    ),
    step('Completion right after typing a name', typing('auto typed = mixT'), () =>
      complete('typed = mixT|', 'mixText'),
    ),
  ];
}

async function measure(project: LargeProject, folder: string): Promise<void> {
  const { shape, files, edited, number } = project;
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  const client = new Client(folder);
  try {
    await client.initialize();
    client.open(edited);
    await client.settle(edited);
    const steps = stepsFor(client, project).map((step) => ({ ...step, times: [] as number[] }));
    const processes = client.processIds();
    const cold: number[] = [];
    for (let round = 0; round < rounds; round++) {
      cold.push(
        await timed([], () => execFileSync(neat, ['check'], { cwd: folder, stdio: 'pipe' })),
      );
      for (const { edit, wait, times } of steps) {
        const time = await timed(processes, () => {
          if (edit) client.replace(edited, ...edit);
          return wait();
        });
        times.push(time);
        if (edit) client.replace(edited, edit[1], edit[0]);
        await client.diagnostics(edited);
        // Or the whole check that follows would be counted too.
        if (values.processor) await client.settle(edited);
      }
      await client.settle(edited);
    }
    const check = median(cold);
    for (const { name, times } of steps) {
      const time = median(times);
      const figures = [
        `${time.toFixed(0)} ms`,
        `${check.toFixed(0)} ms`,
        (time / check).toFixed(3),
      ];
      console.log(`| ${[name, shape, ...figures].join(' | ')} |`);
    }

    const sizes = [megabytesOf(client)];
    const start = `long run${number}(long seed) {`;
    client.replace(edited, start, `${start} long edit0 = seed;`);
    for (let edit = 1; edit <= edits; edit++) {
      client.replace(edited, `long edit${edit - 1} =`, `long edit${edit} =`);
      await client.diagnostics(edited);
      if (edit % 5 === 0) await client.askAt('hover', edited, `long edit|${edit} =`);
      if (edit % 50 === 0) await client.settle(edited);
      if (edit % Math.ceil(edits / 5) === 0) sizes.push(megabytesOf(client));
    }
    console.log(`| Memory in MB, over ${edits} edits | ${shape} | ${sizes.join(', ')} | | |`);
  } finally {
    await client.stop();
  }
}

console.log(
  `${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, Node ${process.version}\n`,
);
console.log('| Measure | Project | Server | Cold `neat check` | Ratio |\n|---|---|---|---|---|');
for (const project of largeProjects(lines)) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'neat-bench-'));
  await measure(project, folder).finally(() => fs.rmSync(folder, { recursive: true }));
}
