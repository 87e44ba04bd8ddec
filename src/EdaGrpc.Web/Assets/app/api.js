// The service's public JSON endpoints. Addresses are relative, so the page also works below a proxy's path.
import { ApiError, connectionLost, isAbort, statusCodes } from "./errors.js";
import { requestJson } from "./problem-json.js";

/** @typedef {{ method?: string, body?: Record<string, unknown>, signal?: AbortSignal }} Call */

const credentialKey = "eda-credential";

export class Api {
  #askForCredential;

  /** @param {(wasRefused: boolean) => Promise<string | undefined>} askForCredential */
  constructor(askForCredential) {
    this.#askForCredential = askForCredential;
  }

  get isSignedIn() {
    return sessionStorage.getItem(credentialKey) !== null;
  }

  signOut() {
    sessionStorage.removeItem(credentialKey);
  }

  /**
   * @param {string} path
   * @param {Call} call
   */
  async call(path, call = {}) {
    return (await this.#send(path, call)).json();
  }

  /**
   * The messages of a stream, which come one to a line.
   * @template Message
   * @param {string} path
   * @param {Call} call
   * @returns {AsyncGenerator<Message>}
   */
  async *stream(path, call) {
    const reader = (await this.#send(path, call)).body?.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    while (reader) {
      // The last line may lack its line break.
      const { value = "\n", done } = await reader.read().catch(rethrowAsLost);
      const lines = value.split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? "";
      for (const line of lines.filter(Boolean)) {
        call.signal?.throwIfAborted();
        const message = JSON.parse(line);
        if ("code" in message) throw new ApiError(message);
        yield message;
      }
      if (done) return;
    }
  }

  /**
   * @param {string} path
   * @param {Call} call
   * @returns {Promise<Response>}
   */
  async #send(path, call) {
    const { body, signal, method = body ? "POST" : "GET" } = call;
    const credential = sessionStorage.getItem(credentialKey);
    const headers = {
      "Content-Type": "application/json",
      ...(credential && { Authorization: `Bearer ${credential}` }),
    };
    const response = await fetch(`v1/${path}`, { method, headers, body: body && requestJson(body), signal }).catch(
      rethrowAsLost,
    );
    if (response.ok) return response;

    if (response.status === 401) {
      const entered = await this.#askForCredential(credential !== null);
      if (!entered)
        throw new ApiError({ code: statusCodes.unauthenticated, message: "This server needs an API key or a token." });
      sessionStorage.setItem(credentialKey, entered);
      return this.#send(path, call);
    }

    // A proxy's refusal is no google.rpc.Status.
    const status = await response.json().catch(() => undefined);
    const message =
      response.status === 413
        ? "It is larger than the server accepts."
        : `The server answered with HTTP status ${response.status}.`;
    throw new ApiError(
      status?.message
        ? status
        : { code: response.status >= 502 ? statusCodes.unavailable : statusCodes.unknown, message },
    );
  }
}

/**
 * @param {Error} error
 * @returns {never}
 */
function rethrowAsLost(error) {
  throw isAbort(error) ? error : connectionLost();
}
