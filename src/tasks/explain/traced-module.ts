// Runs a user's module again under a tracer, and puts her own lines to what that finds.
import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { inspect } from 'node:util';
import { namedBid } from '../../market/validation/named-bids.js';
import { awardsOf, type Allocator } from '../../market/model/allocator.js';
import type { Auction } from '../../market/model/auction.js';
import { DEFAULT_TIMEOUT_SECONDS } from '../../plugins/guard.js';
import { copyOf } from '../../plugins/input-copy.js';
import { compiledFrom } from '../../plugins/module.js';
import { prepare } from '../../plugins/modules/loader.js';
import { TimedOut, contain } from '../../plugins/watchdog.js';
import { Origins, RUNNER, type Compiled, type Origin } from '../../prover/realm/compiled.js';
import type { Divergence, Side, Untraced } from '../../report/documents/explanation.js';
import { bidText } from '../../report/text.js';
import { soleBid, sourcesIn, traitsOf } from './counterparts.js';
import { firstFork, type Fork, type SortPositions, type RecordedRun } from './divergence.js';
import type { Contrast } from './contrast.js';
import { TRACER, instrument, type Site } from './instrument.js';
import { TooLong, Tracer } from './tracer.js';
import type { Decision, Frame, Intervention, Operation } from './tracer.js';

// In calls and turns of loops: what one run may record, and what all forced runs may take.
const MOST_RECORDED = 2e6;
const MOST_FORCED = 2e8;
const MOST_SECONDS = 120;
const LONGEST_VALUE = 60;

interface TracedRun extends RecordedRun {
  readonly auction: Auction;
  /** Gives what the comparator did, if the intervention names a pair. */
  probe(intervention: Intervention): readonly Operation[];
}

async function load(compiled: Compiled, code: string, tracer: Tracer): Promise<Allocator> {
  type Body = (tracer: Tracer, runner: object) => Promise<void>;
  const wrapped = `${RUNNER}.loaded([${RUNNER}, async function (${TRACER}, ${RUNNER}) {${code}\n}])`;
  const start = await prepare({ ...compiled, code: wrapped, awaits: false }, 'traced');
  const [runner, body] = start() as [object, Body];
  let exported!: Allocator & { default?: typeof exported };
  const loaded = (all: typeof exported): unknown => (exported = all);
  await contain(() => body(tracer, { ...runner, loaded }), DEFAULT_TIMEOUT_SECONDS);
  return exported.default?.default ?? exported.default ?? exported;
}

/** Undefined if the traced rule does not do what the real one did. */
function runsOf(
  rule: Allocator,
  tracer: Tracer,
  { auctions, worths, coins, worthOf }: Contrast,
): [TracedRun, TracedRun] | undefined {
  let stepsLeft = MOST_FORCED;
  const [truth, lie] = auctions.map((original, side): TracedRun | undefined => {
    const auction = copyOf(original);
    const worthIn = (copy: Auction) => (): number => worthOf(side, awardsOf(rule, copy, coins));
    const [root, worth] = tracer.record(worthIn(auction), MOST_RECORDED);
    if (worth !== worths[side]) return undefined;
    const mostSteps = 10 * tracer.steps + 1000;

    function forced(intervention: Intervention): number {
      if (stepsLeft < 0) throw new TooLong();
      try {
        return tracer.force(worthIn(copyOf(original)), mostSteps, intervention);
      } catch {
        // A forced decision may lead the rule where it could never go.
        return worth;
      } finally {
        stepsLeft -= tracer.steps;
      }
    }
    return {
      root,
      auction,
      sources: sourcesIn(auction, auctions[1 - side]!),
      isTurnedBy: (change) => (side === 0 ? forced(change) > worth : forced(change) < worth),
      probe: (change) => (forced(change), tracer.probed),
    };
  });
  return truth && lie && [truth, lie];
}

/** The bid that these values are about, if they hold just one. */
function subjectOf(values: unknown[], { sources, auction }: TracedRun): string | undefined {
  const source = soleBid(traitsOf(values, sources));
  const { bidderNames, goodNames } = auction;
  return source && `${bidderNames[source.bidder]}’s ${bidText(namedBid(source.bid, goodNames))}`;
}

