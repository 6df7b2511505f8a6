import { createField, isInputError } from "@ewald/grid";
import * as assert from "uvu/assert";

export const modelOf = (grid, velocity) => ({ grid, velocity: createField(grid, velocity).data });

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

export async function refuses(call, tag, message) {
  const error = await (async () => call())().then(
    () => assert.unreachable(`nothing was refused, and ${message} was expected`),
    (thrown) => thrown,
  );
  assert.ok(isInputError(error), error.stack);
  assert.is(error.tag, tag);
  assert.match(error.message, message);
}
