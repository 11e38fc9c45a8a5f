/** Measures the library's HTTP server against Node's, on the loopback address. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { execaSync } from 'execa';

const { connections, requests, rounds } = new Command('bench/http')
  .option('--connections <count>', 'kept alive, each with one request under way', Number, 32)
  .option('--requests <count>', 'in a round', Number, 50_000)
  .option('--rounds <count>', 'of which the best counts', Number, 3)
  .parse()
  .opts<{ connections: number; requests: number; rounds: number }>();

const request =
  'GET /greetings/7 HTTP/1.1\r\nHost: 127.0.0.1\r\nUser-Agent: bench\r\nAccept: */*\r\n\r\n';
const body = '{"path":"/greetings/7","greeting":"Hello"}';

/** Bare sockets, since Node's HTTP client costs more than either server. */
async function load(port: number): Promise<void> {
  let unsent = requests;
  const converse = (resolve: () => void, reject: (error: Error) => void) => {
    const socket = connect(port, '127.0.0.1').setEncoding('latin1').setTimeout(30_000);
    const askOrEnd = () => (unsent-- > 0 ? socket.write(request) : socket.end(resolve));
    let answer = '';
    socket.on('data', (piece) => {
      answer += piece;
      if (!answer.endsWith(body)) return;
      if (!answer.startsWith('HTTP/1.1 200 ')) reject(new Error(`a wrong answer: ${answer}`));
      answer = '';
      askOrEnd();
    });
    socket.on('connect', askOrEnd).on('error', reject);
    socket.on('timeout', () => socket.destroy(new Error(`no whole answer: ${answer}`)));
    socket.on('close', () => reject(new Error('the server has closed a connection')));
  };
  await Promise.all(Array.from({ length: connections }, () => new Promise<void>(converse)));
}

/** User and system time of all its threads. Linux counts them in hundredths of a second. */
function processorSeconds({ pid }: ChildProcess): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

const children: ChildProcess[] = [];

async function start(program: string, args: string[]) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  children.push(child);
  const [line] = await once(child.stdout, 'data');
  return { child, port: Number(`${line}`), perSecond: 0, perProcessorSecond: 0 };
}

const folder = fileURLToPath(new URL('.', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'neat-bench-'));
try {
  const executable = join(scratch, 'server');
  execaSync('../../dist/neat.cjs', ['-O', 'server.nt', '-o', executable], { cwd: folder });
  const neat = await start(executable, []);
  const node = await start(process.execPath, [join(folder, 'server.js')]);
  // Taking turns spreads a busy moment of the machine over both.
  for (let round = 0; round < rounds; round++) {
    for (const server of [neat, node]) {
      const [began, used] = [performance.now(), processorSeconds(server.child)];
      await load(server.port);
      const seconds = (performance.now() - began) / 1000;
      const spent = processorSeconds(server.child) - used;
      server.perSecond = Math.max(server.perSecond, requests / seconds);
      server.perProcessorSecond = Math.max(server.perProcessorSecond, requests / spent);
    }
  }
  console.log('| Requests | Neat | Node | Neat / Node |\n|---|---:|---:|---:|');
  for (const [title, key] of [
    ['a second', 'perSecond'],
    ["a second of the server's processor time", 'perProcessorSecond'],
  ] as const) {
    const ratio = (neat[key] / node[key]).toFixed(2);
    console.log(`| ${title} | ${neat[key].toFixed(0)} | ${node[key].toFixed(0)} | ${ratio} |`);
  }
} finally {
  for (const child of children) child.kill();
  rmSync(scratch, { recursive: true });
}
