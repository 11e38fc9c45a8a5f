import path from 'node:path';
import { formatText } from '../../format/index.ts';
import { manifestName } from '../../packages/manifest.ts';
import { modulesNear } from '../../packages/nearby-modules.ts';
import { decodeSource, detectEncoding } from '../../source/decode.ts';
import { refuse } from '../../system/failure.ts';
import { filesUnder, isFile, isFolder, printOut, readBytes, statOf } from '../../system/files.ts';
import { readStandardInput, rewriteFile } from '../../system/rewriting.ts';
import { readProjectManifest } from '../project.ts';
import { exitStatus, isStackOverflow } from '../reporter.ts';
import type { Session } from '../session.ts';

const standardInput = '-';
const standardInputName = '<stdin>';

/** The result is in the encoding of `bytes`. */
function formatBytes(name: string, bytes: Buffer): Buffer {
  // This refuses what the compiler could not read either.
  decodeSource(0, name, bytes);
  const encoding = detectEncoding(bytes);
  const format = (text: string) => formatText(name, text, modulesNear(name));
  if (encoding === 'utf-8') return Buffer.from(format(bytes.toString()));
  const swapped = (units: Buffer) =>
    encoding === 'utf-16be' ? Buffer.from(units).swap16() : units;
  return swapped(Buffer.from(format(swapped(bytes).toString('utf16le')), 'utf16le'));
}

function sourcesUnder(folder: string, enters = (_subfolder: string) => true): string[] {
  const belongs = (subfolder: string) =>
    path.basename(subfolder) !== 'node_modules' && enters(subfolder);
  return filesUnder(folder, belongs)
    .filter((file) => file.endsWith('.nt'))
    .map((file) => path.join(folder, file));
}

/** A folder with a manifest of its own is another package, such as a dependency. */
function projectSources(session: Session): string[] {
  if (!isFile(manifestName)) {
    refuse(
      `${manifestName} not found in the current folder`,
      'name what to format: `neat fmt hello.nt`, or `neat fmt .` for all that is here',
    );
  }
  const { source, program } = readProjectManifest(session);
  const own = sourcesUnder(source, (subfolder) => !isFile(path.join(subfolder, manifestName)));
  return program && isFile(program.main) ? [...own, path.normalize(program.main)] : own;
}

/** Gives whether the text was in the style already. */
function formatOperand(operand: string, onlyChecks: boolean): boolean {
  const isInput = operand === standardInput;
  if (!isInput && statOf(operand) !== undefined && !isFile(operand)) {
    refuse(
      `\`${operand}\` is not an ordinary file`,
      'to format standard input, write `neat fmt -`',
    );
  }
  const name = isInput ? standardInputName : operand;
  const bytes = isInput ? readStandardInput() : readBytes(operand);
  const formatted = formatBytes(name, bytes);
  const isUnchanged = formatted.equals(bytes);
  if (onlyChecks) printOut(isUnchanged ? '' : `${name}\n`);
  else if (isInput) printOut(formatted);
  else if (!isUnchanged) rewriteFile(operand, formatted);
  return isUnchanged;
}

export function fmt(session: Session, operands: readonly string[]): number {
  const onlyChecks = session.args.has('check');
  if (operands.includes(standardInput) && operands.length > 1) {
    refuse('`-` cannot be formatted together with files', 'run `neat fmt` once for each');
  }
  const expanded = operands.flatMap((operand) =>
    operand !== standardInput && isFolder(operand) ? sourcesUnder(operand) : [operand],
  );
  let status: number = exitStatus.success;
  for (const operand of new Set(operands.length > 0 ? expanded : projectSources(session))) {
    try {
      if (!formatOperand(operand, onlyChecks) && onlyChecks) status ||= exitStatus.failure;
    } catch (error) {
      // The command is run again with a deeper stack, but standard input can be read only once.
      if (isStackOverflow(error) && operand !== standardInput) throw error;
      if (isStackOverflow(error)) refuse('the text is nested too deeply', 'format it as a file');
      status = Math.max(status, session.reporter.reportThrown(error));
    }
  }
  return status;
}
