import { join } from "node:path";
import { expect, test } from "vitest";
import { testContext } from "../support/context.js";
import { scratchFolder, writeFile } from "../support/scratch.js";

const withConfig = (text, options = {}) =>
  testContext({ ...options, host: { configFile: writeFile(join(scratchFolder(), "config.yaml"), text) } });

test("a flag beats the environment, which beats the config", async () => {
  const { settings, settingSources } = await withConfig(
    "retries: 1\ncooldown_days: 1\nmax_unpacked_size: 2GiB\n",
    {
      env: { CLYDE_RETRIES: "2", CLYDE_COOLDOWN_DAYS: "2" },
      settings: { retries: "3" },
    },
  );

  expect(settings).toMatchObject({
    retries: 3,
    cooldown_days: 2,
    max_unpacked_size: 2 * 1024 ** 3,
    history_limit: 10,
  });
  expect(settingSources).toMatchObject({
    retries: "flag",
    cooldown_days: "CLYDE_COOLDOWN_DAYS",
    history_limit: "default",
  });
});

test.each([
  ["cooldown_day: 1", /config\.yaml:1:1: cooldown_day: unknown key/, "did you mean `cooldown_days`?"],
  ["\ncooldown_days: soon", /config\.yaml:2:1: "soon" does not suit cooldown_days/, "give a number"],
  ["hooks: {before_instal: x}", /does not suit hooks/, "before_install"],
])("the config %j is refused", async (text, message, hint) => {
  await expect(withConfig(text)).rejects.toMatchObject({
    message: expect.stringMatching(message),
    hint: expect.stringContaining(hint),
  });
});
