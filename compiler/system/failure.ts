// Failures that belong to no source text: a bad flag, a missing tool, a full disk.

import { fail } from '../source/diagnostic.ts';
import { noSpan } from '../source/file.ts';

export function refuse(message: string, ...help: string[]): never {
  return fail(noSpan, message, { help });
}

/** `ENOENT` and the like, if `error` comes from the operating system. */
export function systemErrorCode(error: unknown): string | undefined {
  if (!(error instanceof Error && 'errno' in error && 'code' in error)) return undefined;
  return typeof error.code === 'string' ? error.code : undefined;
}

const causes: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of its path is not a folder',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

export function describeSystemError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return causes[systemErrorCode(error) ?? ''] ?? message;
}

/** Runs `action`; an error of the operating system becomes "cannot `what`: the cause". */
export function trying<T>(what: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (systemErrorCode(error) === undefined) throw error;
    return refuse(`cannot ${what}: ${describeSystemError(error)}`);
  }
}
