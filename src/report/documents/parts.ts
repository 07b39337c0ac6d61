// Results are plain data with names. Each has a schema, so that `report` can read it back.
import * as z from 'zod';
import type { Outcome } from '../../audit/outcome.js';
import { documentOf } from '../../formats/document/document.js';
import { readScenario } from '../../formats/scenario/read.js';
import { scenarioDocument } from '../../formats/scenario/write.js';
import { Source } from '../../formats/source.js';
import {
  DECLARATIONS,
  KNOWLEDGE,
  NOTIONS,
  TARGETS,
  VERIFIER_MODES,
  type Rules,
  type Scenario,
} from '../../market/scenario/scenario.js';
import { namedBid } from '../../market/validation/named-bids.js';

export const DOCUMENT_VERSION = 1;

/** A number that may be infinite, which JSON holds as text. */
export const real = z.union([z.number(), z.literal(['Infinity', '-Infinity']).transform(Number)]);
export const interval = z.tuple([real, real]).readonly();
export const estimate = z.object({
  value: real,
  exact: z.boolean(),
  interval: interval.optional(),
  samples: z.number().optional(),
});
export const bid = z.object({
  goods: z.array(z.string()),
  units: z.array(z.number()).optional(),
  value: z.number(),
});
export const bids = z.array(bid);
export type Shares = z.output<typeof shares>;
export const shares = z.array(z.object({ award: bid.nullable(), chance: z.number() }));

export function namedShares({ shares }: Outcome, goodNames: readonly string[]): Shares {
  return shares.map(({ award, chance }) => ({
    award: award && namedBid(award, goodNames),
    chance,
  }));
}

/** A report holds a scenario as such. Only a stored one is ever parsed, and that happens here. */
export const embeddedScenario = z.unknown().transform((document) => {
  const file = 'the result';
  return readScenario(documentOf(document, { file }), new Source(file, ''));
});

export type Stored<Part> = Omit<Part, 'scenario'> & { scenario: unknown };

/** A part of a report, as JSON holds it. */
export function stored<Part extends { readonly scenario?: Scenario }>(
  part: Part | undefined,
): Stored<Part> | undefined {
  return part && { ...part, scenario: part.scenario && scenarioDocument(part.scenario) };
}

export const storedForm = z.object({
  length: z.tuple([z.number(), z.number()]).readonly().optional(),
  scale: z.array(z.number()).readonly().optional(),
  points: z.number().optional(),
  singles: z.boolean().optional(),
});

export const storedRules = z.looseObject({
  version: z.string(),
  mechanism: z.union([z.string(), z.object({ external: z.string() })]),
  knowledge: z.enum(KNOWLEDGE),
  declarations: z.enum(DECLARATIONS),
  notion: z.enum(NOTIONS),
  seed: z.number(),
  verifier: z.object({
    mode: z.enum(VERIFIER_MODES),
    inspect: z.number(),
    fine: z.number(),
    ban: z.union([z.number(), z.literal('forever')]),
    patience: z.number().optional(),
    noise: z.number().optional(),
    tolerance: z.number().optional(),
    checks: z.number().optional(),
    target: z.enum(TARGETS).optional(),
    external: z.string().optional(),
  }),
  scores: z.array(z.number()).readonly().optional(),
  form: storedForm.optional(),
});

/** What the bids of a grid may be on. */
export function gridSets({ knowledge, declarations }: Rules, goods: number, kind?: string): string {
  if (knowledge === 'known') return 'her public sets';
  if (declarations === 'rankings' || kind === 'courses') return 'single goods';
  const sets = goods === 1 ? 'the one good' : `any sets of the ${goods} goods`;
  return kind === 'quantities' ? `${sets}, in any units up to the supply` : sets;
}

export function header<Command extends string>(command: Command): { version: 1; command: Command } {
  return { version: DOCUMENT_VERSION, command };
}

export const STOPPED_BY = ['witness', 'budget', 'grid', 'time', 'calls', 'interrupt'] as const;
export type StoppedBy = (typeof STOPPED_BY)[number];
