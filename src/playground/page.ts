// The entry of the playground's page.
import * as Plot from "@observablehq/plot";
import { describeProgress, type ProgressNote } from "../driver/notes.js";
import type { Roster } from "../driver/roster.js";
import { decodeFile } from "../instance/decode.js";
import { extensionOf } from "../instance/instance.js";
import type { Status } from "../library/solve.js";
import { drawRoster } from "../picture/roster.js";
import { rosterAsCsv, rosterAsWorkbook } from "../sheets/write-roster.js";
import { Editor, type FileContent } from "./editor.js";
import type { RunMessage, RunRequest } from "./solver-worker.js";

/** Filled in by the build: each example's files, the model first. */
declare const EXAMPLES: Readonly<Record<string, [name: string, text: string][]>>;

const REDRAW_MILLISECONDS = 150;
const SEARCHING = "Looking for the rules that clash…";
const VERDICTS: Readonly<Record<Status, string>> = {
  UNKNOWN: "No solution found",
  SATISFIED: "Solved",
  ALL_SOLUTIONS: "Solved",
  OPTIMAL_SOLUTION: "Optimal",
  UNSATISFIABLE: "There is no solution",
  UNBOUNDED: "The objective improves without end",
};

function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Shows the section if there is text for it. */
function showText(id: string, text: string): void {
  element(id).hidden = text === "";
  element(id).querySelector("pre")!.textContent = text.replace(/^\n+|\s+$/g, "");
}

/** One run, as the page shows it. */
class RunView {
  roster: Roster | undefined;
  isRunning = true;
  private phase = "Compiling";
  private output = "";
  private hasNewSolution = true;
  /** When solving ended. */
  private end: number | undefined;
  private readonly start = performance.now();
  private readonly history: (ProgressNote & { readonly seconds: number })[] = [];
  private readonly messages: string[] = [];
  private readonly timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS);

  constructor() {
    showText("explanation", "");
    this.draw();
  }

  accept(message: RunMessage): void {
    switch (message.type) {
      case "progress":
        this.phase = "Solving";
        this.history.push({ ...message, seconds: this.elapsed / 1000 });
        return;
      case "solution":
        [this.roster, this.output, this.hasNewSolution] = [message.roster, message.output, true];
        return;
      case "solved": {
        const isOpen = message.status === "SATISFIED" && this.history.at(-1)?.objective !== undefined;
        [this.phase, this.end] = [isOpen ? "Best found" : VERDICTS[message.status], performance.now()];
        this.messages.push(...message.warnings);
        if (message.status === "UNSATISFIABLE") this.explain("conflict", SEARCHING);
        return;
      }
      case "explanation":
        return this.explain(message.kind, message.text);
      case "error":
        if (this.end === undefined) [this.phase, this.end] = ["Error", performance.now()];
        this.messages.push(message.message);
        return;
      case "end":
        if (element("explanation").textContent.includes(SEARCHING)) showText("explanation", "");
        this.isRunning = false;
        clearInterval(this.timer);
        this.draw();
    }
  }

  redraw(): void {
    this.hasNewSolution = true;
    this.draw();
  }

  private get elapsed(): number {
    return (this.end ?? performance.now()) - this.start;
  }

  private explain(kind: "conflict" | "cost", text: string): void {
    element("explanation").querySelector("h2")!.textContent = kind === "cost" ? "What the cost is made of" : "Why";
    showText("explanation", text);
  }

  private draw(): void {
    element("status").textContent = describeProgress(this.phase, this.elapsed, this.history.at(-1) ?? {}).replaceAll(
      "  ",
      " · ",
    );
    element<HTMLButtonElement>("run").disabled = this.isRunning;
    element<HTMLButtonElement>("stop").disabled = !this.isRunning;
    showText("messages", this.messages.join("\n"));
    this.drawPlot();
    if (!this.hasNewSolution) return;
    this.hasNewSolution = false;
    showText("output", this.output);
    element("roster").hidden = !this.roster;
    element("picture").innerHTML = this.roster
      ? drawRoster(this.roster, { width: element("picture").clientWidth })
      : "";
  }

  /** From the first solution on: the bounds before it are far off, and would flatten the rest. */
  private drawPlot(): void {
    const known = this.history.filter(({ objective }) => objective !== undefined);
    element("progress").hidden = known.length === 0;
    if (known.length === 0) return element("plot").replaceChildren();
    const points = [...known, { ...known.at(-1)!, seconds: this.elapsed / 1000 }].flatMap(
      ({ seconds, objective, bound }) => [
        { seconds, value: objective, series: "cost" },
        { seconds, value: bound, series: "bound" },
      ],
    );
    const values = points.flatMap(({ value }) => value ?? []);
    const [least, greatest] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const channels = { x: "seconds", y: "value" };
    element("plot").replaceChildren(
      Plot.plot({
        width: Math.min(720, element("plot").clientWidth),
        height: 190,
        marginLeft: 48,
        marginBottom: 36,
        x: { label: "seconds", ticks: 6, inset: 6 },
        y: {
          label: null,
          grid: true,
          ticks: 4,
          inset: 6,
          tickFormat: "~s",
          type: least > 0 && greatest > 20 * least ? "log" : "linear",
        },
        color: { domain: ["cost", "bound"], range: ["#0072b2", "#d55e00"], legend: true },
        marks: [
          Plot.line(points, { ...channels, stroke: "series", curve: "step-after", strokeWidth: 2 }),
          Plot.dot(points.slice(-2), { ...channels, fill: "series" }),
        ],
      }),
    );
  }
}

