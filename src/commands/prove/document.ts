import * as z from 'zod';
import { auditDocument, type Witness } from '../audit/document.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { KIND_NAMES } from '../../kinds/generation/domain.js';
import type { Certificate } from '../../prover/checker/certificate.js';
import { OUTSIDE, outsideOf } from '../../prover/outside.js';
import { sizeBy } from '../../prover/sizes.js';
import {
  embeddedScenario,
  header,
  real,
  stored,
  storedRules,
  type Stored,
} from '../../report/documents/parts.js';

const VERDICTS = ['proved', 'manipulable', 'undecided'] as const;

const size = z.object({
  bidders: z.number(),
  goods: z.number(),
  maxBids: z.number(),
  supply: z.number(),
});
const place = z.object({ file: z.string().optional(), line: z.number().optional() });
const worstMarket = z.object({ ratio: real, scenario: embeddedScenario });

export const proofDocument = z.object({
  version: z.literal(1),
  command: z.literal('prove'),
  settings: storedRules.extend({
    /** The size that was asked for. */
    size: size.optional(),
    values: z.tuple([z.number(), z.number()]).readonly().optional(),
    kind: z.enum(KIND_NAMES),
    /** What rankings were valued by, at the longest length. */
    scoreLists: z.array(z.array(z.number()).readonly()).optional(),
    time: z.number().optional(),
  }),
  verdict: z.enum(VERDICTS),
  sizes: z.array(size.extend({ verdict: z.enum(VERDICTS), ratio: real.optional() })).readonly(),
  /** The markets of those sizes that are not proved. The reports of 0.2.0 do not say. */
  outside: z.array(z.enum(OUTSIDE)).readonly().optional(),
  /** The lies that were tried in each of those. */
  liesOutside: z.partialRecord(z.enum(OUTSIDE), z.number()).optional(),
  arithmetic: z.enum(['exact', 'reals']).optional(),
  /** With `reals`: where a result that a comparison rests on is rounded. */
  rounding: place.optional(),
  /** `calls`: its code was not read, so it is taken to be a function of its input and coins. */
  method: z.enum(['code', 'calls']),
  reason: place.extend({ why: z.string() }).optional(),
  stoppedBy: z.enum(['time', 'memory', 'interrupt']).optional(),
  witness: auditDocument.shape.witness,
  foundBy: z.enum(['prover', 'audit']).optional(),
  fault: auditDocument.shape.fault,
  /** Those who declare what could not be their type. */
  lyingRivals: z.array(z.string()).readonly().optional(),
  ratio: real.optional(),
  worstMarket: worstMarket.optional(),
  paths: z.number(),
  /** Runs of the real rule that were held against its trees. */
  samples: z.number(),
  liesTried: z.number(),
  seconds: z.number(),
});

export type ProofReport = z.output<typeof proofDocument>;
export type SizeVerdict = ProofReport['sizes'][number];
export type Stop = NonNullable<ProofReport['stoppedBy']>;
/** What `prove --json` prints. */
export type ProofResult = Omit<ProofReport, 'witness' | 'worstMarket'> & {
  witness?: Stored<Witness>;
  worstMarket?: Stored<z.output<typeof worstMarket>>;
};

export function proofResult(report: ProofReport): ProofResult {
  return { ...report, witness: stored(report.witness), worstMarket: stored(report.worstMarket) };
}

/** What checking a certificate has shown. */
export interface Checked {
  readonly rule: string;
  /** Absent if it is too damaged to read. */
  readonly certificate: Certificate | undefined;
  readonly rejection: string | undefined;
  readonly samples: number;
  readonly seconds: number;
}

/** What `prove --check --json` prints. */
export function checkResult({ rule, certificate, rejection, samples, seconds }: Checked): object {
  const { verifier, notion, known, rankings, kind, values, form, arithmetic } = certificate ?? {};
  return {
    ...header('check'),
    settings: {
      version: TOOL_VERSION,
      rule,
      verifier,
      notion,
      known,
      rankings,
      kind,
      values,
      form,
    },
    holds: rejection === undefined,
    reason: rejection && { why: rejection },
    arithmetic,
    outside: rejection ? undefined : outsideOf(certificate!),
    sizes: rejection ? [] : certificate!.sizes.map((each) => sizeBy((measure) => each[measure])),
    samples,
    seconds,
  };
}
