// A user's policy of inspection. Its answers are checked, and it gets only copies.
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { banField } from '../formats/scenario/schema.js';
import type { Penalty, VerifierPolicy } from '../market/scenario/scenario.js';
import { InputError, quoted } from '../market/validation/errors.js';
import { described, messageWithPlace } from './blame.js';
import { fingerprintOf } from './fingerprint.js';
import { DEFAULT_TIMEOUT_SECONDS } from './guard.js';
import { defaultExportOf, nameOfExport } from './module.js';
import { CallTimer } from './timer.js';
import { TimedOut } from './watchdog.js';

const penaltyShape = z.object({ fine: z.number().min(0), ban: banField }).nullable();
const indicesShape = z.array(z.int().min(0));
// The first calls are made twice, and then one in so many, to expose a policy that keeps state.
const REPEATED_CALLS = 32;
const PENALTIES_KEPT = 100_000;

export class GuardedPolicy implements VerifierPolicy {
  readonly name: string;
  readonly inspect: VerifierPolicy['inspect'];
  readonly penalty: VerifierPolicy['penalty'];

  /** A `file` lets another thread load it too. */
  constructor(
    policy: VerifierPolicy,
    readonly file?: string,
    seconds: number = DEFAULT_TIMEOUT_SECONDS,
  ) {
    const parts = [typeof policy.inspect, typeof policy.penalty];
    if (!parts.includes('function') || parts.some((type) => !/^(function|undefined)$/.test(type)))
      throw new InputError(
        'a verifier is { name, inspect?, penalty? }, with at least one of the two functions',
        { file },
      );
    this.name = policy.name || 'your verifier';
    const timer = new CallTimer(seconds, `the verifier ${quoted(this.name)}`);
    let calls = 0;
    const ask = <T>(
      work: () => unknown,
      check: (answer: unknown) => T | undefined,
      expected: string,
    ): T => {
      try {
        const answer = timer.call(work);
        const checked = check(answer);
        if (checked === undefined)
          throw new Error(`it returned ${described(answer)}, which is not ${expected}`);
        if (++calls > REPEATED_CALLS && calls % REPEATED_CALLS > 0) return checked;
        if (isDeepStrictEqual(check(timer.call(work)), checked)) return checked;
        throw new Error(
          'it answered the same question in two ways; it must keep no state, and take all chance from the coins',
        );
      } catch (error) {
        const why =
          error instanceof TimedOut
            ? `it hung for ${seconds} s (see --rule-timeout)`
            : messageWithPlace(error);
        throw new InputError(`the verifier ${quoted(this.name)} failed: ${why}`, { file });
      }
    };
    this.inspect =
      policy.inspect &&
      ((round, coins) =>
        ask(
          () => policy.inspect!(structuredClone(round), coins),
          (answer) => {
            const picked = indicesShape.safeParse(answer).data;
            return picked?.every((bidder) => bidder < round.awards.length) ? picked : undefined;
          },
          'a list of bidders’ indices',
        ));
    // Searches ask about the same findings again and again, and each call needs a timer.
    const penalties = new Map<string, Penalty | null>();
    this.penalty =
      policy.penalty &&
      ((finding) => {
        const key = Object.values(finding).join();
        if (penalties.size > PENALTIES_KEPT) penalties.clear();
        if (!penalties.has(key))
          penalties.set(
            key,
            ask(
              () => policy.penalty!({ ...finding }),
              (answer) => penaltyShape.safeParse(answer).data,
              '{ fine, ban } or null',
            ),
          );
        return penalties.get(key)!;
      });
  }

  get fingerprint(): string | undefined {
    return this.file && fingerprintOf({ kind: 'module', file: this.file });
  }

  /** Files hold only its name. */
  toJSON(): undefined {
    return undefined;
  }
}

export function guardedPolicy(policy: VerifierPolicy): GuardedPolicy {
  return policy instanceof GuardedPolicy ? policy : new GuardedPolicy(policy);
}

/** A module whose default export is `{ name, inspect?, penalty? }`. */
export async function loadVerifier(
  file: string,
  timeoutSeconds: number = DEFAULT_TIMEOUT_SECONDS,
): Promise<VerifierPolicy> {
  const exported = await defaultExportOf(file, timeoutSeconds);
  const named = Object.create(exported, {
    name: { value: nameOfExport(exported, file) },
  }) as VerifierPolicy;
  return new GuardedPolicy(named, file, timeoutSeconds);
}
