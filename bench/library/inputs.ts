/** The texts that the library is measured on. They are the same in every run. */

function dice(): (sides: number) => number {
  let state = 1;
  return (sides) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % sides;
  };
}

const words = `the a of to and in is was for on with request user cache session timeout connection
  loading started finished waiting backend Berlin London Ada Grace queue record updated retrying`.split(
  /\s+/,
);

function customers(count: number) {
  const roll = dice();
  const word = () => words[roll(words.length)];
  return Array.from({ length: count }, (_, index) => ({
    id: 1_700_000_000_000 + index,
    name: `${word()} ${word()} ${roll(1_000_000)}`,
    note: ['', 'prefers "express" delivery', 'pays by invoice, in 30 days'][roll(3)],
    active: roll(2) === 1,
    plan: ['free', 'standard', 'premium'][roll(3)],
    balance: roll(1_000_000) / 100,
    place: { latitude: roll(1e9) / 11_111_111, longitude: roll(1e9) / -5_555_555 },
    orders: Array.from({ length: roll(5) }, () => ({
      item: word(),
      count: roll(20),
      price: roll(10_000) / 100,
    })),
  }));
}

function logLines(count: number): string[] {
  const roll = dice();
  const word = () => words[roll(words.length)];
  const two = (sides: number) => String(roll(sides) + 1).padStart(2, '0');
  return Array.from({ length: count }, () => {
    const time = `2024-${two(12)}-${two(28)} ${two(23)}:${two(59)}:${two(59)}`;
    const level = roll(50) === 0 ? 'ERROR' : ['INFO', 'DEBUG', 'WARN'][roll(3)];
    const address = Array.from({ length: 4 }, () => roll(256)).join('.');
    const extras = [`${word()}@example.org`, `https://example.org/${word()}?id=${roll(999)}`];
    const message = [...Array.from({ length: 4 + roll(8) }, word), extras[roll(20)] ?? word()];
    return `${time} ${level} ${address} ${message.join(' ')} took=${roll(2000)}ms`;
  });
}

/** At a `scale` of 1, each but `letters` is about a megabyte. */
export const inputs = {
  json: (scale: number) => JSON.stringify(customers(4000 * scale)),
  csv(scale: number) {
    const rows = customers(16_000 * scale).map(
      ({ id, name, note, balance }) => `${id},${name},"${note.replaceAll('"', '""')}",${balance}`,
    );
    return ['id,name,note,balance', ...rows, ''].join('\r\n');
  },
  log: (scale: number) => `${logLines(10_000 * scale).join('\n')}\n`,
  letters: (scale: number) => 'a'.repeat(20_000 * scale),
};
