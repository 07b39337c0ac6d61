// A ranking is shown by its places, not by the scores that stand for them.
import { sameBids, sameGoods, type Bid, type Bids } from '../../market/model/bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { declarationText } from '../../report/rounds.js';
import { ordinal } from '../../report/text.js';
import { cell, faint, line, toned, type Line, type Piece, type TextStyle } from '../draw/line.js';
import { widest } from '../draw/lists.js';
import type { Change } from '../model/changes.js';

const MOVES: Record<Change['kind'], readonly [string, TextStyle]> = {
  true: ['', 'faint'],
  raised: ['▲ moved up', 'bad'],
  lowered: ['▼ moved down', 'loss'],
  hidden: ['- left out', 'loss'],
  added: ['+ added', 'accent'],
};

export function isRanked({ declarations }: Scenario): boolean {
  return declarations === 'rankings';
}

/** "2nd", or "-" for a good that is not on the list. */
function placeAmong(values: readonly number[], value: number): string {
  return value > 0 ? ordinal(new Set(values.filter((other) => other > value)).size + 1) : '-';
}

/** Her lie, and then the truth. */
export function rankingLine(type: Bids, declared: Bids, scenario: Scenario): Line {
  const truth = declarationText(type, scenario);
  if (sameBids(type, declared)) return line(truth);
  return line(toned('accent', declarationText(declared, scenario)), faint(`  truly ${truth}`));
}

/** A heading, then a line for each change. They must be all of hers, or the places would be wrong. */
export function rankingTable(
  changes: readonly Change[],
  { goodNames }: Scenario,
  room: number,
): Line[] {
  const names = changes.map(({ goods }) => goodNames[goods[0]!]!);
  const declared = changes.map((each) => each.declared);
  const worths = changes.map((each) => each.worth);
  const nameWidth = widest(names, 6, Math.max(6, room - 29));
  const columns = (place: Piece, name: Piece, truth: Piece): Line =>
    line(cell(place, 7), cell(name, nameWidth), cell(truth, 7, 'right'));
  return [
    columns(faint('place'), faint('good'), faint('truly')),
    ...changes.map((change, at) => {
      const [words, tone] = MOVES[change.kind];
      const places = columns(
        placeAmong(declared, change.declared),
        names[at],
        faint(placeAmong(worths, change.worth)),
      );
      return line(places, toned(tone, `  ${words}`));
    }),
  ];
}

/** "south (2nd)", by her true list. */
export function choiceLine(award: Bid, type: Bids, { goodNames }: Scenario): Line {
  const own = type.find(({ goods }) => sameGoods(goods, award.goods));
  const values = type.map(({ value }) => value);
  const place = own ? placeAmong(values, own.value) : 'unwanted';
  return line(goodNames[award.goods[0]!], faint(` (${place})`));
}
