// Some of the rules' answers, which a checkpoint keeps. A rule's code may stay the same while a file
// that it reads, or a package that it uses, does not.
import { marketOfShard } from '../../commands/compare/sweep-plan.js';
import { randomEdit } from '../../kinds/lies/edits.js';
import { kindFor, legalise, liarViewOf } from '../../kinds/registry.js';
import { keyedCoins } from '../../market/chance/coins.js';
import { Random } from '../../market/chance/random.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith, type Auction } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import { declarationSpaceOf } from '../../market/model/declarations.js';
import { auctionOf, type Misreport } from '../../market/model/deviation.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { RuleFault } from '../../plugins/fault.js';
import { digestOf } from '../../plugins/fingerprint.js';
import { TimedOut, supervise, type Limits } from '../../plugins/watchdog.js';
import type { Job } from './job.js';

const [FEWEST_ANSWERS, MOST_ANSWERS] = [4, 64];
const ENOUGH_MILLISECONDS = 1000;
// They are written again with every save.
const ENOUGH_CHARACTERS = 200_000;
const MOST_LIARS = 8;

/** Kept whole, so that a later release need not draw the same ones. Lies are in the job's own market. */
type Question = { readonly auction: Auction } | { readonly lies: readonly Misreport[] };

export type KeptAnswer = Question & { readonly digest: string };

function questionFor(job: Job, number: number): Question {
  const plain = (market: Auction): Question => ({ auction: auctionWith(market, market.bids) });
  if (job.kind === 'sweep') return plain(marketOfShard(job.plan, number));
  const { scope, seed } = job.plan;
  const random = new Random(seed, 'answers', number);
  if ('domain' in scope) {
    const { domain } = scope;
    return plain(kindFor(domain).drawMarket({ domain, reach: 1, mayRepeat: true, random }).market);
  }
  const { market } = scope;
  const liars = random.shuffled(range(market.bids.length)).slice(0, number % MOST_LIARS);
  return {
    lies: liars.map((bidder) => {
      const { bids } = randomEdit(market.bids[bidder]!, liarViewOf(market, bidder), random);
      return { bidder, lie: legalise(bids, declarationSpaceOf(market, bidder)) };
    }),
  };
}

function auctionIn(question: Question, job: Job): Auction {
  if ('auction' in question) return question.auction;
  if (job.kind === 'sweep' || 'domain' in job.plan.scope) throw new Error('a lie has no market');
  return auctionOf({ market: job.plan.scope.market, members: question.lies });
}

function digestFor(auction: Auction, number: number, rules: readonly Mechanism[]): string {
  const awards = rules.map((rule) => awardsOf(rule, auction, keyedCoins(['answers', number])));
  return digestOf(JSON.stringify(awards.flat().map((bid) => bid && [bid.goods, bid.units])));
}

/** Fewer of a slow rule or of large markets. */
export function takeAnswers(job: Job, rules: readonly Mechanism[], limits: Limits): KeptAnswer[] {
  const kept: KeptAnswer[] = [];
  const end = performance.now() + ENOUGH_MILLISECONDS;
  function take(): void {
    for (let number = 0, size = 0; number < MOST_ANSWERS && size < ENOUGH_CHARACTERS; number++) {
      if (number >= FEWEST_ANSWERS && performance.now() > end) return;
      const question = questionFor(job, number);
      kept.push({ ...question, digest: digestFor(auctionIn(question, job), number, rules) });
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
  job: Job,
  rules: readonly Mechanism[],
): boolean {
  return kept.every(
    (answer, number) => answer.digest === digestFor(auctionIn(answer, job), number, rules),
  );
}
