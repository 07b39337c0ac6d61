// Gambit's strategic-game file, in the form that lists payoffs.

export interface StrategicGame {
  readonly title: string;
  readonly comment: string;
  readonly players: readonly { readonly name: string; readonly strategies: readonly string[] }[];
  /** A finite number. The first player's strategy varies fastest from profile to profile. */
  payoff(profile: number, player: number): number;
}

/** Gambit takes printable ASCII with single spaces. A backslash or quote could end the label early. */
function plain(text: string): string {
  const code = (character: string): string =>
    `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  return text
    .replace(/\s+/g, ' ')
    .trim()
    .replaceAll('"', "'")
    .replace(/[^ -~]|\\/gu, code);
}

function labels(texts: readonly string[]): string {
  const used = new Set(['']);
  const distinct = texts.map((text) => {
    let label = plain(text);
    for (let number = 2; used.has(label); number++) label = `${plain(text)}#${number}`;
    used.add(label);
    return `"${label}"`;
  });
  return `{ ${distinct.join(' ')} }`;
}

const DIGITS = 12;
const LARGEST_DENOMINATOR = 100_000;

/** The simplest fraction that only rounding keeps from `value`, by continued fractions. */
function fractionFor(value: number): string | undefined {
  const size = Math.abs(value);
  let [top, bottom, earlierTop, earlierBottom] = [1, 0, 0, 1];
  for (let rest = size; ; rest = 1 / (rest % 1)) {
    const whole = Math.floor(rest);
    [top, earlierTop] = [whole * top + earlierTop, top];
    [bottom, earlierBottom] = [whole * bottom + earlierBottom, bottom];
    if (!(bottom <= LARGEST_DENOMINATOR) || !Number.isSafeInteger(top)) return undefined;
    if (Math.abs(top / bottom - size) <= 1e-14 * size) return `${Math.sign(value) * top}/${bottom}`;
  }
}

/** Gambit computes exactly, so rounding noise would break the game's ties. It reads no `e+21`. */
export function nfgNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value + 0);
  const rounded = Number(value.toPrecision(DIGITS));
  const isDecimal = Math.abs(rounded - value) <= 1e-14 * Math.abs(value);
  return (
    (isDecimal ? undefined : fractionFor(value)) ??
    rounded.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: DIGITS })
  );
}

export function writeNfg(game: StrategicGame): string {
  const { title, comment, players } = game;
  const lines = [
    `NFG 1 R "${plain(title)}" ${labels(players.map(({ name }) => name))}`,
    '',
    `{ ${players.map(({ strategies }) => labels(strategies)).join('\n  ')} }`,
    `"${plain(comment)}"`,
    '',
  ];
  const texts = new Map<number, string>();
  function textOf(value: number): string {
    if (!texts.has(value)) texts.set(value, nfgNumber(value));
    return texts.get(value)!;
  }
  const profiles = players.reduce((count, { strategies }) => count * strategies.length, 1);
  for (let profile = 0; profile < profiles; profile++) {
    lines.push(players.map((_, player) => textOf(game.payoff(profile, player))).join(' '));
  }
  return `${lines.join('\n')}\n`;
}
