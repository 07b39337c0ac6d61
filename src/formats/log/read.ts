import * as z from 'zod';
import { AGENT_STATES } from '../../agents/agent.js';
import { tacticStatus } from '../../agents/strategy.js';
import type { BidderResult, RoundRecord } from '../../arena/events.js';
import { bestFirst, sameBids, type Bid } from '../../market/model/bids.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError, located, type KeyPath, type Place } from '../../market/validation/errors.js';
import { namedBid, type WrittenBid } from '../../market/validation/fields.js';
import { NameIndex } from '../../market/validation/named-bids.js';
import { documentOf } from '../document/document.js';
import { checkVersion, readScenario } from '../scenario/read.js';
import { Source, type Warn } from '../source.js';
import { stepSchema } from '../steps.js';
import { LOG_VERSION } from './format.js';

export type Lines = () => Iterable<{ readonly text: string; readonly line: number }>;

export interface Log {
  readonly scenario: Scenario;
  /** From the first round, each time that it is called. */
  rounds(): Generator<RoundRecord>;
}

const bidderEntry = z.object({
  type: z.array(namedBid).optional(),
  declared: z.array(namedBid),
  lied: z.boolean(),
  sittingOut: z.boolean(),
  award: namedBid.nullable(),
  overstated: namedBid.nullable(),
  caught: z.boolean(),
  utility: z.number(),
  honestUtility: z.number(),
  realisedUtility: z.number().optional(),
  gainMargin: z.number().optional(),
});

const agentEntry = z.object({ state: z.enum(AGENT_STATES), tactic: tacticStatus.optional() });

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function roundReader(scenario: Scenario): (value: unknown, place: Place) => RoundRecord {
  const count = scenario.bidders.length;
  const schema = z.object({
    round: z.int().min(1),
    welfare: z.number(),
    truthfulWelfare: z.number(),
    exact: z.boolean().optional(),
    bidders: z.array(z.unknown()).length(count),
    agents: z.array(agentEntry).length(count),
    steps: z.array(stepSchema(count, scenario.goodNames.length)),
  });
  const types = marketOf(scenario).bids;
  let here: Place;
  const goods = new NameIndex('good', scenario.goodNames, ({ reason }) => {
    throw new InputError(reason, here);
  });
  const bidOf = (bid: WrittenBid | null): Bid | null => bid && goods.bidsOf([bid], [])[0]!;

  function checked<T>(shape: z.ZodType<T>, value: unknown, ...within: KeyPath): T {
    const { data, error } = shape.safeParse(value);
    if (!error) return data;
    const { path, message } = error.issues[0]!;
    const where = [...within, ...path].join('.');
    throw new InputError(`this is not a round of the log (${where}: ${message})`, here);
  }

  function resultOf(value: unknown, at: number, isSampled: boolean): BidderResult {
    const entry = checked(bidderEntry, value, 'bidders', at);
    const type = entry.type ? bestFirst(goods.bidsOf(entry.type, [])) : types[at]!;
    const declared = goods.bidsOf(entry.declared, []);
    return {
      ...entry,
      type,
      declared: sameBids(declared, type) ? type : declared,
      award: bidOf(entry.award),
      overstated: bidOf(entry.overstated),
      // The logs of 0.1.0 do not say how far their samples may be off.
      gainMargin: entry.gainMargin ?? (isSampled && entry.lied ? Infinity : undefined),
    };
  }

  return (value, place) => {
    here = place;
    const round = checked(schema, value);
    // One bidder at a time, so that a large round is never held twice over.
    const bidders = round.bidders.map((entry, at) => resultOf(entry, at, round.exact === false));
    return { ...round, bidders };
  };
}

/** A log that was cut off is read as far as it goes. A broken line before its end is an error. */
export function readLog(file: string, lines: Lines, warn: Warn): Log {
  const [first] = lines();
  const place = { file, line: first?.line };
  const header = parsed(first?.text ?? '') as { scenario?: unknown } | undefined;
  if (!header) throw new InputError('the log is cut off within its first line', place);
  checkVersion(header, LOG_VERSION, 'log', () => place);
  const scenario = readScenario(documentOf(header.scenario, place), new Source(file, ''));
  const readRound = roundReader(scenario);

  function* rounds(): Generator<RoundRecord> {
    let broken: Place | undefined;
    let count = 0;
    for (const { text, line } of lines()) {
      if (line === place.line) continue;
      if (broken) throw new InputError('this line is not valid JSON', broken);
      const value = parsed(text);
      if (value === undefined) {
        broken = { file, line };
        continue;
      }
      const record = readRound(value, { file, line });
      if (record.round !== ++count) {
        throw new InputError(`expected round ${count}, not ${record.round}`, { file, line });
      }
      yield record;
    }
    if (broken || count < scenario.rounds) {
      const note = `the log is cut off after round ${count} of ${scenario.rounds}`;
      warn(located(note, broken ?? { file }));
    }
  }

  return { scenario, rounds };
}
