// A child process whose lines can be waited for without an event loop.
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { packageFile } from '../formats/package.js';
import type { RelayMessage, RelaySetup } from './process-relay.js';

const SPAWN_MILLISECONDS = 60_000;
const CLOSE_MILLISECONDS = 2000;

export class Child {
  private readonly channel = new MessageChannel();
  private readonly sent = new Int32Array(new SharedArrayBuffer(4));
  private readonly relay: Worker;

  constructor(command: string) {
    const workerData: RelaySetup = { command, port: this.channel.port2, sent: this.sent };
    this.relay = new Worker(packageFile('dist/plugins/process-relay.js'), {
      workerData,
      transferList: [workerData.port],
      execArgv: [],
    });
    this.relay.unref();
    // The relay counts one when it has spawned the process, whose time starts only then.
    Atomics.wait(this.sent, 0, 0, SPAWN_MILLISECONDS);
  }

  send(line: string): void {
    this.channel.port1.postMessage(line);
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
    this.channel.port1.postMessage(null);
    let message: RelayMessage | undefined;
    do message = this.receive(CLOSE_MILLISECONDS);
    while (message && !('ended' in message && message.ended === 'closed'));
    void this.relay.terminate();
  }
}
