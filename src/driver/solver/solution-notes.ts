import type { Assignment, Model } from "../../model/model.js";
import { noteLine, type NoteLevel } from "../notes.js";

/** Makes the function that writes the note before each solution of the model. */
export function solutionNotes(model: Model, _level: NoteLevel): (solution: Assignment) => string {
  const { objective } = model.goal;
  return (solution) => noteLine({ solution: { objective: objective && solution.integer(objective.term) } });
}
