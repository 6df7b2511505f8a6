/** Pauses a loop, which awaits `passed()` at each turn. */
export interface Gate {
  readonly isOpen: boolean;
  set(open: boolean): void;
  passed(): Promise<void>;
}

export function createGate(): Gate {
  let opened = Promise.resolve();
  let release: (() => void) | undefined;
  return {
    get isOpen() {
      return !release;
    },
    set(open) {
      if (open) {
        release?.();
        release = undefined;
      } else if (!release)
        opened = new Promise((resolve) => {
          release = resolve;
        });
    },
    passed: () => opened,
  };
}

export const delay = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));
