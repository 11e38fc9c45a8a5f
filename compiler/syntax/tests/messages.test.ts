import { cImportMacro } from '../../macro/cimport/macro.ts';
import { comprehensionMacro } from '../../macro/standard/comprehension-syntax.ts';
import { parseText } from './parsing.ts';
import { checkSnapshots } from './snapshot.ts';

const noHeaders = {
  system: 'linux',
  preprocess: () => ({ text: '' }),
  complaints: () => '',
  linkWith() {},
} as const;

/** For the helps that add a `macro import`. */
const macros = [comprehensionMacro, cImportMacro(noHeaders)];

checkSnapshots(
  new URL('snapshots/mistakes.txt', import.meta.url),
  (source) => parseText(source, macros).diagnostics,
);
