import { isIP } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { InputError } from "@ewald/grid";
import type { RedisOptions } from "ioredis";

/** The parts of a Redis URL, or nothing if it is not one. */
function parse(text: string): RedisOptions | undefined {
  try {
    const { protocol, username, password, hostname, port, pathname, search, hash } = new URL(text);
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d*)?$/.test(pathname) || search || hash) return undefined;
    const host = hostname.replace(/^\[|\]$/g, "");
    return {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      // As for redis-cli, a lone word before the @ is the password.
      username: decodeURIComponent(password && username) || undefined,
      password: decodeURIComponent(password || username) || undefined,
      tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    };
  } catch {
    return undefined;
  }
}

/** A Redis URL that is safe to print or store. Of text that is not one it shows nothing, since any part may be secret. */
export function redactUrl(url: string): string {
  const parts = parse(url);
  if (!parts) return "(not a Redis URL)";
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${parts.password ? "***@" : ""}${host}${pathname}`;
}

export function redisOptions(url: string, tls?: ConnectionOptions): RedisOptions {
  const parts = parse(url);
  if (!parts)
    throw new InputError(
      "bad-redis-url",
      "The Redis address must look like redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS, " +
        "with any / ? # or % in the password percent-encoded.",
    );
  if (tls && !parts.tls)
    throw new InputError("bad-redis-url", `TLS options need a rediss:// address, not ${redactUrl(url)}.`);
  return { ...parts, tls: parts.tls && { ...parts.tls, ...tls } };
}
