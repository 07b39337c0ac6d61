import { availableParallelism } from 'node:os';
import { pinnedCoins } from '../../market/chance/coins.js';
import { auctionWith } from '../../market/model/auction.js';
import { scenarioOfMarket } from '../../market/scenario/written.js';
import { fingerprintOf } from '../../plugins/fingerprint.js';
import { inBatch } from '../../plugins/guard.js';
import { Interrupted, supervise } from '../../plugins/watchdog.js';
import { CERTIFICATE_VERSION, type Certificate } from '../../prover/checker/certificate.js';
import type { Crew } from '../../prover/crew.js';
import type { Proof, Refutation, SizeVerdict, Stop } from '../../prover/proof.js';
import type { WorstRatio } from '../../prover/ratio.js';
import { Realm, type Program } from '../../prover/realm/realm.js';
import {
  MEASURES,
  SMALLEST_CLAIM,
  costOf,
  isWithin,
  ladder,
  sizesUpTo,
  type Size,
} from '../../prover/sizes.js';
import { Undecided, type Reason } from '../../prover/undecided.js';
import { compareOn } from '../compare/market.js';
import { Climb, type Progress } from './climb.js';
import { Stopped, ThreadCrew, limits, localCrew } from './crews.js';
import type { PreparedProof } from './plan.js';
import { programOf } from './program.js';
import { sideAudit } from './refutation.js';

export interface ProofControls {
  readonly signal?: AbortSignal;
  /** Let Ctrl-C break into work on this thread. */
  readonly interruptible?: boolean;
  readonly onProgress?: (progress: Progress) => void;
  readonly wantsCertificate?: boolean;
}

interface Attempt {
  readonly climb: Climb;
  readonly isFollowed: boolean;
  readonly obstacle?: Undecided;
  readonly stoppedBy?: Stop;
}

// Each thread keeps its own cones, so more would not fit the memory.
const MOST_THREADS = 4;
// Starting threads takes longer than all sizes below this cost.
const COST_FOR_THREADS = 2e4;

const NO_CODE = {
  command:
    'the prover follows a rule’s code, and a process has none that it can read; give the rule as a module, or prove it on --declarations rankings',
  object:
    'the prover follows a rule’s code, which an object does not lead to; give the path of its module',
};

const STOPS: Record<Stop, string> = {
  time: 'the time ran out; give more --time, or a smaller size',
  memory: 'it stopped to stay under 1 GB of memory; give a smaller size, or narrower --values',
  interrupt: 'it was interrupted',
};

function crewFor(
  proof: PreparedProof,
  program: Program | undefined,
  check: () => void,
  { interruptible }: ProofControls,
): Crew {
  const {
    rule: { mechanism },
    rules: { verifier, notion },
    options,
    size,
    family,
  } = proof;
  const stakes = { verifier, notion };
  if (!program) return localCrew(mechanism, stakes, check, (work) => inBatch(mechanism, work));
  // Loading it here first shows what is wrong with it without a thread.
  const realm = new Realm(program);
  const isQuick = size && costOf(size, family) < COST_FOR_THREADS && !family.values;
  const threads = options.workers ?? (isQuick ? 1 : Math.min(MOST_THREADS, availableParallelism()));
  if (threads > 1) return new ThreadCrew({ program, stakes }, threads, check);
  return localCrew(realm, stakes, check, (work) =>
    interruptible ? supervise(work, { interruptible }) : work(),
  );
}

async function attempt(
  proof: PreparedProof,
  program: Program | undefined,
  check: () => void,
  controls: ProofControls,
): Promise<Attempt> {
  const { size, family, rule } = proof;
  const climb = new Climb(proof, controls.wantsCertificate ?? false, controls.onProgress);
  const start = { climb, isFollowed: program !== undefined };
  if (!program && !family.rankings) {
    return {
      ...start,
      obstacle: new Undecided({ why: NO_CODE[rule.source ? 'command' : 'object'] }),
    };
  }
  let crew: Crew | undefined;
  try {
    crew = crewFor(proof, program, check, controls);
    await climb.through(size ? sizesUpTo(size, family) : ladder(family), crew);
    return start;
  } catch (error) {
    if (error instanceof Undecided) return { ...start, obstacle: error };
    if (error instanceof Interrupted) return { ...start, stoppedBy: 'interrupt' };
    if (error instanceof Stopped) return { ...start, stoppedBy: error.by };
    throw error;
  } finally {
    await crew?.close();
  }
}

