// The build makes a script of this module, so that only those who use a cluster have to read these large libraries.
export { Client, Connection, errors } from "@opensearch-project/opensearch";
export { HttpProxyAgent } from "http-proxy-agent";
export { HttpsProxyAgent } from "https-proxy-agent";
