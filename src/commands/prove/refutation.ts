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
import type { Scenario } from '../../market/scenario/scenario.js';
import { asWritten, scriptOf } from '../../market/scenario/written.js';
import { GuardedRule, inBatch } from '../../plugins/guard.js';
import type { Outside } from '../../prover/outside.js';
import { sizeBy, sizeOf, usualSize, type Size } from '../../prover/sizes.js';
import { OVERRIDES } from '../../tasks/setup/load.js';
import { hasMemory, someMarketIn } from '../../tasks/setup/memory.js';
import { PATIENCE } from '../../tasks/setup/patience.js';
import { FORM, given } from '../../tasks/setup/settings.js';
import { isExact } from '../../verifier/verifier.js';
import type { ProofAttempt } from './attempt.js';
import type { ProofReport } from './document.js';
import { searchOutside } from './outside.js';
import type { PreparedProof } from './plan.js';

// Beside an exact proof, an audit can only show a fault in the prover.
const LIES = { besideExact: 6000, outside: 4000, otherwise: 48_000 };

type Refuting = PreparedProof & Pick<Concluding, 'onFault'>;

export interface Refutation extends Pick<ProofReport, 'foundBy' | 'lyingRivals' | 'fault'> {
  readonly judgement: Judgement;
  /** As the arena acted it out. */
  readonly scenario: Scenario;
}

/** What the audits beside a proof tried, and the lie that pays, if anybody found one. */
interface Searched extends Pick<ProofReport, 'liesTried' | 'liesOutside'> {
  readonly refutation?: Refutation;
}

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
  return witness && { judgement: convictions[0]!, scenario: witness.scenario, foundBy, fault };
}

function refutationAmongTruthful(
  proof: Refuting,
  judgement: Judgement,
  foundBy: Refutation['foundBy'] = 'prover',
): Refutation | undefined {
  const findings = { ...noFindings(), suspects: [judgement] };
  const audit = auditFor(proof, sizeOf(judgement.market));
  return refutationIn(
    conclude(audit, { findings, seconds: 0 }, { onFault: proof.onFault }),
    foundBy,
  );
}

/** A rival whose declaration could be no type gets the nearest one that could, and is scripted. */
function refutationAmongLiars(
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
function sideAudit(proof: Refuting, size: Size | undefined, lies: number): Searched {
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

/** Each kind of market gets an equal share of the time. */
function outsideAudit(
  proof: Refuting,
  size: Size,
  outside: readonly Outside[],
): Omit<Searched, 'liesTried'> {
  const { domain } = auditFor(proof, size).plan.scope as { domain: Domain };
  const share = {
    lies: Math.ceil(LIES.outside / slownessOf(proof.rule.mechanism)),
    seconds: (secondsFor(proof) ?? Infinity) / outside.length,
  };
  const liesOutside: Searched['liesOutside'] = {};
  for (const what of outside) {
    const sizes = what === 'true lists longer than the form' ? pastTheForm(domain, proof) : domain;
    const { liesTried, conviction } = searchOutside(proof, what, sizes, share);
    liesOutside[what] = liesTried;
    const refutation = conviction && refutationAmongTruthful(proof, conviction, 'audit');
    if (refutation) return { liesOutside, refutation };
  }
  return { liesOutside };
}

/** A witness among truthful rivals comes first, be it the prover's or the audit's. */
export function refute(
  proof: Refuting,
  { climb, stoppedBy, obstacle }: ProofAttempt,
  outside: readonly Outside[],
): Searched {
  if (!isExact(proof.rules.verifier) || proof.rule.mechanism.remember)
    return { liesTried: 0, liesOutside: {} };
  let refutation = climb.amongTruthful && refutationAmongTruthful(proof, climb.amongTruthful);
  let liesTried = 0;
  const isDone = !(climb.rounded ?? climb.reason ?? obstacle ?? (proof.size && stoppedBy));
  const sizes = [usualSize(proof.family), ...climb.sizes];
  const reached = sizeBy((measure) => Math.max(...sizes.map((size) => size[measure])));
  // With no size asked for, a lie in a larger market is an answer too.
  for (const size of proof.size ? [proof.size] : [reached, undefined]) {
    if (refutation ?? stoppedBy === 'interrupt') break;
    const audit = sideAudit(proof, size, isDone && size ? LIES.besideExact : LIES.otherwise);
    liesTried += audit.liesTried;
    refutation = audit.refutation;
  }
  refutation ??= climb.amongLiars && refutationAmongLiars(proof, climb.amongLiars);
  if (refutation ?? stoppedBy === 'interrupt') return { refutation, liesTried, liesOutside: {} };
  return { liesTried, ...outsideAudit(proof, proof.size ?? reached, outside) };
}
