export interface View {
  /** The fragment of its address. */
  readonly id: string;
  /** In the navigation. */
  readonly name: string;
  readonly heading: string;
  readonly intro: string;
  create(): HTMLElement;
}
