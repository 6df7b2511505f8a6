/** A fault in what the user gave. The message names the cause and the way out; `tag` and `fields` serve programs. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly tag: string,
    message: string,
    readonly fields: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}

/** Unlike `instanceof`, this also knows an `InputError` that came from a worker or another copy of this package. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}
