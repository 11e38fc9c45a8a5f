// npm runs this after `npm ci`, before `npm pack`, and when it installs from a git URL.
//
// For `npm install --global git+URL`, npm means to install the build tools in a temporary clone,
// but that inner install inherits `--global`. It brings no tools, and it puts a link to the clone
// in the place where the package is about to be unpacked. Both are mended here.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const { npm_config_global, npm_config_global_prefix, npm_execpath, npm_package_name } = process.env;

if (npm_config_global === 'true' && !fs.existsSync('node_modules/esbuild')) {
  const local = ['--global=false', '--location=project', `--prefix=${process.cwd()}`];
  const args = [npm_execpath, 'ci', ...local, '--include=dev', '--ignore-scripts', '--no-audit'];
  execFileSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'inherit'] });
}

// The inner install has this variable, and still needs its link; the run after it does not.
const inTemporaryClone = path.basename(process.cwd()).startsWith('git-clone');
if (npm_config_global === 'true' && inTemporaryClone && !process.env._PACOTE_NO_PREPARE_) {
  const place = path.join(npm_config_global_prefix, 'lib', 'node_modules', npm_package_name);
  if (fs.existsSync(place) && fs.realpathSync(place) === process.cwd()) {
    fs.unlinkSync(place);
    fs.mkdirSync(place);
    for (const name of Object.keys(JSON.parse(fs.readFileSync('package.json', 'utf8')).bin)) {
      fs.rmSync(path.join(npm_config_global_prefix, 'bin', name), { force: true });
    }
  }
}

await import('./build.js');
