// A compiler for a sliver of Neat, with a fault that its first argument chooses. It knows
// `print("…");`, `eprint("…");`, `exit(N);` and `echo();`, refuses the name `unknown`, and writes
// a shell script.
import { spawn } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, writeFileSync, writeSync } from 'node:fs';

const [fault, ...args] = process.argv.slice(2);
const notes = process.env.TOY_NOTES;
const file = args.find((word) => word.endsWith('.nt'));

function quit(status, text = '', stream = 2) {
  writeSync(stream, text);
  process.exit(status);
}

function refuse(line, text) {
  const message = 'unknown identifier';
  if (fault === 'original-style') quit(1, `${file}:${line}:\n    ${text}\n    ~~~ ${message}\n`, 1);
  const reported = fault === 'wrong-line' ? line + 1 : line;
  const cause = fault === 'wrong-message' ? 'something else' : message;
  quit(1, `error: ${cause}\n  --> ${file}:${reported}:1\n   |\n ${line} | ${text}\n`);
}

if (args.includes('--list-passes')) quit(0, 'inline\nfold\nsink\nclean\n', 1);
const lines = readFileSync(file, 'utf8').split('\n');
const firstTry = !existsSync(`${notes}/builds`);
appendFileSync(`${notes}/builds`, `${file}\n`);

if (fault === 'refuses') refuse(1, lines[0]);
if (fault === 'dies') process.kill(process.pid, 'SIGSEGV');
if (fault === 'throws') throw new Error('broken');
if (fault === 'writes-nothing') quit(0);
if (fault === 'compiler-hangs') await new Promise(() => setInterval(() => {}, 1000));
if (fault === 'compiler-leaves-child') {
  const child = spawn('sleep', ['300'], { stdio: 'ignore' });
  appendFileSync(`${notes}/pids`, `${child.pid}\n`);
  child.unref();
}
const unknown = lines.findIndex((line) => /^\s*unknown;/.test(line));
if (unknown >= 0 && fault !== 'accepts') refuse(unknown + 1, lines[unknown]);
if (args.includes('--emit=ir')) quit(0, fault === 'bad-code' ? 'retain\nreturn\n' : 'return\n', 1);

const limit = args.find((word) => word.includes('-opt-bisect-limit='))?.split('=')[2];
for (let step = 1; step <= Math.min(Number(limit), 9); step++) {
  writeSync(2, `BISECT: running pass (${step}) Pass${step} on main\n`);
}
const miscompiles = {
  misprints: true,
  'misprints-in-c': args.includes('-backend=c'),
  'misprints-once': firstTry,
  'bad-pass': !args.includes('--disable-pass=sink'),
  'bad-llvm-pass': limit === undefined || Number(limit) >= 6,
}[fault];

const note = (pid) => `echo ${pid} >> "${notes}/pids"`;
const prelude = {
  'exits-badly': 'trap "exit 7" EXIT',
  'program-dies': 'kill -SEGV $$',
  hangs: `sleep 300 & ${note('$!')}; ${note('$$')}; wait`,
  floods: `${note('$$')}; exec yes`,
  'leaves-child': `sleep 300 > /dev/null 2>&1 & ${note('$!')}`,
  'leaves-daemon': `setsid sleep 300 & ${note('$!')}`,
  leaks: 'echo "SUMMARY: AddressSanitizer: 8 byte(s) leaked" >&2; exit 86',
  mute: 'exec 2> /dev/null',
}[fault];

const script = ['#!/bin/sh', prelude ?? ''];
for (const [, name, value] of lines.join('\n').matchAll(/\b(e?print|exit|echo)\("?(.*?)"?\);/g)) {
  const text = miscompiles ? value.replace('Hello', '<script>Hallo') : value;
  const commands = {
    print: `echo '${text}'`,
    eprint: `echo '${text}' >&2`,
    exit: `exit ${text}`,
    echo: 'printf "[%s]" "$@"; cat; ls -A',
  };
  script.push(commands[name]);
}
writeFileSync(args[args.indexOf('-o') + 1], `${script.join('\n')}\n`, { mode: 0o755 });
