// Phrases about one bidder that several views share.
import type { BidderResult } from '../../arena/events.js';
import { gainUnder, type BidderTotal } from '../../arena/totals.js';
import { isUnclear } from '../../market/chance/comparison.js';
import type { Bids } from '../../market/model/bids.js';
import type { Bundle } from '../../market/model/bundles.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { namedGoods } from '../../market/validation/named-bids.js';
import { verdictOf, type LieVerdict } from '../../report/rounds.js';
import { setText } from '../../report/text.js';
import { toldApart } from '../draw/figures.js';
import { cell, faint, joined, line, toned } from '../draw/line.js';
import type { Line, Piece, TextStyle } from '../draw/line.js';
import { widest } from '../draw/lists.js';
import { changesIn, type Change } from '../model/changes.js';
import { choiceLine, isRanked, rankingLine, rankingTable } from './ranking.js';

const VERDICT_TONES: Record<LieVerdict, TextStyle> = {
  'did not lie': 'faint',
  'lying paid': 'good',
  'cost her': 'loss',
  'changed nothing': 'plain',
  unclear: 'faint',
  'her cartel paid': 'good',
  'her cartel cost': 'loss',
  'a false name': 'accent',
  caught: 'bad',
  'wrongly caught': 'loss',
  'caught, yet paid': 'good',
};

const MARKS: Record<Change['kind'], readonly [string, TextStyle]> = {
  true: ['=', 'faint'],
  raised: ['▲', 'bad'],
  lowered: ['▼', 'loss'],
  hidden: ['-', 'loss'],
  added: ['+', 'accent'],
};

export function setOf({ goods, units }: Bundle, { goodNames }: Scenario): string {
  return setText(namedGoods(goods, goodNames), units);
}

export function verdictLine(total: BidderTotal, scenario: Scenario, seat: number): Line {
  const verdict = verdictOf(total, scenario, seat);
  return toned(VERDICT_TONES[verdict], verdict);
}

/** On one line: `{york} 9▲13.5` is a true 9 that was declared as 13.5. */
export function declarationLine(type: Bids, declared: Bids, scenario: Scenario): Line {
  if (isRanked(scenario)) return rankingLine(type, declared, scenario);
  const parts = changesIn(type, declared).map((change) => {
    const [mark, tone] = MARKS[change.kind];
    const [truth, claim] = toldApart(change.worth, change.declared);
    const lie = {
      true: '',
      raised: mark + claim,
      lowered: mark + claim,
      hidden: ' hidden',
      added: ` added as ${claim}`,
    }[change.kind];
    return line(faint(`${setOf(change, scenario)} `), truth, toned(tone, lie));
  });
  return parts.length > 0 ? joined(parts, '  ') : faint('no bids');
}

/** A heading, then a line for each change. */
export function changeTable(changes: readonly Change[], scenario: Scenario, room: number): Line[] {
  if (isRanked(scenario)) return rankingTable(changes, scenario, room);
  const sets = changes.map((change) => setOf(change, scenario));
  const values = changes.map(({ worth, declared }) => toldApart(worth, declared));
  const valueWidth = widest(values.flat(), 8, 24) + 1;
  const setWidth = widest(sets, 3, Math.max(3, room - 2 * valueWidth - 11));
  const columns = (set: Piece, truth: Piece, claim: Piece): Line =>
    line(cell(set, setWidth), cell(truth, valueWidth, 'right'), cell(claim, valueWidth, 'right'));
  return [
    columns(faint('set'), faint('truth'), faint('declared')),
    ...changes.map(({ kind }, at) => {
      const [mark, tone] = MARKS[kind];
      const [truth, claim] = values[at]!;
      const change = toned(tone, `  ${mark} ${kind}`);
      return line(columns(sets[at], truth, kind === 'hidden' ? faint('none') : claim), change);
    }),
  ];
}

export function awardLine(
  { award, caught, sittingOut, type }: BidderResult,
  scenario: Scenario,
): Line {
  if (sittingOut) return faint('sat out');
  if (!award) return caught ? toned('bad', '× caught') : faint('won nothing');
  const set = setOf(award, scenario);
  if (isRanked(scenario) && !caught && award.goods.length === 1)
    return line(faint('won '), choiceLine(award, type, scenario));
  return caught ? toned('bad', `× forfeits ${set}`) : line(faint('won '), set);
}

/** How one round went for her. */
export function outcomeLine(
  result: BidderResult,
  { notion, bidders }: Scenario,
  seat: number,
  room: number,
): Line {
  if (result.caught) return toned('bad', '× caught');
  if (result.sittingOut) return faint('sat out');
  if (bidders[seat]!.aliasOf !== undefined)
    return faint(result.lied ? 'bid for her' : 'kept silent');
  if (!result.lied) return faint('told the truth');
  if (isUnclear(result)) return faint('unclear');
  const gain = gainUnder(notion, result);
  const verdict = gain > 0 ? 'lying paid' : gain < 0 ? 'cost her' : 'changed nothing';
  const words = gain < 0 ? 'lying cost' : verdict;
  const full = `${words}, unchecked`;
  return toned(VERDICT_TONES[verdict], result.overstated && full.length <= room ? full : words);
}
