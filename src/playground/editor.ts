// The files of the page: a tab for each, and one editor that shows the chosen one.
import { StreamLanguage } from "@codemirror/language";
import { EditorState, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { basicSetup } from "codemirror";
import { extensionOf } from "../instance/instance.js";

export type FileContent = string | Uint8Array;

const KEYWORDS =
  /^(?:ann|annotation|any|array|constraint|diff|div|else|elseif|endif|enum|function|if|in|include|intersect|let|maximize|minimize|mod|not|of|opt|output|par|predicate|satisfy|set|solve|subset|superset|test|then|type|union|var|where|xor)$/;

const miniZinc = StreamLanguage.define<{ isInComment: boolean }>({
  startState: () => ({ isInComment: false }),
  languageData: { commentTokens: { line: "%" } },
  token(stream, state) {
    if (state.isInComment || stream.match("/*")) {
      state.isInComment = !stream.match(/^.*?\*\//);
      if (state.isInComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^%.*/)) return "comment";
    if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
    if (stream.match(/^\d+(?:\.\d+)?|^(?:true|false)\b/)) return "number";
    if (stream.match(/^(?:int|bool|float|string)\b/)) return "typeName";
    if (stream.match(/^\w+|^'[^']*'/)) return KEYWORDS.test(stream.current()) ? "keyword" : null;
    stream.next();
    return null;
  },
});

export class Editor {
  /** The model first. A workbook cannot be edited, so it stays as its bytes. */
  private files = new Map<string, EditorState | Uint8Array>();
  private shown = "";
  private readonly view: EditorView;

  constructor(
    private readonly tabs: HTMLElement,
    parent: HTMLElement,
    private readonly onRun: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  contents(): [string, FileContent][] {
    this.keepEdits();
    return [...this.files].map(([name, file]) => [name, file instanceof EditorState ? file.doc.toString() : file]);
  }

  /** Replaces all files. */
  open(files: readonly (readonly [string, FileContent])[], shown: string = longestModelOf(files)): void {
    this.files = new Map(
      files.map(([name, content]) => [name, typeof content === "string" ? this.stateOf(name, content) : content]),
    );
    this.show(shown);
  }

  private keepEdits(): void {
    if (this.files.get(this.shown) instanceof EditorState) this.files.set(this.shown, this.view.state);
  }

  private show(shown: string): void {
    const file = this.files.get(shown)!;
    this.shown = shown;
    const notice = {
      doc: "A workbook is read as it is. To change it, open it again.",
      extensions: EditorState.readOnly.of(true),
    };
    this.view.setState(file instanceof EditorState ? file : EditorState.create(notice));
    this.tabs.replaceChildren(...[...this.files.keys()].map((name, index) => this.tabOf(name, index > 0)));
  }

  private tabOf(name: string, canClose: boolean): HTMLElement {
    const button = (text: string, action: () => void): HTMLButtonElement =>
      Object.assign(document.createElement("button"), {
        textContent: text,
        onclick: () => {
          this.keepEdits();
          action();
        },
      });
    const tab = document.createElement("span");
    tab.append(
      Object.assign(
        button(name, () => this.show(name)),
        { ariaPressed: String(name === this.shown) },
      ),
    );
    if (!canClose || name !== this.shown) return tab;
    const close = (): void => {
      this.files.delete(name);
      this.show([...this.files.keys()][0]);
    };
    tab.append(Object.assign(button("×", close), { ariaLabel: `Remove ${name}`, title: `Remove ${name}` }));
    return tab;
  }

  private stateOf(name: string, doc: string): EditorState {
    const run = (): boolean => {
      this.onRun();
      return true;
    };
    return EditorState.create({
      doc,
      extensions: [
        basicSetup,
        EditorView.lineWrapping,
        Prec.high(keymap.of([{ key: "Mod-Enter", run }])),
        EditorView.contentAttributes.of({ "aria-label": name }),
        [".mzn", ".dzn"].includes(extensionOf(name)) ? miniZinc : [],
      ],
    });
  }
}

function longestModelOf(files: readonly (readonly [string, FileContent])[]): string {
  return files.reduce((best, file) => (file[0].endsWith(".mzn") && file[1].length > best[1].length ? file : best))[0];
}
