// What `--explain` adds to a witness.
import * as z from 'zod';

const place = z.object({ file: z.string(), line: z.number() });

/** How one run settled a decision: a test has an `outcome`, and a sort an `order`. Empty if it never came to it. */
const side = z.object({
  /** What was tested or compared, and its one value or the two beside its operator. */
  expression: z.string().optional(),
  operator: z.string().optional(),
  values: z.array(z.union([z.number(), z.string()])).optional(),
  /** The bid that the rule was dealing with. */
  about: z.string().optional(),
  outcome: z.boolean().optional(),
  /** The two items whose order matters, or the one of them that this run has. */
  order: z.array(z.string()).optional(),
});

const divergence = place.extend({
  code: z.string(),
  /** The user's own lines that led there, the nearest first. */
  calledFrom: z.array(place),
  truth: side,
  lie: side,
});

const untraced = z.enum([
  'no-code',
  'rarely-pays',
  'not-followed',
  'too-long',
  'no-single-decision',
]);

export const explanation = z.object({
  /** The rule's own steps, if it gives any. */
  steps: z
    .object({ truth: z.array(z.string()), lie: z.array(z.string()), onlyHers: z.boolean() })
    .optional(),
  /** In a module, the first decision that went differently and bears on her award. */
  divergence: divergence.optional(),
  /** Why there is none. */
  untraced: untraced.optional(),
});

export type Explanation = z.output<typeof explanation>;
export type Divergence = z.output<typeof divergence>;
export type Side = z.output<typeof side>;
export type Untraced = z.output<typeof untraced>;
