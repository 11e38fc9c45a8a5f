// Explanations for what people bring along from C, D and other languages. None of these words is
// reserved, so they are looked for only in text that has already failed to parse.

import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Parser } from '../parser.ts';
import { arrays, declarations } from './habits/declarations.ts';
import {
  assignments,
  foreignOperator,
  labels,
  numbers,
  punctuation,
  questionColon,
  unfinishedCall,
  wordOperator,
} from './habits/operators.ts';
import { type Failure, type Habit, Scene } from './habits/scene.ts';
import { foreignKeyword, missingMacro, preprocessor } from './habits/words.ts';

export { foreignWordHelp } from './habits/words.ts';

/** The first that fits is shown. */
const habits: readonly Habit[] = [
  preprocessor,
  unfinishedCall,
  labels,
  missingMacro,
  foreignOperator,
  foreignKeyword,
  questionColon,
  wordOperator,
  numbers,
  arrays,
  declarations,
  assignments,
  punctuation,
];

/** A better error than the parser's own, if the text shows a known habit. Moves the cursor. */
export function explainHabit(parser: Parser, failure: Failure): Diagnostic | undefined {
  const scene = new Scene(parser, failure);
  for (const habit of habits) {
    const explanation = habit(scene);
    if (explanation !== undefined) return explanation;
  }
  return undefined;
}
