declare module "opencc-js/dict/*" {
  /** Rows of "from to", joined by "|". */
  const table: string;
  export default table;
}
