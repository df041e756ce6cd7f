import type { Fault } from "./analysis";
import { t } from "./i18n";

/** A request that failed; `status` is 0 if the server was not reached. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly faults: Fault[] = [],
    /** How long a busy server asked us to wait. It did nothing, so the request is safe to repeat. */
    readonly retryAfterMs: number | null = null,
  ) {
    super(message);
  }
}

export interface Options {
  method?: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Sent as JSON, unless it is FormData. */
  body?: unknown;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** How often to ask again when the server says that it is busy. */
  retries?: number;
}

const RETRIES = 5;
const LONGEST_WAIT_MS = 30_000;

let pageToken = "";

/** The page's CSRF token, for when the cookie cannot be read. */
export function setCsrfToken(token: string): void {
  pageToken = token;
}

// The cookie comes first: signing in again, in another tab, replaces the token.
function csrfToken(): string {
  const cookie = /(?:^|; )\w*csrftoken=([^;]+)/.exec(document.cookie)?.[1];
  return (
    cookie ??
    (pageToken || (document.querySelector<HTMLInputElement>("[name=csrfmiddlewaretoken]")?.value ?? ""))
  );
}

/** The response of a request that succeeded; anything else throws `ApiError`. */
export async function send(url: string, options: Options = {}): Promise<Response> {
  for (let left = options.retries ?? RETRIES; ; left -= 1) {
    try {
      return await sendOnce(url, options);
    } catch (error) {
      const wait = error instanceof ApiError ? error.retryAfterMs : null;
      if (wait === null || !left) throw error;
      await pause(wait, options.signal);
      if (options.signal?.aborted) throw error;
    }
  }
}

function pause(ms: number, signal?: AbortSignal): Promise<unknown> {
  return new Promise((resume) => {
    setTimeout(resume, ms);
    signal?.addEventListener("abort", resume, { once: true });
  });
}

/** Retry-After holds seconds or a date. A random part keeps those refused together from returning together. */
function retryAfterMs({ status, headers }: Response): number | null {
  const header = status === 503 ? (headers.get("Retry-After") ?? "") : "";
  const ms = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(ms) ? null : Math.min(Math.max(ms, 200), LONGEST_WAIT_MS) * (1 + Math.random() / 4);
}

async function sendOnce(url: string, { method, body, headers, signal }: Options): Promise<Response> {
  const isJson = body !== undefined && !(body instanceof FormData);
  let response: Response;
  try {
    response = await fetch(url, {
      method: method ?? (body === undefined ? "GET" : "POST"),
      body: isJson ? JSON.stringify(body) : (body as FormData | undefined),
      cache: "no-store",
      signal,
      headers: {
        Accept: "application/json",
        "Accept-Language": document.documentElement.lang,
        "X-CSRFToken": csrfToken(),
        ...(isJson ? { "Content-Type": "application/json" } : null),
        ...headers,
      },
    });
  } catch {
    throw new ApiError(t("The server cannot be reached."), 0);
  }
  if (response.ok) return response;
  const problem: { detail?: string; faults?: Fault[] } = await response.json().catch(() => ({}));
  const message =
    problem.detail ?? t("The server answered with error {status}.", { status: response.status });
  throw new ApiError(message, response.status, problem.faults, retryAfterMs(response));
}

/** The JSON reply: GET without a body, POST with one, unless `method` says otherwise. */
export async function api<Reply>(url: string, options: Options = {}): Promise<Reply> {
  const response = await send(url, options);
  return (response.status === 204 ? undefined : await response.json()) as Reply;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
