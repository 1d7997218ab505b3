import { REJECT } from "../constraints/regular/automaton.js";
import type { StretchAutomaton } from "../stretch/automaton.js";
import { UNLISTED } from "../stretch/definition.js";
import { type Colour, colourOf, INK, MUTED_INK } from "./palette.js";
import { escaped } from "./svg.js";

export interface ValueLimits {
  /** An integer, or a name. */
  readonly value: number | string;
  readonly minimum: number;
  /** May be infinite. */
  readonly maximum: number;
}

export interface Run {
  /** From the start state, as far as the automaton could read. */
  readonly states: readonly number[];
  readonly isAccepted: boolean;
}

const UNLISTED_COLOUR: Colour = { fill: "#bbbbbb", ink: INK };
/** In points: between neighbours on the ring, the least radius, and from a state to the note outside it. */
const SPACING = 110;
const LEAST_RADIUS = 110;
const NOTE_DISTANCE = 85;
const MOST_POSITIONS = 3;
const MOST_NOTES = 6;
const LONGEST_NOTE = 110;

/**
 * Graphviz text with the states in a ring, so that each value's states are one arc and every change of value is a
 * straight line. An arrow has the colour of the value that it reads, which is that of the state that it leads to.
 */
export function automatonAsDot(
  automaton: StretchAutomaton,
  limits: readonly ValueLimits[],
  notes: readonly string[],
  run?: Run,
): string {
  const lines = [
    `graph ${list({ layout: "neato", inputscale: 72, splines: "line", outputorder: "edgesfirst", pad: 0.3 })}`,
    `graph [fontname="Helvetica", label=<${captionOf(limits, notes)}>]`,
    `node ${list({ fontname: "Helvetica", fontsize: 13, style: "filled", width: 0.7, margin: 0.02 })}`,
    `edge ${list({ fontname: "Helvetica", fontsize: 13, arrowsize: 0.8 })}`,
    ...statesOf(automaton, run),
    ...transitionsOf(automaton, limits, run),
  ];
  return `digraph stretch_path {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}

function statesOf({ states, accepting, start }: StretchAutomaton, run?: Run): string[] {
  const radius = Math.max(LEAST_RADIUS, (SPACING * states.length) / (2 * Math.PI));
  const place = (state: number, outside: number): string => {
    const angle = (2 * Math.PI * state) / states.length;
    return `${[-Math.cos(angle), Math.sin(angle)].map((part) => Math.round(part * (radius + outside))).join()}!`;
  };
  return states.flatMap(({ label, classIndex }, state) => {
    const { fill: fillcolor, ink: fontcolor } = colourOfClass(classIndex);
    const shape = accepting[state] ? "doublecircle" : "circle";
    const penwidth = run?.states.includes(state) ? 2.5 : 1;
    const lines = [`${state} ${list({ label, pos: place(state, 0), shape, fillcolor, fontcolor, penwidth })}`];
    const note = [...(state === start ? ["start"] : []), ...(run ? visitsOf(state, run) : [])].join("\\n");
    if (note === "") return lines;
    lines.push(`note${state} ${list({ label: note, pos: place(state, NOTE_DISTANCE), shape: "plain", style: "" })}`);
    return [...lines, `note${state} -> ${state} ${list(state === start ? {} : { style: "dotted", dir: "none" })}`];
  });
}

/** The positions after which the run is in this state, and how the run ends if it ends here. */
function visitsOf(state: number, { states, isAccepted }: Run): string[] {
  const positions = states.flatMap((visited, position) => (visited === state && position > 0 ? `x[${position}]` : []));
  const shown = positions.length > MOST_POSITIONS ? [...positions.slice(0, MOST_POSITIONS - 1), "…"] : positions;
  return state === states.at(-1) ? [...shown, isAccepted ? "accepted" : "stuck here"] : shown;
}

function transitionsOf(automaton: StretchAutomaton, limits: readonly ValueLimits[], run?: Run): string[] {
  const { states, symbolClasses, transitions } = automaton;
  const taken = new Set(run?.states.slice(1).map((to, index) => `${run.states[index]} -> ${to}`));
  return states.flatMap((_, from) =>
    symbolClasses.flatMap((classIndex, symbol) => {
      const to = transitions[from * symbolClasses.length + symbol];
      if (to === REJECT) return [];
      const edge = `${from} -> ${to}`;
      const value = classIndex === UNLISTED ? "other" : plain(String(limits[classIndex].value));
      const { fill } = colourOfClass(classIndex);
      // Labels on the lines across the ring would lie in a heap in its middle.
      const isOnRing = to === from ? classIndex !== UNLISTED : to === (from + 1) % states.length;
      const look = taken.has(edge) ? { color: INK, penwidth: 3 } : { color: run ? `${fill}80` : fill, penwidth: 1.3 };
      const style = classIndex === UNLISTED ? "dashed" : "solid";
      const label = { [isOnRing ? "label" : "tooltip"]: ` ${value} `, fontcolor: MUTED_INK };
      const ports = to === from && classIndex === UNLISTED && { tailport: "nw", headport: "n" };
      return `${edge} ${list({ ...label, style, ...look, ...ports })}`;
    }),
  );
}

/** An HTML-like label: the colour and limits of each value, then the notes. */
function captionOf(limits: readonly ValueLimits[], notes: readonly string[]): string {
  const key = ({ fill, ink }: Colour, text: string): string =>
    `<td bgcolor="${fill}"><font color="${ink}">${text}</font></td>`;
  const keys = limits.map(({ value, minimum, maximum }, classIndex) => {
    const span = maximum === Infinity ? `${minimum} or more` : `${minimum}..${maximum}`;
    return key(colourOf(classIndex), `value ${plain(String(value))}<br/>span ${span}`);
  });
  keys.push(key(UNLISTED_COLOUR, "other values<br/>any span"));
  const perRow = Math.ceil(keys.length / Math.ceil(keys.length / 8));
  const keyRows = keys.flatMap((_, index) => (index % perRow === 0 ? keys.slice(index, index + perRow).join("") : []));
  const sentences = ["An arrow reads the value of its colour.", ...notes.slice(0, MOST_NOTES)].map((note) => {
    const short = note.length > LONGEST_NOTE ? `${note.slice(0, LONGEST_NOTE - 30)} … ${note.slice(-27)}` : note;
    return `<td colspan="${perRow}">${plain(short)}</td>`;
  });
  const rows = ['<td height="12"></td>', ...keyRows, ...sentences].map((cells) => `<tr>${cells}</tr>`);
  return `<table border="0" cellpadding="5" cellspacing="3">${rows.join("")}</table>`;
}

/** Graphviz reads entities in every kind of label, and a backslash as the start of an escape. */
function plain(text: string): string {
  return escaped(text).replaceAll("\\", "\\\\");
}

function colourOfClass(classIndex: number): Colour {
  return classIndex === UNLISTED ? UNLISTED_COLOUR : colourOf(classIndex);
}

function list(attributes: Record<string, string | number>): string {
  const pairs = Object.entries(attributes).map(([name, value]) => `${name}="${value}"`);
  return `[${pairs.join(", ")}]`;
}
