import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const timeout = 60_000 * Math.max(1, Number(process.env.TEST_SCALE ?? 1));
const limits = { testTimeout: timeout, hookTimeout: timeout };

export default defineConfig({
  test: {
    globalSetup: "test/support/build.setup.ts",
    // The default keeps one core free, which on two cores is half the machine.
    maxWorkers: availableParallelism(),
    projects: [
      { test: { ...limits, name: "source", include: ["test/**/*.test.ts"], exclude: ["test/package/**"] } },
      {
        test: {
          ...limits,
          name: "package",
          include: ["test/package/**/*.test.ts"],
          globalSetup: ["test/support/build.setup.ts", "test/support/package.setup.ts"],
        },
      },
    ],
  },
});
