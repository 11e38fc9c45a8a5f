// Runs the checks that answer a question.

import type { SourceFile, Span } from '../../source/file.ts';
import type { CheckRequest, Project } from '../project.ts';
import { wordsNamed } from '../words.ts';
import { Branches } from './branches.ts';
import { Findings } from './findings.ts';
import { Interest, type Question } from './interest.ts';
import { Recorder } from './recorder.ts';

export interface Survey {
  readonly findings: Findings;
  /** That of the last check, which has taken the branch that a cursor is in. */
  readonly recorder: Recorder;
}

/** For branches within branches. What lies deeper stays unresolved. */
const checkLimit = 12;

function survey(
  project: Project,
  question: Question,
  request: Omit<CheckRequest, 'observer'>,
): Survey {
  const interest = new Interest(question);
  const findings = new Findings();
  const branches = new Branches(interest);
  branches.next();
  for (let checks = 1; ; checks++) {
    const recorder = new Recorder(interest, findings, branches);
    const { diagnostics } = project.check({ ...request, observer: recorder });
    findings.errors.push(...diagnostics.filter(({ severity }) => severity === 'error'));
    if (checks === checkLimit || !branches.next()) return { findings, recorder };
  }
}

/**
 * Checks only the code around `place`. In a template or a lambda that may leave types unknown, so
 * if `suffices` says no, the whole file is checked for their instances.
 */
export function surveyAt(
  project: Project,
  place: Span,
  question: Omit<Question, 'places'>,
  suffices: (result: Survey) => boolean = () => true,
): Survey {
  const asked = { ...question, places: [place] };
  const files = [place.file];
  const near = survey(project, asked, { files, focus: [place] });
  return !near.recorder.hasGuessed || suffices(near) ? near : survey(project, asked, { files });
}

export interface Extent {
  /** If absent, all of the user's files. */
  readonly files?: readonly SourceFile[];
  readonly texts?: ReadonlyMap<SourceFile, string>;
}

/** Finds every occurrence of some names. `places` are all the words that spell them. */
export function surveyNames(
  project: Project,
  names: readonly string[],
  { files, texts }: Extent = {},
  wantsConstructions = false,
): Survey & { readonly places: readonly Span[] } {
  const places = (files ?? project.ownModules().map(({ file }) => file)).flatMap((file) => {
    const text = texts?.get(file);
    const current = text === undefined ? file : { ...file, text };
    return names.flatMap((name) => wordsNamed(current, name));
  });
  const question = { places, names, wantsOverrides: true, wantsConstructions };
  return { ...survey(project, question, { files, texts }), places };
}
