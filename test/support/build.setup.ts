import { execSync } from "node:child_process";
import type { TestProject } from "vitest/node";

function build() {
  execSync("npm run build --if-present --silent", { stdio: "inherit" });
}

/** End-to-end tests run the executables in `dist`, which must never be older than the source. */
export default function setup(project: TestProject) {
  build();
  project.onTestsRerun(build);
}
