import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { testIf } from "./skips.ts";

export interface TestRedis {
  readonly url: string;
  readonly port: number;
  /** Kills the server, which loses all its data. */
  stop(): Promise<void>;
  /** Stops it if it runs, and starts an empty one on the same port. */
  restart(): Promise<void>;
}

let installed: boolean | undefined;

/** A test that calls `startRedis`. */
export function testWithRedis(title: string, body: () => Promise<void>): void {
  installed ??= spawnSync("redis-server", ["--version"]).status === 0;
  testIf(installed, "redis-server", title, body);
}

export const hasOpenssl = (): boolean => spawnSync("openssl", ["version"]).status === 0;

/** Writes a certificate for the loopback address and its key into a folder, and returns their paths. */
export function selfSigned(folder: string): { cert: string; key: string } {
  const [cert, key] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test".split(" ");
  const rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", cert, "-keyout", key];
  execFileSync("openssl", [...request, ...rest], { stdio: "ignore" });
  return { cert, key };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A redis-server on a free loopback port that stores nothing on disk. `tls` holds the paths of PEM files. */
export async function startRedis(
  options: { password?: string; tls?: { cert: string; key: string } } = {},
): Promise<TestRedis> {
  const { password, tls } = options;
  const port = await freePort();
  const settings = {
    bind: "127.0.0.1",
    port: tls ? 0 : port,
    save: "",
    dbfilename: `absent-${process.pid}-${port}.rdb`,
    requirepass: password ?? "",
    ...(tls && { "tls-port": port, "tls-cert-file": tls.cert, "tls-key-file": tls.key, "tls-auth-clients": "no" }),
  };
  const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let server: ChildProcess | undefined;
  const kill = (): unknown => server?.kill("SIGKILL");

  async function stop(): Promise<void> {
    if (kill()) await once(server as ChildProcess, "exit");
    process.off("exit", kill);
  }

  async function restart(): Promise<void> {
    await stop();
    const child = spawn("redis-server", flags, { cwd: tmpdir() });
    server = child;
    process.on("exit", kill);
    let log = "";
    await new Promise((resolve, reject) => {
      child.stdout.on("data", (chunk) => {
        log += chunk;
        if (/ready to accept connections/i.test(log)) resolve(null);
      });
      child.on("error", reject).on("exit", () => reject(new Error(`redis-server did not start:\n${log}`)));
    });
  }

  await restart();
  const login = password ? `:${encodeURIComponent(password)}@` : "";
  return { url: `redis${tls ? "s" : ""}://${login}127.0.0.1:${port}`, port, stop, restart };
}
