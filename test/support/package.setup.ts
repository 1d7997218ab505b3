import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    packageFolder: string;
  }
}

/** Installs `npm pack`'s tarball into an empty folder, once for all tests in `test/package`. */
export default function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), "ts-stretch user "));
  execFileSync("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], { stdio: "pipe" });
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  execFileSync("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", `./${tarball}`], {
    cwd: folder,
    stdio: "pipe",
  });
  project.provide("packageFolder", folder);
  return () => rmSync(folder, { recursive: true });
}
