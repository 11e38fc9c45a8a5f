// A project with libraries in git repositories beside it.

import fs from 'node:fs';
import { program, Workspace } from './workspace.ts';

type Needs = Readonly<Record<string, string>>;

function needing(dependencies: Needs) {
  const sources = Object.fromEntries(Object.keys(dependencies).map((name) => [name, `../${name}`]));
  return { dependencies, sources };
}

/** A function's body that prints as the versions of `names` and of all that they use. */
function describing(names: readonly string[]) {
  const imports = names.map((name) => `import ${name};\n`).join('');
  return { imports, text: names.map((name) => `$(${name}Version())`).join(' ') };
}

export class Packages extends Workspace {
  library(name: string, version: string, needs: Needs = {}, uses = Object.keys(needs)): void {
    const { imports, text } = describing(uses);
    const label = `${name}-${version}${text && `[${text}]`}`;
    this.release(name, version, {
      'package.json': { type: 'library', source: 'src', ...needing(needs) },
      [`src/${name}.nt`]: `module ${name};\n${imports}string ${name}Version() => "${label}";\n`,
    });
  }

  project(needs: Needs, more: object = {}): void {
    const { imports, text } = describing(Object.keys(needs));
    this.write({
      'package.json': {
        type: 'binary',
        source: 'src',
        main: 'src/app.nt',
        ...needing(needs),
        ...more,
      },
      'src/app.nt': program(`print("($(args.length)) ${text}");`, imports),
    });
  }

  get lock(): string {
    return this.read('package-lock.json');
  }

  /** The lock file without the entries of commits. */
  get versions(): string {
    return this.lock.replace(/, "[^"]*#\w{40}": "[^"]*"/g, '');
  }

  commit(name: string, revision = 'HEAD'): string {
    return this.run('git', ['-C', `../${name}`, 'rev-parse', revision]).stdout.trim();
  }

  /** As on another machine. */
  forgetFetches(): void {
    fs.rmSync(this.path('../cache/git'), { recursive: true });
  }
}
