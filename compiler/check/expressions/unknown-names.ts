// What to tell the user when a name is not found.

import type { Help } from '../../source/diagnostic.ts';
import { type DiagnosticDetails, fail } from '../../source/diagnostic.ts';
import { fix, insertAfter, insertBefore, replace, rewriting } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { foreignWordHelp } from '../../syntax/recovery/habits.ts';
import { addImport, withImport } from '../../syntax/recovery/import-edits.ts';
import type { ModuleEntry, Name } from '../../syntax/tree.ts';
import { attempt, type Context } from '../core/context.ts';
import { failIfLost } from '../core/damage.ts';
import { quoted } from '../core/entities.ts';
import { classOf } from '../declarations/classes.ts';
import { failIfUnread, memberNames } from '../declarations/member-names.ts';
import { RecordSymbol } from '../declarations/structs.ts';
import { libraryModule } from '../modules/loader.ts';
import { refuseIfLeftOut } from '../modules/modules.ts';
import { furtherProvider } from '../modules/providers.ts';
import { primitiveTypes, type Scope, variablesIn } from '../names/scopes.ts';
import { closeNames, commonModules } from '../names/suggestions.ts';
import { typeName } from '../typed/type-names.ts';
import type { Type } from '../typed/types.ts';

/** Names that exist only in some places. */
const knownMistakes: ReadonlyMap<string, string> = new Map([
  ['this', '`this` exists only in methods that are not static'],
  ['that', '`that` exists only inside `value.( ... )`'],
  ['printf', 'write `print("x is $x");`, or declare `extern(C) int printf(char*, ...);`'],
]);

function* visibleNames(from: Scope): Generator<string> {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const link = scope;
    if (link.name) yield link.name;
    yield* attempt(() => link.names?.()) ?? [];
  }
  yield* [...primitiveTypes.keys(), 'string', 'true', 'false', 'null'];
}

function adding({ module }: Context, line: string): Help {
  return addImport(`add \`${line}\``, module.tree.file, line);
}

function importHelp(context: Context, name: string): Help[] {
  for (const link of context.module.imports) {
    const module = attempt(link.module);
    if (!module?.declared(name)) continue;
    const from = `\`${module.tree.name.text}\``;
    if (!module.exported(name)) return [`${from} has a \`${name}\`, but it is private`];
    const help = `add \`${name}\` to the names that are imported from ${from}`;
    const last = link.node.symbols?.at(-1);
    return [last ? fix(help, insertAfter(last.span, `, ${name}`)) : help];
  }
  const { checker } = context;
  const loaded = [...checker.modulesByFile.values()].filter((module) => module.checkedWhole);
  const provider =
    loaded.find((module) => module.publicNames().includes(name))?.tree.name.text ??
    commonModules.find((module) =>
      attempt(() => libraryModule(checker, module).publicNames().includes(name)),
    );
  if (!provider || provider === context.module.tree.name.text) return [];
  return [adding(context, `import ${provider};`)];
}

/** These modules have many everyday words, such as `last`, so a misspelling is as likely. */
function furtherImportHelp(
  context: Context,
  name: string,
  fits: (declaration: ModuleEntry) => boolean,
): Help[] {
  const provider = context.unevaluated ? undefined : furtherProvider(context.checker, name, fits);
  const isImported = context.module.imports.some(({ node }) => node.module.name === provider);
  return provider && !isImported ? [adding(context, `import ${provider};`)] : [];
}

/** Whether `value.name` may be a call of `declaration`, going by the text of its first parameter. */
function takesFirst(declaration: ModuleEntry, type: Type): boolean {
  const inner = declaration.kind === 'template' ? declaration.declaration : declaration;
  const first = inner.kind === 'function' ? inner.parameters[0]?.type : undefined;
  if (!first) return false;
  const [written, own] = [spanText(first.span), typeName(type)];
  if (written === own) return true;
  if (declaration.kind !== 'template')
    return /^(long|double)$/.test(written) && /^(integer|float)$/.test(type.kind);
  if (first.kind === 'identifier' && declaration.parameters.some(({ text }) => text === written))
    return memberNames(type).includes('front') || type.kind === 'array';
  return first.kind === `${type.kind}Type`;
}

function mayBeType(declaration: ModuleEntry): boolean {
  const { kind } = declaration.kind === 'template' ? declaration.declaration : declaration;
  return kind !== 'function' && kind !== 'externFunction';
}

function enumHelp({ module }: Context, name: string, span: Span): Help[] {
  const imported = module.imports.flatMap((link) =>
    (attempt(link.module)?.tree.entries ?? []).filter(
      (entry) =>
        entry.kind === 'enum' &&
        entry.visibility !== 'private' &&
        !link.node.macro &&
        (link.node.symbols?.some(({ text }) => text === entry.name.text) ?? true),
    ),
  );
  const owner = [...module.tree.entries, ...imported].find(
    (entry) => entry.kind === 'enum' && entry.members.some(({ text }) => text === name),
  );
  if (owner?.kind !== 'enum') return [];
  const whole = `${owner.name.text}.${name}`;
  return [fix(`name its enum too: \`${whole}\``, replace(span, whole))];
}

