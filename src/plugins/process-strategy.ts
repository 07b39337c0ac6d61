// A strategy in any language: each bidder who plays it has a process of her own, for one run.
import type { ExternalStrategy, TacticStatus } from '../agents/strategy.js';
import { quoted } from '../market/validation/errors.js';
import type { Bids } from '../market/model/bids.js';
import { Peer } from './child.js';
import { ContractBreach } from './fault.js';

/** Guard it before use: it passes on whatever the process answers. */
export function processStrategy(command: string, timeoutSeconds: number): ExternalStrategy {
  // The screen leaves a run to start another, and a bidder's new process then ends her old one.
  const peers = new Map<number, Peer>();
  return {
    name: command,
    takesParameters: false,
    create({ random }) {
      const seed = random.below(2 ** 31);
      const peer = new Peer(command, timeoutSeconds);
      let status: TacticStatus | undefined;
      return {
        declare(view) {
          if (peers.get(view.bidder) !== peer) peers.get(view.bidder)?.close();
          peers.set(view.bidder, peer);
          const reply = peer.exchange({ view: { ...view, seed } }, 'declare', (request) => {
            if ('whatIf' in request)
              return view.whatIf(request.whatIf as Bids, request.sample as number | undefined);
            const line = quoted(JSON.stringify(request));
            throw new ContractBreach(`wrote ${line}, which has neither declare nor whatIf`);
          });
          if ('state' in reply) status = { state: reply.state as string };
          return reply.declare as Bids;
        },
        learn: (settled) => peer.tell({ settled }),
        status: () => status,
        finish: () => peer.finish(),
      };
    },
  };
}
