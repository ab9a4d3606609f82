// Preloaded into the built command. TEST_FAULT is KIND:N, and strikes at the Nth call that changes the disk:
//   kill   the process dies, as by kill -9
//   error  that one call fails
//   full   that call, and every later one that needs space, fails
const fs = require("node:fs");

const [kind, when] = process.env.TEST_FAULT.split(":");
const NEEDS_SPACE = ["mkdirSync", "linkSync", "symlinkSync", "copyFileSync", "writeSync"];
const { writeSync } = fs;
let calls = 0;

for (const name of [...NEEDS_SPACE, "renameSync", "rmdirSync", "unlinkSync", "rmSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    const changesNothing =
      name === "writeSync" ? args[0] <= 2 : name === "mkdirSync" && fs.existsSync(args[0]);
    if (changesNothing) return real(...args);
    const strikes = ++calls === Number(when);
    if (strikes) writeSync(2, `[fault at ${name}]\n`);
    if (strikes && kind === "kill") process.kill(process.pid, "SIGKILL");
    if (strikes || (kind === "full" && calls > Number(when) && NEEDS_SPACE.includes(name))) {
      const code = kind === "full" ? "ENOSPC" : "EIO";
      throw Object.assign(new Error(`${code}: injected, ${name}`), { code, syscall: name });
    }
    return real(...args);
  };
}
