export type Child = Node | string;

/** An element. Strings become text nodes, so nothing from a file can become markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const box = (className: string, ...children: Child[]): HTMLDivElement => h("div", { className }, ...children);

export const hint = (text = ""): HTMLParagraphElement => h("p", { className: "hint" }, text);

export const listItems = (lines: readonly string[]): HTMLLIElement[] => lines.map((line) => h("li", {}, line));
