import { loadSolver } from '../../mechanisms/solver/highs.js';
import { stored } from '../../report/documents/parts.js';
import {
  bestRatio,
  edgesAreLies,
  greedyCycle,
  greedyIsTight,
  priorityBound,
  singleMindedGraph,
} from './checks.js';
import { decided, lieSearch, payingLie, ratioSearch, type Evidence } from './evidence.js';
import {
  demandIsEnough,
  greedyUpperBound,
  knapsackRatio,
  liesInKind,
  surplusOracleLie,
} from './extensions.js';
import type { PaperRow } from './view.js';

interface Entry extends Pick<PaperRow, 'result' | 'claim'> {
  readonly checks: readonly (() => Promise<Evidence>)[];
  /** The documented outcome is that the ratio holds, truthfulness fails, and a repair holds. */
  readonly isRepaired?: true;
  /** A conjecture, which the figures bear on and do not settle. */
  readonly isOpen?: true;
}

function entry(result: string, claim: string, ...checks: Entry['checks']): Entry {
  return { result, claim, checks };
}

const ratio = (name: string) => (): Promise<Evidence> => ratioSearch(name);
const crowded = (name: string) => (): Promise<Evidence> => ratioSearch(name, 'crowded-market');
const lies = (name: string) => (): Promise<Evidence> => lieSearch(name);

const ENTRIES: readonly Entry[] = [
  entry('Proposition 1', 'truthful with verification iff no edge is negative', () =>
    edgesAreLies('proposition-1', false),
  ),
  entry('Theorem 1', 'known sets: truthful iff k-monotone', () => edgesAreLies('theorem-1', true)),
  entry('Theorem 2', 'unknown sets: truthful iff k-set monotone', () =>
    edgesAreLies('theorem-2', true),
  ),
  entry(
    'Proposition 2',
    'for single-minded bidders, verification does what money does',
    singleMindedGraph,
  ),
  entry(
    'Theorem 3',
    'Algorithm 1 has ratio 2(b(r−1)+1)',
    ratio('price-update'),
    crowded('price-update'),
  ),
  entry('Theorem 4', 'Algorithm 1 is truthful', lies('price-update')),
  entry(
    'Theorem 5',
    'Algorithm 2 is truthful, with the same ratio',
    ratio('price-update-top-first'),
    crowded('price-update-top-first'),
    lies('price-update-top-first'),
  ),
  entry(
    'Theorem 6',
    'Algorithms 3 and 4 are universally truthful, with ratio 8/q',
    ratio('rounding'),
    crowded('rounding'),
    lies('rounding'),
    ratio('rounding-top-first'),
    crowded('rounding-top-first'),
    lies('rounding-top-first'),
  ),
  entry(
    'Theorem 7',
    'universally truthful, with ratio O(m^(1/(b+1))·log bm)',
    ratio('rounding-any-size'),
    lies('rounding-any-size'),
  ),
  entry('Theorem 8', 'greedy has ratio min(m,d+1)', ratio('greedy'), greedyIsTight),
  entry('Theorem 9', 'greedy is truthful', lies('greedy')),
  entry('Proposition 3', 'no payments make greedy truthful', () => greedyCycle(-0.79)),
  {
    ...entry(
      'Theorem 10',
      'RandExp is universally truthful, with ratio k',
      ratio('rand-exp'),
      () => payingLie('theorem-10'),
      lies('rand-exp-known'),
    ),
    isRepaired: true,
  },
  entry(
    'Theorem 11',
    'RandPoly is universally truthful, with ratio 2(√m+1)',
    ratio('rand-poly'),
    lies('rand-poly'),
  ),
  entry('Theorem 12', 'no deterministic truthful rule beats 2 (as δ → 0)', () =>
    bestRatio('theorem-12', 'deterministic', 1.990099),
  ),
  entry('Theorem 13', 'no universally truthful rule beats 5/4 (as δ → 0)', () =>
    bestRatio('theorem-13', 'universal', 1.248744),
  ),
  entry('Theorem 14', 'no rule that is truthful in expectation beats 1.09', () =>
    bestRatio('theorem-14', 'expectation', 1.09017),
  ),
  entry('Theorem 15', 'a truthful rule that takes bids one at a time has ratio above (1−δ)d', () =>
    priorityBound('theorem-15'),
  ),
  entry('Corollary 1', 'for 2-minded bidders, above (1−δ)m', () => priorityBound('corollary-1')),
  entry('Theorem 16', 'one that takes bidders one at a time, above (1−δ)m/2', () =>
    priorityBound('theorem-16'),
  ),
  entry('Section 5.2', 'taking the better of two solutions invites lies', () =>
    payingLie('section-5-2'),
  ),
  entry(
    'Section 1.1',
    'the upper bounds need only demand oracles, which ask for value, not surplus',
    demandIsEnough,
    () => liesInKind('price-update', 'courses'),
    surplusOracleLie,
  ),
  entry(
    'Section 3.3.2',
    'monotone rules for generalized single-minded bidders need no money',
    knapsackRatio,
    () => liesInKind('knapsack', 'quantities'),
  ),
  {
    ...entry(
      'Conjecture',
      'Section 5.2: every deterministic truthful rule has ratio Ω(m)',
      () => bestRatio('theorem-12', 'deterministic', 1.990099),
      () => greedyUpperBound('theorem-12'),
    ),
    isOpen: true,
  },
  entry(
    'Proofs',
    'for all real values, no lie pays against the truthful rules, nor for k = 1 against the others',
    ...['greedy', 'price-update', 'price-update-top-first', 'rand-poly', 'serial-dictatorship'].map(
      (name) => decided(name, [2, 2, 2], { verdict: 'proved' }),
    ),
    decided('optimal', [3, 2, 1], { verdict: 'proved' }),
  ),
  entry(
    'Worst ratios',
    'greedy’s is 2 on 2 goods, and single-minded greedy-sqrt’s is √3 on 3',
    decided('greedy', [2, 2, 2], { verdict: 'proved', ratio: 2 }),
    decided('greedy-sqrt', [3, 3, 1], { verdict: 'proved', ratio: Math.sqrt(3) }),
  ),
  entry(
    'Refutations',
    'two bids, or no verifier, are enough for a lie to pay',
    ...['optimal', 'greedy-sqrt', 'best-of-two', 'rand-exp'].map((name) =>
      decided(name, [2, 2, 2], { verdict: 'manipulable' }),
    ),
    decided('greedy', [2, 2, 2], { verdict: 'manipulable', verifier: 'none' }),
  ),
];

