// Names that may be another name, mistyped.
import { distance } from 'fastest-levenshtein';
import { isNew } from '../../market/model/lists.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { quoted } from '../../market/validation/errors.js';
import type { BidBook } from './bid-book.js';
import type { Reading } from './layouts/layout.js';
import { folded } from './names.js';
import type { Sheet } from './sheet.js';

const VAGUE =
  /^(any(thing)?|either|whatever|same|undecided|tb[acd]|\?+|no ?prefs?|\W*(please )?(select|choose)( one)?\W*)$/i;
const VAGUE_TIME =
  /^(any ?(time|day)|whenever)(( on)? (mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(days?)?)?$/i;
const MOST_GOODS_COMPARED = 3000;

/** Without accents or punctuation either. Two names that are alike in this may well be one. */
function bare(name: string): string {
  return folded(name)
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/ß/g, 'ss')
    .replace(/&/g, ' and ')
    .replace(/^0+(?=\d+$)|(?<=^\d+)\.0+$/, '')
    .replace(/[.,:!?\s_-]+|(?<=\p{L})(?=\d)/gu, ' ')
    .trim();
}

/** One letter is wrong, or two are swapped. "Lab B" is no slip for "Lab A", nor "Room 11" for "Room 12". */
export function isSlip(typed: string, meant: string): boolean {
  const [one, other] = [folded(typed), folded(meant)];
  const edits = Math.min(one.length, other.length) < 4 ? Infinity : distance(one, other);
  if (edits > 2 || one[0] !== other[0]) return false;
  const labels = (name: string): string =>
    String(name.match(/\d+|(?<!\p{L})\p{L}{1,3}(?!\p{L})/gu));
  const letters = (name: string): string => [...name].sort().join('');
  return labels(one) === labels(other) && (edits === 1 || letters(one) === letters(other));
}

/**
 * With no file that lists the goods, two names may be one: if only their accents or punctuation
 * differ, or if one is chosen once, and differs by a letter or a remark in brackets.
 */
export function checkGoodNames(
  sheet: Sheet,
  book: BidBook,
  { bidders, goodNames }: Scenario,
): void {
  if (typeof sheet.options.supply === 'string' || goodNames.length > MOST_GOODS_COMPARED) return;
  const refuse = (good: number, doubt: string): never => {
    const name = quoted(goodNames[good]!);
    const advice = `if it is a good of its own, give --keep ${name}, or list the goods with --supply`;
    return sheet.source.fail(`${name} ${doubt}; ${advice}`, book.goodLines[good]);
  };
  const counts = goodNames.map(() => 0);
  const chooser = new Map<number, number>();
  bidders.forEach(({ types }, bidder) => {
    for (const { goods } of types[0]!)
      if (counts[goods[0]!]!++ === 0) chooser.set(goods[0]!, bidder);
  });
  const [spellings, partings] = [new Map<string, string>(), new Set<string>()];
  goodNames.forEach((name, good) => {
    const twin = spellings.get(bare(name)) ?? spellings.set(bare(name), name).get(bare(name))!;
    if (twin !== name && !sheet.isKept(name) && !sheet.isKept(twin))
      refuse(good, `may be a slip for ${quoted(twin)}`);

    const parts = name.split(/\s*(?:[,;/&_]|\bor\b|\band\b)\s*/);
    // Its parts are goods, or are found in another order too, as in `B1_B2` and `B2_B1`.
    const isList =
      parts.length > 1 &&
      (book.goods.countIn(parts) === parts.length ||
        (/\p{L}/u.test(name) && !isNew(partings, String(parts.toSorted()))));
    if (!sheet.isKept(name) && (VAGUE.test(name) || VAGUE_TIME.test(name) || isList))
      refuse(good, `names no single good${isList ? ' (in a list, put ";" between goods)' : ''}`);

    if (counts[good] !== 1 || sheet.isKept(name)) return;
    const hers = new Set(bidders[chooser.get(good)!]!.types[0]!.map(({ goods }) => goods[0]));
    const plain = name.replace(/ ?\([^()]*\)$/, '');
    const meant = goodNames.find(
      (other, at) => counts[at]! > 1 && !hers.has(at) && (other === plain || isSlip(name, other)),
    );
    if (meant !== undefined) refuse(good, `may be a slip for ${quoted(meant)}`);
  });
}

/** "Zoë" and "Zoe" may be one bidder, unless IDs tell them apart. */
export function checkBidderNames(sheet: Sheet, { entries }: Reading, { bidders }: Scenario): void {
  const marked = bidders.filter(
    ({ name }) => /[^\w -]/.test(name) && !name.includes('@') && !sheet.isKept(name),
  );
  if (marked.length === 0 || sheet.columns.some(({ role }) => role === 'ID')) return;
  const spellings = new Map(marked.map(({ name }) => [bare(name), name]));
  const at = bidders.findIndex(
    ({ name }) => (spellings.get(bare(name)) ?? name) !== name && !sheet.isKept(name),
  );
  if (at < 0) return;
  const { name } = bidders[at]!;
  sheet.source.fail(
    `${quoted(name)} and ${quoted(spellings.get(bare(name))!)} may be one bidder; spell them alike, or give --keep ${quoted(name)} if they are two`,
    entries.find(({ bidder }) => bidder === at)?.row.line,
  );
}
