// Writes the instances of quick.json: node bench/generate.js. Each is built round a planted solution.
// With a kind, a seed and the numbers that its function takes, it prints a fresh one: generate.js horizon 7 50000 40.
import { writeFileSync } from "node:fs";

/** Park and Miller's generator, as a function that draws an integer of `least..greatest`. */
function randomIntegers(seed) {
  return (least, greatest) => least + ((seed = (seed * 48271) % 2147483647) % (greatest - least + 1));
}

const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const tally = (values, value) => values.filter((other) => other === value).length;

function spanLimits(draw, values, span) {
  const lmin = list(values, () => draw(Math.ceil(span / 3), Math.ceil((2 * span) / 3)));
  return { lmin, lmax: lmin.map((least) => least + draw(1, Math.ceil(span / 3))) };
}

/** About `gaps` values are unavailable in each `span` positions. */
function horizon(draw, length, span, m = 6, gaps = 8) {
  const { lmin, lmax } = spanLimits(draw, m, span);
  const otherThan = (value) => ((value + draw(0, m - 2)) % m) + 1;
  const planted = [];
  for (let value = 1; planted.length < length; value = otherThan(value)) {
    planted.push(...list(draw(lmin[value - 1], lmax[value - 1]), () => value));
  }
  const unavailable = planted.flatMap((value, index) => (draw(1, span) <= gaps ? [[index + 1, otherThan(value)]] : []));
  return { n: planted.length, m, lmin, lmax, unavailable };
}

/** The demand is `percent` of what the planted solution makes, so above 100 there may be none. */
function campaigns(draw, periods, span, lines = 3, products = 6, percent = 80) {
  const { lmin, lmax } = spanLimits(draw, products, span);
  const planted = list(lines, () => list(periods, () => 0));
  for (const line of planted) {
    for (let start = 0, attempts = 0; start < periods; attempts++) {
      const product = draw(1, products);
      const end = start + draw(lmin[product - 1], lmax[product - 1]);
      const isToolFree = planted.every((other) => !other.slice(start, end).includes(product));
      if (end <= periods && isToolFree && line[start - 1] !== product) {
        line.fill(product, start, end);
        start = end;
      } else if (attempts % 20 === 0) {
        start++;
      }
    }
  }
  const unavailable = planted.flatMap((line, index) =>
    line.flatMap((made, period) => {
      const product = draw(1, products);
      return product !== made && draw(1, span) <= 8 ? [[index + 1, period + 1, product]] : [];
    }),
  );
  const demand = list(products, (index) => Math.floor((percent / 100) * tally(planted.flat(), index + 1)));
  return { periods, lines, products, lmin, lmax, demand, unavailable };
}

/** Blocks of work, each of one or two shifts in rising order, with two to four days off between them. */
function rotating(draw, workers) {
  const off = 4;
  let planted = [];
  while (planted.length !== 7 * workers) {
    if (planted.length > 7 * workers) planted = [];
    const shift = draw(1, 3);
    const later = shift < 3 && draw(0, 1) ? [draw(shift + 1, 3)] : [];
    for (const value of [shift, ...later]) planted.push(...list(later.length ? draw(2, 3) : draw(4, 5), () => value));
    planted.push(...list(draw(2, 4), () => off));
  }
  const onDay = (day) => planted.filter((_, index) => index % 7 === day);
  return {
    ...{ week_length: 7, nb_workers: workers, nb_shifts: 3, min_daysoff: 2, max_daysoff: 4, min_work: 4, max_work: 6 },
    ...{ shift_name: ["early", "late", "night"], shift_start: [360, 840, 1320], shift_length: [480, 480, 480] },
    ...{ shift_block_min: [2, 2, 2], shift_block_max: [5, 5, 5] },
    temp_req: list(3, (shift) => list(7, (day) => tally(onDay(day), shift + 1))),
    ...{ nb_forbidden: 3, forbidden_before: [2, 3, 3], forbidden_after: [1, 1, 2] },
    forbidden_daysoff: [false, false, false],
  };
}

/** Cover and requests are soft, so this one needs no planted solution. */
function nurses(draw, staff, days, shifts) {
  const each = (value) => list(staff, () => value);
  const grid = (make) => list(days, () => list(shifts, make));
  const requests = (amount) => list(amount, () => [draw(1, staff), draw(1, days), draw(1, shifts), draw(1, 3)]);
  const usualCover = Math.round((0.6 * staff) / shifts);
  return {
    ...{ days, staff, shifts, minutes: list(shifts, () => 480) },
    cannot_follow: list(shifts, (shift) => new Set(list(shift, (earlier) => earlier + 1))),
    max_shifts: each(list(shifts, () => days)),
    ...{ min_minutes: each(240 * days), max_minutes: each(320 * days) },
    ...{ min_on: each(2), max_on: each(5), min_off: each(2), max_weekends: each(days / 14) },
    days_off: list(staff, () => new Set([draw(1, days)])),
    ...{ wants: requests(3 * staff), refuses: requests(staff) },
    cover: grid(() => usualCover + draw(-1, 1)),
    ...{ under_weight: grid(() => 100), over_weight: grid(() => 1) },
  };
}

function dzn(value) {
  if (value instanceof Set) return `{${[...value]}}`;
  if (!Array.isArray(value)) return JSON.stringify(value);
  return Array.isArray(value[0]) ? `[|${value.join("|")}|]` : `[${value.map(dzn)}]`;
}

const instances = {
  "campaigns/t72-span12": (draw) => campaigns(draw, 72, 12),
  "horizon/n5000-span200": (draw) => horizon(draw, 5000, 200),
  "rotating/workers12": (draw) => rotating(draw, 12),
  "rotating/workers24": (draw) => rotating(draw, 24),
  "nurses/staff6": (draw) => nurses(draw, 6, 14, 1),
  "nurses/staff16": (draw) => nurses(draw, 16, 28, 2),
};

function fileOf(instance) {
  const items = Object.entries(instance).map(([key, value]) => `${key} = ${dzn(value)};\n`);
  return `% Written by generate.js.\n${items.join("")}`;
}

const kinds = { horizon, campaigns, rotating, nurses };
const [kind, ...words] = process.argv.slice(2);
const [seed, ...sizes] = words.map(Number);
if (kind === undefined) {
  for (const [name, make] of Object.entries(instances))
    writeFileSync(new URL(`${name}.dzn`, import.meta.url), fileOf(make(randomIntegers(1))));
} else if (
  Object.hasOwn(kinds, kind) &&
  sizes.length >= kinds[kind].length - 1 &&
  [seed, ...sizes].every((n) => n >= 1)
) {
  process.stdout.write(fileOf(kinds[kind](randomIntegers(seed), ...sizes)));
} else {
  console.error(`usage: node generate.js [${Object.keys(kinds).join("|")} SEED NUMBER...], all numbers from 1`);
  process.exitCode = 1;
}
