// From what the climb found to a verdict.
import { compareOn } from '../compare/market.js';
import { pinnedCoins } from '../../market/chance/coins.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith } from '../../market/model/auction.js';
import { scenarioOfMarket } from '../../market/scenario/written.js';
import { supervise } from '../../plugins/watchdog.js';
import { CERTIFICATE_VERSION, type Certificate } from '../../prover/checker/certificate.js';
import { outsideOf, type Outside } from '../../prover/outside.js';
import type { Proof, Refutation, SizeVerdict, Stop } from '../../prover/proof.js';
import type { WorstRatio } from '../../prover/ratio.js';
import { costOf, isSame, sizeBy, sizeOf, usualSize, type Size } from '../../prover/sizes.js';
import type { Reason } from '../../prover/undecided.js';
import { isExact } from '../../verifier/verifier.js';
import { attempt, type ProofAttempt, type ProofControls } from './attempt.js';
import { provedFingerprintOf } from './code.js';
import type { PreparedProof } from './plan.js';
import {
  hearRule,
  outsideAudit,
  refutationAmongLiars,
  refutationAmongTruthful,
  sideAudit,
  type Refuting,
} from './refutation.js';

// Beside an exact proof, an audit can only show a fault in the prover.
const LIES = { besideExact: 6000, outside: 4000, otherwise: 48_000 };

const STOPS: Record<Stop, string> = {
  time: 'the time ran out; give more --time, or a smaller size',
  memory: 'it stopped to stay under 1 GB of memory; give a smaller size, or narrower --values',
  interrupt: 'it was interrupted',
};

const isDecided = ({ climb }: ProofAttempt, size: Size): boolean =>
  climb.sizes.some((done) => isSame(done, size));

/** Why the sizes that were decided are not enough, if they are not. */
function reasonOf({ size, family }: PreparedProof, ended: ProofAttempt): Reason | undefined {
  const { climb, obstacle, stoppedBy } = ended;
  if (obstacle ?? climb.reason) return obstacle?.reason ?? climb.reason;
  const least = size ?? usualSize(family);
  if (isDecided(ended, least)) return undefined;
  if (costOf(least, family) < Infinity || stoppedBy === 'interrupt')
    return stoppedBy && { why: STOPS[stoppedBy] };
  return { why: 'this size has too many choices of sets to go through; give a smaller one' };
}

/** A witness among truthful rivals comes first, be it the prover's or the audit's. */
function refute(
  proof: Refuting,
  { climb, stoppedBy, obstacle }: ProofAttempt,
  outside: readonly Outside[],
): Pick<Proof, 'refutation' | 'liesTried' | 'liesOutside'> {
  if (!isExact(proof.rules.verifier) || proof.rule.mechanism.remember)
    return { refutation: undefined, liesTried: 0, liesOutside: {} };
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
  return { liesTried, ...outsideAudit(proof, proof.size ?? reached, outside, LIES.outside) };
}

/** A lie that pays in doubles outweighs what was proved of its size on the reals. */
function sizesOf(
  decided: readonly SizeVerdict[],
  open: readonly (Size | undefined)[],
  refutation?: Refutation,
): SizeVerdict[] {
  const refuted = refutation && sizeOf(refutation.judgement.market);
  const sizes = [...decided];
  for (const size of [...open, refuted]) {
    if (size && !sizes.some((other) => isSame(other, size)))
      sizes.push({ ...size, verdict: 'undecided' });
  }
  return sizes.map((size) =>
    refuted && isSame(size, refuted) ? { ...size, verdict: 'manipulable' } : size,
  );
}

/** The market is one on which the real rule comes near the bound. */
function confirmed({ rule, rules }: PreparedProof, { ratio, markets }: WorstRatio): Proof['worst'] {
  for (const market of markets) {
    const scenario = scenarioOfMarket(market, rules, 'worst-ratio');
    const found = compareOn('', scenario, [rule.mechanism], 1).mechanisms[0]!.ratio;
    if (found >= Math.min(1000, 0.99 * ratio)) return { ratio, near: { scenario, ratio: found } };
  }
  return { ratio };
}

export async function runProof(
  prepared: PreparedProof,
  controls: ProofControls = {},
): Promise<{ proof: Proof; certificate?: Certificate }> {
  const start = performance.now();
  const { rule, size } = prepared;
  // Taken first, since the files may be edited while it works.
  const fingerprint = controls.wantsCertificate && provedFingerprintOf(rule.source!);
  hearRule(prepared);
  const ended = await attempt(prepared, controls);
  const { climb, obstacle, stoppedBy, isFollowed } = ended;
  if (obstacle?.example) {
    // If the real rule fails there too, that is its own fault, and the guard says so.
    const { auction, draws } = obstacle.example;
    awardsOf(rule.mechanism, auctionWith(auction, auction.bids), pinnedCoins(new Map(draws)));
  }
  const outside = outsideOf(climb.terms, rule.mechanism.supports?.groups);
  const { refutation, ...lies } = supervise(
    () => refute({ ...prepared, onFault: controls.onFault }, ended, outside),
    controls,
  );
  const reason = reasonOf(prepared, ended);
  const worst = size && !isDecided(ended, size) ? undefined : climb.worst;
  const proof: Proof = {
    ...prepared,
    verdict: refutation ? 'manipulable' : reason ? 'undecided' : 'proved',
    sizes: sizesOf(climb.sizes, reason ? [climb.current, size] : [], refutation),
    isFollowed,
    rounded: climb.rounded,
    reason,
    stoppedBy,
    refutation,
    worst: worst && confirmed(prepared, worst),
    paths: climb.paths,
    samples: climb.samples,
    outside,
    ...lies,
    seconds: (performance.now() - start) / 1000,
  };
  if (proof.verdict !== 'proved' || !fingerprint) return { proof };
  const certificate: Certificate = {
    version: CERTIFICATE_VERSION,
    certificate: 'bluffbox prove',
    rule: { name: rule.mechanism.name, fingerprint },
    ...climb.terms,
    sizes: climb.certified,
  };
  return { proof, certificate };
}
