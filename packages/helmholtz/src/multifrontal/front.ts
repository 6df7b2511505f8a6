import type { Builder, Condition, Floats, Int, Ints } from "@ewald/kernel";
import { FIELDS } from "./dissection.ts";
import { SHAPE_HEADER } from "./shapes.ts";
import { COLUMN, PANEL, recordColumns, recordLength, TILE, wholeTiles } from "./tiles.ts";

/** The parameters of a kernel that walks over a piece of the dissection. */
export const walk = { fronts: "ints", shapes: "ints", first: "int", end: "int" } as const;

/** Some pivots of a front, with block A and rows B below it. Their factors are the sweeps of A, and V = −B·A⁻¹. */
export interface Panel {
  readonly first: Int;
  readonly count: Int;
  /** The first row of the tiles below the pivots. */
  readonly below: Int;
  readonly record: Floats;
  /** The tile of V that starts at a row of the front. */
  tile(row: Int): Floats;
}

/** In floats: a cache line, and the most of a front's factors that are fetched ahead. */
export const LINE = 16;
const PREFETCHED = 4096;

/** A front's record and shape, read inside a kernel. */
export class Front {
  readonly pivots: Int;
  readonly ring: Int;
  readonly ringStart: Int;
  readonly rows: Int;
  /** The node of each row, counted from the front's `node`. */
  readonly nodes: Ints;
  private readonly record: Ints;

  constructor(
    private readonly k: Builder,
    private readonly tables: { readonly fronts: Ints; readonly shapes: Ints },
    readonly index: Int,
  ) {
    this.record = tables.fronts.from(index.mul(FIELDS.length));
    this.nodes = tables.shapes.from(this.get("shape").add(SHAPE_HEADER));
    this.pivots = this.nodes.get(-SHAPE_HEADER);
    this.ring = this.nodes.get(1 - SHAPE_HEADER);
    this.ringStart = wholeTiles(this.pivots);
    this.rows = this.ringStart.add(this.ring);
  }

  get(field: (typeof FIELDS)[number]): Int {
    return this.record.get(FIELDS.indexOf(field));
  }

  node(row: Int): Int {
    return this.get("node").add(this.nodes.get(row));
  }

  /** Whether a right-hand side reaches this front; `marks` counts the pivots of such fronts before each. */
  isMarked(marks: Ints): Condition {
    return marks.get(this.index).lt(marks.get(this.index.add(1)));
  }

  /** The rows in use in the tile that starts at `row`. */
  height(row: Int): Int {
    return row.lt(this.ringStart).select(this.pivots, this.rows).sub(row).min(TILE);
  }

  /** Visits the matrix's own entries: the place of each among the links, and in the front. */
  eachEntry(visit: (source: Int, target: Int) => void): void {
    const entries = this.nodes.from(this.rows);
    const count = this.nodes.get(2 - SHAPE_HEADER);
    this.k.loop(0, count.mul(2), 2, (entry) => visit(entries.get(entry), entries.get(entry.add(1))));
  }

  /** `handover` holds the row here of each of the child's ring nodes; its number of runs is at −1. */
  eachChild(visit: (child: Front, handover: Ints) => void): void {
    const { k, tables, record } = this;
    const place = FIELDS.indexOf("child0");
    k.if(record.get(place).ge(0), () =>
      k.loop(place, place + 2, 1, (field) => {
        const child = new Front(k, tables, record.get(field));
        visit(child, tables.shapes.from(child.get("handover").add(1)));
      }),
    );
  }

  /** Asks for the start of its V. That of a small front ends before the processor's own prefetching has begun. */
  prefetchFactors(factors: Floats): void {
    const { first, count, below, record, tile } = this.panel(factors, this.k.int(0));
    const [start, length] = [tile(below), count.mul(wholeTiles(this.rows).sub(below)).mul(2)];
    record.prefetch(count);
    this.k.loop(first, length.min(PREFETCHED), LINE, (i) => start.prefetch(i));
  }

  /** The panel whose pivots start at `first`. All before it are full. */
  private panel(factors: Floats, first: Int): Panel {
    const count = this.pivots.sub(first).min(PANEL);
    const below = first.add(wholeTiles(count));
    const earlierTiles = first.mul(wholeTiles(this.rows).sub(first.add(PANEL).div(2))).div(TILE);
    const earlierRecords = first.div(PANEL).mul(recordColumns(PANEL));
    const record = factors.from(this.get("factor").add(earlierTiles).add(earlierRecords).mul(COLUMN));
    const tiles = record.from(recordLength(count));
    return { first, count, below, record, tile: (row) => tiles.from(row.sub(below).mul(count).mul(2)) };
  }

  eachPanel(factors: Floats, order: "forward" | "backward", visit: (panel: Panel) => void): void {
    const { k, pivots } = this;
    const body = (first: Int): void => visit(this.panel(factors, first));
    if (order === "forward") k.loop(0, pivots, PANEL, body);
    else k.loop(pivots.sub(1).div(PANEL).mul(PANEL), -1, -PANEL, body);
  }
}
