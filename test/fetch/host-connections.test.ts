import { expect, test } from "vitest";
import { HostConnections } from "../../src/fetch/http/host-connections.js";

test("a spare connection goes to the largest asset that still needs one", async () => {
  const connections = new HostConnections(1);
  const [needed, unneeded] = [new AbortController(), new AbortController()];
  const served = [];
  const claim = (size, { signal }) => connections.withSpare(size, signal, async () => served.push(size));

  const claims = [claim(33, needed), claim(57, needed), claim(99, unneeded), claim(35, needed)];
  unneeded.abort();
  await Promise.all(claims);

  expect(served).toEqual([57, 35, 33]);
});
