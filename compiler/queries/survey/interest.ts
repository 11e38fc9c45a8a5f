// What a query wants to know, which is all that its check records.

import type { SourceFile, Span } from '../../source/file.ts';

export interface Question {
  /** The checker must get to each of these, even in a template or a branch that is not used. */
  readonly places: readonly Span[];
  /** Recorded wherever they stand. */
  readonly names?: readonly string[];
  /** Asks for the scope, the member access and the calls around it. */
  readonly cursor?: Span;
  /** Asks which methods override which. */
  readonly wantsOverrides?: boolean;
  /** Asks which constructor each `new C`, `S(...)` and `super(...)` calls. */
  readonly wantsConstructions?: boolean;
}

/** Files go by their paths, since a check may be of another text. */
export function overlaps(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end && a.file.path === b.file.path;
}

export class Interest {
  readonly question: Question;
  private readonly placesByPath = new Map<string, Span[]>();

  constructor(question: Question) {
    this.question = question;
    for (const place of question.places) {
      const places = this.placesByPath.get(place.file.path) ?? [];
      this.placesByPath.set(place.file.path, places);
      places.push(place);
    }
  }

  watches(file: SourceFile): boolean {
    return this.placesByPath.has(file.path);
  }

  hasPlaceIn(span: Span): boolean {
    return this.placesByPath.get(span.file.path)?.some((place) => overlaps(place, span)) ?? false;
  }

  wants(name: string): boolean {
    return this.question.names?.includes(name) ?? false;
  }
}
