import { layout } from "../../../kernels/outline";

/** Lays out a language's table for the outline kernel. Addresses count bytes. */
export class TableWriter {
  private readonly bytes = Buffer.alloc(layout.MAX_TABLE_BYTES);
  private length = layout.HEADER_BYTES;
  private readonly sets = new Map<bigint, number>();

  allocate(size: number): number {
    const address = this.length;
    this.length += (size + 3) & ~3;
    if (this.length > this.bytes.length)
      throw new Error("A language's table is too large for the outline kernel");
    return address;
  }

  setField(address: number, value: number): void {
    this.bytes.writeInt32LE(value, address);
  }

  getByte(address: number): number {
    return this.bytes[address];
  }

  setByte(address: number, value: number): void {
    this.bytes[address] = value;
  }

  setText(address: number, text: string): void {
    this.bytes.write(text, address, "latin1");
  }

  addToVectorSet(address: number, byte: number): void {
    this.bytes[address + (byte & 15)] |= 1 << (byte >> 4);
  }

  /** Equal sets share an address. */
  addSet(members: bigint): number {
    let address = this.sets.get(members);
    if (address === undefined) {
      this.sets.set(members, (address = this.allocate(32)));
      for (let at = 0; at < 32; at += 8)
        this.bytes.writeBigUInt64LE(BigInt.asUintN(64, members >> BigInt(8 * at)), address + at);
    }
    return address;
  }

  finish(): Uint8Array {
    return new Uint8Array(this.bytes.subarray(0, this.length));
  }
}
