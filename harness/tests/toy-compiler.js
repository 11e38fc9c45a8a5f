// A compiler for a sliver of Neat, with a fault that its first argument chooses. It knows
// `print("…");`, `eprint("…");`, `exit(N);` and `echo();`, refuses the name `unknown`, warns of
// `unused`, follows the imports of a batch, and writes a shell script.
import { spawn } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { resolve } from 'node:path';

const [fault, ...args] = process.argv.slice(2);
const notes = process.env.TOY_NOTES;
const root = args.find((word) => word.endsWith('.nt'));

function quit(status, text = '', stream = 2) {
  writeSync(stream, text);
  process.exit(status);
}

function refuse(line, text, file = root) {
  const message = 'unknown identifier';
  if (fault === 'original-style') quit(1, `${file}:${line}:\n    ${text}\n    ~~~ ${message}\n`, 1);
  const reported = fault === 'wrong-line' ? line + 1 : line;
  const cause = fault === 'wrong-message' ? 'something else' : message;
  const path = fault === 'keeps-cache' ? resolve(file) : file;
  quit(1, `error: ${cause}\n  --> ${path}:${reported}:1\n   |\n ${line} | ${text}\n`);
}

if (args.includes('--list-passes')) quit(0, 'inline\nfold\nsink\nclean\n', 1);
const rootText = readFileSync(root, 'utf8');
const members = [...rootText.matchAll(/import package\(case\)\.(\w+)/g)].map(([, name]) => name);
const files = members.length > 0 ? members.map((name) => `${name}.nt`) : [root];
const modules = files.map((file) => ({ file, lines: readFileSync(file, 'utf8').split('\n') }));
const firstTry = !existsSync(`${notes}/builds`);
appendFileSync(`${notes}/builds`, `${files.join(' ')}\n`);

if (fault === 'keeps-cache') {
  appendFileSync(`${notes}/caches`, existsSync('.obj') ? 'warm\n' : 'cold\n');
  writeFileSync('.obj', '');
}
if (fault === 'refuses') refuse(1, 'module');
if (fault === 'refuses-batches' && members.length > 2) quit(1, 'error: too many modules\n');
if (fault === 'dies') process.kill(process.pid, 'SIGSEGV');
if (fault === 'throws') throw new Error('broken');
if (fault === 'writes-nothing') quit(0);
if (fault === 'compiler-hangs') await new Promise(() => setInterval(() => {}, 1000));
if (fault === 'compiler-leaves-child') {
  const child = spawn('sleep', ['300'], { stdio: 'ignore' });
  appendFileSync(`${notes}/pids`, `${child.pid}\n`);
  child.unref();
}
for (const { file, lines } of modules) {
  for (const [index, line] of lines.entries()) {
    if (/^\s*unknown;/.test(line) && fault !== 'accepts') refuse(index + 1, line, file);
    if (/^\s*unused;/.test(line))
      writeSync(2, `warning: it is unused\n  --> ${file}:${index + 1}:1\n`);
    if (/^\s*crash;/.test(line)) quit(70, 'internal compiler error\n');
  }
}
if (args.includes('--emit=ir')) quit(0, fault === 'bad-code' ? 'retain\nreturn\n' : 'return\n', 1);

const limit = args.find((word) => word.includes('-opt-bisect-limit='))?.split('=')[2];
for (let step = 1; step <= Math.min(Number(limit), 9); step++) {
  writeSync(2, `BISECT: running pass (${step}) Pass${step} on main\n`);
}
const miscompiles = {
  misprints: true,
  'misprints-in-c': args.includes('-backend=c'),
  'misprints-in-batches': members.length > 0,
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

function translate(lines) {
  const calls = lines.join('\n').matchAll(/\b(e?print|exit|echo)\("?(.*?)"?\);/g);
  return [...calls].map(([, name, value]) => {
    const text = miscompiles ? value.replace('Hello', '<script>Hallo') : value;
    const commands = {
      print: `echo '${text}'`,
      eprint: `echo '${text}' >&2`,
      exit: `exit ${text}`,
      echo: 'printf "[%s]" "$@"; cat; ls -A',
    };
    return commands[name];
  });
}

const script = ['#!/bin/sh', prelude ?? ''];
for (const [index, { lines }] of modules.entries()) {
  const body = translate(lines);
  if (members.length === 0) script.push(...body);
  else script.push(`if [ \${#1} = ${index + 1} ]; then :`, ...body, 'fi');
}
writeFileSync(args[args.indexOf('-o') + 1], `${script.join('\n')}\n`, { mode: 0o755 });
