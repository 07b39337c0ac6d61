// No witness is reported until the real agents, bus and verifier have acted it out.
import { Arena } from '../../arena/arena.js';
import { inspectionCoins } from '../../arena/officials.js';
import type { Ruling } from '../../audit/judge.js';
import { isExposed, sameAward } from '../../audit/outcome.js';
import { scenarioOfCase } from '../../audit/witness.js';
import { deviate } from '../../market/model/auction.js';
import { nearlyEqual } from '../../market/model/bids.js';
import { pinnedCoins } from '../../market/chance/coins.js';
import type { Rules, Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { RuleFault } from '../../plugins/fault.js';
import { GuardedRule, inBatch } from '../../plugins/guard.js';

const MOST_SEEDS = 100_000;

/** A lie that pays on average is best shown in a round in which nobody inspects her. */
function uninspectedSeed(ruling: Ruling, { seed, verifier }: Rules): number {
  if (!isExposed(ruling.market.bids[ruling.bidder]!, ruling.lying, verifier)) return seed;
  const name = ruling.market.bidderNames[ruling.bidder]!;
  for (let other = seed; other < seed + MOST_SEEDS; other++) {
    if (!inspectionCoins(other, 1).flip(name, verifier.inspect)) return other;
  }
  return seed;
}

/** A user's rule that changes its mind has a fault. A built-in one that does shows ours. */
export function unrepeatable(mechanism: Mechanism, { market, bidder, lie, draws }: Ruling): Error {
  if (!(mechanism instanceof GuardedRule)) return new Error('a witness did not replay');
  const fault =
    'answered differently on the same input and coins, when a lie that paid was replayed';
  return new RuleFault({
    rule: mechanism.name,
    fault,
    auction: deviate(market, bidder, lie),
    draws,
  });
}

export function checkRepeatable(
  mechanism: Mechanism,
  { market, bidder, lie, draws }: Ruling,
): void {
  if (!(mechanism instanceof GuardedRule)) return;
  for (const declared of [market.bids[bidder]!, lie]) {
    mechanism.thoroughly(() =>
      mechanism.allocate(deviate(market, bidder, declared), pinnedCoins(new Map(draws))),
    );
  }
}

/** Returns the witness as a scenario. */
export function replay(ruling: Ruling, rules: Rules, mechanism: Mechanism): Scenario {
  checkRepeatable(mechanism, ruling);
  const scenario = scenarioOfCase(
    ruling,
    { ...rules, seed: uninspectedSeed(ruling, rules) },
    'witness',
  );
  const record = inBatch(mechanism, () => new Arena(scenario, mechanism).playRound()!);
  const { utility, honestUtility, award, lied } = record.bidders[ruling.bidder]!;
  const agrees =
    rules.notion === 'universal'
      ? honestUtility === ruling.honestUtility && sameAward(award, ruling.lying.shares[0]!.award)
      : !record.exact ||
        (nearlyEqual(utility, ruling.lyingUtility) &&
          nearlyEqual(honestUtility, ruling.honestUtility));
  if (!lied || !agrees) throw unrepeatable(mechanism, ruling);
  return scenario;
}
