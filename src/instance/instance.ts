// A model with its data, as texts. It needs no file system, so the command, the library and the page all share it.

export interface SourceFile {
  /**
   * As messages show it: a user's file by its absolute path, any other text by a relative one. MiniZinc tells the kind
   * by the extension, which is `.mzn`, `.dzn`, `.json` or `.fzn`.
   */
  readonly name: string;
  readonly text: string;
  /** Written by ts-stretch, so its lines mean nothing to the user. */
  readonly generated?: boolean;
  /**
   * The same constraints in a form that the compiler does not simplify. It would take a row that is all fixed out of
   * the FlatZinc, and the solver could then not tell which of the row's stretches pay.
   */
  readonly opaqueText?: string;
}

export interface Instance {
  /** What MiniZinc is given: the model first, then data and more of the model. */
  readonly files: readonly SourceFile[];
  /** What those include from outside MiniZinc's libraries. */
  readonly included: readonly SourceFile[];
  readonly includeFolders: readonly string[];
}

/** A file as it was stored, in any encoding. */
export interface StoredFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export function extensionOf(name: string): string {
  return /\.[^./\\]+$/.exec(name)?.[0].toLowerCase() ?? "";
}

export function baseNameOf(name: string): string {
  return name.replace(/^.*[/\\]/, "");
}

/** A solution checker is a model of its own. */
export function isModelFile({ name }: SourceFile): boolean {
  return name.endsWith(".mzn") && !name.endsWith(".mzc.mzn");
}

export function withFiles(instance: Instance, ...files: SourceFile[]): Instance {
  return { ...instance, files: [...instance.files, ...files] };
}

/** The instance with these files in place of those of the same names. */
export function withReplaced(instance: Instance, replacements: readonly SourceFile[]): Instance {
  const replace = (file: SourceFile): SourceFile => replacements.find(({ name }) => name === file.name) ?? file;
  return { ...instance, files: instance.files.map(replace), included: instance.included.map(replace) };
}

/** The instance with a folder of these files ahead of its include folders. */
export function withLibrary(instance: Instance, folder: string, files: readonly SourceFile[]): Instance {
  return {
    files: instance.files,
    included: [...instance.included, ...files.map((file) => ({ ...file, name: `${folder}/${file.name}` }))],
    includeFolders: [folder, ...instance.includeFolders],
  };
}
