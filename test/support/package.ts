import { join } from "node:path";
import { inject } from "vitest";

/** A user's folder, with a blank in its path, that has the packed package installed. For tests in `test/package`. */
export function installedPackage() {
  const folder = inject("packageFolder");
  return { folder, bin: (name: string) => join(folder, "node_modules", ".bin", name) };
}
