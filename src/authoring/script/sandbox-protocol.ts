import type { MessagePort } from "node:worker_threads";

export interface SandboxJob {
  source: string;
  fileName: string;
  memoryBytes: number;
  /** An `HttpReply` arrives on the port, and then the flag is set to 1. */
  replies: MessagePort;
  replyFlag: Int32Array;
}

export type HttpReply = { status: number; text: string } | { error: string };

export type SandboxMessage =
  | { type: "log"; text: string }
  | { type: "get"; url: string }
  | { type: "result"; value: unknown }
  | { type: "failure"; reason: string };
