import { type ByteSource, viewOf } from "../byte-source.ts";
import { limits } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { bytesPerSample, type Encoding } from "../samples.ts";
import { traceHeaderBytes } from "./header-fields.ts";

/** Where a trace's headers start, their size, and the samples that follow them. */
export interface TracePlace {
  readonly at: number;
  readonly headerSize: number;
  readonly samples: number;
}

export interface TraceIndex {
  readonly traces: number;
  /** Of the longest trace. */
  readonly samples: number;
  place(trace: number): TracePlace;
}

/** What the file header says; `samples` and `traces` are 0 if it does not. */
export interface TraceLayout {
  readonly start: number;
  readonly end: number;
  readonly encoding: Encoding;
  readonly samples: number;
  readonly traces: number;
  readonly extraHeaders: number;
}

/** Finds the traces by whichever of the file header and the trace headers accounts for every byte. */
export function indexTraces(source: ByteSource, layout: TraceLayout): TraceIndex | undefined {
  const { start, end } = layout;
  if (start + traceHeaderBytes > end) return undefined;
  const { headerSize, samples, stride } = usualTrace(source, layout);
  const traces = layout.traces || (end - start) / stride;
  const place = (trace: number): TracePlace => ({ at: start + trace * stride, headerSize, samples });
  if (!samples || !Number.isInteger(traces) || start + traces * stride > end) return walk(source, layout);
  const agrees = (trace: number): boolean =>
    [0, samples].includes(statedPlace(source, layout, place(trace).at).samples);
  return (![0, traces >> 1, traces - 1].every(agrees) && walk(source, layout)) || { traces, samples, place };
}

/** Says why `indexTraces` found nothing. */
export function indexError(source: ByteSource, layout: TraceLayout, reading: Reading): Error {
  const { start, end } = layout;
  if (start === end)
    return reading.error("no-traces", `no traces: the file ends at byte ${end}, after its headers. Export it again.`);
  if (start > end)
    return reading.error(
      "truncated",
      `truncated: the file ends at byte ${source.size}, before trace 1, which should start at byte ${start}. Copy it again.`,
      { trace: 1, byte: source.size },
    );
  const { samples, stride } = usualTrace(source, layout);
  if (!samples && start + traceHeaderBytes <= end)
    return reading.error(
      "bad-header",
      "the headers give 0 samples per trace. Mend bytes 115–116 of the trace headers.",
    );
  reading.limit(samples, limits.samplesPerTrace, "samples per trace in its header", "The header is probably damaged.");
  const trace = Math.floor((end - start) / stride) + 1;
  const whole = start + (trace - 1) * stride;
  const message = `truncated: the file ends at byte ${source.size}, in trace ${trace}${layout.traces ? ` of ${layout.traces}` : ""}, which has ${end - whole} of its ${stride} bytes (${samples} samples). Copy it again, or keep its first ${whole} bytes.`;
  return reading.error("truncated", message, { trace, byte: source.size });
}

function usualTrace(source: ByteSource, layout: TraceLayout): { headerSize: number; samples: number; stride: number } {
  const headerSize = traceHeaderBytes * (1 + layout.extraHeaders);
  const samples = layout.samples || statedPlace(source, layout, layout.start).samples;
  return { headerSize, samples, stride: headerSize + samples * bytesPerSample[layout.encoding.type] };
}

/** The sizes that the trace at byte `at` states for itself. */
function statedPlace(source: ByteSource, { end, encoding, extraHeaders }: TraceLayout, at: number): TracePlace {
  const size = traceHeaderBytes * (extraHeaders ? 2 : 1);
  if (at + size > end) return { at, headerSize: size, samples: 0 };
  const view = viewOf(source.read(at, size));
  const samples = view.getUint16(114, encoding.little);
  if (!extraHeaders) return { at, headerSize: size, samples };
  const headers = 1 + (view.getUint16(traceHeaderBytes + 156, encoding.little) || extraHeaders);
  return {
    at,
    headerSize: traceHeaderBytes * headers,
    samples: view.getUint32(traceHeaderBytes + 136, encoding.little) || samples,
  };
}

/** Follows traces of varying length from each header to the next. */
function walk(source: ByteSource, layout: TraceLayout): TraceIndex | undefined {
  const places: TracePlace[] = [];
  let [at, samples] = [layout.start, 0];
  while (at < layout.end && places.length < (layout.traces || limits.traces)) {
    const place = statedPlace(source, layout, at);
    if (!place.samples) return undefined;
    places.push(place);
    samples = Math.max(samples, place.samples);
    at += place.headerSize + place.samples * bytesPerSample[layout.encoding.type];
  }
  const whole = layout.traces ? places.length === layout.traces && at <= layout.end : at === layout.end;
  return whole ? { traces: places.length, samples, place: (trace) => places[trace] } : undefined;
}