function shown(value: unknown, run: TracedRun): string {
  const text =
    subjectOf([value], run) ??
    inspect(value, { depth: 1, breakLength: Infinity, customInspect: false });
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function* framesAround({ parent }: Decision | Frame): Generator<Frame> {
  for (let frame = parent; frame?.parent; frame = frame.parent) yield frame;
}

/** For a sort, what its comparator did with the two items; the last of that settled their order. */
function operationsOf(
  decision: Decision | undefined,
  run: TracedRun,
  places?: SortPositions,
): readonly Operation[] {
  if (!decision) return [];
  if ('values' in decision) return [decision];
  const [a, b] = places!;
  return a === undefined || b === undefined
    ? []
    : run.probe({ index: decision.index, pair: [a, b] });
}

const isTie = ({ values }: Operation): boolean => values[0] === values[1];

function described(
  { decisions, places }: Fork,
  runs: readonly TracedRun[],
  sites: readonly Site[],
  ownLineOf: (site: number) => Origin | undefined,
): (Omit<Divergence, 'code' | 'calledFrom'> & { calledFrom: Origin[] }) | undefined {
  const operations = decisions.map((each, side) => operationsOf(each, runs[side]!, places?.[side]));
  const [truth = {}, lie = {}] = decisions.map((decision, side): Side => {
    if (!decision) return {};
    const run = runs[side]!;
    const last = operations[side]!.at(-1);
    const { text, operator } = sites[last?.site ?? decision.site]!;
    const values = last?.values.map((value) =>
      Number.isFinite(value) ? (value as number) : shown(value, run),
    );
    const compared = last && { expression: text.replace(/\s+/g, ' '), operator, values };
    if ('outcome' in decision) {
      const about = [...framesAround(decision)]
        .map(({ subjects }) => subjectOf(subjects, run))
        .find(Boolean);
      return { ...compared, about, outcome: decision.outcome };
    }
    const present = places![side]!.filter((place) => place !== undefined).sort((a, b) => a - b);
    // How a package's comparator works is no help to her.
    const isOwn = last && ownLineOf(last.site);
    return {
      ...(isOwn && compared),
      order: present.map((place) => shown(decision.sorted[place], run)),
    };
  });

  // The line to look at is one that saw no tie, and of two such the later tie-break.
  const [deciding] = operations
    .toSorted((a, b) => b.length - a.length)
    .flatMap((each) => each.slice(-1))
    .sort((a, b) => Number(isTie(a)) - Number(isTie(b)));
  const made = decisions[1] ?? decisions[0];
  // A call's frame is also open while its arguments are worked out, before anything is called.
  const calls = [...framesAround(made)].filter(
    ({ site }, at, frames) => at > 0 && sites[site]!.isCall && !sites[frames[at - 1]!.site]!.isCall,
  );
  const lines = [deciding ?? made, made, ...calls].flatMap(({ site }) => ownLineOf(site) ?? []);
  const [own, ...calledFrom] = new Map(
    lines.map((each) => [`${each.line} ${each.file}`, each]),
  ).values();
  return own && { ...own, calledFrom, truth, lie };
}

/** `file` is the module as the user named it. */
export async function divergenceIn(
  file: string,
  contrast: Contrast,
): Promise<Divergence | Untraced> {
  const compiled = compiledFrom(file);
  const [origins, tracer] = [new Origins(compiled), new Tracer()];
  const { code, sites } = instrument(compiled.code);
  function ownLineOf(site: number): Origin | undefined {
    const origin = origins.at(sites[site]!.line, sites[site]!.column);
    return origin && !/[\\/]node_modules[\\/]/.test(origin.file) ? origin : undefined;
  }
  const asNamed = ({ file: path, line }: Origin): Origin => ({
    file:
      path === compiled.entry ? file : join(dirname(file), relative(dirname(compiled.entry), path)),
    line,
  });

  function trace(rule: Allocator): Divergence | Untraced {
    const runs = runsOf(rule, tracer, contrast);
    if (!runs) return 'not-followed';
    const fork = firstFork(runs, sites);
    const found = fork && described(fork, runs, sites, ownLineOf);
    if (!found) return 'no-single-decision';
    const text = readFileSync(found.file, 'utf8').split(/\r\n?|\n/)[found.line - 1] ?? '';
    return {
      ...found,
      ...asNamed(found),
      code: text.trim(),
      calledFrom: found.calledFrom.map(asNamed),
    };
  }

  try {
    const rule = await load(compiled, code, tracer);
    return contain(() => trace(rule), MOST_SECONDS);
  } catch (error) {
    // The verdict stands without this, so a rule that cannot be traced must not cost her that.
    return error instanceof TooLong || error instanceof TimedOut ? 'too-long' : 'not-followed';
  }
}
