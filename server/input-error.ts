/** The user's query, setting or argument cannot be used. The message names the cause and is shown as it is. */
export class InputError extends Error {
  override readonly name = "InputError";
}
