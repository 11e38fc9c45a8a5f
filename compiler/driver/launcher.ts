// The `neat` command. It loads the bundled compiler through V8's code cache, which spares parsing
// and compiling it on every run.

import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import type { main } from './main.ts';

const { NEAT_EXTRA_CA_CERTS, NEAT_PREPARE } = process.env;
if (NEAT_EXTRA_CA_CERTS !== undefined) {
  if (NEAT_EXTRA_CA_CERTS === '') delete process.env.NODE_EXTRA_CA_CERTS;
  else process.env.NODE_EXTRA_CA_CERTS = NEAT_EXTRA_CA_CERTS;
  delete process.env.NEAT_EXTRA_CA_CERTS;
}

const filename = path.join(__dirname, 'compiler.cjs');
const cacheFile = path.join(__dirname, 'compiler.cache');
const source = `(function (module, require) {${fs.readFileSync(filename, 'utf8')}\n})`;
const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined;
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
