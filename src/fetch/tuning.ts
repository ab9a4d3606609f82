const MIB = 1024 ** 2;

/** Every figure that decides how fast, and how politely, we download. */
export const TUNING = {
  /** An asset is cut into pieces no smaller than this, so one below twice the size comes whole. */
  minPieceBytes: 8 * MIB,
  /** Pieces are hashed in order, and small ones let the hashing keep up with a huge download. */
  maxPieceBytes: 32 * MIB,
  connectionsPerAsset: 6,
  connectionsPerHost: 16,
  /** Ties the cap per host to `parallel_downloads`, so that 1 there means one connection. */
  connectionsPerDownload: 4 / 3,
  /** Lets the answers to simultaneous requests arrive, so that spare connections go to the largest asset. */
  grantDelayMs: 10,
  /** While we are busy for more than this share of the time, the link is not the limit, and more connections only add work. */
  busyShare: 0.6,

  /** From this size, a body bypasses the HTTP parser, at the cost of its connection. */
  directBodyBytes: 2 * MIB,
  /** Chunks are written together once there are this many bytes, or the first has waited this long. */
  batchBytes: MIB / 4,
  batchDelayMs: 20,
  /** How much of what other connections wrote ahead is hashed at a time. */
  hashAheadBytes: 4 * MIB,
  /** How much progress a killed download of several pieces may forget. */
  saveProgressMs: 250,

  firstBackoffMs: 250,
  maxBackoffMs: 8_000,
  /** The longest `Retry-After` that is waited out. */
  assetPatienceMs: 60_000,
  textPatienceMs: 5_000,
  /** Node gives up on each address of a host after 250 ms, which a distant one cannot meet. */
  addressAttemptMs: 1_500,
} as const;
