import type { Context } from "../context/context.js";

/** Computes a value on first use. A command copies its context freely, but every copy has the same settings. */
export function oncePerCommand<T>(compute: (context: Context) => T): (context: Context) => T {
  const values = new WeakMap<object, T>();
  return (context) => {
    if (!values.has(context.settings)) values.set(context.settings, compute(context));
    return values.get(context.settings) as T;
  };
}
