import { afterEach, expect, it, vi } from "vitest";
import { Printer } from "../../src/driver/solver/printer.js";

afterEach(() => vi.restoreAllMocks());

/** Reports an improvement every 30 ms under -i, and gives those printed. */
function printedImprovements(inputBytes: number) {
  const write = vi.fn();
  const printer = new Printer({ intermediate: true, stretch: "native" }, { write });
  printer.inputBytes = inputBytes;
  for (let step = 0; step < 8; step++) {
    vi.spyOn(performance, "now").mockReturnValue(30 * step);
    const solutions = [{ rendered: `${step}\n`, objective: step }];
    printer.accept({ state: "searching", solutions, warnings: [], statistics: {} });
  }
  printer.finish();
  return write.mock.calls.flatMap(([, text]) => text.match(/\d/g) ?? []);
}

it("prints every improvement of a small model", () => {
  expect(printedImprovements(1000).join("")).toBe("01234567");
});

it("paces the improvements of a large model, and ends with the best", () => {
  expect(printedImprovements(2 ** 20).join("")).toBe("0367");
});
