import { Markup } from "./markup.js";

const STYLE = `
body { max-width: 1120px; margin: 2rem auto; padding: 0 1rem; color: #1c2430; background: #fff;
  font: 15px/1.5 system-ui, sans-serif; }
h1 { margin-bottom: 0; font-size: 1.8rem; }
h2 { margin: 2.5rem 0 0.25rem; font-size: 1.2rem; }
p { margin: 0.25rem 0 0.75rem; }
p, dl, small { color: #56606e; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.1rem 1rem; font-size: 0.85rem; }
dt { font-weight: 600; }
dd { margin: 0; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.6rem; border-bottom: 1px solid #e3e6ea; text-align: right; vertical-align: top; }
td, tbody th { white-space: nowrap; }
thead th { border-bottom: 2px solid #1c2430; vertical-align: bottom; }
tbody th { font-weight: 500; }
th:first-child, .words th, .words td { text-align: left; }
.words td { white-space: normal; }
td small { display: block; font-weight: 400; }
th svg, .legend svg { display: inline-block; margin-right: 0.4rem; }
.results thead svg { display: block; margin: 0 0 0.25rem auto; }
.bar { width: 18%; }
.bar div { height: 0.8rem; margin-top: 0.3rem; border-radius: 2px; }
.best { background: #e3f0fa; font-weight: 600; }
.fault { background: #fde7dc; color: #932f00; font-weight: 600; }
.notes { padding: 0; list-style: none; font-size: 0.9rem; }
.notes li { margin: 0.25rem 0; padding: 0.4rem 0.75rem; border-left: 4px solid #8b98a9; overflow-wrap: anywhere; }
.notes .fault { border-color: #d55e00; }
.legend { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: 0.1rem 1.25rem; margin: 0; padding: 0.5rem 0;
  background: #fff; list-style: none; font-size: 0.9rem; cursor: default; }
.curves { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr)); gap: 1rem 2rem; }
figure { margin: 0; }
figure svg { width: 100%; font-size: 12px; }
figcaption { font-weight: 600; }
figcaption small { font-weight: 400; }
`;

/** The page's style sheet. Pointing at an entrant in a legend fades the curves of the others. */
export function pageStyle(entrantCount: number): Markup {
  const fading = Array.from(
    { length: entrantCount },
    (_, index) =>
      `section:has(.legend li:nth-child(${index + 1}):hover) [class^="entrant-"]:not(.entrant-${index}) { opacity: 0.12; }`,
  );
  return new Markup(`<style>${STYLE}${fading.join("\n")}</style>`);
}
