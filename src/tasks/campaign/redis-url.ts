import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { InputError } from '../../market/validation/errors.js';

export interface RedisUrl {
  /** With its scheme in lower case, the only one in which the client knows `rediss`. */
  readonly href: string;
  readonly tls: RedisOptions['tls'];
  /** Without the password. */
  readonly address: string;
  readonly passwords: readonly string[];
}

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

export function parseRedisUrl(text: string): RedisUrl {
  const url = URL.canParse(text) && isDecodable(text) ? new URL(text) : undefined;
  const isRedis = url && /^rediss?:$/.test(url.protocol) && /^(\/\d*)?$/.test(url.pathname);
  if (!isRedis || !url.hostname || url.hash) {
    // The text is not repeated, since it may hold a password.
    throw new InputError(
      '--queue must look like redis://host[:port][/db]; a percent-encoded :password@ may precede the host',
    );
  }
  // A proxy in front of many servers picks one by this name. TLS allows no number there.
  const servername = isIP(url.hostname.replace(/^\[|\]$/g, '')) ? undefined : url.hostname;
  return {
    href: url.href,
    tls: url.protocol === 'rediss:' ? { servername } : undefined,
    address: `${url.protocol}//${url.host}${url.pathname}`,
    passwords: [decodeURIComponent(url.password), ...url.searchParams.getAll('password')].filter(
      Boolean,
    ),
  };
}
