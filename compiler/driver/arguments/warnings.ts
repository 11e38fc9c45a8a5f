// What the `-W` flags say: which warnings are silent, and which are errors.

import type { Diagnostic } from '../../source/diagnostic.ts';
import { closestName } from '../../source/spelling.ts';
import { type WarningName, warningNames } from '../../source/warning-names.ts';
import { refuse } from '../../system/failure.ts';

type Level = 'silent' | 'warning' | 'error';

function warningNamed(text: string): WarningName {
  const name = warningNames.find((known) => known === text);
  if (name) return name;
  const close = closestName(text, warningNames);
  return refuse(
    `there is no warning named \`${text}\``,
    close ? `did you mean \`${close}\`?` : `the names are ${warningNames.join(', ')}`,
  );
}

export class WarningLevels {
  private readonly named = new Map<WarningName, Level>();
  private others: Level = 'warning';

  /** `words` are what follows each `-W`. A later one for the same warning wins. */
  constructor(words: readonly string[] = []) {
    for (const word of words) {
      const [, prefix, name] = /^(no-error=|error=|no-|)(.*)$/s.exec(word) ?? [];
      if (word === 'error') this.others = 'error';
      else if (word === 'no-error') this.others = 'warning';
      else if (prefix === 'no-') this.named.set(warningNamed(name), 'silent');
      else if (prefix === 'error=') this.named.set(warningNamed(name), 'error');
      else if (prefix === 'no-error=') this.named.set(warningNamed(name), 'warning');
      else {
        refuse(
          `unknown flag \`-W${word}\``,
          'all warnings are on; write `-Werror`, `-Werror=NAME` or `-Wno-NAME`',
        );
      }
    }
  }

  isSilent({ name }: Diagnostic): boolean {
    return name !== undefined && this.named.get(name) === 'silent';
  }

  /** The same diagnostic, as an error if the flags make it one. */
  promoted(diagnostic: Diagnostic): Diagnostic {
    const { name } = diagnostic;
    const isError = name !== undefined && (this.named.get(name) ?? this.others) === 'error';
    return isError ? { ...diagnostic, severity: 'error' } : diagnostic;
  }
}
