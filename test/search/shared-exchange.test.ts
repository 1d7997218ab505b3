import { expect, test } from "vitest";
import { createExchangeMemory, SharedExchange } from "../../src/search/portfolio/shared-exchange.js";

function ends(count: number) {
  const memory = createExchangeMemory(count, 8);
  return Array.from({ length: count }, (_, thread) => new SharedExchange(memory, thread));
}

function received(exchange: SharedExchange) {
  const messages = [];
  for (let message; (message = exchange.receive());) messages.push([...message]);
  return messages;
}

test("a message reaches each other thread once, and only after its release", () => {
  const [first, second, third] = ends(3);
  first.publish([2 ** 53 - 1, -2, 99], 2);
  expect(received(second)).toEqual([]);
  first.release();
  expect([first, second, third, second].map(received)).toEqual([[], [[2 ** 53 - 1, -2]], [[2 ** 53 - 1, -2]], []]);
});

test("messages wrap round the ring, and are dropped rather than overwrite unread ones", () => {
  const [writer, reader] = ends(2);
  for (let round = 0; round < 20; round++) {
    for (const tag of [1, 2, 3]) writer.publish([round, tag], 2);
    writer.release();
    expect(received(reader).join(" ")).toBe(`${round},1 ${round},2`);
  }
});
