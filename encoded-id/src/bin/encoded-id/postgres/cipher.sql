-- The functions in `encoded_id_private` run under the search path of those that users call.
-- A secret is never a parameter of a query, only of an expression, so no plan or log can show it.

-- The blocks of CBC with a zero IV, and after them one of padding, which nothing reads.
-- pgcrypto may be in any schema. A RETURN body is bound to the function itself, and not to its name.
DO $do$ BEGIN
    IF NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'pgcrypto') THEN
        EXECUTE 'CREATE EXTENSION pgcrypto SCHEMA ' || current_setting('encoded_id.schema');
    END IF;
    EXECUTE format($create$
        CREATE OR REPLACE FUNCTION encoded_id_private.aes_cbc(secret bytea, blocks bytea)
        RETURNS bytea LANGUAGE sql IMMUTABLE PARALLEL SAFE
        RETURN %s.encrypt(blocks, secret, text 'aes-cbc')
    $create$, (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'pgcrypto'));
END $do$;

-- The 8 bytes from `start` on, as a big-endian number.
CREATE OR REPLACE FUNCTION encoded_id_private.int8_at(bytes bytea, start integer)
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN ('x' || encode(substr(bytes, start, 8), 'hex'))::bit(64)::bigint;

-- The same for 4 bytes, and for 6.
CREATE OR REPLACE FUNCTION encoded_id_private.int4_at(bytes bytea, start integer)
RETURNS integer LANGUAGE sql STABLE PARALLEL SAFE
RETURN (get_byte(bytes, start - 1) << 24) | (get_byte(bytes, start) << 16) | (get_byte(bytes, start + 1) << 8) | get_byte(bytes, start + 2);

CREATE OR REPLACE FUNCTION encoded_id_private.int6_at(bytes bytea, start integer)
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN ('x' || encode(substr(bytes, start, 6), 'hex'))::bit(48)::bigint;
