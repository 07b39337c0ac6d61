// From the prover's suspects to an ordinary witness: judged, shrunk and replayed as the audit's are.
import { Arena } from '../../arena/arena.js';
import type { Conclusion } from '../../audit/conclusion.js';
import { noFindings } from '../../audit/findings.js';
import type { Judgement } from '../../audit/judge.js';
import { slownessOf } from '../../tasks/setup/slowness.js';
import { concludeNow } from '../audit/audit.js';
import { conclude } from '../audit/conclude.js';
import type { Concluding } from '../audit/convictions.js';
import { prepareAudit, type PreparedAudit } from '../audit/plan.js';
import { replay, unrepeatable } from '../audit/replay.js';
import type { Domain } from '../../kinds/generation/domain.js';
import { bestFirst, monotone, sameBids } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import { breachOf } from '../../market/model/form.js';
import { asWritten, scriptOf } from '../../market/scenario/written.js';
import { GuardedRule, inBatch } from '../../plugins/guard.js';
import type { Outside } from '../../prover/outside.js';
import type { Proof, Refutation } from '../../prover/proof.js';
import { sizeOf, type Size } from '../../prover/sizes.js';
import { OVERRIDES } from '../../tasks/setup/load.js';
import { hasMemory, someMarketIn } from '../../tasks/setup/memory.js';
import { PATIENCE } from '../../tasks/setup/patience.js';
import { FORM, given } from '../../tasks/setup/settings.js';
import { searchOutside } from './outside.js';
import type { PreparedProof } from './plan.js';

export type Refuting = PreparedProof & Pick<Concluding, 'onFault'>;

/** Of the markets up to that size, or else of the audit's usual ones. */
function auditFor({ rule, options }: PreparedProof, size: Size | undefined): PreparedAudit {
  const upTo = (most: number): readonly [number, number] => [1, most];
  const domain = size && {
    bidders: upTo(size.bidders),
    goods: upTo(size.goods),
    supply: upTo(size.supply),
    maxBids: size.maxBids,
  };
  return prepareAudit(rule, {
    ...given({ ...OVERRIDES, ...PATIENCE, ...FORM }, options),
    ...domain,
    values: options.values,
    kind: options.kind,
    maxGroups: 0,
  });
}

/** A process shows only by an answer whether it has memory. */
export function hearRule(proof: PreparedProof): void {
  const { mechanism } = proof.rule;
  if (mechanism instanceof GuardedRule && mechanism.isYetToAnswer)
    hasMemory(mechanism, () => someMarketIn(auditFor(proof, proof.size).plan.scope));
}

function refutationIn(
  { convictions, witness, fault }: Conclusion,
  foundBy: Refutation['foundBy'],
): Refutation | undefined {
  return (
    witness && {
      judgement: convictions[0]!,
      scenario: witness.scenario,
      foundBy,
      lyingRivals: [],
      fault,
    }
  );
}

export function refutationAmongTruthful(
  proof: Refuting,
  judgement: Judgement,
  foundBy: Refutation['foundBy'] = 'prover',
): Refutation | undefined {
  const findings = { ...noFindings(), suspects: [judgement] };
  return refutationIn(
    conclude(
      auditFor(proof, sizeOf(judgement.market)),
      { findings, seconds: 0 },
      { onFault: proof.onFault },
    ),
    foundBy,
  );
}

/** A rival whose declaration could be no type gets the nearest one that could, and is scripted. */
export function refutationAmongLiars(
  { rule: { mechanism }, rules }: PreparedProof,
  judgement: Judgement,
): Refutation {
  const { market, members } = judgement;
  const acted = replay(judgement, rules, mechanism);
  const lyingRivals: string[] = [];
  const bidders = acted.bidders.map((bidder, at) => {
    const declared = market.bids[at]!;
    const bounded = declared.map((bid) => ({
      ...bid,
      value: Math.min(bid.value, market.valueBound / (market.wants?.[at] ?? 1)),
    }));
    const type = monotone(asWritten(market, at, bounded)).filter(
      (bid) => bundleSize(bid) <= market.maxSetSize,
    );
    if (sameBids(bestFirst(type), declared)) return bidder;
    lyingRivals.push(bidder.name);
    const types = [breachOf(market.form ?? {}, type) ? [] : type];
    return { ...bidder, types, strategy: scriptOf(declared, market.goodNames) };
  });
  const scenario = { ...acted, bidders };
  const record = inBatch(mechanism, () => new Arena(scenario, mechanism).playRound()!);
  const { utility, honestUtility } = record.bidders[members[0]!.bidder]!;
  if (!(utility > honestUtility)) throw unrepeatable(mechanism, judgement);
  return { judgement, scenario, foundBy: 'prover', lyingRivals };
}

const secondsFor = ({ options: { time } }: PreparedProof): number | undefined =>
  time && Math.max(1, time / 4);

/** Doubles are not reals, and what cannot be followed can still be searched. */
export function sideAudit(
  proof: Refuting,
  size: Size | undefined,
  lies: number,
): { liesTried: number; refutation: Refutation | undefined } {
  const audit = auditFor(proof, size);
  const budget = Math.ceil(lies / slownessOf(proof.rule.mechanism));
  const time = secondsFor(proof);
  const conclusion = concludeNow(
    { ...audit, time, plan: { ...audit.plan, budget } },
    undefined,
    proof.onFault,
  );
  return {
    liesTried: conclusion.findings.liesTried,
    refutation: refutationIn(conclusion, 'audit'),
  };
}

/** With room for one bid more than the form takes, and for its good unless the user limited those. */
function pastTheForm(domain: Domain, { options }: PreparedProof): Domain {
  const maxBids = domain.form!.length![1] + 1;
  const goods = options.goods ?? Math.max(domain.goods[1], maxBids);
  return { ...domain, maxBids, goods: [domain.goods[0], goods] };
}

/** Each kind of market gets that many lies, and a share of the time. */
export function outsideAudit(
  proof: Refuting,
  size: Size,
  outside: readonly Outside[],
  lies: number,
): Pick<Proof, 'liesOutside' | 'refutation'> {
  const { domain } = auditFor(proof, size).plan.scope as { domain: Domain };
  const share = {
    lies: Math.ceil(lies / slownessOf(proof.rule.mechanism)),
    seconds: (secondsFor(proof) ?? Infinity) / outside.length,
  };
  const liesOutside: Proof['liesOutside'] = {};
  for (const what of outside) {
    const sizes = what === 'true lists longer than the form' ? pastTheForm(domain, proof) : domain;
    const { liesTried, conviction } = searchOutside(proof, what, sizes, share);
    liesOutside[what] = liesTried;
    const refutation = conviction && refutationAmongTruthful(proof, conviction, 'audit');
    if (refutation) return { liesOutside, refutation };
  }
  return { liesOutside, refutation: undefined };
}
