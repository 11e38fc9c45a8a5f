// Finds and parses the module that an import names.

import {
  CompileError,
  type Diagnostic,
  errorAt,
  fail,
  hasErrors,
  warningAt,
} from '../../source/diagnostic.ts';
import { fix, replace } from '../../source/edits.ts';
import { noSpan, type SourceFile, type Span } from '../../source/file.ts';
import type { ParseHost, SyntaxMacro } from '../../syntax/hooks.ts';
import { parseModule } from '../../syntax/module.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Checker, failSilently } from '../core/context.ts';
import { libraryPackage, type SourceLocation } from '../core/host.ts';
import { isOwnFile } from '../core/warnings.ts';
import { closeNames, commonModules } from '../names/suggestions.ts';
import { ModuleSymbol } from './modules.ts';

export function loadModule(checker: Checker, location: SourceLocation, at: Span): ModuleSymbol {
  const { file, packageName } = location;
  const loaded = checker.modulesByFile.get(file);
  if (loaded) return loaded;
  const module = new ModuleSymbol(checker, packageName, treeOf(checker, location, at));
  checker.modulesByFile.set(file, module);
  module.start();
  return module;
}

/** Of a trusted file, such as one of the library, only what a program reaches is looked at. */
export function isTrusted({ options }: Checker, file: SourceFile, packageName: string): boolean {
  const { root, unittestPackages, wholeFiles } = options;
  if (wholeFiles) return !wholeFiles.has(file);
  const isTested = unittestPackages.has(libraryPackage) || root.file === file;
  return packageName === libraryPackage && !isTested;
}

/** Parsing can run macros, so it is done once, however many checkers want the file. */
function treeOf(checker: Checker, location: SourceLocation, at: Span): syntax.Module {
  const { file, packageName, path } = location;
  const { sources } = checker.options.macros;
  if (!sources.has(file)) {
    sources.set(file, { packageName });
    const { module, diagnostics, damage } = parseModule(file, parseHostFor(checker, location));
    const misnamed = hasErrors(diagnostics) ? [] : checkModuleName(module, path);
    sources.set(file, {
      packageName,
      parsed: { module, diagnostics: [...diagnostics, ...misnamed], damage },
    });
  }
  const parsed = sources.get(file)?.parsed;
  if (!parsed) {
    const help = ['code that runs as a macro cannot import a module that uses that macro'];
    fail(at, `\`${path}\` needs its own macros in order to be read`, { help });
  }
  const isOwn = isOwnFile(checker, file);
  checker.diagnostics.push(
    ...parsed.diagnostics.filter((each) => isOwn || each.severity !== 'warning'),
  );
  return parsed.module;
}

/** The importer's parse ends here, and must hold the errors too, or half a module would count. */
function macrosOf(
  checker: Checker,
  location: SourceLocation,
  name: syntax.ModuleName,
): readonly SyntaxMacro[] {
  const { sources } = checker.options.macros;
  try {
    const { ownMacros } = treeOf(checker, location, name.span);
    const known = sources.get(location.file);
    if (hasErrors(known?.parsed?.diagnostics ?? [])) failSilently();
    if (known) known.importedAs = name;
    return ownMacros;
  } catch (error) {
    const causes = sources.get(location.file)?.parsed?.diagnostics;
    throw error instanceof CompileError && causes ? new CompileError(causes) : error;
  }
}

function parseHostFor(checker: Checker, location: SourceLocation): ParseHost {
  const { file, packageName } = location;
  const { macros } = checker.options;
  macros.attach(checker);
  const soundBodies = checker.options.soundBodies?.(location);
  return {
    bodies: !soundBodies && isTrusted(checker, file, packageName) ? 'deferred' : 'releasable',
    soundBodies,
    importMacros(name) {
      const found = findSource(checker, packageName, name);
      const builtIn = found.packageName === libraryPackage && macros.builtIn(name.name);
      return builtIn || macrosOf(checker, found, name);
    },
    registerMacros: (name, above) => macros.register(name, above),
    combineMacros: (active, above) => macros.combine(active, above),
  };
}

