import { ClydeError } from "../system/error.js";

export function wholeNumber(text: string, label: string, hint: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new ClydeError("usage", `${label} must be a whole number, not "${text}"`, { hint });
}
