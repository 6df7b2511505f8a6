import { relative, sep } from "node:path";
import { Document, isScalar, visit } from "yaml";
import { checkData } from "./check.ts";
import { type Job, jobSchema } from "./schema.ts";

const WIDTH = 118;

/** A job as YAML under `comments`. Its paths are relative to `folder`, or absolute if there is none. */
export function printJob(job: Job, comments: readonly string[], folder?: string): string {
  const mapPath = (path: string): string => (folder ? relative(folder, path).replaceAll(sep, "/") : path);
  const document = new Document(checkData(jobSchema, job, { mapPath }), { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  const lines = comments.flatMap(
    (comment) => comment.match(new RegExp(`\\S.{0,${WIDTH - 1}}(?=\\s|$)|\\S+`, "g")) ?? [],
  );
  document.commentBefore = lines.map((line) => ` ${line.replace(/\p{Cc}/gu, " ")}`).join("\n");
  return document.toString({ lineWidth: WIDTH, flowCollectionPadding: false });
}
