// Builds Jupyter notebooks as Jupyter writes them.

const toLines = (text) => text.split(/(?<=\n)/);

export function codeCell(source, ...outputs) {
  return { cell_type: "code", execution_count: null, metadata: {}, outputs, source: toLines(source) };
}

export function markdownCell(source, attachments) {
  return { attachments, cell_type: "markdown", metadata: {}, source: toLines(source) };
}

export function printed(text) {
  return { name: "stdout", output_type: "stream", text: toLines(text) };
}

/** `data` is by media type. */
export function displayed(data) {
  return { data, metadata: {}, output_type: "display_data" };
}

/** An `indent` of 0 gives one line. */
export function notebook(cells, indent = 1) {
  const metadata = { language_info: { name: "python" } };
  return JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 }, null, indent);
}
