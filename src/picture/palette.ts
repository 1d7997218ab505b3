export interface Colour {
  readonly fill: string;
  /** For text on the fill. */
  readonly ink: string;
}

export const INK = "#1a1a1a";
export const MUTED_INK = "#666666";
export const FONT = "Helvetica, Arial, sans-serif";

/** Okabe and Ito's colours for all kinds of colour vision ("Color Universal Design", 2008), with grey for black. */
export const PALETTE: readonly Colour[] = [
  { fill: "#56b4e9", ink: INK },
  { fill: "#e69f00", ink: INK },
  { fill: "#009e73", ink: "#ffffff" },
  { fill: "#cc79a7", ink: INK },
  { fill: "#0072b2", ink: "#ffffff" },
  { fill: "#d55e00", ink: "#ffffff" },
  { fill: "#f0e442", ink: INK },
  { fill: "#999999", ink: INK },
];

/** The colours repeat after eight. */
export function colourOf(index: number): Colour {
  return PALETTE[index % PALETTE.length];
}
