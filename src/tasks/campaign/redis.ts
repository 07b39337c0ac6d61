// What the coordinator and the workers of a queue share.
import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError, codeOf, messageOf } from '../../market/input/errors.js';
import type { Batch } from './job.js';

export const QUEUE_NAME = 'bluffbox';

const CONNECT_MILLISECONDS = 3000;
const RECONNECT_MILLISECONDS = 500;
const RECONNECT_ATTEMPTS = 16;

/** Data only. A rule appears as its fingerprint, and each worker brings its own copy. */
export interface QueuedBatch {
  readonly tool: string;
  readonly rules: readonly string[];
  /** The key that holds the campaign's `Job`, which is sent only once since it may be large. */
  readonly jobKey: string;
  readonly batch: Batch;
}

export interface Server {
  readonly bullmq: typeof BullMq;
  readonly connection: Redis;
  /** Without the password. */
  readonly address: string;
  /** Rejects once the server has been out of reach for some seconds. */
  readonly lost: Promise<never>;
}

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

function parseUrl(text: string): URL {
  const url = URL.canParse(text) && isDecodable(text) ? new URL(text) : undefined;
  const isRedis = url && /^rediss?:$/.test(url.protocol) && /^(\/\d*)?$/.test(url.pathname);
  if (isRedis && url.hostname && !url.hash) return url;
  // The text is not repeated, since it may hold a password.
  throw new InputError(
    '--queue must look like redis://host[:port][/db]; a percent-encoded :password@ may precede the host',
  );
}

async function optionalPackages(): Promise<[typeof BullMq, typeof Redis]> {
  try {
    return [await import('bullmq'), (await import('ioredis')).Redis];
  } catch (error) {
    if (!String(codeOf(error)).endsWith('MODULE_NOT_FOUND')) throw error;
    throw new InputError('--queue needs two optional packages: npm install bullmq@6 ioredis@6');
  }
}

export async function connect(text: string): Promise<Server> {
  const url = parseUrl(text);
  const address = `${url.protocol}//${url.host}${url.pathname}`;
  const [bullmq, Client] = await optionalPackages();
  let wasReady = false;
  const connection = new Client(text, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_MILLISECONDS,
    retryStrategy: (attempt: number) =>
      wasReady && attempt <= RECONNECT_ATTEMPTS ? RECONNECT_MILLISECONDS : null,
  });
  let cause = 'it does not answer';
  connection.on('error', (error) => {
    const why = messageOf(error) || String(codeOf(error));
    cause = url.password ? why.replaceAll(decodeURIComponent(url.password), '…') : why;
  });

  let timer: NodeJS.Timeout | undefined;
  try {
    const late = new Promise((_, reject) => (timer = setTimeout(reject, CONNECT_MILLISECONDS)));
    await Promise.race([connection.connect().then(() => connection.ping()), late]);
  } catch (error) {
    if (error instanceof Error && error.name === 'ReplyError') connection.emit('error', error);
    connection.disconnect();
    throw new InputError(`cannot reach the Redis server at ${address}: ${cause}`);
  } finally {
    clearTimeout(timer);
  }
  wasReady = true;
  const lost = new Promise<never>((_, reject) =>
    connection.once('end', () =>
      reject(new InputError(`lost the Redis server at ${address}: ${cause}`)),
    ),
  );
  lost.catch(() => {});
  return { bullmq, connection, address, lost };
}

/** Tidying up must not wait for a server that has gone. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([
    work.catch(() => {}),
    new Promise((resolve) => (timer = setTimeout(resolve, 1500))),
  ]);
  clearTimeout(timer);
}