class Page {
  private readonly editor = new Editor(element("tabs"), element("editor"), () => this.run());
  private readonly worker = new Worker(new URL("solver-worker.js", import.meta.url), { type: "module" });
  /** The edits to each example are kept while another is shown. */
  private readonly workspaces = new Map<string, (readonly [string, FileContent])[]>(Object.entries(EXAMPLES));
  private example = Object.keys(EXAMPLES)[0];
  private view: RunView | undefined;

  constructor() {
    const examples = element<HTMLSelectElement>("examples");
    examples.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
    examples.onchange = () => {
      this.workspaces.set(this.example, this.editor.contents());
      this.editor.open(this.workspaces.get((this.example = examples.value))!);
    };
    this.editor.open(EXAMPLES[this.example]);
    this.worker.onmessage = ({ data }: MessageEvent<RunMessage>) => this.view?.accept(data);
    this.worker.onerror = ({ message }) => {
      this.view?.accept({ type: "end" });
      showText("messages", message ?? "The solver could not be loaded. The page must come from a web server.");
    };
    addEventListener("resize", () => this.view?.redraw());
    element("run").onclick = () => this.run();
    element("stop").onclick = () => this.worker.postMessage("stop");
    const chooser = element<HTMLInputElement>("files");
    element("open").onclick = () => chooser.click();
    chooser.onchange = () => {
      this.add([...chooser.files!])
        .catch((error: Error) => showText("messages", error.message))
        .finally(() => (chooser.value = ""));
    };
    const formats = { csv: rosterAsCsv, xlsx: rosterAsWorkbook, svg: drawRoster };
    for (const [extension, write] of Object.entries(formats)) {
      element(extension).onclick = () => void this.download(extension, write);
    }
  }

  private run(): void {
    if (this.view?.isRunning) return;
    this.view = new RunView();
    const seconds = element<HTMLInputElement>("seconds").valueAsNumber;
    const request: RunRequest = { files: this.editor.contents(), timeLimit: seconds > 0 ? 1000 * seconds : Infinity };
    this.worker.postMessage(request);
  }

  /** Data joins the files, or replaces the one of its name. A model with a solve item starts anew. */
  private async add(chosen: readonly File[]): Promise<void> {
    const warnings: string[] = [];
    const added = await Promise.all(
      chosen.map(async (file): Promise<[string, FileContent]> => {
        const stored = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
        const warn = (warning: string): void => void warnings.push(warning);
        return [file.name, extensionOf(file.name) === ".xlsx" ? stored.bytes : await decodeFile(stored, { warn })];
      }),
    );
    if (added.length === 0) return;
    const current = this.editor.contents();
    const model = added.find(
      ([name, text]) => name.endsWith(".mzn") && /^\s*solve\b|;\s*solve\b/m.test(text as string),
    );
    const isNew = model !== undefined && model[0] !== current[0][0];
    this.editor.open([...new Map([...(isNew ? [model] : current), ...added])], (model ?? added[0])[0]);
    showText("messages", warnings.join("\n"));
  }

  private async download(
    extension: string,
    write: (roster: Roster) => FileContent | Promise<FileContent>,
  ): Promise<void> {
    const roster = this.view!.roster!;
    const href = URL.createObjectURL(new Blob([(await write(roster)) as BlobPart]));
    Object.assign(document.createElement("a"), { href, download: `${roster.name}.${extension}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}

new Page();
