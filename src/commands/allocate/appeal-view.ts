import { nameOf, type Scenario } from '../../market/scenario/scenario.js';
import { counted, figure, ordinal, sentences, setText, withCommas } from '../../report/text.js';
import { list, paragraph, type View } from '../../report/view.js';
import type { Appeal, Award, CutOff } from './document.js';

function goodsText({ goods, units, rank }: Pick<Award, 'goods' | 'units' | 'rank'>): string {
  const set = goods.length === 1 && !units ? goods[0]! : setText(goods, units);
  return rank ? `${set} (${ordinal(rank)} choice)` : set;
}

function cutOffText({ by, last, hers, tiedOn, columns }: CutOff): string {
  const tie = tiedOn ? `She was equal in ${tiedOn} with the last who got in. ` : '';
  switch (by) {
    case 'priority': {
      const cells = (side: 'last' | 'hers'): string =>
        columns
          ? ` (${columns.map((each) => `${each.header} ${each[side] || 'empty'}`).join(', ')})`
          : '';
      return `The cut-off was ${ordinal(last)} in priority${cells('last')}, and she is ${ordinal(hers)}${cells('hers')}.`;
    }
    case 'value':
      return `The lowest bid that got in was ${figure(last)}, and hers was ${figure(hers)}.`;
    case 'ticket':
      return `${tie}The last ticket to get in was number ${withCommas(last)}, and hers was number ${withCommas(hers)}.`;
    case 'listed-order':
      return `${tie}The order of the list decided: the last to get in stood ${ordinal(last)}, and she stands ${ordinal(hers)}.`;
  }
}

function obstacleText(obstacle: Appeal['betterChoices'][number], rule: string): string {
  switch (obstacle.reason) {
    case 'fixed':
      return 'her place was fixed beforehand.';
    case 'barred':
      return `she is barred from ${obstacle.good}.`;
    case 'closed':
      return `${obstacle.good} has no places.`;
    case 'clash':
      return `it clashes with her ${obstacle.good}.`;
    case 'not-opened':
      return `it did not open, and would need at least ${obstacle.min}.`;
    case 'minimums':
      return 'with her there, a minimum could not have been reached.';
    case 'rule':
      return `it has room, but ${rule} did not give it to her. --explain shows the steps, with other people’s names.`;
    case 'full':
    case 'group-full': {
      const { good, group, places, setAside, hers = 0, inEarlierRounds, cutOff } = obstacle;
      const limit = counted(places, 'place');
      const aside = setAside > 0 ? `, ${withCommas(setAside)} of them fixed or reserved` : '';
      const decider = cutOff
        ? cutOffText(cutOff)
        : inEarlierRounds
          ? 'It was filled by people who had put it higher on their lists, before her turn to ask.'
          : setAside + hers < places && `No cut-off accounts for who got in: ${rule} chose.`;
      const full =
        group === undefined
          ? `${obstacle.goods.length > 1 ? good : 'it'} is full, with ${limit}`
          : `it has room, but ${group} is at the limit of ${limit}`;
      const own = hers > 0 && `She has ${withCommas(hers)} of them herself.`;
      return sentences(`${full}${aside}.`, own, decider);
    }
  }
}

export function appealView(
  { mechanism }: Scenario,
  { bidder, award, answered, betterChoices, seed }: Appeal,
): View {
  const rule = nameOf(mechanism);
  return [
    paragraph(
      `Under ${rule}${seed === undefined ? '' : `, on the seed ${seed}`}, ${bidder} gets ${award ? goodsText(award) : 'nothing'}.`,
      award?.fixed && 'That was fixed beforehand.',
      award?.unlistedGoods &&
        !award.fixed &&
        `She did not list ${award.unlistedGoods.join(', ')}, which was filled in.`,
      !answered && 'Her list is empty.',
      answered && betterChoices.length === 0 && 'She listed nothing better.',
    ),
    list(betterChoices.map((choice) => `${goodsText(choice)}: ${obstacleText(choice, rule)}`)),
  ];
}
