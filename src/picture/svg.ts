type Attributes = Record<string, string | number | undefined>;

export const FONT_SIZE = 13;

/** `children` are markup; users' text goes through `text` or `escaped`. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const shown = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return ` ${key}="${typeof value === "number" ? Number(value.toFixed(1)) : escaped(value)}"`;
  });
  return `<${name}${shown.join("")}${children.length > 0 ? `>${children.join("")}</${name}>` : "/>"}`;
}

/** One line, centred on the height `y`. */
export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return element("text", { x, y: y + 0.35 * FONT_SIZE, ...attributes }, escaped(content));
}

/** XML has no way to write most control characters, so they become blanks. */
export function escaped(content: string): string {
  return content.replace(/\p{Cc}/gu, " ").replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A generous estimate: the reader's browser chooses the font. */
export function widthOf(content: string): number {
  const emsOf = (character: string): number =>
    /[A-Zmw]/.test(character) ? 0.75 : character >= "\u1100" ? 1 : /[ .,fijlrt[\]]/.test(character) ? 0.35 : 0.58;
  return FONT_SIZE * [...content].reduce((width, character) => width + emsOf(character), 0);
}
