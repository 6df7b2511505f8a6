import { createField, createGrid } from "@ewald/grid";
import { decode } from "fast-png";

export const field = (fill, nx = 101, nz = 51) => createField(createGrid({ nx, nz, dx: 10 }), fill);

export const samples = (data, nx, ny) => ({
  data,
  x: { label: "x", count: nx, start: 0, step: 1 },
  y: { label: "y", count: ny, start: 0, step: 1 },
});

export const texts = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map((match) => match[1]);

/** The palette indices of each embedded picture, colour bars aside. */
export const rasters = (svg) =>
  [...svg.matchAll(/<image width[^>]*base64,([^"]*)"/g)].map((match) => decode(Buffer.from(match[1], "base64")));

export const count = (svg, part) => svg.split(part).length - 1;
