// The library's client, answered by Node: plainly, and over TLS by way of curl.

import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import type net from 'node:net';
import { text } from 'node:stream/consumers';
import type { Test } from 'tap';
import type { Workspace } from '../../driver/tests/workspace.ts';
import type { Start } from './server.ts';

async function answer(request: http.IncomingMessage, response: http.ServerResponse) {
  const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
  const body = await text(request);
  if (pathname === '/silent') return;
  if (pathname === '/raw') request.socket.end(searchParams.get('reply'));
  else if (pathname === '/port') response.end(`${request.socket.remotePort}`);
  else if (pathname === '/drop-if-kept' && request.socket.bytesWritten > 0)
    request.socket.destroy();
  else if (pathname === '/redirect') {
    response
      .writeHead(+searchParams.get('status'), { location: searchParams.get('to') })
      .end('moved');
  } else {
    const {
      authorization = '-',
      'content-type': type = '-',
      'x-note': note = '-',
    } = request.headers;
    response.writeEarlyHints({ link: '</a>; rel=preload' });
    response.setHeader('Set-Cookie', ['a=1', 'b=2']);
    response.write(`${request.method} ${request.url} ${authorization} ${type} ${note} `);
    response.end(body);
  }
}

async function listen(t: Test, server: http.Server, scheme: string): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => void server.close().closeAllConnections());
  return `${scheme}://127.0.0.1:${(server.address() as net.AddressInfo).port}`;
}

function selfSigned(space: Workspace) {
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2';
  const names = '-subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
  space.run('openssl', `${request} ${names}`.split(' '));
  return { key: space.read('key.pem'), cert: space.read('cert.pem') };
}

/** Pairs of a question and what must come of it. `other` is another server. */
function expectations(site: string, other: string): [object, object][] {
  const raw = (reply: string) => ({ url: `${site}/raw?reply=${encodeURIComponent(reply)}` });
  const redirect = (status: number, to: string) => ({
    url: `${site}/redirect?status=${status}&to=${to}`,
    method: 'POST',
    body: 'sent',
    headers: Object.entries({ Authorization: 'secret', 'Content-Type': 'a/b' }).map(field),
  });
  const field = ([name, value]: string[]) => ({ name, value });
  const noted = (value: string) => ({ url: site, headers: [field(['X-Note', value])] });
  const body = `@file\0\r\n${'é'.repeat(200_000)}`;
  const ok = 'HTTP/1.1 200 OK\r\n';
  return [
    [
      { url: `${site}/é/../[a]?b#c` },
      { body: 'GET /%C3%A9/../[a]?b - - - ', cookies: ['a=1', 'b=2'] },
    ],
    [{ url: site, method: 'PATCH', body }, { body: `PATCH / - - - ${body}` }],
    [
      { url: site, method: 'HEAD' },
      { status: 200, body: '' },
    ],
    [noted('"\\ @x'), { body: 'GET / - - "\\ @x ' }],
    [noted(''), { body: 'GET / - -  ' }],
    [noted('a\nurl = b'), { cause: 'invalid' }],
    [redirect(303, '/x'), { body: 'GET /x secret - - ' }],
    [redirect(308, 'x'), { body: 'POST /x secret a/b - sent' }],
    [redirect(307, other), { body: 'POST / - a/b - sent' }],
    [redirect(302, 'ftp://127.0.0.1/'), { cause: 'invalid' }],
    [redirect(300, '/x'), { status: 300, body: 'moved' }],
    [raw(`${ok}Content-Length: 2\r\n\r\nabEXTRA`), { body: 'ab' }],
    [raw('HTTP/1.0 404 Gone\r\n\r\nto the end'), { status: 404, body: 'to the end' }],
    [raw(`${ok}Content-Length: 9\r\n\r\nab`), { cause: 'cutOff' }],
    [raw(`${ok}Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n`), { cause: 'cutOff' }],
    [raw(''), { cause: 'cutOff' }],
    [raw('SSH-2.0-other\r\n'), { cause: 'malformed' }],
    [{ url: site, maxBodyBytes: 3 }, { cause: 'tooLarge' }],
    [{ url: `${site}/silent`, milliseconds: 200 }, { cause: 'timeout' }],
  ];
}

export async function testClient(t: Test, start: Start, space: Workspace): Promise<void> {
  const plain = await listen(t, http.createServer({ keepAliveTimeout: 600_000 }, answer), 'http');
  const secure = await listen(t, https.createServer(selfSigned(space), answer), 'https');
  const certificates = space.path('cert.pem');
  space.write({ '.curlrc': 'location\ninsecure\nwrite-out = "more"\n' });
  const askAll = async (questions: object[]) => {
    const client = start(['ask'], { HOME: space.folder, http_proxy: plain });
    client.child.stdin.end(questions.map((it) => `${JSON.stringify(it)}\n`).join(''));
    if ((await client.ended).status !== 0) throw new Error(client.output);
    return client.output
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  };

  for (const [site, other] of [
    [plain, secure],
    [secure, plain],
  ]) {
    const pairs = expectations(site, other);
    const answers = await askAll(pairs.map(([question]) => ({ ...question, certificates })));
    for (const [index, [question, expected]] of pairs.entries()) {
      t.hasStrict(answers[index], expected, JSON.stringify(question).slice(0, 120));
    }
  }
  t.strictSame(fs.readdirSync(space.temporary), [], "curl's files are removed");

  const [first, second, repeated, notRepeated, untrusted, proxied] = await askAll([
    { url: `${plain}/port` },
    { url: `${plain}/port` },
    { url: `${plain}/drop-if-kept` },
    { url: `${plain}/drop-if-kept`, method: 'POST' },
    { url: secure },
    // In this spelling, loopback counts as any other host.
    { url: plain.replace('127.0.0.1', '[0::1]') },
  ]);
  t.equal(first.body, second.body, 'a connection is kept');
  t.equal(repeated.status, 200, 'a request that is safe to repeat is repeated');
  t.match(notRepeated.cause, /^(cutOff|reset)$/);
  t.equal(untrusted.cause, 'insecure');
  t.match(proxied.body, /^GET http:\/\/\[0?::1\]/, 'a proxy is asked for the whole URL');
}
