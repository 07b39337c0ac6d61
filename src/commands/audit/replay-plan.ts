// A plan as a scripted scenario, which the real arena acts out before it is reported.
import { Arena } from '../../arena/arena.js';
import type { RoundRecord } from '../../arena/events.js';
import { NO_TOTALS, addRound, gainUnder, type Totals } from '../../arena/totals.js';
import { averagedOverRuns, mayDependOnHistory } from '../../arena/whole-runs.js';
import type { Judgement } from '../../audit/judge.js';
import { horizonOf } from '../../audit/searches/plans/judge.js';
import { range, sameAward, sameBids } from '../../market/model/bids.js';
import { NO_VERIFIER, type Rules, type Scenario } from '../../market/scenario/scenario.js';
import { asWritten, scenarioOfMarket } from '../../market/scenario/written.js';
import { namedBids } from '../../market/validation/named-bids.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { askedTwice, inBatch } from '../../plugins/guard.js';
import { expectingGain, unrepeatable } from './replay.js';

// The most rounds, times bidders, to play in looking for a seed whose inspections let the plan pay.
const LUCK_WORK = 50_000;

/** It expects the plan to pay, as the judge found. */
export function scenarioOfPlan(
  { market, members, draws, plan }: Judgement,
  rules: Rules,
): Scenario {
  const { types, declared, seed } = plan!;
  // The search drew its lots by position, and not by name.
  const honest = scenarioOfMarket(market, { ...rules, seed, lottery: undefined }, 'witness');
  const declare = declared.map((bids) => namedBids(bids, market.goodNames));
  const bidders = honest.bidders.map((bidder, at) => {
    const schedule = types!.map((all) => asWritten(market, at, all[at]!));
    const varies = schedule.some((type) => !sameBids(type, schedule[0]!));
    return {
      ...bidder,
      ...(varies && { types: schedule, isScheduled: true as const }),
      ...(at === members[0]!.bidder && { strategy: { name: 'scripted', parameters: { declare } } }),
    };
  });
  const expect = { lyingPaid: { [bidders[members[0]!.bidder]!.name]: true } };
  return {
    ...honest,
    bidders,
    rounds: declared.length,
    coins: new Map(rules.notion === 'universal' ? draws : []),
    expect,
  };
}

export function replayPlan(judgement: Judgement, rules: Rules, mechanism: Mechanism): Scenario {
  const horizon = horizonOf(judgement, judgement.plan!);
  const { bidder, length } = horizon;
  const witness = scenarioOfPlan(judgement, rules);
  function play(scenario: Scenario): RoundRecord[] {
    return inBatch(mechanism, () => {
      const arena = new Arena({ ...scenario, notion: 'universal' }, askedTwice(mechanism));
      return range(length).map(() => arena.playRound()!);
    });
  }
  const agrees = (scenario: Scenario): boolean =>
    play({ ...scenario, verifier: NO_VERIFIER }).every(({ bidders }, at) => {
      const { honest, lying } = judgement.plan!.awards![at]!;
      const { award, honestUtility } = bidders[bidder]!;
      return sameAward(award, lying) && honestUtility === horizon.valuationIn(at).worth(honest);
    });
  const totalsOf = (scenario: Scenario): Totals => play(scenario).reduce(addRound, NO_TOTALS);

  if (!agrees({ ...witness, coins: new Map(judgement.draws) }))
    throw unrepeatable(mechanism, judgement);
  if (rules.notion === 'expectation')
    return expectingGain(witness, judgement, expectedTotals(witness, mechanism, totalsOf(witness)));
  for (const later of range(Math.ceil(LUCK_WORK / length / witness.bidders.length))) {
    const scenario = { ...witness, seed: witness.seed + later };
    if (
      gainUnder('universal', totalsOf(scenario).bidders[bidder]!) > 0 &&
      (later === 0 || agrees(scenario))
    )
      return scenario;
  }
  return expectingGain(witness, judgement, totalsOf(witness));
}

/** As `run` gives them. Averaging each round is costly, so it is skipped if whole runs are averaged. */
function expectedTotals(scenario: Scenario, mechanism: Mechanism, drawn: Totals): Totals {
  return inBatch(mechanism, () => {
    const averaged = mayDependOnHistory(scenario, mechanism)
      ? averagedOverRuns(drawn, scenario, mechanism, {})
      : drawn;
    if (averaged.wholeRuns) return averaged;
    const arena = new Arena(scenario, mechanism);
    return range(scenario.rounds).reduce(
      (totals) => addRound(totals, arena.playRound()!),
      NO_TOTALS,
    );
  });
}
