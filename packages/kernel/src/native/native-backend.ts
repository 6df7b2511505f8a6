import { type Backend, compiler } from "../backend.ts";
import { record } from "../builder.ts";
import { ALIGNMENT } from "../workspace.ts";
import { cTypes, printC } from "./print-c.ts";
import { findToolchain } from "./toolchain.ts";

/** Returns the distance to the first aligned byte. Huge pages make first touch and strided access much cheaper. */
const prepareSource = `#include <stdint.h>
#if defined(__linux__)
#include <sys/mman.h>
#endif
int prepare(char *memory, uint64_t bytes) {
#if defined(MADV_HUGEPAGE)
  uintptr_t page = 1 << 21, first = ((uintptr_t)memory + page - 1) & -page, last = ((uintptr_t)memory + bytes) & -page;
  if (last > first) madvise((void *)first, last - first, MADV_HUGEPAGE);
#endif
  return -(uintptr_t)memory % ${ALIGNMENT};
}
`;

/** Kernels as C, compiled for this machine and called through koffi. Rejects with the reason if either is missing. */
export async function createNativeBackend(): Promise<Backend> {
  const toolchain = findToolchain();
  const { default: koffi } = await import("koffi").catch((cause: unknown) => {
    throw new Error("the optional package koffi did not load", { cause });
  });
  const load = (source: string) => toolchain.library(source, (path) => koffi.load(path));
  const prepare = load(prepareSource).func("prepare", "int", ["void *", "uint64_t"]);

  return {
    name: "native",
    lanes: toolchain.lanes,
    registers: toolchain.registers,
    compile: compiler((kernel) => {
      const types = Object.values(kernel.signature).map((type) => cTypes[type]);
      const run = load(printC(record(kernel, toolchain), toolchain.lanes)).func("run", "void", types);
      return (values) => run(...values);
    }),
    reserve(bytes, shared) {
      const storage = shared ? new SharedArrayBuffer(bytes + ALIGNMENT) : new ArrayBuffer(bytes + ALIGNMENT);
      return { storage, start: prepare(new Uint8Array(storage, 0, ALIGNMENT), bytes) };
    },
  };
}