/** Why the sizes that were decided are not enough, if they are not. */
function reasonOf(
  { size, family }: PreparedProof,
  { climb, obstacle, stoppedBy }: Attempt,
): Reason | undefined {
  if (obstacle ?? climb.reason) return obstacle?.reason ?? climb.reason;
  const least = size ?? {
    ...SMALLEST_CLAIM,
    maxBids: Math.min(2, family.rankings?.scores?.length ?? 2),
  };
  if (climb.sizes.some((done) => isWithin(least, done))) return undefined;
  const isTooLarge = costOf(least, family) === Infinity && stoppedBy !== 'interrupt';
  if (isTooLarge)
    return { why: 'this size has too many choices of sets to go through; give a smaller one' };
  return stoppedBy && { why: STOPS[stoppedBy] };
}

/** A lie that the audit found in doubles outweighs what was proved of its size on the reals. */
function withRefutation(
  sizes: readonly SizeVerdict[],
  { judgement: { market } }: Refutation,
): SizeVerdict[] {
  const { bids, supply, maxBids } = market;
  const size = { bidders: bids.length, goods: supply.length, maxBids, supply: Math.max(...supply) };
  const at = sizes.findIndex((each) =>
    MEASURES.every((measure) => each[measure] === size[measure]),
  );
  const refuted = { ...(sizes[at] ?? size), verdict: 'manipulable' } as const;
  return at < 0 ? [...sizes, refuted] : sizes.with(at, refuted);
}

function nearWorst({ rule, rules }: PreparedProof, { ratio, markets }: WorstRatio): Proof['worst'] {
  for (const market of markets) {
    const scenario = scenarioOfMarket(market, rules, 'worst-ratio');
    const found = compareOn('', scenario, [rule.mechanism], 1).mechanisms[0]!.ratio;
    if (found >= Math.min(1000, 0.99 * ratio)) return { ratio, near: { scenario, ratio: found } };
  }
  return { ratio };
}

export async function runProof(
  proof: PreparedProof,
  controls: ProofControls = {},
): Promise<{ proof: Proof; certificate?: Certificate }> {
  const start = performance.now();
  const {
    rule: { mechanism, source },
    size,
    family,
  } = proof;
  const check = limits(proof.time, controls.signal);
  let ended = await attempt(proof, programOf(source), check, controls);
  // Rankings are finite, so a rule that cannot be followed can still be called on them all.
  if (family.rankings && ended.isFollowed && ended.obstacle?.obstacle === 'unfollowed') {
    const called = await attempt(proof, undefined, check, controls);
    if (!called.obstacle) ended = called;
  }
  const { climb, obstacle, stoppedBy, isFollowed } = ended;
  // If the real rule fails there too, that is its own fault, and the guard says so.
  const example = obstacle?.example;
  if (example)
    mechanism.allocate(
      auctionWith(example.auction, example.auction.bids),
      pinnedCoins(new Map(example.draws)),
    );

  let { refutation } = climb;
  let liesTried = 0;
  const reached = Object.fromEntries(
    MEASURES.map((measure) => [
      measure,
      Math.max(SMALLEST_CLAIM[measure], ...climb.sizes.map((each) => each[measure])),
    ]),
  ) as unknown as Size;
  for (const domain of size ? [size] : [reached, undefined]) {
    if (refutation?.lyingRivals.length === 0 || stoppedBy === 'interrupt') break;
    const found = supervise(() => sideAudit(proof, domain), controls);
    liesTried += found.liesTried;
    refutation = found.refutation ?? refutation;
  }

  const reason = reasonOf(proof, ended);
  const verdict = refutation ? 'manipulable' : reason ? 'undecided' : 'proved';
  const unfinished = [climb.current, size].filter(
    (each) => reason && each && !climb.sizes.some((done) => isWithin(each, done)),
  ) as Size[];
  const open = unfinished.filter((each, at) => at === 0 || !isWithin(each, unfinished[0]!));
  const sizes = [
    ...climb.sizes,
    ...open.map((each) => ({ ...each, verdict: 'undecided' }) as const),
  ];
  const worst = size && open.length > 0 ? undefined : climb.worst;
  const certificate: Certificate | undefined =
    verdict === 'proved' && controls.wantsCertificate
      ? {
          version: CERTIFICATE_VERSION,
          certificate: 'bluffbox prove',
          rule: { name: mechanism.name, fingerprint: fingerprintOf(source!) },
          ...climb.terms,
          sizes: climb.certified,
        }
      : undefined;
  return {
    certificate,
    proof: {
      ...proof,
      verdict,
      sizes: refutation ? withRefutation(sizes, refutation) : sizes,
      isFollowed,
      rounded: climb.rounded,
      reason,
      stoppedBy,
      refutation,
      worst: worst && nearWorst(proof, worst),
      paths: climb.paths,
      samples: climb.samples,
      liesTried,
      seconds: (performance.now() - start) / 1000,
    },
  };
}
