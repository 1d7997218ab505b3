// The solver's side of the note before each solution: the objective, and what the model's structure says of the roster.
import { type Assignment, type Model, unscaled } from "../../model/model.js";
import { sequenceRuleOf } from "../../stretch/calls.js";
import { chargesOf } from "../../stretch/definition.js";
import { readStructure, type RowAutomaton } from "../../structure/index.js";
import { type Charge, type Layout, noteLine, type NoteLevel } from "../notes.js";

/** Makes the function that writes the note of each solution of the model. */
export function solutionNotes(model: Model, level: NoteLevel): (solution: Assignment) => string {
  const { objective } = model.goal;
  let layoutOf: ((solution: Assignment) => Layout | undefined) | undefined;
  return (solution) => {
    // Not before there is a solution, so that the search for one starts no later.
    if (level === "roster") layoutOf ??= layoutReader(model);
    const cost = objective && unscaled(solution.integer(objective.term), objective.unit);
    return noteLine({ solution: { objective: cost, layout: layoutOf?.(solution) } });
  };
}

function layoutReader(model: Model): (solution: Assignment) => Layout | undefined {
  const reading = readStructure(model);
  let step = reading.next();
  while (!step.done) step = reading.next();
  const { array, rows = [] } = step.value ?? {};
  if (!array) return () => undefined;
  const readers = rows.flatMap(({ automata }, row) => automata.map((automaton) => chargeReader(model, automaton, row)));
  return (solution) => ({ ...array, charges: readers.flatMap((read) => read(solution)) });
}

/** A stretch is cut to its part within the row. One that wraps round or has gaps comes in pieces, of which one pays. */
function chargeReader(model: Model, { priced, weight }: RowAutomaton, row: number): (solution: Assignment) => Charge[] {
  if (!priced) return () => [];
  const { sequence, rules } = sequenceRuleOf(model, priced.constraint)!;
  return (solution) =>
    chargesOf(
      Array.from(sequence, (term) => solution.integer(term)),
      rules,
    ).flatMap(({ position, span, cost }) => {
      const items = Array.from({ length: span }, (_, step) => (position + step) % sequence.length);
      const places = items.flatMap((item, step) =>
        position + step < 0 || priced.places[item] < 0 ? [] : priced.places[item],
      );
      const pieces: { position: number; span: number }[] = [];
      for (const place of places.sort((first, second) => first - second)) {
        const last = pieces.at(-1);
        if (last && last.position + last.span === place) last.span++;
        else pieces.push({ position: place, span: 1 });
      }
      // A stretch of the past that ends too soon pays at the border.
      if (pieces.length === 0) pieces.push({ position: 0, span: 0 });
      const charge = weight ? unscaled(cost * weight, model.goal.objective?.unit) : cost;
      return pieces.map((piece, index) => ({ row, ...piece, cost: index === 0 ? charge : 0 }));
    });
}
