// An inspector with time for one check a round, who fines in proportion and bans a third offence.
//
//   bluffbox run spot-checks --inspect 1 --verifier ./verifier.ts
import type { VerifierPolicy } from 'bluffbox';

export default {
  name: 'three-strikes',

  inspect({ awards, catches }, coins) {
    const winners = awards.flatMap((award, bidder) => (award ? [bidder] : []));
    const offenders = winners.filter((bidder) => catches[bidder]! > 0);
    const suspects = offenders.length > 0 ? offenders : winners;
    return suspects.length > 0 ? [suspects[coins.pick('who', suspects.length)]!] : [];
  },

  penalty: ({ declared, measured, timesCaught }) => ({
    fine: 2 * (declared - measured),
    ban: timesCaught < 2 ? 0 : 'forever',
  }),
} satisfies VerifierPolicy;
