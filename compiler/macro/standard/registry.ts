// The standard macros, which are part of the compiler and switched on by their `macro import`.

import type { MacroHost } from '../../check/macro-hooks.ts';
import { fail } from '../../source/diagnostic.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { assertMacro } from './assert.ts';
import { comprehensionMacro } from './comprehension-syntax.ts';
import { jsonMacro } from './json.ts';
import { onceMacro } from './once.ts';
import { theMacro } from './the.ts';

/** A host for programs that define no macro of their own. */
export function standardMacros(cImport: SyntaxMacro): MacroHost {
  const modules = new Map<string, readonly SyntaxMacro[]>([
    ['std.macro.assert', [assertMacro]],
    ['std.macro.listcomprehension', [comprehensionMacro]],
    ['std.macro.the', [theMacro]],
    ['std.macro.once', [onceMacro]],
    ['std.macro.hash', []],
    ['std.macro.cimport', [cImport]],
    ['std.json.macro', [jsonMacro]],
  ]);
  return {
    builtIn: (name) => modules.get(name),
    register: (_checker, _location, name) => fail(name.span, 'a macro cannot be run here'),
  };
}
