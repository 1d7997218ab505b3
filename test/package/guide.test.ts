import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import readWorkbook from "read-excel-file/node";
import { expect, it } from "vitest";
import { describeInstalled } from "../support/minizinc.js";
import { installedPackage } from "../support/package.js";
import { workspace } from "../support/workspace.js";

const root = join(installedPackage().folder, "node_modules", "ts-stretch");
const guide = readFileSync(join(root, "docs", "guide.md"), "utf8");
const blocksOf = (language: string) =>
  [...guide.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, "g"))].map(([, text]) => text);

describeInstalled("the guide", () => {
  it("runs in a copy of the installed example, and does what it says", { timeout: 150_000 }, async () => {
    const user = workspace();
    cpSync(join(root, "examples", "month"), user.path("."), { recursive: true });
    symlinkSync(installedPackage().bin("ts-stretch"), user.path("bin/ts-stretch"));
    const [plan, edit, sick, next, ...others] = blocksOf("sh");
    expect(others).toEqual([]);
    const run = async (commands: string) => {
      const { code, stdout, stderr } = await user.run(["-ec", `PATH="$PWD/bin:$PATH"\n${commands}`], "/bin/sh");
      expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
      return stdout;
    };
    const cellsOf = (name: string) =>
      user
        .read(name)
        .trim()
        .split("\n")
        .map((line) => line.split(","));

    for (const excerpt of blocksOf("csv")) expect(user.read("staff.csv") + user.read("need.csv")).toContain(excerpt);
    expect(await run(plan)).toBe("Cost: 5\n----------\n==========\n");
    expect(user.read("roster.svg")).toContain("pay a price, 5 in all");

    expect(await run(edit)).toMatch(/cell B2": roster\[Emil, 16\] = Night\n.*cell C2.*\n.*"rest"/);

    const changes = Number(/Changes: (\d+)/.exec(await run(sick))![1]);
    const [planned, worked] = [cellsOf("planned.csv"), cellsOf("roster.csv")];
    const changedDays = worked.flatMap((cells, row) =>
      cells.flatMap((cell, day) => (cell === planned[row][day] ? [] : day)),
    );
    expect(worked.find(([name]) => name === "Farah")![17]).toBe("Off");
    expect(changedDays).toHaveLength(changes);
    expect(changes).toBeLessThan(8);
    expect(changedDays.filter((day) => day < 17)).toEqual([]);

    await run(next);
    const [{ data }] = await readWorkbook(user.path("next.xlsx"));
    expect(data.map(([name]) => name)).toEqual(worked.map(([name]) => name));
    const afterNights = data.filter((_, row) => worked[row][28] === "Night").map((cells) => cells[1]);
    expect(afterNights).toEqual([expect.stringMatching(/^(Night|Off)$/)]);
  });
});
