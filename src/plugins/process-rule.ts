import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import type { Auction, Awards } from '../market/auction.js';
import type { Coins } from '../market/coins.js';
import { quoted } from '../market/errors.js';
import type { Mechanism } from '../mechanisms/mechanism.js';
import { Breach } from './fault.js';
import type { RelayMessage, RelaySetup } from './process-relay.js';

const STDOUT_ADVICE = 'stdout is for the protocol alone, so print to stderr';

/** A rule in any language: one long-lived process that speaks JSON lines. Guard it before use. */
export class ProcessRule implements Mechanism {
  readonly name: string;
  private readonly channel = new MessageChannel();
  private readonly sent = new Int32Array(new SharedArrayBuffer(4));
  private readonly relay: Worker;

  constructor(command: string) {
    this.name = command;
    const workerData: RelaySetup = { command, port: this.channel.port2, sent: this.sent };
    this.relay = new Worker(new URL('./process-relay.js', import.meta.url), {
      workerData,
      transferList: [workerData.port],
      execArgv: [],
    });
    this.relay.unref();
  }

  allocate(auction: Auction, coins: Coins): Awards {
    const early = this.receive(0);
    if (early && 'ended' in early) throw new Breach(early.ended);
    if (early) throw new Breach(`wrote ${quoted(early.line)} unasked; ${STDOUT_ADVICE}`);
    for (let reply = this.ask({ auction }); ;) {
      if ('awards' in reply) return reply.awards as Awards;
      reply = this.ask({ result: toss(reply, coins) });
    }
  }

  /** Returns once the process and all its children are gone. */
  close(): void {
    this.channel.port1.postMessage(null);
    let message: RelayMessage | undefined;
    do message = this.receive(2000);
    while (message && !('ended' in message && message.ended === 'closed'));
    void this.relay.terminate();
  }

  private ask(request: object): Record<string, unknown> {
    this.channel.port1.postMessage(JSON.stringify(request));
    // The guard's timer ends this wait.
    const message = this.receive(Infinity)!;
    if ('ended' in message) throw new Breach(message.ended);
    try {
      const reply: unknown = JSON.parse(message.line);
      if (typeof reply === 'object' && reply !== null) return reply as Record<string, unknown>;
    } catch {
      // Reported below, with the line.
    }
    throw new Breach(`wrote ${quoted(message.line)}, which is not a JSON object; ${STDOUT_ADVICE}`);
  }

  private receive(milliseconds: number): RelayMessage | undefined {
    for (;;) {
      const seen = Atomics.load(this.sent, 0);
      const received = receiveMessageOnPort(this.channel.port1);
      if (received) return received.message as RelayMessage;
      if (Atomics.wait(this.sent, 0, seen, milliseconds) === 'timed-out') return undefined;
    }
  }
}

function toss(request: Record<string, unknown>, coins: Coins): boolean | number {
  if ('flip' in request) return coins.flip(request.flip as string, request.chance as number);
  if ('pick' in request) return coins.pick(request.pick as string, request.count as number);
  if ('uniform' in request) return coins.uniform(request.uniform as string);
  const line = quoted(JSON.stringify(request));
  throw new Breach(`returned a wrong shape: ${line} has none of awards, flip, pick and uniform`);
}
