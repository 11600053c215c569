// Only compiled, as CommonJS.
import { load } from "encoded-id";

export const id: string = load("encoded-id.lock").entity("Order").encode(1);
