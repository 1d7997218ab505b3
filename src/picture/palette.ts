import type { Roster } from "../driver/roster.js";

export interface Colour {
  readonly fill: string;
  /** For text on the fill. */
  readonly ink: string;
}

export const INK = "#1a1a1a";
export const MUTED_INK = "#666666";
export const FONT = "Helvetica, Arial, sans-serif";

/** Okabe and Ito's colours for all kinds of colour vision ("Color Universal Design", 2008), with grey for black. */
const PALETTE: readonly Colour[] = [
  { fill: "#56b4e9", ink: INK },
  { fill: "#e69f00", ink: INK },
  { fill: "#009e73", ink: "#ffffff" },
  { fill: "#cc79a7", ink: INK },
  { fill: "#0072b2", ink: "#ffffff" },
  { fill: "#d55e00", ink: "#ffffff" },
  { fill: "#f0e442", ink: INK },
  { fill: "#999999", ink: INK },
];

const STRENGTHS = [1, 0.55, 0.3];

/** The colours repeat after eight. */
export function colourOf(index: number): Colour {
  return PALETTE[index % PALETTE.length];
}

const DAY_OFF: Colour = { fill: "#f2f2f2", ink: "#8c8c8c" };

/** Days off recede. Past the eighth shift the colours repeat, paler each time. */
export function colourOfShift({ shifts, daysOff }: Pick<Roster, "shifts" | "daysOff">, shift: string): Colour {
  const index = shifts.filter((other) => !daysOff.includes(other)).indexOf(shift);
  if (index < 0) return DAY_OFF;
  const strength = STRENGTHS[Math.floor(index / PALETTE.length) % STRENGTHS.length];
  const { fill, ink } = colourOf(index);
  const paler = (channel: string): string =>
    Math.round(255 - strength * (255 - parseInt(channel, 16)))
      .toString(16)
      .padStart(2, "0");
  return { fill: fill.replace(/\w\w/g, paler), ink: strength === 1 ? ink : INK };
}
