// The class-heavy project, as many modules and as one file.

import { classProject } from '../build/classes/project.ts';

export interface LargeProject {
  readonly shape: string;
  readonly files: Readonly<Record<string, string>>;
  /** The file to edit, and the number of a class `Worker` in it, near the middle of the project. */
  readonly edited: string;
  readonly number: number;
}

export function largeProjects(lines: number): LargeProject[] {
  const modules = classProject('neat', lines);
  const parts = [...modules].filter(
    ([name, text]) => name !== 'common.nt' && /class Worker/.test(text),
  );
  const [edited, text] = parts[parts.length >> 1];
  const number = Number(/class Worker(\d+)/.exec(text)?.[1]);

  const common = {
    'package.json': '{ "type": "library" }',
    'common.nt': modules.get('common.nt') ?? '',
  };
  const rest = [...modules].flatMap(([name, text]) =>
    name === 'common.nt' ? [] : text.split('\n'),
  );
  const isHead = (line: string) => /^(module|(macro )?import) /.test(line);
  const imports = new Set(rest.filter((line) => isHead(line) && !/^module|import part/.test(line)));
  const whole = ['module app;', ...imports, ...rest.filter((line) => !isHead(line))].join('\n');
  return [
    { shape: 'many modules', files: { ...common, ...Object.fromEntries(modules) }, edited, number },
    { shape: 'one file', files: { ...common, 'app.nt': whole }, edited: 'app.nt', number },
  ];
}
