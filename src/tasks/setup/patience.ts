import type { Rules } from '../../market/scenario/scenario.js';
import { probability } from '../../market/validation/fields.js';
import { setting, type OptionsOf } from './settings.js';

export const PATIENCE = {
  patience: setting(
    '--patience <0..1>',
    'make a ban count: its t-th round costs patience^t of her honest utility',
    probability,
  ),
};

export function withPatience<T extends Rules>(
  rules: T,
  { patience }: OptionsOf<typeof PATIENCE>,
): T {
  return patience === undefined ? rules : { ...rules, verifier: { ...rules.verifier, patience } };
}
