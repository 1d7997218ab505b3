import { spawnSync } from "node:child_process";
import { chromium, type Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { describeIfPresent } from "./minizinc.js";

const executablePath =
  process.env.CHROMIUM ?? spawnSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).stdout?.trim();

export function describeInBrowser(name: string, body: () => void) {
  return describeIfPresent("chromium", Boolean(executablePath), name, body);
}

/** A page for one test, with its uncaught errors and the addresses that it and its workers ask for. */
export async function openPage(): Promise<{ page: Page; errors: string[]; requests: string[] }> {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath, args });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.setDefaultTimeout(50_000);
  const [errors, requests]: string[][] = [[], []];
  page.on("pageerror", ({ message }) => errors.push(message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.context().on("request", (request) => requests.push(request.url()));
  return { page, errors, requests };
}
