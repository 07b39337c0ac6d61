// The tables of `equilibria`, for the terminal and the page.
import { counted, figure, percent, setText, signed } from '../../report/text.js';
import { declaredText } from '../audit/words.js';
import type { DynamicsResult, ExhaustiveResult, NamedAward } from './document.js';

type Outcome = ExhaustiveResult['outcomes'][number];

function winningsText(awards: readonly NamedAward[]): string {
  const one = ({ chance, risk, ...award }: NamedAward): string =>
    [
      setText(award.goods, award.units),
      chance < 1 - 1e-9 && percent(chance),
      risk > 0 && (risk < 1 ? `(forfeited ${percent(risk)})` : '(forfeited)'),
    ]
      .filter(Boolean)
      .join(' ');
  return awards.map(one).join(', ') || 'nothing';
}

export function outcomeHeading({ welfare, count }: Outcome, at: number): string {
  return `Outcome ${at + 1}: welfare ${figure(welfare)}, in ${counted(count, 'equilibrium', 'equilibria')}`;
}

export const OUTCOME_HEADINGS = ['bidder', 'wins', 'for example by declaring'];

export function outcomeRows({ awards, example }: Outcome, result: ExhaustiveResult): string[][] {
  return example.map(({ bidder, declared, lied, risk }) => {
    const hers = awards.filter((award) => award.bidder === bidder);
    const isCaughtLosing = risk > 0 && hers.every((award) => award.risk === 0);
    return [
      bidder,
      winningsText(hers) + (isCaughtLosing ? ` (caught ${percent(risk)})` : ''),
      lied ? declaredText(declared, result) : 'the truth',
    ];
  });
}

export const STANDING_HEADINGS = ['bidder', '>change', 'wins', 'if all are truthful', 'declares'];

/** Those who lie, gain or lose. */
export function affectedRows(result: DynamicsResult): string[][] {
  const briefly = (awards: readonly NamedAward[], utility: number): string =>
    awards.length > 1 ? `a lottery worth ${figure(utility, 4)}` : winningsText(awards);
  return result.bidders
    .filter(({ lied, change }) => lied || change === 'better' || change === 'worse')
    .map(({ name, declared, lied, awards, truthfulAwards, utility, truthfulUtility, change }) => [
      name,
      change === 'same'
        ? '0'
        : change === 'unclear'
          ? change
          : signed(utility - truthfulUtility, 4),
      briefly(awards, utility),
      briefly(truthfulAwards, truthfulUtility),
      lied ? declaredText(declared, result) : 'the truth',
    ]);
}

export const CYCLE_HEADINGS = ['in the cycle,', 'moves to', '>welfare'];

export function cycleRows(result: DynamicsResult): string[][] {
  const { moves, cycleLength = 0 } = result;
  return moves
    .slice(moves.length - cycleLength)
    .map(({ bidder, declared, welfare }) => [
      bidder,
      declaredText(declared, result),
      welfare === undefined ? '' : figure(welfare),
    ]);
}
