import path from 'node:path';
import { libraryPackage } from '../../check/core/host.ts';
import { manifestName } from '../../packages/manifest.ts';
import { refuse } from '../../system/failure.ts';
import { isFile, makeFolder, printOut, writeOutput } from '../../system/files.ts';
import { settingsOf } from '../arguments/settings.ts';
import { htmlSite } from '../documentation/html.ts';
import { type Outline, outlineOf } from '../documentation/outline.ts';
import { checkSubject } from '../front-end.ts';
import { packagesForFile, rootPackage } from '../package-set.ts';
import { loadProject } from '../project.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';
import { moduleNameOf, modulePathsOf, Sources } from '../sources.ts';
import { refuseOperands } from './subject.ts';

/** A module opts out with this sentence in its comment, where a line may break between the words. */
const internalMark = /Internal\s+to\s+the\s+library\./;

function deservesPage({ text, entries, reexports }: Outline): boolean {
  return !internalMark.test(text) && (text !== '' || entries.length + reexports.length > 0);
}

/** The modules of the named package that get a page, or those of the project. */
export function documentedModules(
  session: Session,
  name: string | undefined,
): { title: string; modules: Outline[] } {
  const wanted = name ?? rootPackage;
  const library = wanted === 'std' || wanted === libraryPackage;
  const project = !library && isFile(manifestName) ? loadProject(session) : undefined;
  const sources = new Sources(session, project?.packages ?? packagesForFile(session));
  const home =
    sources.packageNamed(library ? libraryPackage : wanted) ??
    refuse(`there is no package \`${wanted}\``, `define it: \`-P${wanted}:FOLDER:compiler\``);
  const modulePaths = modulePathsOf(home);
  if (modulePaths.length === 0) {
    refuse(`\`${home.folder}\` holds no modules`, '`neat doc std` documents the standard library');
  }

  const subject = { sources, root: sources.importingAll(home, modulePaths) };
  const { modules } = checkSubject(session, subject, settingsOf(session.args)).program;
  const outlines = modulePaths.flatMap((modulePath) => {
    const file = sources.readSource(home.name, modulePath);
    const module = modules.find((candidate) => candidate.file === file);
    return module ? [outlineOf(module.tree, moduleNameOf(modulePath))] : [];
  });
  const ownName = project?.manifest.name ?? path.basename(process.cwd());
  const title = library ? 'Neat standard library' : (name ?? ownName);
  const shown = outlines.filter(deservesPage);
  // In the library, these are the modules that most readers are looking for.
  const rank = ({ name }: Outline) => (library && name.startsWith('std.') ? 0 : 1);
  shown.sort((a, b) => rank(a) - rank(b));
  return { title, modules: shown };
}

export function doc(session: Session, operands: readonly string[]): number {
  refuseOperands('doc', operands.slice(1));
  const { title, modules } = documentedModules(session, operands[0]);
  const folder = session.args.last('output') ?? 'doc';
  makeFolder(folder);
  for (const [name, content] of htmlSite(title, modules))
    writeOutput(path.join(folder, name), content);
  printOut(`Wrote ${path.join(folder, 'index.html')}\n`);
  return exitStatus.success;
}
