// What the coordinator and the workers of a queue share.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { packageFile } from '../../formats/package.js';
import { InputError, codeOf, messageOf } from '../../market/validation/errors.js';
import type { Batch } from './job.js';
import { parseRedisUrl } from './redis-url.js';

export const QUEUE_NAME = 'bluffbox';
/** Of a campaign's hash, the field that holds its `Job`. The others hold results not yet fetched. */
export const JOB_FIELD = 'job';

const PACKAGES = 'bullmq@6 ioredis@6';
const CONNECT_MILLISECONDS = 3000;
const TIDYING_MILLISECONDS = 1500;
const PULSE_MILLISECONDS = 500;
// Pulses are counted, not timed, so that our own being suspended is not held against the server.
const MOST_SILENT_PULSES = 16;

/** Data only. A rule appears as its fingerprint, and each worker brings its own copy. */
export interface QueuedBatch {
  readonly tool: string;
  readonly rules: readonly string[];
  /** The campaign's hash. Its `Job` is sent only once, since it may be large. */
  readonly jobKey: string;
  readonly batch: Batch;
}

export interface Server {
  readonly bullmq: typeof BullMq;
  readonly connection: Redis;
  /** Without the password. */
  readonly address: string;
  /** Rejects once the server has been silent for some seconds, or has refused a command for good. */
  readonly failed: Promise<never>;
  /** Takes any error of the queue's. One that is not fatal is told once. */
  readonly onError: (error: unknown) => void;
  close(): void;
}

/** The packages must lie where Node looks from this file. */
function installAdvice(): string {
  const root = dirname(packageFile('package.json'));
  const project = basename(dirname(root)) === 'node_modules' ? dirname(dirname(root)) : root;
  // The folder that holds npm's global packages is no project.
  return existsSync(join(project, 'package.json'))
    ? `in ${project}, run: npm install ${PACKAGES}`
    : `run: npm install -g ${PACKAGES}`;
}

async function queuePackages(): Promise<[typeof BullMq, typeof Redis]> {
  try {
    return [await import('bullmq'), (await import('ioredis')).Redis];
  } catch (error) {
    if (!String(codeOf(error)).endsWith('MODULE_NOT_FOUND')) throw error;
    throw new InputError(`--queue needs two optional packages beside Bluffbox; ${installAdvice()}`);
  }
}

function isReply(error: unknown): boolean {
  return error instanceof Error && error.name === 'ReplyError';
}

/** A stopped server keeps its sockets open, so only a question shows that it is gone. */
function takePulse(connection: Redis, onSilence: () => void): () => void {
  // On its own connection, where it does not wait behind a large market.
  const pulse = connection.duplicate({ lazyConnect: false }).on('error', () => {});
  let silentPulses = 0;
  const heard = (): number => (silentPulses = 0);
  const timer = setInterval(() => {
    if (silentPulses === 0) pulse.ping().then(heard, (error) => isReply(error) && heard());
    if (++silentPulses === MOST_SILENT_PULSES) onSilence();
  }, PULSE_MILLISECONDS);
  return () => {
    clearInterval(timer);
    pulse.disconnect();
  };
}

export async function connect(text: string, onNotice?: (message: string) => void): Promise<Server> {
  const { href, tls, address, passwords } = parseRedisUrl(text);
  const [bullmq, Client] = await queuePackages();
  const textOf = (error: unknown): string =>
    passwords.reduce(
      (why, password) => why.replaceAll(password, '…'),
      messageOf(error) || String(codeOf(error)),
    );
  let wasReady = false;
  const connection = new Client(href, {
    ...(tls && { tls }),
    lazyConnect: true,
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_MILLISECONDS,
    retryStrategy: () => (wasReady ? PULSE_MILLISECONDS : null),
  });
  const silence = 'it does not answer';
  let cause = silence;
  connection.on('error', (error) => (cause = textOf(error))).on('ready', () => (cause = silence));

  try {
    const late = delay(CONNECT_MILLISECONDS, null, { ref: false }).then(() => {
      throw new Error(silence);
    });
    // The client would carry on in database 0 if the server refused the one that was asked for.
    const { db } = connection.options;
    const greet = (): Promise<unknown> => (db ? connection.select(db) : connection.ping());
    await Promise.race([connection.connect().then(greet), late]);
  } catch (error) {
    connection.disconnect();
    const why = isReply(error) ? textOf(error) : cause;
    throw new InputError(`cannot reach the Redis server at ${address}: ${why}`);
  }
  wasReady = true;

  let fail: (error: InputError) => void;
  const failed = new Promise<never>((_, reject) => (fail = reject));
  failed.catch(() => {});
  const stopPulse = takePulse(connection, () =>
    fail(new InputError(`lost the Redis server at ${address}: ${cause}`)),
  );
  const told = new Set<string>();
  return {
    bullmq,
    connection,
    address,
    failed,
    onError(error) {
      const why = textOf(error);
      // BullMQ would ask again at once, and for ever. A server that is starting up or busy recovers.
      if (isReply(error) && !/^(LOADING|BUSY)\b/.test(why))
        fail(new InputError(`the Redis server at ${address} refused a command: ${why}`));
      else if (!told.has(why)) onNotice?.(`the queue reports: ${why}`);
      told.add(why);
    },
    close() {
      stopPulse();
      connection.disconnect();
    },
  };
}

/** Tidying up must not wait for a server that has gone. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  await Promise.race([work.catch(() => {}), delay(TIDYING_MILLISECONDS, null, { ref: false })]);
}
