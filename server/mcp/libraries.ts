// The build makes a script of this module, so that no other command has to read these large libraries.
export { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
export { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
export * as z from "zod";
