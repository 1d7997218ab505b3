// From files as they were stored to an instance: the one way in for the command, the library and the page.
import { type Driver, outputOf } from "../driver/driver.js";
import { cleanData } from "../instance/data-files.js";
import { decodeFile } from "../instance/decode.js";
import { extensionOf, type Instance, type SourceFile, type StoredFile, withFiles } from "../instance/instance.js";
import { isKeyword, itemsOf } from "../instance/items.js";
import { Outline } from "../instance/outline.js";
import { dataFilesOf } from "../instance/values.js";
import { type SheetOptions, withSheets } from "../sheets/read-sheets.js";
import { isSheetFile } from "../sheets/table.js";
import { InputError } from "../support/input-error.js";

export interface InstanceRequest {
  /** The model first. */
  readonly files: readonly StoredFile[];
  readonly includeFolders: readonly string[];
  /** The user's files that `include "name"` in this file may mean. */
  readonly findIncluded: (name: string, includer: string) => StoredFile[];
  /** Natural values by name. */
  readonly data?: Readonly<Record<string, unknown>>;
}

const TEXT_EXTENSIONS = [".mzn", ".dzn", ".json", ".fzn"];

export function checkExtension(name: string): void {
  if (TEXT_EXTENSIONS.includes(extensionOf(name)) || isSheetFile(name)) return;
  throw new InputError(`${name}: the name of a model must end in .mzn, and that of data in .dzn, .json, .csv or .xlsx`);
}

/** Throws `InputError`. */
export async function loadInstance(
  driver: Driver,
  request: InstanceRequest,
  options: SheetOptions,
): Promise<{ instance: Instance; outline: Outline }> {
  for (const { name } of request.files) checkExtension(name);
  if (isSheetFile(request.files[0].name)) throw new InputError(`${request.files[0].name}: the model must come first`);
  const texts = await readTexts(request, options);
  const outline = new Outline(texts);
  const cleaned = { ...texts, files: texts.files.map((file) => cleanData(file, outline)) };
  const sheets = request.files.filter(({ name }) => isSheetFile(name));
  try {
    const instance = withFiles(cleaned, ...dataFilesOf(request.data ?? {}, outline));
    return { instance: sheets.length > 0 ? await withSheets(driver, instance, sheets, options) : instance, outline };
  } catch (error) {
    // Data that does not fit the declarations may be the fault of a model that does not parse.
    const models = { ...texts, files: texts.files.filter(({ name }) => name.endsWith(".mzn")) };
    if (error instanceof InputError) await checkSyntax(driver, models, options.signal);
    throw error;
  }
}

async function checkSyntax(driver: Driver, instance: Instance, signal?: AbortSignal): Promise<void> {
  await outputOf(driver, instance, ["--model-check-only"], signal).catch((error: unknown) => {
    if (error instanceof InputError && /syntax error|include error/.test(error.message)) throw error;
  });
}

async function readTexts(
  { files, includeFolders, findIncluded }: InstanceRequest,
  options: SheetOptions,
): Promise<Instance> {
  const given = files.filter(({ name }) => !isSheetFile(name));
  const stored = new Map(given.map((file) => [file.name, file]));
  const sources: SourceFile[] = [];
  const givenCount = stored.size;
  for (const file of stored.values()) {
    const text = await decodeFile(file, options);
    // MiniZinc knows extensions only in lower case.
    const isKnown = sources.length >= givenCount || file.name.endsWith(extensionOf(file.name));
    sources.push({ name: isKnown ? file.name : file.name + extensionOf(file.name), text });
    if (!text.includes("include")) continue;
    for (const [keyword, name] of itemsOf(text)) {
      if (!isKeyword(keyword, "include") || name?.kind !== "string") continue;
      for (const found of findIncluded(name.text.slice(1, -1), file.name)) {
        if (!stored.has(found.name)) stored.set(found.name, found);
      }
    }
  }
  return { files: sources.slice(0, givenCount), included: sources.slice(givenCount), includeFolders };
}
