import { InputError } from "@ewald/grid";

const causes: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EISDIR: "this is a folder. Name a file",
  EACCES: "permission is denied. Change its permissions, or use another path",
  EPERM: "permission is denied. Change its permissions, or use another path",
  EROFS: "the file system is read-only. Use another path",
  ENAMETOOLONG: "the name is too long. Use a shorter one",
  ELOOP: "its symbolic links form a loop. Check the path",
};

/** A fault of the path as an `InputError`; a full disk in plain words, with its `code`; anything else as it is. */
export function fileError(error: unknown, path: string, action: "read" | "write"): unknown {
  const { code = "", syscall } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  if (code in causes)
    return new InputError(`cannot-${action}`, `Cannot ${action} ${path}: ${causes[code]}.`, { file: path, code });
  if (!["ENOSPC", "EDQUOT", "EFBIG"].includes(code)) return error;
  const message = `Cannot write ${path}: the disk is full or a quota is reached (${code}). Any earlier version is untouched; make room and try again.`;
  return Object.assign(new Error(message, { cause: error }), { code });
}
