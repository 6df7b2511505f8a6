export { loadBackend } from "./load-backend.ts";
export * from "./portable.ts";
