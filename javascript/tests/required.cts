// Only compiled, as CommonJS.
import { load } from "encoded-id";
import type { Catalog } from "encoded-id/bundler";

const catalog: Catalog = load("encoded-id.lock");
export const id: string = catalog.entity("Order").encode(1);
