// A proof needs a rule's code, so the library remembers where each rule that it loaded came from.
import { InputError } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { fingerprintOf } from '../../plugins/fingerprint.js';
import type { Rule, RuleSource } from '../../plugins/rule.js';

const origins = new WeakMap<Mechanism, { source: RuleSource; fingerprint: string }>();

export function remembered({ mechanism, source }: Rule): Mechanism {
  origins.set(mechanism, { source, fingerprint: fingerprintOf(source) });
  return mechanism;
}

export function sourceOf(mechanism: Mechanism): RuleSource | undefined {
  if (isBuiltIn(mechanism)) return { kind: 'built-in', name: mechanism.name };
  const origin = origins.get(mechanism);
  if (origin?.source.kind !== 'module' || origin.fingerprint === fingerprintOf(origin.source))
    return origin?.source;
  throw new InputError('it has changed since it was loaded; load it again', {
    file: origin.source.file,
  });
}
