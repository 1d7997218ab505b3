import { execSync } from "node:child_process";
import type { TestProject } from "vitest/node";

function build() {
  execSync("npm run build --if-present --silent", { stdio: "inherit" });
}

/**
 * End-to-end tests run the executables in `dist`, which must never be older than the source. A project's setup comes
 * before the root's, so the one that packs `dist` asks for this too.
 */
export default function setup(project: TestProject) {
  if (process.env.BUILT_BY === String(process.pid)) return;
  process.env.BUILT_BY = String(process.pid);
  build();
  project.onTestsRerun(build);
}
