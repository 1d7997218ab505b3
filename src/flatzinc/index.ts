export { decodeText } from "./encoding.js";
export { formatStatistics, SolutionFormatter } from "./format.js";
export { ModelReader, parseFlatZinc } from "./reader.js";
