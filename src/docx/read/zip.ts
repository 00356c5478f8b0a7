// Reads a ZIP archive in small steps, with limits that guard against archives that unpack to a huge size.

import { Inflate } from 'fflate';
import { RteError } from '../../protocol/errors.js';
import { MOST, damaged, inMegabytes, refusalOf, tooLarge } from './refusals.js';

interface Entry {
  name: string;
  isEncrypted: boolean;
  method: number;
  checksum: number;
  packedSize: number;
  size: number;
  offset: number;
}

/**
 * How many compressed bytes are unpacked at a time. Deflate expands at most about a thousandfold, so one step gives
 * about 4 MB at most.
 */
const STEP = 4096;
/** A size or offset with this value says that the real one is in the entry's ZIP64 field. */
const IN_ZIP64 = 0xffffffff;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

function crcAfter(crc: number, bytes: Uint8Array): number {
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  return crc;
}

export const checksumOf = (bytes: Uint8Array) => ~crcAfter(-1, bytes) >>> 0;

/** Reads the archive's central directory. A malformed directory throws a `RangeError`. */
function* entriesIn(view: DataView): Generator<Entry> {
  const [short, long] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  const huge = (at: number) => Number(view.getBigUint64(at, true));
  let end = view.byteLength - 22;
  const earliest = Math.max(0, end - 0xffff);
  while (end >= earliest && long(end) !== 0x06054b50) end--;
  if (end < earliest)
    throw new RteError('docx-truncated', 'The Word file is cut short. Download or copy it again.');
  const end64 = end >= 20 && long(end - 20) === 0x07064b50 && huge(end - 12);
  const count = end64 ? huge(end64 + 32) : short(end + 10);
  if (count > MOST.parts) throw tooLarge(`has more than ${MOST.parts.toLocaleString('en')} parts`);

  for (let nth = 0, at = end64 ? huge(end64 + 48) : long(end + 16); nth < count; nth++) {
    if (long(at) !== 0x02014b50) throw new RangeError();
    const extras = at + 46 + short(at + 28);
    const numbers = [long(at + 24), long(at + 20), long(at + 42)];
    for (let extra = extras; extra + 4 <= extras + short(at + 30); extra += 4 + short(extra + 2))
      for (let place = 0, next = extra + 4; place < 3 && short(extra) === 1; place++)
        if (numbers[place] === IN_ZIP64) [numbers[place], next] = [huge(next), next + 8];
    const [size, packedSize, header] = numbers as [number, number, number];
    yield {
      name: new TextDecoder().decode(new Uint8Array(view.buffer, view.byteOffset + at + 46, short(at + 28))),
      isEncrypted: (short(at + 8) & 1) === 1,
      method: short(at + 10),
      checksum: long(at + 16),
      packedSize,
      size,
      offset: header + 30 + short(header + 26) + short(header + 28),
    };
    at = extras + short(at + 30) + short(at + 32);
  }
}

/** Normalises a part's name. Word ignores case, and some programs write backslashes. */
const keyOf = (name: string) => name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();

/**
 * A ZIP archive. We read the directory ourselves, because fflate's reader would unpack a part in one go, and would
 * not stop at the size that the archive states.
 */
export class Zip {
  readonly #entries = new Map<string, Entry>();

  constructor(private readonly bytes: Uint8Array) {
    if (bytes[0] !== 0x50 || bytes[1] !== 0x4b || bytes[2]! > 8) throw refusalOf(bytes);
    let total = 0;
    try {
      for (const entry of entriesIn(new DataView(bytes.buffer, bytes.byteOffset, bytes.length))) {
        this.#entries.set(keyOf(entry.name), entry);
        total += Math.max(entry.size, entry.packedSize);
      }
    } catch (thrown) {
      throw thrown instanceof RangeError ? damaged('its list of parts cannot be read') : thrown;
    }
    if (total > MOST.bytes) throw tooLarge(`unpacks to more than ${inMegabytes(MOST.bytes)}`);
  }

  get names(): string[] {
    return Array.from(this.#entries.values(), ({ name }) => name);
  }

  /** The unpacked size of a part, or `undefined` if the archive has no such part. */
  sizeOf(name: string): number | undefined {
    return this.#entries.get(keyOf(name))?.size;
  }

  /**
   * Unpacks a part chunk by chunk. It throws as soon as the part exceeds its stated size, or if its checksum is
   * wrong.
   */
  *chunksOf(name: string): Generator<Uint8Array> {
    const { isEncrypted, method, checksum, packedSize, size, offset } = this.#entries.get(keyOf(name))!;
    if (isEncrypted)
      throw new RteError('docx-encrypted', 'The file is encrypted. Save a copy without the password.');
    const broken = () => damaged(`its part “${name.slice(0, 80)}” cannot be unpacked`);
    const packed = this.bytes.subarray(offset, offset + packedSize);
    const ready: Uint8Array[] = [];
    const inflate = new Inflate((chunk) => ready.push(chunk));
    let [count, crc] = [0, -1];
    for (let at = 0; at < packed.length; at += STEP) {
      const step = packed.subarray(at, at + STEP);
      try {
        if (method) inflate.push(step, at + STEP >= packed.length);
        else ready.push(step);
      } catch {
        throw broken();
      }
      for (const chunk of ready.splice(0)) {
        if ((count += chunk.length) > size) throw broken();
        crc = crcAfter(crc, chunk);
        yield chunk;
      }
    }
    if (count !== size || ~crc >>> 0 !== checksum) throw broken();
  }
}
