import { randomBytes } from "node:crypto";
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "@ewald/grid";
import { fileError } from "./file-error.ts";

type Chunk = string | Uint8Array;

/**
 * Writes a temporary file beside `path`, flushes it and renames it, so `path` is always whole: the old contents or
 * the new. Missing folders are made. On failure the temporary file is removed.
 */
export function writeAtomic(path: string, contents: Chunk | Iterable<Chunk>): void {
  const draft = new Draft(path);
  try {
    draft.open();
    for (const chunk of typeof contents === "string" || contents instanceof Uint8Array ? [contents] : contents)
      draft.write(chunk);
    draft.commit();
  } catch (error) {
    throw fileError(error, path, "write");
  } finally {
    draft.discard();
  }
}

/** `writeAtomic` for contents that arrive over time. */
export async function writeAtomicStream(path: string, contents: AsyncIterable<Chunk>): Promise<void> {
  const draft = new Draft(path);
  const discard = (): void => draft.discard();
  process.once("exit", discard);
  try {
    draft.open();
    for await (const chunk of contents) draft.write(chunk);
    draft.commit();
  } catch (error) {
    throw fileError(error, path, "write");
  } finally {
    process.off("exit", discard);
    discard();
  }
}

/** The temporary file, named .NAME.PID-RANDOM.tmp. */
class Draft {
  private target = "";
  private temporary = "";
  private descriptor = -1;

  constructor(private readonly path: string) {}

  open(): void {
    const exists = existsSync(this.path);
    // A rename would replace a link, device or pipe itself.
    this.target = exists ? realpathSync(this.path) : resolve(this.path);
    const old = exists ? statSync(this.target) : undefined;
    if (old && !old.isFile())
      throw new InputError("cannot-write", `Cannot write ${this.path}: this is a folder or device. Name a file.`, {
        file: this.path,
      });
    const folder = dirname(this.target);
    if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
    const prefix = `.${basename(this.target).slice(0, 60)}.`;
    removeOrphans(folder, prefix);
    const temporary = join(folder, `${prefix}${process.pid}-${randomBytes(4).toString("hex")}.tmp`);
    this.descriptor = openSync(temporary, "wx", old ? old.mode & 0o777 : 0o666);
    this.temporary = temporary;
  }

  write(chunk: Chunk): void {
    writeFileSync(this.descriptor, chunk);
  }

  commit(): void {
    fsyncSync(this.descriptor);
    this.close();
    renameSync(this.temporary, this.target);
    try {
      this.descriptor = openSync(dirname(this.target), "r");
      fsyncSync(this.descriptor);
    } catch {
      // Windows and some network file systems cannot flush a folder; the file is whole all the same.
    }
  }

  discard(): void {
    this.close();
    if (this.temporary) rmSync(this.temporary, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = -1;
    if (descriptor >= 0) closeSync(descriptor);
  }
}

/** Removes this file's drafts whose writer was killed. */
function removeOrphans(folder: string, prefix: string): void {
  for (const name of readdirSync(folder)) {
    const pid = name.startsWith(prefix) && /^(\d+)-[\da-f]{8}\.tmp$/.exec(name.slice(prefix.length))?.[1];
    try {
      if (pid) process.kill(Number(pid), 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ESRCH") rmSync(join(folder, name), { force: true });
    }
  }
}
