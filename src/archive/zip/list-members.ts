import { type CentralDirectory, type File, Open } from "unzipper";
import type { Budget } from "../budget.js";
import { damaged } from "../failures.js";
import { type DirectoryPlace, SIGNATURES, SIZES } from "./find-directory.js";

export interface Member {
  record: File;
  /** Undecoded, since unzipper keeps only the zip64 field. */
  extraFields: Buffer;
}

/** unzipper's objects are large, so only this many exist at once. */
const BATCH_SIZE = 1000;

/** `tailSize`, where to look for the end record, is in unzipper's manual but not in its types. */
const openBuffer: (zip: Buffer, options: { tailSize: number }) => Promise<CentralDirectory> = Open.buffer;

const badDirectory = (cause?: unknown): Error => damaged("its zip directory is corrupt", cause);

/**
 * Lists a zip's members. unzipper checks no signature and finds only some end records, so it is given
 * batches of checked records, each closed by a plain end record.
 */
export async function* listMembers(place: DirectoryPlace, budget: Budget): AsyncGenerator<Member> {
  const directory = place.records.read(0, place.records.size);
  const bounds = recordBounds(directory, budget);
  const count = bounds.length - 1;
  if (count !== place.count && count % 0x10000 !== place.count && place.count !== 0xffff)
    throw badDirectory();
  for (let first = 0; first < count; first += BATCH_SIZE) {
    const size = Math.min(BATCH_SIZE, count - first);
    const records = await parseRecords(directory.subarray(bounds[first], bounds[first + size]), size);
    for (const [index, record] of records.entries()) {
      const { compressedSize, uncompressedSize, offsetToLocalFileHeader } = record;
      if (![compressedSize, uncompressedSize, offsetToLocalFileHeader].every(Number.isSafeInteger))
        throw badDirectory();
      const start = (bounds[first + index] as number) + SIZES.record + record.fileNameLength;
      yield { record, extraFields: directory.subarray(start, start + record.extraFieldLength) };
    }
  }
}

/** Where each record starts, and where the last one ends. */
function recordBounds(directory: Buffer, budget: Budget): number[] {
  const bounds = [0];
  for (let at = 0; at < directory.length; bounds.push(at)) {
    if (at + SIZES.record > directory.length || directory.readUInt32LE(at) !== SIGNATURES.record)
      throw badDirectory();
    const nameLength = directory.readUInt16LE(at + 28);
    at += SIZES.record + nameLength + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
    if (nameLength === 0 || at > directory.length) throw badDirectory();
    budget.addEntries(1);
  }
  return bounds;
}

async function parseRecords(records: Buffer, count: number): Promise<File[]> {
  const end = Buffer.alloc(SIZES.end);
  end.writeUInt32LE(SIGNATURES.end);
  end.writeUInt16LE(count, 8);
  end.writeUInt16LE(count, 10);
  end.writeUInt32LE(records.length, 12);
  try {
    return (await openBuffer(Buffer.concat([records, end]), { tailSize: end.length })).files;
  } catch (error) {
    throw badDirectory(error);
  }
}
