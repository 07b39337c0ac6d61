import { nearlyEqual } from '../market/model/bids.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { namedGoods } from '../market/validation/named-bids.js';
import type { RoundResult } from './events.js';
import { gainUnder, type Totals } from './totals.js';

type Figure = number | boolean | readonly string[];

export interface Failure {
  /** The key under `expect`, such as `utility.north`. */
  readonly what: string;
  readonly expected: Figure;
  readonly actual: Figure;
}

function agree({ expected, actual }: Failure): boolean {
  if (typeof expected === 'object' && typeof actual === 'object') {
    const names = new Set(actual);
    return expected.length === names.size && expected.every((name) => names.has(name));
  }
  if (typeof expected === 'number' && typeof actual === 'number') {
    return nearlyEqual(expected, actual);
  }
  return expected === actual;
}

/** The parts of the scenario's `expect` block that did not come true. */
export function failedExpectations(
  scenario: Scenario,
  totals: Totals,
  last: RoundResult,
): Failure[] {
  const { expect = {}, goodNames, notion } = scenario;
  const names = scenario.bidders.map(({ name }) => name);
  const checks: Failure[] = [];

  function perBidder(
    key: 'awards' | 'utility' | 'lyingPaid',
    of: (at: number, expected: Figure) => Figure,
  ): void {
    for (const [name, expected] of Object.entries<Figure>(expect[key] ?? {})) {
      checks.push({ what: `${key}.${name}`, expected, actual: of(names.indexOf(name), expected) });
    }
  }

  if (expect.caught) {
    const actual = names.filter((_, at) => totals.bidders[at]!.timesCaught > 0);
    checks.push({ what: 'caught', expected: expect.caught, actual });
  }
  perBidder('awards', (at) => namedGoods(last.bidders[at]!.award?.goods ?? [], goodNames));
  perBidder('utility', (at, expected) => {
    const { utility, utilityMargin = 0 } = totals.bidders[at]!;
    return Math.abs(utility - Number(expected)) <= utilityMargin ? expected : utility;
  });
  perBidder('lyingPaid', (at) => gainUnder(notion, totals.bidders[at]!) > 0);
  if (expect.welfare !== undefined) {
    checks.push({ what: 'welfare', expected: expect.welfare, actual: totals.welfare });
  }
  return checks.filter((check) => !agree(check));
}
