import type { Command } from "commander";
import type { Failure } from "./failure.ts";
import { progressBar } from "./progress-bar.ts";

export interface OutputFlags {
  readonly quiet?: boolean;
  readonly json?: boolean;
}

/** A line of `--json`. */
export interface Event {
  readonly type: string;
  readonly [key: string]: unknown;
}

/** Results go to standard output and all else to standard error. With `--json`, all is events on standard output. */
export interface Output {
  /** What is going on. `--quiet` hides it. */
  say(text: string, event?: Event): void;
  /** What was assumed or changed on the user's behalf. It is always shown. */
  warn(text: string): void;
  /** Moves the bar, which only a terminal has. `share` runs from 0 to 1. */
  progress(share: number, label: string, event?: Event): void;
  result(text: string, event?: Event): void;
  fail(failure: Failure): void;
}

export function addOutputFlags(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option("--quiet", "print only results and warnings")
    .option("--json", "print events as lines of JSON");
}

/** Text without the passwords of Redis URLs, or control characters from files and their names, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/(rediss?:\/*)\S*@/gi, "$1***@").replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

export function createOutput({ quiet, json }: OutputFlags): Output {
  const { stdout, stderr } = process;
  const bar = stderr.isTTY && !quiet && process.env.TERM !== "dumb" ? progressBar(stderr) : undefined;
  const print = (stream: NodeJS.WriteStream, text: string): void => {
    bar?.clear();
    stream.write(`${printable(text)}\n`);
  };
  const emit = (event: Event): void => {
    bar?.clear();
    stdout.write(`${JSON.stringify(event, (_, value) => (typeof value === "string" ? printable(value) : value))}\n`);
  };
  return {
    say(text, event = { type: "note", text }) {
      if (json) emit(event);
      else if (!quiet) print(stderr, text);
    },
    warn: (text) => (json ? emit({ type: "warning", text }) : print(stderr, text)),
    progress(share, label, event) {
      if (json && event) emit(event);
      bar?.update(share, printable(label).replace(/\s/g, " "));
    },
    result: (text, event = { type: "result", text }) => (json ? emit(event) : print(stdout, text)),
    fail({ tag, message }) {
      if (stderr.isTTY && process.env.TERM !== "dumb") stderr.write("\r\x1b[K");
      if (json) emit({ type: "error", tag, message });
      print(stderr, `error: ${message}`);
    },
  };
}
