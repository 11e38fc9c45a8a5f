// The texts of a project: those of the editor where it has them, else those on disk. A text that
// has not changed stays the same `SourceFile`, and so keeps all that has been worked out from it.

import { resolve } from 'node:path';
import { displayPath } from '../../driver/sources.ts';
import { decodeSource } from '../../source/decode.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { SourceFile } from '../../source/file.ts';
import { isFile, readBytes, stampOf } from '../../system/files.ts';
import type { OpenFile, Update } from '../messages.ts';
import { realPathOf } from '../paths.ts';
import { fileOfBuffer } from '../positions.ts';

interface Sighting {
  readonly stamp: string;
  readonly real: string;
}

interface Known {
  readonly id: number;
  file: SourceFile | undefined;
  isCurrent: boolean;
}

export class Files {
  /** By real path. */
  readonly open = new Map<string, OpenFile>();
  /** By the path that was asked for, whether or not there is a file. */
  private readonly sightings = new Map<string, Sighting>();
  private readonly known = new Map<string, Known>();

  /** Throws a `CompileError` for a file that exists but cannot be read as text. */
  read(path: string): SourceFile | undefined {
    const sighting = this.sightings.get(path) ?? { stamp: stampOf(path), real: realPathOf(path) };
    this.sightings.set(path, sighting);
    const { real, stamp } = sighting;
    if (stamp === '' && !this.open.has(real)) return undefined;
    const known = this.known.get(real) ?? {
      id: this.known.size,
      file: undefined,
      isCurrent: false,
    };
    this.known.set(real, known);
    if (!known.isCurrent) {
      const file = this.load(known.id, real);
      // An open file also knows its line breaks.
      const isSame = file?.text === known.file?.text && !this.open.get(real)?.text.includes('\r');
      if (!isSame) known.file = file;
      known.isCurrent = true;
    }
    return known.file;
  }

  isCurrent(file: SourceFile): boolean {
    return this.known.get(resolve(file.path))?.file === file;
  }

  /** As `read`, where a file that is no text counts as absent. */
  readable(path: string): SourceFile | undefined {
    try {
      return this.read(path);
    } catch (error) {
      if (error instanceof CompileError) return undefined;
      throw error;
    }
  }

  /** Tells whether a text that has been asked for is now another. */
  update({ opened, closed }: Update): boolean {
    for (const path of closed) this.open.delete(path);
    for (const file of opened) this.open.set(file.path, file);
    const paths = [...closed, ...opened.map(({ path }) => path)];
    return paths.filter((path) => this.reload(path)).length > 0;
  }

  /** Tells the same of the disk. `suspects` are read again even if their stamps are unchanged. */
  refresh(suspects: readonly string[] = []): boolean {
    let hasChanged = false;
    for (const [path, { stamp, real }] of this.sightings) {
      if (stamp === stampOf(path) && !suspects.includes(real)) continue;
      const now = { stamp: stampOf(path), real: realPathOf(path) };
      this.sightings.set(path, now);
      hasChanged ||= now.real !== real;
      if (!this.open.has(real) && this.reload(real)) hasChanged = true;
    }
    return hasChanged;
  }

  private reload(real: string): boolean {
    const known = this.known.get(real);
    if (!known) return [...this.sightings.values()].some((sighting) => sighting.real === real);
    const before = known.isCurrent ? known.file : undefined;
    known.isCurrent = false;
    const after = this.readable(real);
    return after === undefined || after !== before;
  }

  private load(id: number, real: string): SourceFile | undefined {
    const open = this.open.get(real);
    if (open) return fileOfBuffer(id, displayPath(real), open.text);
    return isFile(real) ? decodeSource(id, displayPath(real), readBytes(real)) : undefined;
  }
}
