import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { describeInBrowser, openPage } from "../support/browser.js";
import { endlessOptimisation } from "../support/endless.js";
import { installedPackage } from "../support/package.js";
import { workspace } from "../support/workspace.js";

const command = installedPackage().bin("ts-stretch");

it("writes the playground as files, but not over another page", async () => {
  const user = workspace();
  expect(await user.run(["playground", "--out", "site"], command)).toMatchObject({ code: 0 });
  const served = join(installedPackage().folder, "node_modules", "ts-stretch", "dist", "browser");
  expect(readdirSync(user.path("site"))).toEqual(readdirSync(served));
  writeFileSync(user.path("site/index.html"), "mine");
  expect(await user.run(["playground", "--out", "site"], command)).toMatchObject({ code: 1 });
  expect(user.read("site/index.html")).toBe("mine");
});

describeInBrowser("the playground", () => {
  it("solves, stops, explains and downloads, with nothing from elsewhere", { timeout: 150_000 }, async () => {
    const user = workspace({
      "two.mzn":
        "enum Person; array[Person] of 0..1: on; array[Person, 1..2] of var 0..1: x;\nconstraint forall(p in Person, d in 1..2)(x[p, d] = on[p]);\nsolve satisfy;",
      "staff.csv": Buffer.from("Person;On\nZo\xeb;1\n<img src=x>;0\n", "latin1"),
    });
    const { child } = user.start(["playground"], command);
    const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec((await once(child.stdout, "data"))[0])!;
    expect((await fetch(`${address}package.json`)).status).toBe(404);
    const { page, errors, requests } = await openPage();
    await page.goto(address);
    await page.fill("#seconds", "0");
    const run = async () => {
      await page.click("#run");
      await page.waitForSelector("#run:enabled");
      return page.textContent("#status");
    };
    const type = async (model: string) => {
      await page.click(".cm-content");
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(model);
    };

    await page.selectOption("#examples", "ward-clash");
    expect(await run()).toContain("There is no solution");
    expect(await page.textContent("#explanation")).toMatch(/ward\.mzn:\d+[^]*n = Amara/);

    await page.selectOption("#examples", "roster");
    await type("var 1..m: x;");
    expect(await run()).toContain("Error");
    expect(await page.textContent("#messages")).toContain("roster.mzn:1.8");

    await type(endlessOptimisation);
    await page.click("#run");
    await page.waitForSelector("#picture svg");
    await page.waitForSelector('#plot [aria-label="line"] path:nth-child(2)', { state: "attached" });
    await page.click("#stop");
    await page.waitForSelector("#run:enabled");
    expect(await page.textContent("#status")).toMatch(/^Best found .* cost 40 · bound 39/);

    await page.setInputFiles("#files", [user.path("two.mzn"), user.path("staff.csv")]);
    await page.waitForSelector("text=staff.csv");
    expect(await run()).toContain("Solved");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#csv")]);
    expect(download.suggestedFilename()).toBe("x.csv");
    expect(readFileSync(await download.path(), "utf8")).toBe("Person,1,2\nZoë,1,1\n<img src=x>,0,0\n");

    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    expect(requests.filter((url) => !url.replace("blob:", "").startsWith(address))).toEqual([]);
    expect(errors).toEqual([]);
  });
});
