/** What an operation tells while it runs. Its result is returned, never reported. */
export type ClydeEvent =
  /** A `detail` is for --verbose. */
  | { type: "detail" | "notice" | "warning"; message: string }
  /** Sent as a download starts and as it advances. `label` names it; `total` is in bytes, where known. */
  | { type: "download-progress"; label: string; received: number; total: number | undefined }
  | { type: "download-end"; label: string; received: number; succeeded: boolean };
