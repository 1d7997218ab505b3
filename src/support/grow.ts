export { grown } from "./arrays.js";
