// The project's drawings, as the server reads them.
import Flatbush from "flatbush";
import type { DrawingPage, PageSize, PlanDrawing } from "../../generated/api";
import { api, ApiError, send } from "../../lib/api";
import { t } from "../../lib/i18n";
import { finished, type Job } from "../../selection/run";
import { project } from "../../state/store";
import { distance, type Point, type Segment } from "../../views/plan/geometry";
import type { Sheet } from "../storeys";

/** [u0, v0, u1, v1] on a sheet. */
export type Box = [number, number, number, number];

export type { PageSize, PlanDrawing as Drawing };

export interface Reading extends DrawingPage {
  /** In the sheet's own coordinates. */
  linesNear: (point: Point, radius: number, shortest: number) => Segment[];
}

export const DRAWING_FILES = ".pdf,.dxf,.png,.jpg,.jpeg";

export const projectUrl = (rest: string) => `/api/v1/projects/${project.value.id}/${rest}`;
export const pageUrl = ({ drawing, page = 1 }: Pick<Sheet, "drawing" | "page">) =>
  projectUrl(`drawings/${encodeURIComponent(drawing)}/pages/${Number(page)}/`);

/** A job at its end. One that fails throws its message. */
export async function done<Result>(
  started: Job<Result>,
): Promise<Job<Result> & { result: Result; file_url?: string }> {
  const job = (await finished(started, () => true))!;
  if (job.state !== "done") throw new ApiError(job.message || t("The job was cancelled."), 422);
  return job as never;
}

export async function upload(file: File): Promise<PlanDrawing> {
  const body = new FormData();
  body.append("file", file);
  return (await done(await api<Job<PlanDrawing>>(projectUrl("drawings/"), { body }))).result;
}

/** An index of segments that are given as u1, v1, u2, v2. */
export function indexOfLines(ends: Float32Array): Reading["linesNear"] {
  const count = ends.length / 4;
  if (!count) return () => [];
  const index = new Flatbush(count);
  const at = (line: number, end: 0 | 2): Point => [ends[4 * line + end]!, ends[4 * line + end + 1]!];
  for (let line = 0; line < count; line += 1) {
    const [a, b] = [at(line, 0), at(line, 2)];
    index.add(Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1]));
  }
  index.finish();
  return ([u, v], radius, shortest) =>
    index
      .search(
        u - radius,
        v - radius,
        u + radius,
        v + radius,
        (line) => distance(at(line, 0), at(line, 2)) >= shortest,
      )
      .map((line) => [at(line, 0), at(line, 2)]);
}

async function read(url: string): Promise<Reading> {
  let reply = await send(url);
  if (reply.status === 202) {
    await done(await reply.json());
    reply = await send(url);
  }
  const page: DrawingPage = await reply.json();
  const lines = await (await send(`${url}lines/`, { headers: { Accept: "*/*" } })).arrayBuffer();
  return { ...page, linesNear: indexOfLines(new Float32Array(lines)) };
}

const MOST_KEPT = 4;
const kept = new Map<string, Promise<Reading>>();

/** A page's size, words and lines. The last few are kept, for going between storeys. */
export function readingOf(url: string): Promise<Reading> {
  const reading = kept.get(url) ?? read(url);
  kept.delete(url);
  kept.set(url, reading);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value!);
  reading.catch(() => kept.delete(url));
  return reading;
}
