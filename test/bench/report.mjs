import { availableParallelism, cpus } from "node:os";

const MEMORY_TARGET = 300;

const duration = (ms) => (ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`);
const verdict = (met) => (met ? "" : " (missed)");

export function rowOf({ name, ours, baseline, ratio, against, target, megabytes }) {
  if (megabytes) return `| ${name} | ${megabytes.toFixed(0)} MB${verdict(megabytes < MEMORY_TARGET)} |`;
  return `| ${name} | ${duration(ours)} | ${against}: ${duration(baseline)} | ${ratio.toFixed(2)} | ${target}${verdict(ratio <= target)} |`;
}

export function tablesOf(results) {
  return [
    `Measured on ${availableParallelism()} cores of an ${cpus()[0].model}, under Linux and Node ${process.versions.node}.`,
    "",
    "| Case | clyde | Baseline | Ratio | Target |",
    "|---|---|---|---|---|",
    ...results.filter(({ ours }) => ours).map(rowOf),
    "",
    `| Case | Peak memory (target: under ${MEMORY_TARGET} MB) |`,
    "|---|---|",
    ...results.filter(({ megabytes }) => megabytes).map(rowOf),
  ].join("\n");
}

export function chartOf(results) {
  const races = results.filter(({ against }) => against === "mise");
  const scale = 380 / Math.max(...races.flatMap(({ ours, baseline }) => [ours, baseline]));
  const bar = (y, ms, label, colour) =>
    `<rect x="190" y="${y}" width="${(ms * scale).toFixed(1)}" height="18" fill="${colour}"/>` +
    `<text x="${(196 + ms * scale).toFixed(1)}" y="${y + 14}">${label} ${duration(ms)}</text>`;
  const groups = races.map(({ name, ours, baseline }, index) => {
    const y = 48 + index * 56;
    return `<text x="16" y="${y + 24}">${name}</text>${bar(y, ours, "clyde", "#1f6feb")}${bar(y + 21, baseline, "mise", "#afb8c1")}`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="690" height="${48 + races.length * 56}" font-family="sans-serif" font-size="14" fill="#1f2328">
<title>Time from an empty home to installed tools</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="28" font-weight="bold">Time from an empty home to installed tools (shorter is better)</text>
${groups.join("\n")}
</svg>
`;
}
