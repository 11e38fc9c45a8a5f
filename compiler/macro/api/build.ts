// What a macro can learn about the build: packages, files and the target.

import type { Context } from '../../check/core/context.ts';
import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import type { MacroObject, MacroState } from '../user/hooks.ts';
import type { Link } from '../user/link.ts';
import type { MacroTools, PackagePlace } from '../user/tools.ts';
import { misuse, Shared } from '../user/values.ts';
import type { Api } from './index.ts';

export function sharePackage(tools: MacroTools, name: string): Shared {
  const place = tools.packages.find((each) => each.name === name) ?? {
    name,
    folder: '',
    dependencies: [],
  };
  return new Shared(place, '', () => [
    bytesOfText(name),
    bytesOfText(place.folder),
    place.dependencies.map((dependency) => sharePackage(tools, dependency)),
  ]);
}

export function buildApi(link: Link): Api {
  const { macros, values } = link;
  const { tools } = macros;
  return {
    exportMacro: (className: string, state: MacroState) =>
      values.own((handle): MacroObject => ({ handle, className: textOfBytes(className), state })),
    exportCallback: () => values.own((handle) => ({ handle })),
    exportPackage: (name: string, folder: string) =>
      values.own(
        (): PackagePlace => ({
          name: textOfBytes(name),
          folder: textOfBytes(folder),
          dependencies: [],
        }),
      ),
    refuseExport: () =>
      misuse(
        'gave the compiler an object of a class that cannot be subclassed, which is not supported',
      ),
    // The request itself is the news: it is none that `Declines` can repeat.
    noteChange: () => undefined,
    currentPlace: () => link.site.span,
    uniqueId: () => ++macros.lastUniqueId,
    cFlags: () => tools.includeFolders.map((folder) => bytesOfText(`-I${folder}`)),
    allPackages: () => tools.packages.map(({ name }) => sharePackage(tools, name)),
    versionsAt: (context: Context | undefined) =>
      [...(context?.checker.options.versions ?? tools.versions)].map(bytesOfText),
    toFileName: (id: number) => bytesOfText(values.fileAt(id)?.path ?? '?'),
    toFileId(bytes: string) {
      const path = textOfBytes(bytes);
      const known = [...macros.sources.keys()].find((file) => file.path === path);
      return values.fileId(
        known ?? macros.generatedFile(path, '', macros.packageOf(link.site.span.file)),
      );
    },
  };
}