function checkModuleName({ name }: syntax.Module, path: string): Diagnostic[] {
  const wanted = `${name.text.replaceAll('.', '/')}.nt`;
  if (path === wanted || path.endsWith(`/${wanted}`)) return [];
  const stem = path.replace(/^.*\//, '').replace(/\.nt$/, '');
  const rename = `rename the file to \`${wanted}\``;
  const isName = /^[\p{L}_][\p{L}\d_]*$/u.test(stem) && path.endsWith('.nt');
  // Neat 0.7 compares characters, so it takes `module ol;` in tool.nt.
  const complaintAt = path.endsWith(wanted) ? warningAt.bind(undefined, 'module-name') : errorAt;
  return [
    complaintAt(name.span, `module \`${name.text}\` does not match its file name, \`${path}\``, {
      help: [
        isName ? fix(`write \`module ${stem};\`, or ${rename}`, replace(name.span, stem)) : rename,
      ],
    }),
  ];
}

function pathOf(module: syntax.ModuleName): string {
  return `${module.name.replaceAll('.', '/')}.nt`;
}

function searchedPackages(checker: Checker, from: string, module: syntax.ModuleName): string[] {
  const start = module.packageName?.text ?? from;
  const owner = checker.host.packageNamed(start, module.packageName && from);
  if (!owner) fail(module.packageName?.span ?? module.span, `there is no package \`${start}\``);
  return [owner.name, ...owner.dependencies];
}

function readSource(checker: Checker, packageName: string, path: string): SourceFile | undefined {
  const { sourcesRead, host } = checker;
  const key = `${packageName}:${path}`;
  if (!sourcesRead.has(key)) sourcesRead.set(key, host.readSource(packageName, path));
  return sourcesRead.get(key);
}

function searchSource(
  checker: Checker,
  from: string,
  module: syntax.ModuleName,
): SourceLocation | undefined {
  const path = pathOf(module);
  for (const packageName of searchedPackages(checker, from, module)) {
    const file = readSource(checker, packageName, path);
    if (file) return { file, packageName, path };
  }
  return undefined;
}

function findSource(checker: Checker, from: string, module: syntax.ModuleName): SourceLocation {
  const found = searchSource(checker, from, module);
  if (found) return found;
  const path = pathOf(module);
  const searched = searchedPackages(checker, from, module).map((name) => `\`${name}\``);
  const help = checker.host.readSource(libraryPackage, path)
    ? `package ${searched[0]} must list \`${libraryPackage}\` among its dependencies`
    : `looked for \`${path}\` in the packages ${searched.join(', ')}`;
  fail(module.span, `cannot find module \`${module.name}\``, {
    help: [...closeNames(module.name, commonModules, module.span), help],
  });
}

export function importedModule(
  importer: ModuleSymbol,
  module: syntax.Import['module'],
): ModuleSymbol {
  const { checker } = importer;
  if (module.kind === 'generatedModule') return generatedModule(importer, module);
  // An import in a macro's quote is resolved from where the quote is written.
  const { packageName } = checker.options.macros.sources.get(module.span.file) ?? importer;
  return loadModule(checker, findSource(checker, packageName, module), module.span);
}

function generatedModule(importer: ModuleSymbol, source: syntax.GeneratedModule): ModuleSymbol {
  const { checker, packageName } = importer;
  let module = checker.generatedModules.get(source.key);
  if (!module) {
    const contents = source.load();
    const { span } = source;
    const name = { text: source.name, span };
    const { entries } = contents;
    const tree = {
      file: span.file,
      name,
      doc: undefined,
      entries,
      ownMacros: [],
      activeMacros: [],
    };
    module = new ModuleSymbol(checker, packageName, tree, contents);
    checker.generatedModules.set(source.key, module);
    module.start();
  }
  return module;
}

export function libraryModule(checker: Checker, name: string): ModuleSymbol {
  const known = checker.libraryModules.get(name);
  if (known) return known;
  const node = { kind: 'moduleName', span: noSpan, packageName: undefined, name } as const;
  const module = loadModule(checker, findSource(checker, libraryPackage, node), noSpan);
  checker.libraryModules.set(name, module);
  return module;
}
