// From what the climb found to a verdict.
import { isAbsolute, relative } from 'node:path';
import { rulesSettings } from '../../formats/settings.js';
import { pinnedCoins } from '../../market/chance/coins.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith } from '../../market/model/auction.js';
import { scenarioOfMarket } from '../../market/scenario/written.js';
import { supervise } from '../../plugins/watchdog.js';
import { CERTIFICATE_VERSION, type Certificate } from '../../prover/checker/certificate.js';
import { outsideOf } from '../../prover/outside.js';
import type { WorstRatio } from '../../prover/ratio.js';
import { costOf, isSame, scoresFor, sizeOf, usualSize, type Size } from '../../prover/sizes.js';
import type { CodePlace, Reason } from '../../prover/undecided.js';
import { header } from '../../report/documents/parts.js';
import { witnessOf } from '../audit/witness.js';
import { compareOn } from '../compare/market.js';
import { attempt, type ProofAttempt, type ProofControls } from './attempt.js';
import type { ProofReport, SizeVerdict, Stop } from './document.js';
import type { PreparedProof } from './plan.js';
import { provedFingerprintOf } from './program.js';
import { hearRule, refute, type Refutation } from './refutation.js';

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

/** A market on which the real rule comes near the bound. */
function confirmed(
  { rule, rules }: PreparedProof,
  { ratio, markets }: WorstRatio,
): ProofReport['worstMarket'] {
  for (const market of markets) {
    const scenario = scenarioOfMarket(market, rules, 'worst-ratio');
    const found = compareOn('', scenario, [rule.mechanism], 1).mechanisms[0]!.ratio;
    if (found >= Math.min(1000, 0.99 * ratio)) return { scenario, ratio: found };
  }
  return undefined;
}

/** A file below the working folder is named from there. */
function nearby<T extends CodePlace>(located: T): T {
  const near = located.file && relative('.', located.file);
  return near && !near.startsWith('..') && !isAbsolute(near) ? { ...located, file: near } : located;
}

function settingsOf(
  { rules, family, size, time }: PreparedProof,
  sizes: readonly Size[],
): ProofReport['settings'] {
  const { values, form, kind, rankings } = family;
  const longest = Math.max(1, ...sizes.map(({ maxBids }) => maxBids));
  const scoreLists = rankings && scoresFor(longest, family).map((scores) => scores!);
  return { ...rulesSettings(rules), size, values, form, kind, scoreLists, time };
}

export async function runProof(
  proof: PreparedProof,
  controls: ProofControls = {},
): Promise<{ report: ProofReport; certificate?: Certificate }> {
  const start = performance.now();
  const { rule, size } = proof;
  // Taken first, since the files may be edited while it works.
  const fingerprint = controls.wantsCertificate && provedFingerprintOf(rule.source!);
  hearRule(proof);
  const ended = await attempt(proof, controls);
  const { climb, obstacle, stoppedBy } = ended;
  if (obstacle?.example) {
    // If the real rule fails there too, that is its own fault, and the guard says so.
    const { auction, draws } = obstacle.example;
    awardsOf(rule.mechanism, auctionWith(auction, auction.bids), pinnedCoins(new Map(draws)));
  }
  const outside = outsideOf(climb.terms, rule.mechanism.supports?.groups);
  const { refutation, liesTried, liesOutside } = supervise(
    () => refute({ ...proof, onFault: controls.onFault }, ended, outside),
    controls,
  );
  const reason = reasonOf(proof, ended);
  const sizes = sizesOf(climb.sizes, reason ? [climb.current, size] : [], refutation);
  const worst = size && !isDecided(ended, size) ? undefined : climb.worst;
  const report: ProofReport = {
    ...header('prove'),
    settings: settingsOf(proof, sizes),
    verdict: refutation ? 'manipulable' : reason ? 'undecided' : 'proved',
    sizes,
    outside,
    liesOutside,
    arithmetic: sizes.some(({ verdict }) => verdict === 'proved')
      ? climb.terms.arithmetic
      : undefined,
    rounding: climb.rounded && nearby(climb.rounded),
    method: climb.isFollowed ? 'code' : 'calls',
    reason: reason && nearby(reason),
    stoppedBy,
    witness: refutation && witnessOf(refutation.judgement, { ...refutation, restsOnTie: false }),
    foundBy: refutation?.foundBy,
    fault: refutation?.fault,
    lyingRivals: refutation?.lyingRivals?.length ? refutation.lyingRivals : undefined,
    ratio: worst?.ratio,
    worstMarket: worst && confirmed(proof, worst),
    paths: climb.paths,
    samples: climb.samples,
    liesTried,
    seconds: (performance.now() - start) / 1000,
  };
  if (report.verdict !== 'proved' || !fingerprint) return { report };
  const certificate: Certificate = {
    version: CERTIFICATE_VERSION,
    certificate: 'bluffbox prove',
    rule: { name: rule.mechanism.name, fingerprint },
    ...climb.terms,
    sizes: climb.certified,
  };
  return { report, certificate };
}
