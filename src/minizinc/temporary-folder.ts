import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface TemporaryFolder {
  readonly path: string;
  readonly remove: () => void;
}

/** A new folder that goes when the process exits, if not before. `vacate` first stops whatever writes to it. */
export function temporaryFolder(vacate?: () => void): TemporaryFolder {
  const path = mkdtempSync(join(tmpdir(), "ts-stretch-"));
  const remove = (): void => {
    process.off("exit", remove).setMaxListeners(process.getMaxListeners() - 1);
    vacate?.();
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  };
  process.setMaxListeners(process.getMaxListeners() + 1).on("exit", remove);
  return { path, remove };
}
