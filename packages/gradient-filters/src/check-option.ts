import { InputError } from "@ewald/grid";

/** Refuses an option that is not finite or does not `hold`. `need` ends the sentence "it must be …". */
export function checkOption(option: string, value: number, holds: boolean, need: string): void {
  if (!(holds && Number.isFinite(value)))
    throw new InputError("bad-filter", `The filter's ${option} is ${value}; it must be ${need}.`, { option, value });
}
