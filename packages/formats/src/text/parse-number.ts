const plain = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** A number with `decimal` as its mark and the other mark, a space or an apostrophe between thousands. */
export function parseNumber(cell: string, decimal: "." | ","): number | undefined {
  if (decimal === "." && plain.test(cell)) return Number(cell);
  if (cell.length > 64) return undefined;
  let text = cell
    .normalize("NFKC")
    .replace(/^'/, "")
    .replace(/[−–]/g, "-")
    .replace(/(?<=[\d.])d(?=[-+]?\d)/i, "e");
  if (/^[-+]?nan$/i.test(text)) return Number.NaN;
  if (/^[-+]?inf(inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  const grouped =
    decimal === "." ? /^[-+]?[1-9]\d{0,2}([, '’]\d{3})+(?=\.|$)/ : /^[-+]?[1-9]\d{0,2}([. '’]\d{3})+(?=,|$)/;
  text = text.replace(grouped, (whole) => whole.replace(/[^-+\d]/g, ""));
  if (decimal === "," && text.includes(".")) return undefined;
  text = text.replace(decimal, ".");
  return plain.test(text) ? Number(text) : undefined;
}

export function isNumber(cell: string): boolean {
  return (parseNumber(cell, ".") ?? parseNumber(cell, ",")) !== undefined;
}
