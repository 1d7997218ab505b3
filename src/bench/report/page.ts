import { groupBy } from "../../support/arrays.js";
import { instanceLabel, type EntrantRecord } from "../results/record.js";
import type { Comparison, Row } from "../scoring/comparison.js";
import { compareRuns, isAnswered, isSolved, type JudgedRun } from "../scoring/outcome.js";
import { rivalsOf, speedRatio, standings } from "../scoring/standings.js";
import { html, type Markup } from "./markup.js";
import { notesOn, type Note } from "./notes.js";
import { pageStyle } from "./page-style.js";
import { cactusPlot, objectivePlot, styleOf, swatch } from "./plots.js";
import { standingColumns } from "./standing-columns.js";
import { boundOf, count, describeMachine, describeSolver, outcome, OUTCOME_KEY, seconds, times } from "./wording.js";

/** The whole comparison as one page, which loads nothing and runs no script. */
export function pageReport(comparison: Comparison): string {
  const notes = notesOn(comparison);
  const [faults, remarks] = [true, false].map((isGrave) => notes.filter((note) => note.isGrave === isGrave));
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>Solver comparison</title>
        ${pageStyle(comparison.entrants.length)}
      </head>
      <body>
        <h1>Solver comparison</h1>
        ${summary(comparison, remarks)} ${noteSection("Wrong and disputed answers", faults)}
        ${standingSection(comparison)} ${cactusSection(comparison)} ${modelSection(comparison)}
        ${resultSection(comparison)} ${objectiveSection(comparison)} ${noteSection("Notes", remarks)}
        ${setupSection(comparison)}
      </body>
    </html>`.source;
}

function summary({ entrants, rows, runs }: Comparison, remarks: readonly Note[]): Markup {
  const checks = runs.flatMap((run) => run.check ?? []);
  const accepted = checks.filter(({ verdict }) => verdict === "accepted");
  return html`<p>
    ${count(entrants.length, "entrant")} on ${count(rows.length, "instance")}, in ${count(runs.length, "run")} of at
    most ${runs[0].settings.timeLimit / 1000} s. Another solver accepted ${accepted.length} of
    ${count(checks.length, "final solution")}.
    ${runs.some((run) => run.repetition > 1) && "The median run stands for its repetitions."}
    ${remarks.length > 0 && html`See <a href="#Notes">${count(remarks.length, "note")}</a>.`}
  </p>`;
}

function noteSection(title: string, notes: readonly Note[]): Markup | undefined {
  if (notes.length === 0) return undefined;
  const items = notes.map(({ text, isGrave }) => html`<li class="${isGrave && "fault"}">${text}</li>`);
  return section(
    title,
    html`<ul class="notes">
      ${items}
    </ul>`,
  );
}

function standingSection(comparison: Comparison): Markup {
  const all = standings(comparison.entrants, comparison.rows);
  const columns = standingColumns(all);
  const rows = all.map((standing) => [
    entrantHeading(comparison, standing.entrant),
    bar(standing.borda / (all[0].borda || 1), comparison.entrants.indexOf(standing.entrant)),
    ...columns.map((column) => cell(column.text(standing))),
  ]);
  const meanings = columns.map(
    ({ heading, meaning }) =>
      html`<dt>${heading}</dt>
        <dd>${meaning}</dd>`,
  );
  const headings = ["entrant", "", ...columns.map(({ heading }) => heading)];
  return section(
    "Standings",
    html`${table(headings, rows)}
      <dl>${meanings}</dl>`,
  );
}

function bar(share: number, entrant: number): Markup {
  const style = `width: ${(100 * share).toFixed(1)}%; background: ${styleOf(entrant).colour}`;
  return html`<td class="bar"><div style="${style}"></div></td>`;
}

function cactusSection(comparison: Comparison): Markup {
  return section(
    "Solved in time",
    html`<p>A cactus plot: higher and further left is better. Point at an entrant to pick out its curve.</p>
      ${legend(comparison)}
      <figure>${cactusPlot(comparison)}</figure>`,
  );
}

function modelSection(comparison: Comparison): Markup | undefined {
  const models = groupBy(comparison.rows, (row) => row.instance.model);
  if (models.length < 2) return undefined;
  const byModel = models.map((rows) => standings(comparison.entrants, rows));
  const rows = comparison.entrants.map((entrant) => [
    entrantHeading(comparison, entrant),
    ...byModel.map((all) => {
      const own = all.find((standing) => standing.entrant === entrant);
      if (!own) return cell("");
      const kind = own.borda > 0 && own.borda === all[0].borda ? "best" : "";
      return html`<td class="${kind}">${own.solved}/${own.instances}<small>${own.borda.toFixed(2)} points</small></td>`;
    }),
  ]);
  const headings = ["entrant", ...models.map(([row]) => row.instance.model)];
  return section(
    "By model",
    html`<p>Instances solved, and the Borda score.</p>
      ${table(headings, rows)}`,
  );
}

function resultSection({ entrants, rows }: Comparison): Markup {
  const headings = ["instance", ...entrants.map(({ name }, index) => html`${swatch(index)}${name}`)];
  const body = rows.map((row) => [
    html`<th scope="row">${instanceLabel(row.instance)} ${referenceNote(row)}</th>`,
    ...entrants.map(({ name }) => resultCell(row, row.cells.get(name))),
  ]);
  return section(
    "Results",
    html`<p>${OUTCOME_KEY} Below a time is its speed against the best other entrant. The best run is shaded.</p>
      ${table(headings, body, "results")}`,
  );
}

function resultCell(row: Row, run: JudgedRun | undefined): Markup {
  if (!run) return cell("");
  const rivals = rivalsOf(run, row);
  const isBest = isAnswered(run) && rivals.every((rival) => compareRuns(run, rival) <= 0);
  const kind = run.objection || run.status === "ERROR" ? "fault" : isBest && "best";
  const ratio = isSolved(run) ? speedRatio(run, rivals) : undefined;
  const details = [
    run.status,
    run.compileTime !== undefined && `compiled in ${seconds(run.compileTime)}`,
    `ended after ${seconds(run.totalTime)}`,
    run.peakMemory !== undefined && `${run.peakMemory} MB`,
    run.objection?.reason ?? run.message,
  ];
  const speed = ratio !== undefined && html`<small>${rivals.some(isSolved) ? "" : "≥ "}${times(ratio)}</small>`;
  const bound = boundOf(run) !== "" && html`<small>${boundOf(run)}</small>`;
  return html`<td class="${kind}" title="${details.filter(Boolean).join("\n")}">${outcome(run)}${speed}${bound}</td>`;
}

function objectiveSection(comparison: Comparison): Markup | undefined {
  const figures = comparison.rows.flatMap((row) => {
    const plot = objectivePlot(comparison, row);
    if (!plot) return [];
    const better = [...row.cells.values()].some((run) => run.method === "maximize") ? "higher" : "lower";
    const caption = html`${instanceLabel(row.instance)} <small>${better} is better</small>`;
    return html`<figure>
      <figcaption>${caption}</figcaption>
      ${plot}
    </figure>`;
  });
  if (figures.length === 0) return undefined;
  return section(
    "Objective over time",
    html`<p>
        A curve marks its last solution, and ends at its proof or at the time limit. A dashed line is the reference
        value.
      </p>
      ${legend(comparison)}
      <div class="curves">${figures}</div>`,
  );
}

function setupSection(comparison: Comparison): Markup {
  const rows = comparison.entrants.map((entrant) => [
    entrantHeading(comparison, entrant),
    ...[describeSolver(entrant), entrant.build, entrant.flags.join(" "), entrant.libraries.join(", ")].map(cell),
  ]);
  const machines = new Set(
    comparison.runs.map(({ machine }) => `${describeMachine(machine)}; ${count(machine.jobs, "job")} at a time.`),
  );
  return section(
    "Setup",
    html`<p>MiniZinc ${comparison.runs[0].settings.minizinc}. ${[...machines].join(" ")}</p>
      ${table(["entrant", "solver", "build", "flags", "libraries"], rows, "words")}`,
  );
}

function referenceNote({ instance }: Row): Markup | false {
  return instance.reference !== undefined && html`<br /><small>reference ${instance.reference}</small>`;
}

function legend({ entrants }: Comparison): Markup {
  return html`<ul class="legend">
    ${entrants.map(({ name }, index) => html`<li>${swatch(index)}${name}</li>`)}
  </ul>`;
}

function entrantHeading({ entrants }: Comparison, entrant: EntrantRecord): Markup {
  return html`<th scope="row">${swatch(entrants.indexOf(entrant))}${entrant.name}</th>`;
}

function section(title: string, content: Markup): Markup {
  return html`<section>
    <h2 id="${title.replaceAll(" ", "-")}">${title}</h2>
    ${content}
  </section>`;
}

function table(headings: readonly (string | Markup)[], rows: readonly Markup[][], kind = ""): Markup {
  const head = headings.map((heading) => html`<th scope="col">${heading}</th>`);
  const body = rows.map(
    (row) =>
      html`<tr>
        ${row}
      </tr>`,
  );
  return html`<div class="scroll">
    <table class="${kind}">
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}

function cell(text: string): Markup {
  return html`<td>${text}</td>`;
}
