import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { trying } from './failure.ts';
import { remove } from './files.ts';

/** A private folder for the intermediate files of one build, made when first needed. */
export class Scratch {
  private folder: string | undefined;
  private files = 0;

  /** A new path that ends in `name`. */
  path(name: string): string {
    this.folder ??= trying(`create a temporary folder in \`${os.tmpdir()}\` (TMPDIR)`, () =>
      fs.mkdtempSync(path.resolve(os.tmpdir(), 'neat-')),
    );
    return path.join(this.folder, `${this.files++}-${name}`);
  }

  write(name: string, content: string | Uint8Array, mode = 0o600): string {
    const file = this.path(name);
    trying(`write the temporary file \`${file}\``, () => fs.writeFileSync(file, content, { mode }));
    return file;
  }

  dispose(): void {
    if (this.folder !== undefined) remove(this.folder);
    this.folder = undefined;
  }
}
