// The build lists them, since loading node:module to ask would itself be slow.
declare const BUILTINS: readonly string[];

/** Each takes up to a few milliseconds to load, and most commands import them without using them. */
const SLOW = /^(node:)?(child_process|crypto|zlib|http|https|net|tls|readline|tty)$/;

/** Like `require`, but a slow module loads when it is first used. */
export function requireBuiltin(name: string): unknown {
  // A library's optional import must not be found in whatever node_modules lies above us.
  if (!name.startsWith("node:") && !BUILTINS.includes(name))
    throw Object.assign(new Error(`${name} is not part of clyde`), { code: "MODULE_NOT_FOUND" });
  if (!SLOW.test(name)) return require(name);
  let module: object | undefined;
  const real = (): object => {
    module ??= require(name) as object;
    return module;
  };
  return new Proxy(
    {},
    {
      get: (_, key) => Reflect.get(real(), key),
      set: (_, key, value) => Reflect.set(real(), key, value),
      has: (_, key) => key in real(),
      ownKeys: () => Reflect.ownKeys(real()),
      getOwnPropertyDescriptor: (_, key) => {
        const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
        return descriptor && { ...descriptor, configurable: true };
      },
    },
  );
}
