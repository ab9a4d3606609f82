import * as v from "valibot";

/** The `build` section is for packagers. Installing never reads it. */
export const buildSchema = v.pipe(
  v.record(v.string(), v.unknown()),
  v.description("How `clydetools build` makes a release from source."),
);
