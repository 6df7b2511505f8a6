/** Those of `names` that the command line asks for, or all if it asks for none. An unknown one ends the process. */
export function choose(names, kind) {
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no ${kind} "${unknown}". Choose from ${names.join(", ")}.`);
    process.exit(2);
  }
  return names.filter((name) => asked.length === 0 || asked.includes(name));
}
