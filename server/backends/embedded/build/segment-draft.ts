import { Inverter } from "../../../kernels/inverter";
import { Spare } from "../../../platform/spare";
import { charClass } from "../../../text/tokens";
import { writeFileTable, type FileRecord } from "../format/file-table";
import { writeSegment } from "../format/segment";

const spareInverter = new Spare<Inverter>();

/** A segment that is being built, from documents or from other segments. */
export class SegmentDraft {
  /** By doc id. */
  readonly files: FileRecord[] = [];
  readonly inverter = spareInverter.take() ?? new Inverter(charClass);

  /** Consumes the draft: it cannot be used afterwards. */
  encode(): Buffer {
    const { files, inverter } = this;
    const bytes = writeSegment({ files: writeFileTable(files), ...inverter.encode() });
    inverter.reset();
    spareInverter.put(inverter);
    return bytes;
  }
}
