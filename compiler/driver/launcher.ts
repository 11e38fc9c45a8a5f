// The `neat` command. It loads the bundled compiler through V8's code cache, which spares parsing
// and compiling it on every run.

// Node's own modules are precompiled only for V8's default flags, so they load first.
import 'node:child_process';
import 'node:crypto';
import 'node:os';
import 'node:tty';
import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';
import type { main } from './main.ts';

const { NEAT_EXTRA_CA_CERTS, NEAT_PREPARE } = process.env;
if (NEAT_EXTRA_CA_CERTS !== undefined) {
  if (NEAT_EXTRA_CA_CERTS === '') delete process.env.NODE_EXTRA_CA_CERTS;
  else process.env.NODE_EXTRA_CA_CERTS = NEAT_EXTRA_CA_CERTS;
  delete process.env.NEAT_EXTRA_CA_CERTS;
}

// A compilation ends before eager optimization pays. Its garbage dies within one function, so a
// larger space for young objects would only cost page faults, and nobody minds a pause.
const optimizer = '--interrupt-budget=1000000 --no-turbo-inlining';
const collector = '--semi-space-growth-factor=1 --no-parallel-scavenge --no-incremental-marking';
// Other versions of V8 have other flags, and complain of unknown ones.
if (process.versions.v8.startsWith('11.')) v8.setFlagsFromString(`${optimizer} ${collector}`);

const filename = path.join(__dirname, 'compiler.cjs');
const cacheFile = path.join(__dirname, 'compiler.cache');
const sizeOf = (file: string): number => fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
// One buffer serves both files in turn, since fresh pages cost more than the reading does.
const buffer = Buffer.allocUnsafeSlow(Math.max(sizeOf(filename), sizeOf(cacheFile)));

function read(file: string): Buffer {
  const descriptor = fs.openSync(file, 'r');
  const length = fs.readSync(descriptor, buffer);
  // The file may have been replaced since its size was taken, and a read may stop short.
  const isWhole = length === fs.fstatSync(descriptor).size;
  fs.closeSync(descriptor);
  return isWhole ? buffer.subarray(0, length) : fs.readFileSync(file);
}

// The bundle is one function of `module` and `require`.
const source = read(filename).toString('latin1');
const cachedData = fs.existsSync(cacheFile) ? read(cacheFile) : undefined;
const script = new vm.Script(source, { filename, cachedData });
const compiler: { exports?: { main: typeof main } } = {};
script.runInThisContext()(compiler, require);

compiler.exports?.main(process.argv.slice(2), __filename).then((status) => {
  if (NEAT_PREPARE) {
    fs.writeFileSync(`${cacheFile}.partial`, script.createCachedData());
    fs.renameSync(`${cacheFile}.partial`, cacheFile);
  }
  process.exit(status);
});
