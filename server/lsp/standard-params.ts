// The parts of standard LSP messages that the server reads.
import * as v from "valibot";
import { fields, optionalFields, text, uri } from "../engine/validation/fields";
import { PARAMS_SCHEMAS } from "../engine/validation/params";

const folders = v.array(fields({ uri, name: v.optional(text) }), "must be a list of folders");
const progressToken = v.union([v.string(), v.number()], "must be a string or a number");

export const INITIALIZE = optionalFields({
  workspaceFolders: folders,
  rootUri: uri,
  rootPath: text,
  initializationOptions: optionalFields({
    indexDir: text,
    settings: v.unknown(),
    credentials: PARAMS_SCHEMAS["xun/credentials"],
  }),
});

export const FOLDERS_CHANGE = fields({ event: optionalFields({ added: folders, removed: folders }) });

export const WORK_DONE = optionalFields({ workDoneToken: progressToken });
