// No witness is reported until the real agents, bus and verifier have acted it out.
import { Arena } from '../../arena/arena.js';
import type { RoundRecord } from '../../arena/events.js';
import { inspectionCoins } from '../../arena/officials.js';
import { NO_TOTALS, addRound, gainUnder, type Totals } from '../../arena/totals.js';
import type { Judgement, Payoff } from '../../audit/judge.js';
import { isExposed } from '../../audit/outcome.js';
import { valuationOf } from '../../kinds/registry.js';
import { pinnedCoins } from '../../market/chance/coins.js';
import { marginOf } from '../../market/chance/comparison.js';
import { samplesFor } from '../../market/chance/expectation.js';
import { awardsOf } from '../../market/model/allocator.js';
import { countBids, nearlyEqual, sameAward, sameBids } from '../../market/model/bids.js';
import { auctionOf, seatsOf, type Deviation } from '../../market/model/deviation.js';
import { honestUnder } from '../../market/model/form.js';
import type { Rules, Scenario } from '../../market/scenario/scenario.js';
import { scenarioOfDeviation } from '../../market/scenario/written.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { CHANGED_ANSWER, RuleFault } from '../../plugins/fault.js';
import { GuardedRule, inBatch } from '../../plugins/guard.js';
import { worstPenalties } from '../../verifier/utility.js';
import { isExact, verifierFor } from '../../verifier/verifier.js';
import { memberNames } from './witness.js';

const MOST_SEEDS = 100_000;

/** A lie that pays on average is best shown in a round in which nobody inspects the liars. */
function uninspectedSeed(judgement: Judgement, { seed, verifier }: Rules): number {
  if (!isExact(verifier)) return seed;
  const { market, members } = judgement;
  const names = memberNames(judgement).filter((_, at) => {
    const { bidder, lying } = members[at]!;
    return isExposed(valuationOf(market, bidder), lying, verifierFor(verifier));
  });
  for (let other = seed; other < seed + MOST_SEEDS; other++) {
    if (!names.some((name) => inspectionCoins(other, 1).flip(name, verifier.inspect))) return other;
  }
  return seed;
}

/** If a user's rule changes its answer, that is its fault. If a built-in one does, it is our bug. */
export function unrepeatable(mechanism: Mechanism, deviation: Deviation): Error {
  if (!(mechanism instanceof GuardedRule)) return new Error('a witness did not replay');
  const fault = `${CHANGED_ANSWER}, when a lie that paid was replayed`;
  const { draws } = deviation;
  return new RuleFault({ rule: mechanism.name, fault, auction: auctionOf(deviation), draws });
}

export function checkRepeatable(mechanism: Mechanism, deviation: Deviation): void {
  if (!(mechanism instanceof GuardedRule) || mechanism.nondeterministic) return;
  for (const members of [[], deviation.members]) {
    const auction = auctionOf({ ...deviation, members });
    mechanism.thoroughly(() => awardsOf(mechanism, auction, pinnedCoins(new Map(deviation.draws))));
  }
}

/** The lie as a scenario, with the patience that its gain allows for. */
export function scenarioOfLie(judgement: Judgement, rules: Rules, name = 'witness'): Scenario {
  const scenario = scenarioOfDeviation(judgement, rules, name);
  if (judgement.members.every(({ banCost }) => banCost === 0)) return scenario;
  return { ...scenario, verifier: { ...scenario.verifier, patience: rules.verifier.patience } };
}

/**
 * Makes `run` fail once the lie no longer pays. If a run has too few samples to show the gain, the
 * scenario expects the utility that those samples gave instead.
 */
export function expectingGain(
  scenario: Scenario,
  { members }: Judgement,
  totals: Totals,
): Scenario {
  const liars = members.map(({ bidder }) => ({
    name: scenario.bidders[bidder]!.name,
    ...totals.bidders[bidder]!,
  }));
  const gainers = liars.filter((liar) => gainUnder(scenario.notion, liar) > 0);
  const expect =
    gainers.length > 0
      ? { lyingPaid: Object.fromEntries(gainers.map(({ name }) => [name, true])) }
      : { utility: Object.fromEntries(liars.map(({ name, utility }) => [name, utility])) };
  return { ...scenario, expect };
}

