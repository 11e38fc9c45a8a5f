// The standard macros, which are part of the compiler and switched on by their `macro import`.

import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { assertMacro } from './assert.ts';
import { comprehensionMacro } from './comprehension-syntax.ts';
import { jsonMacro } from './json.ts';
import { onceMacro } from './once.ts';
import { theMacro } from './the.ts';

/** By the names of their modules. */
export function standardMacros(cImport: SyntaxMacro): ReadonlyMap<string, readonly SyntaxMacro[]> {
  return new Map([
    ['std.macro.assert', [assertMacro]],
    ['std.macro.listcomprehension', [comprehensionMacro]],
    ['std.macro.the', [theMacro]],
    ['std.macro.once', [onceMacro]],
    ['std.macro.hash', []],
    ['std.macro.cimport', [cImport]],
    ['std.json.macro', [jsonMacro]],
  ]);
}