function knownMistakeHelp(name: string, span: Span): Help | undefined {
  if (name !== 'fail') return knownMistakes.get(name) ?? foreignWordHelp(name, span);
  const help = 'sum types have no `fail` marker: delete it, since `?` passes on any `Error`';
  return rewriting(help, span, /fail (?=\w)/, '');
}

export function failForName(context: Context, name: string, span: Span, isType: boolean): never {
  failIfLost(context.checker, name);
  const variable = [...variablesIn(context.scope)].find((other) => other.name === name);
  if (variable) {
    const related = [{ span: variable.span, message: 'it is declared here' }];
    if (isType) fail(span, `expected a type, but \`${name}\` is a variable`, { related });
    fail(span, `\`${name}\` belongs to an enclosing function, which cannot be reached from here`, {
      related,
      help: ['pass it in as a field or a parameter'],
    });
  }
  const ended = isType ? undefined : context.fn.variables?.findLast((other) => other.name === name);
  if (ended) {
    fail(span, `\`${name}\` is out of scope here`, {
      related: [{ span: ended.span, message: 'it ends with the block that declares it' }],
      help: ['declare it before that block'],
    });
  }
  for (const link of [...context.module.imports, ...context.module.localImports]) {
    const module = attempt(link.module);
    if (module) refuseIfLeftOut(module, name, span);
  }
  const isMacro = name === 'assert' || name === 'once';
  const known = isMacro
    ? adding(context, `macro import std.macro.${name};`)
    : knownMistakeHelp(name, span);
  const imports = known
    ? [known]
    : [...enumHelp(context, name, span), ...importHelp(context, name)];
  const after = span.file.text.slice(span.end, span.end + 16);
  // A bare `path` or `count` is a variable that is missing, and not the library's function.
  const fits = (each: ModuleEntry) => mayBeType(each) || (!isType && /^[(!]/.test(after));
  const help =
    imports.length > 0
      ? imports
      : [
          ...furtherImportHelp(context, name, fits),
          ...closeNames(name, visibleNames(context.scope), span),
        ];
  const isAssigned = /^\s*=[^=>]/.test(after);
  if (isAssigned)
    help.push(
      fix(`declare a new variable with \`auto ${name} = ...\``, insertBefore(span, 'auto ')),
    );
  fail(span, `cannot find ${isType ? 'the type ' : ''}\`${name}\``, { help });
}

function habitHelp(type: Type, { text: name, span }: Name): Help | undefined {
  const wantsLength = ['length', 'size', 'len', 'count'].includes(name);
  if (wantsLength && (type.kind === 'map' || type.kind === 'array')) {
    const help = `the number of ${type.kind === 'map' ? 'entries' : 'elements'} is \`.length\``;
    const end = span.end + (span.file.text.startsWith('()', span.end) ? 2 : 0);
    return fix(help, replace({ ...span, end }, 'length'));
  }
  if (['dup', 'length', 'ptr'].includes(name) && memberNames(type).includes('front')) {
    const help =
      'a range is no array: collect it first with `.array`, or add `import std.collections;`, whose `sort` and `join` take any range';
    return withImport(fix(help, insertBefore(span, 'array.')), 'import std.algorithm;');
  }
  if (type.kind === 'array' && ['push', 'append', 'add', 'push_back'].includes(name)) {
    return rewriting('append with `array ~= element;`', span, /\.\w+\((.+)\);/, ' ~= $1;');
  }
  if (type.kind === 'sum') return 'take a sum type apart first, with `.case(...)` or `?`';
  if (name !== 'toString') return undefined;
  const call = /(?<![\w.)\]])([\w.]+)\.toString(?:\(\))?/;
  return rewriting('format a value with `"$value"`', span, call, '"$($1)"');
}

export function missingMemberHelp(
  context: Context,
  type: Type,
  written: Name,
  ofType: boolean,
): DiagnosticDetails & { readonly problem?: string } {
  const { text: name, span } = written;
  failIfLost(context.checker, name);
  const names = memberNames(type);
  failIfUnread(type);
  if (names.includes(name)) {
    const subject = `\`${name}\` of ${quoted(type)}`;
    const isStatic =
      type.kind === 'enum' ||
      (type instanceof RecordSymbol && type.members().methods.get(name)?.[0]?.isStatic) ||
      (type.kind === 'object' && ofType && classOf(type.decl).members().statics.has(name));
    if (ofType && !isStatic)
      return { problem: `${subject} needs a value of that type, or is private` };
    if (!ofType && isStatic) return { problem: `${subject} belongs to the type, not to a value` };
    return { problem: `${subject} is private` };
  }
  const habit = habitHelp(type, written);
  const close = habit ? [habit] : closeNames(name, names, span);
  if (habit || ofType) return { help: close };
  const imports = close.length > 0 ? [] : importHelp(context, name);
  if (imports.length > 0) return { help: imports };
  const fits = (declaration: ModuleEntry) => takesFirst(declaration, type);
  return { help: [...furtherImportHelp(context, name, fits), ...close] };
}
