import { units } from "./store";

/** The address of a request whose reply holds text: the server words it in the units on screen. */
export function inUnits(url: string): string {
  return `${url}${url.includes("?") ? "&" : "?"}units=${units.value}`;
}
