type NumberArray = Int8Array | Uint8Array | Int32Array | Float64Array;

/** A copy of `array` with room for at least `length` entries. Doubling keeps repeated growth linear. */
export function grown<Numbers extends NumberArray>(array: Numbers, length: number): Numbers {
  const create = array.constructor as new (length: number) => Numbers;
  const copy = new create(Math.max(length, 2 * array.length));
  copy.set(array);
  return copy;
}
