// The sets of places that code may overwrite, in terms that another run of the compiler shares.

export interface Effect {
  /**
   * - `element`: the elements and pointer targets whose size is `subject`.
   * - `field`: that field of any object.
   * - `self`: `this` in the methods of that struct; `struct`: such a struct by any other way.
   * - `callers`: a variable further up the stack, which only a delegate can get at.
   */
  readonly kind: 'element' | 'field' | 'self' | 'struct' | 'callers';
  readonly subject: string | number;
}

const interned: Record<Effect['kind'], Map<Effect['subject'], Effect>> = {
  element: new Map(),
  field: new Map(),
  self: new Map(),
  struct: new Map(),
  callers: new Map(),
};

/** Equal effects are one object, also after one has been read back from a summary. */
export function internEffect(effect: Effect): Effect {
  const known = interned[effect.kind].get(effect.subject);
  if (!known) interned[effect.kind].set(effect.subject, effect);
  return known ?? effect;
}

export const callersVariables: Effect = internEffect({ kind: 'callers', subject: '' });

export function describeEffect({ kind, subject }: Effect): string {
  switch (kind) {
    case 'element':
      return `an element of ${subject} bytes`;
    case 'field':
      return `\`${subject}\``;
    case 'self':
      return `\`this\` in \`${subject}\``;
    case 'struct':
      return `a \`${subject}\``;
    case 'callers':
      return 'the variables of its callers';
  }
}
