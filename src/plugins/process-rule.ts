import { pinnedCoins, type Coins } from '../market/chance/coins.js';
import type { Auction, Awards, Selections } from '../market/model/auction.js';
import { quoted } from '../market/validation/errors.js';
import type { Mechanism } from '../mechanisms/mechanism.js';
import { Child } from './child.js';
import { Breach } from './fault.js';
import type { RelayMessage } from './process-relay.js';
import { TimedOut } from './watchdog.js';

const STDOUT_ADVICE = 'stdout is for the protocol alone, so print to stderr';
// Added to the time for the first answer.
const START_SECONDS = 1;
// Time is charged in slices, so that being suspended, as by Ctrl-Z, costs the rule only one.
const SLICE_MILLISECONDS = 100;

/** A rule in any language: one long-lived process that speaks JSON lines. Guard it before use. */
export class ProcessRule implements Mechanism {
  private child: Child | undefined;
  private inCall = false;
  private isAwaitingReply = false;
  private millisecondsLeft = 0;

  constructor(
    readonly name: string,
    private readonly timeoutSeconds: number,
  ) {}

  allocate(auction: Auction, coins: Coins): Awards {
    return this.exchange(auction, coins) as Awards;
  }

  /** The process tells which is meant by `auction.wants`. */
  allocateSeveral(auction: Auction, coins: Coins): Selections {
    return this.exchange(auction, coins) as Selections;
  }

  private exchange(auction: Auction, coins: Coins): unknown {
    if (this.inCall) this.finishLastCall();
    this.millisecondsLeft = (this.timeoutSeconds + (this.child ? 0 : START_SECONDS)) * 1000;
    const child = (this.child ??= new Child(this.name));
    this.inCall = true;
    const early = child.receive(0);
    if (early && 'ended' in early) throw new Breach(early.ended);
    if (early) throw new Breach(`wrote ${quoted(early.line)} unasked; ${STDOUT_ADVICE}`);
    let reply = this.ask(child, { auction });
    while (!('awards' in reply)) reply = this.ask(child, { result: toss(reply, coins) });
    this.inCall = false;
    return reply.awards;
  }

  /**
   * Ctrl-C or --time broke into it, and its late answer must not be taken for the next one's. A new
   * process is the last resort, since that may order things differently.
   */
  private finishLastCall(): void {
    try {
      if (!this.isAwaitingReply) throw new TimedOut();
      for (let reply = this.replyFrom(this.child!); !('awards' in reply);)
        reply = this.ask(this.child!, { result: toss(reply, pinnedCoins(new Map())) });
    } catch {
      this.close();
    }
  }

  close(): void {
    this.child?.close();
    this.child = undefined;
  }

  private ask(child: Child, request: object): Record<string, unknown> {
    child.send(JSON.stringify(request));
    this.isAwaitingReply = true;
    return this.replyFrom(child);
  }

  private replyFrom(child: Child): Record<string, unknown> {
    const message = this.awaitMessage(child);
    this.isAwaitingReply = false;
    if ('ended' in message) throw new Breach(message.ended);
    try {
      const reply: unknown = JSON.parse(message.line);
      if (typeof reply === 'object' && reply !== null) return reply as Record<string, unknown>;
    } catch {
      // Reported below, with the line.
    }
    throw new Breach(`wrote ${quoted(message.line)}, which is not a JSON object; ${STDOUT_ADVICE}`);
  }

  private awaitMessage(child: Child): RelayMessage {
    while (this.millisecondsLeft > 0) {
      const start = performance.now();
      const message = child.receive(SLICE_MILLISECONDS);
      this.millisecondsLeft -= Math.min(SLICE_MILLISECONDS, performance.now() - start);
      if (message) return message;
    }
    throw new TimedOut();
  }
}

function toss(request: Record<string, unknown>, coins: Coins): boolean | number {
  if ('flip' in request) return coins.flip(request.flip as string, request.chance as number);
  if ('pick' in request) return coins.pick(request.pick as string, request.count as number);
  if ('uniform' in request) return coins.uniform(request.uniform as string);
  const line = quoted(JSON.stringify(request));
  throw new Breach(`returned a wrong shape: ${line} has none of awards, flip, pick and uniform`);
}