/** The verdict of a row that came out as documented. */
function verdictOf({ isOpen, isRepaired }: Entry, evidence: readonly Evidence[]): string {
  if (isOpen) return 'open';
  const searched = evidence.flatMap((each) => each.searched ?? []);
  if (isRepaired)
    return `ratio: no counterexample in ${searched[0]}. Truthfulness FAILS. The repair: no counterexample in ${searched[1]}`;
  const usual =
    searched.length > 0
      ? `no counterexample in ${[...new Set(searched)].join(' and ')}`
      : 'reproduced';
  const isPartly = evidence.some(({ holds }) => holds === undefined);
  return isPartly ? `ratio: measured, not checked. Truthfulness: ${usual}` : usual;
}

/** One row for each result that can be computed, each computed now. */
export async function* paperRows(): AsyncGenerator<PaperRow> {
  await loadSolver();
  for (const each of ENTRIES) {
    const evidence: Evidence[] = [];
    for (const check of each.checks) evidence.push(await check());
    const asDocumented = evidence.every(({ holds }) => holds !== false);
    yield {
      result: each.result,
      claim: each.claim,
      figure: evidence.map(({ figure }) => figure).join('; '),
      verdict: asDocumented ? verdictOf(each, evidence) : 'not as documented',
      asDocumented,
      commands: evidence.flatMap(({ commands }) =>
        commands.map((command) => `bluffbox ${command}`),
      ),
      witness: stored(evidence.find(({ witness }) => witness)?.witness)?.scenario,
    };
  }
}
