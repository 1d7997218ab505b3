export { IntegerList } from "./arrays.js";
