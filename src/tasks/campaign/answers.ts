// Some of the rules' answers, which a checkpoint keeps. A rule's code may stay the same while a file
// that it reads, or a package that it uses, does not.
import { randomEdit } from '../../kinds/lies/edits.js';
import { legalise, liarViewOf } from '../../kinds/registry.js';
import { keyedCoins } from '../../market/chance/coins.js';
import { Random } from '../../market/chance/random.js';
import { roundOf } from '../../market/model/allocator.js';
import { auctionWith, type Auction, type Market } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import { declarationSpaceOf } from '../../market/model/declarations.js';
import { auctionOf } from '../../market/model/deviation.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { RuleFault } from '../../plugins/fault.js';
import { digestOf } from '../../plugins/fingerprint.js';
import { TimedOut, supervise, type Limits } from '../../plugins/watchdog.js';
import type { SpotCheck, Work } from './job.js';

const [FEWEST_ANSWERS, MOST_ANSWERS] = [4, 64];
const ENOUGH_MILLISECONDS = 1000;
// They are written again with every save.
const ENOUGH_CHARACTERS = 200_000;
const MOST_LIARS = 8;

export type KeptAnswer = SpotCheck & { readonly digest: string };

export function truthIn(market: Auction): SpotCheck {
  return { auction: auctionWith(market, market.bids) };
}

export function liesIn(market: Market, seed: number, number: number): SpotCheck {
  const random = new Random(seed, 'answers', number);
  const liars = random.shuffled(range(market.bids.length)).slice(0, number % MOST_LIARS);
  return {
    lies: liars.map((bidder) => {
      const { bids } = randomEdit(market.bids[bidder]!, liarViewOf(market, bidder), random);
      return { bidder, lie: legalise(bids, declarationSpaceOf(market, bidder)) };
    }),
  };
}

function auctionIn(question: SpotCheck, { market }: Work<unknown>): Auction {
  return 'auction' in question
    ? question.auction
    : auctionOf({ market: market!, members: question.lies });
}

function digestFor(auction: Auction, number: number, rules: readonly Mechanism[]): string {
  const answers = rules.flatMap((rule) => {
    // A rule with chance of its own is known by its code alone.
    if (rule.nondeterministic) return [];
    const { awards, memory } = roundOf(rule, auction, keyedCoins(['answers', number]));
    const won = awards.map((bid) => bid && [bid.goods, bid.units]);
    return memory === undefined ? won : [...won, memory];
  });
  return digestOf(JSON.stringify(answers));
}

/** Fewer of a slow rule or of large markets. */
export function takeAnswers(
  work: Work<unknown>,
  rules: readonly Mechanism[],
  limits: Limits,
): KeptAnswer[] {
  const kept: KeptAnswer[] = [];
  const end = performance.now() + ENOUGH_MILLISECONDS;
  function take(): void {
    for (let number = 0, size = 0; number < MOST_ANSWERS && size < ENOUGH_CHARACTERS; number++) {
      if (number >= FEWEST_ANSWERS && performance.now() > end) return;
      const question = work.question(number);
      kept.push({ ...question, digest: digestFor(auctionIn(question, work), number, rules) });
      size += JSON.stringify(question).length;
    }
  }
  try {
    supervise(take, limits);
  } catch (error) {
    // The campaign itself reports a fault, so that its result is the same with no checkpoint.
    if (!(error instanceof RuleFault || error instanceof TimedOut)) throw error;
  }
  return kept;
}

export function answersHold(
  kept: readonly KeptAnswer[],
  work: Work<unknown>,
  rules: readonly Mechanism[],
): boolean {
  return kept.every(
    (answer, number) => answer.digest === digestFor(auctionIn(answer, work), number, rules),
  );
}
