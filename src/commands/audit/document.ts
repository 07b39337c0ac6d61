import * as z from 'zod';
import { GAINS } from '../../audit/payoffs.js';
import { RIVALS } from '../../market/scenario/prior.js';
import { explanation } from '../../report/documents/explanation.js';
import {
  STOPPED_BY,
  bids,
  embeddedScenario,
  real,
  shares,
  stored,
  storedForm,
  storedRules,
  type Stored,
} from '../../report/documents/parts.js';

export const VERDICTS = ['manipulable', 'none-in-grid', 'none-found', 'inconclusive'] as const;

const span = z.tuple([z.number(), z.number()]).readonly();

const member = z.object({
  bidder: z.string(),
  type: bids,
  lie: bids,
  honestUtility: z.number(),
  lyingUtility: z.number(),
  gain: z.number(),
  honestAwards: shares,
  lyingAwards: shares,
  whyUncaught: z.string(),
  /** Over several rounds. The utilities are then totals, and the rest is of one round in which she lies. */
  plan: z
    .array(
      z.object({
        round: z.number(),
        type: bids,
        lie: bids,
        honestAward: bids.element.nullable(),
        lyingAward: bids.element.nullable(),
      }),
    )
    .optional(),
});

const otherMarkets = z.object({
  liesTried: z.number(),
  bidders: z.number(),
  goods: z.number(),
  supply: z.number(),
  maxBids: z.number(),
});

const witness = member.extend({
  /** A coalition, or one bidder's names, whose utilities are then hers from all of them. */
  members: z.array(member.extend({ aliasOf: z.string().optional() })).optional(),
  /** The gain depends on which of several optima the solver chose. */
  restsOnTie: z.boolean(),
  /** Set if the lie is unlike people's own lists: the part of their form that it breaks, as a flag. */
  unlikeOthers: z.string().optional(),
  scenario: embeddedScenario,
  ...explanation.shape,
});

/** `type` is valued at `scores`, and `lie` at the market's own. */
const otherUtilities = member
  .pick({ bidder: true, type: true, lie: true, honestUtility: true, lyingUtility: true })
  .extend({ scores: z.array(z.number()) });

/** In a given market. Documents of 0.2.0 and earlier have neither. */
export const covered = z.object({
  coverage: z.object({ open: z.number(), tried: z.number() }).optional(),
  /** Only where some who are open were not tried. */
  estimatedGainers: z.object({ value: z.number(), low: z.number(), high: z.number() }).optional(),
});

export const auditDocument = z.object({
  version: z.literal(1),
  command: z.literal('audit'),
  settings: storedRules.extend({
    market: z.string().optional(),
    budget: real,
    time: z.number().optional(),
    calls: z.number().optional(),
    rivals: z.enum(RIVALS).optional(),
    coalition: z.number().optional(),
    gain: z.enum(GAINS).optional(),
    falseNames: z.number().optional(),
    /** Set if plans were searched: over so many rounds, or in generated markets up to so many. */
    planRounds: z.number().optional(),
    domain: z
      .object({
        bidders: span,
        goods: span,
        supply: span,
        maxBids: z.number(),
        maxSetSize: z.number(),
        values: span.optional(),
        kind: z.string().optional(),
        maxGroups: z.number().optional(),
        form: storedForm.optional(),
      })
      .optional(),
  }),
  verdict: z.enum(VERDICTS),
  ...covered.shape,
  /** In a given market, the bidders for whom a lie that pays was confirmed. */
  gainers: z.number().optional(),
  liesTried: z.number(),
  /** Of a user's rule, with its checks, shrinking and replay. */
  calls: z.number().optional(),
  seconds: z.number(),
  stoppedBy: z.enum(STOPPED_BY),
  marketsTried: z.number(),
  /** The lies in markets larger than the domain's, and the sizes that those could reach. */
  beyond: otherMarkets.optional(),
  /** The same for markets that were built around the numbers and names in the rule's own code. */
  fromCode: otherMarkets.optional(),
  liesCaught: z.number(),
  /** Lies that would have paid but for the verifier. */
  liesDeterred: z.number(),
  liesByKind: z.record(
    z.string(),
    z.object({ tried: z.number(), caught: z.number(), deterred: z.number(), paid: z.number() }),
  ),
  grid: z
    .object({
      sets: z.string(),
      values: z.array(z.number()).readonly(),
      maxBids: z.number(),
      markets: z.number(),
      /** False if some lie met coins that could only be sampled. */
      allCoinBranches: z.boolean(),
    })
    .optional(),
  /** Set if people seem to have been allowed no more choices than this, and their longer lists are not known. */
  listCap: z.number().optional(),
  confidence: z.number().optional(),
  bidders: z
    .array(
      z.object({
        name: z.string(),
        liesTried: z.number(),
        gain: z.number(),
        type: bids.optional(),
        lie: bids.optional(),
        /** The rounds in which her plan departs from the truth. `type` and `lie` are of one of them. */
        liesIn: z.array(z.number()).optional(),
        /** What the rest of her coalition, or her false names, declare. */
        others: z.array(z.object({ bidder: z.string(), lie: bids })).optional(),
        // Against unknown rivals.
        averageGain: z.number().optional(),
        helps: z.number().optional(),
        hurts: z.number().optional(),
        draws: z.number().optional(),
        obvious: z.boolean().optional(),
      }),
    )
    .optional(),
  witness: witness.optional(),
  /** The rule broke down after a lie had paid. */
  fault: z.object({ message: z.string(), isReplayed: z.boolean() }).optional(),
  otherUtilities: z.array(otherUtilities).optional(),
  deterrence: z
    .object({
      /** Her lie needs the highest fine. */
      bidder: z.string(),
      lie: bids,
      leastFine: real,
      leastInspect: real,
      leastBan: real.optional(),
      // The first release had none of these three.
      neverCaught: z.boolean().optional(),
      exact: z.boolean().optional(),
      tradeOff: z
        .array(z.object({ inspect: z.number(), leastFine: real, bidder: z.string() }))
        .optional(),
    })
    .optional(),
});

export type AuditReport = z.output<typeof auditDocument>;
export type Covered = z.output<typeof covered>;
export type OtherUtilities = z.output<typeof otherUtilities>;
export type Member = z.output<typeof member>;
export type Witness = z.output<typeof witness>;
/** What `audit --json` prints. */
export type AuditResult = Omit<AuditReport, 'witness'> & { witness?: Stored<Witness> };

export function auditResult(report: AuditReport): AuditResult {
  return { ...report, witness: stored(report.witness) };
}
