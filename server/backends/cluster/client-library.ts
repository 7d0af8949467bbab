// The build makes a script of this module, so that only those who use a cluster have to read this large library.
export { Client, Connection, errors } from "@opensearch-project/opensearch";