/** The witness as the judge found it, for a rule that can no longer be asked. */
export function withoutReplay(judgement: Judgement, rules: Rules): Scenario {
  const scenario = scenarioOfLie(judgement, { ...rules, seed: uninspectedSeed(judgement, rules) });
  const gainers = judgement.members.filter(({ gain }) => gain > 0);
  const paid = gainers.map(({ bidder }) => [scenario.bidders[bidder]!.name, true] as const);
  return { ...scenario, expect: { lyingPaid: Object.fromEntries(paid) } };
}

/**
 * Nothing can replay a rule's own chance, and every run samples it anew. So the witness expects the
 * lie to pay only where that is twice what the samples of a run could leave in doubt.
 */
function withOwnChance(judgement: Judgement, rules: Rules): Scenario {
  const { market, members } = judgement;
  const samples = samplesFor(countBids(market.bids));
  function isPlain({ bidder, gain }: Payoff): boolean {
    const valuation = valuationOf(market, bidder);
    const names = members.filter((member) => member.bidder === bidder);
    const spread =
      2 * valuation.ceiling + worstPenalties(verifierFor(rules.verifier), names, valuation);
    return gain > 2 * marginOf(spread / 2, spread, 2, samples);
  }
  const scenario = withoutReplay(judgement, rules);
  return members.every(isPlain) ? scenario : { ...scenario, expect: undefined };
}

/** The witness and its round, on a seed whose inspections let the lie pay, if one is found. */
function playedWithLuck(
  judgement: Judgement,
  rules: Rules,
  mechanism: Mechanism,
  name?: string,
): [Scenario, RoundRecord] {
  const first = uninspectedSeed(judgement, rules);
  const restsOnLuck = rules.notion === 'universal' && !isExact(rules.verifier);
  const last =
    first + (restsOnLuck ? Math.ceil(MOST_SEEDS / 10 / judgement.market.bids.length) : 0);
  for (let seed = first; ; seed++) {
    const scenario = scenarioOfLie(judgement, { ...rules, seed }, name);
    const record = inBatch(mechanism, () => new Arena(scenario, mechanism).playRound()!);
    const pays = ({ bidder, gain }: Payoff): boolean =>
      gain === 0 || gainUnder(rules.notion, record.bidders[bidder]!) > 0;
    if (seed === last || judgement.members.every(pays)) return [scenario, record];
  }
}

/** Returns the witness as a scenario. */
export function replay(
  judgement: Judgement,
  rules: Rules,
  mechanism: Mechanism,
  name?: string,
): Scenario {
  if (mechanism.nondeterministic) return withOwnChance(judgement, rules);
  checkRepeatable(mechanism, judgement);
  const [scenario, record] = playedWithLuck(judgement, rules, mechanism, name);
  // Under noise, the judge has the truth's average over inspections and bans, which one round cannot show.
  const isTruthAtRisk = Boolean(rules.verifier.noise);
  const seats = seatsOf(judgement);
  function agrees(payoff: Payoff, at: number): boolean {
    const { utility, honestUtility } = record.bidders[payoff.bidder]!;
    const { award, declared } = record.bidders[seats[at]!]!;
    if (!sameBids(declared, honestUnder(scenario.form, payoff.lie))) return false;
    if (record.exact === false) return true;
    return rules.notion === 'universal'
      ? (isTruthAtRisk || honestUtility === payoff.honestUtility) &&
          sameAward(award, payoff.lying.shares[0]!.award)
      : nearlyEqual(utility, payoff.lyingUtility + payoff.banCost) &&
          (isTruthAtRisk || nearlyEqual(honestUtility, payoff.honestUtility));
  }
  if (!judgement.members.every(agrees)) throw unrepeatable(mechanism, judgement);
  return expectingGain(scenario, judgement, addRound(NO_TOTALS, record));
}
