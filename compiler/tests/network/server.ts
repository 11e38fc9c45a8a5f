// The library's server, asked by Node, by curl and by bare bytes.

import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { execa } from 'execa';
import type { Test } from 'tap';
import type { Running } from '../../driver/tests/workspace.ts';

export type Start = (args: readonly string[], variables?: object) => Running;

async function ask(url: string, options: http.RequestOptions = {}, pieces: Buffer[] = []) {
  const request = http.request(url, { agent: false, ...options });
  for (const piece of pieces) request.write(piece);
  const [response] = await once(request.end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

/** All that the server says until it closes. */
async function exchange(url: string, bytes: string, finishes = true): Promise<string> {
  const socket = net.connect(Number(new URL(url).port), '127.0.0.1');
  if (finishes) socket.end(bytes, 'latin1');
  else socket.write(bytes, 'latin1');
  return (await buffer(socket)).toString('latin1');
}

async function curl(args: string[], input = ''): Promise<string> {
  const options = { input, reject: false };
  const { stdout, exitCode } = await execa('curl', ['-qsg', '--noproxy', '*', ...args], options);
  return exitCode === 0 ? stdout : `exit ${exitCode}`;
}

async function serve(start: Start, host: string) {
  const running = start(['serve', host]);
  await running.until(() => running.output.includes('\n'));
  const [site, impatient, single] = running.output.trim().split(' ');
  const waiters = (count: number) =>
    running.until(() => running.output.split('waiting').length > count);
  return { running, site, impatient, single, waiters };
}

const post = 'POST / HTTP/1.1\r\nHost: h\r\n';
const chunked = `${post}Transfer-Encoding: chunked\r\n\r\n`;
const refusals: readonly (readonly [number, string])[] = [
  [400, 'GET /\r\n\r\n'],
  [400, 'GET  / HTTP/1.1\r\nHost: h\r\n\r\n'],
  [400, 'GET / HTTP/1.1\r\n\r\n'],
  [400, `${post}Host: other\r\n\r\n`],
  [400, `${post}Content-Length : 0\r\n\r\n`],
  [400, `${post}A: b\r\n folded: c\r\n\r\n`],
  [400, `${post}A: b\rC: d\r\n\r\n`],
  [400, `${post}A: \0\r\n\r\n`],
  ...['+1', '-1', '0x1', '1, 1', '', '9'.repeat(20), '1\r\nContent-Length: 2'].map(
    (length) => [400, `${post}Content-Length: ${length}\r\n\r\nab`] as const,
  ),
  [400, `${post}Content-Length: 3\r\n\r\nab`],
  [400, `${post}Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n`],
  [400, 'POST / HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n'],
  [400, `${chunked}1\na\n0\n\n`],
  [400, `${chunked}1\r\nab\r\n0\r\n\r\n`],
  [400, `${chunked}${'f'.repeat(17)}\r\n`],
  [413, `${chunked}7fffffffffffffff\r\n`],
  [413, `${post}Expect: 100-continue\r\nContent-Length: 9000000\r\n\r\n`],
  [414, `GET /${'a'.repeat(40_000)}`],
  [431, `${post}${'A: b\r\n'.repeat(100_000)}\r\n`],
  [501, `${post}Transfer-Encoding: gzip, chunked\r\n\r\n`],
  [505, 'GET / HTTP/2.0\r\n\r\n'],
];

export async function testServer(t: Test, start: Start): Promise<void> {
  const { running, site, impatient, single, waiters } = await serve(start, '127.0.0.1');

  await t.test('with Node', async (t) => {
    const agent = new http.Agent({ keepAlive: true });
    t.teardown(() => agent.destroy());
    const bytes = Buffer.from(Array.from({ length: 300_000 }, (_, i) => i * 7));
    const headers = { 'X-Note': ['a', 'b'] };
    const echo = await ask(`${site}/p?q`, { agent, method: 'PUT', headers }, [bytes, bytes]);
    t.ok(echo.body.equals(Buffer.concat([bytes, bytes])), 'a body in chunks');
    t.equal(echo.headers.seen, 'PUT /p?q [a, b]');
    t.equal(new Date(echo.headers.date).toUTCString(), echo.headers.date);
    t.ok(Math.abs(Date.parse(echo.headers.date) - Date.now()) < 3_600_000);
    t.equal(`${(await ask(`${site}/stream`, { agent })).body}`, 'one two');
    t.equal((await ask(`${site}/stream`, { agent, method: 'HEAD' })).status, 200);
    t.equal((await ask(`${site}/nothing`, { agent })).status, 204);
    t.equal((await ask(site, { agent })).headers.peer, echo.headers.peer, 'on one connection');
    await t.rejects(ask(`${site}/failing`), { code: 'ECONNRESET' });

    const waiting = Array.from({ length: 8 }, () => ask(`${site}/wait`));
    await waiters(8);
    for (const _ of waiting) await ask(`${site}/release`);
    t.equal((await Promise.all(waiting)).length, 8, 'several clients at once');
  });

  await t.test('with curl', async (t) => {
    const text = `${'é\n'.repeat(1_000_000)}.`;
    const waitsFor100 = ['--expect100-timeout', '3600', '--max-time', '300'];
    t.ok((await curl([...waitsFor100, '--data-binary', '@-', site], text)) === text);
    t.equal(await curl(['--upload-file', '-', `${site}/x`], 'in chunks'), 'in chunks');
    const twice = ['-w', ' %{num_connects} ', `${site}/stream`, `${site}/stream`];
    t.equal(await curl(twice), 'one two 1 one two 0 ');
    t.equal(await curl(['--http1.0', ...twice]), 'one two 1 one two 1 ');
    t.equal(await curl([`${site}/failing`]), 'exit 18');
  });

  await t.test('with bare bytes', async (t) => {
    const statuses = (text: string) =>
      Array.from(text.matchAll(/HTTP\/1.1 (\d+)/g), (it) => +it[1]);
    for (const [status, request] of refusals) {
      t.strictSame(
        statuses(await exchange(site, request)),
        [status],
        JSON.stringify(request.slice(0, 99)),
      );
    }
    const pipelined = [
      `${chunked}1;a=b\r\nx\r\n0\r\nTrailer: 1\r\n\r\n`,
      '\r\nGET http://h/y?z HTTP/1.0\nConnection: keep-alive\n\n',
      `${post}Connection: close\r\n\r\n`,
      `${post}\r\n`,
    ];
    const answers = await exchange(site, pipelined.join(''));
    t.strictSame(statuses(answers), [200, 200, 200]);
    t.match(answers, /\r\n\r\nxHTTP.*Seen: GET \/y\?z.*keep-alive.*Connection: close/s);

    for (const [request, expected] of [
      ['', []],
      [post, [408]],
      [`${post}Content-Length: 2\r\n\r\na`, [408]],
      [`${post}\r\n`, [200]],
    ] as const) {
      t.strictSame(
        statuses(await exchange(impatient, request, false)),
        expected,
        'it stops waiting',
      );
    }
  });

  await t.test('at the limit of connections, and at the end', async (t) => {
    const agent = new http.Agent({ keepAlive: true });
    t.teardown(() => agent.destroy());
    await ask(site, { agent });
    const busy = ask(`${single}/wait`, { agent });
    await waiters(9);
    t.match(await exchange(single, '', false), /^HTTP\/1.1 503/);
    await ask(`${site}/release`);
    await busy;
    // The session turns idle just after its answer is out.
    const admitted = () =>
      ask(single).then(
        ({ status }) => status === 200,
        () => false,
      );
    let tries = 0;
    while (!(await admitted()) && tries < 200) tries++;
    t.ok(tries < 200, 'an idle connection makes room');

    const begun = ask(`${site}/wait`);
    await waiters(10);
    t.match(await Promise.all([begun, ask(`${site}/stop`)]), [{ status: 200 }, { status: 200 }]);
    t.equal((await running.ended).status, 0);
    const rest = running.output.replace(/^http.*\n|waiting\n/g, '');
    t.equal(rest, 'GET /failing: the source has failed\n'.repeat(2), 'and nothing leaks');
  });

  await t.test('over IPv6', async (t) => {
    const { running, site } = await serve(start, '::1');
    t.match(site, /^http:\/\/\[::1\]:\d+$/);
    const client = start(['ask']);
    client.child.stdin.end(`${JSON.stringify({ url: site, method: 'POST', body: 'six' })}\n`);
    await client.ended;
    t.match(client.output, '"body":"six"');
    t.match((await ask(`${site}/stop`)).headers.peer, /^\[::1\]:/);
    t.equal((await running.ended).status, 0);
  });
}
