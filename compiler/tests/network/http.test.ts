// The library's HTTP against curl and Node, under AddressSanitizer. All of it stays on loopback.
// NEAT_FUZZ_COUNT and NEAT_FUZZ_SEED set the run of the fuzzer.

import { spawn } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { checkout, printed, Running, Workspace } from '../../driver/tests/workspace.ts';
import { testClient } from './client.ts';
import { testServer } from './server.ts';

t.setTimeout(900_000);

const space = new Workspace(t);
fs.cpSync(`${checkout}/compiler/tests/network/support`, space.folder, { recursive: true });
t.strictSame(space.neat('peer.nt --sanitize=address --check-leaks'), printed(''));
const peer = space.path('peer');

function start(args: readonly string[], variables: object = {}): Running {
  const env = { PATH: process.env.PATH, TMPDIR: space.temporary, ...variables };
  const running = new Running(spawn(peer, args, { env }));
  running.child.stdout.setEncoding('utf8');
  t.teardown(() => void running.child.kill());
  return running;
}

t.test('the server', (t) => testServer(t, start));
t.test('the client', (t) => testClient(t, start, space));

t.test('links resolve as in Node', async (t) => {
  const base = 'http://example.org:81/a/b/c?q';
  const segment = fc.constantFrom('.', '..', 'g', '..g', 'é', 'a b', ';x');
  const link = fc
    .tuple(
      fc.constantFrom('', '', '/', '//Other.org/', 'https://[::1]:443/'),
      fc.array(segment, { maxLength: 5 }).map((segments) => segments.join('/')),
      fc.constantFrom('', '?y=/../z', '#f/./g', '?y#f'),
    )
    .map((parts) => parts.join(''));
  const links = fc.sample(link, { seed: 1, numRuns: 1000 });
  const expected = links.map((it) => `${new URL(it, base)}\n`).join('');
  t.strictSame(space.run(peer, ['resolve', base], {}, `${links.join('\n')}\n`), printed(expected));
});

t.test('damaged messages are read alike however they arrive', async (t) => {
  const { NEAT_FUZZ_SEED = '1', NEAT_FUZZ_COUNT = '3000' } = process.env;
  const result = space.run(peer, ['fuzz', NEAT_FUZZ_SEED, NEAT_FUZZ_COUNT]);
  t.comment(result.stdout);
  t.match(result, { status: 0, stdout: /^[1-9]\d+ accepted, [1-9]\d+ refused\n$/, stderr: /^$/ });
});
