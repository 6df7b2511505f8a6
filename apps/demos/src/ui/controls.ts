import { type Child, h } from "./h.ts";

/** An input in its label. Its `input` events bubble to whatever holds it. */
export interface Control<Input extends HTMLElement = HTMLInputElement> {
  readonly element: HTMLElement;
  readonly input: Input;
}

function labelled<Input extends HTMLElement>(label: string, input: Input, ...beside: Child[]): Control<Input> {
  input.ariaLabel = label;
  return { input, element: h("label", { className: "field" }, h("span", {}, label, ...beside), input) };
}

export function button(label: string, onclick: () => void, kind = ""): HTMLButtonElement {
  return h("button", { type: "button", className: `button ${kind}`, onclick }, label);
}

export interface Slider extends Control {
  set(value: number): void;
}

export function slider(
  label: string,
  { min, max, step, value, unit }: Record<"min" | "max" | "step" | "value", number> & { unit: string },
): Slider {
  const input = h("input", { type: "range", min: `${min}`, max: `${max}`, step: `${step}` });
  const shown = h("b");
  const set = (to: number): void => {
    input.valueAsNumber = to;
    shown.textContent = input.ariaValueText = `${input.value}${unit}`;
  };
  input.addEventListener("input", () => set(input.valueAsNumber));
  set(value);
  return { ...labelled(label, input, shown), set };
}

export interface Choice extends Control<HTMLSelectElement> {
  /** Replaces the options. The user's own choice stays if it can; otherwise it is `likeliest`, or the first. */
  offer(options: Choices, likeliest?: Choices[number]): void;
}

export type Choices = readonly (readonly [value: string, text: string])[];

export const namesOf = (table: Record<string, { readonly name: string }>): Choices =>
  Object.entries(table).map(([key, { name }]) => [key, name]);

export function choice(label: string, options: Choices = []): Choice {
  const input = h("select");
  let picked: string | undefined;
  input.addEventListener("change", () => {
    picked = input.value;
  });
  const offer: Choice["offer"] = (offered, likeliest) => {
    const chosen = offered.some(([value]) => value === picked) ? picked : likeliest?.[0];
    input.replaceChildren(...offered.map(([value, text]) => new Option(text, value, false, value === chosen)));
  };
  offer(options);
  return { ...labelled(label, input), offer };
}

export function numberField(label: string, properties: Partial<HTMLInputElement>): Control {
  return labelled(label, h("input", { type: "number", step: "any", ...properties }));
}

export function textField(label: string, placeholder: string): Control {
  return labelled(label, h("input", { type: "text", placeholder, spellcheck: false }));
}

export function checkbox(label: string): Control {
  const input = h("input", { type: "checkbox" });
  return { input, element: h("label", { className: "check" }, input, label) };
}

export const elementsOf = (controls: Record<string, Control<HTMLElement>>): HTMLElement[] =>
  Object.values(controls).map(({ element }) => element);
