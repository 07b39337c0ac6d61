// What `equilibria` found, in sentences that the terminal and the page both use.
import { nameOf } from '../../market/scenario/scenario.js';
import { againstTruth } from '../../report/rounds.js';
import {
  counted,
  duration,
  figure,
  printable,
  sentences,
  signed,
  verifierText,
  withCommas,
  type Sentence,
} from '../../report/text.js';
import type { DynamicsResult, EquilibriaResult, ExhaustiveResult } from './document.js';

const MOST_VALUES_LISTED = 12;

function gameText({ settings }: EquilibriaResult): string {
  return `against ${printable(nameOf(settings.mechanism))}, under ${verifierText(settings.verifier)}`;
}

export function headline(result: EquilibriaResult): string {
  const game = gameText(result);
  if (result.method === 'exhaustive') {
    const { equilibria, outcomes, profiles } = result;
    const among = `among ${counted(profiles, 'profile')} ${game}`;
    return equilibria === 0
      ? `No pure equilibrium ${among}: in each of them somebody gains by another declaration. There is a mixed one; --nfg writes the game for Gambit.`
      : `${counted(equilibria, 'pure equilibrium', 'pure equilibria')} with ${counted(outcomes.length, 'outcome')} ${among}.`;
  }
  const moves = counted(result.moves.length, 'move');
  const start = result.moves.length === 0 ? 'with everybody truthful' : `after ${moves}`;
  const standing = result.certain
    ? 'It is an equilibrium on the declarations below.'
    : `It is an equilibrium only as far as the search can tell, from up to ${counted(result.liesPerTurn, 'lie')} for each bidder.`;
  const unfinished = `Best responses ${game} had not come to rest after ${moves}`;
  return {
    equilibrium: `Converged: ${start}, nobody finds a gain ${game}. ${standing}`,
    cycle: `Cycling: best responses ${game} return to an earlier profile every ${counted(result.cycleLength ?? 0, 'move')}.`,
    budget: `Not converged: the budget ended. ${unfinished}; raise --budget.`,
    time: `Not converged: the time ran out. ${unfinished}.`,
    interrupt: `Not converged: it was interrupted. ${unfinished}.`,
  }[result.stoppedBy];
}

export function pricesText(result: ExhaustiveResult): string {
  const { outcomes, optimum, truthfulWelfare, priceOfAnarchy, priceOfStability } = result;
  const truth = `The truth ${result.truthIsEquilibrium ? 'is' : 'is not'} an equilibrium. Its welfare is ${figure(truthfulWelfare)}, and the optimum is ${figure(optimum)}.`;
  if (priceOfAnarchy === null || priceOfStability === null) return truth;
  return `${truth} The worst equilibrium has ${figure(outcomes.at(-1)!.welfare)} (price of anarchy ${figure(priceOfAnarchy, 4)}), and the best ${figure(outcomes[0]!.welfare)} (price of stability ${figure(priceOfStability, 4)}).`;
}

function cycleText({ moves, cycleLength, welfare }: DynamicsResult): Sentence {
  if (!cycleLength) return undefined;
  const welfares = moves.slice(-cycleLength).flatMap((move) => move.welfare ?? []);
  const low = figure(welfares.reduce((a, b) => Math.min(a, b), welfare));
  const high = figure(welfares.reduce((a, b) => Math.max(a, b), welfare));
  return low !== high && `Within the cycle it runs from ${low} to ${high}.`;
}

export function standingsText(result: DynamicsResult): string {
  const { bidders, liars, welfare, truthfulWelfare, samples, welfareChange, converged } = result;
  const count = (wanted: string): number =>
    bidders.filter(({ change }) => change === wanted).length;
  return sentences(
    `${converged ? 'Welfare' : 'Where it stopped, welfare'} is ${figure(welfare)}, ${againstTruth(welfare, truthfulWelfare)}.`,
    cycleText(result),
    `Of ${counted(bidders.length, 'bidder')}, ${counted(liars, 'lies', 'lie')}; ${counted(count('better'), 'is', 'are')} better off than under truthful play, and ${count('worse')} worse off.`,
    samples !== undefined &&
      welfareChange &&
      `These figures are sampled from ${counted(samples, 'fall')} of the coins: at 95%, the change in welfare lies between ${welfareChange.map((end) => signed(end, 3)).join(' and ')}.`,
    count('unclear') > 0 &&
      `For ${counted(count('unclear'), 'bidder')} the change is too small to tell.`,
  );
}

function choicesText({ grid: { sets, values, maxBids }, settings }: EquilibriaResult): string {
  if (settings.declarations === 'rankings')
    return `a ranking of up to ${Math.min(maxBids, values.length)} of ${settings.knowledge === 'known' ? 'her own' : 'the'} goods`;
  const valued =
    values.length > MOST_VALUES_LISTED
      ? `at one of ${withCommas(values.length)} values from ${figure(values[0]!)} to ${figure(values.at(-1)!)}`
      : values.map((value) => figure(value)).join(', ');
  return `up to ${counted(maxBids, 'bid')} on ${sets}, valued ${valued}`;
}

/** What was searched, and so what the finding does not cover. */
export function scopeText(result: EquilibriaResult): string {
  const choices = `Each bidder may declare the truth, nothing, or ${choicesText(result)}.`;
  if (result.method === 'exhaustive')
    return `${choices} Every profile was played, in ${duration(result.seconds)}. Other declarations could add or remove equilibria.`;
  const { reason, converged, liesTried, turns, settings } = result;
  return sentences(
    choices,
    {
      asked: undefined,
      profiles: `That makes more than ${counted(settings.maxProfiles, 'profile')}, counting each branch of the coins (--max-profiles), so the game was not solved whole.`,
      coins: 'The rule’s coins have too many branches to solve the game whole.',
    }[reason],
    `Bidders moved in listed order from the truth, and tried ${counted(liesTried, 'lie')} in ${counted(turns, 'turn')} and ${duration(result.seconds)}.`,
    converged ? 'There may be others, better or worse.' : 'An equilibrium may exist all the same.',
  );
}
