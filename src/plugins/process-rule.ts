import { pinnedCoins, type Coins } from '../market/chance/coins.js';
import type { Auction, Awards, Selections } from '../market/model/auction.js';
import { quoted } from '../market/validation/errors.js';
import type { Mechanism } from '../mechanisms/mechanism.js';
import { Peer } from './child.js';
import { ContractBreach } from './fault.js';
import { codeIn } from './literals.js';
import { filesNamedIn } from './local-files.js';

/** A rule in any language: one long-lived process that speaks JSON lines. Guard it before use. */
export class ProcessRule implements Mechanism {
  /** Its first answer shows whether it has memory. */
  isYetToAnswer = true;
  remember: Mechanism['remember'];
  private memory: unknown;
  private readonly peer: Peer;

  constructor(
    readonly name: string,
    timeoutSeconds: number,
  ) {
    this.peer = new Peer(name, timeoutSeconds);
  }

  allocate(auction: Auction, coins: Coins): Awards {
    return this.exchange(auction, coins) as Awards;
  }

  /** The process tells which is meant by `auction.wants`. */
  allocateSeveral(auction: Auction, coins: Coins): Selections {
    return this.exchange(auction, coins) as Selections;
  }

  private exchange(auction: Auction, coins: Coins): unknown {
    this.peer.finishLastCall('awards', (request) => toss(request, pinnedCoins(new Map())));
    const reply = this.peer.exchange({ auction }, 'awards', (request) => toss(request, coins));
    if (this.isYetToAnswer && 'memory' in reply) this.remember = () => this.memory;
    if ('memory' in reply !== (this.remember !== undefined))
      throw new ContractBreach(
        'gave "memory" in only some of its answers; give it in all, if only as null',
      );
    [this.isYetToAnswer, this.memory] = [false, reply.memory];
    return reply.awards;
  }

  code(): string {
    return codeIn(filesNamedIn(this.name));
  }

  close(): void {
    this.peer.close();
  }
}

function toss(request: Record<string, unknown>, coins: Coins): boolean | number {
  if ('flip' in request) return coins.flip(request.flip as string, request.chance as number);
  if ('pick' in request) return coins.pick(request.pick as string, request.count as number);
  if ('uniform' in request) return coins.uniform(request.uniform as string);
  const line = quoted(JSON.stringify(request));
  throw new ContractBreach(
    `returned a wrong shape: ${line} has none of awards, flip, pick and uniform`,
  );
}
