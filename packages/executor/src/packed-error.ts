/** An error as plain data. Structured cloning alone would lose its name and its fields. */
export interface PackedError {
  name: string;
  message: string;
  stack?: string;
  fields: Record<string, unknown>;
  cause?: PackedError;
}

const builtIn: ErrorConstructor[] = [RangeError, TypeError, SyntaxError, ReferenceError];

function canClone(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { name: "Error", message: String(error), fields: {} };
  const { name, message, stack, cause } = error;
  const fields = Object.fromEntries(Object.entries(error).filter(([, value]) => canClone(value)));
  return { name, message, stack, fields, cause: cause === undefined ? undefined : packError(cause) };
}

export function unpackError({ name, message, stack, fields, cause }: PackedError): Error {
  const Kind = builtIn.find((kind) => kind.name === name) ?? Error;
  const error = Object.assign(new Kind(message), fields, cause && { cause: unpackError(cause) });
  if (error.name !== name) error.name = name;
  if (stack) error.stack = stack;
  return error;
}
