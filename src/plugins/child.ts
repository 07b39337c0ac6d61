// A user's process, which speaks JSON lines, and whose answers are waited for without an event loop.
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { packageFile } from '../formats/package.js';
import { quoted } from '../market/validation/errors.js';
import { ContractBreach } from './fault.js';
import type { RelayMessage, RelayOrder, RelaySetup } from './process-relay.js';
import { TimedOut } from './watchdog.js';

const SPAWN_MILLISECONDS = 60_000;
const CLOSE_MILLISECONDS = 2000;
// Added to the time for the first answer.
const START_SECONDS = 1;
// Time is charged in slices, so that being suspended, as by Ctrl-Z, costs the process only one.
const SLICE_MILLISECONDS = 100;
const STDOUT_ADVICE = 'stdout is for the protocol alone, so print to stderr';

export class Child {
  private readonly channel = new MessageChannel();
  private readonly sent = new Int32Array(new SharedArrayBuffer(4));
  private readonly relay: Worker;

  constructor(start: RelaySetup['start']) {
    const workerData: RelaySetup = { start, port: this.channel.port2, sent: this.sent };
    this.relay = new Worker(packageFile('dist/plugins/process-relay.js'), {
      workerData,
      transferList: [workerData.port],
      execArgv: [],
    });
    this.relay.unref();
    // The relay counts one when it has spawned the process, whose time starts only then.
    Atomics.wait(this.sent, 0, 0, SPAWN_MILLISECONDS);
  }

  send(order: RelayOrder): void {
    this.channel.port1.postMessage(order);
  }

  receive(milliseconds: number): RelayMessage | undefined {
    for (;;) {
      const seen = Atomics.load(this.sent, 0);
      const received = receiveMessageOnPort(this.channel.port1);
      if (received) return received.message as RelayMessage;
      if (Atomics.wait(this.sent, 0, seen, milliseconds) === 'timed-out') return undefined;
    }
  }

  /** Returns once the process is gone, and all its children are killed. */
  close(): void {
    this.send('kill');
    let message: RelayMessage | undefined;
    do message = this.receive(CLOSE_MILLISECONDS);
    while (message && !('ended' in message && message.ended === 'closed'));
    void this.relay.terminate();
  }
}

type Line = Record<string, unknown>;

function unasked(message: RelayMessage): ContractBreach {
  return new ContractBreach(
    'ended' in message ? message.ended : `wrote ${quoted(message.line)} unasked; ${STDOUT_ADVICE}`,
  );
}

/** It starts when it is first asked. Its faults are thrown as a `ContractBreach`, or as `TimedOut`. */
export class Peer {
  private child: Child | undefined;
  private inCall = false;
  private isAwaitingReply = false;
  private millisecondsLeft = 0;

  constructor(
    private readonly command: string,
    private readonly timeoutSeconds: number,
  ) {}

  /** Returns the first reply that has `key`. Any before it is a question, which `answer` answers. */
  exchange(request: object, key: string, answer: (question: Line) => unknown): Line {
    this.millisecondsLeft = (this.timeoutSeconds + (this.child ? 0 : START_SECONDS)) * 1000;
    this.child ??= new Child(this.command);
    this.inCall = true;
    const early = this.child.receive(0);
    if (early) throw unasked(early);
    this.put(request);
    return this.replyWith(key, answer);
  }

  /**
   * If Ctrl-C or --time broke into an exchange, its late answer must not be taken for the next one's.
   * A new process is the last resort, since that may order things differently.
   */
  finishLastCall(key: string, answer: (question: Line) => unknown): void {
    if (!this.inCall) return;
    try {
      if (!this.isAwaitingReply) throw new TimedOut();
      this.replyWith(key, answer);
    } catch {
      this.close();
    }
  }

  tell(message: object): void {
    this.child!.send({ line: JSON.stringify(message) });
  }

  /** Ends its input, and gives it a moment to act on the last line. */
  finish(): void {
    this.child?.send('end input');
    const last = this.child?.receive(CLOSE_MILLISECONDS);
    this.close();
    if (last && ('line' in last || last.hasFailed)) throw unasked(last);
  }

  close(): void {
    this.child?.close();
    this.child = undefined;
  }

  private put(request: object): void {
    this.tell(request);
    this.isAwaitingReply = true;
  }

  private replyWith(key: string, answer: (question: Line) => unknown): Line {
    let reply;
    while (!(key in (reply = this.nextReply()))) this.put({ result: answer(reply) });
    this.inCall = false;
    return reply;
  }

  private nextReply(): Line {
    const message = this.awaitMessage();
    this.isAwaitingReply = false;
    if ('ended' in message) throw new ContractBreach(message.ended);
    try {
      const reply: unknown = JSON.parse(message.line);
      if (typeof reply === 'object' && reply !== null) return reply as Line;
    } catch {
      // Reported below, with the line.
    }
    throw new ContractBreach(
      `wrote ${quoted(message.line)}, which is not a JSON object; ${STDOUT_ADVICE}`,
    );
  }

  private awaitMessage(): RelayMessage {
    while (this.millisecondsLeft > 0) {
      const start = performance.now();
      const message = this.child!.receive(SLICE_MILLISECONDS);
      this.millisecondsLeft -= Math.min(SLICE_MILLISECONDS, performance.now() - start);
      if (message) return message;
    }
    throw new TimedOut();
  }
}
