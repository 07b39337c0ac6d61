// A certificate is the rule's decision trees, for every setting of every size that was proved.
import * as z from 'zod';
import { KIND_NAMES } from '../../kinds/generation/domain.js';
import { NOTIONS, VERIFIER_MODES } from '../../market/scenario/scenario.js';

export const CERTIFICATE_VERSION = 2;

const count = z.int().min(1).max(1000);
const amount = z.number().min(0);

const diagram = z.object({
  /** A form has a whole coefficient, in decimal, for 1, for μ, and for each bid of each bidder. */
  questions: z.array(
    z.union([
      z.object({ form: z.array(z.string().regex(/^-?\d+$/)) }),
      z.object({ label: z.string().nullable(), cut: z.number().positive() }),
    ]),
  ),
  /** A leaf, or [question, if negative, if zero, if positive]: earlier nodes, or -1 for none. */
  nodes: z.array(
    z.union([
      z.object({ awards: z.array(z.int().min(0).nullable()) }),
      z.array(z.int().min(-1)).length(4),
    ]),
  ),
  /** The node of each profile. There are millions, so the checker tests each as it reads it. */
  roots: z.custom<ArrayLike<number>>(Array.isArray),
});

const setting = z.object({
  supply: z.array(z.int().min(0).max(1000)),
  scores: z.array(z.number().positive()).optional(),
  wants: z.array(count).optional(),
  priorities: z.array(z.array(z.int().min(0))).optional(),
});

export const certificateSchema = z.object({
  version: z.literal([1, CERTIFICATE_VERSION]),
  certificate: z.literal('bluffbox prove'),
  rule: z.object({ name: z.string(), fingerprint: z.string() }),
  verifier: z.object({
    mode: z.enum(VERIFIER_MODES),
    inspect: amount.max(1),
    fine: amount,
    ban: z.union([amount, z.literal('forever')]),
    tolerance: amount.optional(),
    patience: amount.max(1).optional(),
  }),
  notion: z.enum(NOTIONS),
  arithmetic: z.enum(['exact', 'reals']),
  known: z.boolean(),
  rankings: z.boolean(),
  // Version 1 has none of these three: its rankings are strict, its goods open and its names fixed.
  tiedRankings: z.boolean().optional(),
  closedGoods: z.boolean().optional(),
  /** `any` if the rule was seen to read none, and `sampled` if it was only called. */
  names: z.enum(['any', 'sampled']).optional(),
  kind: z.enum(KIND_NAMES),
  values: z.tuple([amount, z.number().positive()]).optional(),
  form: z
    .object({
      length: z.tuple([count, z.int().min(1)]).optional(),
      scale: z.array(z.number().positive()).min(1).optional(),
      points: z.number().positive().optional(),
      singles: z.boolean().optional(),
    })
    .optional(),
  sizes: z
    .array(
      z.object({
        bidders: count,
        goods: count,
        maxBids: count,
        supply: count,
        settings: z.array(setting.extend({ diagram })),
      }),
    )
    .min(1),
});

type Frozen<T> = T extends readonly unknown[] | Record<string, unknown>
  ? { readonly [Key in keyof T]: Frozen<T[Key]> }
  : T;

export type Certificate = Frozen<z.output<typeof certificateSchema>>;
/** What a certificate says of all its sizes. */
export type CertificateTerms = Omit<Certificate, 'version' | 'certificate' | 'rule' | 'sizes'>;
export type CertifiedSize = Certificate['sizes'][number];
export type CertifiedSetting = CertifiedSize['settings'][number];

/** The certificate does not hold, or does not fit the rule. */
export class Rejected extends Error {}
